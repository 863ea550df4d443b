package export_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
	"github.com/hypercover/hypercover/export"
)

func patterns(t testing.TB, texts ...string) (all []*rewrite.Pattern) {
	for _, text := range texts {
		p, err := notation.ParsePattern(text)
		check(t, err)
		all = append(all, p)
	}
	return all
}

// cacheSystem has every kind of condition, a part, a set-up rule and a lemma.
func cacheSystem(t testing.TB) *system.System {
	sys := &system.System{
		Name: "caches", Order: order.Subgraph, Matching: rewrite.Injective, Simple: rewrite.Facts{All: true},
		Setup: []*rewrite.Rule{rule(t, notation.RuleText{Name: "add", Main: "=> Cache(c)"})},
		Rules: []*rewrite.Rule{
			rule(t, notation.RuleText{Name: "write", Main: "=> Dirty(c) | Cache(c) !Dirty(?)", Each: []string{"Copy(d) !Pinned(d) => d"}}),
			rule(t, notation.RuleText{Name: "point", Main: "=> Next(c,?x) | Cache(c) Cache(?x) ?x != c !( Cache(?n) !Copy(?n) )"}),
			rule(t, notation.RuleText{Name: "stop", Main: "!Stopped() => Stopped()"}),
		},
		Initial: enginetest.Graphs(""),
		Lemmas:  patterns(t, "Decided(v) !( Quorum(?q) !( Member(?n,?q) !Vote(?n,v) ) )"),
	}
	sys.SetErrors(patterns(t, "Dirty(c) !Copy(c)"))
	return sys
}

// runWithSetup has a trace without morphisms, as if read from a file.
func runWithSetup(t testing.TB) *search.Result {
	sys := cacheSystem(t)
	states := enginetest.Graphs("Cache(c)", "Cache(c) Cache(d)", "Cache(c) Cache(d) Stopped()", "Cache(c) Cache(d) Stopped() Dirty(d)")
	run := &trace.Trace{Start: sys.Initial[0]}
	for i, name := range []string{"add", "add", "stop", "write"} {
		run.Steps = append(run.Steps, trace.Step{Rule: name, Setup: name == "add", Graph: states[i]})
	}
	return &search.Result{System: sys, Verdict: search.Unsafe, Trace: run}
}

// proofByPatterns has the shape of a proof, with two patterns that one obvious line stands for.
func proofByPatterns(t testing.TB) *search.Result {
	sys := cacheSystem(t)
	return &search.Result{
		System: sys, Verdict: search.Safe, Basis: enginetest.Graphs("Dirty(c) Dirty(d)", "Next(a,b) Next(a,c)"),
		Patterns: append(patterns(t, "Dirty(a) !Copy(a)", "Next(a,?b) Next(a,?c) ?b != ?c"), sys.Lemmas[0]),
		Proof: &search.Proof{Order: "subgraph", ByPatterns: &search.ByPatterns{
			Setup: patterns(t, "Copy(c)"),
			Sorts: [][]search.Port{{{Label: "Vote", End: 1}, {Label: "Decided"}}},
			Balances: []search.Balance{
				{Weights: []search.Weight{{Label: "Copy", Weight: -2}, {Label: "Dirty", Weight: 1}}, Limit: -1},
				{Weights: []search.Weight{{Label: "Copy", Weight: 2}, {Label: "Dirty", Weight: -1}}, Limit: 1},
			},
			Obvious: []search.Obvious{{Line: "Next has one target", Basis: []int{1}, Patterns: []int{1, 99}}},
		}},
	}
}

func TestTheNewLanguageIsDrawn(t *testing.T) {
	t.Parallel()
	sys, run := cacheSystem(t), export.Trace(runWithSetup(t))
	for name, c := range map[string]struct {
		subject     export.Subject
		want, never []string
	}{
		"absent edge": {export.Rule(sys.Rules[0]), []string{"|× Dirty|", "|?|", "wherever this matches", "|− Copy|", "|× Pinned|"}, []string{"but not", "_1"}},
		"nested":      {export.Rule(sys.Rules[1]), []string{"|≠|", "|?x|", "|× but not|", "|?n|", "|× Copy|"}, []string{"× Cache"}},
		"pattern":     {export.Pattern(sys.Lemmas[0]), []string{"|Decided|", "|Quorum|", "|Member|", "|× Vote|"}, nil},
		"system":      {export.System(sys), []string{"every edge is a fact", "|Set-up rules|", "|add|", "|Error 1|", "|× Copy|", "|Lemma 1|"}, nil},
		"folded":      {run, []string{"in 2 steps", `"add" ×2`, "|Step 1: stop|", "|★ Dirty|", "|× Copy|", "Dirty(c) !Copy(c)"}, []string{"Set-up 1"}},
		"unfolded":    {run.With(export.Style{Setup: true}), []string{"in 2 steps", "|Set-up 2: add|", "|Step 1: stop|"}, nil},
		"proof": {export.Result(proofByPatterns(t)), []string{"Proof idea: 3 patterns", "|Pattern 1|", "|Pattern 2: error 1|", "|Pattern 3: lemma 1|",
			"in no others: Vote(_,x), Decided(x)|", "edges, Dirty = 2 × Copy − 1|", "Whenever Dirty(a), then Copy(a).", "Next has one target"},
			[]string{"Pattern 4", "|Next|", "≤"}},
	} {
		texts := rendered(t, export.DOT(c.subject))
		text := "|" + strings.Join(texts, "|") + "|" + strings.Join(texts, " ")
		mentions(t, text, c.want...)
		for _, never := range c.never {
			if strings.Contains(text, never) {
				t.Errorf("%s shows %q", name, never)
			}
		}
	}
}

func TestPlainIsRefusedWhereGraphvizLaysNothingOut(t *testing.T) {
	for _, name := range []string{"a.tex", "a.html"} {
		_, err := export.Draw(t.Context(), filepath.Join(t.TempDir(), name), export.Graphs().With(export.Style{Plain: true}))
		if err == nil || !strings.Contains(err.Error(), "end the name in .dot") {
			t.Errorf("%s: %v", name, err)
		}
	}
}
