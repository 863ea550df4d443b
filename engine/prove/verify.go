package prove

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

// Verify checks all that a result claims: a trace by rewriting forwards, a basis
// or a proof by the literal step. It returns a sentence for each thing that it
// has confirmed. If the result does not hold, the error is a *trace.Gap.
func Verify(ctx context.Context, r *search.Result, jobs int) (shown []string, err error) {
	sys, err := r.System.Ready(ctx)
	if err != nil {
		return nil, err
	}
	v := &verifier{ctx: ctx, sys: sys, result: r, jobs: jobs}
	if err = v.verdict(); err == nil {
		err = v.completeness()
	}
	if err = cmp.Or(context.Cause(ctx), err); err != nil {
		return nil, err
	}
	if len(v.shown) == 0 {
		v.showf("the result has no verdict and no complete basis, so it claims nothing")
	}
	return v.shown, nil
}

type verifier struct {
	ctx    context.Context
	sys    *system.System
	result *search.Result
	jobs   int
	shown  []string
	closed bool // the basis has been checked, and needs no invariants
}

func (v *verifier) showf(format string, args ...any) {
	v.shown = append(v.shown, fmt.Sprintf(format, args...))
}

func (v *verifier) verdict() error {
	r := v.result
	if r.Verdict != search.Unknown && (r.Verdict == search.NoVerdict) != (len(v.sys.Initial) == 0) {
		return trace.Gapf("a result has a verdict exactly when its system has initial graphs, but this one has verdict %q and %d of them", r.Verdict, len(v.sys.Initial))
	}
	switch r.Verdict {
	case search.NoVerdict, search.Unknown:
		return nil
	case search.Unsafe, search.UnsafeIfLossy:
		return v.trace()
	case search.SafeWithinBound:
		return v.safety(v.sys, &search.Proof{})
	case search.Safe:
		return v.proof()
	}
	return trace.Gapf("%q is no verdict", r.Verdict)
}

func (v *verifier) trace() error {
	t := v.result.Trace
	if t == nil {
		return trace.Gapf("the verdict is %s, but there is no trace", v.result.Verdict)
	}
	if _, err := trace.Replay(v.ctx, v.sys, t); err != nil {
		return err
	}
	if t.IsLossy() && v.result.Verdict == search.Unsafe {
		return trace.Gapf("the verdict is unsafe, but the trace has a lossy step")
	} else if !t.IsLossy() && v.result.Verdict == search.UnsafeIfLossy {
		return trace.Gapf("the verdict is unsafe-if-lossy, but the trace has no lossy step")
	}
	v.showf("the trace replays forwards, from initial graph %d to a graph above error %d", t.Initial+1, t.Error+1)
	return nil
}

func (v *verifier) proof() error {
	proof := cmp.Or(v.result.Proof, &search.Proof{})
	if len(proof.States) > 0 {
		return v.states(proof.States)
	}
	sys := proofSystem(v.sys, v.sys.Order)
	switch name := proof.Order; {
	case name == "" || name == v.sys.Order.Name():
	case name == order.Subgraph.Name() && v.sys.Order == order.Induced:
		sys.Order = order.Subgraph
	default:
		return trace.Gapf("a proof for order %q says nothing about order %q", name, v.sys.Order.Name())
	}
	if !order.IsBuiltin(sys.Order) && order.HasComplements(sys.Order) && v.sys.Class().IsSet() {
		return trace.Gapf("order %q has further pushout complements, so under a bound it can show no more than safe-within-bound", sys.Order.Name())
	}
	if err := v.invariants(sys, proof); err != nil {
		return err
	}
	return v.safety(sys, proof)
}

// safety checks that the basis holds the errors, is closed, and is below no initial graph.
func (v *verifier) safety(sys *system.System, proof *search.Proof) error {
	bound := sys.Class()
	if v.result.Verdict == search.Safe {
		bound = order.Bound{}
	}
	for i, g := range sys.Initial {
		if k, err := order.FirstBelow(v.ctx, sys.Order, v.result.Basis, g); err != nil {
			return err
		} else if k != graph.Undefined {
			return trace.Gapf("initial graph %d is above graph %d of the basis, %s", i+1, k+1, trace.Quote(v.result.Basis[k]))
		}
	}
	if err := v.closure(sys, bound, proof); err != nil {
		return err
	}
	v.closed = sys.Order == v.sys.Order && len(proof.TypeGraphs)+len(proof.Counts) == 0
	v.showf("no initial graph is above a graph of the basis")
	return nil
}

func (v *verifier) completeness() error {
	if !v.result.Complete {
		return nil
	}
	if !v.closed {
		if err := v.closure(v.sys, v.sys.Class(), &search.Proof{}); err != nil {
			return err
		}
	}
	return v.minimal()
}

// states checks that a list holds the initial graphs and all their successors, and no error.
func (v *verifier) states(states []*graph.Graph) error {
	var listed graph.Set
	for _, g := range states {
		listed.Add(v.ctx, g)
	}
	for i, g := range v.sys.Initial {
		if listed.Index(v.ctx, g) == graph.Undefined {
			return trace.Gapf("initial graph %d is not among the listed states", i+1)
		}
	}
	for _, g := range listed.Graphs {
		if e, err := order.FirstBelow(v.ctx, v.sys.Order, v.sys.Errors, g); err != nil {
			return err
		} else if e != graph.Undefined {
			return trace.Gapf("the state %s is above error %d", trace.Quote(g), e+1)
		}
		for m := range v.sys.Matches(v.ctx, g) {
			if next := m.Result(); listed.Index(v.ctx, next) == graph.Undefined {
				return trace.Gapf("rule %q leads from the state %s to %s, which is not listed", m.Rule.Name, trace.Quote(g), trace.Quote(next))
			}
		}
	}
	v.showf("the listed states hold the initial graphs and every successor of a listed state, and none is above an error")
	return nil
}
