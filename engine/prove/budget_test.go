package prove

import (
	"fmt"
	"strings"
	"testing"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
)

func knowing(t *testing.T, initial, failure string, rules ...*rewrite.Rule) *knowledge {
	t.Helper()
	sys, err := (&system.System{Matching: rewrite.Injective, Rules: rules, Initial: et.Graphs(initial), Errors: et.Graphs(failure)}).Ready(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	known, err := newKnowledge(sys, search.Options{Jobs: 1})
	if err != nil {
		t.Fatal(err)
	}
	return known
}

// The basis has a cycle of every length. Each has few predecessors, but takes cubic time to step back from.
func TestLargeGraphsUseUpATurn(t *testing.T) {
	known := knowing(t, "N(h,t)", "N(a,b) N(b,a)", et.Rule("insert", "N(a,b) => N(a,c) N(c,b)"), et.Rule("unlink", "N(a,c) N(c,b) => N(a,b)"))
	if _, err := newPlain(known).turn(t.Context(), firstTurn); err != nil {
		t.Fatal(err)
	}
	if n := known.backward.Size(); n < 10 || n > 50 {
		t.Errorf("the first turn has kept %d cycles", n)
	}
}

func TestALossyTraceIsLookedAtAgain(t *testing.T) {
	plain := newPlain(knowing(t, "Hub(h) Out(h,p)", "Done(h)", et.Rule("end", "Hub(h) => Done(h)", "In(h,p) => In(h,p)")))
	for budget, last := range map[int]bool{firstTurn: false, patience: true} {
		if o, err := plain.turn(t.Context(), budget); err != nil || o.result == nil || o.result.Verdict != search.UnsafeIfLossy || o.over != last {
			t.Errorf("with a budget of %d: got %+v, %v", budget, o, err)
		}
	}
}

func TestMinorsWaitWithAWideRule(t *testing.T) {
	m := &minors{known: knowing(t, "B(g,p,d)", "R(p,p,p)", et.Rule("rotate", "B(g,p,d) R(p,x,c) R(x,a,b) => R(g,p,x) B(p,a,b) B(x,c,d)"))}
	if o, err := m.turn(t.Context(), firstTurn); err != nil || o.over || m.start < patience {
		t.Errorf("got %+v, %v, and a start at %d", o, err, m.start)
	}
}

// Each rule needs the one before it, and every other step undoes that.
func TestALadderOfBroadcastsIsSeenToFire(t *testing.T) {
	const rungs = 30
	rules, down := []*rewrite.Rule{et.Rule("join", "Hub(h) => Hub(h) S1(h,p)")}, []string{}
	for i := 1; i <= rungs; i++ {
		down = append(down, fmt.Sprintf("S%d(h,q) => S%d(h,q)", i, max(1, i-1)))
	}
	for i := 1; i < rungs; i++ {
		rules = append(rules, et.Rule(fmt.Sprint("up", i), fmt.Sprintf("Hub(h) S%d(h,p) => Hub(h) S%d(h,p)", i, i+1), down...))
	}
	known := knowing(t, "Hub(h)", fmt.Sprintf("S%d(h,p) S%[1]d(h,q)", rungs), rules...)
	found, _, err := findIdle(t.Context(), known, newForward(known), idleBudget{walking: afterCheck.walking})
	if err != nil || found.skipped > 0 || len(found.idle) > 0 {
		t.Errorf("got %+v, %v", found, err)
	}
}

// The nodes that are alike do not stand side by side, and have 12! orders.
func TestATraceIsTakenAgainWithoutTryingEveryOrderOfTwins(t *testing.T) {
	var left, mixed strings.Builder
	for i := range 12 {
		fmt.Fprintf(&left, "A(x%d) ", i)
		fmt.Fprintf(&mixed, "A(x%d) C(y%[1]d) ", i)
	}
	known := knowing(t, mixed.String(), "Z()", et.Rule("all", left.String()+"=> Z() "+left.String()))
	if o, err := newForward(known).turn(t.Context(), firstTurn); err != nil || o.result == nil || len(o.result.Trace.Steps) != 1 {
		t.Errorf("got %+v, %v", o, err)
	}
}
