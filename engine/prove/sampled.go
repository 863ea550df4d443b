package prove

import (
	"context"

	"github.com/hypercover/hypercover/engine/internal/audit"
	"github.com/hypercover/hypercover/engine/order"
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
	better.System, better.Stats = known.sys, r.Stats
	if err := vouch(ctx, known, better); err != nil {
		return nil, err
	} else if better.Verdict == search.Unknown {
		return r, nil
	}
	return better, nil
}

// vouch looks over a safe verdict that the forward search has given under an order whose
// laws are not proved. It finds a trace after all, or withdraws the verdict, or says what it rests on.
func vouch(ctx context.Context, known *knowledge, r *search.Result) error {
	if r.Verdict != search.Safe {
		return nil
	}
	guided := *known.sys
	guided.Order = known.options.Likeness.Guide(guided.Order)
	t, doubt, err := audit.Claim(ctx, &guided, r)
	switch law := known.options.Broken.Against(r.Verdict); {
	case t != nil:
		r.Proof = nil
		r.SetTrace(t)
		return nil
	case err != nil && ctx.Err() == nil: // a stop only leaves fewer samples
		return err
	case law != "":
		doubt = order.Phrase(known.sys.Order) + " fails the law of " + law + ", so it may have missed one"
	case doubt == "":
		r.Reason += "; this " + r.Caveat()
		return nil
	}
	r.Verdict, r.Proof, r.Reason = search.Unknown, nil, "the search found no error in the reachable graphs, but "+doubt
	return nil
}
