package verify

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/parallel"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/literal"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// closure checks by the literal step that each error, and each predecessor of
// the basis inside the bound, is above the basis or breaks an invariant.
func (v *verifier) closure(sys *system.System, bound order.Bound, proof *result.Proof) error {
	basis := v.result.Basis
	if err := (&system.System{Rules: sys.Rules, Initial: sys.Initial, Errors: slices.Concat(sys.Errors, basis)}).Validate(); err != nil {
		return Gapf("the basis does not go with the system: a label has two arities")
	}
	live := *sys
	live.Rules = slices.DeleteFunc(slices.Clone(sys.Rules), func(r *rewrite.Rule) bool { return v.idle(proof, r) })
	step, err := literal.Prepare(v.ctx, &live)
	if err != nil {
		return err
	}
	workers := 1
	if order.Of(sys.Order).Declared() && bound.Within == nil {
		workers = parallel.Workers(v.options.Jobs)
	}
	covers := v.newCovers(sys, basis, proof, workers)
	for i, g := range sys.Errors {
		if ok, err := covers[0].holds(g); err != nil {
			return err
		} else if !ok {
			return Gapf("error graph %d, %s, is above no graph of the basis", i+1, Quote(g))
		}
	}
	err = parallel.For(v.ctx, workers, len(basis), func(w, i int) error {
		return step.Complements(v.ctx, basis[i], func(p literal.Predecessor) error {
			gap := func(g *graph.Graph) error {
				return Gapf("the basis is not closed: rule %q rewrites %s to above graph %d, %s, yet it is above no graph of the basis",
					live.Rules[p.Rule].Name, Quote(g), i+1, Quote(basis[i]))
			}
			if o := order.Of(sys.Order); o.KeepsSome() && o.OnlyDeletes() {
				// All that grows from p has this part as an induced subgraph.
				part := p.Graph().Restrict(func(n int) bool { return p.Track.Nodes[n] != graph.Undefined }, nil).Target
				if ok, err := covers[w].holds(part); ok || err != nil {
					return err
				} else if !bound.Multiplicity.Set {
					return Gapf("the basis is not shown closed without the bound: rule %q has predecessors of graph %d, %s, with ever more edges around %s",
						live.Rules[p.Rule].Name, i+1, Quote(basis[i]), Quote(part))
				}
			}
			return step.Grow(v.ctx, p, bound, func(g *graph.Graph) error {
				if ok, err := covers[w].holds(g); ok || err != nil {
					return err
				}
				return gap(g)
			})
		})
	})
	if err != nil {
		return err
	}
	inside, unless := "", ""
	if bound.IsSet() {
		inside = " inside the bound (" + bound.String() + ")"
	}
	if len(proof.TypeGraphs)+len(proof.Counts) > 0 {
		unless = ", or breaks an invariant"
	}
	v.showf("every error graph is above a graph of the basis%s", unless)
	v.showf("by the literal step, every predecessor of the basis%s is above a graph of the basis%s", inside, unless)
	return nil
}

// minimal looks for a graph of the basis that is above another. No verdict rests
// on there being none, so here the search's index may say where not to look.
func (v *verifier) minimal() error {
	basis, o := v.result.Basis, v.sys.Order
	c := &v.newCovers(v.sys, basis, &result.Proof{}, 1)[0]
	var seen graph.Set
	for i, g := range basis {
		_, fresh := seen.Add(v.ctx, g)
		if suspect, err := c.mayHoldBelow(g); err != nil {
			return err
		} else if fresh && !suspect {
			continue
		}
		others := slices.Delete(slices.Clone(basis), i, i+1)
		if k, err := order.FirstBelow(v.ctx, o, others, g); err != nil {
			return err
		} else if k != graph.Undefined {
			return Gapf("graph %d of the basis, %s, is not minimal: it is above %s", i+1, Quote(g), Quote(others[k]))
		}
	}
	return nil
}

// mayHoldBelow reports whether the hint finds a graph of the basis below a step down from g.
func (c *cover) mayHoldBelow(g *graph.Graph) (bool, error) {
	if c.hint == nil {
		return true, nil
	}
	steps, err := c.order.Steps(c.ctx, g)
	return slices.ContainsFunc(steps, func(step *graph.Morphism) bool { return c.hint(c.ctx, step.Target) != graph.Undefined }), err
}

// cover is one goroutine's test of whether a graph is above the basis or breaks an invariant.
type cover struct {
	ctx   context.Context
	order order.Order
	basis []*graph.Graph
	proof *result.Proof
	hint  Hint // may be nil
}

func (v *verifier) newCovers(sys *system.System, basis []*graph.Graph, proof *result.Proof, n int) []cover {
	newHint := func() Hint { return nil }
	if v.options.Hints != nil {
		newHint = v.options.Hints(sys, basis)
	}
	covers := make([]cover, n)
	for i := range covers {
		covers[i] = cover{ctx: v.ctx, order: sys.Order, basis: basis, proof: proof, hint: newHint()}
	}
	return covers
}

func (c *cover) holds(g *graph.Graph) (bool, error) {
	if c.hint != nil {
		if i := c.hint(c.ctx, g); i >= 0 && i < len(c.basis) {
			if below, err := c.order.Leq(c.ctx, c.basis[i], g); below || err != nil {
				return below, err
			}
		}
	}
	if order.Of(c.order).OnlyDeletes() && ExcludingTypeGraphs(c.ctx, c.proof.TypeGraphs, g) >= 0 || ExcludingCount(c.proof.Counts, g) >= 0 {
		return true, context.Cause(c.ctx)
	}
	// Any graph may be below g in an order that is not built in, but these are the likely ones.
	likely := slices.DeleteFunc(slices.Clone(c.basis), func(h *graph.Graph) bool { return !g.Outnumbers(h) })
	i, err := order.FirstBelow(c.ctx, c.order, append(likely, c.basis...), g)
	return i != graph.Undefined, err
}
