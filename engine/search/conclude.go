package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
	"github.com/hypercover/hypercover/engine/trace"
)

// Finish searches to the end, in rounds if the options ask for that, and returns the result.
func (s *Search) Finish(ctx context.Context) (*Result, error) {
	var err error
	if !s.options.InRounds() {
		_, err = s.Run(ctx, Forever)
	} else if err = s.Begin(ctx); err == nil {
		for more := true; more && !s.sighted(); {
			more, err = s.Step(ctx)
		}
	}
	if err != nil && !s.IsStop(ctx, err) {
		return nil, err
	}
	return s.Result(ctx)
}

// IsStop reports whether an error of the search only says that it was stopped, by ctx or a limit.
func (s *Search) IsStop(ctx context.Context, err error) bool {
	return ctx.Err() != nil || s.stop != nil && errors.Is(err, s.stop) && !errors.As(err, new(damaged))
}

// grace is how long a stopped search may take to turn what it has into a trace.
const grace = 250 * time.Millisecond

// Result says what the search has shown so far.
func (s *Search) Result(ctx context.Context) (*Result, error) {
	if s.method == nil || s.waiting.len+len(s.pending) > 0 || s.stop != nil {
		return s.partial(ctx)
	}
	r, err := s.complete(ctx)
	if err != nil && ctx.Err() != nil {
		return s.partial(ctx)
	}
	return r, err
}

// partial has a verdict only if there is a trace.
func (s *Search) partial(ctx context.Context) (*Result, error) {
	var t *trace.Trace
	late, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })()
	if s.method != nil {
		covered, err := s.Covered(late)
		if covered {
			t, err = s.Trace(late)
		}
		if err == nil && ctx.Err() == nil {
			err = s.minimize(late)
		}
		if err != nil && late.Err() == nil {
			return nil, err
		}
	}
	reason := "the search has not been run to its end"
	if cause := cmp.Or(s.stop, context.Cause(ctx)); cause != nil {
		reason = "the search was stopped: " + cause.Error()
	}
	r := s.unfinished(reason)
	if t != nil {
		if r.SetTrace(t); !s.watch {
			r.Reason += "; " + reason
		} else if ctx.Err() == nil {
			r.State = nil // nothing was cut short
		}
	}
	return r, nil
}

// unfinished returns the result of a search that has more to do.
func (s *Search) unfinished(reason string) *Result {
	r := s.Snapshot()
	r.Verdict, r.Reason, r.State = Unknown, reason, s.state()
	return r
}

func (s *Search) complete(ctx context.Context) (*Result, error) {
	if err := s.minimize(ctx); err != nil {
		return nil, err
	}
	covered, err := s.Covered(ctx)
	if err != nil {
		return nil, err
	}
	r := s.Snapshot()
	r.Complete = true
	switch {
	case len(s.sys.Initial) == 0:
		r.Reason = "the basis is complete, and there is no initial graph to judge"
	case covered:
		var t *trace.Trace
		if t, err = s.Trace(ctx); err == nil {
			r.SetTrace(t)
		}
	default:
		if err = s.judgeSafety(ctx, r); err == nil {
			err = s.audit(ctx, r)
		}
	}
	r.Stats.Elapsed = s.Elapsed()
	// Whatever a cancelled context has cut short on the way, no verdict rests on it.
	if r.Trace == nil {
		err = cmp.Or(err, stopped(ctx))
	}
	return r, err
}

// judgeSafety gives the verdict on a complete basis that is below no initial graph.
func (s *Search) judgeSafety(ctx context.Context, r *Result) error {
	closed, err := s.closedWithoutBound(ctx)
	if err != nil {
		return err
	}
	if closed {
		r.Verdict, r.Proof = Safe, &Proof{Order: s.sys.Order.Name()}
		r.Reason = "no run from an initial graph reaches an error, at any size"
		if s.bound.IsSet() {
			r.Reason += ": the basis is closed under the step without the bound as well"
		}
		return nil
	}
	r.Verdict = SafeWithinBound
	r.Reason = fmt.Sprintf("no run that stays inside the bound (%s) reaches an error; runs that leave it were not examined", s.bound)
	for i, g := range s.sys.Initial {
		if inside, err := s.bound.Contains(ctx, g); err != nil {
			return err
		} else if !inside {
			r.Warnings = append(r.Warnings, fmt.Sprintf("initial graph %d is itself outside the bound (%s), so the verdict says nothing about its runs; raise the bound", i+1, s.bound))
		}
	}
	return nil
}

// closedWithoutBound reports whether every predecessor of the basis, inside the bound or not, is above it.
func (s *Search) closedWithoutBound(ctx context.Context) (bool, error) {
	switch {
	case !s.bound.IsSet():
		return true, nil
	case s.options.Broken.Beyond != "":
		return false, nil
	case !order.Of(s.sys.Order).Declared() && order.HasComplements(s.sys.Order):
		return false, nil // without the bound, they may never end
	case !s.cut:
		return true, nil
	}
	closed := true
	// The latest graphs are the nearest to the bound, so they settle it soonest.
	for id := len(s.entries) - 1; id >= 0 && closed; id-- {
		if s.entries[id].stage == Dropped {
			continue
		}
		err := s.method.predecessors(ctx, s.workers[0], s.entries[id].graph, order.Bound{}, func(int, *packed.View) bool {
			closed = false
			return false
		})
		if err != nil {
			return false, err
		}
	}
	return closed, nil
}
