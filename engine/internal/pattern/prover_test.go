package pattern

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/testgen"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// isSorted reports whether the ends at each node of g are of one sort.
func isSorted(g *graph.Graph, sorts [][]result.Port) bool {
	sortOf, at := result.SortOf(sorts), map[int]int{}
	for _, e := range g.Edges {
		for i, u := range e.Nodes {
			sort := sortOf(result.Port{Label: e.Label, End: i})
			if known, ok := at[u]; ok && known != sort {
				return false
			}
			at[u] = sort
		}
	}
	return true
}

// blind returns a prover whose runs never see a rule apply. Its first guesses are then
// wild, and nothing but its backward step stands between it and a false proof.
func blind(sys *system.System) (*Prover, error) {
	p, err := New(ctx, explore.Compile(sys))
	if err == nil {
		idle := *sys
		idle.Rules, idle.Setup, idle.Lemmas = nil, nil, nil
		for _, label := range sys.Labels() {
			idle.Lemmas = append(idle.Lemmas, edgeWith(label)) // so that it numbers the labels alike
		}
		p.runner.walker = explore.Compile(&idle).NewWalker(1)
		p.runner.supposer = p.runner.walker
	}
	return p, err
}

func TestProofsAreClosedAndNeverReached(t *testing.T) {
	cases, proofs := 0, 0
	et.Check(t, 300, func(t *rapid.T) {
		sys := ready(t, testgen.System(t, testgen.All, 4))
		p, err := New(ctx, explore.Compile(sys))
		if cases++; et.Draw(t, 2) == 0 {
			p, err = blind(sys)
		}
		if err != nil {
			return
		}
		if _, _ = p.Run(ctx, 1_000_000, 1); p.Best() == nil {
			return
		}
		proof := p.Best()
		proofs++
		r := &result.Result{System: sys, Verdict: result.Safe}
		if proof.Fill(r); len(proof.Patterns) > 0 {
			t.Log("proof:", texts(proof.Patterns), "in the set-up:", texts(proof.Setup))
		}
		if _, err := verify.Verify(ctx, r, verify.Options{Jobs: 1}); err != nil {
			t.Fatal(err)
		}
		neverReached(t, sys, proof)
		away := slices.Concat(proof.Patterns, verify.RuledOut(sys, proof.Balances))
		for range 8 {
			g := around(t, sys)
			if !isSorted(g, proof.Sorts) || has(sys, g, away...) {
				continue
			} else if has(sys, g, sys.ErrorPatterns()...) {
				t.Fatalf("%s has an error, but no pattern", notation.Graph(g))
			}
			for m := range sys.Matches(ctx, g) {
				if next := m.Result(); has(sys, next, proof.Patterns...) || !isSorted(next, proof.Sorts) {
					t.Fatalf("rule %s leads from %s, which the proof allows, to %s", m.Rule.Name, notation.Graph(g), notation.Graph(next))
				}
			}
		}
	})
	if proofs < cases/4 {
		t.Errorf("only %d of %d systems were proved", proofs, cases)
	}
}

func neverReached(t *rapid.T, sys *system.System, proof *Proof) {
	watched := *sys
	unreachable := slices.Concat(sys.ErrorPatterns(), proof.Patterns)
	for i, lemma := range sys.Lemmas {
		if !slices.Contains(proof.Unproved, i) {
			unreachable = append(unreachable, lemma)
		}
	}
	watched.SetErrors(unreachable)
	if run, _ := explore.Compile(&watched).NewSearch(explore.Options{MaxStates: 200}).Run(ctx, 200_000); run != nil {
		t.Fatalf("a run reaches %s, which has %s", notation.Graph(run.Last()), notation.Pattern(unreachable[run.Error]))
	}
}

func texts(patterns []*rewrite.Pattern) (all []string) {
	for _, p := range patterns {
		all = append(all, "`"+notation.Pattern(p)+"`")
	}
	return all
}

// With simple labels nothing can count, so no language has a proof, and both partners must come to their end.
func TestWorkersChangeNothing(t *testing.T) {
	rule := func(text string) *rewrite.Rule {
		r, err := notation.ParseRule(notation.RuleText{Name: text, Main: text})
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	sys, err := (&system.System{
		Matching: rewrite.Injective, Simple: rewrite.Facts{All: true},
		Rules:   []*rewrite.Rule{rule("Open() => Open() L(a) R(b)"), rule("L(a) R(b) => a b"), rule("Open() !R(?) => Done()")},
		Initial: []*graph.Graph{et.Graph("Open()")}, Errors: []*graph.Graph{et.Graph("L(a) Done()")},
	}).Ready(ctx)
	if err != nil {
		t.Fatal(err)
	}
	defer func(before int) { pairFrom = before }(pairFrom)
	pairFrom = 100_000
	var said [2][]string
	for i := range said {
		p, err := New(ctx, explore.Compile(sys))
		if err != nil {
			t.Fatal(err)
		}
		if o, err := p.Run(ctx, 1<<30, i+1); !o.GaveUp || err != nil || p.partner == nil {
			t.Fatalf("want a search that gives up with a partner, got %+v, %v", o, err)
		}
		said[i] = append(p.Advice(), fmt.Sprint(p.Work()))
	}
	if !slices.Equal(said[0], said[1]) {
		t.Errorf("one worker ends with %q, and two with %q", said[0], said[1])
	}
}
