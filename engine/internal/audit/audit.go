package audit

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

// Claim is Forwards for what a result with a verdict of safety claims of its ready system.
func Claim(ctx context.Context, sys *system.System, r *result.Result) (t *trace.Trace, doubt string, err error) {
	var bound order.Bound
	if r.Verdict == result.SafeWithinBound {
		bound = sys.Class()
	}
	return Forwards(ctx, sys, bound, r.Basis)
}

// Forwards tests the claim that no run inside the bound reaches a graph above an
// error or above a graph of the basis. It returns a replayed trace to an error, if
// it meets one. Otherwise doubt, unless empty, says in a clause how the claim fails.
func Forwards(ctx context.Context, sys *system.System, bound order.Bound, basis []*graph.Graph) (t *trace.Trace, doubt string, err error) {
	c, work := newComparer(sys.Order), 20_000
	if order.LikenessOf(sys.Order).Exact {
		work /= 8 // only an order that changes its ways on some graphs is left to be found out
	}
	comparisons := work / 4
	err = Reach(ctx, sys, bound, work, func(s *State) (more bool, err error) {
		for i, e := range sys.Errors {
			if above, err := c.leq(ctx, e, s.Graph); err != nil {
				return false, err
			} else if above {
				t = s.trace(i)
				return false, nil
			}
		}
		for i := 0; i < len(basis) && comparisons > 0 && doubt == ""; i++ {
			if !s.Graph.Outnumbers(basis[i]) {
				continue
			}
			comparisons--
			if above, err := c.cheapLeq(ctx, basis[i], s.Graph); err != nil {
				return false, err
			} else if above {
				doubt = fmt.Sprintf("a run reaches %s, which is above graph %d of the basis", trace.Quote(s.Graph), i+1)
			}
		}
		return true, nil
	})
	if t == nil || err != nil {
		return nil, doubt, err
	}
	// The likeness may be what was wrong, so the replay does without it.
	plain := *sys
	plain.Order = c.written
	replayed, err := trace.Replay(ctx, &plain, t)
	if err != nil && ctx.Err() == nil {
		return nil, fmt.Sprintf("a run reaches %s, which leq puts above error %d, though no steps lead there", trace.Quote(t.Last()), t.Error+1), nil
	}
	return replayed, "", err
}

// comparer compares graphs by the order as it was written, as far as that can be afforded.
type comparer struct {
	written order.Order
	guided  order.Order // nil unless the order is declared, or has an envelope
	shrinks bool        // no step creates anything
	limited order.Order // the written one, failing with errSpent once it has searched through too many steps
}

var errSpent = errors.New("the audit has no work left for this order's steps")

func newComparer(o order.Order) *comparer {
	c, likeness := &comparer{written: order.Unguided(o)}, order.LikenessOf(o)
	if c.limited = c.written; likeness.Envelope != nil || order.Of(o).Declared() {
		c.guided, c.shrinks = o, len(likeness.Blind) == 0
	}
	if order.SearchesSteps(o) {
		calls := 3000
		if likeness.Exact {
			calls = 200
		}
		c.limited = order.New(order.Definition{Name: o.Name(), Steps: func(ctx context.Context, g *graph.Graph) ([]*graph.Morphism, error) {
			if calls--; calls < 0 {
				return nil, errSpent
			}
			return o.Steps(ctx, g)
		}})
	}
	return c
}

// leq may miss that a is below b, but what it affirms is so.
func (c *comparer) leq(ctx context.Context, a, b *graph.Graph) (bool, error) {
	if c.shrinks && !b.Outnumbers(a) {
		return false, nil
	}
	const large = 24 // any way to compare may take exponential time
	if b.Size() <= large {
		if below, err := c.limited.Leq(ctx, a, b); !errors.Is(err, errSpent) {
			return below, err
		}
	}
	if c.guided != nil {
		return c.guided.Leq(ctx, a, b)
	}
	return false, nil
}

// cheapLeq is leq, but trusts the likeness.
func (c *comparer) cheapLeq(ctx context.Context, a, b *graph.Graph) (bool, error) {
	if c.guided != nil {
		return c.guided.Leq(ctx, a, b)
	}
	return c.leq(ctx, a, b)
}

// Dropped tests graphs that a search has dropped for being outside the class Q.
// That loses nothing if all above them is outside too. It tries each with an
// initial graph beside it, and with one more node or edge of each label. Unless
// doubt is empty, it says in a clause which of those is inside.
func Dropped(ctx context.Context, sys *system.System, dropped []*graph.Graph) (doubt string, err error) {
	class, labels, c := sys.Class(), sys.Labels(), newComparer(sys.Order)
	for _, g := range dropped {
		for _, h := range larger(g, labels, sys.Initial) {
			// The class was written for the graphs of the model, and may fail on others.
			if inside, _ := class.Contains(ctx, h); !inside {
				continue
			}
			if above, err := c.cheapLeq(ctx, g, h); above || err != nil {
				return fmt.Sprintf("the class given by within is not downward closed: it holds %s, but not %s, which is below it", trace.Quote(h), trace.Quote(g)), err
			}
		}
	}
	return "", context.Cause(ctx)
}

func larger(g *graph.Graph, labels []graph.Label, initial []*graph.Graph) []*graph.Graph {
	const mostPlaces, mostInitial = 50, 4
	n := len(g.Nodes)
	grown := func(nodes int, edges ...graph.Edge) *graph.Graph {
		return &graph.Graph{Nodes: graph.Letters(nodes), Edges: slices.Concat(g.Edges, edges)}
	}
	all := []*graph.Graph{grown(n + 1)}
	for _, label := range labels {
		places := 0
		for ends := range order.Tuples(n+1, label.Arity) {
			nodes := n
			if slices.Contains(ends, n) {
				nodes++
			}
			all = append(all, grown(nodes, graph.Edge{Label: label.Name, Nodes: slices.Clone(ends)}))
			if places++; places == mostPlaces {
				break
			}
		}
	}
	for _, h := range initial[:min(len(initial), mostInitial)] {
		beside, edges := graph.Identity(grown(n + len(h.Nodes))).Nodes[n:], []graph.Edge{}
		for _, e := range h.Edges {
			edges = append(edges, graph.Edge{Label: e.Label, Nodes: e.Mapped(beside).Nodes})
		}
		all = append(all, grown(n+len(h.Nodes), edges...))
	}
	return all
}
