package prove

import (
	"context"
	"fmt"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/trace"
)

// mostExplored is the work at which the forward search gives up. It keeps it to a few hundred megabytes.
const mostExplored = 4096 * firstTurn

// forward is the strategy that runs the system, breadth first. It finds a
// shortest trace if there is a short one, and gives the others their sample. If
// the reachable graphs are few, their list is a proof.
//
// It comes first in each round, so no other strategy ever cuts its turn short,
// and the check can go on using it once there is a verdict.
type forward struct {
	known    *knowledge
	explorer *trace.Explorer
}

func newForward(known *knowledge) *forward {
	return &forward{known, trace.NewExplorer(known.sys, nil)}
}

func (f *forward) turn(ctx context.Context, budget int) (outcome, error) {
	t, err := f.run(ctx, min(budget, mostExplored))
	if t != nil {
		return outcome{result: f.known.traceResult(t)}, nil
	} else if err != nil {
		return outcome{}, err
	}
	reached := f.reached()
	o := outcome{over: budget >= mostExplored, share: func(k *knowledge) { k.reached = reached }}
	if f.exhausted() {
		r := f.known.newResult()
		r.Verdict, r.Proof = search.Safe, &search.Proof{Order: f.known.sys.Order.Name(), States: reached}
		r.Reason = fmt.Sprintf("only finitely many graphs are reachable (%d), and none of them is above an error", len(reached))
		o.result, o.reserve, o.over = r, true, true
	}
	return o, nil
}

// shorten looks a while longer for a shortest trace, and gives it to the result.
func (f *forward) shorten(ctx context.Context, r *search.Result) {
	for budget := firstTurn; budget <= patience && f.explorer.Depth() < len(r.Trace.Steps); budget *= 2 {
		if t, err := f.run(ctx, budget); t != nil {
			r.SetTrace(t)
		} else if err != nil {
			return
		}
	}
}

// run explores until so much work is done in all. It must not be called again once it has returned a trace or an error.
func (f *forward) run(ctx context.Context, until int) (*trace.Trace, error) {
	return f.explorer.Run(ctx, until)
}

// reached returns the sample so far. Later calls only add to its end.
func (f *forward) reached() []*graph.Graph { return f.explorer.Reached() }

// explored returns how many graphs were reached.
func (f *forward) explored() int { return len(f.explorer.Reached()) }

// exhausted reports whether every reachable graph was seen.
func (f *forward) exhausted() bool { return f.explorer.Exhausted() }

// fired reports whether the rule was seen to apply.
func (f *forward) fired(r *rewrite.Rule) bool { return f.explorer.Fired(r) }
