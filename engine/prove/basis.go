package prove

import (
	"context"

	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
)

// Basis runs the plain backward search on a ready system to its end. Behind a safe verdict it looks for idle rules, as Check does.
func Basis(ctx context.Context, sys *system.System, options search.Options) (*search.Result, error) {
	backward, err := search.New(sys, options)
	if err != nil {
		return nil, err
	}
	r, err := backward.Finish(ctx)
	if err != nil || r.Verdict != search.Safe && r.Verdict != search.SafeWithinBound || !order.Of(sys.Order).Proved() {
		return r, err
	}
	known := bareKnowledge(sys, options)
	known.backward, known.workingSet = backward, r
	return reviewBasis(ctx, known, r)
}

// reviewBasis looks for idle rules behind the safe verdict of a basis.
func reviewBasis(ctx context.Context, known *knowledge, r *search.Result) (*search.Result, error) {
	idle, t, err := findIdle(ctx, known, newForward(known), afterBasis)
	if t != nil && r.Verdict == search.Safe {
		return refuted(known, r, t)
	}
	idle.tell(r, context.Cause(ctx))
	return r, err
}
