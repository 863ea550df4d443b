package literal

import (
	"context"
	"iter"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// comatches yields each instance of a composed rule with each total morphism of its right side into g.
//
// Copies of forall parts are added while the right side still fits into g. A
// copy that adds no item to the right side only merges a node of its own into
// the main rule's, where it can take an end of an edge of g: so there are never
// more of those than g has ends.
func (s *Step) comatches(ctx context.Context, r *rewrite.Rule, g *graph.Graph) iter.Seq2[*graph.Morphism, *graph.Morphism] {
	return func(yield func(instance, comatch *graph.Morphism) bool) {
		var extend func(copies []int, firstPart, spare int) bool
		extend = func(copies []int, firstPart, spare int) bool {
			instance, fits := r.Instance(copies), false
			query := graph.Query{Pattern: instance.Target, Host: g, Injective: s.sys.Matching == rewrite.Injective}
			for comatch := range query.Morphisms(ctx, false) {
				if fits = true; !yield(instance, comatch) {
					return false
				}
			}
			for i := firstPart; fits && i < len(r.Forall); i++ {
				left := spare
				if r.Forall[i].Target.Size() == len(r.Right().Nodes) {
					left--
				}
				if left >= 0 && !extend(append(slices.Clip(copies), i), i, left) {
					return false
				}
			}
			return true
		}
		ends := 0
		for _, e := range g.Edges {
			ends += len(e.Nodes)
		}
		extend(nil, 0, ends)
	}
}

// matters reports whether a copy of a composed forall part can be needed, given
// the number of the main rule's nodes on each side. It cannot if it only keeps
// items of its own, away from the main rule: those can as well lie outside the match.
func matters(part *graph.Morphism, sharedLeft, sharedRight int) bool {
	for u, origins := range graph.Preimages(part.Nodes, len(part.Target.Nodes)) {
		if u >= sharedRight && len(origins) != 1 || u < sharedRight && slices.ContainsFunc(origins, func(v int) bool { return v >= sharedLeft }) {
			return true
		}
	}
	return slices.Contains(part.Inverse().Edges, graph.Undefined) || slices.ContainsFunc(part.Target.Edges, func(e graph.Edge) bool {
		return slices.ContainsFunc(e.Nodes, func(u int) bool { return u < sharedRight })
	})
}
