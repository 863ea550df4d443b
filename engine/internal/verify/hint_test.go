package verify_test

import (
	"context"
	"errors"
	"testing"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

func TestAFalseHintChangesNoAnswer(t *testing.T) {
	sys := &system.System{Rules: []*rewrite.Rule{et.Rule("a", "A(x) => B(x)"), et.Rule("b", "B(x) => C(x)")}, Initial: et.Graphs("D(x)"), Errors: et.Graphs("C(x)")}
	for _, suggestion := range []int{graph.Undefined, -7, 0, 1, 99} {
		options := verify.Options{Hints: func(*system.System, []*graph.Graph) func() verify.Hint {
			return func() verify.Hint { return func(context.Context, *graph.Graph) int { return suggestion } }
		}}
		r := &result.Result{System: sys, Verdict: result.Safe, Complete: true, Basis: et.Graphs("C(x)", "B(x)", "A(x)")}
		if report, err := verify.Verify(t.Context(), r, options); err != nil || len(report.Unchecked) == 0 {
			t.Errorf("hint %d: the basis gives %v, %v", suggestion, report, err)
		}
		r.Basis = r.Basis[:2]
		if _, err := verify.Verify(t.Context(), r, options); !errors.As(err, new(*verify.Gap)) {
			t.Errorf("hint %d: a basis that is not closed gives %v", suggestion, err)
		}
	}
}
