package prove

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hypercover/hypercover/engine/internal/parallel"
)

// runTurns gives each strategy of a group a turn, on up to so many cores. It
// returns their outcomes in order, up to the first that decides or fails. That
// is the same for any number of cores: a turn that decides cancels only the
// later ones, and waits for the earlier ones.
func runTurns(ctx context.Context, group []strategy, budget, jobs int) ([]outcome, error) {
	outcomes, failures := make([]outcome, len(group)), make([]error, len(group))
	take := func(ctx context.Context, i int) (last bool) {
		outcomes[i], failures[i] = group[i].turn(ctx, budget)
		return failures[i] != nil || outcomes[i].decides()
	}
	if workers := min(parallel.Workers(jobs), len(group)); workers > 1 {
		// The plain search calls the functions in the options and in the bound, which belong to the caller's goroutine.
		own := slices.IndexFunc(group, func(s strategy) bool { _, ok := s.(*plain); return ok })
		race(ctx, workers, len(group), own, take)
	} else {
		for i := 0; i < len(group) && !take(ctx, i); {
			i++
		}
	}
	for i, o := range outcomes {
		if failures[i] != nil {
			return outcomes[:i], failures[i]
		} else if o.decides() {
			return outcomes[:i+1], nil
		}
	}
	return outcomes, context.Cause(ctx)
}

// race calls take for each i below n, on so many goroutines. A call that returns
// true cancels those with a higher i. The call own, unless negative, is made on the caller's goroutine.
func race(ctx context.Context, workers, n, own int, take func(ctx context.Context, i int) bool) {
	contexts, cancels := make([]context.Context, n), make([]context.CancelFunc, n)
	for i := range n {
		contexts[i], cancels[i] = context.WithCancel(ctx)
		defer cancels[i]()
	}
	call := func(i int) {
		if take(contexts[i], i) {
			for _, cancel := range cancels[i+1:] {
				cancel()
			}
		}
	}
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			if i != own {
				call(i)
			}
		}
	}
	var others sync.WaitGroup
	for range workers - 1 {
		others.Go(work)
	}
	if own >= 0 {
		call(own)
	}
	work()
	others.Wait()
}
