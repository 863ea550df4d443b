package prove

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/invariant"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
)

// guided is what the pruned and the guessing strategy have in common: a backward
// search that ignores the bound and the idle rules, and may drop or replace the graphs that it finds.
type guided struct {
	known      *knowledge
	invariants *invariant.Set
	sys        *system.System // the system that is searched; nil until prepare has succeeded
	base       *search.Search // holds its prepared rules
}

func newGuided(known *knowledge) guided {
	return guided{known: known, invariants: known.invariants.NewSet()}
}

// prepare gets the rules ready, the first time. It reports false if they are too many, or on an error.
func (g *guided) prepare(ctx context.Context) (bool, error) {
	if g.sys != nil {
		return true, nil
	}
	model := g.known.sys
	sys, base := *model, g.known.backward
	sys.Bound = order.Bound{}
	sys.Rules = slices.DeleteFunc(slices.Clone(model.Rules), func(r *rewrite.Rule) bool { return g.known.invariants.Idle(ctx, r) })
	if order.Of(model.Order).KeepsSome() {
		// That step has no end without a bound. A graph above an error in such an
		// order has it as a subgraph, so a proof for the subgraph order will do.
		sys.Order = order.Subgraph
	}
	if len(sys.Rules) < len(model.Rules) || !order.Same(sys.Order, model.Order) {
		base, _ = search.New(&sys, search.Options{Jobs: 1}) // only resuming can fail
	}
	err := cmp.Or(context.Cause(ctx), base.Prepare(ctx))
	if err == nil {
		g.sys, g.base = &sys, base
	} else if base.IsStop(context.Background(), err) {
		return false, context.Cause(ctx)
	}
	return err == nil, err
}

// run is Search.Run, with the work that the guide has done counted in.
func run(ctx context.Context, s *search.Search, budget int, guideWork func() int) (done bool, err error) {
	const slice = 16
	for end := s.Work() + guideWork() + budget; s.Work()+guideWork() < end && !done && err == nil && !s.IsCovered(); {
		done, err = s.Run(ctx, s.Work()+slice)
	}
	return done, err
}

// conclude returns the outcome of a turn that has left the search s as it is.
func (g *guided) conclude(ctx context.Context, s *search.Search, done bool) (outcome, error) {
	if !s.IsCovered() {
		if !done {
			return outcome{}, nil
		}
		r, err := g.proof(ctx, s.Snapshot())
		return outcome{result: r}, err
	}
	o := outcome{over: true, share: func(k *knowledge) { k.lossy = true }}
	if !order.Same(g.sys.Order, g.known.sys.Order) {
		return o, nil
	}
	t, err := s.Trace(ctx)
	// With a bound, a lossy trace is no better than the verdict that the plain search will reach.
	if t != nil && (!t.IsLossy() || !g.known.sys.Bound.IsSet()) {
		o.result = g.known.traceResult(t)
	}
	return o, err
}

var errUncovered = errors.New("the patterns are not closed")

// proof turns the working set of a finished search into a result, without the
// patterns and invariants that it can do without.
func (g *guided) proof(ctx context.Context, found *search.Result) (*search.Result, error) {
	r, err := g.closure(ctx, found.Basis)
	const few = 48 // trying to leave out each pattern costs their number squared
	for i := len(found.Basis) - 1; err == nil && i >= 0 && len(r.Basis) <= few; i-- {
		if i >= len(r.Basis) {
			continue
		}
		smaller, failure := g.closure(ctx, slices.Delete(slices.Clone(r.Basis), i, i+1))
		if failure == nil {
			r, i = smaller, len(smaller.Basis)
		} else if !errors.Is(failure, errUncovered) {
			err = failure
		}
	}
	if err != nil {
		return nil, err
	}
	// The links count the rules that were searched, and must count the model's.
	number := map[*rewrite.Rule]int{}
	for i, rule := range g.known.sys.Rules {
		number[rule] = i
	}
	for _, link := range r.Links {
		for i, rule := range link.Rules {
			link.Rules[i] = number[g.sys.Rules[rule]]
		}
	}
	r.System, r.Verdict, r.Reason, r.Stats = g.known.sys, search.Safe, safeAtAnySize, found.Stats
	return r, context.Cause(ctx)
}

// closure searches once more, keeping only the given patterns, and notes the invariants that it uses.
func (g *guided) closure(ctx context.Context, patterns []*graph.Graph) (*search.Result, error) {
	used := map[invariant.Invariant]bool{}
	s := g.base.Guided(g.sys.Errors, func(ctx context.Context, candidate, _ *graph.Graph) (*graph.Graph, error) {
		if in := g.invariants.Known(ctx, candidate); in != nil {
			used[in] = true
			return nil, context.Cause(ctx)
		}
		i, err := order.FirstBelow(ctx, g.sys.Order, patterns, candidate)
		switch {
		case err != nil:
			return nil, err
		case i == graph.Undefined:
			return nil, errUncovered
		case patterns[i].Size() == candidate.Size():
			return candidate, nil
		}
		return patterns[i], nil
	})
	if done, err := s.Run(ctx, search.Forever); err != nil {
		return nil, err
	} else if !done {
		return nil, errors.New("a pattern of the proof is below an initial graph")
	}
	r := s.Snapshot()
	r.Proof = &search.Proof{Order: g.sys.Order.Name()}
	g.invariants.Describe(ctx, used, r.Proof)
	return r, nil
}
