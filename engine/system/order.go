package system

import (
	"context"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/slips"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// fitOrder narrows the order to the system's labels, and drops a bound that the
// order has no use for. It returns the warnings that go with that.
func (s *System) fitOrder() (warnings []string) {
	if s.Order == nil {
		s.Order = order.Subgraph
	}
	declared, ok := s.Order.(*order.Declared)
	if ok {
		s.Order = order.On(s.Order, s.Labels())
		lists := declared.Declaration()
		warnings = slips.InOrder(slices.Concat(lists.Keep, lists.Contract), s.Labels(), s.Position)
		for _, label := range lists.Keep {
			if slices.Contains(lists.Contract, label) {
				warnings = append(warnings, fmt.Sprintf("%s both keeps and contracts %s, but a contraction that merges nothing deletes the edge, so it is not kept; "+
					"take it out of one list", order.Phrase(s.Order), notation.Label(label)))
			}
		}
	}
	used := order.Of(s.Order).Uses(s.Bound)
	if order.Of(s.Order).ContractsAll() && s.Bound.IsSet() {
		warnings = append(warnings, fmt.Sprintf("the bound (%s) is ignored: under the minor order the search ends without one", s.Bound))
	} else if used.Multiplicity != s.Bound.Multiplicity {
		warnings = append(warnings, fmt.Sprintf("the bound on multiplicity is ignored: %s needs none, and its contractions would leave it", order.Phrase(s.Order)))
	}
	s.Bound = used
	return warnings
}

// orderMerges reports whether a step down merges nodes. An order that is given by
// its steps is tried on the system's small graphs and on a short line of each label.
func (s *System) orderMerges(ctx context.Context) (bool, error) {
	if p := order.Of(s.Order); p.Declared() {
		return p.ContractsSome(), nil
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
