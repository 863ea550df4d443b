package system_test

import (
	"slices"
	"strings"
	"testing"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
)

// The orders made from steps stand for those written in Lua, which get the same refusals.
func TestWhatTheTheoryDoesNotCoverIsRefused(t *testing.T) {
	plain, unless, forall := et.Rule("r", "E(x,y) => x"), et.Rule("r", "E(x,y) => x", "A(x)"), et.Rule("r", "A(x) => x", "E(x,y) => y")
	for _, c := range []struct {
		order    order.Builtin
		matching rewrite.Matching
		rule     *rewrite.Rule
		want     string
	}{
		{order.Minor, rewrite.ConflictFree, plain, ""},
		{order.Minor, rewrite.Injective, plain, "use conflict-free matching or the subgraph order"},
		{order.Minor, rewrite.ConflictFree, unless, "use the induced or the subgraph order"},
		{order.Minor, rewrite.ConflictFree, forall, "use the subgraph order"},
		{order.Induced, rewrite.ConflictFree, unless, ""},
		{order.Induced, rewrite.Injective, forall, "use the subgraph order"},
		{order.Subgraph, rewrite.ConflictFree, forall, "--matching injective"},
		{order.Subgraph, rewrite.Injective, forall, ""},
	} {
		for _, o := range []order.Order{c.order, order.New(order.Definition{Name: "mine", Steps: c.order.Steps})} {
			sys := &system.System{Order: o, Matching: c.matching, Rules: []*rewrite.Rule{c.rule}, Errors: et.Graphs("A(x)"), Bound: order.Bound{Multiplicity: order.AtMost(1)}}
			if _, err := sys.Ready(t.Context()); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s as %s, %s: got %v", c.order.Name(), o.Name(), c.matching, err)
			}
		}
	}
	for want, sys := range map[string]system.System{"no error graph": {}, "--max-multiplicity": {Order: order.Induced, Errors: et.Graphs("x")}} {
		if _, err := sys.Ready(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTwoAritiesNameBothPlaces(t *testing.T) {
	join, pass := et.Rule("join", "=> Link(a,b)"), et.Rule("pass", "Token(a) Link(a,b,c) => Token(b)")
	join.Position, pass.Position = source.Position{File: "ring.lua", Line: 9}, source.Position{File: "ring.lua", Line: 12}
	const want = `ring.lua:12: rule "pass": label Link has 3 nodes here, but 2 in rule "join" (line 9); a label has one arity
  Token(a) Link(a,b,c) => Token(b)
           ^`
	if err := (&system.System{Rules: []*rewrite.Rule{join, pass}}).Validate(); err == nil || err.Error() != want {
		t.Errorf("got %v", err)
	}
}

func TestSlipsAreWarnedOfOnce(t *testing.T) {
	sys := &system.System{Order: order.Minor, Bound: order.Bound{Path: order.AtMost(2)},
		Rules: []*rewrite.Rule{et.Rule("r", "Idle(x) Key(x) => Crit(x) Key(x)")}, Initial: et.Graphs("Idle(a)"), Errors: et.Graphs("crit(x) Crit(x) Idle(x) Key(x)")}
	for range 2 {
		var err error
		if sys, err = sys.Ready(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	want := []string{"labels Crit and crit differ", "error graph 1 has label Key", "error graph 1 has label crit", "the bound (path 2) is ignored"}
	if !slices.EqualFunc(sys.Warnings, want, strings.HasPrefix) || sys.Bound.IsSet() {
		t.Errorf("got %q", sys.Warnings)
	}
}
