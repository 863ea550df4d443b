package verify_test

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/invariant"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/testgen"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// cases returns n, or twice that where the slow tests are wanted.
func cases(n int) int {
	if et.Thorough() {
		return 2 * n
	}
	return n
}

// stepsOfSmallGraphs calls f for each step by the rules from some random graphs.
func stepsOfSmallGraphs(t *rapid.T, sys *system.System, rules []*rewrite.Rule, f func(g, h *graph.Graph, r *rewrite.Rule)) {
	for _, r := range rules {
		for range 4 {
			g := testgen.Graph(t, sys, 2, 3)
			g = sys.Simple.Collapse(et.Grow(t, graph.Union(g, r.Left()), testgen.Labels, et.Draw(t, 4))).Target
			for m := range sys.MatchesOf(t.Context(), g, r) {
				f(g, m.Result(), r)
			}
		}
	}
}

func hasAny(t *rapid.T, sys *system.System, g *graph.Graph, patterns []*rewrite.Pattern) bool {
	return slices.ContainsFunc(patterns, func(p *rewrite.Pattern) bool { return p.First(t.Context(), g, sys.Simple) != nil })
}

// Each pattern that the checker names is dropped, until it accepts the rest. Those must be closed.
func TestAcceptedPatternsAreClosed(t *testing.T) {
	named, steps := regexp.MustCompile(`(?:has|with) pattern (\d+)`), 0
	et.Check(t, cases(90), func(t *rapid.T) {
		sys := testgen.System(t, testgen.All&^testgen.Lemmas, 2)
		sys.SetErrors(parsePatterns("Z() !( !( ?x ) ) !( ?y )"))
		r := safeBy(sys, result.ByPatterns{}, nil)
		for range 6 {
			r.Patterns = append(r.Patterns, testgen.Pattern(t, testgen.All))
		}
		for {
			_, err := verify.Verify(t.Context(), r, verify.Options{Jobs: 1})
			if err == nil {
				break
			}
			found := named.FindStringSubmatch(err.Error())
			if found == nil {
				t.Fatal(err)
			}
			n, _ := strconv.Atoi(found[1])
			r.Patterns = slices.Delete(r.Patterns, n-1, n)
		}
		if hasAny(t, sys, sys.Initial[0], r.Patterns) {
			t.Fatal("the initial graph has a pattern")
		}
		stepsOfSmallGraphs(t, sys, sys.AllRules(), func(g, h *graph.Graph, rule *rewrite.Rule) {
			if !hasAny(t, sys, g, r.Patterns) {
				if steps += min(len(r.Patterns), 1); hasAny(t, sys, h, r.Patterns) {
					t.Fatalf("%s leads from %q to %q, which has a pattern", rule.Name, notation.Graph(g), notation.Graph(h))
				}
			}
		})
	})
	if steps < 2*cases(90) {
		t.Errorf("only %d steps were looked at", steps)
	}
}

func obeys(g *graph.Graph, sorts [][]result.Port) bool {
	of, seen := result.SortOf(sorts), map[int]int{}
	for _, e := range g.Edges {
		for i, v := range e.Nodes {
			sort := of(result.Port{Label: e.Label, End: i})
			if old, ok := seen[v]; ok && old != sort {
				return false
			}
			seen[v] = sort
		}
	}
	return true
}

func TestAcceptedSortsAndBalancesAreKept(t *testing.T) {
	var withSorts, withBalances, byFinder int
	et.Check(t, cases(300), func(t *rapid.T) {
		sys := testgen.System(t, testgen.All&^(testgen.Lemmas|testgen.Setup), 1)
		sys.Initial = et.Graphs("")
		sys.SetErrors(parsePatterns("A(?) B(?) E(?,?) Z() !( ?z )"))
		accepted := func(by result.ByPatterns) bool {
			_, err := verify.Verify(t.Context(), safeBy(sys, by, nil), verify.Options{Jobs: 1})
			return err == nil
		}
		ports := []result.Port{{Label: "A"}, {Label: "B"}, {Label: "E"}, {Label: "E", End: 1}}
		sorts := [][]result.Port{slices.DeleteFunc(ports, func(result.Port) bool { return et.Draw(t, 2) == 0 })}
		if !accepted(result.ByPatterns{Sorts: sorts}) {
			sorts = nil
		}
		balances := invariant.Balances(t.Context(), sys, sorts)
		if byFinder += len(balances); !accepted(result.ByPatterns{Sorts: sorts, Balances: balances}) {
			t.Fatalf("the finder's balances %v are refused", balances)
		}
		for range 3 {
			b := result.Balance{Limit: et.Draw(t, 3)}
			for _, label := range testgen.Labels {
				if weight := et.Draw(t, 4) - 1; weight != 0 && !sys.Simple.Has(label.Name) {
					b.Weights = append(b.Weights, result.Weight{Label: label.Name, Weight: weight})
				}
			}
			if accepted(result.ByPatterns{Sorts: sorts, Balances: []result.Balance{b}}) {
				balances = append(balances, b)
			}
		}
		stepsOfSmallGraphs(t, sys, sys.Rules, func(g, h *graph.Graph, _ *rewrite.Rule) {
			if !obeys(g, sorts) {
				return
			}
			step := fmt.Sprintf("the step from %q to %q", notation.Graph(g), notation.Graph(h))
			if withSorts += len(sorts); !obeys(h, sorts) {
				t.Fatalf("%s breaks the sorts %v", step, sorts)
			}
			for _, b := range balances {
				was, is := verify.Weigh(result.Count(b), g), verify.Weigh(result.Count(b), h)
				if withBalances++; is > was || is <= int64(b.Limit) && hasAny(t, sys, h, verify.RuledOut(sys, []result.Balance{b})) {
					t.Fatalf("%s raises %v, or ends in what that rules out", step, b)
				}
			}
		})
	})
	if min(withSorts, withBalances) < cases(180) || byFinder < cases(18) {
		t.Errorf("too few cases: %d steps with sorts, %d with balances; %d balances were found", withSorts, withBalances, byFinder)
	}
}

// Whatever a graph can do, a larger one can do in the system for minors, and it has an error there if the smaller one has.
func TestTheSystemForMinorsCanDoMore(t *testing.T) {
	var steps, errors int
	et.Check(t, cases(90), func(t *rapid.T) {
		ctx, sys := t.Context(), testgen.System(t, testgen.All, 1)
		relaxed := verify.ForMinors(sys)
		if relaxed == nil {
			return
		}
		stepsOfSmallGraphs(t, sys, sys.AllRules(), func(g, h *graph.Graph, _ *rewrite.Rule) {
			larger := et.Grow(t, g, testgen.Labels, et.Draw(t, 3))
			successors, _ := relaxed.Successors(ctx, larger)
			if steps++; !slices.ContainsFunc(successors, func(next *graph.Graph) bool {
				below, _ := order.Subgraph.Leq(ctx, h, next)
				return below
			}) {
				t.Fatalf("%q leads to %q, but %q to nothing that contains it", notation.Graph(g), notation.Graph(h), notation.Graph(larger))
			}
			if hasAny(t, sys, g, sys.ErrorPatterns()) {
				errors++
				if i, _ := order.FirstBelow(ctx, order.Minor, relaxed.Errors, larger); i == graph.Undefined {
					t.Fatalf("%q has the error, but %q none as a minor", notation.Graph(g), notation.Graph(larger))
				}
			}
		})
	})
	if steps < cases(120) || errors < cases(12) {
		t.Errorf("too few cases: %d steps, %d errors", steps, errors)
	}
}
