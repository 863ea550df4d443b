package prove_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine"
	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/prove"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
)

// climbing is safe since its tree has no cycle, which no patterns of a fixed size can say.
func climbing() *engine.System {
	return &engine.System{Matching: rewrite.Injective, Initial: et.Graphs("Node(r)"), Errors: et.Graphs("Msg(m,c) From(m,c)"), Rules: []*rewrite.Rule{
		et.Rule("grow", "Node(p) => Node(p) Node(c) Parent(c,p)"),
		et.Rule("send", "Parent(c,p) => Parent(c,p) Msg(m,p) From(m,c)"),
		et.Rule("forward", "Msg(m,c) Parent(c,p) => Msg(m,p) Parent(c,p)"),
	}}
}

func advises(r *engine.Result, text string) bool {
	return slices.ContainsFunc(r.Advice, func(line string) bool { return strings.Contains(line, text) })
}

func TestAStopInAnyTurnLeavesAdvice(t *testing.T) {
	sys := climbing()
	sys.Simple.All = true
	const enough = 3
	for questions, advised := 1000, 0; advised < enough; questions += questions / 3 {
		r, err := engine.Check(et.Budget(questions), sys, engine.Options{Jobs: 1})
		switch {
		case err != nil:
			t.Fatal(err)
		case r.Verdict != search.Unknown || strings.Contains(r.Reason, ";"):
			t.Fatalf("got %s: %s", r.Verdict, r.Reason)
		case advises(r, "proved unreachable") && advises(r, "no error is among"):
			advised++
		case advised > 0 || questions > 1_000_000:
			t.Fatalf("after %d questions the advice is %q", questions, r.Advice)
		}
	}
}

func TestOnlyAWeakVerdictHasAdvice(t *testing.T) {
	prove.BeImpatient(t)
	sys := climbing()
	sys.Bound.Path = order.AtMost(2)
	if r := check(t, sys); r.Verdict != search.SafeWithinBound || !advises(r, "given a timeout") {
		t.Errorf("got %s with %q", r.Verdict, r.Advice)
	}
	sys.Errors = et.Graphs("Msg(m,p) From(m,c)")
	if r := check(t, sys); r.Verdict != search.Unsafe || r.Advice != nil {
		t.Errorf("got %s with %q", r.Verdict, r.Advice)
	}
}
