package verify

import (
	"slices"

	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// invariants checks that a proof's type graphs and counts hold in every reachable graph.
func (v *verifier) invariants(sys *system.System, proof *result.Proof) error {
	if len(proof.TypeGraphs)+len(proof.Counts) > 0 && !order.Of(sys.Order).Proved() {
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
	if len(proof.Counts) == 0 {
		return nil
	}
	live := slices.DeleteFunc(sys.AllRules(), func(r *rewrite.Rule) bool { return v.idle(proof, r) })
	v.showf("each initial graph keeps to the weighted counts, and no rule that can fire raises one")
	return v.counts(sys, live, proof.Counts)
}

// idle reports whether the type graphs of a proof show that a rule never fires.
func (v *verifier) idle(proof *result.Proof, r *rewrite.Rule) bool {
	return ExcludingTypeGraphs(v.ctx, proof.TypeGraphs, r.Left()) >= 0
}

// sorted returns a copy of a proof, or an empty one for nil, with the weights of each count in order.
func sorted(proof *result.Proof) *result.Proof {
	if proof == nil {
		return &result.Proof{}
	}
	clone := *proof
	clone.Counts = slices.Clone(proof.Counts)
	for i, count := range clone.Counts {
		clone.Counts[i].Weights = slices.SortedFunc(slices.Values(count.Weights), byLabel)
	}
	return &clone
}
