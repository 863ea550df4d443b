package engine_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
)

// The warning rests on an estimate, which is held here against running the system.
func TestEveryLossOfAnEdgeIsWarnedOf(t *testing.T) {
	kinds := slices.DeleteFunc(enginetest.Kinds(), func(k enginetest.Kind) bool { return k.Unless || k.Forall })
	losses := 0
	enginetest.Check(t, 600, func(rt *rapid.T) {
		sys, err := enginetest.RandomSystem(rt, kinds[enginetest.Draw(rt, len(kinds))], 3).Ready(t.Context())
		if err != nil {
			rt.Fatal(err)
		}
		if !losesAnEdge(t.Context(), sys) {
			return
		}
		if losses++; !slices.ContainsFunc(sys.Warnings, func(w string) bool { return strings.Contains(w, "does not mention") }) {
			rt.Fatalf("no warning for\n%s", enginetest.Describe(sys))
		}
	})
	if losses < 30 {
		t.Errorf("only %d systems lose an edge", losses)
	}
}

// losesAnEdge looks, among the first steps, for one that deletes an edge whose label its rule's left side lacks.
func losesAnEdge(ctx context.Context, sys *engine.System) bool {
	var reached graph.Set
	for _, g := range sys.Initial {
		reached.Add(ctx, g)
	}
	for i := 0; i < min(len(reached.Graphs), 10); i++ {
		g := reached.Graphs[i]
		for m := range sys.Matches(ctx, g) {
			_, track := m.Apply()
			for e, image := range track.Edges {
				if image == graph.Undefined && m.Rule.Left().Count(g.Edges[e].Label) == 0 {
					return true
				}
			}
			reached.Add(ctx, track.Target)
		}
	}
	return false
}
