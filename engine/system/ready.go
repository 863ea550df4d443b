package system

import (
	"context"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

// Ready returns the system as a search sees it: validated, with an order, without
// a bound that the order ignores, and with warnings of likely slips. It refuses,
// with a *source.Error, a system that the theory does not cover.
func (s *System) Ready(ctx context.Context) (*System, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	ready := *s
	if ready.Order == nil {
		ready.Order = order.Subgraph
	}
	if err := ready.refusal(ctx); err != nil {
		return nil, err
	}
	warnings := ready.slips()
	if ready.Order == order.Minor && ready.Bound.IsSet() {
		warnings = append(warnings, fmt.Sprintf("the bound (%s) is ignored: under the minor order the search ends without one", ready.Bound))
		ready.Bound = order.Bound{}
	}
	ready.Warnings = slices.Clone(s.Warnings)
	for _, w := range warnings {
		if !slices.Contains(ready.Warnings, w) {
			ready.Warnings = append(ready.Warnings, w)
		}
	}
	return &ready, nil
}

func (s *System) refusal(ctx context.Context) error {
	if len(s.Errors) == 0 {
		return source.Errorf(s.Position, `the system has no error graph, so there is nothing to look for; add errors = { "..." } to the model, or pass --errors FILE`)
	}
	if s.Order == order.Induced && !s.Bound.Multiplicity.Set {
		return source.Errorf(s.Position, "the induced order needs a bound on multiplicity, or one backward step has infinitely many results; "+
			"add bound = { multiplicity = 2 } to the model, or pass --max-multiplicity 2")
	}
	name := "the " + s.Order.Name() + " order"
	if !order.IsBuiltin(s.Order) {
		name = fmt.Sprintf("order %q", s.Order.Name())
	}
	merges, err := s.orderMerges(ctx)
	if err != nil {
		return err
	}
	if merges && s.Matching == rewrite.Injective {
		return source.Errorf(s.Position, "%s cannot be used with injective matching: a contraction may merge two matched nodes, so runs would be missed; "+
			"use conflict-free matching or the subgraph order", name)
	}
	for _, r := range s.Rules {
		refuse := func(format string, args ...any) error {
			return source.Errorf(s.positionOf(r), "rule %q: %s", r.Name, fmt.Sprintf(format, args...))
		}
		switch {
		case len(r.Unless) > 0 && merges:
			return refuse("unless cannot be used with %s: a contraction may create what the condition forbids, so runs would be missed; use the induced or the subgraph order", name)
		case len(r.Forall) == 0:
		case merges || s.Order == order.Induced:
			return refuse("forall cannot be used with %s: the backward step for whole neighbourhoods holds only for subgraphs; use the subgraph order with injective matching", name)
		case s.Matching != rewrite.Injective:
			return refuse(`forall cannot be used with conflict-free matching, since its copies must be disjoint; set matching = "injective", or pass --matching injective`)
		case !order.IsBuiltin(s.Order):
			if same, err := stepsLikeSubgraph(ctx, s.Order, r); err != nil {
				return err
			} else if !same {
				return refuse("forall cannot be used with %s, whose steps are not those of the subgraph order; use the subgraph order", name)
			}
		}
	}
	return nil
}

// orderMerges reports whether a step down merges nodes. An order that is not
// built in is tried on the system's small graphs and on a short line of each label.
func (s *System) orderMerges(ctx context.Context) (bool, error) {
	if order.IsBuiltin(s.Order) {
		return s.Order == order.Minor, nil
	}
	const small = 30
	probes := slices.DeleteFunc(s.Graphs(), func(g *graph.Graph) bool { return g.Size() > small })
	for _, label := range s.Labels() {
		if label.Arity < 2 {
			continue
		}
		line := &graph.Graph{Nodes: graph.Letters(3*label.Arity - 2)}
		for i := range 3 {
			e := graph.Edge{Label: label.Name}
			for k := range label.Arity {
				e.Nodes = append(e.Nodes, i*(label.Arity-1)+k)
			}
			line.Edges = append(line.Edges, e)
		}
		probes = append(probes, line)
	}
	for _, g := range probes {
		steps, err := s.Order.Steps(ctx, g)
		if err != nil || slices.ContainsFunc(steps, (*graph.Morphism).MergesNodes) {
			return true, err
		}
	}
	return false, nil
}

// stepsLikeSubgraph reports whether o has the subgraph order's morphisms on the graphs of a rule.
func stepsLikeSubgraph(ctx context.Context, o order.Order, r *rewrite.Rule) (bool, error) {
	for _, g := range r.Graphs() {
		var keys [2][]string
		for i, each := range []order.Order{o, order.Subgraph} {
			morphisms, err := order.Morphisms(ctx, each, g)
			if err != nil {
				return false, err
			}
			for _, f := range morphisms {
				keys[i] = append(keys[i], order.Key(f))
			}
			slices.Sort(keys[i])
		}
		if !slices.Equal(keys[0], keys[1]) {
			return false, nil
		}
	}
	return true, nil
}
