// Package sketch draws hypergraphs as the paper does: small round nodes, a binary
// edge as a labelled arrow, a unary edge as a tag on its node, a wider edge as a
// box with numbered legs, and an edge without nodes as a lone box. Items can be
// marked, and graphs that are drawn together give a node the same place in each.
package sketch

import (
	"strconv"

	"github.com/hypercover/hypercover/engine/graph"
)

// Diagram is a hypergraph with marks.
type Diagram struct {
	Nodes []Node
	Edges []Edge
}

// Node is a node of a diagram.
type Node struct {
	ID         int // nodes with the same ID get the same place in diagrams that are drawn together
	Name       string
	Mark       Mark
	Quantified bool // every edge at the node must be matched
	cut        bool // an excerpt leaves out some of its edges
}

// Edge is an edge of a diagram.
type Edge struct {
	Label  string
	Ends   []int // indices into Nodes; not to be changed, since they may be a graph's
	Mark   Mark
	copies int // if above 1, how many parallel edges it stands for
}

// Of returns g without marks. A node's ID is its index.
func Of(g *graph.Graph) Diagram {
	d := Diagram{make([]Node, len(g.Nodes)), make([]Edge, len(g.Edges))}
	for v, name := range g.Nodes {
		d.Nodes[v] = Node{ID: v, Name: name}
	}
	for i, e := range g.Edges {
		d.Edges[i] = Edge{Label: e.Label, Ends: e.Nodes}
	}
	return d
}

// Marks returns the marks that occur in d.
func (d Diagram) Marks() (set Marks) {
	for _, v := range d.Nodes {
		set |= 1 << v.Mark
	}
	for _, e := range d.Edges {
		set |= 1 << e.Mark
	}
	return set
}

// Places names what needs a place of its own in a drawing of d: nodes and boxes.
func (d Diagram) Places() []string {
	var places []string
	for _, v := range d.Nodes {
		places = append(places, strconv.Itoa(v.ID))
	}
	for _, e := range d.Edges {
		if len(e.Ends) > 2 || len(e.Ends) == 0 {
			places = append(places, e.key(func(v int) int { return d.Nodes[v].ID }, 0))
		}
	}
	return places
}

// Only returns d without the nodes that fail the test. Those must have no edges.
func (d Diagram) Only(keep func(v int) bool) (part Diagram) {
	index := make([]int, len(d.Nodes))
	for v, node := range d.Nodes {
		if index[v] = len(part.Nodes); keep(v) {
			part.Nodes = append(part.Nodes, node)
		}
	}
	for _, e := range d.Edges {
		part.Edges = append(part.Edges, e.Mapped(index))
	}
	return part
}

// Touched reports for each node whether it has an edge.
func (d Diagram) Touched() []bool {
	touched := make([]bool, len(d.Nodes))
	for _, e := range d.Edges {
		for _, v := range e.Ends {
			touched[v] = true
		}
	}
	return touched
}

// Mapped returns the edge with each end v replaced by nodes[v].
func (e Edge) Mapped(nodes []int) Edge {
	e.Ends = graph.Edge{Nodes: e.Ends}.Mapped(nodes).Nodes
	return e
}

// key tells edges apart by their label, the ids of their ends and one more number.
func (e Edge) key(id func(int) int, more int) string {
	key := strconv.AppendInt(make([]byte, 0, 32), int64(more), 36)
	for _, v := range e.Ends {
		key = strconv.AppendInt(append(key, ','), int64(id(v)), 36)
	}
	return string(append(append(key, ' '), e.Label...))
}
