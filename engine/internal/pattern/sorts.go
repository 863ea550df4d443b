package pattern

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// sorting divides the ends of all labels into sorts, such that in every reachable
// graph the ends at one node are of one sort. A thread is then never a cell.
type sorting struct {
	sorts int
	ends  [][]int // by label and place

	// bare is set if something matches a node without matching an edge at it. There is then one sort.
	bare bool
}

// findSorts joins the ends that meet at a node of an initial graph or of a rule, on either side.
func (v *vocabulary) findSorts(sys *system.System, sorted bool) {
	first, total := make([]int, len(v.labels)), 0
	for i, label := range v.labels {
		first[i], total = total, total+label.Arity
	}
	joined := graph.NewPartition(total)
	meet := func(at []int, u, end int) {
		if at[u] == graph.Undefined {
			at[u] = end
		} else if end != graph.Undefined {
			joined.Join(at[u], end)
		}
	}
	// endsAt returns an end at each node of g, whose first nodes have the given ones too.
	endsAt := func(g *graph.Graph, around []int) []int {
		at := graph.Unmapped(len(g.Nodes))
		copy(at, around)
		for _, e := range g.Edges {
			for i, u := range e.Nodes {
				meet(at, u, first[v.number[e.Label]]+i)
			}
		}
		return at
	}
	sides := func(f *graph.Morphism, left, right []int) ([]int, []int) {
		left, right = endsAt(f.Source, left), endsAt(f.Target, right)
		for u, image := range f.Nodes {
			if image != graph.Undefined {
				meet(right, image, left[u])
			}
		}
		return left, right
	}
	for _, g := range sys.Initial {
		endsAt(g, nil)
	}
	for _, r := range slices.Concat(sys.Setup, sys.Rules) {
		v.bare = v.bare || hasBareNode(r.Pattern(), 0)
		left, right := sides(r.Morphism, nil, nil)
		for _, part := range partsOf(r) {
			v.bare = v.bare || hasBareNode(&rewrite.Pattern{Graph: part.Morphism.Source, Guard: part.Guard}, len(left))
			_, ends := sides(part.Morphism, left, right)
			copy(right, ends) // a node that the main rule creates may get its edges from parts alone
		}
	}
	for _, p := range slices.Concat(sys.ErrorPatterns(), sys.Lemmas) {
		v.bare = v.bare || hasBareNode(p, 0)
	}
	sortOf, sorts := joined.Blocks()
	if v.bare || !sorted {
		sortOf, sorts = make([]int, total), 1
	}
	v.sorts = max(sorts, 1)
	for i, label := range v.labels {
		v.ends = append(v.ends, sortOf[first[i]:first[i]+label.Arity])
	}
}

// partsOf returns the each parts of a rule, or its forall parts.
func partsOf(r *rewrite.Rule) []*rewrite.Part {
	parts := slices.Clip(r.Each)
	for _, f := range r.Forall {
		parts = append(parts, &rewrite.Part{Morphism: f})
	}
	return parts
}

// hasBareNode reports whether a node of p, from the given one on, or of a condition in it, has no edge where it is introduced.
func hasBareNode(p *rewrite.Pattern, from int) bool {
	for u := from; u < len(p.Graph.Nodes); u++ {
		if !slices.ContainsFunc(p.Graph.Edges, func(e graph.Edge) bool { return slices.Contains(e.Nodes, u) }) {
			return true
		}
	}
	return slices.ContainsFunc(p.Not, func(inner *rewrite.Pattern) bool { return hasBareNode(inner, len(p.Graph.Nodes)) })
}

// sortOf returns the sort of the first end at a node, or else graph.Undefined.
func (v *vocabulary) sortOf(g *graph.Graph, u int) int {
	if v.sorts == 1 {
		return 0
	}
	for _, e := range g.Edges {
		if i := slices.Index(e.Nodes, u); i >= 0 {
			return v.ends[v.number[e.Label]][i]
		}
	}
	return graph.Undefined
}

// ports returns the sorts as a proof states them.
func (v *vocabulary) ports() [][]result.Port {
	if v.sorts == 1 {
		return nil
	}
	ports := make([][]result.Port, v.sorts)
	for label, ends := range v.ends {
		for i, sort := range ends {
			ports[sort] = append(ports[sort], result.Port{Label: v.labels[label].Name, End: i})
		}
	}
	return ports
}
