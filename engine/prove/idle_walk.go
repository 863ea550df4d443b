package prove

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

// walk runs a system at random, from a fixed seed, and prefers rules that were
// not seen to fire. So it gets to those that lie too deep for a breadth-first search.
type walk struct {
	sys    *system.System
	random *rand.Rand
	unseen []*rewrite.Rule
	budget int
}

// stillUnseen returns those of the given rules that do not fire on some walks. If it meets an error, it returns the trace.
func stillUnseen(ctx context.Context, sys *system.System, unseen []*rewrite.Rule, budget int) ([]*rewrite.Rule, *trace.Trace, error) {
	w := &walk{sys, rand.New(rand.NewPCG(1, 1)), slices.Clone(unseen), budget}
	for n := 0; len(w.unseen) > 0 && w.budget > 0 && ctx.Err() == nil; n++ {
		if t, err := w.run(ctx, n%len(sys.Initial)); t != nil || err != nil {
			return w.unseen, t, err
		}
	}
	return w.unseen, nil, nil
}

// run takes one walk, which ends when it has gone a while without seeing a new rule.
func (w *walk) run(ctx context.Context, initial int) (*trace.Trace, error) {
	const aimless, setUp = 24, 4
	g, setup := w.sys.Initial[initial], len(w.sys.Setup) > 0
	var steps []trace.Step
	for idle := 0; idle < aimless && len(w.unseen) > 0 && w.budget > 0; idle++ {
		setup = setup && len(steps) < setUp*len(w.sys.Setup)
		allowed := w.sys.Rules
		if setup {
			allowed = w.sys.Setup
		}
		m := w.pick(ctx, g, w.unseen, setup)
		if m != nil {
			w.unseen, idle = slices.DeleteFunc(w.unseen, func(r *rewrite.Rule) bool { return r == m.Rule }), 0
		} else if m = w.pick(ctx, g, allowed, setup); m == nil && setup {
			setup = false
			continue
		} else if m == nil {
			break
		}
		g = m.Result()
		steps, w.budget = append(steps, trace.Step{Rule: m.Rule.Name, Setup: setup, Graph: g}), w.budget-1-g.Size()/4
		if e, err := w.sys.FirstError(ctx, g); err != nil {
			return nil, err
		} else if e != graph.Undefined {
			return trace.FromRun(ctx, w.sys, initial, steps)
		}
	}
	w.budget--
	return nil, nil
}

// pick returns a match of one of the rules, either a set-up rule or another, or nil.
func (w *walk) pick(ctx context.Context, g *graph.Graph, rules []*rewrite.Rule, setup bool) (picked *rewrite.Match) {
	const choices = 4
	w.budget -= len(rules) / 8
	for _, i := range w.random.Perm(len(rules)) {
		r := rules[i]
		if slices.ContainsFunc(r.Left().Edges, func(e graph.Edge) bool { return g.Count(e.Label) == 0 }) || slices.Contains(w.sys.Setup, r) != setup {
			continue
		}
		w.budget--
		n := 0
		for m := range w.sys.MatchesOf(ctx, g, r) {
			if n++; w.random.IntN(n) == 0 {
				picked = &m
			}
			if w.budget--; n == choices {
				break
			}
		}
		if picked != nil {
			break
		}
	}
	return picked
}
