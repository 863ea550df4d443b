package invariant_test

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/invariant"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/testgen"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// steps calls visit with some steps of the system, from the given graphs on.
func steps(ctx context.Context, sys *system.System, from []*graph.Graph, visit func(before *graph.Graph, m rewrite.Match, after *graph.Graph)) {
	var reached graph.Set
	for _, g := range from {
		reached.Add(ctx, g)
	}
	left := 40
	for i := 0; i < len(reached.Graphs) && left > 0; i++ {
		for m := range sys.MatchesOf(ctx, reached.Graphs[i], sys.AllRules()...) {
			after := m.Result()
			if visit(reached.Graphs[i], m, after); after.Size() < 24 {
				reached.Add(ctx, after)
			}
			if left--; left == 0 {
				break
			}
		}
	}
}

func TestNoReachableGraphIsExcluded(t *testing.T) {
	counts, typeGraphs := 0, 0
	et.Check(t, 150, func(t *rapid.T) {
		ctx := context.Background()
		sys, err := testgen.System(t, testgen.All, 3).Ready(ctx)
		if err != nil {
			t.Skip()
		}
		pool := invariant.NewPool(sys)
		set, used := pool.NewSet(), map[invariant.Invariant]bool{}
		for range 8 {
			used[set.Find(ctx, testgen.Graph(t, sys, 3, 5))] = true
		}
		var proof result.Proof
		set.Describe(ctx, used, &proof)
		counts, typeGraphs = counts+len(proof.Counts), typeGraphs+len(proof.TypeGraphs)
		steps(ctx, sys, sys.Initial, func(_ *graph.Graph, m rewrite.Match, after *graph.Graph) {
			if pool.Idle(ctx, m.Rule) || set.Find(ctx, after) != nil {
				t.Fatalf("rule %q leads to %s", m.Rule.Name, verify.Quote(after))
			}
		})
	})
	if min(counts, typeGraphs) < 20 {
		t.Errorf("there were only %d counts and %d type graphs", counts, typeGraphs)
	}
}

// Reachable graphs are too tame to try the gains, so this starts anywhere, and tries all small weights that no gain raises.
func TestNoStepRaisesACountThatItsGainsKeep(t *testing.T) {
	withParts := 0
	et.Check(t, 300, func(t *rapid.T) {
		ctx := context.Background()
		sys, err := testgen.System(t, testgen.All, 2).Ready(ctx)
		if err != nil {
			t.Skip()
		}
		labels := sys.Labels()
		start := sys.Simple.Collapse(testgen.Graph(t, sys, 3, 8)).Target
		steps(ctx, sys, []*graph.Graph{start}, func(before *graph.Graph, m rewrite.Match, after *graph.Graph) {
			gains := verify.Gains(sys, m.Rule)
			withParts += min(1, len(m.Rule.Each))
		subsets:
			for subset := range 1 << min(len(labels), 6) {
				var count result.Count
				for i, label := range labels {
					if subset>>i&1 == 1 {
						count.Weights = append(count.Weights, result.Weight{Label: label.Name, Weight: 1})
					}
				}
				for _, gain := range gains {
					if gain.Raises(count) {
						continue subsets
					}
				}
				if verify.Weigh(count, after) > verify.Weigh(count, before) {
					t.Fatalf("rule %q raises %v, from %s to %s", m.Rule.Name, count, verify.Quote(before), verify.Quote(after))
				}
			}
		})
	})
	if withParts < 100 {
		t.Errorf("only %d steps were of rules with parts", withParts)
	}
}

func TestPartsThatShareAnEdgeAreNotBothCreditedWithIt(t *testing.T) {
	for _, c := range []struct {
		parts []string
		holds bool
	}{
		{[]string{"A(x) => B(x)"}, true},
		{[]string{"A(x) => B(x)", "A(x) => B(x)"}, false},
		{[]string{"A(x) y => B(y) x"}, false},
		{[]string{"A(x) C(x) => B(x) C(x)"}, false},
	} {
		r, err := notation.ParseRule(notation.RuleText{Name: "r", Main: "=>", Each: c.parts})
		if err != nil {
			t.Fatal(err)
		}
		sys := &system.System{Matching: rewrite.Injective, Rules: []*rewrite.Rule{r}, Initial: et.Graphs("A(a) C(a) C(a) b c")}
		if found := invariant.NewPool(sys).NewSet().Find(t.Context(), et.Graphs("B(a) B(a)")[0]); (found != nil) != c.holds {
			t.Errorf("%q: found %v", c.parts, found)
		}
	}
}
