package rewrite

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// withEach adds a copy of an each part for every morphism by which it matches. The copies may
// overlap each other and the main rule; the pushout then deletes all that any of them deletes.
func (s Semantics) withEach(ctx context.Context, r *Rule, main *graph.Morphism) Match {
	m := Match{Rule: r, Instance: r.Morphism, Morphism: main}
	if !s.Simple.IsZero() {
		m.simple = new(s.Simple)
	}
	if len(r.Each) == 0 {
		return m
	}
	all := &graph.Morphism{Target: main.Target, Nodes: slices.Clone(main.Nodes), Edges: slices.Clone(main.Edges)}
	var copies []int
	for i, part := range r.Each {
		for f := range s.extensions(ctx, &Pattern{part.Morphism.Source, part.Guard}, r.around(main), true) {
			copies = append(copies, i)
			all.Nodes, all.Edges = append(all.Nodes, f.Nodes[len(main.Nodes):]...), append(all.Edges, f.Edges...)
		}
	}
	m.Instance, m.Morphism = r.Instance(copies), all
	all.Source = m.Instance.Source
	return m
}

// mergingLast returns the instance without the merges of items that the step deletes. In a
// pushout, such an item would take with it those that it is merged with.
func (m Match) mergingLast() *graph.Morphism {
	f, host := m.Instance, m.Morphism.Target
	if f.IsInjective() {
		return f
	}
	goneNodes := deleted(f.Nodes, m.Morphism.Nodes, len(host.Nodes))
	goneEdges := deleted(f.Edges, m.Morphism.Edges, len(host.Edges))
	for i, e := range host.Edges {
		goneEdges[i] = goneEdges[i] || slices.ContainsFunc(e.Nodes, func(v int) bool { return goneNodes[v] })
	}
	return &graph.Morphism{Source: f.Source, Target: f.Target,
		Nodes: withoutGone(f.Nodes, m.Morphism.Nodes, goneNodes), Edges: withoutGone(f.Edges, m.Morphism.Edges, goneEdges)}
}

// deleted marks those of the host's n items on which a deleted item lands.
func deleted(rule, match []int, n int) []bool {
	gone := make([]bool, n)
	for x, y := range rule {
		gone[match[x]] = gone[match[x]] || y == graph.Undefined
	}
	return gone
}

// withoutGone unmaps each item that is gone from the host, if it shares its image with one that stays.
func withoutGone(rule, match []int, gone []bool) []int {
	stays := map[int]bool{}
	for x, y := range rule {
		stays[y] = stays[y] || !gone[match[x]]
	}
	images := slices.Clone(rule)
	for x, y := range rule {
		if gone[match[x]] && stays[y] {
			images[x] = graph.Undefined
		}
	}
	return images
}
