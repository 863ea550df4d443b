package notation

import (
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
)

// Label writes a label, in quotes unless it is a plain name.
func Label(label string) string {
	if graph.IsName(label) {
		return label
	}
	return "'" + strings.ReplaceAll(strings.ReplaceAll(label, `\`, `\\`), `'`, `\'`) + "'"
}

// Edge writes an edge of g.
func Edge(g *graph.Graph, e graph.Edge) string {
	var b strings.Builder
	writeEdge(&b, e.Name, e, func(v int) string { return g.Nodes[v] })
	return b.String()
}

// Graph writes the edges of g, then its nodes without edges. A name that the
// notation cannot hold is replaced by a similar one.
func Graph(g *graph.Graph) string {
	nodes := g.Nodes
	if slices.ContainsFunc(nodes, func(name string) bool { return !graph.IsName(name) }) {
		nodes = rename(nodes, &graph.Namer{})
	}
	var names graph.Namer
	edges := make([]string, len(g.Edges))
	for i, e := range g.Edges {
		if e.Name != "" {
			edges[i] = names.Like(e.Name)
		}
	}
	return writeSide(g, nodes, nil, edges, 0)
}

func rename(wishes []string, namer *graph.Namer) []string {
	names := make([]string, len(wishes))
	for i, wish := range wishes {
		names[i] = namer.Like(wish)
	}
	return names
}

// writeSide writes g with the given names. A node's first mention is by
// first[v] where that is set. The first implied nodes need no mention.
func writeSide(g *graph.Graph, nodes, first, edges []string, implied int) string {
	var b strings.Builder
	mentioned := make([]bool, len(nodes))
	merged := func(v int) bool { return first != nil && first[v] != nodes[v] }
	mention := func(v int) string {
		if !mentioned[v] && merged(v) {
			mentioned[v] = true
			return first[v]
		}
		mentioned[v] = true
		return nodes[v]
	}
	for i, e := range g.Edges {
		writeEdge(&b, edges[i], e, mention)
		b.WriteByte(' ')
	}
	for v := range nodes {
		if !mentioned[v] && (v >= implied || merged(v)) {
			b.WriteString(mention(v))
			b.WriteByte(' ')
		}
	}
	return strings.TrimSuffix(b.String(), " ")
}

func writeEdge(b *strings.Builder, name string, e graph.Edge, node func(int) string) {
	if name != "" {
		b.WriteString(name)
		b.WriteByte(':')
	}
	b.WriteString(Label(e.Label))
	b.WriteByte('(')
	for i, v := range e.Nodes {
		if i > 0 {
			b.WriteByte(',')
		}
		b.WriteString(node(v))
	}
	b.WriteByte(')')
}
