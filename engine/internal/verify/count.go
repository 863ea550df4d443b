package verify

import (
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// MaxWeight keeps every weighted sum far inside an int64.
const MaxWeight = 1 << 30

// weightOf needs the weights sorted by label.
func weightOf(c result.Count, label string) int64 {
	if i, ok := slices.BinarySearchFunc(c.Weights, result.Weight{Label: label}, byLabel); ok {
		return int64(c.Weights[i].Weight)
	}
	return 0
}

func byLabel(a, b result.Weight) int { return strings.Compare(a.Label, b.Label) }

// Weigh adds up the weights of the edges of g.
func Weigh(c result.Count, g *graph.Graph) int64 {
	var sum int64
	for _, e := range g.Edges {
		sum += weightOf(c, e.Label)
	}
	return sum
}

// ExcludingCount returns the first count that g exceeds, or -1.
func ExcludingCount(counts []result.Count, g *graph.Graph) int {
	return slices.IndexFunc(counts, func(c result.Count) bool { return Weigh(c, g) > int64(c.Limit) })
}

// Gain is, for each label, the most that applying something once can add to the number of its edges.
type Gain map[string]int

// Raises reports whether the gain raises the count.
func (g Gain) Raises(c result.Count) bool {
	var sum int64
	for label, n := range g {
		sum += weightOf(c, label) * int64(n)
	}
	return sum > 0
}

// Gains returns the gain of a main rule, and then that of each of its parts. A
// step gains at most the first and any multiples of the others. Edges that
// vanish with a node, and facts that were there already, only lower that.
func Gains(sys *system.System, r *rewrite.Rule) []Gain {
	pieces := []piece{{r.Morphism, r.Guard.Loose}}
	for _, f := range r.Forall {
		pieces = append(pieces, piece{f, nil})
	}
	for _, part := range r.Each {
		pieces = append(pieces, piece{part.Morphism, slices.Concat(r.Guard.Loose, part.Loose)})
	}
	gains := make([]Gain, len(pieces))
	for k, p := range pieces {
		gains[k] = Gain{}
		for i, origin := range p.Inverse().Edges {
			if origin == graph.Undefined {
				gains[k][p.Target.Edges[i].Label]++
			}
		}
		for i, e := range p.Source.Edges {
			if p.removes(sys, i) && (k <= len(r.Forall) || ownsEdge(sys, pieces, k, i)) {
				gains[k][e.Label]--
			}
		}
	}
	return gains
}

// piece is a main rule or a part, with the nodes of its left side that may coincide with any other.
type piece struct {
	*graph.Morphism
	loose []int
}

// removes reports whether the item i of the left side surely takes away an edge that no earlier item does.
func (p piece) removes(sys *system.System, i int) bool {
	e, injective := p.Source.Edges[i], sys.Matching == rewrite.Injective
	if injective && !sys.Simple.Has(e.Label) {
		return p.Edges[i] == graph.Undefined || slices.Contains(p.Edges[:i], p.Edges[i]) // deleted, or merged
	}
	mayCoincide := func(u, v int) bool {
		if injective {
			return u == v || slices.Contains(p.loose, u) || slices.Contains(p.loose, v)
		}
		return (p.Nodes[u] == graph.Undefined) == (p.Nodes[v] == graph.Undefined)
	}
	for j, other := range p.Source.Edges[:i] {
		if p.Edges[j] == graph.Undefined && other.Label == e.Label && slices.EqualFunc(e.Nodes, other.Nodes, mayCoincide) {
			return false
		}
	}
	return p.Edges[i] == graph.Undefined
}

// ownsEdge reports whether, in every match of the each part k, its item i lands
// on an edge that no other match removes. Such matches may share edges, so the
// edge must fix the match, and be out of reach of the main rule and of other parts.
func ownsEdge(sys *system.System, pieces []piece, k, i int) bool {
	p, main := pieces[k], len(pieces[0].Nodes)
	e := p.Source.Edges[i]
	for v := main; v < len(p.Nodes); v++ {
		if !slices.Contains(e.Nodes, v) {
			return false
		}
	}
	for l, q := range pieces {
		mayCoincide := func(u, v int) bool {
			return u == v || min(u, v) >= main || slices.Contains(p.loose, u) || slices.Contains(q.loose, v)
		}
		for j, other := range q.Source.Edges {
			merged := slices.Contains(q.Edges[:j], q.Edges[j]) || slices.Contains(q.Edges[j+1:], q.Edges[j])
			switch {
			case l == k && j == i:
			case l == k && !sys.Simple.Has(other.Label):
				return false // each of several parallel edges gives a match
			case (q.Edges[j] == graph.Undefined || merged) && other.Label == e.Label && slices.EqualFunc(e.Nodes, other.Nodes, mayCoincide):
				return false
			}
		}
	}
	return true
}

// counts checks that no reachable graph exceeds a count, given the rules that may fire.
func (v *verifier) counts(sys *system.System, live []*rewrite.Rule, counts []result.Count) error {
	for n, count := range counts {
		for i, w := range count.Weights {
			if w.Weight <= 0 || w.Weight > MaxWeight || i > 0 && count.Weights[i-1].Label >= w.Label {
				return Gapf("count %d must give each label one weight, from 1 to %d", n+1, MaxWeight)
			}
		}
		for i, g := range sys.Initial {
			if Weigh(count, g) > int64(count.Limit) {
				return Gapf("initial graph %d is over the limit of count %d", i+1, n+1)
			}
		}
	}
	for i := 0; i < len(live) && len(counts) > 0 && v.ctx.Err() == nil; i++ {
		for _, gain := range Gains(sys, live[i]) {
			if n := slices.IndexFunc(counts, gain.Raises); n >= 0 {
				return Gapf("rule %q may raise count %d", live[i].Name, n+1)
			}
		}
	}
	return nil
}
