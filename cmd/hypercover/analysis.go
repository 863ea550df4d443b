package main

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/limit"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/export"
	"github.com/hypercover/hypercover/export/resultjson"
	"github.com/hypercover/hypercover/lua"
)

// analysis is what check and basis share: load a model, search, save and show the result.
type analysis struct {
	*app
	search func(context.Context, *system.System, search.Options) (*search.Result, error)
	show   func(*search.Result)
	status func(*search.Result) status

	wantsBasis bool // the graphs that the search keeps are its answer, and a bound on paths is what makes it end

	model       modelFlags
	limits      limitFlags
	json, steps bool
	patterns    bool
	out, resume string
	style       export.Style

	progress progress
}

// command gives cmd its flags and its action.
func (s *analysis) command(cmd *cobra.Command) *cobra.Command {
	s.model.add(cmd)
	s.model.addPolicy(cmd)
	s.limits.add(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&s.json, "json", false, "print the result as JSON")
	flags.Var(filled(&s.out), "out", "save the result, its pictures and a report in `DIR`, also while searching")
	flags.BoolVar(&s.steps, "steps", false, "search in the paper's rounds; with --out, draw the working set after each")
	flags.Var(filled(&s.resume), "resume", "go on from a stopped search: `RESULT` is a result.json or its folder")
	addStyle(cmd, &s.style)
	s.addQuiet(cmd)
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if s.resume != "" && !s.model.changeModel() {
			return arguments("[MODEL]")(cmd, args)
		}
		return arguments("MODEL")(cmd, args)
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s.limits.Reserve = s.progress.resultSize
		ctx, release := s.limits.Watch(cmd.Context())
		defer release()
		defer context.AfterFunc(ctx, limit.Hurry)()
		return s.run(ctx, args)
	}
	return cmd
}

func (s *analysis) run(ctx context.Context, args []string) error {
	if s.out == "" && (s.style.Plain || s.style.Tree) {
		return errNoPictures
	}
	s.term.Setup = s.style.Setup
	rt := s.runtime(&s.model, s.limits.jobs, s.json)
	sys, options, err := s.load(ctx, rt, args)
	if limit.IsStop(err) {
		return s.stoppedEarly(ctx, err)
	} else if err != nil {
		return err
	}
	defer rt.Close()
	saver, err := s.openSaver(s.out, s.style)
	if err != nil {
		return err
	}
	saver.checkpoint(&options)
	s.term.Warn(sys.Warnings...)

	options.Progress = s.progress.set
	progressDone := s.term.Progress(s.progress.String)
	adviceDone := s.adviseBound(ctx, sys)
	result, err := s.search(ctx, sys, options)
	progressDone()
	adviceDone()
	s.progress.set(search.Progress{}) // the result has its memory now
	if limit.IsStop(err) {
		return s.stoppedEarly(ctx, err)
	} else if err != nil {
		return err
	}
	if s.isBrief(options) && isBulky(result) {
		result = brief(result)
		s.term.Note("the JSON leaves out most graphs of the stopped search; --out DIR saves them all for --resume")
	}
	return s.deliver(ctx, result, saver, sys.Warnings)
}

// load returns the system as the search will see it, so that its warnings come before a long wait.
func (s *analysis) load(ctx context.Context, rt *lua.Runtime, args []string) (sys *system.System, options search.Options, err error) {
	options = search.Options{Jobs: s.limits.jobs, Rounds: s.steps, Patterns: s.patterns, Persist: s.limits.Timeout > 0}
	if s.resume != "" {
		if options.Resume, err = loadResult(ctx, s.resume); err != nil {
			return nil, options, err
		}
	}
	var model *lua.Model
	if len(args) > 0 {
		model, err = s.loadModel(ctx, rt, &s.model, args[0])
	} else {
		model, err = &lua.Model{System: options.Resume.System}, restore(ctx, rt, options.Resume)
	}
	if err != nil {
		return nil, options, err
	}
	if options.Resume != nil && isUnloaded(options.Resume) {
		if len(args) == 0 {
			return nil, options, errors.New(s.resume + ": that run was stopped before it had loaded its model; name the model too")
		}
		options.Resume = nil
	}
	options.Policy = model.Policy
	sys, err = promptly(ctx, func() (*system.System, error) { return model.System.Ready(ctx) })
	return sys, options, err
}

// stoppedEarly delivers the result of a run that was stopped before it searched.
func (s *analysis) stoppedEarly(ctx context.Context, cause error) error {
	out := s.out
	if s.resume != "" {
		out = "" // the folder may hold the very search that was to be resumed
	}
	saver, err := s.openSaver(out, s.style)
	if err != nil {
		return err
	}
	return s.deliver(ctx, &search.Result{
		System:  &system.System{Order: order.Subgraph},
		Verdict: search.Unknown,
		Reason:  "the run was stopped while the model was loading: " + cause.Error(),
	}, saver, nil)
}

// isUnloaded reports whether r comes from stoppedEarly.
func isUnloaded(r *search.Result) bool {
	return r.Verdict == search.Unknown && len(r.System.Errors) == 0 && len(r.System.Rules) == 0
}

// deliver prints and saves at once, so that neither a slow reader nor slow pictures hold up the other.
func (s *analysis) deliver(ctx context.Context, r *search.Result, saver *saver, warned []string) error {
	saved := saver.save(ctx, r)
	var err error
	if s.json {
		err = resultjson.Write(s.term.Out, r)
	} else {
		s.show(r)
	}
	if s.term.Flush() != nil {
		err = nil // finish reports it, unless the reader just went away
	}
	s.term.Warn(slices.DeleteFunc(slices.Clone(r.Warnings), func(w string) bool { return slices.Contains(warned, w) })...)
	return cmp.Or(saved(), err, exit(s.status(r)))
}
