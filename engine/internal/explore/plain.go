package explore

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// plainWork is the work that is counted for each node and edge that the plain step handles.
const plainWork = 20

func (x *stepper) plainGraph() *graph.Graph {
	if x.plainFrom == nil {
		x.plainFrom = x.from.Graph()
		x.work += plainWork * x.plainFrom.Size()
	}
	return x.plainFrom
}

// listPlainly has the plain step find the matches of the rule at hand.
func (x *stepper) listPlainly() {
	x.found, x.moves = x.found[:0], 0
	for m := range x.m.System.Semantics().Matches(x.ctx, x.rule.Rule, x.plainGraph()) {
		if x.spend(plainWork * (4 + m.Morphism.Source.Size())) {
			return
		}
		nodes := m.Morphism.Nodes[:len(x.rule.Morphism.Nodes)]
		if x.skipsAnyTwin(nodes) {
			continue
		}
		for _, v := range nodes {
			x.found = append(x.found, int32(v))
		}
		x.plainMatches, x.moves = append(x.plainMatches, m), x.moves+1
	}
	x.poll()
}

// skipsAnyTwin reports whether a match takes some node before its earlier twin.
func (x *stepper) skipsAnyTwin(nodes []int) bool {
	for i, v := range nodes {
		if len(x.twin) > 0 && x.twin[v] && !slices.Contains(nodes[:i], v-1) {
			return true
		}
	}
	return false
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
