package search

import (
	"context"
	"errors"
	"slices"

	"github.com/hypercover/hypercover/engine/direct"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/parallel"
	"github.com/hypercover/hypercover/engine/literal"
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
	cut        bool
	_          [64]byte // keeps the next worker out of the cache line
}

func (s *Search) inParallel(ctx context.Context, n int, f func(w *worker, i int) error) error {
	return parallel.For(ctx, len(s.workers), n, func(w, i int) error { return f(s.workers[w], i) })
}

// directMethod serves the orders whose laws are proved.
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
	w.stepper.Candidates = 0
	w.stepper.Predecessors(ctx, g, bound, yield)
	w.candidates, w.cut = w.candidates+w.stepper.Candidates, w.stepper.Cut
	return stopped(ctx)
}

// stopped is context.Cause without its lock, for as long as there is no cause.
func stopped(ctx context.Context) error {
	if ctx.Err() == nil {
		return nil
	}
	return context.Cause(ctx)
}

// literalMethod serves every other order, with one worker.
type literalMethod struct {
	step     *literal.Step
	order    order.Order
	alphabet *packed.Alphabet
	graphs   []*graph.Graph
	handled  map[packed.Graph]bool // predecessors that are known to be above an entry
}

func (m *literalMethod) insert(g packed.Graph) { m.graphs = append(m.graphs, m.alphabet.Unpack(g)) }

func (m *literalMethod) below(ctx context.Context, _ *worker, packedGraph packed.Graph, since int) (int, error) {
	g := m.alphabet.Unpack(packedGraph)
	// Any order may hold between any two graphs, but the likely ones are asked first.
	for _, likely := range []bool{true, false} {
		for i, h := range slices.Backward(m.graphs[min(since, len(m.graphs)):]) {
			if g.Outnumbers(h) != likely || h.Size() > g.Size() {
				continue
			}
			if below, err := m.order.Leq(ctx, h, g); err != nil {
				return packed.None, err
			} else if below {
				return since + i, nil
			}
		}
	}
	return packed.None, nil
}

var errEnough = errors.New("no more predecessors are wanted")

func (m *literalMethod) predecessors(ctx context.Context, w *worker, g packed.Graph, bound order.Bound, yield func(int, *packed.View) bool) error {
	w.cut = bound.IsSet()
	err := m.step.Predecessors(ctx, m.alphabet.Unpack(g), bound, func(rule int, p *graph.Graph) error {
		w.candidates++
		code := w.view.Pack(p)
		if m.handled[code] {
			return nil
		}
		below, err := m.below(ctx, w, code, 0)
		if below != packed.None {
			m.handled[code] = true
		} else if err == nil && !yield(rule, w.view) {
			return errEnough
		}
		return err
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}
