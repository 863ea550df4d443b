package prove

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
)

// maxWeight keeps every weighted sum far inside an int64.
const maxWeight = 1 << 30

func weightOf(c search.Count, label string) int64 {
	for _, w := range c.Weights {
		if w.Label == label {
			return int64(w.Weight)
		}
	}
	return 0
}

func weigh(c search.Count, g *graph.Graph) int64 {
	var sum int64
	for _, w := range c.Weights {
		sum += int64(w.Weight) * int64(g.Count(w.Label))
	}
	return sum
}

// gains returns, for each label, the most that applying f can add to the number
// of its edges. Edges that vanish with a node only lower that.
func gains(f *graph.Morphism, matching rewrite.Matching) map[string]int {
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

// morphisms returns what one application of r may consist of: the main rule, and any number of each forall part.
func morphisms(r *rewrite.Rule) []*graph.Morphism {
	return append([]*graph.Morphism{r.Morphism}, r.Forall...)
}

// raises reports whether an application of the rule may raise the count.
func raises(r *rewrite.Rule, matching rewrite.Matching, c search.Count) bool {
	return slices.ContainsFunc(morphisms(r), func(f *graph.Morphism) bool {
		var sum int64
		for label, gain := range gains(f, matching) {
			sum += weightOf(c, label) * int64(gain)
		}
		return sum > 0
	})
}

// counter finds weights that no rule raises and under which a given graph is
// heavier than every initial graph. For a Petri net they exist exactly when the
// state equation cannot cover that marking over the rationals.
type counter struct {
	sys     *system.System
	labels  []graph.Label
	gains   [][]float64 // a row for each morphism, a column for each label
	program *simplex
	failed  map[string]bool
}

func newCounter(sys *system.System, rules []*rewrite.Rule) *counter {
	c := &counter{sys: sys, labels: sys.Labels(), failed: map[string]bool{}}
	const mostCells = 4 << 20
	if len(c.labels)*(len(rules)+len(sys.Initial)) > mostCells {
		return c
	}
	for _, r := range rules {
		for _, f := range morphisms(r) {
			gain := gains(f, sys.Matching)
			if row := c.row(func(label string) int { return gain[label] }, 0); slices.Max(row) > 0 {
				c.gains = append(c.gains, row)
			}
		}
	}
	// The last variable is the limit. The last row keeps the weights finite.
	rows := slices.Clone(c.gains)
	for _, g := range sys.Initial {
		rows = append(rows, c.row(g.Count, -1))
	}
	c.program = newSimplex(append(rows, c.row(func(string) int { return 1 }, 0)))
	return c
}

func (c *counter) row(count func(label string) int, limit float64) []float64 {
	row := make([]float64, len(c.labels), len(c.labels)+1)
	for i, label := range c.labels {
		row[i] = float64(count(label.Name))
	}
	return append(row, limit)
}

// separate returns a count that g exceeds. Floating point only proposes it; whole numbers confirm it.
func (c *counter) separate(ctx context.Context, g *graph.Graph, work *int) (search.Count, bool) {
	var key []byte
	for _, label := range graph.Labels(g) {
		key = fmt.Appendf(key, "%q%d", label.Name, g.Count(label.Name))
	}
	if c.program == nil || c.failed[string(key)] {
		return search.Count{}, false
	}
	if weights := wholeNumbers(c.program.maximize(ctx, c.row(g.Count, -1), work), len(c.labels)); weights != nil && !slices.ContainsFunc(c.gains, func(row []float64) bool {
		var sum int64
		for i, w := range weights {
			sum += int64(w) * int64(row[i])
		}
		return sum > 0
	}) {
		var count search.Count
		for i, w := range weights {
			if w > 0 {
				count.Weights = append(count.Weights, search.Weight{Label: c.labels[i].Name, Weight: w})
			}
		}
		for _, initial := range c.sys.Initial {
			count.Limit = max(count.Limit, int(weigh(count, initial)))
		}
		if weigh(count, g) > int64(count.Limit) {
			return count, true
		}
	}
	c.failed[string(key)] = true
	return search.Count{}, false
}

// wholeNumbers scales the first n values to small whole numbers, or returns nil.
func wholeNumbers(values []float64, n int) []int {
	if values == nil {
		return nil
	}
	least := 1.0
	for _, x := range values[:n] {
		if x > tolerance {
			least = min(least, x)
		}
	}
	const mostFactor = 1000
	whole := make([]int, n)
factors:
	for factor := 1.0; factor <= mostFactor; factor++ {
		for i, x := range values[:n] {
			x *= factor / least
			if math.Abs(x-math.Round(x)) > 1e-4 || x > maxWeight {
				continue factors
			}
			whole[i] = max(0, int(math.Round(x)))
		}
		return whole
	}
	return nil
}
