package sweep

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/source"
)

// Status is how a run ended.
type Status string

// The ways in which a run can end.
const (
	Done    Status = "done"
	Stopped Status = "stopped" // by a limit, a policy or a signal
	Refused Status = "refused" // as bad input
	Crashed Status = "crashed"
	Missing Status = "missing" // it left no record
)

// Failed reports whether a run that ended so has no result.
func (s Status) Failed() bool { return s != Done && s != Stopped }

// Row is the outcome of a run.
type Row struct {
	Run      Run            `json:"run"`
	Status   Status         `json:"status"`
	Verdict  search.Verdict `json:"verdict"`
	Reason   string         `json:"reason"`
	Size     int            `json:"size"` // of the basis, if Complete
	Complete bool           `json:"complete"`
	Sampled  bool           `json:"sampled"` // the verdict rests on laws that were only tested, as the reason says
	Warnings []string       `json:"warnings"`
	Seconds  float64        `json:"seconds"`
}

// Each calls do for every run, on several goroutines, and returns the rows in the order of the runs.
func Each(runs []Run, workers int, do func(Run) Row) []Row {
	rows := make([]Row, len(runs))
	next := make(chan int)
	var running sync.WaitGroup
	for range workers {
		running.Go(func() {
			for i := range next {
				rows[i] = do(runs[i])
			}
		})
	}
	for i := range runs {
		next <- i
	}
	close(next)
	running.Wait()
	return rows
}

// grace is how long a process has to end by itself, after its timeout or a signal.
const grace = 5 * time.Second

// Execute runs a command line of check or basis with --json, on the given standard input. The process keeps
// to the timeout, if any, by itself, and is killed only if it overstays.
func Execute(ctx context.Context, run Run, timeout time.Duration, command []string, input []byte) Row {
	row := Row{Run: run, Status: Stopped, Verdict: search.Unknown}
	if ctx.Err() != nil {
		row.Reason = "not started: " + context.Cause(ctx).Error()
		return row
	}
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, timeout+grace, errors.New("it overstayed its timeout"))
		defer cancel()
	}
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.WaitDelay = grace
	cmd.Cancel = func() error {
		if cmd.Process.Signal(syscall.SIGTERM) != nil {
			return cmd.Process.Kill()
		}
		return nil
	}
	var stderr complaint
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &stderr
	start := time.Now()
	result, err := output(cmd)
	row.Seconds = time.Since(start).Round(time.Millisecond).Seconds()

	const badInput, stopped = 2, 3
	switch status := cmd.ProcessState.ExitCode(); {
	case result != nil && status >= 0 && status != badInput:
		row.Verdict, row.Reason, row.Warnings, row.Complete = result.Verdict, result.Reason, result.Warnings, result.Complete
		row.Sampled = len(result.Sampled) > 0
		for _, w := range stderr.warnings { // those of a policy or an order are in no result
			if !slices.ContainsFunc(row.Warnings, func(known string) bool { return source.Printable(known) == w }) {
				row.Warnings = append(row.Warnings, w)
			}
		}
		if row.Complete {
			row.Size = len(result.Basis) + len(result.Patterns)
		}
		if status != stopped {
			row.Status = Done
		}
	case status == badInput && strings.HasPrefix(stderr.line, errorPrefix):
		row.Status, row.Verdict, row.Reason = Refused, search.NoVerdict, strings.TrimPrefix(stderr.line, errorPrefix)
	case ctx.Err() != nil:
		row.Reason = "stopped without a result: " + context.Cause(ctx).Error()
	default:
		row.Status, row.Verdict, row.Reason = Crashed, search.NoVerdict, "the run ended without a result"
		if err != nil {
			row.Reason += " (" + err.Error() + ")"
		}
		if stderr.line != "" {
			row.Reason += ": " + stderr.line
		}
	}
	return row
}

// summary is what a row needs of a result.
type summary struct {
	Verdict  search.Verdict
	Reason   string
	Complete bool
	Basis    []struct{}
	Patterns []string
	Sampled  []string
	Warnings []string
}

// output runs cmd, and returns the result that it printed, if any, and how it ended.
func output(cmd *exec.Cmd) (*summary, error) {
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	var result *summary
	if json.NewDecoder(stdout).Decode(&result) != nil {
		result = nil
	}
	_, _ = io.Copy(io.Discard, stdout)
	return result, cmd.Wait()
}

const errorPrefix = "error: "

// complaint keeps the last line of a stream that reports an error, the command's or Go's own, and its first warnings.
type complaint struct {
	line     string
	warnings []string
	pending  []byte
}

func (c *complaint) Write(p []byte) (int, error) {
	const longest, mostWarnings = 2000, 100
	for piece := range bytes.Lines(p) {
		c.pending = append(c.pending, piece[:min(len(piece), longest-len(c.pending))]...)
		if piece[len(piece)-1] != '\n' {
			break
		}
		for _, prefix := range []string{errorPrefix, "fatal error: ", "panic: "} {
			if bytes.HasPrefix(c.pending, []byte(prefix)) {
				c.line = string(bytes.TrimSpace(c.pending))
			}
		}
		if text, ok := bytes.CutPrefix(c.pending, []byte("warning: ")); ok && len(c.pending) < longest && len(c.warnings) < mostWarnings {
			c.warnings = append(c.warnings, string(bytes.TrimSpace(text)))
		}
		c.pending = c.pending[:0]
	}
	return len(p), nil
}
