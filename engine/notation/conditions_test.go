package notation_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/internal/testgen"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

func TestPatternsPrintAsTheyMean(t *testing.T) {
	for text, want := range map[string]string{
		"!B(x) A(x)":                   "A(x) !B(x)",
		"!(A(?)) ! B(?_1)":             "!A(?) !B(?)",
		"E(?,?) _1":                    "E(?,?) _1",
		"E(?_1,?_1)":                   "E(?_1,?_1)",
		"A(b)?x!=b":                    "A(b) ?x ?x != b",
		"Q(q) !(M(?n,q)!V(?n))":        "Q(q) !( M(?n,q) !V(?n) )",
		"!(!A(),!B())":                 "!( !A() !B() )",
		"!!A()":                        "!( !A() )",
		"x !( y ) !( A(y) z )":         "x !( y ) !( A(y) z )",
		"!A(?p) !B(p)":                 "!A(?p) !B(p)",
		"!'?_1 !'(?) # not !this":      "!'?_1 !'(?)",
		"A(x) !( B(?y) ?y != x )":      "A(x) !( B(?y) ?y != x )",
		"A(x) !(\n B(x) # why\n C(x))": "A(x) !( B(x) C(x) )",
	} {
		p, err := notation.ParsePattern(text)
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := notation.Pattern(p); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestContextsAndConditionsInRules(t *testing.T) {
	for text, want := range map[string]string{
		"=> B(c) | A(c) !D(?)": "A(c) !D(?) => B(c) A(c)",
		"A(p) => | !B(p)":      "A(p) !B(p) =>",
		"A(p) => | p":          "A(p) => p",
		"A(?p) =>":             "A(?p) =>",
		"=> | A(?)":            "A(?_1) => A(?_1)",
		"E(a,?b) => a=?b":      "E(a,?b) => a=?b",
		"!A(c) => A(c)":        "!A(c) => A(c)",
	} {
		if got := notation.Inline(et.Rule("r", text)); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestAConditionMeansWhatUnlessDoes(t *testing.T) {
	for _, condition := range []string{"B(x) E(x,y)", "E(x,?y) !B(?y)"} {
		inline, option := et.Rule("r", "A(x) !( "+condition+" ) => x"), et.Rule("r", "A(x) => x", condition)
		et.SameSystem(t, &system.System{Rules: []*rewrite.Rule{inline}}, &system.System{Rules: []*rewrite.Rule{option}})
		if flat := !strings.Contains(condition, "!"); inline.NeedsPatterns() == flat || len(inline.Unless) != len(option.Unless) {
			t.Errorf("%s: a condition belongs to Unless exactly when it is flat", condition)
		}
	}
}

func TestMistakesInConditionsArePointedAt(t *testing.T) {
	for _, c := range []struct{ main, each, forall, pointer, message string }{
		{"A(x) !(B(x) => x", "", "", "      ^", "never closed"},
		{"A(x !B(x) => x", "", "", " ^", "never closed"},
		{"A(x) !B(x)) => x", "", "", "          ^", "check the brackets"},
		{"A(x) !x => x", "", "", "     ^", "needs an edge or brackets"},
		{"A(x) ! => x", "", "", "     ^", "needs an edge or brackets"},
		{"A(x) !( x ) => x", "", "", "     ^", "never holds"},
		{"A(x) ~B(x) => x", "", "", "     ^", `absence is written with "!"`},
		{"A(x) => !A(x)", "", "", "        ^", "cannot stand on the right side"},
		{"A(x) != y => x", "", "", "     ^", "between two nodes"},
		{"A(x) x != y => x", "", "", "          ^", "y is compared"},
		{"A(x) | B(x) => x", "", "", "     ^", "the context comes last"},
		{"=> | A(x) | B(x)", "", "", "          ^", "only one context"},
		{"=> | E(x=y)", "", "", "       ^", "only on the right side"},
		{"A(p) B(?p) => p", "", "", "       ^", "p and ?p are both in use"},
		{"A(p) !B(?p) => p", "", "", "        ^", "p and ?p are both in use"},
		{"A(?p) => B(p)", "", "", "           ^", "?p and p are both in use"},
		{"A(p) => B(?)", "", "", "          ^", "new on the right"},
		{"!A(?q) => B(?q)", "", "", "            ^", "new on the right"},
		{"A(p?) => p", "", "", "   ^", "comes before a name"},
		{"?A(p) => p", "", "", "^", "marks a node"},
		{"A(x) !A(x,x) => x", "", "", "      ^", "label A has 2 nodes here"},
		{"A(?p) =>", "B(p) =>", "", "  ^", "?p and p are both in use"},
		{"=> A(n)", "!B(n) => B(n)", "", "   ^", "the main rule creates n"},
		{"=> A(n)", "B(?n) =>", "", "  ^", "the main rule creates n"},
		{"=> A(n)", "E(a,b) => a=b", "", "          ^", "an each part cannot merge"},
		{"A(x) => x", "", "E(x,y) !B(y) => y", "       ^", "use each instead"},
		{"A(x) => x", "", "E(x,?) =>", "    ^", "use each instead"},
		{"A(x) => x", "B(x) =>", "B(x) =>", "", "forall or each, not both"},
		{strings.Repeat("!", 1001) + "A() =>", "", "", "", "nested more than 1000 deep"},
	} {
		_, err := notation.ParseRule(notation.RuleText{Name: "r", Main: c.main, Each: nonEmpty(c.each), Forall: nonEmpty(c.forall)})
		if err == nil || !strings.Contains(err.Error(), c.message) || c.pointer != "" && !strings.HasSuffix(err.Error(), "\n  "+c.pointer) {
			t.Errorf("%.40s: got\n%v", c.main, err)
		}
	}
	for _, text := range []string{"A(x) !B(x)", "A(?)", "a != b", "A(x) | B(x)"} {
		if _, err := notation.ParseGraph(text); err == nil {
			t.Errorf("%s is taken for a graph", text)
		}
	}
}

func nonEmpty(text string) []string {
	return slices.DeleteFunc([]string{text}, func(s string) bool { return s == "" })
}

// reread returns the system that is read from the written rules and errors of another.
func reread(t et.Failer, sys *system.System) *system.System {
	t.Helper()
	read := *sys
	read.Rules = nil
	for _, r := range sys.Rules {
		again, err := notation.ParseRule(notation.Rule(r))
		if err != nil {
			t.Fatalf("%q does not come back: %v", notation.Rule(r), err)
		}
		read.Rules = append(read.Rules, again)
	}
	var patterns []*rewrite.Pattern
	for _, p := range sys.ErrorPatterns() {
		again, err := notation.ParsePattern(notation.Pattern(p))
		if err != nil {
			t.Fatalf("%q does not come back: %v", notation.Pattern(p), err)
		}
		patterns = append(patterns, again)
	}
	read.SetErrors(patterns)
	return &read
}

func TestRandomSystemsWithConditionsRoundTrip(t *testing.T) {
	et.Check(t, 1000, func(t *rapid.T) {
		sys := testgen.System(t, testgen.All&^testgen.Setup, 2)
		et.SameSystem(t, reread(t, sys), sys)
	})
}

func FuzzConditions(f *testing.F) {
	f.Add("A(p) E(p,?q) ?q != p => B(n) | C(?) !( E(?m,p) !B(?m) )", "E(?q,?) !( x ) => E(n,z) | B(p)", "!'a b'(?,?) x !( !Z() !A(x) )")
	f.Add("e:A(?x) f:A(y) => e=f:A(?x=y)", "!A(y) => A(y)", "E(?_1,?) _2 != ?_1")
	f.Fuzz(func(t *testing.T, main, each, pattern string) {
		sys := &system.System{}
		if r, err := notation.ParseRule(notation.RuleText{Main: main, Each: nonEmpty(each)}); err == nil {
			sys.Rules = append(sys.Rules, r)
		}
		if p, err := notation.ParsePattern(pattern); err == nil {
			sys.SetErrors([]*rewrite.Pattern{p})
		}
		et.SameSystem(t, reread(t, sys), sys)
	})
}
