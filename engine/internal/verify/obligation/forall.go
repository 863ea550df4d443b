package obligation

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/verify/logic"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// An edge of a forall part that ends at one of the part's own nodes belongs to one copy at most, and is
// counted exactly. One between nodes of the main rule may belong to any number of copies, which is left open.

// coverNeighbourhood says that every edge at a quantified node is matched, by the main rule or by a copy.
func (s *step) coverNeighbourhood(main scope, labels []graph.Label) {
	var quantified []logic.Term
	for v, is := range s.rule.Quantified() {
		if is {
			quantified = append(quantified, main.terms[v])
		}
	}
	for _, label := range labels {
		ends := s.Variables(label.Arity)
		var near []*logic.Formula
		for _, x := range ends {
			near = append(near, isAmong(x, quantified))
		}
		matched := s.overParts(func(p *part) tally { return p.count(p.leftEdges(label.Name, false), ends) })
		for _, e := range main.counted {
			if e.Label == label.Name {
				matched = matched.plus(one(equal(ends, mapped(main.terms, e.Nodes))), unlimited)
			}
		}
		open := s.amongMainNodes(ends, func(p *part) [][]logic.Term { return p.leftEdges(label.Name, false) })
		for n := 1; n <= len(matched)+1; n++ {
			unmatched := logic.And(s.atLeast(before, n, label.Name, ends), logic.Or(near...), logic.Not(open), logic.Not(matched.atLeast(n)))
			s.assume(logic.Not(logic.Exists(ends, unmatched)))
		}
	}
}

// amongMainNodes says that a copy of a forall part has one of the given edges at these ends, and that edge has none of the copy's own nodes.
func (s *step) amongMainNodes(ends []logic.Term, edges func(*part) [][]logic.Term) *logic.Formula {
	var ways []*logic.Formula
	for _, p := range s.parts {
		if p.forall {
			ways = append(ways, p.count(slices.DeleteFunc(edges(p), hasSlot), ends).atLeast(1))
		}
	}
	return logic.Or(ways...)
}

// blurred returns the sum of the edges with these ends that are kept and added. They were counted as if one
// copy at most did so; where any number of copies can, fewer may be kept, and more may be added.
func (s *step) blurred(label string, ends []logic.Term, kept, added tally) tally {
	limit := len(kept)
	anyNumber := func() tally {
		number := make(tally, limit)
		for i := range number {
			number[i] = s.Predicate("any number", len(ends)).Of(ends...)
		}
		return number
	}
	if open := s.amongMainNodes(ends, func(p *part) [][]logic.Term { return p.leftEdges(label, true) }); open != logic.False {
		for i, spared := range anyNumber() {
			kept[i] = logic.And(kept[i], logic.Implies(open, spared))
		}
	}
	if open := s.amongMainNodes(ends, func(p *part) [][]logic.Term { return p.newEdges(label) }); open != logic.False {
		added = added.plus(anyNumber().when(open), limit)
	}
	return kept.plus(added, limit)
}

// isOpaque reports whether nothing is said of the graph after the rule: a forall part merges, or may delete a node that is merged.
func isOpaque(r *rewrite.Rule) bool {
	main := len(r.Left().Nodes)
	return slices.ContainsFunc(r.Forall, func(f *graph.Morphism) bool {
		for v := main; v < len(f.Nodes); v++ {
			if f.Nodes[v] != graph.Undefined && (f.Nodes[v] < len(r.Right().Nodes) || slices.Index(f.Nodes, f.Nodes[v]) < v) {
				return true
			}
		}
		return !(&graph.Morphism{Edges: f.Edges}).IsInjective() ||
			slices.Contains(f.Nodes[main:], graph.Undefined) && len(r.Guard.Loose) > 0 && r.Morphism.MergesNodes()
	})
}
