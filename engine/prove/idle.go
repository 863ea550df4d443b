package prove

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/trace"
)

// idleBudget is the work that the search for idle rules may take, whatever
// the number of rules, so that it never holds a verdict back for long.
type idleBudget struct {
	exploring int // to see rules fire
	walking   int // the same, on long runs
	proving   int // to prove that the others never do
}

var (
	afterCheck = idleBudget{exploring: 16 * firstTurn, walking: 8 * firstTurn, proving: 32 * firstTurn}
	// A basis often takes a millisecond, and has explored nothing that could be used again.
	afterBasis = idleBudget{exploring: firstTurn / 2, walking: firstTurn, proving: 8 * firstTurn}
)

const (
	idleEachRule = 8 * firstTurn // the most work that goes into the proof for one rule
	idleEachPart = 32            // what the runs get besides, for each forall part of a rule that is yet to fire
)

// idleness is what is known of the rules that were not seen to fire.
type idleness struct {
	idle    []*rewrite.Rule // those that provably never do
	skipped int             // how many there was no work or no time left for
}

// findIdle looks for rules that never fire: a system may be safe only because
// it is stuck. If it meets an error on the way, it returns the trace instead.
func findIdle(ctx context.Context, known *knowledge, f *forward, budget idleBudget) (found idleness, t *trace.Trace, err error) {
	whole := known.sys.WholeRules // a rule with several cases fires if one of them does
	unseen := whole(slices.DeleteFunc(known.sys.AllRules(), func(r *rewrite.Rule) bool { return r.MayIdle && !r.Case || known.fired[r] || f.fired(r) }))
	// Short runs see most rules fire for far less than what follows costs. A step takes longer for each forall part.
	forParts := 0
	for _, r := range unseen {
		forParts += idleEachPart * len(r.Forall)
	}
	if unseen, t, err = f.stillUnseen(ctx, unseen, budget.walking/4+forParts); t != nil || err != nil && ctx.Err() == nil {
		return found, t, err
	}
	unseen = whole(unseen)
	proved := map[*rewrite.Rule]bool{}
	byPatterns := func(rules []*rewrite.Rule) {
		for _, rule := range idleByPatterns(ctx, known, rules, budget.proving) {
			proved[rule] = true
		}
	}
	// Where patterns have proved the system safe, they settle most rules too, and sooner than anything else.
	patternsFirst := known.lemmas != nil && !f.exhausted()
	if patternsFirst {
		byPatterns(unseen)
	}
	open := slices.DeleteFunc(slices.Clone(unseen), func(r *rewrite.Rule) bool { return proved[r] || known.fired[r] })
	if patternsFirst { // what they leave open most likely fires
		if open, t, err = f.stillUnseen(ctx, open, budget.walking); t != nil || err != nil && ctx.Err() == nil {
			return found, t, err
		}
	}
	for until := firstTurn / 16; len(open) > 0 && until <= budget.exploring && !f.exhausted() && ctx.Err() == nil; until *= 2 {
		if t, err := f.run(ctx, until); t != nil || err != nil && ctx.Err() == nil {
			return found, t, err
		}
		open = slices.DeleteFunc(open, f.fired)
	}
	open = slices.DeleteFunc(open, func(r *rewrite.Rule) bool {
		proved[r] = f.exhausted() || known.invariants.Idle(ctx, r)
		return proved[r]
	})
	if open, t, err = f.stillUnseen(ctx, open, budget.walking); t != nil || err != nil && ctx.Err() == nil {
		return found, t, err
	}
	if len(open) > 0 {
		known.reached = f.reached()
		prover, hard := &idleProver{guessing: guessing{guided: newGuided(known)}, budget: budget.proving}, []*rewrite.Rule{}
		for _, rule := range open {
			if prover.budget <= 0 || ctx.Err() != nil {
				found.skipped++
			} else if proved[rule] = prover.neverMatches(ctx, rule); !proved[rule] {
				hard = append(hard, rule)
			}
		}
		if !patternsFirst {
			byPatterns(hard)
		}
	}
	found.idle = whole(slices.DeleteFunc(unseen, func(rule *rewrite.Rule) bool { return !proved[rule] }))
	found.idle = slices.CompactFunc(found.idle, func(a, b *rewrite.Rule) bool { return a.Case && a.Name == b.Name })
	return found, nil, nil
}

// tell adds the findings to a result: a few idle rules one by one, and many in
// a summary. stop is what stopped the search for them, if anything did.
func (found idleness) tell(r *search.Result, stop error) {
	const few, harm = 3, "so the system may be safe for the wrong reason"
	var names, warnings []string
	for _, rule := range found.idle[:min(len(found.idle), few)] {
		cure := "say { may_idle = true }"
		if strings.HasSuffix(rule.Position.File, ".gpr") {
			cure = "disable it in GROOVE"
		}
		names = append(names, fmt.Sprintf("%q", rule.Name))
		warnings = append(warnings, fmt.Sprintf("rule %q never fires: it applies to no reachable graph, %s; check its left side%s, or %s", rule.Name, harm, where(rule), cure))
	}
	if n := len(found.idle); n > few {
		warnings = []string{fmt.Sprintf("%d rules never fire (%s and %d more): they apply to no reachable graph, %s; check the left side of the first%s",
			n, strings.Join(names, ", "), n-few, harm, where(found.idle[0]))}
	}
	cutShort := fmt.Sprintf("the search for rules that never fire was cut short, leaving %d open", found.skipped)
	switch {
	case found.skipped == 0:
	case stop != nil:
		warnings = append(warnings, cutShort+": "+stop.Error())
	case len(warnings) > 0:
		warnings[len(warnings)-1] += "; " + cutShort
	default:
		r.Reason += "; " + cutShort // nothing is known to be amiss, so this must not fail a strict run
	}
	r.Warnings = append(r.Warnings, warnings...)
}

// where says where a rule was written, if that is known.
func where(r *rewrite.Rule) string {
	if r.Position.Line == 0 {
		return ""
	}
	return fmt.Sprintf(" (line %d)", r.Position.Line)
}

// refuted returns what becomes of a safe verdict when a trace turns up after it.
func refuted(known *knowledge, r *search.Result, t *trace.Trace) (*search.Result, error) {
	if r.Verdict == search.SafeWithinBound {
		return known.traceResult(t), nil // the run leaves the bound
	}
	var rules []string
	for _, step := range t.Steps {
		rules = append(rules, step.Rule)
	}
	return nil, fmt.Errorf("internal error: the system was found safe, yet initial graph %d reaches error %d by the rules %q; "+
		"that run was replayed, so the system is unsafe; please report this, with the model", t.Initial+1, t.Error+1, rules)
}
