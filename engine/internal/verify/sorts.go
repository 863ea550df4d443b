package verify

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// sorting gives nodes their sort, by index.
type sorting struct {
	of    func(result.Port) int
	nodes map[int]int
}

func newSorting(of func(result.Port) int) sorting { return sorting{of, map[int]int{}} }

// give reports whether the node had no other sort.
func (s sorting) give(v, sort int) bool {
	old, had := s.nodes[v]
	s.nodes[v] = sort
	return !had || old == sort
}

// read gives the ends of the edges their sorts, and reports whether those agree.
func (s sorting) read(edges ...graph.Edge) bool {
	for _, e := range edges {
		for i, v := range e.Nodes {
			if !s.give(v, s.of(result.Port{Label: e.Label, End: i})) {
				return false
			}
		}
	}
	return true
}

// checkSorts makes sure that, in every reachable graph, all ends at one node are in one class.
func checkSorts(sys *system.System, sorts [][]result.Port) error {
	of, inUse := result.SortOf(sorts), map[int]bool{}
	for _, label := range sys.Labels() {
		for i := range label.Arity {
			inUse[of(result.Port{Label: label.Name, End: i})] = true
		}
	}
	if len(inUse) < 2 {
		return nil
	}
	for i, g := range sys.Initial {
		if !newSorting(of).read(g.Edges...) {
			return Gapf("initial graph %d has a node of two sorts", i+1)
		}
	}
	for _, r := range sys.AllRules() {
		if !keepsSorts(r, of) {
			return Gapf("rule %q may give a node two sorts", r.Name)
		}
	}
	return nil
}

// keepsSorts reports whether each node that gains an end, or is merged, is new or shows its sort on the left side.
func keepsSorts(r *rewrite.Rule, of func(result.Port) int) bool {
	created := newSorting(of) // the main rule's new nodes, which all its parts share
	for _, f := range slices.Concat([]*graph.Morphism{r.Morphism}, r.Parts()) {
		left, right := newSorting(of), newSorting(of)
		if !left.read(r.Left().Edges...) || !left.read(f.Source.Edges...) {
			continue // it matches in no graph that obeys the sorts
		}
		if !right.read(f.Target.Edges...) {
			return false
		}
		for y, sources := range graph.Preimages(f.Nodes, len(f.Target.Nodes)) {
			sort, hasEnd := right.nodes[y]
			if len(sources) == 0 && hasEnd && y < len(r.Right().Nodes) && !created.give(y, sort) {
				return false
			}
			for _, v := range sources {
				if was, known := left.nodes[v]; (hasEnd || len(sources) > 1) && (!known || !right.give(y, was)) {
					return false
				}
			}
		}
	}
	return true
}
