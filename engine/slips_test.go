package engine_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// sketch reads a system from items with ";" between them. An item is a rule, with "&" before each of its
// each parts, or starts with one of the words below. Matching is injective unless an item says otherwise.
func sketch(t *testing.T, text string) *engine.System {
	t.Helper()
	sys := &engine.System{Matching: rewrite.Injective}
	pattern := func(text string) *rewrite.Pattern {
		p, err := notation.ParsePattern(text)
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	rule := func(text string) *rewrite.Rule {
		parts := strings.Split(text, "&")
		r, err := notation.ParseRule(notation.RuleText{Name: fmt.Sprint("r", 1+len(sys.AllRules())), Main: parts[0], Each: parts[1:]})
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	for item := range strings.SplitSeq(text, ";") {
		switch word, rest, _ := strings.Cut(strings.TrimSpace(item), " "); word {
		case "conflict-free":
			sys.Matching = rewrite.ConflictFree
		case "simple":
			sys.Simple.Labels = strings.Fields(rest)
		case "from":
			sys.Initial = append(sys.Initial, enginetest.Graph(rest))
		case "never":
			sys.SetErrors(append(sys.ErrorPatterns(), pattern(rest)))
		case "lemma":
			sys.Lemmas = append(sys.Lemmas, pattern(rest))
		case "setup":
			sys.Setup = append(sys.Setup, rule(rest))
		case "meant":
			sys.Rules[len(sys.Rules)-1].Deletes = strings.Fields(rest)
		case "named":
			sys.AllRules()[len(sys.AllRules())-1].Name = rest
		default:
			sys.Rules = append(sys.Rules, rule(item))
		}
	}
	return sys
}

// expectWarnings wants a warning for each piece of want, with ";" between them, and no other.
func expectWarnings(t *testing.T, model string, got []string, want string) {
	t.Helper()
	if pieces := strings.FieldsFunc(want, func(r rune) bool { return r == ';' }); !slices.EqualFunc(got, pieces, strings.Contains) {
		t.Errorf("%s\nwarns of %q\nwant %q", model, got, pieces)
	}
}

func TestSlipsInTheText(t *testing.T) {
	const lock = "=> Idle(p); Idle(p) Free() => Crit(p); from Free(); never Crit(p) Crit(q); "
	for model, want := range map[string]string{
		// Nodes without edges.
		lock + "Crit(p) => Idle(p) Free()":                                     "",
		lock + "Crit(p) => p Free":                                             "Free is read as a node",
		lock + "Crit(p) => p free":                                             "for an edge write Free()",
		lock + "Crit(p) => p Ready":                                            "for an edge write Ready()",
		lock + "setup => Idle p":                                               "for an edge write Idle(a)",
		lock + "never Idle(p) !( Free )":                                       "for an edge write Free()",
		lock + "Idle(p) => Idle(p) & Crit(q) => q no":                          "no such word",
		lock + "lemma not Crit(p)":                                             "lemma 1: not is read",
		lock + "from empty":                                                    "initial graph 2: empty is read",
		lock + "from 2x Free()":                                                "no counts",
		lock + "from Idle(1) 2; from Idle(Al) Bob":                             "",
		lock + "Idle(p) mutex => Crit(p)":                                      "for an edge write mutex()",
		lock + "from x old cell2; Idle(in) => in; Idle(proc) => proc; => proc": "",

		// Names of nodes.
		lock + "Idle(p) !Crit(P) => Idle(p)":     "p and P are different nodes",
		lock + "never Idle(p) Crit(P)":           "error graph 2: p and P",
		lock + "Idle(proc) => Crit(porc)":        "deletes proc and creates porc",
		lock + "Idle(proc1) => Crit(proc2)":      "",
		lock + "Idle(p) => Idle(p) & Crit(P) =>": "p and P",

		// Labels.
		lock + "Idle(p) !( Idle(q) !Crit(q) ) => Idle(p)":    "",
		lock + "Idle(p) !( Idle(q) !Cirt(q) ) => Idle(p)":    "needs label Cirt",
		lock + "Idle(p) => Idle(p) & Crti(q) => q":           "did you mean Crit?",
		lock + "Idle(p) => Idle(p) & Crit(q) => Idel(q)":     "creates label Idel",
		lock + "setup !Lock() => Free()":                     "forbids label Lock",
		lock + "never Crit(p) !Fee()":                        "error graph 2 forbids label Fee",
		lock + "lemma Idel(p)":                               "lemma 1 has label Idel",
		lock + "Crit(p) => Gone(p)":                          "creates label Gone",
		lock + "Crit(p) => _Gone(p)":                         "",
		lock + "from Fre()":                                  "initial graph 2 has label Fre",
		lock + "from Label()":                                "",
		lock + "=> Q1(); Q1() => Q2()":                       "",
		lock + "simple Idle Crti":                            "simple lists label Crti",
		lock + "setup => Key(); Key() => Free()":             "",
		lock + "=> ReqS() ReqE(); ReqS() ReqE() =>":          "",
		lock + "=> Waiting() Wating(); Waiting() Wating()=>": "labels Waiting and Wating differ",
		"Idle(p) => Crit(p); never Crit(p)":                  "",
		lock + "A() B() C() D() E() =>":                      "label A;label B;(and 2 more like this)",

		// Names of rules, and conditions.
		lock + "setup => Free(); named r1":                         `two rules are named "r1"`,
		lock + "Crit(p) !Crit(q) => Idle(p)":                       "",
		lock + "Crit(p) !Crit(q) => Idle(p); conflict-free":        `set matching = "injective"`,
		lock + "Crit(p) !Crit(?) => Idle(p)":                       "",
		lock + "Crit(p) !Crit(?) => Idle(p); simple Crit":          "itself has the Crit(?) that it forbids",
		lock + "never Idle(p) !Idle(p); simple Idle":               "error graph 2 itself has",
		lock + "=> & Crit(q) !Crit(?x) => Idle(q); simple Crit":    "an each part itself has",
		lock + "Crit(p) !( Crit(?q) !Idle(?q) ) => p; simple Crit": "",

		// Deleted nodes.
		lock + "Crit(p) => Free()":                                                    "",
		lock + "Crit(p) => Crit(p) _Log(p,e); Crit(p) =>":                             "such as _Log(p,?)",
		lock + "Crit(p) => Crit(p) _Log(p,e); Crit(p) =>; meant p":                    "",
		lock + "Crit(p) => Crit(p) Log(p,e); Crit(p) !Log(p,?) =>":                    "",
		lock + "Crit(p) => Crit(p) Log(p,e); Crit(p) => & Log(p,e) => e":              "",
		lock + "setup => Crit(p) _Old(p); Free() => Free() & Crit(q) =>":              "deletes node q",
		lock + "Crit(p) => Crit(p) Crit(p); Crit(p) =>":                               "such as Crit(p)",
		lock + "Crit(p) => Crit(p) Crit(p); Crit(p) =>; simple Crit":                  "",
		lock + "=> Old(q) _Tag(q); Crit(p) Old(q) => Crit(p=q); Crit(p) =>":           "such as _Tag(p)",
		"N(a,b) => N(a,c) N(c,b); N(a,c) N(c,b) => N(a,b); from N(h,t); never N(a,a)": "",
	} {
		ready, err := sketch(t, model).Ready(t.Context())
		if err != nil {
			t.Fatal(model, err)
		}
		expectWarnings(t, model, ready.Warnings, want)
		// A copy is examined again, and gets no warning twice.
		copied := *ready
		again, _ := copied.Ready(t.Context())
		expectWarnings(t, model, again.Warnings, want)
	}
}

func TestSlipsOfConflictFreeMatching(t *testing.T) {
	for model, want := range map[string]string{
		"T() T() => Done(); from T(); never Done()":                   "matches T() and T() on one edge",
		"T() T() => T() T() Done(); from T() T(); never Done()":       "",
		"A(x) B(y) => Done(x,y); from A(a) B(a); never Done(x,x)":     "matches x and y on one node",
		"A(x) A(y) => A(x) A(y) Done(); from A(a) A(b); never Done()": "",
		"O(n) => O(n) R(n,v); from O(n); never R(n,v) R(m,w)":         "if n and m are one node",
		"E(x,y) => A(x) B(y); from E(a,a); never A(x) B(y)":           "if x and y are one node",
		"E(x,y) => A(x) B(y); from E(a,a); never A(x) B(y) x != y":    "",
		"E(x,y) => A(x) B(y); from E(a,a); never A(x) B(y) !E(x,y)":   "if x and y are one node",
		"F() => C(p); C(p) => F(); from F(); never C(p) C(q)":         "",
		"E(x,y) => E(y,x); from E(a,b) E(b,c); never E(a,b) E(b,a)":   "",
	} {
		sys := sketch(t, "conflict-free; "+model)
		r, err := engine.Check(t.Context(), sys, engine.Options{})
		if err != nil {
			t.Fatal(model, err)
		}
		expectWarnings(t, model, r.Warnings, want)
	}
}

func TestWithoutErrorsALabelMayBeOnlyMade(t *testing.T) {
	const model = "Idle(p) => Done(p); Idle(p) => Idel(p); from Idle(p)"
	ready, err := sketch(t, model).ReadyToRun(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	expectWarnings(t, model, ready.Warnings, "creates label Idel")
}
