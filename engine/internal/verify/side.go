package verify

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
)

// side is the morphism of a main rule or of a forall part, seen from its right side.
type side struct {
	*graph.Morphism
	shared, sharedLeft int // how many of the first nodes, on the right and on the left, are the main rule's

	origins     [][]int // for each node of the right side, those of the left that become it
	changedNode []bool  // whether this side creates the node, or merges it in a way that the order cannot
	changedEdge []bool  // whether it creates or merges the edge
}

func newSide(f *graph.Morphism, o order.Properties, shared, sharedLeft int) *side {
	s := &side{Morphism: f, shared: shared, sharedLeft: sharedLeft, origins: graph.Preimages(f.Nodes, len(f.Target.Nodes))}
	for _, origins := range graph.Preimages(f.Edges, len(f.Target.Edges)) {
		s.changedEdge = append(s.changedEdge, len(origins) != 1)
	}
	// The order can merge nodes along the edges that the rule deletes and it may contract.
	joined := graph.NewPartition(len(f.Nodes))
	for i, e := range f.Source.Edges {
		for _, x := range e.Nodes {
			for _, y := range e.Nodes {
				if f.Edges[i] == graph.Undefined && o.Contracts(e.Label) && f.Nodes[x] == f.Nodes[y] {
					joined.Join(x, y)
				}
			}
		}
	}
	for u, origins := range s.origins {
		changed := len(origins) == 0 || slices.ContainsFunc(origins, func(x int) bool { return joined.Find(x) != joined.Find(origins[0]) })
		if u < shared {
			changed = slices.ContainsFunc(origins, func(x int) bool { return x >= sharedLeft })
		}
		s.changedNode = append(s.changedNode, changed)
	}
	return s
}

// changesNode reports whether a changed node is among those that have an image.
func (s *side) changesNode(images []int) bool {
	for u, changed := range s.changedNode {
		if changed && images[u] != graph.Undefined {
			return true
		}
	}
	return false
}

// mayChange is a quick test that g may overlap something that the side changes, or else, with anyEdge, any of its edges.
func (s *side) mayChange(g *graph.Graph, anyEdge bool) bool {
	for i, e := range s.Target.Edges {
		if (anyEdge || s.changedEdge[i]) && g.Count(e.Label) > 0 {
			return true
		}
	}
	return len(g.Nodes) > 0 && slices.Contains(s.changedNode, true)
}
