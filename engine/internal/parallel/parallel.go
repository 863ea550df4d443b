// Package parallel spreads independent calls over goroutines.
package parallel

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns the number of goroutines for a number of jobs, where 0 asks for all cores.
func Workers(jobs int) int {
	const most = 256
	if jobs <= 0 {
		jobs = runtime.GOMAXPROCS(0)
	}
	return min(jobs, most)
}

// For calls f for each i below n, on up to the given number of goroutines.
// Worker 0 is the caller's own. It returns the cause of a cancelled context, or
// else the error for the lowest i; some later calls may then have been left out.
func For(ctx context.Context, workers, n int, f func(worker, i int) error) error {
	const fewest = 8 // calls for each goroutine; starting one costs as much as a few
	workers = max(1, min(workers, n/fewest))
	var (
		next     atomic.Int64
		group    sync.WaitGroup
		mutex    sync.Mutex
		failedAt = n
		failure  error
	)
	// Neighbouring calls go to one worker, which keeps their results in its cache.
	chunk := min(1+n/(64*workers), 256)
	work := func(worker int) {
		for ctx.Err() == nil {
			to := int(next.Add(int64(chunk)))
			for i := to - chunk; i < min(to, n); i++ {
				if err := f(worker, i); err != nil {
					next.Add(int64(n))
					mutex.Lock()
					if i < failedAt {
						failedAt, failure = i, err
					}
					mutex.Unlock()
					return
				}
			}
			if to >= n {
				return
			}
		}
	}
	for worker := 1; worker < workers; worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	return cmp.Or(context.Cause(ctx), failure)
}
