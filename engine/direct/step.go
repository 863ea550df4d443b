// Package direct is the backward step for built-in and declared orders. It gives the
// same minimal graphs as Procedure 1 of the paper (package literal), without
// enumerating order morphisms, co-matches or pushouts.
//
// Once for each rule, Prepare takes every way in which a match may identify
// left-side items and every way in which the order may contract right-side
// edges. From there on all matching is injective.
//
// For a graph S, a Stepper enumerates overlaps: partial injective maps from the
// nodes of a right side into S. An overlap takes all the edges that it can, as
// leaving one out only gives a larger predecessor. The predecessor is the left
// side plus the items of S outside the overlap.
package direct

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
)

// Stepper is one goroutine's memory for backward steps.
type Stepper struct {
	// Candidates counts the predecessors that were built.
	Candidates int
	// Effort counts the small steps towards them, of which large graphs and rules with many parts take very many.
	Effort int
	// Cut is set when the bound has left out a predecessor, or may have.
	Cut bool

	*Rules
	known   *packed.Index
	matcher packed.Matcher
	ctx     context.Context
	bound   order.Bound
	yield   func(rule int, predecessor *packed.View) bool
	stopped bool

	graph    *packed.View // S
	twins    []int32
	used     []bool  // for each node of S, whether the overlap has it
	outside  []int32 // for each bundle of S, its edges outside the overlap
	relevant []int32
	nodes    []int32 // scratch

	variant *variant
	image   []int32 // for each right-side node of the variant, a node of S or None
	copies  []copied
	builder
	grower
	_ [64]byte // keeps the next stepper out of the cache line
}

// NewStepper returns a stepper that skips predecessors above a graph of the index.
func (r *Rules) NewStepper(known *packed.Index) *Stepper {
	s := &Stepper{Rules: r, known: known, graph: packed.NewView(r.alphabet), builder: builder{result: packed.NewView(r.alphabet)}}
	for _, buffer := range []*[]int32{&s.relevant, &s.nodes, &s.another, &s.loose, &s.chosen, &s.sorted} {
		*buffer = packed.Roomy[int32]()
	}
	return s
}

// Predecessors yields graphs inside the bound, Within aside, that a rule rewrites
// to above g. Every such graph is above g, a known graph or one that is yielded.
// The view is reused. A cancelled context, or false from yield, ends it early.
//
// An order that keeps edges has infinitely many without a bound on multiplicity. It then
// yields one of each infinite family, unless all its members are above a known graph.
func (s *Stepper) Predecessors(ctx context.Context, g packed.Graph, bound order.Bound, yield func(rule int, predecessor *packed.View) bool) {
	s.ctx, s.bound, s.yield, s.stopped = ctx, bound, yield, false
	s.graph.Load(g)
	s.twins = s.graph.Twins()
	s.used = packed.Filled(s.used, len(s.graph.Nodes), false)
	s.outside, s.relevant = packed.Filled(s.outside, len(s.graph.Bundles), 0), append(s.relevant[:0], s.always...)
	for i, b := range s.graph.Bundles {
		s.outside[i] = b.Count
		if i == 0 || b.Label != s.graph.Bundles[i-1].Label {
			s.relevant = append(s.relevant, s.byLabel[b.Label]...)
		}
	}
	slices.Sort(s.relevant)
	for _, id := range slices.Compact(s.relevant) {
		s.variant = s.variants[id]
		s.image = packed.Filled(s.image, len(s.variant.right), packed.None)
		s.take(s.variant.nullary, 0, false)
	}
}

func (s *Stepper) done() bool {
	s.Effort++
	s.stopped = s.stopped || s.ctx.Err() != nil
	return s.stopped
}

// find returns the bundle of S under a slot, or None, and whether all the slot's nodes are in the overlap.
func (s *Stepper) find(slot *slot, image []int32) (bundle int32, inside bool) {
	s.nodes = s.nodes[:0]
	for _, u := range slot.nodes {
		if image[u] == packed.None {
			return packed.None, false
		}
		s.nodes = append(s.nodes, image[u])
	}
	return s.graph.Find(slot.label, s.nodes), true
}

// take puts the edges of the given slots into the overlap, and goes on to the node at the given place.
func (s *Stepper) take(slots []int32, place int, touched bool) {
	for i, id := range slots {
		slot := &s.variant.slots[id]
		bundle, inside := s.find(slot, s.image)
		if slot.kept && inside {
			// No step down could take away such an edge between nodes that stay.
			if slot.count > 0 && (bundle == packed.None || s.outside[bundle] < slot.count) {
				return
			}
			touched = touched || slot.touches
		}
		if bundle != packed.None {
			n := min(slot.count, s.outside[bundle])
			s.outside[bundle] -= n
			s.take(slots[i+1:], place, touched || n > slot.before)
			s.outside[bundle] += n
			return
		}
	}
	s.overlap(place, touched)
}

// overlap decides the right-side nodes from the given place on.
//
// Of overlaps that differ by swapping twins, of S or of the rule, it takes the
// first in the order in which it tries them: low nodes first, None last.
func (s *Stepper) overlap(place int, touched bool) {
	v := s.variant
	if !touched && !v.partsTouch && !s.mayTouch(place) || s.done() {
		return
	}
	if place == len(v.order) {
		if v.parts == nil {
			s.build()
		} else {
			s.addCopies(0, nil, s.absorbable(), touched)
		}
		return
	}
	u := v.order[place]
	node, from := &v.right[u], 0
	if node.twin != packed.None {
		if from = int(s.image[node.twin]) + 1; from == 0 {
			from = len(s.used)
		}
	}
	for n := from; n < len(s.used); n++ {
		if s.used[n] || !s.firstUnusedTwin(n) {
			continue
		}
		// A new node has no edges but those that the rule gives it.
		if have := &s.graph.Nodes[n]; len(node.origins) == 0 && v.parts == nil && (have.Ports&^node.ports != 0 || have.Degree > node.degree) {
			continue
		}
		s.image[u], s.used[n] = int32(n), true
		s.take(node.closes, place+1, touched || node.touches)
		s.used[n] = false
	}
	if s.image[u] = packed.None; !node.needed {
		s.overlap(place+1, touched)
	}
}

func (s *Stepper) firstUnusedTwin(n int) bool { return s.twins[n] == packed.None || s.used[s.twins[n]] }

// mayTouch reports whether the nodes from the given place on can still make the overlap touch something.
func (s *Stepper) mayTouch(place int) bool {
	v := s.variant
	if place <= v.lastNode {
		return true
	}
slots:
	for _, id := range v.touchers {
		slot := &v.slots[id]
		if slot.last < place || slot.count > 0 && !s.graph.Has(slot.label) {
			continue
		}
		for k, u := range slot.nodes {
			if n := s.image[u]; v.right[u].place < place &&
				(n == packed.None || slot.count > 0 && s.graph.Nodes[n].Ports&s.alphabet.PortBit(slot.label, k) == 0) {
				continue slots
			}
		}
		return true
	}
	return false
}
