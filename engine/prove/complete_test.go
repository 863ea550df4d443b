package prove_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hypercover/hypercover/engine"
	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/order"
)

// The basis for more errors is closed and minimal, and differs only in graphs that lead to none of the system's.
func TestVerifyConfirmsCompleteForTheBasisAlone(t *testing.T) {
	larger := 0
	for _, kind := range et.Kinds() {
		t.Run(kind.String(), func(t *testing.T) {
			et.Check(t, 15, func(t *rapid.T) {
				sys := et.RandomSystem(t, kind, 3)
				if sys.Initial = nil; kind.Order == order.Subgraph {
					sys.Bound.Path = order.AtMost(2)
				}
				more := *sys
				if more.Errors = append(slices.Clone(sys.Errors), sys.Rules[0].Right()); !et.EndsWithin(sys, 60) || !et.EndsWithin(&more, 60) {
					t.Skip()
				}
				own, _ := engine.Basis(context.Background(), sys, engine.Options{})
				other, _ := engine.Basis(context.Background(), &more, engine.Options{})
				k, _ := order.FirstBelow(context.Background(), own.System.Order, own.Basis, sys.Rules[0].Right())
				if own.Links, other.System = nil, own.System; refuted(t, *own) {
					t.Fatalf("the basis is refuted without its links")
				}
				if k < 0 {
					if larger++; !refuted(t, *other) {
						t.Fatalf("the basis for other errors is confirmed")
					}
				}
			})
		})
	}
	if larger < 20 {
		t.Errorf("only %d bases were too large", larger)
	}
}
