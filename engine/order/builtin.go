package order

import (
	"context"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// Builtin is one of the paper's three orders. Each is a setting of Properties.
type Builtin int

const (
	// Subgraph steps down by deleting an edge, or a node with its edges.
	Subgraph Builtin = iota
	// Induced steps down by deleting a node with its edges.
	Induced
	// Minor steps down by deleting, or by removing an edge and merging its nodes by any partition.
	Minor
)

// Name implements Order.
func (o Builtin) Name() string { return [...]string{"subgraph", "induced", "minor"}[o] }

// Class implements Order.
func (Builtin) Class() Class { return nil }

// Steps implements Order.
func (o Builtin) Steps(ctx context.Context, g *graph.Graph) ([]*graph.Morphism, error) {
	return Of(o).steps(ctx, g)
}

// Leq implements Order.
func (o Builtin) Leq(ctx context.Context, a, b *graph.Graph) (bool, error) {
	return Of(o).leq(ctx, a, b)
}

// Complements implements Order. Only the induced order has further ones.
func (o Builtin) Complements(ctx context.Context, c rewrite.Complement, bound Bound, labels []graph.Label, yield func(*graph.Graph) error) error {
	return Of(o).complements(ctx, c, bound, labels, yield)
}
