package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"syscall"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/limit"
	"github.com/hypercover/hypercover/cmd/hypercover/internal/terminal"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/lua/vm"
)

// status is an exit status. As an error it ends the command without a message.
type status int

const (
	statusOK          status = 0
	statusRefuted     status = 1 // unsafe; a result or a law that does not hold; a failed run of a sweep
	statusBadInput    status = 2
	statusStopped     status = 3
	statusWithinBound status = 4
	statusIfLossy     status = 5
)

func (s status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// exit returns the error by which a subcommand ends with s.
func exit(s status) error {
	if s == statusOK {
		return nil
	}
	return s
}

func verdictStatus(v search.Verdict) status {
	switch v {
	case search.Safe:
		return statusOK
	case search.Unsafe:
		return statusRefuted
	case search.SafeWithinBound:
		return statusWithinBound
	case search.UnsafeIfLossy:
		return statusIfLossy
	}
	return statusStopped
}

// finish writes what is left to write, and turns a subcommand's error into the exit status.
func (a *app) finish(err error) int {
	var (
		chosen status
		script *vm.ExitError
	)
	unwritten := a.term.Flush()
	switch {
	case err == nil || errors.As(err, &chosen) || unwritten != nil && errors.Is(err, unwritten):
	case errors.As(err, &script):
		// A model's own status would pass for a verdict.
		a.term.Error(fmt.Errorf("the model called os.exit(%d) before there was a result; only scripts for run and repl may do that", script.Status))
		return int(statusBadInput)
	case limit.IsStop(err):
		a.term.Error(fmt.Errorf("stopped: %w", err))
		return int(statusStopped)
	default:
		a.term.Error(err)
		return int(statusBadInput)
	}
	if err := outputError(unwritten); err != nil {
		a.term.Error(err)
		return int(statusBadInput)
	}
	if n := a.term.Warnings(); a.strict && n > 0 {
		a.term.Error(fmt.Errorf("%s, and --strict allows none", terminal.Count(n, "warning")))
		return int(statusBadInput)
	}
	return int(chosen)
}

// scriptStatus lets a script choose the exit status with os.exit.
func scriptStatus(err error) error {
	var script *vm.ExitError
	if errors.As(err, &script) {
		return exit(status(script.Status))
	}
	return err
}

// outputError explains a failed write to standard output. A reader that has seen enough, like head, is no failure.
func outputError(err error) error {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // as Windows says it
	if err == nil || errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData)) {
		return nil
	}
	var ofFile *fs.PathError
	if errors.As(err, &ofFile) {
		err = cmp.Or(ofFile.Err, err)
	}
	return fmt.Errorf("cannot write to standard output: %w", err)
}

// guarded turns a panic of do into an error, as the last resort against a stack trace.
func guarded(do func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal fault: %v; this is a bug in Hypercover, please report it with the command and its input", fault)
		}
	}()
	limit.GrowStack()
	return do()
}
