package prove

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
)

// firstTurn is the budget of each strategy in the first round.
const firstTurn = 2000

// These are variables so that tests can reach long turns soon.
var (
	// patience is the budget of the last round that is spent on improving a weak verdict.
	patience = 256 * firstTurn
	// longTurn is the budget from which the turns of a round are taken together.
	longTurn = 16 * firstTurn
)

// checker is a check in progress.
type checker struct {
	known   *knowledge
	forward *forward
	active  []strategy // those that want further turns
	budget  int        // of the latest round
	jobs    int

	best     *search.Result // the strongest verdict so far, or nil
	warnings []string
	advisers []adviser // also those that want no further turn
}

func newChecker(known *knowledge) *checker {
	c := &checker{known: known, forward: newForward(known), budget: firstTurn / 2, jobs: known.options.Jobs}
	if !order.Of(known.sys.Order).Declared() {
		c.jobs = 1 // the order is code, which may not be safe for concurrent use
	}
	c.active = []strategy{c.forward}
	for _, create := range strategies {
		if s := create(known); s != nil {
			c.active = append(c.active, s)
			if a, ok := s.(adviser); ok {
				c.advisers = append(c.advisers, a)
			}
		}
	}
	return c
}

// takeTurns goes on until the system is decided, or no strategy is left, or
// the best verdict is to be settled for. With persist, a weak one never is.
func (c *checker) takeTurns(ctx context.Context, persist bool) error {
	for len(c.active) > 0 {
		c.budget = min(2*c.budget, search.Forever/4)
		before := c.best
		// Short turns follow each other, so that each learns from the last. Long
		// ones all start from the same knowledge, and so may run on several cores.
		together := 1
		if c.budget >= longTurn {
			together = len(c.active)
		}
		for group := range slices.Chunk(slices.Clone(c.active), together) {
			outcomes, err := runTurns(ctx, group, c.budget, c.jobs)
			for i, o := range outcomes {
				if c.note(group[i], o); o.decides() {
					return nil
				}
			}
			if err != nil {
				return err
			}
			c.known.invariants.Share()
		}
		if c.settled(before, persist) {
			return nil
		}
	}
	return nil
}

// settled reports whether to stop after a round, given the best verdict before it.
func (c *checker) settled(before *search.Result, persist bool) bool {
	switch {
	case c.best == nil || c.budget < patience:
		return false
	case strength(c.best) == strongest:
		return true
	}
	// A lossy trace that has only just turned up gets one more round, in which a true one may.
	return !persist && (c.best == before || c.best.Trace == nil)
}

// note takes in the outcome of a strategy's turn.
func (c *checker) note(s strategy, o outcome) {
	if o.decides() || strength(o.result) > strength(c.best) {
		c.best = o.result
	}
	if o.over {
		c.active = slices.DeleteFunc(c.active, func(other strategy) bool { return other == s })
	}
	if o.fired != nil {
		c.known.noteFired(o.fired)
	}
	if o.share != nil {
		o.share(c.known)
	}
	c.warnings = appendNew(c.warnings, o.warnings...)
}

// strongest is the strength of safe and of unsafe.
const strongest = 4

// strength orders results by how much they say. No result at all is the weakest.
func strength(r *search.Result) int {
	if r == nil {
		return 0
	}
	return map[search.Verdict]int{search.Unknown: 1, search.SafeWithinBound: 2, search.UnsafeIfLossy: 3, search.Safe: strongest, search.Unsafe: strongest}[r.Verdict]
}
