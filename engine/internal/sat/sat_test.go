package sat_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/internal/sat"
)

const variables = 9

func drawClause(t *rapid.T) []sat.Lit {
	clause := make([]sat.Lit, min(1+et.Draw(t, 12), 3+et.Draw(t, 2)))
	for i := range clause {
		clause[i] = sat.Var(1+et.Draw(t, variables)).Lit() + sat.Lit(et.Draw(t, 2))
	}
	return clause
}

func satisfies(clauses [][]sat.Lit, holds func(sat.Var) bool) bool {
	return !slices.ContainsFunc(clauses, func(clause []sat.Lit) bool {
		return !slices.ContainsFunc(clause, func(l sat.Lit) bool { return holds(l.Var()) != l.Negative() })
	})
}

func satisfiable(clauses [][]sat.Lit) bool {
	for bits := range 1 << variables {
		if satisfies(clauses, func(v sat.Var) bool { return bits>>(v-1)&1 == 1 }) {
			return true
		}
	}
	return false
}

// Each question adds clauses until it is refuted, and then withdraws some of the lasting ones.
func TestModelsSatisfyAndSourcesRefute(t *testing.T) {
	et.Check(t, 150, func(t *rapid.T) {
		var s sat.Solver
		var sources []*sat.Source
		var lasting [][]sat.Lit
		for range 4 {
			var passing [][]sat.Lit
			for s.Reset(); s.Solve(1<<20) == sat.Satisfied; {
				all := slices.Clone(passing)
				for _, source := range sources {
					if !source.Withdrawn {
						all = append(all, lasting[source.ID])
					}
				}
				if !satisfies(all, s.Holds) {
					t.Fatalf("the model fails one of %v", all)
				}
				switch clause := drawClause(t); {
				case et.Draw(t, 2) == 0:
					sources, lasting = append(sources, &sat.Source{ID: len(sources)}), append(lasting, clause)
					s.Keep(sources[len(sources)-1], clause...)
				case len(clause) == 1:
					passing = append(passing, clause)
					s.Assume(clause[0])
				default:
					passing = append(passing, clause)
					s.Add(clause...)
				}
			}
			s.Sources(func(source *sat.Source) {
				if passing = append(passing, lasting[source.ID]); source.Withdrawn {
					t.Fatal("a refutation rests on a withdrawn source")
				}
			})
			if satisfiable(passing) {
				t.Fatalf("the refutation rests on %v, which has a model", passing)
			}
			for _, source := range sources {
				source.Withdrawn = source.Withdrawn || et.Draw(t, 4) == 0
			}
		}
	})
}
