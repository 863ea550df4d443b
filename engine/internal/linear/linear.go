// Package linear solves one sparse linear program for many right-hand sides:
// minimize the cost of x >= 0 such that A x >= b, where no cost is negative.
//
// It is the revised dual simplex method. The last optimum stays dual feasible when
// b changes, so each solution starts from the one before and takes a few pivots.
// gonum's solver is dense and cannot start from an earlier basis.
//
// The arithmetic is floating point, so an answer is only a proposal. Every product
// is rounded by itself, so that no machine fuses operations and gets other digits.
package linear

import (
	"context"
	"math"
	"slices"
)

// Tolerance is the size below which a number counts as zero.
const Tolerance = 1e-7

// Entry is a coefficient that is not zero, with its place in a row or a column.
type Entry struct {
	At    int
	Value float64
}

// Program is the matrix and the costs. It never changes, so solvers may share it.
// It is kept as s - A x = -b, with a slack variable for each row after the variables of x.
type Program struct {
	columns, rows [][]Entry
	costs         []float64
}

// NewProgram returns the program with so many rows, and the given columns of A and costs.
func NewProgram(rows int, columns [][]Entry, costs []float64) *Program {
	p := &Program{rows: make([][]Entry, rows), costs: make([]float64, len(columns)+rows)}
	add := func(column []Entry, sign float64) {
		j := len(p.columns)
		p.columns = append(p.columns, slices.Clone(column))
		for k, e := range column {
			p.columns[j][k].Value *= sign
			p.rows[e.At] = append(p.rows[e.At], Entry{j, sign * e.Value})
		}
	}
	for j, column := range columns {
		add(column, -1)
		// These programs are full of ties, which would make the method stall. Slightly uneven costs break them.
		_, uneven := math.Modf(float64(float64(j+1) * math.Phi))
		p.costs[j] = costs[j] + float64(1e-4*uneven)
	}
	for i := range rows {
		add([]Entry{{i, 1}}, 1)
	}
	return p
}

// Status is how an attempt to solve has ended.
type Status int

const (
	// Unfinished means that the solver was stopped, or that rounding errors got in its way.
	Unfinished Status = iota
	// Optimal means that Cost, Value and Penalty describe a cheapest solution.
	Optimal
	// Infeasible means that there is no solution, as Certificate shows.
	Infeasible
)

// Solver holds a basis of a program. It is not safe for concurrent use.
type Solver struct {
	// Work is the effort so far, in numbers looked at.
	Work int

	*Program
	inverse inverse
	basic   []int     // the variable of each row
	rowOf   []int     // the row of each variable, or -1
	values  []float64 // of the basic variables
	reduced []float64 // the reduced cost of each variable
	pivots  int       // since the inverse was last built afresh

	multipliers, column []float64 // a row of the inverse, and the entering column in terms of the basis
	pivotRow            []float64 // for each variable; zero but for those of touched
	touched             []int
}

// NewSolver returns a solver at x = 0.
func (p *Program) NewSolver() *Solver {
	m, n := len(p.rows), len(p.columns)
	s := &Solver{Program: p, basic: make([]int, m), rowOf: make([]int, n), values: make([]float64, m), reduced: make([]float64, n),
		multipliers: make([]float64, m), column: make([]float64, m), pivotRow: make([]float64, n)}
	s.restart()
	return s
}

// restart makes the slack variables the basis.
func (s *Solver) restart() {
	s.inverse, s.pivots = s.inverse[:0], 0
	copy(s.reduced, s.costs)
	for j := range s.rowOf {
		s.rowOf[j] = max(-1, j-len(s.columns)+len(s.rows))
	}
	for i := range s.basic {
		s.basic[i] = len(s.columns) - len(s.rows) + i
	}
}

// Solve looks for a cheapest x with A x >= b.
func (s *Solver) Solve(ctx context.Context, b []float64) Status {
	const stale = 64 // pivots after which building the inverse afresh pays
	s.evaluate(b)
	for range 1000 + 20*len(s.rows) {
		if s.pivots >= stale {
			s.refresh()
			s.evaluate(b)
		}
		row := s.leaving()
		if row < 0 {
			return Optimal
		}
		entering := s.entering(row)
		if entering < 0 {
			return Infeasible
		}
		if ctx.Err() != nil || !s.pivot(row, entering) {
			break
		}
	}
	s.restart()
	return Unfinished
}

// Cost returns the cost of the solution, to about four digits.
func (s *Solver) Cost() (cost float64) {
	for i, j := range s.basic {
		cost += float64(s.costs[j] * s.values[i])
	}
	return cost
}

// Value returns the j-th entry of the solution.
func (s *Solver) Value(j int) float64 {
	if s.rowOf[j] < 0 {
		return 0
	}
	return s.values[s.rowOf[j]]
}

// Penalty returns how much more a solution costs, at the least, if its j-th entry must be 1 or more.
func (s *Solver) Penalty(j int) float64 { return s.reduced[j] }

// Certificate returns a y >= 0 with y A <= 0 and y b > 0. It is valid until the next Solve.
func (s *Solver) Certificate() []float64 { return s.multipliers }
