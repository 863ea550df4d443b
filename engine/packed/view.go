package packed

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// None ends a linked list, and stands for a missing node, bundle or entry.
const None = -1

// View is a graph at work. It belongs to one goroutine.
type View struct {
	Alphabet *Alphabet
	Edges    int32 // the counts of all bundles together
	Nodes    []Node
	Bundles  []Bundle
	ends     []int32 // the nodes of all bundles, one after the other
	links    []link  // for each end
	first    []int32 // for each label, its newest bundle
	scratch  []int32
	joined   graph.Partition
	twins    twins
	normal   normalizer
	path     pathFinder
	_        [64]byte // keeps the next view out of the cache line
}

// Node is a node of a View.
type Node struct {
	Ports  uint64 // the PortBit of each end at the node
	Degree int32  // the number of those ends, each bundle counted once for each position
	first  int32  // the newest of them
}

// Bundle is all the edges with one label and one node sequence.
type Bundle struct {
	Label, Count int32
	from, to     int32 // its part of ends
	next         int32 // the next older bundle with this label
}

type link struct {
	port, bundle int32
	next         int32 // the next older end at this node
}

// NewView returns an empty graph.
func NewView(a *Alphabet) *View {
	v := &View{Alphabet: a, Bundles: Roomy[Bundle](), first: Roomy[int32](), scratch: Roomy[int32]()}
	v.twins.swapped, v.normal.code, v.normal.rest = Roomy[int32](), Roomy[byte](), Roomy[int32]()
	return v
}

// Roomy returns an empty buffer for one worker. Small ones would share cache lines with those of the others.
func Roomy[T any]() []T { return make([]T, 0, 128) }

// Reset makes the view a graph with the given number of nodes and no edges.
func (v *View) Reset(nodes int) {
	for i := range v.Bundles {
		v.first[v.Bundles[i].Label] = None
	}
	for len(v.first) < len(v.Alphabet.labels) {
		v.first = append(v.first, None)
	}
	v.Edges, v.Bundles, v.ends, v.links = 0, v.Bundles[:0], v.ends[:0], v.links[:0]
	v.Nodes = Filled(v.Nodes, nodes, Node{first: None})
}

// Filled returns n copies of x, in the memory of s if that is large enough.
func Filled[T any](s []T, n int, x T) []T {
	if cap(s) < n {
		s = slices.Grow(Roomy[T](), 2*n)
	}
	s = s[:n]
	for i := range s {
		s[i] = x
	}
	return s
}

// Append is append, but always doubles a slice that is full. Go's gentler growth
// copies a long slice five times over, and only one worker is at work meanwhile.
func Append[T any](s []T, items ...T) []T {
	if len(s)+len(items) > cap(s) {
		s = slices.Grow(s, len(s)+len(items))
	}
	return append(s, items...)
}

// Ends returns the nodes of a bundle.
func (v *View) Ends(bundle int32) []int32 {
	b := &v.Bundles[bundle]
	return v.ends[b.from:b.to]
}

// Has reports whether some edge has the label.
func (v *View) Has(label int32) bool { return v.first[label] != None }

// Find returns the bundle with the label and the nodes, or None.
func (v *View) Find(label int32, nodes []int32) int32 {
	if len(nodes) == 0 || v.first[label] == None {
		return v.first[label]
	}
	port := v.Alphabet.firstPort[label]
	for end := v.Nodes[nodes[0]].first; end != None; end = v.links[end].next {
		if v.links[end].port == port && equal(v.ends[end:], nodes) {
			return v.links[end].bundle
		}
	}
	return None
}

// equal reports whether a starts with b.
func equal(a, b []int32) bool {
	for i, x := range b {
		if a[i] != x {
			return false
		}
	}
	return true
}

// Add adds count parallel edges, and returns their bundle.
func (v *View) Add(label, count int32, nodes []int32) int32 {
	if b := v.Find(label, nodes); b != None {
		v.Bundles[b].Count += count
		v.Edges += count
		return b
	}
	return v.Push(label, count, nodes)
}

// Push is Add for a bundle that is known to be new.
func (v *View) Push(label, count int32, nodes []int32) int32 {
	b, from, port := int32(len(v.Bundles)), len(v.ends), v.Alphabet.firstPort[label]
	to := from + len(nodes)
	if to > cap(v.ends) {
		v.ends, v.links = append(make([]int32, 0, 2*to+64), v.ends...), append(make([]link, 0, 2*to+64), v.links...)
	}
	v.ends, v.links = v.ends[:to], v.links[:to]
	ends, links := v.ends[from:to], v.links[from:to]
	for i, n := range nodes {
		node := &v.Nodes[n]
		ends[i], links[i] = n, link{port + int32(i), b, node.first}
		node.first = int32(from + i)
		node.Degree++
		node.Ports |= 1 << (uint32(port+int32(i)) % 64)
	}
	v.Bundles = append(v.Bundles, Bundle{label, count, int32(from), int32(to), v.first[label]})
	v.first[label] = b
	v.Edges += count
	return b
}

// Remove undoes the latest Add of a single edge.
func (v *View) Remove(bundle int32) {
	b := &v.Bundles[bundle]
	v.Edges--
	if b.Count--; b.Count > 0 {
		return
	}
	for end := b.to - 1; end >= b.from; end-- {
		node := &v.Nodes[v.ends[end]]
		node.first, node.Ports = v.links[end].next, 0
		node.Degree--
		for e := node.first; e != None; e = v.links[e].next {
			node.Ports |= 1 << (uint32(v.links[e].port) % 64)
		}
	}
	v.first[b.Label] = b.next
	v.ends, v.links, v.Bundles = v.ends[:b.from], v.links[:b.from], v.Bundles[:bundle]
}

// Load makes the view hold g.
func (v *View) Load(g Graph) {
	r := reader(g)
	v.Reset(int(r.next()))
	for r.next(); r != ""; {
		label, count := r.next(), r.next()
		v.scratch = v.scratch[:0]
		for range v.Alphabet.labels[label].Arity {
			v.scratch = append(v.scratch, r.next())
		}
		v.Push(label, count, v.scratch)
	}
}

// LoadPlain makes the view hold g, with the same numbers for its nodes.
func (v *View) LoadPlain(g *graph.Graph) {
	for _, e := range g.Edges {
		v.Alphabet.Number(e.Label, len(e.Nodes))
	}
	v.Reset(len(g.Nodes))
	for _, e := range g.Edges {
		v.scratch = v.scratch[:0]
		for _, n := range e.Nodes {
			v.scratch = append(v.scratch, int32(n))
		}
		v.Add(v.Alphabet.number[e.Label], 1, v.scratch)
	}
}

// Pack returns g at rest. It overwrites the view.
func (v *View) Pack(g *graph.Graph) Graph {
	v.LoadPlain(g)
	return Graph(v.Normal())
}

// Plain returns the view as a plain graph, with the same numbers for its nodes.
func (v *View) Plain() *graph.Graph {
	g := &graph.Graph{Nodes: graph.Letters(len(v.Nodes)), Edges: make([]graph.Edge, 0, v.Edges)}
	for i, b := range v.Bundles {
		e := graph.Edge{Label: v.Alphabet.labels[b.Label].Name}
		for _, n := range v.Ends(int32(i)) {
			e.Nodes = append(e.Nodes, int(n))
		}
		for range b.Count {
			g.Edges = append(g.Edges, e)
		}
	}
	return g
}

// Multiplicity returns the count of the largest bundle.
func (v *View) Multiplicity() int {
	var most int32
	for i := range v.Bundles {
		most = max(most, v.Bundles[i].Count)
	}
	return int(most)
}
