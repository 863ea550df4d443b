package engine_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine"
	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/prove"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/trace"
)

func class(holds func(*graph.Graph) bool) order.Bound {
	return order.Bound{Within: func(_ context.Context, g *graph.Graph) (bool, error) { return holds(g), nil }}
}

func chain(initial string, texts ...string) *engine.System {
	sys := &engine.System{Matching: rewrite.Injective, Initial: et.Graphs(initial), Errors: et.Graphs("Bad(x)")}
	for _, text := range texts {
		sys.Rules = append(sys.Rules, et.Rule(text, text))
	}
	return sys
}

func TestAVerdictSaysWhichSampledLawsItRestsOn(t *testing.T) {
	written, short := order.New(order.Definition{Name: "mine", Steps: order.Subgraph.Steps}), class(func(g *graph.Graph) bool { return g.Size() < 6 })
	for _, c := range []struct {
		order order.Order
		bound order.Bound
		want  string
	}{
		{order.Subgraph, order.Bound{Path: order.AtMost(1)}, ""},
		{order.Subgraph, short, "the downward closure of within"},
		{written, order.Bound{Path: order.AtMost(1)}, `the laws of order "mine"`},
	} {
		sys := chain("A(x)", "Bad(x) E(x,y) => x Bad(y)")
		sys.Order, sys.Bound, sys.Errors = c.order, c.bound, et.Graphs("Bad(x) B(x)")
		r, err := engine.Basis(t.Context(), sys, engine.Options{})
		if err != nil {
			t.Fatal(err)
		}
		report, err := prove.Audit(t.Context(), r, 1)
		if err != nil || r.Verdict != search.SafeWithinBound || strings.Join(r.Sampled(), "") != c.want {
			t.Fatalf("got %s on %q, %v", r.Verdict, r.Sampled(), err)
		}
		for _, text := range []string{r.Reason, report.Unchecked[0]} {
			if strings.Contains(text, "samples") != (c.want != "") || !strings.Contains(text, c.want) {
				t.Errorf("want %q in %q", c.want, text)
			}
		}
	}
}

func TestALawThatFailsOutsideTheBoundKeepsTheVerdictInside(t *testing.T) {
	sys := chain("A(x) B(y) Link(x,y)", "A(x) B(y) => Bad(y)")
	sys.Order = order.New(order.Definition{Steps: order.Declare(order.Declaration{Keep: []string{"Link"}}).Steps})
	sys.Bound = class(func(g *graph.Graph) bool { return g.Count("Link") == 0 })
	r, err := engine.Basis(t.Context(), sys, engine.Options{})
	if err != nil || r.Verdict != search.SafeWithinBound {
		t.Fatalf("got %+v, %v", r, err)
	}
	r.Verdict = search.Safe
	if _, err := engine.Verify(t.Context(), r, 1); !errors.As(err, new(*trace.Gap)) {
		t.Errorf("verify: %v", err)
	}
	if r, err := engine.Check(t.Context(), sys, engine.Options{}); err != nil || r.Verdict != search.Unsafe {
		t.Errorf("check: got %+v, %v", r, err)
	}
}

// No probe has all of these labels, so only the audit after the search can see what is wrong.
func TestTheAuditCatchesWhatTheSamplesMiss(t *testing.T) {
	rules := []string{"C(x) P(x) => Bad(x)", "B(x) Q(x) => C(x)", "A(x) R(x) => B(x)"}
	odd := func(g *graph.Graph) bool {
		return g.Count("A")*g.Count("P")*g.Count("Q")*g.Count("R") == 1 && g.Size() == 5
	}

	sys := chain("Other(x)", rules...)
	sys.Bound = class(func(g *graph.Graph) bool { return !odd(g) })
	if r, err := engine.Basis(t.Context(), sys, engine.Options{}); err != nil || r.Verdict != search.Unknown || !strings.Contains(r.Reason, "is not downward closed: it holds") {
		t.Errorf("a class with a hole: got %+v, %v", r, err)
	}

	// A search that is not guarded at all, under an order that hides the run from it.
	sys = chain("A(x) P(x) Q(x) R(x) Link(x,x)", append(rules[1:], "C(x) P(x) => Bad(z)")...)
	sys.Order = order.New(order.Definition{Steps: order.Declare(order.Declaration{Keep: []string{"Link"}}).Steps})
	s, err := search.New(sys, search.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if r, err := s.Finish(t.Context()); err != nil || r.Verdict != search.Unsafe || r.Complete || len(r.Trace.Steps) != 3 {
		t.Errorf("an order without its complements: got %+v, %v", r, err)
	}
}

func TestAnOrderWithBothListsProvesWhatIsClosedWithoutTheBound(t *testing.T) {
	for initial, want := range map[string]search.Verdict{"A(a) F(a,b) B(b)": search.Safe, "A(a) E(a,b) B(b)": search.UnsafeIfLossy} {
		sys := chain(initial, "A(x) B(x) => Bad(x)", "E(x,y) F(x,y) => F(x,y)")
		sys.Order = order.Declare(order.Declaration{Keep: []string{"F"}, Contract: []string{"E"}})
		sys.Matching, sys.Bound = rewrite.ConflictFree, order.Bound{Path: order.AtMost(1), Multiplicity: order.AtMost(1)}
		r, err := engine.Basis(t.Context(), sys, engine.Options{})
		if err == nil {
			_, err = engine.Verify(t.Context(), r, 1)
		}
		if err != nil || r.Verdict != want || (len(r.Sampled()) > 0) != (want == search.Safe) {
			t.Errorf("from %s: got %+v, %v", initial, r, err)
		}
	}
}

func TestAFiniteSystemIsSafeUnderAnOrderOfSteps(t *testing.T) {
	sys := chain("A(x) Guard(x)")
	sys.Rules, sys.Order = append(sys.Rules, et.Rule("go", "A(x) => Bad(x)", "Guard(x)")), order.New(order.Definition{Steps: order.Subgraph.Steps})
	r, err := engine.Check(t.Context(), sys, engine.Options{})
	if err == nil {
		_, err = engine.Verify(t.Context(), r, 1)
	}
	if err != nil || r.Verdict != search.Safe || len(r.Proof.States) != 1 || !strings.Contains(r.Reason, "tested on samples") {
		t.Errorf("got %+v, %v", r, err)
	}
}

// With set-up rules only the forward search runs, and it sees errors by the order's leq.
func TestAVerdictWithSetupRulesIsGuardedToo(t *testing.T) {
	under := func(leq func(context.Context, *graph.Graph, *graph.Graph) (bool, error), errors string) *engine.System {
		sys := chain("Seed()", "A(x) => Bad(x)")
		sys.Setup, sys.Errors = []*rewrite.Rule{et.Rule("sow", "Seed() => A(x) C(x)")}, et.Graphs(errors)
		sys.Order = order.New(order.Definition{Steps: order.Subgraph.Steps, Leq: leq})
		return sys
	}
	equal := func(ctx context.Context, a, b *graph.Graph) (bool, error) { return graph.Isomorphic(ctx, a, b), nil }
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		ctx     context.Context
		sys     *engine.System
		verdict search.Verdict
		reason  string
	}{
		{t.Context(), under(nil, "A(x) Bad(x)"), search.Safe, "tested on samples"},
		{t.Context(), under(nil, "Bad(x)"), search.Unsafe, "reaches error 1"},
		{t.Context(), under(equal, "Bad(x)"), search.Unknown, "fails the law"},
		{stopped, under(nil, "Bad(x)"), search.Unknown, "was stopped"},
	} {
		if r, err := engine.Check(c.ctx, c.sys, engine.Options{}); err != nil || r.Verdict != c.verdict || !strings.Contains(r.Reason, c.reason) {
			t.Errorf("got %+v, %v; want %s, %q", r, err, c.verdict, c.reason)
		}
	}
}
