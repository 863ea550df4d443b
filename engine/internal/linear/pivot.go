package linear

import (
	"cmp"
	"math"
	"slices"
)

// evaluate computes the values of the basic variables.
func (s *Solver) evaluate(b []float64) {
	for i, x := range b {
		s.values[i] = -x
	}
	s.Work += len(b) + s.inverse.times(s.values)
}

// leaving returns the row whose variable is most negative, or -1 if none is.
func (s *Solver) leaving() int {
	row, least := -1, -Tolerance
	for i, x := range s.values {
		if x < least {
			row, least = i, x
		}
	}
	s.Work += len(s.values)
	return row
}

// entering returns the variable that can raise the row's most cheaply, or -1 if none can raise it.
func (s *Solver) entering(row int) int {
	clear(s.multipliers)
	s.multipliers[row] = 1
	s.Work += len(s.rows) + s.inverse.after(s.multipliers)
	for _, j := range s.touched {
		s.pivotRow[j] = 0
	}
	s.touched = s.touched[:0]
	for i, y := range s.multipliers {
		if math.Abs(y) < negligible {
			continue
		}
		for _, e := range s.rows[i] {
			if s.pivotRow[e.At] == 0 {
				s.touched = append(s.touched, e.At)
			}
			// A sum that has cancelled out stays marked as touched.
			if s.pivotRow[e.At] += float64(y * e.Value); s.pivotRow[e.At] == 0 {
				s.pivotRow[e.At] = negligible * negligible
			}
		}
		s.Work += 3 * len(s.rows[i])
	}
	best, bestRatio := -1, math.Inf(1)
	for _, j := range s.touched {
		if a := s.pivotRow[j]; a < -Tolerance && s.rowOf[j] < 0 {
			// Of equal ratios, that with the largest divisor loses the fewest digits.
			if ratio := (s.reduced[j] + negligible) / -a; ratio < bestRatio {
				best, bestRatio = j, ratio
			}
		}
	}
	return best
}

// pivot makes a variable basic in the row for which entering has chosen it. It reports false if rounding errors have piled up.
func (s *Solver) pivot(row, entering int) bool {
	s.load(entering)
	divisor := s.column[row]
	if math.Abs(divisor-s.pivotRow[entering]) > 1e-5*math.Abs(divisor) {
		return false
	}
	step := s.reduced[entering] / divisor
	for _, j := range s.touched {
		s.reduced[j] = max(0, s.reduced[j]-float64(step*s.pivotRow[j]))
	}
	s.rowOf[s.basic[row]], s.rowOf[entering], s.basic[row], s.reduced[entering] = -1, row, entering, 0
	s.inverse.add(row, s.column)
	s.Work += s.inverse[len(s.inverse)-1:].times(s.values)
	s.pivots++
	return true
}

// load expresses a variable's column in terms of the basis.
func (s *Solver) load(j int) {
	clear(s.column)
	for _, e := range s.columns[j] {
		s.column[e.At] = e.Value
	}
	s.Work += len(s.column) + s.inverse.times(s.column)
}

// refresh builds the inverse of the basis afresh, with few factors, and the reduced costs from it.
func (s *Solver) refresh() {
	firstSlack := len(s.columns) - len(s.rows)
	// A row whose slack variable is basic keeps that. The others are free for the variables of x.
	free, uses := make([]bool, len(s.rows)), make([][]int, len(s.rows))
	var open []int
	for i := range s.rows {
		if free[i] = s.rowOf[firstSlack+i] < 0; free[i] {
			open = append(open, i)
		}
	}
	for _, j := range s.basic {
		if s.rowOf[j] = -1; j < firstSlack {
			for _, e := range s.columns[j] {
				uses[e.At] = append(uses[e.At], j)
			}
		}
	}
	left, waiting := make([]int, len(s.rows)), slices.DeleteFunc(slices.Clone(s.basic), func(j int) bool { return j >= firstSlack })
	for i := range s.rows {
		if left[i] = len(uses[i]); !free[i] {
			s.basic[i], s.rowOf[firstSlack+i] = firstSlack+i, i
		}
	}
	s.inverse, s.pivots = s.inverse[:0], 0
	for range waiting {
		// Taking a column from the row that has the fewest left keeps the factors sparse.
		scarce := -1
		for _, i := range open {
			if left[i] > 0 && (scarce < 0 || left[i] < left[scarce]) {
				scarce = i
			}
		}
		from := waiting
		if scarce >= 0 {
			from = uses[scarce]
		}
		j := from[slices.IndexFunc(from, func(j int) bool { return s.rowOf[j] < 0 })]
		s.load(j)
		row := slices.MaxFunc(open, func(a, b int) int { return cmp.Compare(math.Abs(s.column[a]), math.Abs(s.column[b])) })
		if math.Abs(s.column[row]) < Tolerance {
			s.restart()
			return
		} else if scarce >= 0 && math.Abs(s.column[scarce]) >= math.Abs(s.column[row])/16 {
			row = scarce
		}
		s.inverse.add(row, s.column)
		s.basic[row], s.rowOf[j], open = j, row, slices.DeleteFunc(open, func(i int) bool { return i == row })
		for _, e := range s.columns[j] {
			left[e.At]--
		}
		s.Work += 3 * len(open)
	}
	for i, j := range s.basic {
		s.multipliers[i] = s.costs[j]
	}
	s.Work += 4*len(s.columns) + s.inverse.after(s.multipliers)
	for j, column := range s.columns {
		cost := s.costs[j]
		for _, e := range column {
			cost -= float64(s.multipliers[e.At] * e.Value)
		}
		s.reduced[j] = max(0, cost)
	}
}
