package rewrite_test

import (
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// brute gives conditions and parts their meaning by trying every map, with no matcher and no pushout.
type brute struct {
	rewrite.Semantics
	host *graph.Graph
}

// place is a map of the nodes in scope and of the edges that are matched so far.
type place struct {
	nodes, edges []int
	plain        []int // the images of the plain nodes
}

// places lists every extension of around to the pattern.
func (b brute) places(p *rewrite.Pattern, around place) (all []place) {
	for own := range order.Tuples(len(b.host.Nodes), len(p.Graph.Nodes)-len(around.nodes)) {
		at := place{nodes: slices.Concat(around.nodes, own), plain: slices.Clone(around.plain)}
		fits := true
		for v := len(around.nodes); v < len(at.nodes); v++ {
			if !slices.Contains(p.Loose, v) && b.Matching == rewrite.Injective {
				fits, at.plain = fits && !slices.Contains(at.plain, at.nodes[v]), append(at.plain, at.nodes[v])
			}
		}
		for _, pair := range p.Unequal {
			fits = fits && at.nodes[pair[0]] != at.nodes[pair[1]]
		}
		if !fits {
			continue
		}
		for _, at.edges = range b.edgeMaps(p.Graph.Edges, at.nodes, around.edges) {
			if !slices.ContainsFunc(p.Not, func(c *rewrite.Pattern) bool { return len(b.places(c, at)) > 0 }) {
				all = append(all, at)
			}
		}
	}
	return all
}

// edgeMaps lists every way to follow the used edges by images of the wanted ones.
func (b brute) edgeMaps(wanted []graph.Edge, nodes, used []int) (all [][]int) {
	if len(wanted) == 0 {
		return [][]int{used}
	}
	for i, e := range b.host.Edges {
		shared := b.Simple.Has(e.Label) || b.Matching == rewrite.ConflictFree
		if graph.Parallel(e, wanted[0].Mapped(nodes)) && (shared || !slices.Contains(used, i)) {
			all = append(all, b.edgeMaps(wanted[1:], nodes, append(slices.Clone(used), i))...)
		}
	}
	return all
}

// results lists the result of each match of a rule without forall parts.
func (b brute) results(r *rewrite.Rule) (all []*graph.Graph) {
	for _, main := range b.places(r.Pattern(), place{}) {
		if clashes(r.Morphism.Nodes, main.nodes) || b.Matching == rewrite.ConflictFree && clashes(r.Morphism.Edges, main.edges) {
			continue
		}
		s := &step{nodes: len(b.host.Nodes), edges: slices.Clone(b.host.Edges), goneNodes: map[int]bool{}, goneEdges: map[int]bool{}}
		right := s.do(r.Morphism, main, nil)
		for _, part := range r.Each {
			for _, at := range b.places(&rewrite.Pattern{Graph: part.Morphism.Source, Guard: part.Guard}, place{nodes: main.nodes, plain: main.plain}) {
				s.do(part.Morphism, at, right)
			}
		}
		all = append(all, s.result(r.Morphism, main, b.Simple))
	}
	return all
}

func clashes(rule, match []int) bool {
	for x := range rule {
		for y := range rule {
			if match[x] == match[y] && rule[x] == graph.Undefined && rule[y] != graph.Undefined {
				return true
			}
		}
	}
	return false
}

// step collects what the main rule and the copies of its parts delete and create.
type step struct {
	nodes                int
	edges                []graph.Edge
	created              []creation
	goneNodes, goneEdges map[int]bool
}

// do notes the effect of f at a place, and returns, for each node of its right side, the nodes that it stands for.
func (s *step) do(f *graph.Morphism, at place, mainRight [][]int) [][]int {
	right := append(slices.Clone(mainRight), make([][]int, len(f.Target.Nodes)-len(mainRight))...)
	for v, u := range f.Nodes {
		if u == graph.Undefined {
			s.goneNodes[at.nodes[v]] = true
		} else if u >= len(mainRight) {
			right[u] = append(right[u], at.nodes[v])
		}
	}
	for u := range right {
		if right[u] == nil {
			right[u], s.nodes = []int{s.nodes}, s.nodes+1
		}
	}
	for i, j := range f.Edges {
		s.goneEdges[at.edges[i]] = s.goneEdges[at.edges[i]] || j == graph.Undefined
	}
	for j, e := range f.Target.Edges {
		if slices.Contains(f.Edges, j) {
			continue
		}
		s.created = append(s.created, creation{e, right})
	}
	return right
}

// creation is a new edge. An end that is merged from several nodes may be any of them that stays.
type creation struct {
	edge  graph.Edge
	right [][]int
}

// result deletes, then creates, then merges, and then makes parallel facts one.
func (s *step) result(main *graph.Morphism, at place, simple rewrite.Facts) *graph.Graph {
	g := &graph.Graph{Nodes: graph.Letters(s.nodes), Edges: s.edges}
	for _, c := range s.created {
		stays := make([]int, len(c.right))
		for u, origins := range c.right {
			stays[u] = origins[max(0, slices.IndexFunc(origins, func(v int) bool { return !s.goneNodes[v] }))]
		}
		g.Edges = append(g.Edges, c.edge.Mapped(stays))
	}
	left := g.Restrict(func(v int) bool { return !s.goneNodes[v] }, func(e int) bool { return !s.goneEdges[e] })
	merged := func(rule, match, survivors []int, n int) graph.Partition {
		blocks := graph.NewPartition(n)
		for x := range rule {
			for y := range rule {
				if a, b := survivors[match[x]], survivors[match[y]]; rule[x] == rule[y] && a != graph.Undefined && b != graph.Undefined {
					blocks.Join(a, b)
				}
			}
		}
		return blocks
	}
	g = left.Target.Quotient(merged(main.Nodes, at.nodes, left.Nodes, len(left.Target.Nodes)), merged(main.Edges, at.edges, left.Edges, len(left.Target.Edges))).Target
	seen := map[string]bool{}
	return g.Restrict(nil, func(i int) bool {
		key := fmt.Sprint(g.Edges[i].Label, g.Edges[i].Nodes)
		again := seen[key]
		seen[key] = true
		return !again || !simple.Has(g.Edges[i].Label)
	}).Target
}
