package rewrite_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/testgen"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
)

func TestConditionsPartsAndFacts(t *testing.T) {
	counted, free := rewrite.Semantics{Matching: rewrite.Injective}, rewrite.Semantics{}
	facts := rewrite.Semantics{Matching: rewrite.Injective, Simple: rewrite.Facts{All: true}}
	for _, c := range []struct {
		name      string
		semantics rewrite.Semantics
		rule      string // the main rule and its each parts, joined by ";"
		graph     string
		want      []string
	}{
		{"a context is kept", counted, "=> B(x) | A(x) !B(x)", "A(a) A(b) B(b)", []string{"A(a) B(a) A(b) B(b)"}},
		{"a bare ? means nobody", counted, "=> B(x) | A(x) !B(?)", "A(a) B(a)", nil},
		{"a plain name means nobody else", counted, "=> B(x) | A(x) !B(y)", "A(a) B(a)", []string{"A(a) B(a) B(a)"}},
		{"a further node may stand alone", counted, "A(x) !( y ) => x", "A(a) b", nil},
		{"nested conditions say every", facts, "A(q) !( E(?n,q) !B(?n) ) => q", "A(a) A(b) E(c,a) E(c,b) B(c) E(b,b)", []string{"A(b) E(c,a) E(c,b) B(c) E(b,b)"}},
		{"nested conditions say or", facts, "A(x) !( !B(x) !Z() ) => x", "A(a) A(b) B(b)", []string{"A(a) B(b)"}},
		{"!= keeps a ? off a node", facts, "E(x,?y) ?y != x => x", "E(a,a) E(a,b)", []string{"E(a,a) b"}},
		{"!= works under conflict-free matching", free, "E(x,y) x != y => x y", "E(a,a) E(a,b)", []string{"E(a,a) b"}},
		{"a ? is not deleted", counted, "A(?x) =>", "A(a)", []string{"a"}},
		{"a ? does not land on a deleted node", counted, "E(x,?) =>", "E(a,a)", nil},
		{"exactly one", counted, "A(x) !A(x) => B(x)", "A(a) A(b) A(b)", []string{"B(a) A(b) A(b)"}},
		{"items share a fact", facts, "A(x) A(?y) => E(x,?y)", "A(a)", []string{"E(a,a)"}},
		{"items do not share a counted edge", counted, "A(x) A(?y) => E(x,?y)", "A(a)", nil},
		{"a fact that is deleted and kept goes", facts, "A(x) => x | A(?y)", "A(a)", []string{"a"}},
		{"a fact that is deleted and created stays", facts, "A(?y) => A(x) | B(x)", "A(a) B(a)", []string{"A(a) B(a)"}},
		{"merging makes facts one", facts, "E(x,y) => x=y", "E(a,b) A(a) A(b)", []string{"A(a)"}},
		{"a part needs no match", facts, "Z() =>; A(?) =>", "Z() b", []string{"b"}},
		{"a part clears all", facts, "B(p) => p; A(?) =>", "B(a) A(a) A(b)", []string{"a b"}},
		{"a plain name spares the main rule's nodes", facts, "B(p) => p; A(q) => q", "B(a) A(a) A(b)", []string{"A(a) b"}},
		{"parts see the graph before the step", facts, "B(p) => p; A(p) =>; !A(p) => A(p)", "B(a) A(a) B(b)", []string{"a B(b)", "B(a) A(a) A(b)"}},
		{"each morphism counts", counted, "Z() =>; => B(q) | A(q)", "Z() A(a) A(a)", []string{"A(a) A(a) B(a) B(a)"}},
		{"a part's condition sees the main rule's edge", counted, "A(p) => p; !A(p) => B(p)", "A(a)", []string{"a"}},
		{"a part makes a node for each match", facts, "=> B(n); => E(n,z) E(z,q) | A(q)", "A(a) A(b)", []string{"A(a) A(b) B(n) E(n,y) E(y,a) E(n,z) E(z,b)"}},
		{"new edges go with a deleted node", facts, "Z() =>; A(q) =>; => B(q) | A(q)", "Z() A(a)", []string{""}},
		{"merges come last", facts, "E(x,?y) => x=?y; A(q) =>", "E(a,b) A(b) B(a)", []string{"B(a)"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			texts := strings.Split(c.rule, ";")
			r, err := notation.ParseRule(notation.RuleText{Main: texts[0], Each: texts[1:]})
			if err != nil {
				t.Fatal(err)
			}
			var got graph.Set
			for m := range c.semantics.Matches(t.Context(), r, et.Graph(c.graph)) {
				got.Add(t.Context(), m.Result())
			}
			et.SameGraphs(t, got.Graphs, et.Graphs(c.want...))
		})
	}
}

func TestStepsAndPatternsAgainstEveryMap(t *testing.T) {
	steps, found := 0, 0
	et.Check(t, 4000, func(t *rapid.T) {
		ctx, sys := t.Context(), testgen.System(t, testgen.All&^testgen.Forall, 1)
		r, g := sys.Rules[0], testgen.Graph(t, sys, 3, 8)
		t.Logf("in %q", notation.Graph(g))
		var got, want graph.Set
		for m := range sys.Semantics().Matches(ctx, r, g) {
			comatch, track := m.Apply()
			if err := track.Validate(); err != nil || m.Morphism.Validate() != nil || comatch.Target != track.Target {
				t.Fatalf("the match or the track is no morphism: %v", err)
			}
			got.Add(ctx, track.Target)
		}
		for _, h := range (brute{sys.Semantics(), g}).results(r) {
			want.Add(ctx, h)
		}
		et.SameGraphs(t, got.Graphs, want.Graphs)

		p := sys.ErrorPatterns()[0]
		has := len(brute{rewrite.Semantics{Matching: rewrite.Injective, Simple: sys.Simple}, g}.places(p, place{})) > 0
		if (p.First(ctx, g, sys.Simple) != nil) != has {
			t.Fatalf("the graph has the error: %v", has)
		}
		if steps += min(len(got.Graphs), 1); has {
			found++
		}
	})
	if steps < 800 || found < 400 {
		t.Errorf("only %d cases had a step, and %d the error", steps, found)
	}
}
