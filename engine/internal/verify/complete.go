package verify

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// completeness checks the claim that the result's graphs are the basis: they are
// closed under the backward step, minimal, and each of them leads to an error.
func (v *verifier) completeness() (err error) {
	if !v.result.Complete {
		return nil
	}
	if v.isByPatterns() {
		return v.completePatterns()
	}
	if v.closed == nil {
		if v.closed, err = v.checkClosure(v.sys, v.sys.Class(), &result.Proof{}); err != nil {
			return err
		}
	}
	if err := v.minimal(); err != nil {
		return err
	}
	w := &ways{closure: v.closed, leads: make([]bool, len(v.result.Basis)), open: len(v.result.Basis), cover: &v.newCovers(v.sys, v.result.Basis, 1)[0]}
	if err := w.findAll(); err != nil {
		return err
	}
	if i := slices.Index(w.leads, false); i >= 0 {
		return Gapf("the result is called complete, but graph %d of its basis, %s, leads to no error", i+1, Quote(v.result.Basis[i]))
	}
	v.showf("every graph of the basis leads to an error")
	return nil
}

// ways finds the graphs of a closed basis that lead to an error.
//
// Most are predecessors of another that does, as the closure has noted. The way
// of the rest passes through graphs that are not minimal. The result's links say
// by which rules; where they are missing or wrong, the backward search goes on.
type ways struct {
	*closure
	cover *cover
	leads []bool // for each graph of the basis
	open  int    // how many are not yet known to

	fresh   []int          // graphs of the basis whose predecessors may still be of use
	waiting []candidate    // other graphs that lead to an error
	passed  []*graph.Graph // those of them whose predecessors were looked at
}

// candidate is a graph that leads to an error, with a graph of the basis that is below it.
type candidate struct {
	graph *graph.Graph
	above int
}

func (w *ways) findAll() (err error) {
	for i := 0; i < len(w.sys.Errors) && err == nil; i++ {
		err = w.add(w.sys.Errors[i], order.Bound{})
	}
	if err == nil && len(w.result.Links) == len(w.leads) {
		err = w.followLinks()
	}
	for err == nil && w.open > 0 && len(w.fresh)+len(w.waiting) > 0 {
		var next []*graph.Graph
		if next, err = w.next(); err != nil {
			break
		}
		for i := 0; i < len(next) && err == nil && w.open > 0; i++ {
			err = w.before(next[i], nil, func(g *graph.Graph) error { return w.add(g, w.sys.Class()) })
		}
	}
	return err
}

// before yields the predecessors of g, by one rule or by all.
func (w *ways) before(g *graph.Graph, only *rewrite.Rule, yield func(*graph.Graph) error) error {
	return w.step.predecessors(w.ctx, g, only, func(p predecessor) error { return w.step.grown(w.ctx, p, w.sys.Class(), yield) })
}

// add takes in a graph that leads to an error if it is inside the bound.
func (w *ways) add(g *graph.Graph, bound order.Bound) error {
	k, _, err := w.holds(w.cover, g, bound)
	if k == graph.Undefined || err != nil || w.leads[k] {
		return err
	}
	if inside, err := bound.Contains(w.ctx, g); !inside || err != nil {
		return err
	}
	if w.sameAs(k, g) {
		return w.mark(k)
	}
	w.waiting = append(w.waiting, candidate{g, k})
	return nil
}

// mark notes that the k-th graph of the basis leads to an error, and so do its predecessors there.
func (w *ways) mark(k int) error {
	w.leads[k], w.open = true, w.open-1
	for queue := []int{k}; len(queue) > 0; queue = queue[1:] {
		w.fresh = append(w.fresh, queue[0])
		for _, p := range w.equal[queue[0]] {
			if w.leads[p] {
				continue
			}
			if inside, err := w.sys.Class().Contains(w.ctx, w.result.Basis[p]); err != nil {
				return err
			} else if inside {
				w.leads[p], w.open, queue = true, w.open-1, append(queue, p)
			}
		}
	}
	return nil
}

// next returns the graphs whose predecessors to look at: those of the basis
// first, and otherwise the smallest of the others that are still of use.
func (w *ways) next() (next []*graph.Graph, err error) {
	for _, i := range w.fresh {
		if slices.ContainsFunc(w.below[i], func(k int) bool { return !w.leads[k] }) {
			next = append(next, w.result.Basis[i])
		}
	}
	if w.fresh = nil; len(next) > 0 {
		return next, nil
	}
	known := cover{ctx: w.ctx, order: w.sys.Order, graphs: slices.Clone(w.passed)}
	for i, g := range w.result.Basis {
		if w.leads[i] {
			known.graphs = append(known.graphs, g)
		}
	}
	slices.SortStableFunc(w.waiting, func(a, b candidate) int { return bySize(a.graph, b.graph) })
	for ; len(w.waiting) > 0 && (next == nil || w.waiting[0].graph.Size() == next[0].Size()); w.waiting = w.waiting[1:] {
		c := w.waiting[0]
		if w.leads[c.above] {
			continue
		}
		if k, err := known.any(c.graph); err != nil {
			return nil, err
		} else if k == graph.Undefined {
			next, known.graphs = append(next, c.graph), append(known.graphs, c.graph)
		}
	}
	w.passed = append(w.passed, next...)
	return next, nil
}
