package invariant

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/linear"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Equation is the state equation of a system that is seen as a Petri net, with
// a place for each label: the edges at the end of a run are at most those at its
// start, plus each rule's gain times the number of its applications. It never changes.
//
// Its variables are those numbers, and then a share of each initial graph. It has a row
// for each label, and a last one that limits the sum of the shares.
type Equation struct {
	labels   []graph.Label
	row      map[string]int
	gains    []verify.Gain // those that add to some label
	variable map[*rewrite.Rule]int
	program  *linear.Program
}

func newEquation(sys *system.System, live []*rewrite.Rule) *Equation {
	q := &Equation{row: map[string]int{}, variable: map[*rewrite.Rule]int{}}
	var columns [][]linear.Entry
	var costs []float64
	// Only labels that can arise get a row, in the order of their names.
	arising := slices.Clone(sys.Initial)
	for _, r := range live {
		arising = append(arising, r.Graphs()...)
	}
	q.labels = graph.Labels(arising...)
	for i, label := range q.labels {
		q.row[label.Name] = i
	}
	for _, r := range live {
		for piece, gain := range verify.Gains(sys, r) {
			column := q.column(gain)
			if !slices.ContainsFunc(column, func(e linear.Entry) bool { return e.Value > 0 }) {
				continue
			}
			cost := 0.0 // a part takes no step of its own
			if piece == 0 {
				q.variable[r], cost = len(columns), 1
			}
			q.gains, columns, costs = append(q.gains, gain), append(columns, column), append(costs, cost)
		}
	}
	for _, g := range sys.Initial {
		edges := verify.Gain{}
		for _, e := range g.Edges {
			edges[e.Label]++
		}
		columns, costs = append(columns, append(q.column(edges), linear.Entry{At: len(q.labels), Value: -1})), append(costs, 0)
	}
	q.program = linear.NewProgram(len(q.labels)+1, columns, costs)
	return q
}

func (q *Equation) column(gain verify.Gain) (column []linear.Entry) {
	for label, n := range gain {
		if n != 0 {
			column = append(column, linear.Entry{At: q.row[label], Value: float64(n)})
		}
	}
	slices.SortFunc(column, func(a, b linear.Entry) int { return a.At - b.At })
	return column
}

// Estimator solves an equation again and again, the faster the more alike the questions are.
type Estimator struct {
	*Equation
	solver *linear.Solver
	need   []float64
}

// NewEstimator returns an estimator for one goroutine.
func (q *Equation) NewEstimator() *Estimator {
	return &Estimator{q, q.program.NewSolver(), make([]float64, len(q.labels)+1)}
}

// Work is the effort so far, in the units of a search's work.
func (e *Estimator) Work() int { return e.solver.Work / 1000 }

// solve asks for a run from the graph from, or from the initial graphs if that is nil, to as many edges as to has.
// Labels that cannot arise are left to the type graphs.
func (e *Estimator) solve(ctx context.Context, from, to *graph.Graph) linear.Status {
	clear(e.need)
	add := func(g *graph.Graph, sign float64) {
		for _, edge := range g.Edges {
			if i, ok := e.row[edge.Label]; ok {
				e.need[i] += sign
			}
		}
	}
	if add(to, 1); from == nil {
		e.need[len(e.labels)] = -1
	} else {
		add(from, -1)
	}
	return e.solver.Solve(ctx, e.need)
}

// Distance returns about how many steps it takes at the least from one graph to above another.
// It reports false if the equation has no solution, or none was found.
func (e *Estimator) Distance(ctx context.Context, from, to *graph.Graph) (float64, bool) {
	if e.solve(ctx, from, to) != linear.Optimal {
		return 0, false
	}
	return e.solver.Cost(), true
}

// Detour returns how much the latest distance grows at the least if the run starts with
// the rule, and whether the solution that was found applies the rule.
func (e *Estimator) Detour(r *rewrite.Rule) (steps float64, used bool) {
	j, ok := e.variable[r]
	if !ok {
		return 1, false
	}
	return e.solver.Penalty(j), e.solver.Value(j) > linear.Tolerance
}
