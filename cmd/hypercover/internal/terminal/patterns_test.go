package terminal

import (
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/trace"
)

func parsed(t *testing.T, lines string) []*rewrite.Pattern {
	t.Helper()
	list, err := notation.ParsePatternList("test", lines)
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func TestSetUpStepsAreFoldedUnlessAskedFor(t *testing.T) {
	r := result(search.Unsafe)
	sys := r.System
	sys.Initial, sys.Setup = enginetest.Graphs("Up()"), []*rewrite.Rule{enginetest.Rule("add", "=> Key(k) Has(h,k)")}
	sys.Rules = []*rewrite.Rule{enginetest.Rule("lose", "Has(h,k) => k")}
	sys.SetErrors(parsed(t, "Key(x) !Has(?,x)"))
	run, err := trace.FromRun(t.Context(), sys, 0, []trace.Step{
		{Rule: "add", Setup: true, Graph: enginetest.Graph("Up() Key(a) Has(b,a)")}, {Rule: "lose", Graph: enginetest.Graph("Up() Key(a)")}})
	if err != nil {
		t.Fatal(err)
	}
	r.SetTrace(run)
	const headline = "UNSAFE  initial graph 1 reaches error 1, Key(x) !Has(?,x), in 1 step, after 1 set-up step\n"
	for setup, want := range map[bool]string{false: `
     start    Up() Key(k1) Has(h1,k1)
  1  lose     - Has(h1,k1) h1
     end      Up() Key(k1)
     error 1  Key(k1) !Has(?,k1)
`, true: `
     initial      Up()
     set-up: add  + Key(k1) Has(h1,k1)
     start        Up() Key(k1) Has(h1,k1)
  1  lose         - Has(h1,k1) h1
`} {
		got := written(t, func(term *Terminal) {
			term.Setup = setup
			term.Verdict(r)
		})
		if !strings.HasPrefix(got, headline+want) {
			t.Errorf("got\n%s\nwant\n%s", got, headline+want)
		}
	}
}

func TestProofByPatterns(t *testing.T) {
	r := result(search.Safe, enginetest.Graphs("A(x) A(y)", "A(x) B(x)")...)
	r.Patterns = parsed(t, "A(x) !( E(x,?y) !B(?y) )")
	r.Proof = &search.Proof{Order: "subgraph", ByPatterns: &search.ByPatterns{
		Setup:    parsed(t, "A(?)"),
		Obvious:  []search.Obvious{{Line: "no node is both A and B", Basis: []int{1}}},
		Balances: []search.Balance{{Weights: []search.Weight{{Label: "A", Weight: 1}, {Label: "B", Weight: -2}}, Limit: -1}},
	}}
	got := written(t, func(term *Terminal) { term.Verdict(r) })
	for _, want := range []string{"2 patterns:\n  1  A(x) A(y)\n  2  A(x) !( E(x,?y) !B(?y) )\n", "  no node is both A and B\n", "this pattern:\n  1  A(?)\n", "  #A + 1 <= 2 #B\n"} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
	if got = written(t, func(term *Terminal) { term.Basis(r) }); !strings.Contains(got, "The basis has 3 patterns:") || !strings.Contains(got, "  3  A(x) !( E") {
		t.Errorf("got\n%s", got)
	}
}
