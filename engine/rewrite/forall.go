package rewrite

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// placement is one place for a copy of a forall part.
type placement struct {
	part    int
	nodes   []int   // the images of the copy's own nodes
	bundles [][]int // for each of its edges, the parallel edges that it may take
}

// neighbourhood looks for disjoint copies that match every edge at the
// quantified nodes: an exact cover problem.
type neighbourhood struct {
	ctx        context.Context
	rule       *Rule
	match      *graph.Morphism // grows and shrinks with copies
	copies     []int
	open       []int               // the edges that copies must match
	choices    map[int][]placement // by the first edge of each bundle that they touch
	nodeTaken  []bool
	edgeTaken  []bool
	firstOfAll func(edge int) int
	yield      func(Match) bool
}

func coverNeighbourhood(ctx context.Context, r *Rule, main *graph.Morphism, yield func(Match) bool) bool {
	g := main.Target
	n := neighbourhood{
		ctx: ctx, rule: r, yield: yield, open: r.Unmatched(main), choices: map[int][]placement{},
		match:     &graph.Morphism{Target: g, Nodes: slices.Clone(main.Nodes), Edges: slices.Clone(main.Edges)},
		nodeTaken: make([]bool, len(g.Nodes)), edgeTaken: make([]bool, len(g.Edges)),
		firstOfAll: func(edge int) int { return g.Find(g.Edges[edge])[0] },
	}
	for _, e := range main.Edges {
		n.edgeTaken[e] = true
	}
	for i, part := range r.Forall {
		for copied := range (Semantics{Matching: Injective}).extensions(ctx, &Pattern{Graph: part.Source}, r.around(main), false) {
			p := placement{part: i, nodes: copied.Nodes[len(main.Nodes):]}
			var firsts []int
			for _, e := range copied.Edges {
				bundle := g.Find(g.Edges[e])
				p.bundles, firsts = append(p.bundles, bundle), append(firsts, bundle[0])
			}
			slices.Sort(firsts)
			for _, first := range slices.Compact(firsts) {
				n.choices[first] = append(n.choices[first], p)
			}
		}
	}
	// Edges with few choices go first, so that a dead end shows at once.
	slices.SortStableFunc(n.open, func(a, b int) int {
		a, b = n.firstOfAll(a), n.firstOfAll(b)
		if d := len(n.choices[a]) - len(n.choices[b]); d != 0 {
			return d
		}
		return a - b
	})
	return n.cover(0, graph.Undefined, 0)
}

// cover matches the open edges from the given one on, and returns false to end
// the search. Within a bundle it takes choices in order, to skip permutations.
func (n *neighbourhood) cover(next, lastBundle, lastChoice int) bool {
	for next < len(n.open) && n.edgeTaken[n.open[next]] {
		next++
	}
	if n.ctx.Err() != nil {
		return false
	}
	if next == len(n.open) {
		instance := n.rule.Instance(n.copies)
		return n.yield(Match{Rule: n.rule, Instance: instance, Morphism: &graph.Morphism{
			Source: instance.Source, Target: n.match.Target, Nodes: slices.Clone(n.match.Nodes), Edges: slices.Clone(n.match.Edges)}})
	}
	bundle := n.firstOfAll(n.open[next])
	if bundle != lastBundle {
		lastChoice = 0
	}
	nodes, edges := len(n.match.Nodes), len(n.match.Edges)
	for i := lastChoice; i < len(n.choices[bundle]); i++ {
		p := n.choices[bundle][i]
		n.copies = append(n.copies, p.part)
		if n.take(p) && !n.cover(next, bundle, i) {
			return false
		}
		for _, v := range n.match.Nodes[nodes:] {
			n.nodeTaken[v] = false
		}
		for _, e := range n.match.Edges[edges:] {
			n.edgeTaken[e] = false
		}
		n.copies, n.match.Nodes, n.match.Edges = n.copies[:len(n.copies)-1], n.match.Nodes[:nodes], n.match.Edges[:edges]
	}
	return true
}

// take adds the copy to the match as far as its items are free, and reports whether all were.
func (n *neighbourhood) take(p placement) bool {
	for _, v := range p.nodes {
		if n.nodeTaken[v] {
			return false
		}
		n.nodeTaken[v], n.match.Nodes = true, append(n.match.Nodes, v)
	}
	for _, bundle := range p.bundles {
		i := slices.IndexFunc(bundle, func(e int) bool { return !n.edgeTaken[e] })
		if i < 0 {
			return false
		}
		n.edgeTaken[bundle[i]], n.match.Edges = true, append(n.match.Edges, bundle[i])
	}
	return true
}
