package verify

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/system"
)

// cover is one goroutine's way to find a graph of a list that is below a given one.
type cover struct {
	ctx    context.Context
	order  order.Order
	graphs []*graph.Graph
	hint   Hint // may be nil
}

// newCovers returns a cover of the graphs for each of n goroutines.
func (v *verifier) newCovers(sys *system.System, graphs []*graph.Graph, n int) []cover {
	newHint := func() Hint { return nil }
	if v.options.Hints != nil {
		newHint = v.options.Hints(sys, graphs)
	}
	covers := make([]cover, n)
	for i := range covers {
		covers[i] = cover{v.ctx, sys.Order, graphs, newHint()}
	}
	return covers
}

// hinted returns the graph that the hint suggests, if it is indeed below g, or else graph.Undefined.
func (c *cover) hinted(g *graph.Graph) (int, error) {
	if c.hint == nil {
		return graph.Undefined, nil
	}
	i := c.hint(c.ctx, g)
	if i < 0 || i >= len(c.graphs) {
		return graph.Undefined, nil
	}
	if below, err := c.order.Leq(c.ctx, c.graphs[i], g); !below {
		return graph.Undefined, err
	}
	return i, nil
}

// any tries all graphs, and returns one that is below g, or graph.Undefined.
func (c *cover) any(g *graph.Graph) (int, error) {
	// Any graph may be below g in an order that is given by its steps, but the likely ones are asked first.
	for _, likely := range []bool{true, false} {
		for i, h := range c.graphs {
			if g.Outnumbers(h) != likely {
				continue
			}
			if below, err := c.order.Leq(c.ctx, h, g); below || err != nil {
				return i, err
			}
		}
	}
	return graph.Undefined, nil
}

// minimal looks for a graph of the basis that is above another. No verdict rests on
// there being none, so in a large basis it looks only where the hint suspects one.
func (v *verifier) minimal() error {
	const large = 100
	basis := v.result.Basis
	c := &v.newCovers(v.sys, basis, 1)[0]
	trusting := c.hint != nil && len(basis) > large
	if trusting {
		v.skipf("that no graph of the basis is above another, except where the search's index suspects it; no verdict rests on that")
	} else {
		v.showf("no graph of the basis is above another")
	}
	var seen graph.Set
	for i, g := range basis {
		if _, fresh := seen.Add(v.ctx, g); fresh && trusting {
			steps, err := v.sys.Order.Steps(v.ctx, g)
			if err != nil {
				return err
			} else if !slices.ContainsFunc(steps, func(down *graph.Morphism) bool { return c.hint(v.ctx, down.Target) != graph.Undefined }) {
				continue
			}
		}
		others := slices.Delete(slices.Clone(basis), i, i+1)
		if k, err := order.FirstBelow(v.ctx, v.sys.Order, others, g); err != nil {
			return err
		} else if k != graph.Undefined {
			return Gapf("graph %d of the basis, %s, is not minimal: it is above %s", i+1, Quote(g), Quote(others[k]))
		}
	}
	return nil
}
