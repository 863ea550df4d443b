package prove

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/testgen"
	"github.com/hypercover/hypercover/engine/search"
)

func TestARuleThatPatternsCallIdleNeverFires(t *testing.T) {
	found := 0
	et.Check(t, 400, func(t *rapid.T) {
		ctx := context.Background()
		sys, err := testgen.System(t, testgen.All&^testgen.Setup&^testgen.ConflictFree, 3).Ready(ctx)
		if err != nil {
			t.Skip()
		}
		idle := idleByPatterns(ctx, bareKnowledge(sys, search.Options{}), sys.Rules, firstTurn)
		found += len(idle)
		reached, left := graph.Set{Graphs: slices.Clone(sys.Initial)}, 60
		for i := 0; i < len(reached.Graphs) && left > 0 && len(idle) > 0; i++ {
			for m := range sys.Matches(ctx, reached.Graphs[i]) {
				if slices.Contains(idle, m.Rule) {
					t.Fatalf("rule %q fires", m.Rule.Name)
				}
				if g := m.Result(); g.Size() < 24 {
					reached.Add(ctx, g)
				}
				if left--; left == 0 {
					break
				}
			}
		}
	})
	if found < 20 {
		t.Errorf("only %d rules were called idle", found)
	}
}
