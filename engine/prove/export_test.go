package prove

import (
	"context"
	"testing"

	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

// BeImpatient makes Check settle for a weak verdict soon, for the length of a test.
func BeImpatient(t *testing.T) {
	before := patience
	patience = 4 * firstTurn
	t.Cleanup(func() { patience = before })
}

// ProveAlone gives the prover one turn, with a sample so poor that it guesses wrongly.
// It returns its proof, if any, and the rules that it finds idle.
func ProveAlone(ctx context.Context, sys *system.System) (proof *search.Result, idle []*rewrite.Rule, err error) {
	plain, _ := search.New(sys, search.Options{Jobs: 1})
	p := newProver(sys, plain, trace.NewExplorer(sys, nil))
	proof, _, err = p.turn(ctx, firstTurn)
	if err != nil {
		return nil, nil, err
	}
	for _, r := range sys.Rules {
		if work := 1; p.neverMatches(ctx, r, &work) {
			idle = append(idle, r)
		}
	}
	return proof, idle, nil
}
