package order

import (
	"context"

	"github.com/hypercover/hypercover/engine/graph"
)

// minorMorphism returns an order morphism from large onto small, or nil.
//
// It maps the edges of small injectively, which colours their ends with the
// nodes of small. Each colour must then be connected through unmapped edges that
// may be contracted, and nodes that no other colour uses. One wide edge may serve
// several colours. No unmapped edge that is kept may have a colour at all its ends.
func (p Properties) minorMorphism(ctx context.Context, large, small *graph.Graph) *graph.Morphism {
	if !large.Outnumbers(small) {
		return nil
	}
	cycles, forks := shape(large)
	if smallCycles, smallForks := shape(small); smallCycles > cycles || smallForks > forks {
		return nil
	}
	shorter := p.shortenChains(large, small)
	if f := p.searchMinor(ctx, shorter.Target, small); f != nil {
		return shorter.Then(f)
	}
	return nil
}

// shape returns two numbers of the incidence graph that no step down raises: its
// independent cycles, and by how much its degrees exceed 2 in all, unary edges aside.
func shape(g *graph.Graph) (cycles, forks int) {
	joined, degree := graph.NewPartition(len(g.Nodes)), make([]int, len(g.Nodes))
	for _, e := range g.Edges {
		if len(e.Nodes) < 2 {
			continue
		}
		forks += len(e.Nodes) - 2
		for i, v := range e.Nodes {
			if degree[v]++; degree[v] > 2 {
				forks++
			}
			if i > 0 && !joined.Join(e.Nodes[0], v) {
				cycles++
			}
		}
	}
	return cycles, forks
}
