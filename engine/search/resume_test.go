package search_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hypercover/hypercover/engine"
	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/order"
)

// A state without a seal resumes to the basis of the system that it comes with, or is refused.
func TestAnUnsealedStateIsNotBelieved(t *testing.T) {
	resumed, refused := 0, 0
	for _, kind := range et.Kinds() {
		t.Run(kind.String(), func(t *testing.T) {
			et.Check(t, 20, func(t *rapid.T) {
				sys, other := et.RandomSystem(t, kind, 3), et.RandomSystem(t, kind, 3)
				if kind.Order == order.Subgraph {
					sys.Bound.Path = order.AtMost(1)
				}
				edited, edit := *sys, et.Draw(t, 5)
				switch edit {
				case 1:
					edited.Rules = slices.Concat(sys.Rules, other.Rules)
				case 2:
					edited.Rules = slices.Concat(other.Rules[:1], sys.Rules[1:])
				case 3:
					edited.Errors = slices.Concat(sys.Errors, other.Errors)
				case 4:
					edited.Bound.Path = order.AtMost(2 * et.Draw(t, 2))
				}
				ready, err := edited.Ready(context.Background())
				if err != nil || !et.EndsWithin(sys, 100) || !et.EndsWithin(ready, 100) {
					t.Skip()
				}
				stopped, err := engine.Basis(context.Background(), sys, engine.Options{Policy: func(*engine.Search) (string, error) { return "stop", nil }})
				if err != nil {
					t.Fatalf("%v", err)
				} else if stopped.State == nil {
					return
				}
				stopped.System, stopped.State.Unsealed = ready, true
				got, err := engine.Basis(context.Background(), ready, engine.Options{Resume: stopped})
				if err != nil {
					if refused++; edit == 0 || !strings.Contains(err.Error(), "cannot resume") {
						t.Fatalf("%v", err)
					}
					return
				}
				resumed++
				want, _ := engine.Basis(context.Background(), ready, engine.Options{})
				et.SameGraphs(t, got.Basis, want.Basis)
			})
		})
	}
	if resumed < 20 || refused < 3 {
		t.Errorf("%d were resumed, and %d refused", resumed, refused)
	}
}
