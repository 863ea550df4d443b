package verify

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/literal"
	"github.com/hypercover/hypercover/engine/order"
)

// The step by overlaps must give the same minimal graphs as composing every order morphism beforehand.
func TestOverlapsGiveThePredecessorsOfTheLiteralStep(t *testing.T) {
	for _, kind := range et.Kinds() {
		t.Run(kind.String(), func(t *testing.T) {
			et.Check(t, 20, func(t *rapid.T) {
				ctx := et.Budget(30_000)
				sys, err := et.RandomSystem(t, kind, 2).Ready(context.Background())
				if err != nil {
					t.Fatalf("%v", err)
				}
				g := sys.Errors[0]
				if et.Draw(t, 2) == 0 { // a graph that overlaps much of a right side
					r := sys.Rules[0]
					g = et.RandomQuotient(t, graph.Union(r.Instance(slices.Repeat([]int{0}, min(2, len(r.Forall)))).Target, g))
					g = g.Restrict(func(int) bool { return et.Draw(t, 4) > 0 }, func(int) bool { return et.Draw(t, 3) > 0 }).Target
				}
				t.Logf("before %s", Quote(g))
				found := [2][]*graph.Graph{{g}, {g}}
				if whole, err := literal.Prepare(ctx, sys); err == nil {
					_ = whole.Predecessors(ctx, g, sys.Bound, func(_ int, p *graph.Graph) error {
						found[0] = append(found[0], p)
						return nil
					})
				}
				lazy, _ := newStep(ctx, sys)
				_ = lazy.predecessors(ctx, g, nil, func(p predecessor) error {
					return lazy.grown(ctx, p, sys.Bound, func(p *graph.Graph) error {
						if inside, _ := sys.Bound.Contains(ctx, p); inside {
							found[1] = append(found[1], p)
						}
						return nil
					})
				})
				for i := range found {
					found[i], _ = order.Minimize(ctx, sys.Order, found[i])
				}
				if ctx.Spent() {
					t.Skip()
				}
				et.SameGraphs(t, found[1], found[0])
			})
		})
	}
}
