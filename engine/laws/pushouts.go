package laws

import (
	"fmt"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// preserved is Definition 8, for one total morphism g and every order morphism.
//
// Single steps would not do: where g identifies a deleted item with a kept one,
// the next step meets a morphism that is no longer total. In the paper's proof g
// is a co-match, so under injective matching only injective ones are tried.
func (s *suite) preserved(t trial) (*Counterexample, error) {
	g := t.match
	source, err := s.cone(g.Source)
	if err != nil {
		return nil, err
	}
	target, err := s.cone(g.Target)
	if err != nil {
		return nil, err
	}
	for _, mu := range source.all()[1:] {
		s.work++
		if _, pushed := rewrite.Pushout(mu, g); target.has(pushed) {
			continue
		}
		mu = named(mu, g.Target)
		side, pushed := rewrite.Pushout(mu, g)
		c := square([4]string{"G0", "G1", "G2", "G3"},
			Arrow{Name: "mu", Role: "order morphism", Morphism: mu}, Arrow{Name: "g", Role: "total", Morphism: g},
			Arrow{Name: "g'", Role: "pushout", Morphism: side}, Arrow{Name: "mu'", Role: "no order morphism", Morphism: pushed, AtFault: true})
		c.Summary = fmt.Sprintf("The pushout of the order morphism %s along %s is %s, which no steps compose to.", quoteMorphism(mu), quoteMorphism(g), quoteMorphism(pushed))
		return c, nil
	}
	return nil, nil
}

// closed is Definition 9, for one rewriting step and every order morphism from its result.
//
// Each pair of order morphisms from R and from G gives an outer pushout, and so
// one morphism from H that makes the diagram commute. Every order morphism from
// H must be among these.
func (s *suite) closed(t trial) (*Counterexample, error) {
	if !s.matching.Allows(t.rule, t.match) {
		return nil, nil
	}
	comatch, track := rewrite.Pushout(t.rule, t.match)
	var from [3][]*graph.Morphism
	for i, g := range []*graph.Graph{t.rule.Target, t.graph(), track.Target} {
		c, err := s.cone(g)
		if err != nil {
			return nil, err
		}
		from[i] = c.all()
	}
	explained := map[string]bool{}
	for _, muG := range from[1] {
		match := t.match.Then(muG)
		if !match.IsTotal() || !s.matching.Allows(t.rule, match) {
			continue
		}
		for _, muR := range from[0] {
			s.work++
			if n, outer := rewrite.Pushout(t.rule.Then(muR), match); n.IsTotal() {
				explained[key(mediating(comatch, track, muR.Then(n), muG.Then(outer)))] = true
			}
		}
	}
	for _, mu := range from[2] {
		if explained[key(mu)] {
			continue
		}
		mu = named(mu, t.graph(), t.rule.Target)
		c := rewritingSquare(t, comatch, track)
		c.Corners = append(c.Corners, Corner{"S", mu.Target, 1, 2})
		c.Arrows = append(c.Arrows, Arrow{Name: "mu", From: "H", To: "S", Role: "order morphism", Morphism: mu, AtFault: true})
		c.Summary = fmt.Sprintf("The rule %s rewrites %s to %s, which has the order morphism %s. No order morphisms from the rule's right side and from %[2]s "+
			"keep the match total and %[5]s and have that as their pushout.",
			quoteMorphism(t.rule), quoteGraph(t.graph()), quoteGraph(track.Target), quoteMorphism(mu), s.matching)
		return c, nil
	}
	return nil, nil
}

// mediating returns the morphism out of the pushout of comatch and track that
// continues them to fromR and fromG, which must agree on the left side.
func mediating(comatch, track, fromR, fromG *graph.Morphism) *graph.Morphism {
	f := nowhere(track.Target, fromG.Target)
	set := func(images, into, onward []int) {
		for x, y := range into {
			if y != graph.Undefined {
				images[y] = onward[x]
			}
		}
	}
	set(f.Nodes, comatch.Nodes, fromR.Nodes)
	set(f.Edges, comatch.Edges, fromR.Edges)
	set(f.Nodes, track.Nodes, fromG.Nodes)
	set(f.Edges, track.Edges, fromG.Edges)
	return f
}

// rewritingSquare lays out a rewriting step as Definition 6 does.
func rewritingSquare(t trial, comatch, track *graph.Morphism) *Counterexample {
	return square([4]string{"L", "R", "G", "H"},
		Arrow{Name: "r", Role: "rule", Morphism: t.rule}, Arrow{Name: "m", Role: "match", Morphism: t.match},
		Arrow{Name: "m'", Role: "co-match", Morphism: comatch}, Arrow{Name: "r'", Role: "rewriting step", Morphism: track})
}
