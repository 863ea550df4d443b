package terminal

import (
	"bytes"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

// written returns what write puts on both streams.
func written(t *testing.T, write func(*Terminal)) string {
	t.Helper()
	var text bytes.Buffer
	term := New(&text, &text)
	write(term)
	if err := term.Flush(); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func morphism(t *testing.T, text string) *graph.Morphism {
	t.Helper()
	rule, err := notation.ParseRule(notation.RuleText{Name: "r", Main: text})
	if err != nil {
		t.Fatal(err)
	}
	return rule.Morphism
}

func result(verdict search.Verdict, basis ...*graph.Graph) *search.Result {
	return &search.Result{
		System:  &system.System{Order: order.Subgraph, Errors: []*graph.Graph{enginetest.Graph("X()")}},
		Verdict: verdict, Reason: "because", Basis: basis, Complete: true,
	}
}

func TestChanges(t *testing.T) {
	for rule, want := range map[string]string{
		"A(x) B(x) => A(x) C(x,y)":  "- B(x)   + C(x,y)",
		"E(x,y) => x":               "- E(x,y) y",
		"x => x y Done()":           "+ Done() y",
		"E(a,b) => P(a=b)":          "- E(a,b)   merge a=b   + P(a)",
		"e:A(x) f:A(x) => e=f:A(x)": "merge A(x)=A(x)",
		"A(x) => A(x)":              "(no change)",
	} {
		got := written(t, func(term *Terminal) { term.flow("", 0, changes(morphism(t, rule))) })
		if got != want+"\n" {
			t.Errorf("%s is shown as %q, want %q", rule, got, want)
		}
	}
}

func TestLossyTrace(t *testing.T) {
	link, lose := morphism(t, "A(x) => A(x) E(x,y) B(y)"), morphism(t, "A(x) E(x,y) B(y) => A(x) B(y)")
	r := result(search.UnsafeIfLossy)
	r.Trace = &trace.Trace{
		Start: link.Source,
		Steps: []trace.Step{{Rule: "link", Graph: link.Target, Track: link}, {Lossy: true, Graph: lose.Target, Track: lose}},
		Found: morphism(t, "A(x) B(y) => B(y)"),
	}
	want := `UNSAFE-IF-LOSSY  because

     start    A(x)
  1  link     + E(x,y) B(y)
  2  ~ lossy  - E(x,y)
     end      A(x) B(y)
     error 1  B(y)

No rule makes a step marked ~ lossy`
	if got := written(t, func(term *Terminal) { term.Verdict(r) }); !strings.HasPrefix(got, want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestProof(t *testing.T) {
	r := result(search.Safe, enginetest.Graph("A(x) A(y) z"))
	r.Proof = &search.Proof{
		Order:      "minor",
		TypeGraphs: [][]*graph.Graph{{enginetest.Graph("E(t,t)")}},
		Counts:     []search.Count{{Weights: []search.Weight{{Label: "A", Weight: 1}, {Label: "b c", Weight: 2}}, Limit: 3}},
	}
	got := written(t, func(term *Terminal) { term.Verdict(r) })
	for _, want := range []string{"No reachable graph contains this pattern as a minor:\n  1  A(x) A(y) z\n", "type graph:\n  1  E(t,t)\n", "  #A + 2 #'b c' <= 3\n"} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
	r.Proof = &search.Proof{States: []*graph.Graph{{}}}
	if got := written(t, func(term *Terminal) { term.Verdict(r) }); !strings.Contains(got, "only 1 graph, and no error:\n  1  (the empty graph)\n") {
		t.Error(got)
	}
}

func TestLongLists(t *testing.T) {
	r := result(search.Safe)
	for i := range 50 {
		r.Basis = append(r.Basis, enginetest.Graph(fmt.Sprintf("L%d(x)", i+1)))
	}
	r.Basis[0] = enginetest.Graph(strings.Repeat("A() ", 5000))
	short := written(t, func(term *Terminal) { term.Verdict(r) })
	if strings.Contains(short, "L50") || !strings.Contains(short, "... and 30 more") || !strings.Contains(short, "--json") {
		t.Errorf("check shows\n%s", short)
	}
	whole := written(t, func(term *Terminal) { term.Basis(r) })
	if !strings.Contains(whole, "50  L50(x)\n") || !strings.Contains(whole, "A() ... and 4,960 more\n") {
		t.Errorf("basis shows\n%s", whole)
	}
}

func TestNothingActsAsAnEscape(t *testing.T) {
	const evil = "\x1b[2J\u009b\r\u202e"
	g := &graph.Graph{Nodes: []string{evil, evil + "2"}, Edges: []graph.Edge{{Label: evil, Nodes: []int{0}}}}
	r := result(search.Safe, g)
	r.Reason, r.System.Order = evil, order.New(order.Definition{Name: evil})
	r.Proof = &search.Proof{Order: evil, Counts: []search.Count{{Weights: []search.Weight{{Label: evil, Weight: 1}}}}}
	r.Trace = &trace.Trace{Start: g, Steps: []trace.Step{{Rule: evil, Graph: g, Track: g.DeleteNode(0)}}, Found: graph.Identity(g)}
	got := written(t, func(term *Terminal) {
		term.Verdict(r)
		term.Basis(r)
		term.Table([][]Cell{{{Text: evil}}})
		term.Warn(evil)
		term.Note(evil)
		term.Error(errors.New(evil))
		fmt.Fprint(Harmless(term.Stdout()), evil)
	})
	if strings.ContainsAny(got, "\x1b\u009b\r\u202e") || !strings.Contains(got, `\u{1b}[2J`) {
		t.Errorf("got %q", got)
	}
}

func TestQuietKeepsTheAnswerWarningsAndErrors(t *testing.T) {
	got := written(t, func(term *Terminal) {
		term.Quiet = true
		term.Warn("hm")
		term.Note("by the way")
		term.Error(errors.New("no"))
		term.Basis(result(search.Safe, enginetest.Graph("A(x)")))
	})
	if got != "warning: hm\nerror: no\nSAFE  because\n" {
		t.Errorf("got %q", got)
	}
}

func TestCommandSurvivesTheShell(t *testing.T) {
	args := []string{"a b", "it's", "$HOME", "`id`", "*", "", "~", "#", "n=2", `\`, `"`, "{}", "a;b", "é"}
	out, err := exec.Command(enginetest.Program(t, "sh"), "-c", `printf '%s\n' `+Command(args...)).Output()
	if got := strings.Split(strings.TrimSuffix(string(out), "\n"), "\n"); err != nil || !slices.Equal(got, args) {
		t.Errorf("the shell read %q, %v", got, err)
	}
}

func TestOnlyATerminalGetsColourAndProgress(t *testing.T) {
	var text bytes.Buffer
	term := New(&text, &text)
	term.Progress(func() string { t.Error("progress was drawn on a file"); return "" })()
	if got := term.Paint(Bad, "x"); got != "x" || term.Watched() {
		t.Errorf("a file gets %q", got)
	}

	term.err.live, term.out.live, term.out.colour, term.err.fd, term.out.fd = true, true, true, -1, -1
	drawn := make(chan struct{}, 100)
	done := term.Progress(func() string { drawn <- struct{}{}; return "busy" })
	<-drawn
	done()
	term.Answer(Good, "safe", "so")
	if err := term.Flush(); err != nil {
		t.Fatal(err)
	}
	if got := text.String(); !strings.HasPrefix(got, eraseLine+"busy, ") || !strings.HasSuffix(got, eraseLine+"\x1b[1;32mSAFE\x1b[0m  so\n") {
		t.Errorf("a terminal gets %q", got)
	}
}
