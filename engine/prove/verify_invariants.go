package prove

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

// invariants checks that a proof's type graphs and counts hold in every reachable graph.
func (v *verifier) invariants(sys *system.System, proof *search.Proof) error {
	if len(proof.TypeGraphs)+len(proof.Counts) > 0 && !order.IsBuiltin(sys.Order) {
		return trace.Gapf("type graphs and counts say nothing about order %q", sys.Order.Name())
	}
	for i, list := range proof.TypeGraphs {
		if err := v.typeGraphs(sys, list, i+1); err != nil {
			return err
		}
	}
	if len(proof.TypeGraphs) > 0 {
		v.showf("each initial graph maps into the type graphs, and no rule leads out of them")
	}
	for i, count := range proof.Counts {
		if err := v.count(sys, count, i+1, proof.TypeGraphs); err != nil {
			return err
		}
	}
	if len(proof.Counts) > 0 {
		v.showf("each initial graph keeps to the weighted counts, and no rule that can fire raises one")
	}
	return nil
}

func (v *verifier) typeGraphs(sys *system.System, list []*graph.Graph, number int) error {
	all, ok := demands(sys)
	if !ok {
		return trace.Gapf("type graphs do not apply to this system: a forall part uses a node that its rule creates")
	}
	for i, g := range sys.Initial {
		// Whatever folding a graph maps into, the graph maps into; and the folded one is quick to try.
		if only := [][]*graph.Graph{list}; excludingTypeGraphs(v.ctx, only, foldedIfLarge(g)) >= 0 && excludingTypeGraphs(v.ctx, only, g) >= 0 {
			return trace.Gapf("initial graph %d maps into no type graph of list %d", i+1, number)
		}
	}
	for _, t := range list {
		for _, d := range all {
			for match := range (graph.Query{Pattern: d.left, Host: t}).NodeMaps(v.ctx) {
				if _, ok := d.met(v.ctx, t, match); !ok {
					return trace.Gapf("rule %q leads out of the type graph %s", d.rule.Name, trace.Quote(t))
				}
			}
		}
	}
	return nil
}

func (v *verifier) count(sys *system.System, count search.Count, number int, typeGraphs [][]*graph.Graph) error {
	for i, w := range count.Weights {
		if w.Weight <= 0 || w.Weight > maxWeight || slices.ContainsFunc(count.Weights[:i], func(other search.Weight) bool { return other.Label == w.Label }) {
			return trace.Gapf("count %d must give each label one weight, from 1 to %d", number, maxWeight)
		}
	}
	for i, g := range sys.Initial {
		if weigh(count, g) > int64(count.Limit) {
			return trace.Gapf("initial graph %d is over the limit of count %d", i+1, number)
		}
	}
	for _, r := range sys.Rules {
		if raises(r, sys.Matching, count) && excludingTypeGraphs(v.ctx, typeGraphs, r.Left()) < 0 {
			return trace.Gapf("rule %q may raise count %d", r.Name, number)
		}
	}
	return nil
}
