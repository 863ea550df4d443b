package enginetest

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
)

// Failer is the part of a test that both testing and rapid offer.
type Failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// SameGraphs fails the test unless the lists hold the same graphs, each once, up to isomorphism.
func SameGraphs(t Failer, got, want []*graph.Graph) {
	t.Helper()
	ctx := context.Background()
	var seen graph.Set
	for _, g := range got {
		if _, added := seen.Add(ctx, g); !added {
			t.Fatalf("got %q twice", notation.Graph(g))
		}
	}
	found := make([]bool, len(got))
	for _, g := range want {
		i := seen.Index(ctx, g)
		if i == graph.Undefined {
			t.Fatalf("got %d graphs, want %d; %q is missing", len(got), len(want), notation.Graph(g))
		}
		found[i] = true
	}
	for i, g := range got {
		if !found[i] {
			t.Fatalf("got %d graphs, want %d; %q is one too many", len(got), len(want), notation.Graph(g))
		}
	}
}

// Leq is Order.Leq for an order that cannot fail.
func Leq(o order.Order, a, b *graph.Graph) bool {
	below, err := o.Leq(context.Background(), a, b)
	if err != nil {
		panic(err)
	}
	return below
}

// Above reports whether g is above one of the graphs.
func Above(o order.Order, graphs []*graph.Graph, g *graph.Graph) bool {
	return slices.ContainsFunc(graphs, func(h *graph.Graph) bool { return Leq(o, h, g) })
}
