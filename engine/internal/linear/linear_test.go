package linear_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hypercover/hypercover/engine/internal/linear"
)

// Each answer comes with its own evidence, which is checked here: a solution or a certificate.
// The cost of a solution from an old basis must be that of a solution from a fresh start.
func TestAnswersHoldForOneRightHandSideAfterAnother(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	answers := map[linear.Status]int{}
	for range 60 {
		m := 1 + random.IntN(40)
		columns, costs := make([][]linear.Entry, random.IntN(3*m)), []float64{}
		for j := range columns {
			for _, i := range random.Perm(m)[:min(m, 1+random.IntN(4))] {
				columns[j] = append(columns[j], linear.Entry{At: i, Value: []float64{-2, -1, -1, 1, 1, 3}[random.IntN(6)]})
			}
			costs = append(costs, float64(random.IntN(3)))
		}
		program := linear.NewProgram(m, columns, costs)
		solver := program.NewSolver()
		for range 40 {
			b := make([]float64, m)
			for range 1 + m/3 {
				b[random.IntN(m)] = float64(random.IntN(7) - 3)
			}
			status := solver.Solve(t.Context(), b)
			answers[status]++
			fresh := program.NewSolver()
			if fresh.Solve(t.Context(), b) != status || status == linear.Optimal && math.Abs(fresh.Cost()-solver.Cost()) > 1e-5 {
				t.Fatalf("a fresh start gives another answer than %v at cost %v", status, solver.Cost())
			}
			if status == linear.Optimal {
				checkSolution(t, solver, columns, b)
			} else {
				checkCertificate(t, solver.Certificate(), columns, b)
			}
		}
	}
	if answers[linear.Unfinished] > 0 || min(answers[linear.Optimal], answers[linear.Infeasible]) < 300 {
		t.Errorf("the answers were %v", answers)
	}
}

const slack = 1e-6

func checkSolution(t *testing.T, solver *linear.Solver, columns [][]linear.Entry, b []float64) {
	t.Helper()
	sums := make([]float64, len(b))
	for j, column := range columns {
		if solver.Value(j) < -slack {
			t.Fatalf("variable %d is negative", j)
		}
		for _, e := range column {
			sums[e.At] += e.Value * solver.Value(j)
		}
	}
	for i, sum := range sums {
		if sum < b[i]-slack {
			t.Fatalf("row %d is %v, below %v", i, sum, b[i])
		}
	}
}

func checkCertificate(t *testing.T, y []float64, columns [][]linear.Entry, b []float64) {
	t.Helper()
	total := 0.0
	for i := range b {
		if total += y[i] * b[i]; y[i] < -slack {
			t.Fatalf("weight %d is negative", i)
		}
	}
	if total < slack {
		t.Fatalf("the right-hand side weighs %v", total)
	}
	for j, column := range columns {
		sum := 0.0
		for _, e := range column {
			sum += y[e.At] * e.Value
		}
		if sum > slack {
			t.Fatalf("column %d weighs %v", j, sum)
		}
	}
}
