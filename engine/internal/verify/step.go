package verify

import (
	"context"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/literal"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// step is the backward step of the paper's Procedure 1. It is safe for concurrent use if the system's order is.
//
// The paper composes each rule with every order morphism of its right side, and
// then looks for co-matches. An order that is given by its steps is treated just
// so, by package literal. For one that says what it deletes and contracts, only
// the contractions are composed beforehand: deleting some of the right side and
// co-matching the rest is an overlap with the graph at hand (see overlap.go).
type step struct {
	sys     *system.System
	order   order.Properties
	labels  []graph.Label
	literal *literal.Step // nil if forms are used
	forms   []*form
}

// form is one way in which a rule may act, to be matched injectively. Its left
// side is the image of a match, and its right side may have edges contracted.
type form struct {
	rule     *rewrite.Rule
	quotient *graph.Morphism // from the rule's left side onto that of main
	main     *side
	parts    []*side // the rule's forall parts

	// contracted marks the nodes that a contraction has merged. An overlap that
	// leaves one out is also an overlap of a form that contracts less.
	contracted []bool
	quantified []bool
}

func newStep(ctx context.Context, sys *system.System) (s *step, err error) {
	s = &step{sys: sys, order: order.Of(sys.Order), labels: sys.Labels()}
	if !s.order.Proved() {
		s.literal, err = literal.Prepare(ctx, sys)
		return s, err
	}
	for _, r := range sys.Rules {
		var parts []*side
		for _, part := range r.Forall {
			parts = append(parts, newSide(part, s.order, len(r.Right().Nodes), len(r.Left().Nodes)))
		}
		for quotient := range rewrite.Quotients(ctx, r.Morphism, sys.Matching) {
			folded := r.Morphism
			if quotient.Target.Size() < r.Left().Size() {
				_, folded = rewrite.Pushout(r.Morphism, quotient)
			}
			for _, down := range s.contractions(ctx, folded.Target) {
				f := &form{rule: r, quotient: quotient, main: newSide(folded.Then(down), s.order, 0, 0), parts: parts, quantified: r.Quantified()}
				for _, origins := range graph.Preimages(down.Nodes, len(down.Target.Nodes)) {
					f.contracted = append(f.contracted, len(origins) > 1)
				}
				s.forms = append(s.forms, f)
			}
		}
	}
	return s, context.Cause(ctx)
}

// contractions returns the order morphisms from g that only contract, the identity first.
func (s *step) contractions(ctx context.Context, g *graph.Graph) []*graph.Morphism {
	all, seen := []*graph.Morphism{graph.Identity(g)}, map[string]bool{}
	for i := 0; i < len(all) && s.order.ContractsSome(); i++ {
		for e, edge := range all[i].Target.Edges {
			if !s.order.Contracts(edge.Label) {
				continue
			}
			for down := range all[i].Target.Contractions(e) {
				if next := all[i].Then(down); ctx.Err() != nil {
					return all
				} else if key := order.Key(next); !seen[key] {
					seen[key], all = true, append(all, next)
				}
			}
		}
	}
	return all
}

// predecessor is a pushout complement that is minimal as a subgraph, and to which its rule applies.
type predecessor struct {
	rule  *rewrite.Rule
	graph *graph.Graph
	match *graph.Morphism // from the rule's left side into graph, or into a graph that it starts with
	track *graph.Morphism // from graph to the graph that it precedes; for a declared order, only on nodes
}

// predecessors yields graphs that a rule rewrites to above g. Every such graph is
// above g, or above one that is yielded or grows from one. The first error ends it.
// Unless only is nil, other rules are left out.
func (s *step) predecessors(ctx context.Context, g *graph.Graph, only *rewrite.Rule, yield func(predecessor) error) error {
	if s.literal != nil {
		return s.literal.Complements(ctx, g, func(p literal.Predecessor) error {
			if only != nil && s.sys.Rules[p.Rule] != only {
				return nil
			}
			return yield(predecessor{s.sys.Rules[p.Rule], p.Graph(), p.Match, p.Track})
		})
	}
	o := newOverlap(ctx, s, g, yield)
	for _, f := range s.forms {
		if only != nil && f.rule != only {
			continue
		}
		if err := o.all(f); err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

// grown yields p's graph, and the further minimal pushout complements that the
// order grows from it and to which the rule applies. Some may be outside the bound.
func (s *step) grown(ctx context.Context, p predecessor, bound order.Bound, yield func(*graph.Graph) error) error {
	if err := yield(p.graph); err != nil || !order.HasComplements(s.sys.Order) {
		return err
	}
	if inside, err := bound.Contains(ctx, p.graph); !inside || err != nil {
		return err
	}
	into := func(g *graph.Graph) *graph.Morphism {
		return &graph.Morphism{Source: p.match.Source, Target: g, Nodes: p.match.Nodes, Edges: p.match.Edges}
	}
	c := rewrite.Complement{Match: into(p.graph), Track: p.track}
	return s.sys.Order.Complements(ctx, c, bound, s.labels, func(grown *graph.Graph) error {
		if p.rule.Forbids(ctx, grown, p.match.Nodes, s.sys.Matching) || len(p.rule.Unmatched(into(grown))) > 0 {
			return nil
		}
		return yield(grown)
	})
}
