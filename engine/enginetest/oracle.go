package enginetest

import (
	"context"
	"sync/atomic"

	"github.com/hypercover/hypercover/engine/direct"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
	"github.com/hypercover/hypercover/engine/system"
)

// ReachesError rewrites forwards, breadth first and inside the bound, and reports
// whether it meets an error among the first so many graphs.
func ReachesError(sys *system.System, within order.Bound, graphs int) bool {
	ctx := context.Background()
	var reached graph.Set
	reach := func(g *graph.Graph) {
		if inside, _ := within.Contains(ctx, g); inside {
			reached.Add(ctx, g)
		}
	}
	for _, g := range sys.Initial {
		reach(g)
	}
	for i := 0; i < min(graphs, len(reached.Graphs)); i++ {
		if Above(sys.Order, sys.Errors, reached.Graphs[i]) {
			return true
		}
		tries := 4 * graphs
		for m := range sys.Matches(ctx, reached.Graphs[i]) {
			if tries--; len(reached.Graphs) >= graphs || tries == 0 {
				break
			}
			reach(m.Result())
		}
	}
	return false
}

// EndsWithin reports whether a backward search of the system meets at most so
// many new graphs, all small. Random systems are otherwise too large to test.
func EndsWithin(sys *system.System, graphs int) bool {
	const small = 16
	ctx, o, alphabet := Budget(200*graphs), sys.Order, packed.NewAlphabet(sys.Labels())
	rules, err := direct.PrepareFor(ctx, sys, alphabet)
	if err != nil {
		return false
	}
	index, view := packed.NewIndexFor(alphabet, o), packed.NewView(alphabet)
	stepper := rules.NewStepper(index)
	var matcher packed.Matcher
	var open []packed.Graph
	for _, g := range sys.Errors {
		open = append(open, view.Pack(g))
	}
	for i := 0; i < len(open) && len(open) <= graphs; i++ {
		if view.Load(open[i]); matcher.Below(ctx, index, view, 0) != packed.None {
			continue
		} else if open[i].Size() > small {
			return false
		}
		index.Insert(open[i])
		stepper.Predecessors(ctx, open[i], sys.Bound, func(_ int, p *packed.View) bool {
			open = append(open, packed.Graph(p.Normal()))
			return len(open) <= graphs
		})
	}
	return len(open) <= graphs && !ctx.Spent()
}

// Budgeted is a context that counts instead of timing, so that a test does the same on every machine.
type Budgeted struct {
	context.Context
	left   atomic.Int64
	cancel func()
}

// Budget returns a context that is cancelled once it has been asked n times whether it is.
func Budget(n int) *Budgeted {
	c := &Budgeted{}
	c.Context, c.cancel = context.WithCancel(context.Background())
	c.left.Store(int64(n))
	return c
}

// Err implements context.Context.
func (c *Budgeted) Err() error {
	if c.left.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

// Spent reports whether the context was cancelled, without counting as a question.
func (c *Budgeted) Spent() bool { return c.Context.Err() != nil }
