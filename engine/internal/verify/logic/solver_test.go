package logic

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSolverAgainstEveryAssignment(t *testing.T) {
	const variables = 10
	random, answers := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	draw := func(n int) (list []literal) {
		for range n {
			list = append(list, literal(2+random.IntN(2*variables)))
		}
		return list
	}
	for range 150 {
		s, clauses := newSolver(), [][]literal{}
		for range variables {
			s.fresh()
		}
		for range 8 {
			for range 6 {
				clauses = append(clauses, draw(3+random.IntN(8)/7-random.IntN(20)/19*2))
				s.add(clauses[len(clauses)-1]...)
			}
			assumptions := draw(random.IntN(4))
			satisfies := func(bits int) bool {
				holds := func(l literal) bool { return bits>>l.variable()&1 != int(l&1) }
				return !slices.ContainsFunc(assumptions, func(l literal) bool { return !holds(l) }) &&
					!slices.ContainsFunc(clauses, func(c []literal) bool { return !slices.ContainsFunc(c, holds) })
			}
			want := false
			for bits := 0; bits < 2<<variables && !want; bits += 2 {
				want = satisfies(bits)
			}
			if s.plainlyRefutes(assumptions) && want {
				t.Fatalf("%v under %v has a model, but propagation refutes it", clauses, assumptions)
			}
			model, got := s.solve(t.Context(), assumptions, nil)
			bits := 0
			for _, v := range model {
				bits |= 1 << v
			}
			if answers[got]++; got != want || got && !satisfies(bits) {
				t.Fatalf("%v under %v: a model exists: %v, but the answer is %v, %v", clauses, assumptions, want, got, model)
			}
		}
	}
	if min(answers[true], answers[false]) < 200 {
		t.Errorf("the answers are too one-sided: %v", answers)
	}
}
