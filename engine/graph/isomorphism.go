package graph

import (
	"context"
	"slices"
)

// Mix scrambles the bits of x, one to one. Sums of mixed values hash multisets.
func Mix(x uint64) uint64 {
	x = (x ^ x>>31) * 0x9E3779B97F4A7C15
	x = (x ^ x>>29) * 0xD6E8FEB86659FD93
	return x ^ x>>32
}

// colours refines a colouring of the nodes by their neighbourhoods. Isomorphic
// graphs get the same colours and the same fingerprint.
func (g *Graph) colours() (colour []uint64, fingerprint uint64) {
	const maxRounds = 12 // a long ring would otherwise take a round for each node
	labels := make([]uint64, len(g.Edges))
	for i, e := range g.Edges {
		labels[i] = 1
		for _, c := range []byte(e.Label) {
			labels[i] = Mix(labels[i] + uint64(c))
		}
	}
	colour = make([]uint64, len(g.Nodes))
	next, sorted := make([]uint64, len(colour)), make([]uint64, len(colour))
	for round, classes := 0, 0; round < maxRounds; round++ {
		fingerprint = Mix(uint64(len(colour)))
		for v, c := range colour {
			next[v] = Mix(c + 1)
		}
		for i, e := range g.Edges {
			h := labels[i]
			for _, v := range e.Nodes {
				h = Mix(h + colour[v] + uint64(slices.Index(e.Nodes, v)))
			}
			fingerprint += Mix(h)
			for end, v := range e.Nodes {
				next[v] += Mix(h + uint64(end) + 1)
			}
		}
		colour, next = next, colour
		copy(sorted, colour)
		slices.Sort(sorted)
		n := len(slices.Compact(sorted))
		if n == classes {
			break
		}
		classes = n
	}
	return colour, fingerprint
}

// Fingerprint returns a number that isomorphic graphs share, and others rarely do.
func (g *Graph) Fingerprint() uint64 {
	_, fingerprint := g.colours()
	return fingerprint
}

// Isomorphism returns a total bijective morphism from g to h, or nil.
func Isomorphism(ctx context.Context, g, h *Graph) *Morphism {
	if len(g.Nodes) != len(h.Nodes) || len(g.Edges) != len(h.Edges) {
		return nil
	}
	if f := SameByName(g, h); f != nil {
		return f
	}
	gColour, gPrint := g.colours()
	hColour, hPrint := h.colours()
	if gPrint != hPrint {
		return nil
	}
	return Query{Pattern: g, Host: h, Injective: true, Accept: func(v, u int) bool { return gColour[v] == hColour[u] }}.First(ctx)
}

// Isomorphic reports whether the graphs differ only in names and in the order of their items.
func Isomorphic(ctx context.Context, g, h *Graph) bool { return Isomorphism(ctx, g, h) != nil }

// ByName maps each node of g to the node of h with the same name, and as many
// edges as it can, one to one.
func ByName(g, h *Graph) *Morphism {
	f := &Morphism{g, h, Unmapped(len(g.Nodes)), Unmapped(len(g.Edges))}
	place := make(map[string]int, len(h.Nodes))
	for v, name := range h.Nodes {
		place[name] = v
	}
	for v, name := range g.Nodes {
		if u, ok := place[name]; ok {
			f.Nodes[v] = u
			delete(place, name)
		}
	}
	for _, b := range g.index().bundles {
		images := h.Find(Edge{Label: b.label, Nodes: b.nodes}.Mapped(f.Nodes))
		for i := range min(len(images), len(b.edges)) {
			f.Edges[b.edges[i]] = images[i]
		}
	}
	return f
}

// SameByName returns the isomorphism from g to h that keeps the names of nodes, or nil.
func SameByName(g, h *Graph) *Morphism {
	if f := ByName(g, h); g.Size() == h.Size() && f.IsTotal() {
		return f
	}
	return nil
}

// Set holds graphs up to isomorphism, in the order in which they came. The zero value is empty.
type Set struct {
	Graphs []*Graph
	places map[uint64][]int
}

// Index returns the place in Graphs of a graph isomorphic to g, or Undefined.
func (s *Set) Index(ctx context.Context, g *Graph) int { return s.find(ctx, g, g.Fingerprint()) }

func (s *Set) find(ctx context.Context, g *Graph, fingerprint uint64) int {
	for _, i := range s.places[fingerprint] {
		if Isomorphic(ctx, g, s.Graphs[i]) {
			return i
		}
	}
	return Undefined
}

// Add returns the place of g in Graphs, and whether it was new.
func (s *Set) Add(ctx context.Context, g *Graph) (place int, added bool) {
	fingerprint := g.Fingerprint()
	if i := s.find(ctx, g, fingerprint); i != Undefined {
		return i, false
	}
	if s.places == nil {
		s.places = map[uint64][]int{}
	}
	s.places[fingerprint] = append(s.places[fingerprint], len(s.Graphs))
	s.Graphs = append(s.Graphs, g)
	return len(s.Graphs) - 1, true
}
