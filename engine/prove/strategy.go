package prove

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/internal/invariant"
	"github.com/hypercover/hypercover/engine/internal/pattern"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

// strategies lists the ways to decide a system, after the forward search, which
// always goes first. Each function returns nil for a system that its strategy
// does not serve, and should leave all real work to the turns. Where two
// strategies decide a system in the same round, the earlier one gives the result.
var strategies = []func(*knowledge) strategy{
	newPlain,
	newGuessing,
	newPruned,
	newDirected,
	newPatterns,
	newHunt,
	newMinors,
}

// strategy is one way to look for a verdict.
type strategy interface {
	// turn works until it has an outcome, or until it has used up the budget. The
	// budget doubles from turn to turn. It is counted in work and never in time,
	// so that every machine gives the same answer; a unit is about a microsecond.
	//
	// Other strategies may take their turns at the same time, so a turn changes
	// nothing but its own strategy. If ctx is cancelled, it returns the cause.
	turn(ctx context.Context, budget int) (outcome, error)
}

// outcome is what a turn has brought. The zero value is nothing yet.
type outcome struct {
	result   *search.Result   // a verdict with its evidence; safe and unsafe end the check
	reserve  bool             // the result is safe, but a shorter proof is worth waiting for
	over     bool             // the strategy wants no further turn
	warnings []string         // for the final result, whichever strategy gives it
	fired    []int            // how often its runs have applied each rule of System.AllRules, or nil
	share    func(*knowledge) // called while no turn is running, to tell the others what was learnt
}

// decides reports whether the outcome ends the check.
func (o outcome) decides() bool {
	return o.result != nil && !o.reserve && (o.result.Verdict == search.Safe || o.result.Verdict == search.Unsafe)
}

// knowledge is what the strategies share. A turn may read it, and changes it only through outcome.share.
type knowledge struct {
	sys     *system.System
	options search.Options

	// machine is the system, compiled for running it forwards.
	machine *explore.Machine

	// finite says that the forward search has seen every reachable graph, and no error.
	finite bool

	// reached is the sample: reachable graphs, in the order in which the forward search met them.
	reached []*graph.Graph

	// fired holds the rules that some strategy has seen apply.
	fired map[*rewrite.Rule]bool

	// invariants gives each strategy that asks, when it is made, a set of its own.
	invariants *invariant.Pool

	// backward is the paper's backward search, or nil if that would ignore some of
	// the system. It belongs to the plain strategy; others only borrow its prepared rules.
	backward *search.Search

	// workingSet is what the backward search had kept when it was last small, or nil.
	workingSet *search.Result

	// lossy says that the system reaches an error if it may also step down in the
	// order. No proof by graphs without conditions exists then.
	lossy bool

	// lemmas is a proof that says which lemmas hold, once the search by patterns has one.
	lemmas *pattern.Proof
}

// noteFired takes in how often runs have applied each rule of System.AllRules.
func (k *knowledge) noteFired(counts []int) {
	if k.fired == nil {
		k.fired = map[*rewrite.Rule]bool{}
	}
	for i, r := range k.sys.AllRules() {
		if counts[i] > 0 {
			k.fired[r] = true
		}
	}
}

// newResult returns a result without a verdict or evidence.
func (k *knowledge) newResult() *search.Result {
	return &search.Result{System: k.sys, Warnings: slices.Clone(k.sys.Warnings)}
}

// traceResult returns the result for a replayed trace.
func (k *knowledge) traceResult(t *trace.Trace) *search.Result {
	r := k.newResult()
	if w := k.workingSet; w != nil {
		r.Basis, r.Links, r.Stats = w.Basis, w.Links, w.Stats
	}
	r.SetTrace(t)
	return r
}

// safeAtAnySize is the reason that goes with a proof.
const safeAtAnySize = "no run from an initial graph reaches an error, at any size"
