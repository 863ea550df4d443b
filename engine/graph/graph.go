// Package graph holds the paper's hypergraphs (Definition 4), their partial
// morphisms (Definition 5), matching, isomorphism and undirected paths.
//
// This is the plain representation, with names, that everything outside the
// tuned search uses. Nodes and edges are known by their index. A graph or a
// morphism must not change once it has been passed to any function.
//
// Matching can take exponential time, so those functions take a context. When
// it is cancelled they end early, as if there were no more matches: look at
// ctx.Err before trusting a "no".
package graph

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
)

// Graph is a hypergraph. The zero value is the empty graph.
type Graph struct {
	Nodes []string // the name of each node
	Edges []Edge

	cached atomic.Pointer[index]
}

// Edge is a labelled edge with any number of ordered ends.
type Edge struct {
	Name  string // may be empty
	Label string
	Nodes []int
}

// Label is an edge label with its arity.
type Label struct {
	Name  string
	Arity int
}

// Size is the number of nodes and edges together.
func (g *Graph) Size() int { return len(g.Nodes) + len(g.Edges) }

// Validate reports a repeated name, an end that is no node, or a label with two arities.
func (g *Graph) Validate() error {
	nodes, edges, arity := map[string]bool{}, map[string]bool{}, map[string]int{}
	for _, name := range g.Nodes {
		if nodes[name] {
			return fmt.Errorf("two nodes are named %q; rename one", name)
		}
		nodes[name] = true
	}
	for _, e := range g.Edges {
		if e.Name != "" && edges[e.Name] {
			return fmt.Errorf("two edges are named %q; rename one", e.Name)
		}
		edges[e.Name] = true
		if known, ok := arity[e.Label]; ok && known != len(e.Nodes) {
			return fmt.Errorf("label %q has %d nodes on one edge, but %d on another; a label has one arity", e.Label, len(e.Nodes), known)
		}
		arity[e.Label] = len(e.Nodes)
		if slices.ContainsFunc(e.Nodes, func(v int) bool { return v < 0 || v >= len(g.Nodes) }) {
			return fmt.Errorf("an edge labelled %q ends at a node that is not in the graph", e.Label)
		}
	}
	return nil
}

// With returns g followed by further edges between its nodes.
func (g *Graph) With(edges ...Edge) *Graph {
	return &Graph{Nodes: g.Nodes, Edges: slices.Concat(g.Edges, edges)}
}

// Union returns the edges of both graphs, with nodes of the same name glued.
// The items of g come first. An edge of h loses its name if g has it too.
func Union(g, h *Graph) *Graph {
	union := &Graph{Nodes: slices.Clone(g.Nodes), Edges: slices.Clone(g.Edges)}
	known, edgeNames := make(map[string]int, len(g.Nodes)), map[string]bool{}
	for v, name := range g.Nodes {
		known[name] = v
	}
	for _, e := range g.Edges {
		edgeNames[e.Name] = true
	}
	place := make([]int, len(h.Nodes))
	for v, name := range h.Nodes {
		var ok bool
		if place[v], ok = known[name]; !ok {
			place[v] = len(union.Nodes)
			union.Nodes = append(union.Nodes, name)
		}
	}
	for _, e := range h.Edges {
		if edgeNames[e.Name] {
			e.Name = ""
		}
		union.Edges = append(union.Edges, e.Mapped(place))
	}
	return union
}

// Mapped returns the edge with each end v replaced by nodes[v].
func (e Edge) Mapped(nodes []int) Edge {
	ends := make([]int, len(e.Nodes))
	for i, v := range e.Nodes {
		ends[i] = nodes[v]
	}
	e.Nodes = ends
	return e
}

// Labels returns the labels that occur in the graphs, sorted by name.
func Labels(graphs ...*Graph) []Label {
	var labels []Label
	seen := map[string]bool{}
	for _, g := range graphs {
		for _, e := range g.Edges {
			if !seen[e.Label] {
				seen[e.Label] = true
				labels = append(labels, Label{e.Label, len(e.Nodes)})
			}
		}
	}
	slices.SortFunc(labels, func(a, b Label) int { return strings.Compare(a.Name, b.Name) })
	return labels
}

// Components splits g into its connected parts. An edge without nodes is a part of its own.
func (g *Graph) Components() []*Graph {
	joined := NewPartition(len(g.Nodes))
	for _, e := range g.Edges {
		for _, v := range e.Nodes {
			joined.Join(e.Nodes[0], v)
		}
	}
	block, count := joined.Blocks()
	parts := make([]*Graph, count)
	for i := range parts {
		parts[i] = &Graph{}
	}
	place := make([]int, len(g.Nodes))
	for v, name := range g.Nodes {
		part := parts[block[v]]
		place[v] = len(part.Nodes)
		part.Nodes = append(part.Nodes, name)
	}
	for _, e := range g.Edges {
		if len(e.Nodes) == 0 {
			parts = append(parts, &Graph{Edges: []Edge{e}})
			continue
		}
		part := parts[block[e.Nodes[0]]]
		part.Edges = append(part.Edges, e.Mapped(place))
	}
	return parts
}
