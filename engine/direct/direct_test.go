package direct_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hypercover/hypercover/engine/direct"
	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/literal"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// step returns the direct step's predecessors of the system's first error graph.
func step(t et.Failer, sys *system.System) []*graph.Graph {
	found, _ := stepUpTo(t, sys, math.MaxInt)
	return found
}

func stepUpTo(t et.Failer, sys *system.System, limit int) (predecessors []*graph.Graph, whole bool) {
	ctx, o, alphabet := context.Background(), sys.Order.(order.Builtin), packed.NewAlphabet(sys.Labels())
	rules, err := direct.Prepare(ctx, sys, o, alphabet)
	if err != nil {
		t.Fatalf("%v", err)
	}
	known, source := packed.NewIndex(alphabet, o), packed.NewView(alphabet).Pack(sys.Errors[0])
	known.Insert(source)
	var found graph.Set
	budget := et.Budget(limit)
	rules.NewStepper(known).Predecessors(budget, source, sys.Bound, func(_ int, p *packed.View) bool {
		found.Add(ctx, p.Plain())
		return true
	})
	return found.Graphs, !budget.Spent()
}

func leadsAbove(ctx context.Context, sys *system.System, g *graph.Graph) bool {
	for m := range sys.Matches(ctx, g) {
		if et.Leq(sys.Order, sys.Errors[0], m.Result()) {
			return true
		}
	}
	return false
}

func eachKind(t *testing.T, n int, property func(*rapid.T, *system.System)) {
	for _, kind := range et.Kinds() {
		t.Run(kind.String(), func(t *testing.T) {
			et.Check(t, n, func(t *rapid.T) {
				sys := et.RandomSystem(t, kind, 2)
				if kind.Order == order.Subgraph && et.Draw(t, 3) == 0 {
					sys.Bound.Path = order.AtMost(et.Draw(t, 4))
				}
				// A few systems have millions of predecessors. rapid fails if too many are skipped.
				if _, whole := stepUpTo(t, sys, 3000); !whole {
					t.Skip()
				}
				property(t, sys)
			})
		})
	}
}

func TestEachPredecessorRewritesToAboveItsSource(t *testing.T) {
	eachKind(t, 300, func(t *rapid.T, sys *system.System) {
		for _, g := range step(t, sys) {
			if inside, _ := sys.Bound.Contains(t.Context(), g); !inside || !leadsAbove(t.Context(), sys, g) {
				t.Fatalf("%q is no predecessor", notation.Graph(g))
			}
		}
	})
}

func TestEachGraphThatRewritesToAboveTheSourceIsCovered(t *testing.T) {
	tried := 0
	eachKind(t, 350, func(t *rapid.T, sys *system.System) {
		found, labels := append(step(t, sys), sys.Errors[0]), sys.Labels()
		for i := 0; i < 25 && len(labels) > 0; i++ {
			// A left side with some of the source around it, glued at random, is a likely predecessor.
			r := sys.Rules[et.Draw(t, len(sys.Rules))]
			var copies []int
			for range et.Draw(t, 3) * min(1, len(r.Forall)) {
				copies = append(copies, et.Draw(t, len(r.Forall)))
			}
			g := et.WithNodes(r.Instance(copies).Source, et.Draw(t, 3))
			if len(g.Nodes) > 0 {
				place := make([]int, len(sys.Errors[0].Nodes))
				for _, e := range sys.Errors[0].Edges {
					for v := range place {
						if place[v] == 0 || et.Draw(t, 5) == 0 {
							place[v] = et.Draw(t, len(g.Nodes))
						}
					}
					if et.Draw(t, 3) > 0 {
						g = g.With(e.Mapped(place))
					}
				}
			}
			g = et.Grow(t, et.RandomQuotient(t, g), labels, et.Draw(t, 3))
			if inside, _ := sys.Bound.Contains(t.Context(), g); inside && !et.Leq(sys.Order, sys.Errors[0], g) && leadsAbove(t.Context(), sys, g) {
				if tried++; !et.Above(sys.Order, found, g) {
					t.Fatalf("%q was missed", notation.Graph(g))
				}
			}
		}
	})
	if tried < 2000 {
		t.Errorf("only %d of the graphs were predecessors", tried)
	}
}

// sameAsLiteral returns false if the literal step has too many results to compare them all.
func sameAsLiteral(t et.Failer, sys *system.System, limit int) bool {
	ctx := context.Background()
	plain, err := literal.PrepareAll(ctx, sys)
	if err != nil {
		t.Fatalf("%v", err)
	}
	got := append(step(t, sys), sys.Errors[0])
	var want, same graph.Set
	for _, g := range got {
		same.Add(ctx, g)
	}
	want.Add(ctx, sys.Errors[0])
	err = plain.Predecessors(et.Budget(limit), sys.Errors[0], sys.Bound, func(_ int, g *graph.Graph) error {
		if _, added := want.Add(ctx, g); added && same.Index(ctx, g) == graph.Undefined && !et.Leq(sys.Order, sys.Errors[0], g) && !et.Above(sys.Order, got, g) {
			t.Fatalf("the direct step misses %q", notation.Graph(g))
		}
		return nil
	})
	if err != nil {
		return false
	}
	if i := slices.IndexFunc(got, func(g *graph.Graph) bool {
		return want.Index(ctx, g) == graph.Undefined && !et.Above(sys.Order, want.Graphs, g)
	}); i >= 0 {
		t.Fatalf("the literal step misses %q", notation.Graph(got[i]))
	}
	return true
}

func TestDirectStepAgreesWithTheLiteralOne(t *testing.T) {
	eachKind(t, 150, func(t *rapid.T, sys *system.System) {
		if !sameAsLiteral(t, sys, 8000) {
			t.Skip()
		}
	})
}

func TestSymmetricRulesAndGraphs(t *testing.T) {
	for _, rule := range []string{"A(x) A(y) A(z) => B(x) B(y) B(z)", "x y z => x y z B(v) B(w)", "E(h,x) E(h,y) => E(h,x) E(h,y) B(x) B(y)", "A(x) A(y) B(z) => B(x) B(y) B(z)"} {
		for _, source := range []string{"B(a) B(b) B(c) d", "B(a) B(b) A(b) B(c) A(c) B(d)", "E(h,a) E(h,b) E(h,c) B(b) B(c)"} {
			for matching := range rewrite.Matching(2) {
				sameAsLiteral(t, &system.System{Order: order.Subgraph, Matching: matching, Rules: []*rewrite.Rule{et.Rule("r", rule)}, Errors: et.Graphs(source)}, math.MaxInt)
			}
		}
	}
}

func TestForallHasNoCapOnCopies(t *testing.T) {
	source, want := &graph.Graph{Nodes: graph.Letters(41)}, et.Graph("A(a)")
	want.Nodes = source.Nodes
	source = source.With(graph.Edge{Label: "B", Nodes: []int{0}})
	for v := 1; v <= 40; v++ {
		source, want = source.With(graph.Edge{Label: "F", Nodes: []int{0, v}}), want.With(graph.Edge{Label: "E", Nodes: []int{0, v}})
	}
	sys := &system.System{Order: order.Subgraph, Matching: rewrite.Injective, Errors: []*graph.Graph{source},
		Rules: []*rewrite.Rule{et.Rule("r", "A(x) => B(x)", "E(x,y) => F(x,y)")}}
	if !slices.ContainsFunc(step(t, sys), func(g *graph.Graph) bool { return graph.Isomorphic(t.Context(), g, want) }) {
		t.Error("the star with 40 leaves is missing")
	}
}

func TestCopiesThatMergeIntoTheMainRule(t *testing.T) {
	for _, parts := range [][]string{{"E(x,y) => x=y"}, {"E(x,y) E(x,z) => x=y=z"}, {"E(x,y) => x=y", "F(x,y) => x=y B(x)"}, {"E(x,y) E(y,z) => x=y z"}} {
		for _, source := range []string{"A(a) B(a) B(a)", "E(a,a) B(a)", "E(a,b) E(a,b) E(b,a)"} {
			sys := &system.System{Order: order.Subgraph, Matching: rewrite.Injective, Rules: []*rewrite.Rule{et.Rule("r", "A(x) => A(x)", parts...)}, Errors: et.Graphs(source)}
			sameAsLiteral(t, sys, math.MaxInt)
		}
	}
}
