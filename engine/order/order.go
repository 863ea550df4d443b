// Package order holds the orders on graphs that a backward search can use:
// quasi-orders that are representable by morphisms (Definition 7 of the paper).
// Subgraph (Definition 10), Induced (Definition 11) and Minor (Section 4.1) are
// built in. Declare makes others from lists of labels, and New from their
// elementary steps down. Of says what an order does.
package order

import (
	"context"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

// Order is an order on graphs. A method that is cut short by its context
// returns an error, never a guess.
type Order interface {
	Name() string

	// Steps returns the elementary steps down from g. The order morphisms are
	// their compositions. No step may lead to a graph with more nodes and edges.
	Steps(ctx context.Context, g *graph.Graph) ([]*graph.Morphism, error)

	// Leq reports whether a is below b or isomorphic to it.
	Leq(ctx context.Context, a, b *graph.Graph) (bool, error)

	// Complements yields the further minimal pushout complements that grow from
	// one that is minimal as a subgraph. Each starts with the nodes and edges of
	// c's graph. The caller drops those outside the bound. The first error from
	// yield ends the enumeration and is returned.
	Complements(ctx context.Context, c rewrite.Complement, bound Bound, labels []graph.Label, yield func(*graph.Graph) error) error

	// Class returns the order's own class Q, or nil if that holds all graphs.
	Class() Class
}

// Class is a downward-closed set of graphs, the paper's Q.
type Class func(ctx context.Context, g *graph.Graph) (bool, error)

// Builtins returns the built-in orders.
func Builtins() []Order { return []Order{Subgraph, Induced, Minor} }

// Phrase names an order within a sentence: `the minor order`, or `order "secrecy"`.
func Phrase(o Order) string {
	if IsBuiltin(o) {
		return "the " + o.Name() + " order"
	}
	return fmt.Sprintf("order %q", o.Name())
}

// ByName returns a built-in order.
func ByName(name string) (Order, error) {
	var names []string
	for _, o := range Builtins() {
		if o.Name() == name {
			return o, nil
		}
		names = append(names, o.Name())
	}
	return nil, fmt.Errorf("unknown order %q%s", name, source.Suggest(name, names))
}

// IsBuiltin reports whether o is Subgraph, Induced or Minor, the orders that
// ByName knows. To learn what an order does, use Of.
func IsBuiltin(o Order) bool {
	_, ok := o.(Builtin)
	return ok
}

// Minimize returns the minimal graphs of the list, in their order, each once.
func Minimize(ctx context.Context, o Order, graphs []*graph.Graph) ([]*graph.Graph, error) {
	var minimal []*graph.Graph
	for _, g := range graphs {
		if i, err := FirstBelow(ctx, o, minimal, g); err != nil {
			return nil, err
		} else if i != graph.Undefined {
			continue
		}
		var err error
		minimal = slices.DeleteFunc(minimal, func(h *graph.Graph) (above bool) {
			if err == nil {
				above, err = o.Leq(ctx, g, h)
			}
			return above
		})
		if err != nil {
			return nil, err
		}
		minimal = append(minimal, g)
	}
	return minimal, nil
}

// FirstBelow returns the index of the first of the graphs that is below g, or graph.Undefined.
func FirstBelow(ctx context.Context, o Order, graphs []*graph.Graph, g *graph.Graph) (int, error) {
	for i, h := range graphs {
		if below, err := o.Leq(ctx, h, g); below || err != nil {
			return i, err
		}
	}
	return graph.Undefined, nil
}

// Morphism returns an order morphism from large onto small, or nil if small is not below large.
func Morphism(ctx context.Context, o Order, large, small *graph.Graph) (*graph.Morphism, error) {
	if p := Of(o); p.Declared() {
		return p.morphism(ctx, large, small), context.Cause(ctx)
	}
	if below, err := o.Leq(ctx, small, large); !below || err != nil {
		return nil, err
	}
	var seen graph.Set
	for down := graph.Identity(large); ; {
		if last := graph.Isomorphism(ctx, down.Target, small); last != nil {
			return down.Then(last), nil
		}
		seen.Add(ctx, down.Target)
		step, err := stepTowards(ctx, o, down.Target, small, &seen)
		if err != nil {
			return nil, err
		}
		down = down.Then(step)
	}
}

func stepTowards(ctx context.Context, o Order, from, to *graph.Graph, seen *graph.Set) (*graph.Morphism, error) {
	steps, err := o.Steps(ctx, from)
	if err != nil {
		return nil, err
	}
	for _, step := range steps {
		if seen.Index(ctx, step.Target) != graph.Undefined {
			continue
		}
		if below, err := o.Leq(ctx, to, step.Target); below || err != nil {
			return step, err
		}
	}
	return nil, fmt.Errorf("order %q: leq puts a graph below another, but no steps lead there; test the order's laws", o.Name())
}
