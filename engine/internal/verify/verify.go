// Package verify re-checks a result without trusting whatever found it. It
// imports nothing that searches, and is meant to be read: where there is a
// choice, it does the plain thing.
package verify

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/system"
)

// Options tune Verify. None of them can change what it confirms.
type Options struct {
	Jobs  int   // how many cores to use; 0 means all
	Hints Hints // nil for none
}

// Hints is given a list of graphs, and returns a function that makes a Hint for each goroutine.
type Hints func(sys *system.System, graphs []*graph.Graph) func() Hint

// Hint suggests which of a list of graphs is below g, or returns
// graph.Undefined. A suggestion is only tried first, and never believed.
type Hint func(ctx context.Context, g *graph.Graph) int

// Report says how far a result was confirmed, in sentences for a person.
type Report struct {
	Shown     []string // what was checked and holds
	Unchecked []string // what the result holds or assumes beyond that
}

// Verify checks all that a result claims: a trace by rewriting forwards, a basis
// or a proof by the literal step. If the result does not hold, the error is a *Gap.
func Verify(ctx context.Context, r *result.Result, options Options) (Report, error) {
	sys, err := r.System.Ready(ctx)
	if err != nil {
		return Report{}, err
	}
	v := &verifier{ctx: ctx, sys: sys, result: r, options: options}
	if err = v.verdict(); err == nil {
		err = v.completeness()
	}
	if err = cmp.Or(context.Cause(ctx), err); err != nil {
		return Report{}, err
	}
	if len(v.report.Shown) == 0 {
		v.showf("the result has no verdict and no complete basis, so it claims nothing")
	}
	v.unchecked()
	return v.report, nil
}

type verifier struct {
	ctx     context.Context
	sys     *system.System
	result  *result.Result
	options Options
	report  Report
	closed  *closure // set once the basis is known to be closed under the system's order, without invariants

	patternsClosed bool // the same for a basis of patterns
}

// showf notes something that was checked and holds.
func (v *verifier) showf(format string, args ...any) {
	v.report.Shown = append(v.report.Shown, fmt.Sprintf(format, args...))
}

// skipf notes something that was not checked.
func (v *verifier) skipf(format string, args ...any) {
	v.report.Unchecked = append(v.report.Unchecked, fmt.Sprintf(format, args...))
}

func (v *verifier) verdict() error {
	r := v.result
	if r.Verdict != result.Unknown && (r.Verdict == result.NoVerdict) != (len(v.sys.Initial) == 0) {
		return Gapf("a result has a verdict exactly when its system has initial graphs, but this one has verdict %q and %d of them", r.Verdict, len(v.sys.Initial))
	}
	switch r.Verdict {
	case result.NoVerdict, result.Unknown:
		return nil
	case result.Unsafe, result.UnsafeIfLossy:
		return v.trace()
	case result.SafeWithinBound:
		return v.safety(v.sys, &result.Proof{})
	case result.Safe:
		return v.proof()
	}
	return Gapf("%q is no verdict", r.Verdict)
}

func (v *verifier) trace() error {
	t := v.result.Trace
	if t == nil {
		return Gapf("the verdict is %s, but there is no trace", v.result.Verdict)
	}
	if _, err := Replay(v.ctx, v.sys, t); err != nil {
		return err
	}
	if t.IsLossy() && v.result.Verdict == result.Unsafe {
		return Gapf("the verdict is unsafe, but the trace has a lossy step")
	} else if !t.IsLossy() && v.result.Verdict == result.UnsafeIfLossy {
		return Gapf("the verdict is unsafe-if-lossy, but the trace has no lossy step")
	}
	v.showf("the trace replays forwards, from initial graph %d to a graph above error %d", t.Initial+1, t.Error+1)
	return nil
}

func (v *verifier) proof() error {
	proof := sorted(v.result.Proof)
	if len(proof.States) > 0 {
		return v.states(proof.States)
	}
	if v.isByPatterns() {
		return v.byPatterns()
	}
	if len(v.result.Patterns) > 0 {
		return Gapf("the result has patterns with conditions, but its proof is not one by such patterns")
	}
	sys := new(*v.sys)
	sys.Bound = order.Bound{}
	switch name := proof.Order; {
	case name == "" || name == v.sys.Order.Name():
	case name == order.Subgraph.Name() && order.Of(v.sys.Order).OnlyDeletes():
		sys.Order = order.Subgraph
	case name == order.Minor.Name() && ForMinors(v.sys) != nil:
		sys = ForMinors(v.sys)
		v.showf("without its conditions and with conflict-free matching the system can only do more, so a proof by minors for that holds for it")
	default:
		return Gapf("a proof for order %q says nothing about order %q", name, v.sys.Order.Name())
	}
	if !order.Of(sys.Order).Declared() && order.HasComplements(sys.Order) && v.sys.Class().IsSet() {
		return Gapf("order %q has further pushout complements, so under a bound it can show no more than safe-within-bound", sys.Order.Name())
	}
	if err := v.invariants(sys, proof); err != nil {
		return err
	}
	return v.safety(sys, proof)
}

// safety checks that the basis holds the errors, is closed, and is below no initial graph.
func (v *verifier) safety(sys *system.System, proof *result.Proof) error {
	bound := sys.Class()
	if v.result.Verdict == result.Safe {
		bound = order.Bound{}
	}
	for i, g := range sys.Initial {
		if k, err := order.FirstBelow(v.ctx, sys.Order, v.result.Basis, g); err != nil {
			return err
		} else if k != graph.Undefined {
			return Gapf("initial graph %d is above graph %d of the basis, %s", i+1, k+1, Quote(v.result.Basis[k]))
		}
	}
	closed, err := v.checkClosure(sys, bound, proof)
	if err != nil {
		return err
	}
	if order.Same(sys.Order, v.sys.Order) && len(proof.TypeGraphs)+len(proof.Counts) == 0 {
		v.closed = closed
	}
	v.showf("no initial graph is above a graph of the basis")
	return nil
}

// unchecked lists what any result holds or assumes that is taken on trust.
func (v *verifier) unchecked() {
	r := v.result
	switch r.Verdict {
	case result.SafeWithinBound:
		v.skipf("runs that leave the bound (%s)", v.sys.Class())
	case result.UnsafeIfLossy:
		v.skipf("that there is no trace without lossy steps")
	}
	switch {
	case r.Complete || len(r.Basis)+len(r.Patterns) == 0:
	case r.Verdict == result.SafeWithinBound || r.Verdict == result.Safe && (r.Proof == nil || len(r.Proof.States) == 0):
		v.skipf("that each pattern is needed, or leads to an error; a proof does not claim that")
	default:
		v.skipf("the graphs of the basis, which is not called complete")
	}
	if r.State != nil {
		v.skipf("the stopped search, from which --resume goes on")
	}
	v.skipf("that the result's system is your model; its reason, warnings, links and statistics")
}
