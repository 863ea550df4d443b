package notation_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

func TestGraphsPrintAsTheyMean(t *testing.T) {
	for text, want := range map[string]string{
		"":                              "",
		"x U(a), W( a , o ) W(a o)":     "U(a) W(a,o) W(a,o) x",
		"Done() # a comment\n e : A(e)": "Done() e:A(e)",
		`'has right'(a) 'it\'s \\'() 'A'(ä_1) ''()`: `'has right'(a) 'it\'s \\'() A(ä_1) ''()`,
		"'# =>'(x)": "'# =>'(x)",
	} {
		if got := notation.Graph(et.Graph(text)); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestRulesMapWhatTheyName(t *testing.T) {
	const no = graph.Undefined
	for text, want := range map[string][2][]int{
		"A(x) B(y) => A(x) C(z)":          {{0, no}, {0, no}},
		"A(x) A(x) => A(x)":               {{0}, {0, no}},
		"e:A(x) A(x) => A(x) f:A(x)":      {{0}, {no, 0}},
		"e:A(x) f:A(x) => e=f:A(x)":       {{0}, {0, 0}},
		"E(a,b) => a=b":                   {{0, 0}, {no}},
		"E(a,b) A(b) => A(a) P(a=b)":      {{0, 0}, {no, 0}},
		"a b c => P(c) b=c P(a) Q(a = b)": {{0, 0, 0}, {}},
		"a=>a":                            {{0}, {}},
	} {
		f := et.Rule("r", text).Morphism
		if !slices.Equal(f.Nodes, want[0]) || !slices.Equal(f.Edges, want[1]) {
			t.Errorf("%s: got %v %v, want %v", text, f.Nodes, f.Edges, want)
		}
	}
}

func TestTheMainRuleDecidesWhatBecomesOfItsNodes(t *testing.T) {
	for main, want := range map[string]string{"A(x) =>": "E(x,y) => D(y)", "A(x) => x": "E(x,y) => E(x,y) D(y)"} {
		if got := notation.Rule(et.Rule("r", main, "E(x,y) => E(x,y) D(y)")).Forall[0]; got != want {
			t.Errorf("%s: got %s", main, got)
		}
	}
	if f := et.Rule("r", "A(x) => x", "E(x,y) => y").Forall[0]; f.Nodes[0] != 0 {
		t.Error("a part deleted a node of the main rule")
	}
}

func TestMistakesArePointedAt(t *testing.T) {
	for _, c := range []struct{ main, part, pointer, message string }{
		{"A(x) -> B(x)", "", "     ^", `separated by "=>", not "->"`},
		{"A(x)", "", "    ^", `a rule needs "=>"`},
		{"A(x) => => x", "", "        ^", `only one "=>"`},
		{"A(x => B(x)", "", " ^", "never closed"},
		{"A(x B(y) => x", "", " ^", "never closed"},
		{"'é(x) => x", "", "^", "quote is never closed"},
		{`'a\n'(x) => x`, "", "  ^", "a backslash"},
		{"A (x) => x", "", "  ^", "right after a label"},
		{"'A' => x", "", "   ^", "needs its nodes"},
		{"Ä(x,) => x", "", "    ^", "where a name belongs"},
		{"A(x); => x", "", "    ^", "found ';'"},
		{"A(x) => A(x,y)", "", "        ^", "label A has 2 nodes here, but 1 before"},
		{"A(x=y) => x", "", "  ^", "only on the right side"},
		{"e:A(x) e:A(x) =>", "", "       ^", "two edges are named e"},
		{"e:A(x) => e:B(x)", "", "          ^", "edge e is A(x) on the left"},
		{"e:A(x) => e:A(y)", "", "          ^", "keeps its label and nodes"},
		{"x => x y", "E(x,y) => x", "    ^", "the main rule creates y"},
		{"x z => x z", "E(x,y) => x=z", "          ^", "cannot merge two nodes"},
		{"x => x", "A(y) => B(y)", "", "quantifies nothing"},
		{strings.Repeat("A() ", 1001) + "=>", "", "", "above the limit of 1000"},
	} {
		text := notation.RuleText{Name: "r", Main: c.main}
		if c.part != "" {
			text.Forall = []string{c.part}
		}
		_, err := notation.ParseRule(text)
		if err == nil || !strings.HasPrefix(err.Error(), `rule "r": `) || !strings.Contains(err.Error(), c.message) ||
			c.pointer != "" && !strings.HasSuffix(err.Error(), "\n  "+c.pointer) {
			t.Errorf("%.40s: got\n%v", c.main, err)
		}
	}
}

func TestGraphLists(t *testing.T) {
	for text, want := range map[string][]*graph.Graph{
		"A(x)\n\n# none\n  B(x) # one\n": et.Graphs("A(x)", "B(x)"),
		"\n":                             et.Graphs(""),
		"A(x)\n,":                        et.Graphs("A(x)", ""),
		"# nothing\n":                    nil,
	} {
		got, err := notation.ParseGraphList("list", text)
		if err != nil {
			t.Fatal(err)
		}
		et.SameGraphs(t, got, want)
	}
	if _, err := notation.ParseGraphList("list", "A(x)\nB(x\n"); err == nil || !strings.HasPrefix(err.Error(), "list:2: ") {
		t.Errorf("got %v", err)
	}
}

func TestRandomRulesRoundTrip(t *testing.T) {
	et.Check(t, 3000, func(t *rapid.T) {
		r := et.RandomRule(t, et.Kind{Unless: true, Forall: true}, et.Labels[:2+et.Draw(t, 5)], "r")
		read, err := notation.ParseRule(notation.Rule(r))
		if err != nil {
			t.Fatalf("%v", err)
		}
		et.SameSystem(t, &system.System{Rules: []*rewrite.Rule{read}}, &system.System{Rules: []*rewrite.Rule{r}})
	})
}

func FuzzGraph(f *testing.F) {
	f.Add("e:U(a) 'o \\'k'(o) W(a,o), x # c")
	f.Fuzz(func(t *testing.T, text string) {
		g, err := notation.ParseGraph(text)
		if err != nil {
			_ = err.Error()
			return
		}
		read, err := notation.ParseGraph(notation.Graph(g))
		if err != nil || g.Validate() != nil || graph.SameByName(g, read) == nil {
			t.Fatalf("%q does not come back: %v", notation.Graph(g), err)
		}
	})
}

func FuzzRule(f *testing.F) {
	f.Add("e:A(x) f:A(x) E(x,z) => e=f:A(x=z) B(w)", "B(x) y", "E(x,y) => F(x=y,w)")
	f.Fuzz(func(t *testing.T, main, unless, forall string) {
		r, err := notation.ParseRule(notation.RuleText{Main: main, Unless: nonEmpty(unless), Forall: nonEmpty(forall)})
		if err != nil {
			_ = err.Error()
			return
		}
		read, err := notation.ParseRule(notation.Rule(r))
		if err != nil || !reflect.DeepEqual(read.Morphism.Edges, r.Morphism.Edges) || read.Right().Size() != r.Right().Size() {
			t.Fatalf("%q does not come back: %v", notation.Rule(r), err)
		}
	})
}
