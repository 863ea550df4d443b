package prove

import (
	"context"
	"testing"

	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
)

// BeImpatient makes Check settle for a weak verdict soon, and take turns together soon, for the length of a test.
func BeImpatient(t *testing.T) {
	usual, long := patience, longTurn
	patience, longTurn = 4*firstTurn, 2*firstTurn
	t.Cleanup(func() { patience, longTurn = usual, long })
}

// ProveAlone gives the guessing and the pruned strategy one turn, with a sample so poor that guesses go wrong.
// It returns their proof, if any, and the rules that are found idle.
func ProveAlone(ctx context.Context, sys *system.System) (proof *search.Result, idle []*rewrite.Rule, err error) {
	known, _ := newKnowledge(sys, search.Options{Jobs: 1})
	outcomes, err := runTurns(ctx, []strategy{newGuessing(known), newPruned(known)}, firstTurn, 1)
	if err != nil {
		return nil, nil, err
	}
	if r := outcomes[len(outcomes)-1].result; r != nil && r.Verdict == search.Safe {
		proof = r
	}
	p := &idleProver{guessing: guessing{guided: newGuided(known)}}
	for _, r := range sys.Rules {
		if p.budget = idleEachRule; known.invariants.Idle(ctx, r) || p.neverMatches(ctx, r) {
			idle = append(idle, r)
		}
	}
	return proof, idle, nil
}
