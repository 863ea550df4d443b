package prove

import (
	"context"
	"errors"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

// prover runs the two backward searches that use the initial graphs.
type prover struct {
	model   *system.System
	sys     *system.System // the model, or for the induced order the same under the subgraph order
	base    *search.Search // holds the prepared rules
	forward *trace.Explorer

	invariants *invariants // nil before the first turn
	sample     *sample
	pruned     *search.Search
	hopeless   bool // sys reaches an error, perhaps by lossy steps, so there is no proof
}

func newProver(model *system.System, plain *search.Search, forward *trace.Explorer) *prover {
	p := &prover{model: model, sys: proofSystem(model, model.Order), base: plain, forward: forward}
	if model.Order == order.Induced {
		// The induced step has no end without a bound. A graph above an error as an
		// induced subgraph is so as a subgraph, so a proof for that order will do.
		p.sys = proofSystem(model, order.Subgraph)
		p.base, _ = search.New(p.sys, search.Options{Jobs: 1}) // only resuming can fail
	}
	return p
}

// proofSystem returns the system under the order of a proof, and without a bound.
func proofSystem(model *system.System, o order.Order) *system.System {
	sys := *model
	sys.Order, sys.Bound = o, order.Bound{}
	return &sys
}

// start finds the type graphs, once, and takes in what the exploration has reached.
func (p *prover) start(ctx context.Context) error {
	if p.invariants == nil {
		if err := p.base.Prepare(ctx); err != nil {
			return err
		}
		p.invariants, p.sample = newInvariants(ctx, p.sys), newSample(p.sys)
		p.pruned = p.base.Guided(p.sys.Errors, func(ctx context.Context, g, _ *graph.Graph) (*graph.Graph, error) {
			if p.invariants.exclude(ctx, g) {
				return nil, context.Cause(ctx)
			}
			return g, nil
		})
		p.pruned.Direct()
	}
	p.sample.update(p.forward.Reached())
	return context.Cause(ctx)
}

// turn gives both searches so much work. It returns a safe result, or a trace of the model, or neither.
func (p *prover) turn(ctx context.Context, work int) (*search.Result, *trace.Trace, error) {
	if err := p.start(ctx); p.base.IsStop(context.Background(), err) || p.hopeless {
		return nil, nil, context.Cause(ctx)
	} else if err != nil {
		return nil, nil, err
	}
	s, done, err := p.guess(ctx, p.sys.Errors, work/4)
	if err == nil && !done && !s.IsCovered() {
		s = p.pruned
		done, err = p.run(ctx, s, work/4)
	}
	switch {
	case err != nil:
		return nil, nil, err
	case s.IsCovered():
		if p.hopeless = true; p.sys.Order != p.model.Order {
			return nil, nil, nil
		}
		t, err := s.Trace(ctx)
		return nil, t, err
	case done:
		r, err := p.proof(ctx, s.Snapshot())
		return r, nil, err
	}
	return nil, nil, nil
}

// run is Search.Run with the effort on invariants and guesses counted in.
func (p *prover) run(ctx context.Context, s *search.Search, work int) (done bool, err error) {
	spent := func() int { return s.Work() + p.invariants.work + p.sample.work }
	const slice = 16
	for end := spent() + work; spent() < end && !done && err == nil && !s.IsCovered(); {
		done, err = s.Run(ctx, s.Work()+slice)
	}
	return done, err
}

var errWrongGuess = errors.New("a guess is reachable")

// guess searches back from the given graphs, keeping in place of each graph a
// smallest part that the sample does not cover. When a guess proves reachable
// after all, it joins the sample and the search starts again.
func (p *prover) guess(ctx context.Context, from []*graph.Graph, work int) (s *search.Search, done bool, err error) {
	guide := func(ctx context.Context, g, origin *graph.Graph) (*graph.Graph, error) {
		switch reachable := p.sample.covers(ctx, g); {
		case ctx.Err() != nil:
		case reachable && origin != nil:
			p.sample.add(origin)
			return nil, errWrongGuess
		case reachable:
			return g, nil
		case !p.invariants.exclude(ctx, g):
			return p.sample.smallestUncovered(ctx, g), context.Cause(ctx)
		}
		return nil, context.Cause(ctx)
	}
	for end := p.invariants.work + p.sample.work + work; ; end -= s.Work() + 1 {
		s = p.base.Guided(from, guide)
		if done, err = p.run(ctx, s, end-p.invariants.work-p.sample.work); !errors.Is(err, errWrongGuess) {
			return s, done, err
		}
	}
}

var errUncovered = errors.New("the patterns are not closed")

// proof turns the working set of a finished search into a result, without the
// patterns and invariants that it can do without.
func (p *prover) proof(ctx context.Context, found *search.Result) (*search.Result, error) {
	r, err := p.closure(ctx, found.Basis)
	const few = 48 // trying to leave out each pattern costs their number squared
	for i := len(found.Basis) - 1; err == nil && i >= 0 && len(r.Basis) <= few; i-- {
		if i >= len(r.Basis) {
			continue
		}
		smaller, failure := p.closure(ctx, slices.Delete(slices.Clone(r.Basis), i, i+1))
		if failure == nil {
			r, i = smaller, len(smaller.Basis)
		} else if !errors.Is(failure, errUncovered) {
			err = failure
		}
	}
	if err != nil {
		return nil, err
	}
	r.System, r.Verdict, r.Stats = p.model, search.Safe, found.Stats
	r.Reason = "no run from an initial graph reaches an error, at any size"
	return r, context.Cause(ctx)
}

// closure searches once more, keeping only the given patterns, and notes the invariants that it uses.
func (p *prover) closure(ctx context.Context, patterns []*graph.Graph) (*search.Result, error) {
	used := p.invariants.newUse()
	s := p.base.Guided(p.sys.Errors, func(ctx context.Context, g, _ *graph.Graph) (*graph.Graph, error) {
		if used.exclude(ctx, g) {
			return nil, context.Cause(ctx)
		}
		i, err := order.FirstBelow(ctx, p.sys.Order, patterns, g)
		switch {
		case err != nil:
			return nil, err
		case i == graph.Undefined:
			return nil, errUncovered
		case patterns[i].Size() == g.Size():
			return g, nil
		}
		return patterns[i], nil
	})
	if done, err := s.Run(ctx, search.Forever); err != nil {
		return nil, err
	} else if !done {
		return nil, errors.New("a pattern of the proof is below an initial graph")
	}
	r := s.Snapshot()
	r.Proof = used.proof(ctx)
	return r, nil
}
