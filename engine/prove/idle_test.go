package prove

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/pattern"
	"github.com/hypercover/hypercover/engine/internal/testgen"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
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

// The search for idle rules has a system without the errors, and so without the labels that only they have.
func TestALabelOfTheErrorsAloneSaysNothingOfIdleRules(t *testing.T) {
	for _, text := range []string{"Odd(x)", "Odd(x,y)"} {
		rules := []*rewrite.Rule{et.Rule("fires", "A(x) => B(x)"), et.Rule("idle", "A(x) B(x) => B(x)")}
		sys, err := (&system.System{Matching: rewrite.Injective, Rules: rules, Initial: et.Graphs("A(a)"), Errors: et.Graphs(text)}).Ready(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		known := bareKnowledge(sys, search.Options{})
		known.lemmas = &pattern.Proof{Patterns: sys.ErrorPatterns()}
		if idle := idleByPatterns(t.Context(), known, rules, 16*firstTurn); !slices.Equal(idle, rules[1:]) {
			t.Errorf("with the error %s, got %d idle rules", text, len(idle))
		}
	}
}
