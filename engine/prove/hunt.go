package prove

import (
	"context"

	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/trace"
)

// hunt is the strategy that looks for traces too deep for the forward search, which spends itself on
// rules that add nodes. Half of its work is breadth first under a cap on nodes that rises whenever all graphs
// below it are seen, which finds what takes few nodes and exact timing. The other half is random runs.
type hunt struct {
	known  *knowledge
	walker *explore.Walker
	capped *explore.Search // nil if a cap would leave nothing out
	nodes  int             // its cap
	spent  int             // by the searches under lower caps
}

func newHunt(known *knowledge) strategy { return &hunt{known: known} }

func (h *hunt) turn(ctx context.Context, budget int) (outcome, error) {
	// These are the work of each half for a unit of the budget. A check that has lasted long is more likely to end in a proof.
	const rate, lateRate = 30, 10
	if h.known.finite {
		return outcome{over: true}, nil
	}
	if h.walker == nil {
		h.begin()
	}
	until := rate*min(budget, patience) + lateRate*max(min(budget, 1<<26)-patience, 0)
	t, err := h.walk(ctx, until)
	if t == nil && err == nil {
		t, err = h.search(ctx, until)
	}
	if t != nil {
		return outcome{result: h.known.traceResult(t)}, nil
	}
	return outcome{over: budget >= 1<<26 || budget >= mostExplored && !h.known.options.Persist}, err
}

func (h *hunt) begin() {
	h.walker = h.known.machine.NewWalker(1)
	if h.known.machine.Grows() {
		h.nodes = len(h.known.sys.Initial[0].Nodes)
		for _, g := range h.known.sys.Initial {
			h.nodes = min(h.nodes, len(g.Nodes))
		}
		h.raiseCap()
	}
}

func (h *hunt) raiseCap() {
	const mostStates = 2_000_000 // about 150 MB
	h.nodes++
	h.capped = h.known.machine.NewSearch(explore.Options{MaxNodes: h.nodes, MaxStates: mostStates})
}

func (h *hunt) walk(ctx context.Context, until int) (t *trace.Trace, err error) {
	for h.walker.Work() < until && t == nil && err == nil {
		walk := h.walker.Vary(0)
		walk.Work = until / 4
		t, err = h.walker.Run(ctx, walk)
	}
	return t, err
}

func (h *hunt) search(ctx context.Context, until int) (*trace.Trace, error) {
	for h.capped != nil && h.spent < until {
		if t, err := h.capped.Run(ctx, until-h.spent); t != nil || err != nil || !h.capped.Ended() {
			return t, err
		}
		const start = 1000 // the work that a search costs however little it finds
		if h.spent += start + h.capped.Work(); h.capped.Complete() {
			h.capped = nil
		} else {
			h.raiseCap()
		}
	}
	return nil, nil
}
