package notation

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// rightSide builds a right side, in which all names joined by "=" mean one node.
func (s *scanner) rightSide(items []*item, main *graph.Morphism, mainNames map[string]int) *builder {
	var mentions []names
	written := newBuilder(nil)
	for _, it := range items {
		for _, n := range it.mentions() {
			mentions = append(mentions, n)
			for _, name := range n.all {
				written.node(name)
			}
		}
	}
	merged := graph.NewPartition(len(written.graph.Nodes))
	for _, n := range mentions {
		for _, name := range n.all {
			merged.Join(written.nodes[n.all[0]], written.nodes[name])
		}
	}
	class := func(name string) int { return merged.Find(written.nodes[name]) }

	b := newBuilder(main.Target.Nodes)
	for name, v := range mainNames {
		b.nodes[name] = v
	}
	// The main rule alone decides what becomes of its nodes: a node that it deletes is Undefined.
	decided := map[int]int{}
	for _, n := range mentions {
		for _, name := range n.all {
			v, ok := mainNames[name]
			if !ok && !slices.Contains(main.Source.Nodes, name) {
				continue
			} else if !ok {
				v = graph.Undefined
			}
			if earlier, ok := decided[class(name)]; ok && earlier != v {
				s.fail(n.at, "a forall part cannot merge two nodes of the main rule; merge them in the main rule")
			}
			decided[class(name)] = v
		}
	}
	for _, name := range written.graph.Nodes {
		v, ok := decided[class(name)]
		if !ok {
			v = b.node(name)
			decided[class(name)] = v
		}
		if v != graph.Undefined {
			b.nodes[name] = v
		}
	}
	s.build(b, items, func(name string) int { return decided[class(name)] })
	return b
}

// pairEdges maps named edges by name, and unnamed ones in order of appearance.
func (s *scanner) pairEdges(left, right *builder, nodes []int) []int {
	edges, paired := graph.Unmapped(len(left.graph.Edges)), make([]bool, len(right.graph.Edges))
	for i, e := range left.graph.Edges {
		image := e.Mapped(nodes)
		if j, ok := right.edges[e.Name]; ok {
			if !graph.Parallel(image, right.graph.Edges[j]) {
				s.fail(right.items[j].name.at, "edge %s is %s on the left, and a kept edge keeps its label and nodes; give the new edge another name",
					e.Name, Edge(left.graph, graph.Edge{Label: e.Label, Nodes: e.Nodes}))
			}
			edges[i] = j
		} else if e.Name == "" {
			for _, j := range right.graph.Find(image) {
				if !paired[j] && right.graph.Edges[j].Name == "" {
					edges[i], paired[j] = j, true
					break
				}
			}
		}
	}
	return edges
}
