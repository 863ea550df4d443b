package verify

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/parallel"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// closure is the check that each error, and each predecessor of the basis inside
// a bound, is above the basis or breaks an invariant.
type closure struct {
	*verifier
	step  *step
	bound order.Bound
	proof *result.Proof

	// For a complete result, these note for each graph of the basis the others
	// that are its predecessors, and those that are only below one of its predecessors.
	equal, below [][]int
}

// checkClosure checks the result's basis under the order of sys.
func (v *verifier) checkClosure(sys *system.System, bound order.Bound, proof *result.Proof) (*closure, error) {
	basis := v.result.Basis
	if sys.NeedsPatterns() {
		return nil, Gapf("a basis of graphs shows nothing about a system with conditions, parts, facts or set-up rules")
	}
	if err := (&system.System{Rules: sys.Rules, Initial: sys.Initial, Errors: slices.Concat(sys.Errors, basis)}).Validate(); err != nil {
		return nil, Gapf("the basis does not go with the system: a label has two arities")
	}
	live := *sys
	live.Rules = slices.DeleteFunc(slices.Clone(sys.Rules), func(r *rewrite.Rule) bool { return v.idle(proof, r) })
	step, err := newStep(v.ctx, &live)
	if err != nil {
		return nil, err
	}
	c := &closure{v, step, bound, proof, make([][]int, len(basis)), make([][]int, len(basis))}
	workers := 1
	if step.order.Declared() && bound.Within == nil {
		workers = parallel.Workers(v.options.Jobs)
	}
	covers := v.newCovers(sys, basis, workers)
	for i, g := range sys.Errors {
		if _, ok, err := c.holds(&covers[0], g, order.Bound{}); err != nil {
			return nil, err
		} else if !ok {
			return nil, Gapf("error graph %d, %s, is above no graph of the basis", i+1, Quote(g))
		}
	}
	err = parallel.For(v.ctx, workers, len(basis), func(w, i int) error {
		return step.predecessors(v.ctx, basis[i], nil, func(p predecessor) error { return c.check(&covers[w], i, p) })
	})
	inside, unless := "", ""
	if bound.IsSet() {
		inside = " inside the bound (" + bound.String() + ")"
	}
	if len(proof.TypeGraphs)+len(proof.Counts) > 0 {
		unless = ", or breaks an invariant"
	}
	v.showf("every error graph is above a graph of the basis%s", unless)
	v.showf("by the literal step, every predecessor of the basis%s is above a graph of the basis%s", inside, unless)
	return c, err
}

// check checks a predecessor of the i-th graph of the basis, and all that grows from it.
func (c *closure) check(cover *cover, i int, p predecessor) error {
	basis := c.result.Basis
	o := c.step.order
	if slices.ContainsFunc(c.step.labels, func(l graph.Label) bool { return l.Arity > 0 && o.Keeps(l.Name) }) {
		// The edges that grow are all at nodes which the step deletes, so this part is below all that grows.
		part := p.graph.Restrict(func(n int) bool { return p.track.Nodes[n] != graph.Undefined }, nil).Target
		if k, ok, err := c.holds(cover, part, c.bound); ok || err != nil {
			c.note(i, k, p.graph)
			return err
		} else if !c.bound.Multiplicity.Set {
			return Gapf("the basis is not shown closed without the bound: rule %q has predecessors of graph %d, %s, with ever more edges around %s",
				p.rule.Name, i+1, Quote(basis[i]), Quote(part))
		}
	}
	return c.step.grown(c.ctx, p, c.bound, func(g *graph.Graph) error {
		k, ok, err := c.holds(cover, g, c.bound)
		if c.note(i, k, g); !ok && err == nil {
			return Gapf("the basis is not closed: rule %q rewrites %s to above graph %d, %s, yet it is above no graph of the basis",
				p.rule.Name, Quote(g), i+1, Quote(basis[i]))
		}
		return err
	})
}

// holds reports whether g is above the basis, breaks an invariant or is outside the bound.
// It also returns the graph of the basis that it has found below g, if any.
func (c *closure) holds(cover *cover, g *graph.Graph, bound order.Bound) (k int, ok bool, err error) {
	if k, err = cover.hinted(g); k != graph.Undefined || err != nil {
		return k, err == nil, err
	}
	if inside, err := bound.Contains(c.ctx, g); !inside || err != nil {
		return graph.Undefined, err == nil, err
	}
	// Under an order that contracts, a graph may map into a type graph though one below it does not.
	if c.step.order.OnlyDeletes() && ExcludingTypeGraphs(c.ctx, c.proof.TypeGraphs, g) >= 0 || ExcludingCount(c.proof.Counts, g) >= 0 {
		return graph.Undefined, true, nil
	}
	k, err = cover.any(g)
	return k, k != graph.Undefined && err == nil, err
}

// note records that the k-th graph of the basis is below g, a predecessor of the i-th.
func (c *closure) note(i, k int, g *graph.Graph) {
	if !c.result.Complete || k == graph.Undefined || k == i {
		return
	}
	list := &c.below[i]
	if c.sameAs(k, g) {
		list = &c.equal[i]
	}
	if !slices.Contains(*list, k) {
		*list = append(*list, k)
	}
}

// sameAs reports whether g, which is above the k-th graph of the basis, is also below it.
func (c *closure) sameAs(k int, g *graph.Graph) bool {
	h := c.result.Basis[k]
	if h.Size() != g.Size() || c.step.order.Declared() {
		return h.Size() == g.Size()
	}
	same, _ := c.sys.Order.Leq(c.ctx, g, h) // a failure can only lead to a refutation
	return same
}
