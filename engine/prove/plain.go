package prove

import (
	"cmp"
	"context"

	"github.com/hypercover/hypercover/engine/search"
)

// plain is the strategy that computes the basis, as in the paper, until an
// initial graph is above it. With it, a check ends whenever the basis can be computed.
type plain struct{ search *search.Search }

func newPlain(known *knowledge) strategy {
	if known.backward == nil {
		return nil
	}
	return &plain{known.backward}
}

func (p *plain) turn(ctx context.Context, budget int) (outcome, error) {
	hasty := p.search.LimitTrace(4 * budget)
	done, err := p.search.Run(ctx, budget)
	if err == nil && !done {
		done, err = p.search.Covered(ctx)
	} else if err != nil && ctx.Err() == nil && p.search.IsStop(ctx, err) {
		done, err = true, nil // it has met a limit of its own, which its result names
	}
	const small = 1000 // a larger working set is not worth copying after every turn
	switch {
	case err != nil:
		return outcome{}, err
	case done:
		r, err := p.search.Result(ctx)
		if err != nil || r.Verdict == search.Unknown && ctx.Err() != nil {
			return outcome{}, cmp.Or(err, context.Cause(ctx))
		}
		// A later turn looks longer for a trace that is not lossy.
		again := hasty && r.Verdict == search.UnsafeIfLossy
		return outcome{result: r, over: !again, share: func(k *knowledge) { k.lossy = k.lossy || r.Trace != nil }}, nil
	case p.search.Size() <= small:
		snapshot := p.search.Snapshot()
		return outcome{share: func(k *knowledge) { k.workingSet = snapshot }}, nil
	}
	return outcome{}, nil
}
