package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/limit"
	"github.com/hypercover/hypercover/cmd/hypercover/internal/sweep"
	"github.com/hypercover/hypercover/cmd/hypercover/internal/terminal"
	"github.com/hypercover/hypercover/engine/source"
)

// start carries out a sweep in the way that the flags ask for.
func (s *sweeper) start(ctx context.Context) error {
	switch {
	case s.json && s.csv:
		return errors.New("give only one of --json and --csv")
	case s.out == "" && s.collect == "" && !s.emit && (s.style.Plain || s.style.Tree):
		return errNoPictures
	case s.collect != "" && (s.emit || s.out != "" && s.out != s.collect):
		return errors.New("--collect only reads what jobs have written; leave out --emit-jobs and --out")
	}
	runs, err := sweep.Runs(s.axes)
	if err != nil {
		return err
	}
	if s.path != "" {
		// Results may be collected on a machine that does not have the model.
		if s.digest, err = sweep.ModelDigest(s.path); err != nil && s.collect == "" {
			return err
		}
	}
	switch {
	case s.collect != "":
		rows, warnings, err := sweep.Folder(s.collect).Collect(s.axes, s.digest)
		if err != nil {
			return err
		}
		s.term.Warn(warnings...)
		return s.report(rows)
	case s.emit:
		return s.emitJobs(runs)
	}
	return s.runAll(ctx, runs)
}

// runAll gives each run a process, so that one that crashes or fills the memory takes no other with it.
func (s *sweeper) runAll(ctx context.Context, runs []sweep.Run) error {
	program, err := os.Executable()
	if err != nil {
		return fmt.Errorf("cannot find this program to start the runs: %w", err)
	}
	if s.readsStandardInput() {
		if s.input, err = source.ReadFile(source.StandardInput, source.MaxFileSize); err != nil {
			return err
		}
	}
	// A single run may be one job of many, and must leave their plan alone.
	if err := s.prepareFolder(len(runs) > 1); err != nil {
		return err
	}
	cores := s.limits.jobs
	if cores == 0 {
		cores = runtime.GOMAXPROCS(0)
	}
	workers := min(cores, len(runs))
	share := s.limits
	if share.jobs = cores / workers; share.Memory == 0 {
		share.Memory = (limit.DefaultMemory() / limit.Size(workers)).Rounded()
	}
	command := slices.Concat([]string{program, "basis", "--json", "--quiet"}, s.sharedArgs(share))
	if s.check {
		command[1] = "check"
	}

	ctx, release := limit.Limits{}.Watch(ctx)
	defer release()
	var finished atomic.Int64
	done := s.term.Progress(func() string { return fmt.Sprintf("%d of %d runs done", finished.Load(), len(runs)) })
	rows := sweep.Each(runs, workers, func(run sweep.Run) sweep.Row {
		defer finished.Add(1)
		return s.runOne(ctx, command, run)
	})
	done()
	if err := s.report(rows); err != nil || ctx.Err() == nil {
		return err
	}
	return statusStopped
}

func (s *sweeper) runOne(ctx context.Context, command []string, run sweep.Run) sweep.Row {
	execute := func(more ...string) sweep.Row {
		return sweep.Execute(ctx, run, time.Duration(s.limits.Timeout), slices.Concat(command, run.Args(), more), s.input)
	}
	if s.out == "" || ctx.Err() != nil {
		return execute()
	}
	folder := sweep.Folder(s.out)
	err := folder.Forget(run)
	if err == nil {
		row := execute("--out", folder.Results(run))
		if err = folder.Record(s.origin(), row); err == nil {
			return row
		}
	}
	return sweep.Row{Run: run, Status: sweep.Crashed, Reason: err.Error()}
}

func (s *sweeper) prepareFolder(withPlan bool) error {
	if s.out == "" {
		return nil
	}
	folder := sweep.Folder(s.out)
	if err := folder.Create(); err != nil || !withPlan {
		return err
	}
	return folder.WritePlan(s.axes)
}

// sharedArgs returns the model and the flags that all runs have.
func (s *sweeper) sharedArgs(limits limitFlags) []string {
	args := []string{s.path}
	if strings.HasPrefix(s.path, "-") && !source.IsStandardInput(s.path) {
		args[0] = "./" + s.path
	}
	args = append(args, s.overrideArgs()...)
	for _, flag := range [][2]string{{"--timeout", limits.Timeout.String()}, {"--max-memory", limits.Memory.String()}, {"--jobs", strconv.Itoa(limits.jobs)}} {
		if flag[1] != "0" {
			args = append(args, flag[:]...)
		}
	}
	return slices.Concat(args, switches(s.model.allowIO, "--allow-io"), switches(s.steps, "--steps"),
		switches(s.style.Plain, "--plain"), switches(s.style.Tree, "--tree"), switches(s.style.Setup, "--setup"))
}

func (s *sweeper) overrideArgs() (args []string) {
	o := s.model.overrides
	flags := [][2]string{{"--order", o.Order}, {"--matching", o.Matching}}
	for name := range strings.FieldsSeq(o.Start) {
		flags = append(flags, [2]string{"--start", name})
	}
	for _, from := range s.model.lists.Errors {
		flags = append(flags, [2]string{"--errors", from.File}, [2]string{"--error", from.Text})
	}
	for _, from := range s.model.lists.Initial {
		flags = append(flags, [2]string{"--initial", from.File})
	}
	for _, flag := range append(flags, [2]string{"--policy", o.Policy}) {
		if flag[1] != "" {
			args = append(args, flag[:]...)
		}
	}
	return append(args, switches(s.patterns, "--patterns")...)
}

func (s *sweeper) readsStandardInput() bool {
	return slices.ContainsFunc(append(s.overrideArgs(), s.path), source.IsStandardInput)
}

func (s *sweeper) origin() sweep.Origin {
	return sweep.Origin{Model: s.digest, Flags: strings.Join(append(s.overrideArgs(), switches(s.check, "--check")...), " ")}
}

func switches(on bool, flag string) []string {
	if on {
		return []string{flag}
	}
	return nil
}

// emitJobs prints for each run a sweep of that run alone, which records a failure as well as a result.
func (s *sweeper) emitJobs(runs []sweep.Run) error {
	out := s.out
	if out == "" {
		out = strings.TrimSuffix(filepath.Base(s.path), filepath.Ext(s.path)) + "-sweep"
	}
	if s.readsStandardInput() {
		return errors.New(`jobs cannot read this command's standard input; name a file in place of "-"`)
	}
	// Whatever starts the jobs runs one on each core.
	each := s.limits
	each.jobs, each.Memory = cmp.Or(each.jobs, 1), cmp.Or(each.Memory, limit.Share)
	head := slices.Concat([]string{programName(), "sweep"}, s.sharedArgs(each))
	tail := slices.Concat(switches(s.check, "--check"), switches(s.json, "--json"), switches(s.csv, "--csv"), switches(s.term.Quiet, "--quiet"),
		switches(s.strict, "--strict"), []string{"--out", out})
	lines := make([]string, len(runs))
	for i, run := range runs {
		lines[i] = terminal.Command(slices.Concat(head, run.SweepArgs(), tail)...)
		if strings.Contains(lines[i], "\n") || terminal.PrintableLines(lines[i]) != lines[i] {
			return fmt.Errorf("the job for %s does not fit on a line of text; take the control characters out of its flags", run)
		}
	}
	if err := s.prepareFolder(true); err != nil {
		return err
	}
	fmt.Fprintln(s.term.Out, strings.Join(lines, "\n"))
	if s.out == "" {
		s.term.Note("the jobs will write to " + out + "; for the table, put " + terminal.Command("--collect", out) + " in place of --emit-jobs")
	}
	return nil
}

// programName names this program for a job: as it was typed if PATH finds it, or else in full.
func programName() string {
	if filepath.Base(os.Args[0]) == os.Args[0] {
		return os.Args[0]
	}
	if path, err := filepath.Abs(os.Args[0]); err == nil {
		return path
	}
	return os.Args[0]
}

// report prints the table, and fails if a run did.
func (s *sweeper) report(rows []sweep.Row) error {
	// A failed write shows when the output is flushed.
	switch {
	case s.json:
		_ = sweep.WriteJSON(s.term.Out, rows)
	case s.csv:
		_ = sweep.WriteCSV(s.term.Out, rows)
	default:
		s.term.Table(sweep.Table(rows))
	}
	_ = s.term.Flush()
	s.term.Warn(sweep.Warnings(rows)...)

	failure := sweep.Failure(rows)
	if failure == nil || !slices.ContainsFunc(rows, func(r sweep.Row) bool { return r.Status != sweep.Refused }) {
		return failure // if every run refused its input, that is bad input
	}
	s.term.Error(failure)
	return statusRefuted
}
