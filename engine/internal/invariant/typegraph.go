package invariant

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// typeGraphs says that every reachable graph maps into some graph of a list.
type typeGraphs struct {
	list []*graph.Graph
	// Under an order that contracts, a graph may map into a type graph though one below it does not.
	inherited bool
}

func (t *typeGraphs) Excludes(ctx context.Context, g *graph.Graph) bool {
	return t.inherited && verify.MapsIntoNone(ctx, g, t.list)
}

func (t *typeGraphs) Describe(proof *result.Proof) {
	proof.TypeGraphs = append(proof.TypeGraphs, t.list)
}

// findTypeGraphs returns lists with a type graph for each initial graph: one list
// for each way of folding new nodes. If those are too much work, or there are
// no nodes to fold, it returns a list that only says which labels occur.
func findTypeGraphs(ctx context.Context, sys *system.System) []*typeGraphs {
	inherited := order.Of(sys.Order).OnlyDeletes()
	labels, hasNodes := labelGraph(sys), false
	var demands []*verify.Demand
	for _, g := range sys.Graphs() {
		hasNodes = hasNodes || len(g.Nodes) > 0
	}
	for _, r := range sys.AllRules() {
		if hasNodes && !verify.MapsIntoNone(ctx, r.Left(), []*graph.Graph{labels}) {
			demands = append(demands, verify.NewDemand(r))
		}
	}
	var found []*typeGraphs
	for _, ontoMatch := range []bool{true, false} {
		var list []*graph.Graph
		budget := 60_000
		for i := 0; hasNodes && i < len(sys.Initial); i++ {
			f := &folder{ontoMatch: ontoMatch, made: map[origin]int{}, budget: &budget}
			if t := f.saturate(ctx, verify.FoldedIfLarge(sys.Initial[i]), demands); t != nil {
				list = append(list, t)
			}
		}
		same := func(other *typeGraphs) bool {
			return slices.EqualFunc(list, other.list, func(a, b *graph.Graph) bool { return graph.Isomorphic(ctx, a, b) })
		}
		if len(list) == len(sys.Initial) && !slices.ContainsFunc(found, same) {
			found = append(found, &typeGraphs{list, inherited})
		}
	}
	if len(found) == 0 {
		found = append(found, &typeGraphs{[]*graph.Graph{labels}, inherited})
	}
	return found
}

// labelGraph returns the type graph with one node, which has an edge for each
// label that can arise. It takes time in proportion to the system's text.
func labelGraph(sys *system.System) *graph.Graph {
	// A source makes the labels of a right side once those that it needs are all there.
	type source struct {
		missing int
		makes   *graph.Graph
	}
	waiting := map[string][]*source{}
	ready := slices.Clone(sys.Initial)
	add := func(r *rewrite.Rule, f *graph.Morphism) {
		needs := graph.Labels(r.Left(), f.Source)
		s := &source{len(needs), f.Target}
		for _, label := range needs {
			waiting[label.Name] = append(waiting[label.Name], s)
		}
		if len(needs) == 0 {
			ready = append(ready, f.Target)
		}
	}
	for _, r := range sys.AllRules() {
		add(r, r.Morphism)
		for _, part := range r.Parts() {
			add(r, part)
		}
	}
	t, arises := &graph.Graph{Nodes: graph.Letters(1)}, map[string]bool{}
	for ; len(ready) > 0; ready = ready[1:] {
		for _, e := range ready[0].Edges {
			if arises[e.Label] {
				continue
			}
			arises[e.Label], t.Edges = true, append(t.Edges, graph.Edge{Label: e.Label, Nodes: make([]int, len(e.Nodes))})
			for _, s := range waiting[e.Label] {
				if s.missing--; s.missing == 0 {
					ready = append(ready, s.makes)
				}
			}
		}
	}
	return t
}
