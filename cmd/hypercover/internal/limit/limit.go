// Package limit stops work when time or memory runs out or a signal comes, by
// cancelling a context with a cause that reads well in a result's reason.
package limit

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"
)

// Limits bounds one piece of work.
type Limits struct {
	Timeout Duration // 0 means none
	Memory  Size     // 0 means DefaultMemory; see also Share

	// Reserve, unless nil, says how much more memory the work would need to hand
	// over its result if it were stopped now. It is called from another goroutine.
	Reserve func() Size
}

// Stop is the cause with which a context of Watch is cancelled.
type Stop struct {
	Reason string
	Final  bool // the whole process is to end, and not only the work at hand
}

func (s *Stop) Error() string { return s.Reason }

// IsStop reports whether err comes from a limit or a signal.
func IsStop(err error) bool {
	var stop *Stop
	return errors.As(err, &stop)
}

// Watch returns a context that is cancelled at a limit, at Ctrl-C, SIGTERM and SIGHUP.
// A further Ctrl-C, a moment later, ends the process. release must be called.
func (l Limits) Watch(parent context.Context) (ctx context.Context, release func()) {
	ctx, cancel := context.WithCancelCause(parent)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !hangUpIgnored {
		signal.Notify(signals, syscall.SIGHUP)
	}
	released := make(chan struct{})
	go func() {
		defer signal.Stop(signals)
		cancel(l.await(signals, released))
		// Tools such as timeout send one signal twice, which must not cost the partial result.
		select {
		case <-time.After(time.Second):
		case <-released:
		}
	}()
	return ctx, func() { close(released); cancel(nil) }
}

// await returns the first reason to stop, or nil on release.
func (l Limits) await(signals <-chan os.Signal, released <-chan struct{}) error {
	var timeout <-chan time.Time
	if l.Timeout > 0 {
		timeout = time.After(time.Duration(l.Timeout))
	}
	tick := time.NewTicker(firstMemoryReading)
	defer tick.Stop()
	memory := gauge{limit: l.Memory, reserve: l.Reserve}
	for {
		select {
		case <-released:
			return nil
		case <-timeout:
			return &Stop{Reason: "the timeout of " + l.Timeout.String() + " passed"}
		case s := <-signals:
			switch s {
			case os.Interrupt:
				return &Stop{Reason: "Ctrl-C interrupted it"}
			case syscall.SIGHUP:
				return &Stop{Reason: "SIGHUP interrupted it", Final: true}
			}
			return &Stop{Reason: "SIGTERM interrupted it", Final: true}
		case <-tick.C:
			if tick.Reset(memoryInterval); memory.exhausted() {
				return &Stop{Reason: "the memory limit of " + memory.limit.Rounded().String() + " was reached"}
			}
		}
	}
}

// hangUpIgnored is true under nohup, whose purpose a handler for SIGHUP would defeat.
var hangUpIgnored = signal.Ignored(syscall.SIGHUP)

// allCores is how many cores the machine, or the container, offers.
var allCores = runtime.GOMAXPROCS(0)

// UseCores keeps the whole process, with its collector, to n cores; 0 means all.
func UseCores(n int) {
	if n == 0 || n > allCores {
		n = allCores
	}
	if n != runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(n)
	}
}
