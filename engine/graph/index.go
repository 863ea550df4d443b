package graph

import (
	"slices"
	"strings"
	"sync/atomic"
)

// index groups a graph's edges for matching. A bundle is all the edges with
// one label and one node sequence: a match cannot tell them apart.
type index struct {
	bundles []bundle // sorted by label, then nodes
	at      [][]int  // for each node, the bundles that touch it
	labels  []labelRange

	apart atomic.Pointer[[]*Graph] // what Graph.apart has returned
}

type bundle struct {
	label string
	nodes []int
	edges []int
}

// labelRange is the bundles from..to-1, which share a label and hold so many edges.
type labelRange struct {
	label           string
	from, to, edges int
}

func (g *Graph) index() *index {
	if x := g.cached.Load(); x != nil {
		return x
	}
	sorted := count(len(g.Edges))
	slices.SortStableFunc(sorted, func(i, j int) int {
		return compareEdges(g.Edges[i].Label, g.Edges[i].Nodes, g.Edges[j].Label, g.Edges[j].Nodes)
	})
	x := &index{at: make([][]int, len(g.Nodes)), bundles: make([]bundle, 0, len(sorted))}
	// The lists of all nodes share one array.
	degree, ends := make([]int, len(g.Nodes)), 0
	for _, e := range g.Edges {
		for _, v := range e.Nodes {
			degree[v]++
		}
		ends += len(e.Nodes)
	}
	room := make([]int, ends)
	for v, n := range degree {
		x.at[v], room = room[:0:n], room[n:]
	}
	x.labels = make([]labelRange, 0, min(len(sorted), 8))
	for from := 0; from < len(sorted); {
		e, to := g.Edges[sorted[from]], from+1
		for to < len(sorted) && Parallel(e, g.Edges[sorted[to]]) {
			to++
		}
		x.add(bundle{e.Label, e.Nodes, sorted[from:to:to]})
		from = to
	}
	g.cached.Store(x)
	return x
}

// apart returns the connected parts of g if there are several. It remembers them, as a pattern is matched many times.
func (g *Graph) apart() []*Graph {
	x := g.index()
	if known := x.apart.Load(); known != nil {
		return *known
	}
	parts := g.Components()
	if len(parts) == 1 {
		parts = nil
	}
	x.apart.Store(&parts)
	return parts
}

func (x *index) add(b bundle) {
	id := len(x.bundles)
	x.bundles = append(x.bundles, b)
	for _, v := range b.nodes {
		if n := len(x.at[v]); n == 0 || x.at[v][n-1] != id {
			x.at[v] = append(x.at[v], id)
		}
	}
	if n := len(x.labels); n == 0 || x.labels[n-1].label != b.label {
		x.labels = append(x.labels, labelRange{label: b.label, from: id})
	}
	last := &x.labels[len(x.labels)-1]
	last.to = id + 1
	last.edges += len(b.edges)
}

func compareEdges(labelA string, nodesA []int, labelB string, nodesB []int) int {
	if c := strings.Compare(labelA, labelB); c != 0 {
		return c
	}
	return slices.Compare(nodesA, nodesB)
}

func (x *index) labelled(label string) labelRange {
	if i, ok := slices.BinarySearchFunc(x.labels, label, func(r labelRange, l string) int { return strings.Compare(r.label, l) }); ok {
		return x.labels[i]
	}
	return labelRange{}
}

// Parallel reports whether two edges share their label and their node sequence.
func Parallel(a, b Edge) bool { return a.Label == b.Label && slices.Equal(a.Nodes, b.Nodes) }

// Find returns the edges of g that are parallel to e, in order. Do not change the result.
func (g *Graph) Find(e Edge) []int {
	x := g.index()
	i, ok := slices.BinarySearchFunc(x.bundles, e, func(b bundle, e Edge) int { return compareEdges(b.label, b.nodes, e.Label, e.Nodes) })
	if !ok {
		return nil
	}
	return x.bundles[i].edges
}

// Count returns the number of edges with the label.
func (g *Graph) Count(label string) int { return g.index().labelled(label).edges }

// Incident returns the edges that touch node v.
func (g *Graph) Incident(v int) []int {
	x := g.index()
	var edges []int
	for _, b := range x.at[v] {
		edges = append(edges, x.bundles[b].edges...)
	}
	return edges
}

// Multiplicity returns the greatest number of edges that share a label and a node sequence.
func (g *Graph) Multiplicity() int {
	most := 0
	for _, b := range g.index().bundles {
		most = max(most, len(b.edges))
	}
	return most
}

// Outnumbers reports whether g has at least as many nodes as h, and as many edges of each label.
func (g *Graph) Outnumbers(h *Graph) bool {
	if len(g.Nodes) < len(h.Nodes) || len(g.Edges) < len(h.Edges) {
		return false
	}
	have := g.index().labels
	for _, want := range h.index().labels { // both lists are sorted
		for len(have) > 0 && have[0].label != want.label {
			have = have[1:]
		}
		if len(have) == 0 || have[0].edges < want.edges {
			return false
		}
	}
	return true
}
