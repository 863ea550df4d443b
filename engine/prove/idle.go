package prove

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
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

// idleEachRule is the most work that goes into the proof for one rule.
const idleEachRule = 8 * firstTurn

// idleness is what is known of the rules that were not seen to fire.
type idleness struct {
	idle    []*rewrite.Rule // those that provably never do
	skipped int             // how many there was no work or no time left for
}

// findIdle looks for rules that never fire: a system may be safe only because
// it is stuck. If it meets an error on the way, it returns the trace instead.
func findIdle(ctx context.Context, known *knowledge, f *forward, budget idleBudget) (found idleness, t *trace.Trace, err error) {
	unseen := slices.DeleteFunc(known.sys.AllRules(), func(r *rewrite.Rule) bool { return r.MayIdle || f.fired(r) })
	// Short runs see most rules fire for far less than what follows costs.
	if unseen, t, err = f.stillUnseen(ctx, unseen, budget.walking/4); t != nil || err != nil && ctx.Err() == nil {
		return found, t, err
	}
	for until := firstTurn / 16; len(unseen) > 0 && until <= budget.exploring && !f.exhausted() && ctx.Err() == nil; until *= 2 {
		if t, err := f.run(ctx, until); t != nil || err != nil && ctx.Err() == nil {
			return found, t, err
		}
		unseen = slices.DeleteFunc(unseen, f.fired)
	}
	if len(unseen) == 0 || f.exhausted() {
		return idleness{idle: unseen}, nil, nil
	}
	doubtful := slices.DeleteFunc(slices.Clone(unseen), func(r *rewrite.Rule) bool { return known.invariants.Idle(ctx, r) })
	if doubtful, t, err = f.stillUnseen(ctx, doubtful, budget.walking); t != nil || err != nil && ctx.Err() == nil {
		return found, t, err
	}
	known.reached = f.reached()
	prover := &idleProver{guessing: guessing{guided: newGuided(known)}, budget: budget.proving}
	for _, r := range unseen {
		if len(doubtful) == 0 || doubtful[0] != r {
			if known.invariants.Idle(ctx, r) {
				found.idle = append(found.idle, r)
			}
			continue
		}
		if doubtful = doubtful[1:]; prover.budget <= 0 || ctx.Err() != nil {
			found.skipped++
		} else if prover.neverMatches(ctx, r) {
			found.idle = append(found.idle, r)
		}
	}
	return found, nil, nil
}

// tell adds the findings to a result: a few idle rules one by one, and many in
// a summary. stop is what stopped the search for them, if anything did.
func (found idleness) tell(r *search.Result, stop error) {
	const few, harm = 3, "so the system may be safe for the wrong reason"
	var names, warnings []string
	for _, rule := range found.idle[:min(len(found.idle), few)] {
		names = append(names, fmt.Sprintf("%q", rule.Name))
		warnings = append(warnings, fmt.Sprintf("rule %q never fires: it applies to no reachable graph, %s; check its left side%s, or say { may_idle = true }", rule.Name, harm, where(rule)))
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

// idleProver shows that left sides are unreachable, by invariants and by guessing.
type idleProver struct {
	guessing
	budget int // what is left for all rules together
}

// neverMatches reports whether it can prove that no reachable graph holds an image of the rule's left side.
func (p *idleProver) neverMatches(ctx context.Context, r *rewrite.Rule) bool {
	before := p.invariants.Work
	images, ok := p.images(ctx, r)
	if p.budget -= p.invariants.Work - before; !ok || ctx.Err() != nil {
		return false
	} else if len(images) == 0 {
		return true
	}
	if p.known.backward == nil {
		return false
	} else if ready, _ := p.prepare(ctx); !ready {
		return false
	}
	before = p.work()
	_, done, err := p.search(ctx, images, min(p.budget, idleEachRule))
	p.budget -= p.work() - before
	return done && err == nil && ctx.Err() == nil
}

// images returns the graphs that a match of the rule can have as its image, but
// for those that break an invariant. It reports false if it cannot list them.
func (p *idleProver) images(ctx context.Context, r *rewrite.Rule) (images []*graph.Graph, ok bool) {
	sys, left := p.known.sys, r.Left()
	if !order.Of(sys.Order).Proved() || len(r.Guard.Loose) > 0 || !sys.Simple.IsZero() && left.Multiplicity() > 1 {
		return nil, false // its items may coincide in ways that the quotients do not list
	}
	const most = 256
	count := 0
	for quotient := range rewrite.Quotients(ctx, r.Morphism, sys.Matching) {
		if count++; count > most {
			return nil, false
		}
		if p.invariants.Find(ctx, quotient.Target) == nil {
			images = append(images, quotient.Target)
		}
	}
	return images, true
}
