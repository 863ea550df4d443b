package obligation_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/testgen"
	"github.com/hypercover/hypercover/engine/internal/verify/logic"
	"github.com/hypercover/hypercover/engine/internal/verify/obligation"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// exactly returns the pattern that only g has.
func exactly(t *rapid.T, sys *system.System, g *graph.Graph) *rewrite.Pattern {
	items := []string{notation.Graph(g), "!( further )"}
	for _, label := range testgen.Labels {
		tuples := [][]int{nil}
		for range label.Arity {
			var longer [][]int
			for _, tuple := range tuples {
				for v := range g.Nodes {
					longer = append(longer, append(slices.Clip(tuple), v))
				}
			}
			tuples = longer
		}
		for _, tuple := range tuples {
			if e := (graph.Edge{Label: label.Name, Nodes: tuple}); !sys.Simple.Has(e.Label) || len(g.Find(e)) == 0 {
				items = append(items, "!"+notation.Edge(g, e))
			}
		}
	}
	p, err := notation.ParsePattern(strings.Join(items, " "))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// isExact reports whether the formulas leave nothing open about the rule.
func isExact(sys *system.System, r *rewrite.Rule) bool {
	for _, f := range r.Forall {
		if !f.IsInjective() {
			return false
		}
		for side, g := range []*graph.Graph{f.Source, f.Target} {
			main := len([]*graph.Graph{r.Left(), r.Right()}[side].Nodes)
			if slices.ContainsFunc(g.Edges, func(e graph.Edge) bool { return len(e.Nodes) == 0 || slices.Max(e.Nodes) < main }) {
				return false
			}
		}
	}
	return sys.Simple.All || len(r.Each) == 0 && (len(r.Forall) == 0 || len(r.Guard.Loose) == 0)
}

// With the graph before the step spelt out, the formulas must allow each pattern that a
// successor has, and where they are exact, no other.
func TestStepsAgainstRewriting(t *testing.T) {
	var allowed, refuted, gained int
	et.Check(t, 200, func(t *rapid.T) {
		ctx, sys := t.Context(), testgen.System(t, testgen.All&^(testgen.Setup|testgen.Lemmas), 1)
		if kinds := et.Kinds(); et.Draw(t, 4) == 0 { // these merge more, and have larger forall parts
			kind := kinds[1+et.Draw(t, 6)]
			sys = &system.System{Matching: kind.Matching, Rules: []*rewrite.Rule{et.RandomRule(t, kind, testgen.Labels, "r")}}
			t.Logf("instead: %s", testgen.Describe(sys))
		}
		r, g := sys.Rules[0], testgen.Graph(t, sys, 3, 5)
		if et.Draw(t, 2) == 0 {
			parts := append(r.Parts(), r.Morphism)
			g = testgen.Graph(t, sys, 0, 1)
			g = graph.Union(graph.Union(g, r.Left()), parts[et.Draw(t, len(parts))].Source)
			g = sys.Simple.Collapse(et.Grow(t, g, testgen.Labels, et.Draw(t, 3))).Target
		}
		t.Logf("in %q", notation.Graph(g))
		successors, _ := sys.Successors(ctx, g)
		patterns := []*rewrite.Pattern{testgen.Pattern(t, testgen.All), testgen.Pattern(t, testgen.All), exactly(t, sys, g)}
		for _, h := range successors[:min(len(successors), 2)] {
			if len(h.Nodes) <= 5 && h.Multiplicity() <= 4 {
				more := sys.Simple.Collapse(et.Grow(t, h, testgen.Labels, 1)).Target
				spared := et.Draw(t, len(h.Edges)+1)
				less := h.Restrict(nil, func(e int) bool { return e != spared }).Target
				patterns = append(patterns, exactly(t, sys, h), exactly(t, sys, less), &rewrite.Pattern{Graph: more})
			}
		}
		theory := obligation.New(sys, testgen.Labels, nil)
		known, claims := theory.Claim(exactly(t, sys, g)), []obligation.Claim{}
		for _, p := range patterns {
			claims = append(claims, theory.Claim(p))
		}
		var refuters []*logic.Refuter
		for problem := range theory.Steps(ctx, r) {
			problem.Facts = append(problem.Facts, known.Before)
			refuters = append(refuters, logic.NewRefuter(ctx, problem, 3, 8))
		}
		possible := func(goal *logic.Formula) bool {
			return slices.ContainsFunc(refuters, func(r *logic.Refuter) bool { return r.Refute(goal) != nil })
		}
		mayCause := theory.MayCause(r)
		for i, p := range patterns {
			has := func(h *graph.Graph) bool { return p.First(ctx, h, sys.Simple) != nil }
			if atStart := logic.NewRefuter(ctx, theory.Start(g), 3, 8).Refute(claims[i].After) != nil; atStart != has(g) {
				t.Fatalf("the graph has %q: %v, but the formulas say otherwise", notation.Pattern(p), has(g))
			}
			switch reached := slices.ContainsFunc(successors, has); {
			case reached && !possible(claims[i].After):
				t.Fatalf("a successor has %q, which was refuted", notation.Pattern(p))
			case reached && !has(g):
				if gained++; !slices.ContainsFunc(claims[i].Gains, func(gain obligation.Gain) bool { return mayCause(gain) && possible(gain.Formula) }) {
					t.Fatalf("the step brings %q about, but in none of the listed ways", notation.Pattern(p))
				}
			case reached:
				allowed++
			case isExact(sys, r):
				if refuted += min(len(successors), 1); possible(claims[i].After) {
					t.Fatalf("no successor has %q, which was not refuted", notation.Pattern(p))
				}
			}
		}
	})
	if min(allowed, refuted, gained) < 50 {
		t.Errorf("too few cases: %d patterns stayed, %d came about, and %d were refuted", allowed, gained, refuted)
	}
}
