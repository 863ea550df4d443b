package explore

import (
	"context"

	"github.com/hypercover/hypercover/engine/internal/result"
)

// Wander takes one random run in place of Run, and takes in the graphs on it. Counts.Fired
// then counts the steps taken, and Options.Step hears of each. It returns a trace if the run meets an error.
func (s *Search) Wander(ctx context.Context, w *Walker, walk Walk) (*result.Trace, error) {
	var (
		failure error
		last    int32 = none // the visit of the latest graph
		z             = s.workers[0]
		before        = w.LeftOut
	)
	walk.Visit = func(state *State) bool {
		if state.nodes > s.options.MaxNodes {
			s.LeftOut++ // an initial graph
			return false
		}
		v, next := visit{parent: last, rule: int32(w.run.initial), setup: true}, successor{id: none, failure: untested}
		if last != none {
			v.rule, v.setup = w.run.moves[len(w.run.moves)-1].rule, state.setup
		}
		z.text, next.hash = z.encode(z.text[:0], state)
		var id int
		if id, failure = s.reach(ctx, next, z.text, v); id == none {
			return false
		}
		if last != none {
			if s.Fired[v.rule]++; s.options.Step != nil {
				s.options.Step(int(s.visits.at(int(last)).id), int(v.rule), id)
			}
		}
		for last = int32(id); int(s.visits.at(int(last)).id) != id; {
			last++
		}
		return true
	}
	t, err := w.Run(ctx, walk)
	if s.LeftOut += w.LeftOut - before; w.Deadlock && last != none {
		if id := s.visits.at(int(last)).id; !s.graphs.at(int(id)).deadlock {
			s.graphs.at(int(id)).deadlock = true
			s.Deadlocks++
			s.note(id, Deadlock)
		}
	}
	if failure != nil {
		return nil, failure
	}
	return t, err
}
