package invariant

import (
	"context"
	"math"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/linear"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/verify"
)

// count says that the weights of a reachable graph's edges add up to at most a limit.
type count struct{ result.Count }

func (c *count) Excludes(_ context.Context, g *graph.Graph) bool {
	return verify.Weigh(c.Count, g) > int64(c.Limit)
}

func (c *count) Describe(proof *result.Proof) { proof.Counts = append(proof.Counts, c.Count) }

// findCounts looks for weights that no rule raises and under which a given graph is heavier
// than every initial graph. They exist exactly when the state equation cannot reach the graph
// over the rationals. Floating point only proposes them, and whole numbers confirm them.
func findCounts(ctx context.Context, p *Pool) finder {
	e := p.Equation(ctx).NewEstimator()
	failed := map[uint64]bool{} // by a hash of the labels: a collision only loses a count
	return func(ctx context.Context, g *graph.Graph, work *int) Invariant {
		var key uint64
		for _, edge := range g.Edges {
			if i, ok := e.row[edge.Label]; ok {
				key += graph.Mix(uint64(i) + 1)
			}
		}
		if failed[key] {
			return nil
		}
		before := e.Work()
		status := e.solve(ctx, nil, g)
		if *work += 1 + e.Work() - before; status == linear.Infeasible {
			*work += len(e.gains) / 8
			if c := e.count(p); c != nil && c.Excludes(ctx, g) {
				return c
			}
		}
		failed[key] = true
		return nil
	}
}

// count turns the reason why the latest question had no solution into a count, or returns nil.
func (e *Estimator) count(p *Pool) *count {
	c := &count{}
	for i, w := range wholeNumbers(e.solver.Certificate()[:len(e.labels)]) {
		if w > 0 {
			c.Weights = append(c.Weights, result.Weight{Label: e.labels[i].Name, Weight: w})
		}
	}
	if slices.ContainsFunc(e.gains, func(gain verify.Gain) bool { return gain.Raises(c.Count) }) {
		return nil
	}
	for _, initial := range p.sys.Initial {
		c.Limit = max(c.Limit, int(verify.Weigh(c.Count, initial)))
	}
	return c
}

// wholeNumbers scales values that are not negative to small whole numbers, or returns nil.
func wholeNumbers(values []float64) []int {
	least := math.Inf(1)
	for _, x := range values {
		if x > linear.Tolerance {
			least = min(least, x)
		}
	}
	const mostFactor = 1000
	whole := make([]int, len(values))
factors:
	for factor := 1.0; factor <= mostFactor; factor++ {
		for i, x := range values {
			x = float64(x * (factor / least))
			if math.Abs(x-math.Round(x)) > 1e-4 || x > verify.MaxWeight {
				continue factors
			}
			whole[i] = max(0, int(math.Round(x)))
		}
		return whole
	}
	return nil
}
