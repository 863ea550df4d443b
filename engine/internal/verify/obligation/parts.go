package obligation

import (
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/verify/logic"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// part is an each part or a forall part within a step. Its own nodes have slots, from 0: first those of
// its left side, then those that it makes. A place is a slot, or the constant for a node of the main rule.
type part struct {
	*step
	morphism *graph.Morphism
	pattern  *rewrite.Pattern
	around   scope
	forall   bool

	own                   int          // how many slots the left side has
	from, to              []logic.Term // the places of the nodes of its two sides
	deleted, made, single []logic.Term // slots; single ones hold nodes that no other copy has in such a slot

	// copies holds of the nodes in the slots of each copy that the step applies. It is nil for an each part
	// that makes no node, whose copies are just its matches.
	copies *logic.Predicate
}

// addParts is given the main rule's scope, and the terms for the nodes of its right side.
func (s *step) addParts(around scope, right []logic.Term, labels []graph.Label) {
	for _, p := range s.rule.Each {
		s.addPart(&part{step: s, morphism: p.Morphism, pattern: &rewrite.Pattern{Graph: p.Morphism.Source, Guard: p.Guard}, around: around}, right)
	}
	around.counted = s.rule.Left().Edges
	for _, f := range s.rule.Forall {
		s.addPart(&part{step: s, morphism: f, pattern: &rewrite.Pattern{Graph: f.Source}, around: around, forall: true}, right)
	}
	x, earlier := s.Variables(1), logic.False
	for _, p := range s.parts {
		uses := p.uses(p.single, x[0])
		s.assume(logic.Forall(x, logic.Not(logic.And(uses, earlier))))
		earlier = logic.Or(earlier, uses)
	}
	if len(s.rule.Forall) > 0 {
		s.coverNeighbourhood(around, labels)
	}
}

func (s *step) addPart(p *part, right []logic.Term) {
	f, main := p.morphism, len(p.around.terms)
	p.own, p.from, p.to = len(f.Nodes)-main, slices.Clone(p.around.terms), slices.Clone(right)
	for slot := range logic.Term(p.own) {
		if p.from = append(p.from, slot); f.Nodes[main+int(slot)] == graph.Undefined {
			p.deleted = append(p.deleted, slot)
		}
	}
	for _, source := range f.Inverse().Nodes[len(right):] {
		if source != graph.Undefined {
			p.to = append(p.to, p.from[source])
		} else {
			slot := logic.Term(p.own + len(p.made))
			p.to, p.made = append(p.to, slot), append(p.made, slot)
		}
	}
	if p.single = p.made; p.forall {
		p.single = slices.Concat(p.from[main:], p.made)
	}
	if s.parts = append(s.parts, p); p.forall || len(p.made) > 0 {
		p.describeCopies()
	}
}

func (p *part) matches(own []logic.Term) *logic.Formula {
	return logic.And(p.demands(before, p.pattern, p.around, own)...)
}

// describeCopies says that a copy is a match with fresh nodes, when two copies are one, and that each match of an each part has one.
func (p *part) describeCopies() {
	slots := p.own + len(p.made)
	p.copies = p.Predicate(fmt.Sprint("copy of part ", len(p.parts)), slots)
	xs := p.copies.Params
	p.copies.Implies = p.matches(xs[:p.own])
	for i := p.own; i < slots; i++ {
		p.copies.Implies = logic.And(p.copies.Implies, p.isFresh(xs[i], slices.Concat(p.created, xs[p.own:i])))
	}

	xs, ys := p.Variables(slots), p.Variables(slots)
	var same []*logic.Formula
	for _, i := range p.single {
		for _, k := range p.single {
			same = append(same, logic.Equal(xs[i], ys[k]))
		}
	}
	if !p.forall {
		p.assume(logic.Forall(xs[:p.own], logic.Implies(p.matches(xs[:p.own]), logic.Exists(xs[p.own:], p.copies.Of(xs...)))))
		if !slices.ContainsFunc(p.morphism.Source.Edges, func(e graph.Edge) bool { return !p.simple.Has(e.Label) }) {
			same = append(same, equal(xs[:p.own], ys[:p.own]))
		}
	}
	p.assume(logic.Forall(slices.Concat(xs, ys), logic.Implies(logic.And(p.copies.Of(xs...), p.copies.Of(ys...), logic.Or(same...)), equal(xs, ys))))
}

// some says that some copy has the nodes xs in these places. If also is not nil,
// the copy satisfies what that makes of the terms for its left side.
func (p *part) some(places, xs []logic.Term, also func(left []logic.Term) *logic.Formula) *logic.Formula {
	variables := p.Variables(p.own + len(p.made))
	slots, all := slices.Clone(variables), []*logic.Formula{}
	for i, place := range places {
		switch {
		case place < 0:
			all = append(all, logic.Equal(place, xs[i]))
		case slots[place] == variables[place]:
			slots[place] = xs[i]
		default:
			all = append(all, logic.Equal(slots[place], xs[i]))
		}
	}
	if p.forall || p.hasMade(places) {
		all = append(all, p.copies.Of(slots...))
	} else {
		all = append(all, p.matches(slots[:p.own]))
	}
	if also != nil {
		all = append(all, also(slices.Concat(p.around.terms, slots[:p.own])))
	}
	return logic.Exists(variables, logic.And(all...))
}

func (p *part) hasMade(places []logic.Term) bool {
	return slices.ContainsFunc(places, func(place logic.Term) bool { return int(place) >= p.own })
}

func hasSlot(places []logic.Term) bool {
	return slices.ContainsFunc(places, func(place logic.Term) bool { return place >= 0 })
}

// uses says that some copy has x in one of the slots.
func (p *part) uses(slots []logic.Term, x logic.Term) *logic.Formula {
	ways := make([]*logic.Formula, len(slots))
	for i := range slots {
		ways[i] = p.some(slots[i:i+1], []logic.Term{x}, nil)
	}
	return logic.Or(ways...)
}

// leftEdges returns the places of the ends of each left-side edge with the label, or of each such edge that is deleted.
func (p *part) leftEdges(label string, onlyDeleted bool) (edges [][]logic.Term) {
	for i, e := range p.morphism.Source.Edges {
		if e.Label == label && (!onlyDeleted || p.morphism.Edges[i] == graph.Undefined) {
			edges = append(edges, mapped(p.from, e.Nodes))
		}
	}
	return edges
}

// newEdges returns the places of the ends of each edge with the label that the part creates.
func (p *part) newEdges(label string) (edges [][]logic.Term) {
	for i, e := range p.morphism.Target.Edges {
		if e.Label == label && !slices.Contains(p.morphism.Edges, i) {
			edges = append(edges, mapped(p.to, e.Nodes))
		}
	}
	return edges
}

// count tells how many of the edges some copy has at these ends.
func (p *part) count(edges [][]logic.Term, ends []logic.Term) (sum tally) {
	for _, places := range edges {
		sum = sum.plus(one(p.some(places, ends, nil)), unlimited)
	}
	return sum
}

// overParts adds up a number of edges in one place. Copies of different forall parts share no
// node of their own, so they meet in no place, unless loose nodes of the main rule let them.
func (s *step) overParts(number func(*part) tally) (sum tally) {
	for _, p := range s.parts {
		if p.forall && len(s.rule.Guard.Loose) == 0 {
			sum = sum.max(number(p))
		} else {
			sum = sum.plus(number(p), unlimited)
		}
	}
	return sum
}

// untouched says that no each part deletes an edge with these ends, which it would do to all parallel ones.
func (s *step) untouched(label string, ends []logic.Term) *logic.Formula {
	all := []*logic.Formula{s.spares(ends...)}
	for _, p := range s.parts {
		if !p.forall {
			all = append(all, logic.Not(p.count(p.leftEdges(label, true), ends).atLeast(1)))
		}
	}
	return logic.And(all...)
}

// removes counts the edges that the copies of a forall part take away.
func (p *part) removes(label string, ends []logic.Term) tally {
	if !p.forall {
		return nil
	}
	return p.count(p.leftEdges(label, true), ends)
}

// adds counts the edges that the copies create. Where several copies may create the same edge, it leaves open how many do.
func (p *part) adds(label string, ends []logic.Term, limit int) (sum tally) {
	for _, places := range p.newEdges(label) {
		copies := tally{p.some(places, ends, nil)}
		for len(copies) < limit && !p.forall && !p.hasMade(places) {
			several := p.some(places, ends, func(left []logic.Term) *logic.Formula { return p.mayRepeat(places, left) })
			copies = append(copies, logic.And(p.Predicate("many", len(ends)).Of(ends...), several))
		}
		for i, place := range places {
			if place >= 0 {
				copies = copies.when(p.spares(ends[i]))
			}
		}
		sum = sum.plus(copies, limit)
	}
	return sum
}

// mayRepeat holds if a match of an each part can differ from another that agrees with it in these places.
func (p *part) mayRepeat(places, left []logic.Term) *logic.Formula {
	for slot := range logic.Term(p.own) {
		if !slices.Contains(places, slot) {
			return logic.True
		}
	}
	var ways []*logic.Formula
	for _, e := range p.morphism.Source.Edges {
		if !p.simple.Has(e.Label) {
			ways = append(ways, p.atLeast(before, 2, e.Label, mapped(left, e.Nodes)))
		}
	}
	return logic.Or(ways...)
}
