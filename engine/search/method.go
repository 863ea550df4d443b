package search

import (
	"context"

	"github.com/hypercover/hypercover/engine/direct"
	"github.com/hypercover/hypercover/engine/internal/parallel"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
)

// method is what the loop needs of an order. Apart from insert, several workers may call it at once.
type method interface {
	// insert adds the next entry.
	insert(g packed.Graph)
	// below returns an entry, numbered since or higher, that is below g, or None.
	below(ctx context.Context, w *worker, g packed.Graph, since int) (int, error)
	// predecessors yields those inside the bound, Within aside, that are above no entry.
	predecessors(ctx context.Context, w *worker, g packed.Graph, bound order.Bound, yield func(rule int, p *packed.View) bool) error
}

// worker is one goroutine's memory.
type worker struct {
	view       *packed.View
	matcher    packed.Matcher
	stepper    *direct.Stepper
	found      []candidate
	candidates int
	effort     int
	cut        bool
	_          [64]byte // keeps the next worker out of the cache line
}

func (s *Search) inParallel(ctx context.Context, n int, f func(w *worker, i int) error) error {
	return parallel.For(ctx, len(s.workers), n, func(w, i int) error { return f(s.workers[w], i) })
}

// directMethod serves the orders whose laws are proved, and those with exactly the same steps.
type directMethod struct {
	rules *direct.Rules
	index *packed.Index
}

func (m *directMethod) insert(g packed.Graph) { m.index.Insert(g) }

func (m *directMethod) below(ctx context.Context, w *worker, g packed.Graph, since int) (int, error) {
	if since >= m.index.Len() {
		return packed.None, nil
	}
	w.view.Load(g)
	return w.matcher.Below(ctx, m.index, w.view, since), stopped(ctx)
}

func (m *directMethod) predecessors(ctx context.Context, w *worker, g packed.Graph, bound order.Bound, yield func(int, *packed.View) bool) error {
	if w.stepper == nil {
		w.stepper = m.rules.NewStepper(m.index)
	}
	w.stepper.Candidates, w.stepper.Effort = 0, 0
	w.stepper.Predecessors(ctx, g, bound, yield)
	w.candidates, w.effort, w.cut = w.candidates+w.stepper.Candidates, w.effort+w.stepper.Effort, w.stepper.Cut
	return stopped(ctx)
}

// stopped is context.Cause without its lock, for as long as there is no cause.
func stopped(ctx context.Context) error {
	if ctx.Err() == nil {
		return nil
	}
	return context.Cause(ctx)
}
