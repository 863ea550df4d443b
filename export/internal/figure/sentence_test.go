package figure

import (
	"testing"

	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
)

func TestAClaimSaysThatNoGraphHasThePattern(t *testing.T) {
	facts := rewrite.Facts{Labels: []string{"Fact"}}
	for text, want := range map[string]string{
		"":                                       "No graph is reachable.",
		"Lost()":                                 "Never Lost().",
		"E(a,b)":                                 "Never E(a,b), for different a and b.",
		"Crit(p) Crit(q)":                        "Never Crit(p) and Crit(q) together, for different p and q.",
		"Lock() Crit(?)":                         "Never Lock() and Crit(?) together.",
		"T(p) T(p)":                              "Never T(p) and a further T(p) together.",
		"E(a,?b) E(a,?c) ?b != ?c":               "Never E(a,?b), E(a,?c) and ?b ≠ ?c together.",
		"Dirty(c) !Copy(c)":                      "Whenever Dirty(c), then Copy(c).",
		"P(p) !A(p) !B(p) !C(p)":                 "Whenever P(p), then A(p), B(p) or C(p).",
		"T(p) !T(p)":                             "Whenever T(p), then a further T(p).",
		"Fact(p) !Fact(p)":                       "Whenever Fact(p), then Fact(p).",
		"!A() !B()":                              "Always A() or B().",
		"x !A(x)":                                "Whenever there is a node x, then A(x).",
		"Key(k) !Owns(?,k)":                      "Whenever Key(k), then some Owns(?,k).",
		"Key(k) !Owns(n,k)":                      "Whenever Key(k), then Owns(n,k) for some other n.",
		"A(a) B(b) !( C(a) D(b) ) !E()":          "Whenever A(a) and B(b), for different a and b, then (C(a) and D(b)) or E().",
		"A(a) !( B(a) !C(a) )":                   "Whenever A(a), then B(a) and not C(a).",
		"A() !( B() !C(?x) )":                    "Whenever A(), then B() and (for every ?x, not C(?x)).",
		"D(v) !( Q(?q) !( M(?n,?q) !V(?n,v) ) )": "Whenever D(v), then for some ?q, Q(?q) and (for every ?n, if M(?n,?q) then V(?n,v)).",
	} {
		p, err := notation.ParsePattern(text)
		if err != nil {
			t.Fatal(err)
		}
		if got := Claim(p, facts); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", text, got, want)
		}
	}
}
