package order

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// Builtin is one of the paper's three orders.
type Builtin int

const (
	// Subgraph steps down by deleting an edge, or a node with its edges.
	Subgraph Builtin = iota
	// Induced steps down by deleting a node with its edges.
	Induced
	// Minor steps down by deleting, or by removing an edge and merging its nodes by any partition.
	Minor
)

// Name implements Order.
func (o Builtin) Name() string { return [...]string{"subgraph", "induced", "minor"}[o] }

// Class implements Order.
func (Builtin) Class() Class { return nil }

// Steps implements Order.
func (o Builtin) Steps(ctx context.Context, g *graph.Graph) ([]*graph.Morphism, error) {
	var steps []*graph.Morphism
	for e := 0; e < len(g.Edges) && ctx.Err() == nil; e++ {
		if o != Induced {
			steps = append(steps, g.DeleteEdge(e))
		}
		if o == Minor {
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

// Leq implements Order.
func (o Builtin) Leq(ctx context.Context, a, b *graph.Graph) (bool, error) {
	if o.embedding(a, b).Exists(ctx) || o == Minor && minorMorphism(ctx, b, a) != nil {
		return true, nil
	}
	return false, context.Cause(ctx)
}

func (o Builtin) embedding(small, large *graph.Graph) graph.Query {
	return graph.Query{Pattern: small, Host: large, Injective: true, Induced: o == Induced}
}

// morphism contracts nothing where it need not.
func (o Builtin) morphism(ctx context.Context, large, small *graph.Graph) *graph.Morphism {
	if f := o.embedding(small, large).First(ctx); f != nil {
		return f.Inverse()
	}
	if o == Minor {
		return minorMorphism(ctx, large, small)
	}
	return nil
}

// Complements implements Order. Only the induced order has further ones: an
// edge at a node that the track does not map vanishes with that node, yet no
// step down removes it alone (the paper's proof of Proposition 7).
func (o Builtin) Complements(ctx context.Context, c rewrite.Complement, bound Bound, labels []graph.Label, yield func(*graph.Graph) error) error {
	if o != Induced {
		return nil
	}
	var slots []graph.Edge
	for _, label := range labels {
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
		return errors.New("the induced order has infinitely many pushout complements without a bound on multiplicity")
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
