package prove

import (
	"context"

	"github.com/hypercover/hypercover/engine/search"
)

// checkSampled checks a system whose order's laws are not proved. Only the
// backward search runs, as the other strategies rest on those laws. A weak
// verdict then gets one turn of the forward search, which may see every reachable graph.
func checkSampled(ctx context.Context, known *knowledge) (*search.Result, error) {
	r, err := known.backward.Finish(ctx)
	options := known.options
	if err != nil || r.Verdict != search.UnsafeIfLossy && r.Verdict != search.SafeWithinBound || options.InRounds() {
		return r, err
	}
	// Without an envelope, comparing each reachable graph with the errors may take exponential time.
	if options.Likeness.Envelope == nil || options.Broken.Against(search.Safe) != "" {
		return r, nil
	}
	guided := *known.sys
	guided.Order = options.Likeness.Guide(guided.Order)
	o, err := newForward(bareKnowledge(&guided, options)).turn(ctx, 4*firstTurn)
	if ctx.Err() != nil || err == nil && o.result == nil {
		return r, nil //nolint:nilerr // A stop leaves the verdict as it was.
	} else if err != nil {
		return nil, err
	}
	better := o.result
	if better.System, better.Stats = known.sys, r.Stats; better.Trace == nil {
		better.Reason += "; this " + better.Caveat()
	}
	return better, nil
}
