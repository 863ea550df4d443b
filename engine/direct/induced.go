package direct

import (
	"slices"

	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
)

// grower adds the further edges of an order that keeps some labels: any number, up to the
// bound, at left-side nodes outside the overlap. Such a node is gone once the
// result has stepped down to S, and its edges with it.
//
// It decides those edges for one pair of nodes after another. Each time, the
// part of the predecessor on the nodes so far is final; if that is above a known
// graph, so is every way to go on.
type grower struct {
	sorted []int32 // the predecessor's nodes, those outside the overlap last
	inner  int     // how many are not outside
	part   []bool
}

func (s *Stepper) grow() {
	v := s.variant
	s.part, s.sorted = packed.Filled(s.part, len(s.result.Nodes), true), s.sorted[:0]
	for x, u := range v.morphism.Nodes {
		s.part[x] = u != packed.None && s.image[u] != packed.None
	}
	for _, inside := range []bool{true, false} {
		s.inner = len(s.sorted)
		for x := range s.part {
			if s.part[x] == inside {
				s.sorted = append(s.sorted, int32(x))
			}
		}
	}
	switch {
	case s.partIsKnown():
	case s.inner < len(s.sorted) && s.bound.Multiplicity.Set:
		s.Cut = true
		s.growPair(s.inner, -1)
	default:
		s.stopped = s.done() || !s.yield(v.rule, s.result)
	}
}

func (s *Stepper) partIsKnown() bool {
	s.Candidates++
	return s.matcher.BelowPart(s.ctx, s.known, s.result, s.part) != packed.None
}

// growPair decides the edges whose last node in sorted is the i-th and whose
// last other node is the j-th, or which have no other if j is -1.
func (s *Stepper) growPair(i, j int) {
	if i == len(s.sorted) {
		s.stopped = s.done() || !s.yield(s.variant.rule, s.result)
		return
	}
	nodes := append(slices.Clone(s.sorted[:j+1]), s.sorted[i])
	var places []edges
	for _, label := range s.growing {
		for tuple := range order.Tuples(len(nodes), s.alphabet.Labels()[label].Arity) {
			if s.done() {
				return
			}
			if slices.Contains(tuple, j+1) && (j < 0 || slices.Contains(tuple, j)) {
				e := edges{label: label, nodes: make([]int32, len(tuple))}
				for k, at := range tuple {
					e.nodes[k] = nodes[at]
				}
				places = append(places, e)
			}
		}
	}
	s.growEdges(places, func() {
		clear(s.part)
		for _, x := range nodes {
			s.part[x] = true
		}
		switch {
		case s.partIsKnown():
		case j+1 < i:
			s.growPair(i, j+1)
		default:
			s.growPair(i+1, -1)
		}
	})
}

// growEdges calls next for each allowed way to add edges at the given places, none first.
func (s *Stepper) growEdges(places []edges, next func()) {
	next()
	for i := 0; i < len(places) && !s.done(); i++ {
		bundle := s.result.Add(places[i].label, 1, places[i].nodes)
		if s.allowed() {
			s.growEdges(places[i:], next)
		}
		s.result.Remove(bundle)
	}
}
