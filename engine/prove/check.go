// Package prove decides systems whose basis is infinite or too large, by using
// their initial graphs.
//
// No one method decides every system, so Check gives a list of strategies turns
// of doubling length, and keeps the best verdict. strategy.go has the list and
// what the strategies share, turns.go the loop, and each strategy a file.
package prove

import (
	"context"
	"slices"
	"time"

	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/internal/invariant"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
)

// Check returns the verdict on a ready system. It ends whenever the plain
// backward search does, unless options.Persist asks for more.
func Check(ctx context.Context, sys *system.System, options search.Options) (*search.Result, error) {
	if len(sys.Initial) == 0 {
		return nil, source.Errorf(sys.Position, `the system has no initial graph, so there is no verdict to give; `+
			`add initial = { "..." } to the model, pass --initial FILE, or ask for the basis instead`)
	}
	started := time.Now()
	known, err := newKnowledge(sys, options)
	if err != nil {
		return nil, err
	}
	if !order.Of(sys.Order).Proved() && known.backward != nil {
		return checkSampled(ctx, known)
	}
	c := newChecker(known)
	r, err := c.check(ctx)
	if err == nil && !order.Of(sys.Order).Proved() {
		err = vouch(ctx, known, r)
	}
	if err != nil {
		return nil, err
	}
	r.Warnings = appendNew(r.Warnings, c.warnings...)
	r.Warnings = appendNew(r.Warnings, judgeLemmas(ctx, known, r.Verdict)...)
	r.Advice = c.advise(r)
	r.Stats.Explored, r.Stats.Elapsed = c.forward.explored(), time.Since(started)
	return r, nil
}

// bareKnowledge is what is known of a system before any search.
func bareKnowledge(sys *system.System, options search.Options) *knowledge {
	return &knowledge{sys: sys, options: options, machine: explore.Compile(sys), invariants: invariant.NewPool(sys)}
}

func newKnowledge(sys *system.System, options search.Options) (*knowledge, error) {
	k := bareKnowledge(sys, options)
	if sys.NeedsPatterns() && !options.InRounds() {
		return k, nil
	}
	backward, err := search.New(sys, options) // refuses rounds for a system that needs patterns
	if err != nil {
		return nil, err
	}
	backward.Watch()
	k.backward, k.workingSet = backward, backward.Snapshot()
	return k, nil
}

// check finds a verdict, and then looks it over.
func (c *checker) check(ctx context.Context) (*search.Result, error) {
	if c.known.options.InRounds() {
		// Whoever asks for rounds or gives a policy wants the search that they describe.
		r, err := c.known.backward.Finish(ctx)
		if err != nil {
			return nil, err
		}
		return c.review(ctx, r)
	}
	if err := c.takeTurns(ctx, false); err != nil && ctx.Err() == nil {
		return nil, err
	}
	if c.best == nil {
		return c.undecided(ctx)
	}
	first := c.best
	r, err := c.review(ctx, first)
	if err != nil || !c.known.options.Persist || strength(r) == strongest {
		return r, err
	}
	if err := c.takeTurns(ctx, true); err != nil && ctx.Err() == nil {
		return nil, err
	}
	if c.best == first {
		return r, nil
	}
	return c.review(ctx, c.best)
}

// review shortens a trace, and looks for idle rules behind a safe verdict.
func (c *checker) review(ctx context.Context, r *search.Result) (*search.Result, error) {
	switch r.Verdict {
	case search.Unsafe:
		if !c.known.options.InRounds() {
			c.forward.shorten(ctx, r)
		}
	case search.Safe, search.SafeWithinBound:
		idle, t, err := findIdle(ctx, c.known, c.forward, afterCheck)
		if t != nil {
			return refuted(c.known, r, t)
		}
		idle.tell(r, context.Cause(ctx))
		return r, err
	}
	return r, nil
}

// undecided returns the result of a check that was stopped, or whose strategies have all given up.
func (c *checker) undecided(ctx context.Context) (r *search.Result, err error) {
	if c.known.backward != nil {
		if r, err = c.known.backward.Result(ctx); err != nil {
			return nil, err
		}
	} else {
		r = c.known.newResult()
		r.Verdict, r.Reason = search.Unknown, "neither a trace nor a proof was found, and nothing is left to try"
		if cause := context.Cause(ctx); cause != nil {
			r.Reason = "the search was stopped: " + cause.Error()
		}
	}
	return r, nil
}

// appendNew appends the warnings that the list lacks.
func appendNew(list []string, warnings ...string) []string {
	for _, w := range warnings {
		if !slices.Contains(list, w) {
			list = append(list, w)
		}
	}
	return list
}
