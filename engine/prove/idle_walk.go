package prove

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/trace"
)

// stillUnseen returns those of the given rules that do not fire on some random runs, which get to
// rules that lie too deep for a breadth-first search. The budget counts from the first call.
// If it meets an error, it returns the trace.
func (f *forward) stillUnseen(ctx context.Context, unseen []*rewrite.Rule, budget int) ([]*rewrite.Rule, *trace.Trace, error) {
	const rate = 50 // the walker's work for a unit of the budget
	if f.walker == nil {
		f.walker = f.known.machine.NewWalker(3)
	}
	w := f.walker
	for len(unseen) > 0 && !f.exhausted() && w.Work() < rate*budget {
		walk := w.Vary(0)
		walk.Curious, walk.Work = true, rate*budget-w.Work()
		f.walks++
		walk.Remember, walk.Resume = true, f.walks%2 == 0
		t, err := w.Run(ctx, walk)
		if unseen = slices.DeleteFunc(unseen, func(r *rewrite.Rule) bool { return w.Fired[f.number[r]] > 0 }); t != nil || err != nil {
			return unseen, t, err
		}
	}
	return unseen, nil, nil
}
