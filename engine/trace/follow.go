package trace

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Chain is a backward search's way from below an initial graph to an error graph.
type Chain struct {
	Initial int
	Links   []Link
}

// Link is a graph that its rule rewrites to above the next link. The last has no rule.
type Link struct {
	Graph *graph.Graph
	Rule  *rewrite.Rule
}

// follower keeps a run above the links of a chain.
type follower struct {
	ctx   context.Context
	sys   *system.System
	trace *Trace
	err   error // the first failure of the order; everything after it is void
}

// Follow applies the rules of a chain to its initial graph. It
// steps down the order only where a rule does not apply otherwise, and lets the
// system's own rules take that step where they can.
func Follow(ctx context.Context, sys *system.System, chain Chain) (*Trace, error) {
	f := &follower{ctx: ctx, sys: sys, trace: &Trace{Initial: chain.Initial, Start: sys.Initial[chain.Initial]}}
	links := chain.Links
	var down *graph.Morphism // from the last graph to the first link, if that is known
	for !f.arrived() && f.err == nil {
		// The run may be further than the chain expects.
		const lookAhead = 32
		for i := min(len(links)-1, lookAhead); i > 0; i-- {
			if f.leq(links[i].Graph, f.trace.Last()) {
				links, down = links[i:], nil
				break
			}
		}
		if down == nil {
			down = f.morphism(f.trace.Last(), links[0].Graph)
		}
		var step *Step
		if down != nil && len(links) > 1 {
			if step = f.advance(down, links[0].Rule, links[1].Graph); step != nil {
				links = links[1:]
			} else {
				step = f.descend(down, links[0].Rule, links[1].Graph)
			}
		}
		if step == nil {
			return nil, cmp.Or(f.err, context.Cause(ctx), fmt.Errorf(
				"a backward step to %s cannot be replayed forwards; order %q may break the laws that the search relies on", Quote(links[0].Graph), sys.Order.Name()))
		}
		f.trace.Steps = append(f.trace.Steps, *step)
		if step.Lossy && order.Of(sys.Order).DeletesAll() && step.Track.MergesNodes() {
			// Further contractions keep to the same plan. Another might make this one needless.
			down = step.Track.Inverse().Then(down)
		} else {
			down = nil
		}
	}
	if f.err != nil {
		return nil, f.err
	}
	return finish(ctx, sys, f.trace)
}

func (f *follower) leq(a, b *graph.Graph) (below bool) {
	if f.err == nil {
		below, f.err = f.sys.Order.Leq(f.ctx, a, b)
	}
	return below && f.err == nil
}

func (f *follower) morphism(large, small *graph.Graph) (down *graph.Morphism) {
	if f.err == nil {
		down, f.err = order.Morphism(f.ctx, f.sys.Order, large, small)
	}
	return down
}

func (f *follower) arrived() bool {
	f.trace.Error = slices.IndexFunc(f.sys.Errors, func(e *graph.Graph) bool { return f.leq(e, f.trace.Last()) })
	return f.trace.Error >= 0
}

// apply returns the step at a match if it leads above next.
func (f *follower) apply(m rewrite.Match, next *graph.Graph) *Step {
	if _, track := m.Apply(); f.leq(next, track.Target) {
		return &Step{Rule: m.Rule.Name, Graph: track.Target, Match: m.Morphism, Track: track}
	}
	return nil
}

// tries is how many matches are worth trying in g, where there may be no end of them.
func tries(g *graph.Graph) int { return 8 + 200_000/(1+g.Size()) }

// advance applies the rule to the source of down so that the result is above
// next: where the link lies in it if possible, otherwise anywhere.
func (f *follower) advance(down *graph.Morphism, r *rewrite.Rule, next *graph.Graph) *Step {
	if step := f.advanceAt(f.matchIn(down.Target, r, next), down.Inverse(), next); step != nil {
		return step
	}
	return f.advanceAnywhere(down.Source, r, next)
}

// advanceAnywhere applies the rule to g so that the result is above next.
func (f *follower) advanceAnywhere(g *graph.Graph, r *rewrite.Rule, next *graph.Graph) *Step {
	left := tries(g)
	for m := range r.Matches(f.ctx, g, f.sys.Matching) {
		if step := f.apply(m, next); step != nil {
			return step
		}
		if left--; left == 0 {
			break
		}
	}
	return nil
}

// matchIn returns a match in a link's graph that leads above next, or nil.
func (f *follower) matchIn(g *graph.Graph, r *rewrite.Rule, next *graph.Graph) *rewrite.Match {
	for m := range r.Matches(f.ctx, g, f.sys.Matching) {
		if f.apply(m, next) != nil {
			return &m
		}
	}
	return nil
}

// advanceAt carries a match along the mapping into, and applies the rule there if it can.
func (f *follower) advanceAt(m *rewrite.Match, into *graph.Morphism, next *graph.Graph) *Step {
	if m == nil {
		return nil
	}
	main := graph.Inclusion(m.Rule.Left(), m.Morphism.Source).Then(m.Morphism).Then(into)
	if !main.IsTotal() || main.Validate() != nil {
		return nil
	}
	left := tries(into.Target)
	for carried := range m.Rule.MatchesAt(f.ctx, main, f.sys.Matching) {
		if step := f.apply(carried, next); step != nil {
			return step
		}
		if left--; left == 0 {
			break
		}
	}
	return nil
}

// finish gives each node one name along a run, and has the run replayed.
func finish(ctx context.Context, sys *system.System, t *Trace) (*Trace, error) {
	var names graph.Namer
	names.Reserve(t.Start.Nodes...)
	named := &Trace{Initial: t.Initial, Error: t.Error, Start: t.Start}
	for _, step := range t.Steps {
		before, after := named.Last(), &graph.Graph{Edges: step.Graph.Edges}
		for u, v := range step.Track.Inverse().Nodes {
			if v == graph.Undefined {
				after.Nodes = append(after.Nodes, names.Numbered(step.Graph.Nodes[u]))
			} else {
				after.Nodes = append(after.Nodes, before.Nodes[v])
			}
		}
		named.Steps = append(named.Steps, Step{Rule: step.Rule, Lossy: step.Lossy, Setup: step.Setup, Graph: after})
	}
	replayed, err := Replay(ctx, sys, named)
	if err != nil && ctx.Err() == nil {
		// Not a Gap: that would read as a verdict on the user's input.
		return nil, fmt.Errorf("a trace that was found does not replay: %s", err.Error())
	}
	return replayed, err
}
