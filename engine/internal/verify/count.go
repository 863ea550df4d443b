package verify

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// MaxWeight keeps every weighted sum far inside an int64.
const MaxWeight = 1 << 30

func weightOf(c result.Count, label string) int64 {
	for _, w := range c.Weights {
		if w.Label == label {
			return int64(w.Weight)
		}
	}
	return 0
}

// Weigh adds up the weights of the edges of g.
func Weigh(c result.Count, g *graph.Graph) int64 {
	var sum int64
	for _, w := range c.Weights {
		sum += int64(w.Weight) * int64(g.Count(w.Label))
	}
	return sum
}

// Gains returns, for each label, the most that applying f can add to the number
// of its edges. Edges that vanish with a node only lower that.
func Gains(f *graph.Morphism, matching rewrite.Matching) map[string]int {
	gain := map[string]int{}
	for i, origin := range f.Inverse().Edges {
		if origin == graph.Undefined || matching == rewrite.Injective {
			gain[f.Target.Edges[i].Label]++
		}
	}
	for i, e := range f.Source.Edges {
		if matching == rewrite.Injective || f.Edges[i] == graph.Undefined && !mayCoincideWithEarlier(f, i) {
			gain[e.Label]--
		}
	}
	return gain
}

// mayCoincideWithEarlier reports whether a conflict-free match can put the deleted edge i on an earlier deleted one.
func mayCoincideWithEarlier(f *graph.Morphism, i int) bool {
	e := f.Source.Edges[i]
	alike := func(u, v int) bool { return (f.Nodes[u] == graph.Undefined) == (f.Nodes[v] == graph.Undefined) }
	for j, other := range f.Source.Edges[:i] {
		if f.Edges[j] == graph.Undefined && other.Label == e.Label && slices.EqualFunc(e.Nodes, other.Nodes, alike) {
			return true
		}
	}
	return false
}

// Pieces returns what one application of r may consist of: the main rule, and any number of each forall part.
func Pieces(r *rewrite.Rule) []*graph.Morphism {
	return append([]*graph.Morphism{r.Morphism}, r.Forall...)
}

// Raises reports whether an application of the rule may raise the count.
func Raises(r *rewrite.Rule, matching rewrite.Matching, c result.Count) bool {
	return slices.ContainsFunc(Pieces(r), func(f *graph.Morphism) bool {
		var sum int64
		for label, gain := range Gains(f, matching) {
			sum += weightOf(c, label) * int64(gain)
		}
		return sum > 0
	})
}

// ExcludingCount returns the first count that g exceeds, or -1.
func ExcludingCount(counts []result.Count, g *graph.Graph) int {
	return slices.IndexFunc(counts, func(c result.Count) bool { return Weigh(c, g) > int64(c.Limit) })
}

func (v *verifier) count(sys *system.System, count result.Count, number int, typeGraphs [][]*graph.Graph) error {
	for i, w := range count.Weights {
		if w.Weight <= 0 || w.Weight > MaxWeight || slices.ContainsFunc(count.Weights[:i], func(other result.Weight) bool { return other.Label == w.Label }) {
			return Gapf("count %d must give each label one weight, from 1 to %d", number, MaxWeight)
		}
	}
	for i, g := range sys.Initial {
		if Weigh(count, g) > int64(count.Limit) {
			return Gapf("initial graph %d is over the limit of count %d", i+1, number)
		}
	}
	for _, r := range sys.Rules {
		if Raises(r, sys.Matching, count) && ExcludingTypeGraphs(v.ctx, typeGraphs, r.Left()) < 0 {
			return Gapf("rule %q may raise count %d", r.Name, number)
		}
	}
	return nil
}
