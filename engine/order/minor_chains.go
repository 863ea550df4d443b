package order

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// shortenChains returns a minor morphism onto a graph that has small as a minor
// whenever large has. It makes the minor test quick on long rings and lines.
//
// A chain is a path of binary edges that may be contracted, whose inner nodes
// carry nothing else but unary edges. Where one stretch repeats along a chain, a model of small needs a
// repetition for each edge that it keeps there, one before, between and after
// those to make a cut in, and one for each node without edges. The surplus may be
// contracted beforehand.
func (p Properties) shortenChains(large, small *graph.Graph) *graph.Morphism {
	keep := 1
	for v := range small.Nodes {
		if len(small.Incident(v)) == 0 {
			keep++
		}
	}
	for _, e := range small.Edges {
		if len(e.Nodes) == 1 || len(e.Nodes) == 2 {
			keep += 2
		}
	}
	if len(large.Nodes) <= keep || p.KeepsSome() {
		return graph.Identity(large)
	}
	// Unary edges with a label that small lacks are of no use to it.
	useful := large.Restrict(nil, func(e int) bool { return len(large.Edges[e].Nodes) > 1 || small.Count(large.Edges[e].Label) > 0 })
	g := useful.Target
	merged, gone := graph.NewPartition(len(g.Nodes)), make([]bool, len(g.Edges))
	for _, chain := range p.chains(g) {
		for _, l := range surplus(chain, keep) {
			merged.Join(g.Edges[l.edge].Nodes[0], g.Edges[l.edge].Nodes[1])
			for _, e := range append(l.tags, l.edge) {
				gone[e] = true
			}
		}
	}
	contracted := useful.Then(g.Restrict(nil, func(e int) bool { return !gone[e] }))
	return contracted.Then(contracted.Target.Quotient(merged, nil))
}

// link is an edge of a chain together with the inner node that it leads to.
type link struct {
	edge  int
	tags  []int    // the unary edges at that node
	shape []string // direction and labels
}

func (p Properties) chains(g *graph.Graph) [][]link {
	binary, tags := make([][]int, len(g.Nodes)), make([][]int, len(g.Nodes))
	inner := slices.Repeat([]bool{true}, len(g.Nodes))
	for i, e := range g.Edges {
		for _, v := range e.Nodes {
			switch {
			case len(e.Nodes) == 1:
				tags[v] = append(tags[v], i)
			case len(e.Nodes) == 2 && e.Nodes[0] != e.Nodes[1] && p.Contracts(e.Label):
				binary[v] = append(binary[v], i)
			default:
				inner[v] = false
			}
		}
	}
	for v := range inner {
		inner[v] = inner[v] && len(binary[v]) == 2
	}
	var all [][]link
	visited := make([]bool, len(g.Nodes))
	follow := func(start int) {
		visited[start] = true
		for _, e := range binary[start] {
			var chain []link
			for v := start; ; e = binary[v][0] + binary[v][1] - e {
				ends, direction := g.Edges[e].Nodes, "along"
				if ends[0] != v {
					direction = "against"
				}
				if v = ends[0] + ends[1] - v; !inner[v] || visited[v] {
					break
				}
				visited[v] = true
				l := link{edge: e, tags: tags[v], shape: []string{direction, g.Edges[e].Label}}
				for _, tag := range tags[v] {
					l.shape = append(l.shape, g.Edges[tag].Label)
				}
				chain = append(chain, l)
			}
			all = append(all, chain)
		}
	}
	// What is left after the chains between other nodes are whole rings.
	for _, ring := range []bool{false, true} {
		for v := range g.Nodes {
			if inner[v] == ring && !visited[v] {
				follow(v)
			}
		}
	}
	return all
}

// surplus returns the links beyond the first keep repetitions of a short stretch.
func surplus(chain []link, keep int) []link {
	const longestStretch = 8
	var kept, extra []link
	same := func(a, b link) bool { return slices.Equal(a.shape, b.shape) }
	for _, l := range chain {
		kept = append(kept, l)
		for period := 1; period <= longestStretch && (keep+1)*period <= len(kept); period++ {
			if tail := kept[len(kept)-(keep+1)*period:]; slices.EqualFunc(tail[period:], tail[:len(tail)-period], same) {
				kept, extra = kept[:len(kept)-period], append(extra, kept[len(kept)-period:]...)
				break
			}
		}
	}
	return extra
}
