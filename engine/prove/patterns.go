package prove

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/pattern"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
)

// patterns is the strategy that searches backwards over patterns with conditions,
// and guesses. It answers for the system as written, so it proves what needs a guard.
type patterns struct {
	known   *knowledge
	prover  *pattern.Prover // nil before the first turn that it takes
	failure error           // why it cannot go on
}

// patternRate is the pattern search's work for a unit of the budget. That is
// several times the share of another strategy, since it decides most systems that last.
const patternRate = 200

func newPatterns(known *knowledge) strategy {
	sys := known.sys
	// Where nothing has nodes and nothing is tested for absence, the system is a Petri net, and patterns say no more than graphs.
	isNet := !sys.NeedsPatterns() && !slices.ContainsFunc(known.machine.Labels, func(l graph.Label) bool { return l.Arity > 0 }) &&
		!slices.ContainsFunc(sys.Rules, func(r *rewrite.Rule) bool { return len(r.Unless) > 0 })
	if isNet || !patternsApply(sys) {
		return nil
	}
	return &patterns{known: known}
}

// patternsApply reports whether a graph that has an error in the system's order has it as a subgraph.
func patternsApply(sys *system.System) bool { return order.Of(sys.Order).OnlyDeletes() }

func (p *patterns) turn(ctx context.Context, budget int) (outcome, error) {
	// The searches over graphs come first where they apply: their proofs are plainer.
	const perRule = 10
	if p.known.backward != nil && !p.known.lossy && budget < 4*firstTurn || budget < perRule*len(p.known.sys.Rules) {
		return outcome{}, nil
	}
	var err error
	if p.prover == nil {
		p.prover, err = pattern.New(ctx, p.known.machine)
	}
	var found pattern.Outcome
	if err == nil {
		found, err = p.prover.Run(ctx, patternRate*min(2*budget, search.Forever/patternRate), p.known.options.Jobs)
	}
	switch {
	case found.Trace != nil:
		return outcome{result: p.known.traceResult(found.Trace)}, nil
	case found.Proof != nil:
		return p.proved(found.Proof), nil
	case err != nil && ctx.Err() != nil:
		return outcome{}, context.Cause(ctx)
	case err != nil:
		p.failure = err
		return outcome{over: true}, nil //nolint:nilerr // The other strategies go on, and the advice gives the reason.
	case p.prover.Best() != nil:
		// The errors are settled, and only lemmas are left.
		o := p.proved(p.prover.Best())
		o.reserve, o.over = true, false
		return o, nil
	}
	return outcome{over: found.GaveUp, fired: p.prover.Fired()}, nil
}

func (p *patterns) advice() []string {
	switch {
	case p.failure != nil:
		return []string{"the search by patterns gave up: " + p.failure.Error()}
	case p.prover == nil:
		return nil
	}
	return p.prover.Advice()
}

func (p *patterns) proved(proof *pattern.Proof) outcome {
	r := p.known.newResult()
	r.Verdict, r.Reason = search.Safe, safeAtAnySize
	proof.Fill(r)
	return outcome{result: r, over: true, fired: p.prover.Fired(), share: func(k *knowledge) { k.lemmas = proof }}
}
