package invariant

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// count says that the weights of a reachable graph's edges add up to at most a limit.
type count struct{ result.Count }

func (c *count) Excludes(_ context.Context, g *graph.Graph) bool {
	return verify.Weigh(c.Count, g) > int64(c.Limit)
}

func (c *count) Describe(proof *result.Proof) { proof.Counts = append(proof.Counts, c.Count) }

func findCounts(sys *system.System, live []*rewrite.Rule) finder {
	c := newCounter(sys, live)
	return func(ctx context.Context, g *graph.Graph, work *int) Invariant {
		if found, ok := c.separate(ctx, g, work); ok {
			return &count{found}
		}
		return nil
	}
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
		for _, gain := range verify.Gains(sys, r) {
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
func (c *counter) separate(ctx context.Context, g *graph.Graph, work *int) (result.Count, bool) {
	var key []byte
	for _, label := range graph.Labels(g) {
		key = fmt.Appendf(key, "%q%d", label.Name, g.Count(label.Name))
	}
	if c.program == nil || c.failed[string(key)] {
		return result.Count{}, false
	}
	if weights := wholeNumbers(c.program.maximize(ctx, c.row(g.Count, -1), work), len(c.labels)); weights != nil && !slices.ContainsFunc(c.gains, func(row []float64) bool {
		var sum int64
		for i, w := range weights {
			sum += int64(w) * int64(row[i])
		}
		return sum > 0
	}) {
		var count result.Count
		for i, w := range weights {
			if w > 0 {
				count.Weights = append(count.Weights, result.Weight{Label: c.labels[i].Name, Weight: w})
			}
		}
		for _, initial := range c.sys.Initial {
			count.Limit = max(count.Limit, int(verify.Weigh(count, initial)))
		}
		if verify.Weigh(count, g) > int64(count.Limit) {
			return count, true
		}
	}
	c.failed[string(key)] = true
	return result.Count{}, false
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
			if math.Abs(x-math.Round(x)) > 1e-4 || x > verify.MaxWeight {
				continue factors
			}
			whole[i] = max(0, int(math.Round(x)))
		}
		return whole
	}
	return nil
}
