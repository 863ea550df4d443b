package trace

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// descend steps from the source of down towards its target, a link at which the
// rule leads above next. It returns nil if there is no such step.
func (f *follower) descend(down *graph.Morphism, r *rewrite.Rule, next *graph.Graph) *Step {
	m := f.matchIn(down.Target, r, next)
	if m == nil {
		return nil
	}
	if step := f.mergeByRule(down, m); step != nil {
		return step
	}
	var lost *graph.Morphism
	switch does := order.Of(f.sys.Order); {
	case does.OnlyDeletes():
		lost = f.deleteLeast(down, m, next)
	case does.DeletesAll():
		lost = f.contraction(down, m, next)
	default:
		lost = f.anyStep(down, m, next)
	}
	if lost == nil || lost.IsTotal() && lost.IsInjective() && lost.IsSurjective() {
		return nil
	}
	return &Step{Lossy: true, Graph: lost.Target, Track: lost}
}

// mergeByRule applies a rule that merges nodes which down merges onto a matched
// node, and that leaves fewer nodes and a graph still above the link.
func (f *follower) mergeByRule(down *graph.Morphism, wanted *rewrite.Match) *Step {
	g := down.Source
	helps := func(m rewrite.Match) bool {
		for _, origins := range graph.Preimages(m.Instance.Nodes, len(m.Instance.Target.Nodes)) {
			for _, x := range origins {
				v, first := m.Morphism.Nodes[x], m.Morphism.Nodes[origins[0]]
				if v != first && down.Nodes[v] == down.Nodes[first] && slices.Contains(wanted.Morphism.Nodes, down.Nodes[v]) {
					return true
				}
			}
		}
		return false
	}
	for _, r := range f.sys.Rules {
		if !r.Morphism.MergesNodes() || !down.MergesNodes() {
			continue
		}
		for m := range r.Matches(f.ctx, g, f.sys.Matching) {
			if !helps(m) {
				continue
			}
			if step := f.apply(m, down.Target); step != nil && len(step.Graph.Nodes) < len(g.Nodes) {
				return step
			}
		}
	}
	return nil
}

// contraction contracts an edge that down contracts onto a matched node, and that the rule cannot
// do without; in a large graph, where a step for each would bury the trace, all such edges.
func (f *follower) contraction(down *graph.Morphism, m *rewrite.Match, next *graph.Graph) *graph.Morphism {
	g, does := down.Source, order.Of(f.sys.Order)
	// contract also returns those of the edges that merge anything.
	contract := func(edges []int) (*graph.Morphism, []int) {
		merged, gone := graph.NewPartition(len(g.Nodes)), make([]bool, len(g.Edges))
		for _, i := range edges {
			ends := g.Edges[i].Nodes
			join := func(v int) bool {
				return merged.Join(ends[slices.IndexFunc(ends, func(u int) bool { return down.Nodes[u] == down.Nodes[v] })], v)
			}
			for _, v := range ends {
				gone[i] = slices.Contains(m.Morphism.Nodes, down.Nodes[v]) && join(v) || gone[i]
			}
			for _, v := range ends {
				if gone[i] && down.Nodes[v] != graph.Undefined {
					join(v) // the edge cannot be contracted again for its other ends
				}
			}
		}
		deleted := g.Restrict(nil, func(e int) bool { return !gone[e] })
		return deleted.Then(deleted.Target.Quotient(merged, nil)), slices.DeleteFunc(slices.Clone(edges), func(e int) bool { return !gone[e] })
	}
	var edges []int
	for i, e := range g.Edges {
		if down.Edges[i] == graph.Undefined && does.Contracts(e.Label) {
			edges = append(edges, i)
		}
	}
	all, edges := contract(edges)
	const large = 100
	if len(g.Nodes) >= large || len(edges) <= 1 {
		return all
	}
	for i := len(edges) - 1; i >= 0 && len(edges) > 1; i-- {
		fewer := slices.Delete(slices.Clone(edges), i, i+1)
		if less, _ := contract(fewer); f.advanceAnywhere(less.Target, m.Rule, next) != nil {
			edges, i = fewer, len(fewer)
		}
	}
	first, _ := contract(edges[:1])
	return first
}

// deleteLeast deletes as little as it takes for the rule to apply. It starts from
// the link alone and puts the other items back, as many at a time as it can.
func (f *follower) deleteLeast(down *graph.Morphism, m *rewrite.Match, next *graph.Graph) *graph.Morphism {
	g, into := down.Source, down.Inverse()
	gone := make([]bool, g.Size()) // nodes, then edges
	var items, atMatch []int
	for v, u := range down.Nodes {
		if u == graph.Undefined {
			gone[v], items = true, append(items, v)
		}
	}
	for i, e := range g.Edges {
		if down.Edges[i] != graph.Undefined || order.Of(f.sys.Order).Keeps(e.Label) {
			continue
		}
		// Edges at the match go last: a forall part may match them only together with others.
		if gone[len(g.Nodes)+i] = true; slices.ContainsFunc(e.Nodes, func(v int) bool { return slices.Contains(m.Morphism.Nodes, down.Nodes[v]) }) {
			atMatch = append(atMatch, len(g.Nodes)+i)
		} else {
			items = append(items, len(g.Nodes)+i)
		}
	}
	rest := func() *graph.Morphism {
		return g.Restrict(func(v int) bool { return !gone[v] }, func(e int) bool { return !gone[len(g.Nodes)+e] })
	}
	mark := func(items []int, as bool) {
		for _, x := range items {
			gone[x] = as
		}
	}
	var putBack func(items []int)
	putBack = func(items []int) {
		if mark(items, false); f.ctx.Err() != nil || f.advanceAt(m, into.Then(rest()), next) != nil {
			return
		}
		if mark(items, true); len(items) > 1 {
			putBack(items[:len(items)/2])
			putBack(items[len(items)/2:])
		}
	}
	putBack(append(items, atMatch...))

	// Of the few that are left, some may be spared by another match, or by a forall part that takes several at once.
	left := min(tries(g), mostSpared)
	spares := func(items []int) bool {
		left--
		mark(items, false)
		if f.advance(into.Then(rest()).Inverse(), m.Rule, next) != nil {
			return true
		}
		mark(items, true)
		return false
	}
	for size := 1; size == 1 || len(m.Rule.Forall) > 0; size++ {
		lost := slices.DeleteFunc(slices.Concat(items, atMatch), func(x int) bool { return !gone[x] })
		if size >= len(lost) || left <= 0 {
			break
		}
		if someSubset(lost, size, nil, func(items []int) bool { return left <= 0 || spares(items) }) {
			size = 0
		}
	}
	return rest()
}

// mostSpared limits the sets of lost items that one step tries to keep after all. It is enough for all sets of nine items.
const mostSpared = 512

// someSubset reports whether test holds for chosen together with so many of the items.
func someSubset(items []int, size int, chosen []int, test func([]int) bool) bool {
	if size == 0 {
		return test(chosen)
	}
	for i := 0; i+size <= len(items); i++ {
		if someSubset(items[i+1:], size-1, append(chosen, items[i]), test) {
			return true
		}
	}
	return false
}

// anyStep takes a step of any other order: if possible one after
// which the rule applies, otherwise one that merges as down does, otherwise any.
func (f *follower) anyStep(down *graph.Morphism, m *rewrite.Match, next *graph.Graph) *graph.Morphism {
	steps, err := f.sys.Order.Steps(f.ctx, down.Source)
	if err != nil {
		f.err = err
		return nil
	}
	var best *graph.Morphism
	for _, step := range steps {
		if slices.ContainsFunc(f.trace.Steps, func(s Step) bool { return s.Lossy && graph.Isomorphic(f.ctx, s.Graph, step.Target) }) {
			continue // steps that keep the size might go round in a circle
		}
		rest := f.morphism(step.Target, down.Target)
		switch {
		case rest == nil:
		case f.advance(rest, m.Rule, next) != nil:
			return step
		case best == nil || step.MergesNodes() && down.MergesNodes() && !best.MergesNodes():
			best = step
		}
	}
	return best
}
