package prove

import (
	"context"
	"math"

	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/trace"
)

// hunt is the strategy that looks for traces too deep for the forward search, which spends itself
// on rules that add nodes or tokens. It shares its work among three ways:
//   - random runs, half of which go on from behind a rule that seldom applies;
//   - breadth first under a cap on nodes that rises whenever all graphs below it are seen,
//     which finds what takes few nodes and exact timing;
//   - breadth first through only those graphs that show something new, which gets far in large systems.
type hunt struct {
	known          *knowledge
	walker         *explore.Walker
	walks          int // how many it has taken
	capped, narrow series
}

// series is searches that follow each other.
type series struct {
	options func(n int) (o explore.Options, ok bool) // of the n-th, if there is one
	search  *explore.Search                          // nil before each
	ended   int                                      // how many have
	spent   int                                      // by those
}

func newHunt(known *knowledge) strategy { return &hunt{known: known} }

func (h *hunt) turn(ctx context.Context, budget int) (outcome, error) {
	// These are the work of each way for a unit of the budget. A check that has lasted long is more likely to end in a proof.
	const rate, lateRate, lastBudget = 25, 10, 1 << 26
	if h.known.finite {
		return outcome{over: true}, nil
	}
	if h.walker == nil {
		h.begin()
	}
	until := rate*min(budget, patience) + lateRate*max(min(budget, lastBudget)-patience, 0)
	t, err := h.walk(ctx, until)
	if t == nil && err == nil {
		t, err = h.capped.run(ctx, h.known.machine, until)
	}
	if t == nil && err == nil && budget >= longTurn {
		t, err = h.narrow.run(ctx, h.known.machine, until)
	}
	if t != nil {
		return outcome{result: h.known.traceResult(t)}, nil
	}
	return outcome{fired: h.walker.Fired, over: budget >= lastBudget || budget >= mostExplored && !h.known.options.Persist}, err
}

func (h *hunt) begin() {
	const (
		mostStates = 2_000_000 // about 200 MB
		room       = 10        // for nodes beyond those of the initial graphs
	)
	fewest, most, grows := math.MaxInt, 0, h.known.machine.Grows()
	for _, g := range h.known.sys.Initial {
		fewest, most = min(fewest, len(g.Nodes)), max(most, len(g.Nodes))
	}
	h.walker = h.known.machine.NewWalker(1)
	h.capped.options = func(n int) (explore.Options, bool) {
		return explore.Options{MaxNodes: fewest + 1 + n, MaxStates: mostStates}, grows
	}
	h.narrow.options = func(n int) (explore.Options, bool) {
		return explore.Options{Width: 1 + n, MaxNodes: most + room, MaxStates: mostStates}, n < explore.MostWidth
	}
}

func (h *hunt) walk(ctx context.Context, until int) (t *trace.Trace, err error) {
	for h.walker.Work() < until && t == nil && err == nil {
		walk := h.walker.Vary(0)
		h.walks++
		walk.Work, walk.Remember, walk.Resume = until/4, true, h.walks%2 == 0
		t, err = h.walker.Run(ctx, walk)
	}
	return t, err
}

// run goes on with the searches until so much work is done in all.
func (s *series) run(ctx context.Context, m *explore.Machine, until int) (*trace.Trace, error) {
	for s.spent < until {
		if s.search == nil {
			options, ok := s.options(s.ended)
			if !ok {
				break
			}
			s.search = m.NewSearch(options)
		}
		if t, err := s.search.Run(ctx, until-s.spent); t != nil || err != nil || !s.search.Ended() {
			return t, err
		}
		const start = 1000 // the work that a search costs however little it finds
		if s.spent += start + s.search.Work(); s.search.Complete() {
			s.spent = math.MaxInt // no later one can see more
		}
		s.search, s.ended = nil, s.ended+1
	}
	return nil, nil
}
