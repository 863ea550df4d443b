package engine_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine"
	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/trace"
)

// The induced order's steps without its further complements miss the run from this initial graph.
func TestAnOrderThatFailsALawNeverGivesSafe(t *testing.T) {
	sys := &engine.System{
		Order: order.New(order.Definition{Name: "half induced", Steps: order.Induced.Steps}), Matching: rewrite.Injective,
		Rules: []*rewrite.Rule{et.Rule("r", "E(x,y) => A(x)")}, Initial: et.Graphs("E(a,b) E(b,b)"), Errors: et.Graphs("A(x)"),
	}
	r, err := engine.Basis(t.Context(), sys, engine.Options{})
	if err != nil || r.Verdict != search.Unknown || !strings.Contains(r.Reason, "fails the law") || len(r.Warnings) == 0 {
		t.Fatalf("got %+v, %v", r, err)
	}
	r.Verdict = search.Safe
	if _, err := engine.Verify(t.Context(), r, 1); !errors.As(err, new(*trace.Gap)) {
		t.Errorf("verify: %v", err)
	}
}

func TestPredecessorsAreTheMinimalOnes(t *testing.T) {
	sys := &engine.System{Matching: rewrite.Injective, Rules: []*rewrite.Rule{et.Rule("r", "A(x) => B(x)"), et.Rule("keep", "C(x) => C(x)")}}
	got, err := engine.Predecessors(t.Context(), sys, et.Graph("B(x) C(x)"))
	if err != nil {
		t.Fatal(err)
	}
	et.SameGraphs(t, got, et.Graphs("A(x) C(x)", "B(x) C(x)"))
}
