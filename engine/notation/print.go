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
	return strings.Join(side{graph: g, nodes: nodes, edges: edges}.items(), " ")
}

func rename(wishes []string, namer *graph.Namer) []string {
	names := make([]string, len(wishes))
	for i, wish := range wishes {
		names[i] = namer.Like(wish)
	}
	return names
}

// side is a graph with the names under which it is written.
type side struct {
	graph   *graph.Graph
	nodes   []string
	first   []string         // if set, how each node is first mentioned: "a=b" for a merged one
	edges   []string         // if set, the name of each edge
	implied func(v int) bool // if set, the nodes that need no mention
}

// items writes the edges, then the nodes that are still to be mentioned.
func (s side) items() []string {
	items := make([]string, 0, len(s.graph.Edges))
	mentioned := make([]bool, len(s.nodes))
	merged := func(v int) bool { return s.first != nil && s.first[v] != s.nodes[v] }
	mention := func(v int) string {
		if !mentioned[v] && merged(v) {
			mentioned[v] = true
			return s.first[v]
		}
		mentioned[v] = true
		return s.nodes[v]
	}
	for i, e := range s.graph.Edges {
		var b strings.Builder
		if e.Name = ""; s.edges != nil {
			e.Name = s.edges[i]
		}
		writeEdge(&b, e.Name, e, mention)
		items = append(items, b.String())
	}
	for v := range s.nodes {
		if !mentioned[v] && (s.implied == nil || !s.implied(v) || merged(v)) {
			items = append(items, mention(v))
		}
	}
	return items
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
