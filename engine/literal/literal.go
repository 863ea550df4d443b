// Package literal is the backward step of Procedure 1 as the paper prints it.
// It serves orders that are given by their steps, and it checks the direct step: in
// tests, and whenever a result is verified. It is meant to be plain, not fast.
package literal

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Step is a prepared backward step. It is safe for concurrent use if the system's order is.
type Step struct {
	sys    *system.System
	labels []graph.Label
	rules  []composed
}

// composed is a rule of the paper's R': a rule followed by an order morphism of
// its right side. Its forall parts are composed likewise, each in every way.
type composed struct {
	rewrite.Rule
	index int // of the rule as written
}

// Prepare is PrepareAll without composed rules that are order morphisms. Like the
// paper's tool it omits them, as their predecessors are above the graph they come from.
func Prepare(ctx context.Context, sys *system.System) (*Step, error) {
	s, err := PrepareAll(ctx, sys)
	if err == nil && order.Of(sys.Order).DeletesAll() {
		s.rules = slices.DeleteFunc(s.rules, func(c composed) bool {
			return len(c.Forall) == 0 && c.Morphism.IsInjective() && c.Morphism.IsSurjective()
		})
	}
	return s, err
}

// PrepareAll composes each rule of a ready system with every order morphism of its right side.
func PrepareAll(ctx context.Context, sys *system.System) (*Step, error) {
	s := &Step{sys: sys, labels: sys.Labels()}
	for i, r := range sys.Rules {
		morphisms, err := order.MorphismsAfter(ctx, sys.Order, r.Morphism)
		if err != nil {
			return nil, err
		}
		for _, mu := range morphisms {
			c := composed{rewrite.Rule{Morphism: r.Morphism.Then(mu)}, i}
			if c.Forall, err = composeParts(ctx, r, mu); err != nil {
				return nil, err
			}
			s.rules = append(s.rules, c)
		}
	}
	return s, context.Cause(ctx)
}

// Predecessor is a graph that a rule rewrites to above a given one.
type Predecessor struct {
	Rule int
	rewrite.Complement
}

// Complements yields, for every co-match in g, the pushout complements that are
// minimal as subgraphs and to which the rule applies. The first error ends it.
func (s *Step) Complements(ctx context.Context, g *graph.Graph, yield func(Predecessor) error) error {
	for i := range s.rules {
		if err := s.ComplementsOf(ctx, i, g, yield); err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

// Len returns the number of composed rules.
func (s *Step) Len() int { return len(s.rules) }

// ComplementsOf is Complements for one composed rule. It does not ask the order,
// so it is always safe for concurrent use. A cancelled context ends it without an error.
func (s *Step) ComplementsOf(ctx context.Context, i int, g *graph.Graph, yield func(Predecessor) error) error {
	c := &s.rules[i]
	written := s.sys.Rules[c.index]
	for instance, comatch := range s.comatches(ctx, &c.Rule, g) {
		for complement := range rewrite.PushoutComplements(ctx, instance, comatch, s.sys.Matching) {
			if !s.applies(ctx, written, complement.Match) {
				continue
			}
			if err := yield(Predecessor{c.index, complement}); err != nil {
				return err
			}
		}
	}
	return nil
}

// applies reports whether the rule as written, not just the composed one, may be applied at the match.
func (s *Step) applies(ctx context.Context, r *rewrite.Rule, match *graph.Morphism) bool {
	return s.sys.Matching.Allows(r.Morphism, match) && !r.Forbids(ctx, match.Target, match.Nodes, s.sys.Matching) && len(r.Unmatched(match)) == 0
}

// Grow yields p's graph and the further minimal pushout complements that the
// order grows from it, as far as they are inside the bound and the rule applies.
func (s *Step) Grow(ctx context.Context, p Predecessor, bound order.Bound, yield func(*graph.Graph) error) error {
	if inside, err := bound.Contains(ctx, p.Graph()); !inside || err != nil {
		return err
	}
	if err := yield(p.Graph()); err != nil {
		return err
	}
	return s.sys.Order.Complements(ctx, p.Complement, bound, s.labels, func(grown *graph.Graph) error {
		if !s.applies(ctx, s.sys.Rules[p.Rule], p.Match.Then(graph.Inclusion(p.Graph(), grown))) {
			return nil
		}
		if inside, err := bound.Contains(ctx, grown); !inside || err != nil {
			return err
		}
		return yield(grown)
	})
}

// Predecessors yields graphs inside the bound that a rule rewrites to above g.
// Every such graph is above g or above one that is yielded.
func (s *Step) Predecessors(ctx context.Context, g *graph.Graph, bound order.Bound, yield func(rule int, predecessor *graph.Graph) error) error {
	return s.Complements(ctx, g, func(p Predecessor) error {
		return s.Grow(ctx, p, bound, func(h *graph.Graph) error { return yield(p.Rule, h) })
	})
}

// composeParts composes each forall part with the subgraph morphisms that agree
// with mu on the main rule's nodes, and keeps those of which a copy can matter.
func composeParts(ctx context.Context, r *rewrite.Rule, mu *graph.Morphism) ([]*graph.Morphism, error) {
	var parts []*graph.Morphism
	shared := len(mu.Nodes)
	for _, part := range r.Forall {
		morphisms, err := order.Morphisms(ctx, order.Subgraph, part.Target)
		if err != nil {
			return nil, err
		}
		for _, nu := range morphisms {
			if !slices.EqualFunc(nu.Nodes[:shared], mu.Nodes, func(a, b int) bool { return (a == graph.Undefined) == (b == graph.Undefined) }) {
				continue
			}
			// An order written elsewhere may number what is left of the main rule differently.
			renumbered := graph.Inclusion(nu.Target, &graph.Graph{Nodes: nu.Target.Nodes})
			for v, u := range mu.Nodes {
				if u != graph.Undefined {
					renumbered.Nodes[nu.Nodes[v]] = u
				}
			}
			for _, e := range nu.Target.Edges {
				renumbered.Target.Edges = append(renumbered.Target.Edges, e.Mapped(renumbered.Nodes))
			}
			if composed := part.Then(nu).Then(renumbered); matters(composed, len(r.Left().Nodes), len(mu.Target.Nodes)) {
				parts = append(parts, composed)
			}
		}
	}
	return parts, nil
}
