package explore

import (
	"iter"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// plainWork is the work that is counted for each node and edge that the plain step handles.
const plainWork = 40

func (x *stepper) plainGraph() *graph.Graph {
	if x.plainFrom == nil {
		x.plainFrom = x.from.Graph()
		x.work += plainWork * x.plainFrom.Size()
	}
	return x.plainFrom
}

// listPlainly has the plain step find the matches of the rule at hand, in place of those that are listed.
func (x *stepper) listPlainly() {
	r, semantics, g := x.rule.Rule, x.m.System.Semantics(), x.plainGraph()
	listed, places, size := slices.Clone(x.found), x.moves, len(r.Morphism.Nodes)
	x.found, x.moves = x.found[:0], 0
	if !semantics.Simple.IsZero() || len(r.Guard.Loose) > 0 {
		x.keep(semantics.Matches(x.ctx, r, g), x.skipsAnyTwin)
		return
	}
	// Going place by place spares the plain step the twins, and counts the work where forall parts fail.
	for i := 0; i < places && !x.spend(plainWork*(10+g.Size()*len(r.Forall))); i++ {
		query := graph.Query{Pattern: r.Left(), Host: g, Injective: semantics.Matching == rewrite.Injective}
		for _, v := range listed[i*size:][:size] {
			query.Fixed = append(query.Fixed, int(v))
		}
		for main := range query.Morphisms(x.ctx, false) {
			x.keep(r.MatchesAt(x.ctx, main, semantics.Matching), nil)
		}
	}
}

// keep lists matches of the plain step, but for those whose nodes are to be skipped.
func (x *stepper) keep(matches iter.Seq[rewrite.Match], skips func(nodes []int) bool) {
	for m := range matches {
		if x.spend(plainWork * (10 + 2*m.Morphism.Source.Size())) {
			return
		}
		if nodes := m.Morphism.Nodes[:len(x.rule.Morphism.Nodes)]; skips == nil || !skips(nodes) {
			for _, v := range nodes {
				x.found = append(x.found, int32(v))
			}
			x.plainMatches, x.moves = append(x.plainMatches, m), x.moves+1
		}
	}
	x.poll()
}

func (x *stepper) preparePlainly(move int) (nodes int) {
	_, x.plainTrack = x.plainMatches[move].Apply()
	after := x.plainTrack.Target
	x.spend(plainWork * (1 + after.Size()))
	for _, u := range x.plainTrack.Nodes {
		x.image = append(x.image, int32(u))
	}
	for u, v := range x.plainTrack.Inverse().Nodes {
		if v == graph.Undefined {
			x.image, x.born = append(x.image, int32(u)), append(x.born, after.Nodes[u])
		}
	}
	return len(after.Nodes)
}

// firstError returns the first error that the state has, or graph.Undefined, also on halting.
func (x *stepper) firstError() (int, error) {
	// The plain matcher counts and splits a pattern before it backtracks, so it is the better one once a query drags on.
	const patience = 1 << 15
	limit := x.limit
	for i, q := range x.m.errors {
		x.limit = min(limit, x.work+patience)
		x.nextPoll = min(x.nextPoll, x.limit)
		may, sure := x.search(q, toTest), x.m.order.IsInclusion()
		if x.limit = limit; x.halted {
			if x.halted, sure = false, false; x.poll() {
				break
			}
		}
		if may && !sure {
			var err error
			if may, err = x.hasPlainly(i); err != nil || x.ctx.Err() != nil {
				x.halted = true
				return graph.Undefined, err
			}
		}
		if may {
			return i, nil
		}
	}
	return graph.Undefined, nil
}

func (x *stepper) hasPlainly(failure int) (bool, error) {
	sys, g := x.m.System, x.plainGraph()
	if x.work += plainWork * (1 + g.Size()); !x.m.order.IsInclusion() {
		return sys.Order.Leq(x.ctx, sys.Errors[failure], g)
	}
	found, err := sys.FindError(x.ctx, g, failure)
	return found != nil, err
}
