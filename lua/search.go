package lua

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/order"
)

// searchValue is a search in the paper's rounds: the one object that changes.
type searchValue struct {
	*engine.Search
	job      *job // nil unless a script has started it
	busy     bool // a round is in progress
	timedOut bool
}

func (*searchValue) kind() string { return "search" }

func (s *searchValue) String() string {
	return fmt.Sprintf("search after %s, with %s", plural(s.Round(), "round"), plural(s.Size(), "graph"))
}

func (*searchValue) class() class {
	return class{members: []member{
		field("round", func(_ call, s *searchValue) glua.LValue { return glua.LNumber(s.Round()) }),
		field("elapsed", func(_ call, s *searchValue) glua.LValue { return glua.LNumber(s.Elapsed().Seconds()) }),
		field("size", func(_ call, s *searchValue) glua.LValue { return glua.LNumber(s.Size()) }),
		method("step", 0, step),
		method("working_set", 0, func(c call, s *searchValue) glua.LValue { return c.graphList(s.WorkingSet()) }),
		method("added", 0, func(c call, s *searchValue) glua.LValue { return c.graphList(s.Added()) }),
		method("removed", 0, func(c call, s *searchValue) glua.LValue { return c.graphList(s.Removed()) }),
		method("covered", 0, func(c call, s *searchValue) glua.LValue {
			covered, err := s.Covered(c.context())
			c.check(err)
			return glua.LBool(covered)
		}),
		method("result", 0, func(c call, s *searchValue) glua.LValue {
			ctx, cancel := c.context(), func() {}
			if s.timedOut {
				ctx, cancel = s.job.context(ctx) // its cause is the result's reason
			}
			defer cancel()
			result, err := s.Result(ctx)
			c.check(err)
			return c.wrap(&resultValue{result, s.job})
		}),
	}}
}

// newSearch is system:search.
func newSearch(c call, sys *systemValue) glua.LValue {
	j := c.job(sys)
	s, err := engine.NewSearch(c.context(), &j.system.System, j.options)
	c.check(err)
	return c.wrap(&searchValue{Search: s, job: j})
}

func step(c call, s *searchValue) glua.LValue {
	if s.busy {
		c.fail("a policy or an order cannot step the search that called it")
	}
	s.busy = true
	defer func() { s.busy = false }()
	ctx, cancel := s.job.context(c.context())
	defer cancel()
	changed, err := s.Step(ctx)
	if ctx.Err() != nil && (changed || err != nil) {
		changed, err, s.timedOut = false, nil, true
	}
	c.check(err)
	return glua.LBool(changed)
}

// finish is system:check and system:basis.
func (c call) finish(sys *systemValue, run func(context.Context, *engine.System, engine.Options) (*engine.Result, error)) glua.LValue {
	j := c.job(sys)
	ctx, cancel := j.context(c.context())
	defer cancel()
	result, err := run(ctx, &j.system.System, j.options)
	c.check(err)
	return c.wrap(&resultValue{result, j})
}

// job is a search that a script has asked for.
type job struct {
	script  *script
	number  int // among the script's searches, from 1
	system  *systemValue
	options engine.Options
	started time.Time
	timeout time.Duration // negative for none
}

// job reads the options of a search. Like the command's flags, they may override the system.
func (c call) job(sys *systemValue) *job {
	get := c.options(c.arg(1), "the options", append([]string{"timeout", "jobs", "steps", "patterns", "resume"}, changeFields()...)...)
	if slices.ContainsFunc(changeFields(), func(name string) bool { return get(name) != glua.LNil }) {
		sys = c.changed(*sys, get)
	}
	j := &job{script: c.script, number: c.countSearch(sys), system: sys, started: time.Now(), timeout: -1}
	j.options = engine.Options{Jobs: c.rt.config.Jobs, Rounds: c.flag(get("steps"), "steps"), Policy: sys.policy.asPolicy(j)}
	j.options.Patterns = c.flag(get("patterns"), "patterns")
	if timeout := get("timeout"); !absent(timeout) {
		j.timeout, j.options.Persist = c.duration(timeout, "timeout"), true
	}
	if jobs := get("jobs"); !absent(jobs) {
		j.options.Jobs = c.count(jobs, "jobs")
	}
	if resume := get("resume"); !absent(resume) {
		earlier, ok := as[*resultValue](resume)
		if !ok {
			c.wrongType(resume, "resume", "the result of a search that was stopped")
		}
		j.options.Resume = earlier.toResume(sys)
	}
	return j
}

// toResume returns the result for a search of sys to go on from. The engine cannot tell one
// function from another, so a state that was found with other functions is unsealed, to be checked again.
func (r *resultValue) toResume(sys *systemValue) *engine.Result {
	if r.job == nil || r.State == nil {
		return r.Result
	}
	old := r.job.system
	sameOrder := order.Of(sys.Order).Declared() || sys.Order == old.Order
	if sameOrder && (sys.within == nil || old.within != nil && sys.within.fn == old.within.fn) {
		return r.Result
	}
	unsealed, state := *r.Result, *r.State
	unsealed.State, state.Unsealed = &state, true
	return &unsealed
}

func (j *job) context(outer context.Context) (context.Context, context.CancelFunc) {
	if j.timeout < 0 {
		return outer, func() {}
	}
	return context.WithDeadlineCause(outer, j.started.Add(j.timeout), fmt.Errorf("the timeout of %v passed", j.timeout))
}

// duration reads seconds, or text such as "1m30s".
func (c call) duration(value glua.LValue, what string) time.Duration {
	const century = 100 * 365 * 24 * 3600
	if seconds, ok := value.(glua.LNumber); ok && seconds >= 0 {
		return time.Duration(math.Min(float64(seconds), century) * float64(time.Second))
	}
	d, err := time.ParseDuration(value.String())
	if err != nil || d < 0 {
		c.wrongType(value, what, `a number of seconds, or text such as "30s" or "5m"`)
	}
	return d
}
