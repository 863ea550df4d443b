package order

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// steps is Order.Steps for a declared order.
func (p Properties) steps(ctx context.Context, g *graph.Graph) ([]*graph.Morphism, error) {
	var steps []*graph.Morphism
	for e := 0; e < len(g.Edges) && ctx.Err() == nil; e++ {
		if !p.Keeps(g.Edges[e].Label) {
			steps = append(steps, g.DeleteEdge(e))
		}
		if p.Contracts(g.Edges[e].Label) {
			for step := range g.Contractions(e) {
				if steps = append(steps, step); ctx.Err() != nil {
					break
				}
			}
		}
	}
	for v := 0; v < len(g.Nodes) && ctx.Err() == nil; v++ {
		steps = append(steps, g.DeleteNode(v))
	}
	return steps, context.Cause(ctx)
}

// leq is Order.Leq for a declared order.
func (p Properties) leq(ctx context.Context, a, b *graph.Graph) (bool, error) {
	if p.embedding(a, b).Exists(ctx) || p.ContractsSome() && p.minorMorphism(ctx, b, a) != nil {
		return true, nil
	}
	return false, context.Cause(ctx)
}

func (p Properties) embedding(small, large *graph.Graph) graph.Query {
	q := graph.Query{Pattern: small, Host: large, Injective: true, Induced: p.KeepsSome()}
	if q.Induced && !p.KeepsAll() {
		q.InducedLabels = p.keep.names
	}
	return q
}

// morphism contracts nothing where it need not.
func (p Properties) morphism(ctx context.Context, large, small *graph.Graph) *graph.Morphism {
	if f := p.embedding(small, large).First(ctx); f != nil {
		return f.Inverse()
	}
	if p.ContractsSome() {
		return p.minorMorphism(ctx, large, small)
	}
	return nil
}

// complements is Order.Complements for a declared order. A kept edge at a node
// that the track does not map vanishes with that node, yet no step down removes
// it alone (the paper's proof of Proposition 7).
func (p Properties) complements(ctx context.Context, c rewrite.Complement, bound Bound, labels []graph.Label, yield func(*graph.Graph) error) error {
	if !p.KeepsSome() {
		return nil
	}
	var slots []graph.Edge
	for _, label := range labels {
		if !p.Keeps(label.Name) {
			continue
		}
		for ends := range Tuples(len(c.Graph().Nodes), label.Arity) {
			if err := context.Cause(ctx); err != nil {
				return err
			}
			if slices.ContainsFunc(ends, func(v int) bool { return c.Track.Nodes[v] == graph.Undefined }) {
				slots = append(slots, graph.Edge{Label: label.Name, Nodes: slices.Clone(ends)})
			}
		}
	}
	if len(slots) > 0 && !bound.Multiplicity.Set {
		return errors.New("an order that keeps edges, as the induced order does, has infinitely many pushout complements without a bound on multiplicity")
	}
	var grow func(g *graph.Graph, from int) error
	grow = func(g *graph.Graph, from int) error {
		for i := from; i < len(slots) && ctx.Err() == nil; i++ {
			grown := g.With(slots[i])
			if len(g.Find(slots[i])) >= bound.Multiplicity.Max || bound.Path.Set && grown.HasPathLongerThan(ctx, bound.Path.Max) {
				continue
			}
			if err := yield(grown); err != nil {
				return err
			}
			if err := grow(grown, i); err != nil {
				return err
			}
		}
		return context.Cause(ctx)
	}
	return grow(c.Graph(), 0)
}

// Tuples yields every sequence of the given length over 0..n-1. The slice is reused.
func Tuples(n, length int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		tuple := make([]int, length)
		for (n > 0 || length == 0) && yield(tuple) {
			i := length - 1
			for ; i >= 0 && tuple[i] == n-1; i-- {
				tuple[i] = 0
			}
			if i < 0 {
				return
			}
			tuple[i]++
		}
	}
}
