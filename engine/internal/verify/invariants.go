package verify

import (
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/system"
)

// invariants checks that a proof's type graphs and counts hold in every reachable graph.
func (v *verifier) invariants(sys *system.System, proof *result.Proof) error {
	if len(proof.TypeGraphs)+len(proof.Counts) > 0 && !order.IsBuiltin(sys.Order) {
		return Gapf("type graphs and counts say nothing about order %q", sys.Order.Name())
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
