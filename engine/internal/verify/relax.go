package verify

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// ForMinors returns a system with the minor order that is safe only if the given one is, or nil
// if it knows of none. It has no conditions, parts or facts, matches conflict-free, and may
// apply set-up rules at any time.
//
// For each run of the given system it has a run whose graphs contain those of the first. A match stays
// one in a larger graph, as no condition is left. It is conflict-free, or else the answer is nil. And all
// that is left out makes a graph smaller: parts that only delete, and parallel facts becoming one.
// Lastly, a graph that contains an error has that error as a minor.
func ForMinors(sys *system.System) *system.System {
	const mostNodes = 8 // of an error with a "?", which is replaced by all the graphs that it stands for
	if !order.Of(sys.Order).OnlyDeletes() {
		return nil
	}
	relaxed := &system.System{Name: sys.Name, Order: order.Minor, Matching: rewrite.ConflictFree, Initial: sys.Initial}
	for _, r := range sys.AllRules() {
		if mayConflict(r, sys.Simple) || slices.ContainsFunc(r.Parts(), func(f *graph.Morphism) bool { return !onlyDeletes(r, f) }) {
			return nil
		}
		relaxed.Rules = append(relaxed.Rules, &rewrite.Rule{Name: r.Name, Morphism: r.Morphism})
	}
	for _, p := range sys.ErrorPatterns() {
		if len(p.Loose) > 0 && len(p.Graph.Nodes) > mostNodes {
			return nil
		}
		for nodes := range graph.Partitions(len(p.Graph.Nodes), func(int, int) bool { return len(p.Loose) > 0 }) {
			if f := p.Graph.Quotient(nodes, nil); keepsApart(f, p.Loose) {
				relaxed.Errors = append(relaxed.Errors, sys.Simple.Collapse(f.Target).Target)
			}
		}
	}
	return relaxed
}

// keepsApart reports whether f merges no two nodes of which neither is loose.
func keepsApart(f *graph.Morphism, loose []int) bool {
	taken := map[int]bool{}
	for v, image := range f.Nodes {
		if !slices.Contains(loose, v) {
			if taken[image] {
				return false
			}
			taken[image] = true
		}
	}
	return true
}

// mayConflict reports whether an item that the rule deletes and one that it keeps may land on one fact.
func mayConflict(r *rewrite.Rule, simple rewrite.Facts) bool {
	mayCoincide := func(v, w int) bool {
		return v == w || slices.Contains(r.Guard.Loose, v) || slices.Contains(r.Guard.Loose, w)
	}
	for i, e := range r.Left().Edges {
		for k, other := range r.Left().Edges {
			if r.Morphism.Edges[i] == graph.Undefined && r.Morphism.Edges[k] != graph.Undefined &&
				e.Label == other.Label && simple.Has(e.Label) && slices.EqualFunc(e.Nodes, other.Nodes, mayCoincide) {
				return true
			}
		}
	}
	return false
}

// onlyDeletes reports whether a part of r creates nothing and merges nothing.
func onlyDeletes(r *rewrite.Rule, part *graph.Morphism) bool {
	main := len(r.Right().Nodes)
	own := &graph.Morphism{Nodes: part.Nodes[len(r.Left().Nodes):], Edges: part.Edges}
	back := part.Inverse()
	return own.IsInjective() && !slices.Contains(back.Edges, graph.Undefined) && !slices.Contains(back.Nodes[main:], graph.Undefined) &&
		!slices.ContainsFunc(own.Nodes, func(y int) bool { return y != graph.Undefined && y < main })
}
