package graph

import (
	"iter"
	"slices"
)

// Restrict returns the morphism onto the part of g that the two tests keep;
// nil keeps all. A dropped node takes its edges along. Items keep their order.
func (g *Graph) Restrict(keepNode, keepEdge func(int) bool) *Morphism {
	part := &Graph{Nodes: make([]string, 0, len(g.Nodes)), Edges: make([]Edge, 0, len(g.Edges))}
	f := &Morphism{g, part, Unmapped(len(g.Nodes)), Unmapped(len(g.Edges))}
	for v, name := range g.Nodes {
		if keepNode == nil || keepNode(v) {
			f.Nodes[v] = len(part.Nodes)
			part.Nodes = append(part.Nodes, name)
		}
	}
	for i, e := range g.Edges {
		if keepEdge != nil && !keepEdge(i) {
			continue
		}
		if e = e.Mapped(f.Nodes); !slices.Contains(e.Nodes, Undefined) {
			f.Edges[i] = len(part.Edges)
			part.Edges = append(part.Edges, e)
		}
	}
	return f
}

// DeleteEdge returns the morphism onto g without edge e.
func (g *Graph) DeleteEdge(e int) *Morphism {
	return g.Restrict(nil, func(i int) bool { return i != e })
}

// DeleteNode returns the morphism onto g without node v and its edges.
func (g *Graph) DeleteNode(v int) *Morphism {
	return g.Restrict(func(u int) bool { return u != v }, nil)
}

// Quotient returns the morphism that merges the nodes and the edges of each
// block; nil merges none. Merged edges must be parallel once the nodes are
// merged. A block takes the name of its first item.
func (g *Graph) Quotient(nodes, edges Partition) *Morphism {
	if nodes == nil {
		nodes = NewPartition(len(g.Nodes))
	}
	if edges == nil {
		edges = NewPartition(len(g.Edges))
	}
	f := &Morphism{Source: g, Target: &Graph{}}
	f.Nodes, _ = nodes.Blocks()
	f.Edges, _ = edges.Blocks()
	for v, name := range g.Nodes {
		if nodes.Find(v) == v {
			f.Target.Nodes = append(f.Target.Nodes, name)
		}
	}
	for i, e := range g.Edges {
		if edges.Find(i) == i {
			f.Target.Edges = append(f.Target.Edges, e.Mapped(f.Nodes))
		}
	}
	return f
}

// Contract returns the morphism that removes edge e and merges the nodes of each block.
func (g *Graph) Contract(e int, blocks [][]int) *Morphism {
	merged := NewPartition(len(g.Nodes))
	for _, block := range blocks {
		for _, v := range block {
			merged.Join(block[0], v)
		}
	}
	deleted := g.DeleteEdge(e)
	return deleted.Then(deleted.Target.Quotient(merged, nil))
}

// Contractions yields each way to contract edge e that merges some nodes. A wide edge has very many.
func (g *Graph) Contractions(e int) iter.Seq[*Morphism] {
	return func(yield func(*Morphism) bool) {
		ends := slices.Compact(slices.Sorted(slices.Values(g.Edges[e].Nodes)))
		for p := range Partitions(len(ends), nil) {
			block, n := p.Blocks()
			blocks := make([][]int, n)
			for i, v := range ends {
				blocks[block[i]] = append(blocks[block[i]], v)
			}
			if n < len(ends) && !yield(g.Contract(e, blocks)) {
				return
			}
		}
	}
}
