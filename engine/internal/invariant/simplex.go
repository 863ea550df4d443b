package invariant

import (
	"context"
	"math"
	"slices"
)

const tolerance = 1e-9

// simplex maximizes one objective after another over x >= 0, where each row
// times x is at most 0, except the last, which is at most 1. Each run starts
// from the vertex at which the one before ended; a library's solver cannot do
// that, and would take most of the time of a proof for a Petri net.
type simplex struct {
	rows [][]float64

	// Row i of the table says: basic[i] = table[i][n] - sum of table[i][j] * free[j].
	// Column n+1 perturbs column n, to break the ties of which these programs are full.
	// Variables from n on are slack.
	table       [][]float64
	basic, free []int
	pivots      int
}

func newSimplex(rows [][]float64) *simplex { return &simplex{rows: rows} }

func (s *simplex) reset() {
	n := len(s.rows[0])
	s.table, s.basic, s.free, s.pivots = nil, nil, nil, 0
	for j := range n {
		s.free = append(s.free, j)
	}
	for i, row := range s.rows {
		_, perturbation := math.Modf(float64(i+1) * math.Phi)
		s.table, s.basic = append(s.table, slices.Concat(row, []float64{0, 1 + perturbation})), append(s.basic, n+i)
	}
	s.table[len(s.rows)-1][n] = 1
}

// maximize returns an x at which the objective is positive and, as far as it could tell, greatest; or nil.
func (s *simplex) maximize(ctx context.Context, objective []float64, work *int) []float64 {
	const stale = 2000 // pivots after which rounding errors may have piled up
	if s.table == nil || s.pivots > stale {
		s.reset()
	}
	n := len(objective)
	cost := make([]float64, n+2) // a row like the others, for the objective
	for j, v := range s.free {
		if v < n {
			cost[j] = -objective[v]
		}
	}
	for i, v := range s.basic {
		if v < n && objective[v] != 0 {
			addMultiple(cost, s.table[i], objective[v])
		}
	}
	for range 4 * (n + len(s.rows)) {
		column := slices.Index(cost[:n], slices.Min(cost[:n]))
		if column < 0 || cost[column] > -tolerance || ctx.Err() != nil {
			break
		}
		row := s.leaving(column)
		if row < 0 {
			break
		}
		*work += 1 + s.pivot(row, column, cost)*n/2000
	}
	if cost[n] <= tolerance {
		return nil
	}
	x := make([]float64, n)
	for i, v := range s.basic {
		if v < n {
			x[v] = s.table[i][n]
		}
	}
	return x
}

// leaving returns the row that limits the column first, or -1.
func (s *simplex) leaving(column int) int {
	n := len(s.free)
	best, bestRatio, bestTie := -1, math.Inf(1), 0.0
	for i, row := range s.table {
		if row[column] <= 1e-7 {
			continue
		}
		ratio, tie := row[n]/row[column], row[n+1]/row[column]
		if ratio < bestRatio-tolerance || ratio < bestRatio+tolerance && tie < bestTie {
			best, bestRatio, bestTie = i, ratio, tie
		}
	}
	return best
}

// pivot exchanges a basic and a free variable, and returns the number of rows that changed.
func (s *simplex) pivot(row, column int, cost []float64) (changed int) {
	s.basic[row], s.free[column] = s.free[column], s.basic[row]
	s.pivots++
	chosen := s.table[row]
	scale := 1 / chosen[column]
	chosen[column] = 1
	for j := range chosen {
		chosen[j] *= scale
	}
	eliminate := func(other []float64) {
		factor := other[column]
		if other[column] = 0; math.Abs(factor) > tolerance*tolerance {
			addMultiple(other, chosen, -factor)
			changed++
		}
	}
	for i, other := range s.table {
		if i != row {
			eliminate(other)
		}
	}
	eliminate(cost)
	return changed
}

// addMultiple rounds each product, so that no machine fuses the two operations and gets other digits.
func addMultiple(to, row []float64, factor float64) {
	for j, x := range row {
		to[j] += float64(factor * x)
	}
}
