package graph

import (
	"context"
	"iter"
	"slices"
)

// Morphisms yields the morphisms. Unless every is set, it yields only one of
// those that differ by an exchange of parallel edges of the host.
func (q Query) Morphisms(ctx context.Context, every bool) iter.Seq[*Morphism] {
	return func(yield func(*Morphism) bool) {
		edges := make([]int, len(q.Pattern.Edges))
		var uses []int
		var assign func(nodes []int, i int) bool
		assign = func(nodes []int, i int) bool {
			if i == len(edges) {
				return ctx.Err() == nil && yield(&Morphism{q.Pattern, q.Host, slices.Clone(nodes), slices.Clone(edges)})
			}
			choices := q.Host.Find(q.Pattern.Edges[i].Mapped(nodes))
			for _, e := range choices {
				if q.apart(q.ApartEdges, i) && uses[e] > 0 {
					continue
				}
				edges[i] = e
				uses[e]++
				more := assign(nodes, i+1)
				uses[e]--
				if !more || !every && uses[e] == 0 {
					return more
				}
			}
			return true
		}
		for nodes := range q.NodeMaps(ctx) {
			if uses == nil {
				uses = make([]int, len(q.Host.Edges))
			}
			if !assign(nodes, 0) {
				return
			}
		}
	}
}

// Separates reports whether f gives different images to all the items for which the query asks that.
func (q Query) Separates(f *Morphism) bool {
	marked := func(images []int, marks []bool) (some []int) {
		for x, y := range images {
			if q.apart(marks, x) {
				some = append(some, y)
			}
		}
		return some
	}
	return !repeats(marked(f.Nodes, q.ApartNodes)) && !repeats(marked(f.Edges, q.ApartEdges))
}
