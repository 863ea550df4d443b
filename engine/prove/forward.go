package prove

import (
	"context"
	"fmt"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/trace"
)

const (
	// mostExplored is the budget at which the forward strategies give up.
	mostExplored = 4096 * firstTurn
	// mostListed is the most graphs that a proof lists, which keeps it to a few hundred megabytes.
	mostListed = 500_000
)

// forward is the strategy that runs the system, breadth first. It finds a
// shortest trace if there is a short one, and gives the others their sample. If
// the reachable graphs are few, their list is a proof.
//
// It comes first in each round, so no other strategy ever cuts its turn short,
// and the check can go on using it once there is a verdict.
type forward struct {
	known   *knowledge
	search  *explore.Search
	rate    int // the search's work for each unit of the budget
	sample  []*graph.Graph
	sampled int             // the share of the budget that went into it
	walker  *explore.Walker // for seeing rules fire; nil until then
	walks   int             // how many it has taken
	number  map[*rewrite.Rule]int
}

func newForward(known *knowledge) *forward {
	f := &forward{known: known, search: known.machine.NewSearch(explore.Options{MaxStates: mostListed}), rate: 50, number: map[*rewrite.Rule]int{}}
	if len(known.sys.Setup) > 0 && known.machine.Grows() {
		f.rate = 10 // most of the search goes into ever larger starts, so the hunt is the better use of time
	}
	for i, r := range known.sys.AllRules() {
		f.number[r] = i
	}
	return f
}

func (f *forward) turn(ctx context.Context, budget int) (outcome, error) {
	t, err := f.run(ctx, min(budget, mostExplored))
	if t != nil {
		return outcome{result: f.known.traceResult(t)}, nil
	} else if err != nil {
		return outcome{}, err
	}
	reached, finite := f.reached(), f.exhausted()
	o := outcome{over: budget >= mostExplored || f.search.Ended(), share: func(k *knowledge) { k.reached, k.finite = reached, finite }}
	if finite {
		r := f.known.newResult()
		r.Verdict, r.Proof = search.Safe, &search.Proof{Order: f.known.sys.Order.Name(), States: f.states(ctx)}
		r.Reason = fmt.Sprintf("only finitely many graphs are reachable (%d), and none of them is above an error", f.explored())
		o.result, o.reserve = r, true
	}
	return o, nil
}

// states lists all graphs that were reached. Those that a person may read have the model's names.
func (f *forward) states(ctx context.Context) []*graph.Graph {
	const read = 200
	states := make([]*graph.Graph, f.explored())
	for id := range states {
		if id < read {
			states[id] = f.search.Named(ctx, id)
		} else {
			states[id] = f.search.Graph(id)
		}
	}
	return states
}

// shorten looks a while longer for a shorter trace, and gives it to the result: among
// graphs no larger than those of its trace, where that is quick, and then among all.
func (f *forward) shorten(ctx context.Context, r *search.Result) {
	const brief = 1 << 20 // about 10 ms
	nodes := len(r.Trace.Start.Nodes)
	for _, step := range r.Trace.Steps {
		nodes = max(nodes, len(step.Graph.Nodes))
	}
	if f.search.Failing == 0 && nodes > 0 && f.known.machine.Grows() {
		capped := f.known.machine.NewSearch(explore.Options{MaxNodes: nodes})
		if shortenBy(ctx, capped, r, brief); capped.Work() >= brief && capped.Failing == 0 {
			shortenByChance(ctx, f.known.machine.NewWalker(2), nodes, r, brief/2)
		}
	}
	until := f.search.Work() + brief/4
	if f.known.backward != nil {
		until = patience * f.rate // the backward search's traces are often far longer than need be
	}
	shortenBy(ctx, f.search, r, until)
}

// shortenBy lets a search go on, up to so much work, for as long as it may find a shorter trace than the result has.
func shortenBy(ctx context.Context, s *explore.Search, r *search.Result, until int) {
	for work := 1 << 14; s.Failing == 0 && !s.Ended() && s.Depth+1 < len(r.Trace.Steps) && work < 2*until; work *= 2 {
		if t, err := s.Run(ctx, min(work, until)); err != nil {
			return
		} else if t != nil && len(t.Steps) <= len(r.Trace.Steps) {
			r.SetTrace(t)
		}
	}
}

// shortenByChance takes random runs, up to so much work, until a few have met an error, and gives the result the shortest trace.
func shortenByChance(ctx context.Context, w *explore.Walker, nodes int, r *search.Result, until int) {
	for tries := 4; tries > 0 && w.Work() < until; {
		walk := w.Vary(nodes)
		walk.Work = until
		if t, err := w.Run(ctx, walk); err != nil {
			return
		} else if t != nil {
			if tries--; len(t.Steps) < len(r.Trace.Steps) {
				r.SetTrace(t)
			}
		}
	}
}

// run explores until so much of the budget is used in all. It must not be called again once it has returned a trace or an error.
func (f *forward) run(ctx context.Context, until int) (*trace.Trace, error) {
	return f.search.Run(ctx, until*f.rate)
}

// reached returns the sample so far. Later calls only add to its end. Only guessing over
// plain graphs reads it, and so it grows no faster than that can take it in.
func (f *forward) reached() []*graph.Graph {
	for f.known.backward != nil && len(f.sample) < min(f.explored(), mostSampled) && f.sampled < firstTurn+f.search.Work()/f.rate {
		g := f.search.Graph(len(f.sample))
		f.sample, f.sampled = append(f.sample, g), f.sampled+8+g.Size()
	}
	return f.sample
}

// explored returns how many graphs were reached.
func (f *forward) explored() int { return f.search.States }

// exhausted reports whether every reachable graph was seen.
func (f *forward) exhausted() bool { return f.search.Complete() }

// fired reports whether the rule was seen to apply.
func (f *forward) fired(r *rewrite.Rule) bool { return f.search.Fired[f.number[r]] > 0 }
