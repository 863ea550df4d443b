// Package prove decides systems whose basis is infinite or too large, by using
// their initial graphs, and re-checks results without trusting the search.
//
// Check gives four searches turns of doubling length, counted in work and never
// in time: a forward exploration; the plain backward search; a backward search
// pruned by invariants (type graphs and weighted counts); and a pruned one that
// also guesses, as in Conchon et al., "Invariants for Finite Instances and Beyond".
package prove

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

const (
	firstTurn = 2000
	// mostExplored keeps the forward exploration to a few hundred megabytes.
	mostExplored = 4096 * firstTurn
)

// patience is the length of the last turn spent on improving a weak verdict.
var patience = 256 * firstTurn

type checker struct {
	sys     *system.System
	plain   *search.Search
	forward *trace.Explorer
	prover  *prover
	weak    *search.Result // a verdict that another search may yet improve on
	ended   bool           // the plain search has nothing more to say
}

// Check returns the verdict on a ready system. It ends whenever the plain search does.
func Check(ctx context.Context, sys *system.System, options search.Options) (*search.Result, error) {
	if len(sys.Initial) == 0 {
		return nil, source.Errorf(sys.Position, `the system has no initial graph, so there is no verdict to give; `+
			`add initial = { "..." } to the model, pass --initial FILE, or ask for the basis instead`)
	}
	plain, err := search.New(sys, options)
	if err != nil {
		return nil, err
	}
	plain.Watch()
	// The other searches rest on what is known of the built-in orders.
	if !order.IsBuiltin(sys.Order) {
		return plain.Finish(ctx)
	}
	c := &checker{sys: sys, plain: plain, forward: trace.NewExplorer(sys, nil)}
	c.prover = newProver(sys, plain, c.forward)
	var r *search.Result
	if options.InRounds() {
		// Whoever asks for rounds or gives a policy wants the search that they describe.
		r, err = plain.Finish(ctx)
	} else if r, err = c.decide(ctx); err != nil && ctx.Err() != nil {
		if r, err = c.weak, nil; r == nil {
			r, err = plain.Result(ctx)
		}
	}
	if err != nil {
		return nil, err
	}
	if r.Verdict == search.Safe || r.Verdict == search.SafeWithinBound {
		r.Warnings = append(r.Warnings, c.idleRules(ctx)...)
	}
	r.Stats.Explored, r.Stats.Elapsed = len(c.forward.Reached()), plain.Elapsed()
	return r, nil
}

func (c *checker) decide(ctx context.Context) (*search.Result, error) {
	for turn := firstTurn; ; turn = min(2*turn, search.Forever/4) {
		hadWeak := c.weak != nil
		for _, take := range []func(context.Context, int) (*search.Result, error){c.explore, c.searchPlainly, c.prove} {
			r, err := take(ctx, turn)
			switch {
			case err != nil:
				return nil, err
			case r == nil:
			case r.Verdict == search.Safe:
				return r, nil
			case r.Verdict == search.Unsafe:
				return c.shortened(ctx, r), nil
			case c.weak == nil || c.weak.Trace == nil:
				c.weak = r
			}
		}
		if turn >= patience && (hadWeak || c.ended || c.forward.Exhausted()) {
			return c.settle(), nil
		}
	}
}

func (c *checker) explore(ctx context.Context, turn int) (*search.Result, error) {
	t, err := c.forward.Run(ctx, min(turn, mostExplored))
	if t == nil {
		return nil, err
	}
	r := c.plain.Snapshot()
	r.SetTrace(t)
	return r, nil
}

func (c *checker) searchPlainly(ctx context.Context, turn int) (*search.Result, error) {
	if c.ended {
		return nil, nil
	}
	done, err := c.plain.Run(ctx, turn)
	if err == nil && !done {
		done, err = c.plain.Covered(ctx)
	} else if err != nil && ctx.Err() == nil && c.plain.IsStop(ctx, err) {
		done, err = true, nil
	}
	if c.ended = done; !done {
		return nil, err
	}
	return c.plain.Result(ctx)
}

func (c *checker) prove(ctx context.Context, turn int) (*search.Result, error) {
	if c.weak != nil && c.weak.Verdict != search.SafeWithinBound {
		return nil, nil
	}
	r, t, err := c.prover.turn(ctx, turn)
	// With a bound, a lossy trace is no better than the verdict that the plain search will reach.
	if t != nil && (!t.IsLossy() || !c.sys.Bound.IsSet()) {
		r = c.plain.Snapshot()
		r.SetTrace(t)
	}
	return r, err
}

// shortened looks a while longer for a shortest trace.
func (c *checker) shortened(ctx context.Context, r *search.Result) *search.Result {
	for turn := firstTurn; turn <= patience && c.forward.Depth() < len(r.Trace.Steps); turn *= 2 {
		if t, err := c.forward.Run(ctx, turn); t != nil {
			r.SetTrace(t)
		} else if err != nil {
			break
		}
	}
	return r
}

// settle returns the best that is known once there is no proof by patterns.
func (c *checker) settle() *search.Result {
	states := c.forward.Reached()
	switch {
	case !c.forward.Exhausted():
		return c.weak
	case c.weak != nil && c.weak.Trace != nil:
		// The lossy system is unsafe, and that is the system which the order describes.
		c.weak.Reason += fmt.Sprintf(", and none exists: without such steps no error is among the reachable graphs (%d in all)", len(states))
		return c.weak
	}
	r := cmp.Or(c.weak, c.plain.Snapshot())
	return &search.Result{
		System: c.sys, Verdict: search.Safe, Proof: &search.Proof{Order: c.sys.Order.Name(), States: states}, Warnings: c.sys.Warnings, Stats: r.Stats,
		Reason: fmt.Sprintf("only finitely many graphs are reachable (%d), and none of them is above an error", len(states)),
	}
}
