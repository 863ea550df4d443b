package verify

import (
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Shift bounds what applying a main rule, or one copy of a part, does to the number of edges with each counted label.
type Shift struct {
	Most, Least Gain

	// Drops reports whether any number of edges with the label may vanish with a node, whatever Least says.
	Drops func(graph.Label) bool
}

// Shifts returns the shift of a main rule, and then that of each of its parts, in graphs that obey the sorts.
func Shifts(sys *system.System, r *rewrite.Rule, sortOf func(result.Port) int) []Shift {
	var shifts []Shift
	most := Gains(sys, r)
	for k, f := range slices.Concat([]*graph.Morphism{r.Morphism}, r.Parts()) {
		least, left := Gain{}, newSorting(sortOf)
		for _, e := range f.Target.Edges {
			least[e.Label]++
		}
		for _, e := range f.Source.Edges {
			least[e.Label]--
		}
		left.read(slices.Concat(r.Left().Edges, f.Source.Edges)...)
		shifts = append(shifts, Shift{most[k], least, func(label graph.Label) bool {
			for v, image := range f.Nodes {
				sort, known := left.nodes[v]
				for i := 0; i < label.Arity && image == graph.Undefined; i++ {
					if !known || sort == sortOf(result.Port{Label: label.Name, End: i}) {
						return true
					}
				}
			}
			return false
		}})
	}
	return shifts
}

// Adds returns the most that the shift adds to a weighted sum, unless it drops a label whose weight is negative.
func (s Shift) Adds(weights ...result.Weight) (sum int64) {
	for _, w := range weights {
		if w.Weight > 0 {
			sum += int64(w.Weight) * int64(s.Most[w.Label])
		} else {
			sum += int64(w.Weight) * int64(s.Least[w.Label])
		}
	}
	return sum
}

// checkBalances makes sure that no reachable graph exceeds a balance, given that the sorts hold.
func checkBalances(sys *system.System, proof *result.ByPatterns) error {
	if len(proof.Balances) == 0 {
		return nil
	}
	labels, sortOf := byName(sys.Labels()), result.SortOf(proof.Sorts)
	for n, b := range proof.Balances {
		for i, w := range b.Weights {
			if _, known := labels[w.Label]; !known || sys.Simple.Has(w.Label) {
				return Gapf("balance %d weighs %q, which is no counted label of the system", n+1, w.Label)
			} else if w.Weight == 0 || w.Weight < -MaxWeight || w.Weight > MaxWeight || i > 0 && b.Weights[i-1].Label >= w.Label {
				return Gapf("balance %d must give each label one weight, from -%d to %[2]d and not 0", n+1, MaxWeight)
			}
		}
		for i, g := range sys.Initial {
			if Weigh(result.Count(b), g) > int64(b.Limit) {
				return Gapf("initial graph %d is over the limit of balance %d", i+1, n+1)
			}
		}
	}
	for _, r := range sys.AllRules() {
		for _, shift := range Shifts(sys, r, sortOf) {
			drops := func(w result.Weight) bool { return w.Weight < 0 && shift.Drops(labels[w.Label]) }
			for n, b := range proof.Balances {
				if shift.Adds(b.Weights...) > 0 || slices.ContainsFunc(b.Weights, drops) {
					return Gapf("rule %q may raise balance %d", r.Name, n+1)
				}
			}
		}
	}
	return nil
}

func byName(labels []graph.Label) map[string]graph.Label {
	named := map[string]graph.Label{}
	for _, label := range labels {
		named[label.Name] = label
	}
	return named
}

// RuledOut returns patterns that no graph within the balances has: a few edges that weigh more than
// a limit, and no edge that weighs less than nothing. The balances must weigh only counted labels of the system.
func RuledOut(sys *system.System, balances []result.Balance) []*rewrite.Pattern {
	const mostEdges, mostPatterns = 3, 64 // for each balance
	var all []*rewrite.Pattern
	labels := byName(sys.Labels())
	for _, b := range balances {
		var found []*rewrite.Pattern
		var grow func(p *rewrite.Pattern, weights []result.Weight, sum int)
		grow = func(p *rewrite.Pattern, weights []result.Weight, sum int) {
			if sum > b.Limit {
				found = append(found, withoutNegatives(p, b, labels))
				return
			}
			for i, w := range weights {
				if w.Weight > 0 && len(p.Graph.Edges) < mostEdges && len(found) < mostPatterns {
					grow(withEdgeAnywhere(p, labels[w.Label]), weights[i:], sum+w.Weight)
				}
			}
		}
		grow(&rewrite.Pattern{Graph: &graph.Graph{}}, b.Weights, 0)
		all = append(all, found...)
	}
	return all
}

func withoutNegatives(p *rewrite.Pattern, b result.Balance, labels map[string]graph.Label) *rewrite.Pattern {
	for _, w := range b.Weights {
		if w.Weight < 0 {
			p.Not = append(p.Not, withEdgeAnywhere(&rewrite.Pattern{Graph: &graph.Graph{Nodes: p.Graph.Nodes}}, labels[w.Label]))
		}
	}
	return p
}

// withEdgeAnywhere returns a pattern without conditions with a further edge, each of whose ends is a "?".
func withEdgeAnywhere(p *rewrite.Pattern, label graph.Label) *rewrite.Pattern {
	nodes, loose, e := slices.Clone(p.Graph.Nodes), slices.Clone(p.Loose), graph.Edge{Label: label.Name}
	for range label.Arity {
		e.Nodes, loose = append(e.Nodes, len(nodes)), append(loose, len(nodes))
		nodes = append(nodes, fmt.Sprint("_", len(nodes)+1))
	}
	return &rewrite.Pattern{Graph: &graph.Graph{Nodes: nodes, Edges: append(slices.Clone(p.Graph.Edges), e)}, Guard: rewrite.Guard{Loose: loose}}
}
