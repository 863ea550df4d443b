package prove

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/internal/pattern"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

// judgeLemmas returns a warning for each lemma that is false, and for each other that was not proved.
// After a trace nobody needs them proved, so only the false ones count.
func judgeLemmas(ctx context.Context, known *knowledge, verdict search.Verdict) (warnings []string) {
	sys, proof := known.sys, known.lemmas
	if len(sys.Lemmas) == 0 {
		return nil
	}
	if proof == nil && verdict != search.Unsafe && patternsApply(sys) {
		if prover, err := pattern.New(ctx, explore.Compile(withErrors(sys))); err == nil {
			_, _ = prover.Run(ctx, patternRate*patience, known.options.Jobs) // however it ends, its best proof holds
			proof = prover.Best()
		}
	}
	for i, lemma := range sys.Lemmas {
		if proof != nil && !slices.Contains(proof.Unproved, i) {
			continue
		}
		name := fmt.Sprintf("lemma %d, %s,", i+1, notation.Pattern(lemma))
		if t := runTo(ctx, sys, lemma, verdict == search.Unsafe); t != nil {
			warnings = append(warnings, fmt.Sprintf("%s is false and was left out: %s; correct it or remove it", name, describeRun(t)))
		} else if verdict != search.Unsafe && ctx.Err() == nil {
			warnings = append(warnings, name+" could not be proved and was left out, though no run to it was found; add the lemmas that it rests on, or remove it")
		}
	}
	return warnings
}

// withErrors returns the system with other errors.
func withErrors(sys *system.System, errors ...*rewrite.Pattern) *system.System {
	other := *sys
	other.SetErrors(errors)
	return &other
}

// runTo looks for a run to a graph that has a pattern, for a short while or a shorter one.
func runTo(ctx context.Context, sys *system.System, p *rewrite.Pattern, briefly bool) *trace.Trace {
	known := &knowledge{sys: withErrors(sys, p)}
	known.machine = explore.Compile(known.sys)
	h, last := &hunt{known: known}, patience/2
	if briefly {
		last = firstTurn
	}
	for budget := firstTurn; budget <= last && ctx.Err() == nil; budget *= 2 {
		if o, _ := h.turn(ctx, budget); o.result != nil {
			return o.result.Trace
		}
	}
	return nil
}

func describeRun(t *trace.Trace) string {
	if len(t.Steps) == 0 {
		return fmt.Sprintf("initial graph %d has it", t.Initial+1)
	}
	var rules []string
	for _, step := range t.Steps {
		rules = append(rules, fmt.Sprintf("%q", step.Rule))
	}
	return fmt.Sprintf("the run %s leads from initial graph %d to %s", strings.Join(rules, ", "), t.Initial+1, trace.Quote(t.Last()))
}
