package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/limit"
	"github.com/hypercover/hypercover/cmd/hypercover/internal/terminal"
	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/export"
	"github.com/hypercover/hypercover/export/resultjson"
)

type explorer struct {
	*app
	model   modelFlags
	limits  limitFlags
	options engine.ExploreOptions
	style   export.Style
	json    bool
	out     string

	states, waiting atomic.Int64
}

func (a *app) exploreCommand() *cobra.Command {
	e := &explorer{app: a}
	cmd := &cobra.Command{
		Use:   "explore MODEL",
		Short: "Run a model forwards: its graphs, deadlocks and rules that fire",
		Long: `Run a model forwards, and count the graphs that it reaches, up to isomorphism,
its deadlocks, and how often each rule fires. This shows that a model is alive;
it needs no error. A model that can grow without end needs --max-nodes,
--max-states, --random or --timeout.

Exit status: 1 if it met an error, 2 for bad input or usage, and otherwise 0.`,
		Example: `  hypercover explore ticket_lock.lua --max-nodes 4
  hypercover explore ticket_lock.lua --max-states 20 --out states.svg
  hypercover explore ticket_lock.lua --random --error "Crit(p) Wait(q)"`,
		Args: arguments("MODEL"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if !e.options.Random && (cmd.Flags().Changed("runs") || cmd.Flags().Changed("seed")) {
				return errors.New("--runs and --seed steer random runs; add --random")
			} else if e.out == "" && e.style.Plain {
				return errors.New("--plain changes a picture, and none is drawn; add --out")
			}
			ctx, release := e.limits.Watch(cmd.Context())
			defer release()
			return e.run(ctx, args[0])
		},
	}
	flags := cmd.Flags()
	flags.Var(parser(func(text string) (err error) {
		e.options.MaxNodes, err = parseBound(text)
		return err
	}), "max-nodes", "leave out graphs with more than `N` nodes")
	flags.Var(positive(&e.options.MaxStates), "max-states", "stop at `N` graphs")
	flags.BoolVar(&e.options.Random, "random", false, "take random runs, in place of going breadth first")
	flags.Var(positive(&e.options.Runs), "runs", "take `N` random runs (default 1000)")
	flags.Var(parser(func(text string) (err error) {
		if e.options.Seed, err = strconv.ParseUint(text, 10, 64); err != nil {
			return errors.New("write a whole number from 0 up")
		}
		return nil
	}), "seed", "take the random runs that belong to the number `N` (default 0)")
	flags.BoolVar(&e.json, "json", false, "print the result as JSON")
	flags.VarP(filled(&e.out), "out", "o", "draw the state space into the folder `PATH`, or into that file if it ends in .dot, .svg, .png, .pdf, .tex or .html")
	flags.BoolVar(&e.style.Plain, "plain", false, plainUsage)
	flags.BoolVar(&e.style.Setup, "setup", false, "show the set-up steps of a trace, and not only the start that they make")
	e.model.addOverrides(cmd)
	e.model.addParams(cmd)
	e.model.addAccess(cmd)
	e.limits.add(cmd)
	a.addQuiet(cmd)
	return cmd
}

// positive is a flag that takes a number from 1 up.
func positive(target *int) parser {
	return func(text string) error {
		n, err := strconv.ParseUint(text, 10, 31)
		if *target = int(n); err != nil || n == 0 {
			return errors.New("write a whole number from 1 up")
		}
		return nil
	}
}

func (e *explorer) run(ctx context.Context, path string) error {
	if sameFile(path, e.out) {
		return fmt.Errorf("%s is the model; give --out another name", e.out)
	}
	rt := e.runtime(&e.model, e.limits.jobs, e.json)
	e.model.overrides.AllStates = true
	model, err := e.loadModel(ctx, rt, &e.model, path)
	if err != nil {
		return err
	}
	defer rt.Close()
	sys, err := promptly(ctx, func() (*engine.System, error) { return model.System.ReadyToRun(ctx) })
	if err != nil {
		return err
	}
	draw, err := e.openOut()
	if err != nil {
		return err
	}
	e.term.Warn(sys.Warnings...)
	x, err := e.explore(ctx, sys)
	if err != nil {
		return err
	}
	if e.term.Setup = e.style.Setup; e.json {
		err = resultjson.WriteExploration(e.term.Out, x)
	} else {
		e.term.Exploration(x)
	}
	if e.term.Flush() != nil {
		err = nil // finish reports it, unless the reader just went away
	}
	if x.Failing > 0 {
		err = cmp.Or(err, exit(statusRefuted))
	}
	return cmp.Or(e.draw(ctx, draw, x), err)
}

func (e *explorer) explore(ctx context.Context, sys *engine.System) (*engine.Exploration, error) {
	e.options.Jobs = e.limits.jobs
	e.options.Progress = func(states, waiting int) {
		e.states.Store(int64(states))
		e.waiting.Store(int64(waiting))
	}
	defer e.term.Progress(func() string {
		text := "exploring: " + terminal.Count(int(e.states.Load()), "graph")
		if !e.options.Random {
			text += ", " + terminal.Number(int(e.waiting.Load())) + " waiting"
		}
		return text
	})()
	if !e.options.MaxNodes.Set && e.options.MaxStates == 0 && !e.options.Random {
		const patience = 3 * time.Second
		defer time.AfterFunc(patience, func() {
			e.term.Note("if the model can grow without end, so can this search; --max-nodes N and --max-states N limit it")
		}).Stop()
	}
	defer context.AfterFunc(ctx, limit.Hurry)()
	return engine.Explore(ctx, sys, e.options)
}

// drawing draws an exploration, and returns notes for the user.
type drawing func(context.Context, *engine.Exploration) ([]string, error)

// openOut returns what --out asks for, or nil.
func (e *explorer) openOut() (drawing, error) {
	if e.out == "" {
		return nil, nil
	}
	e.options.Keep = export.DrawnStates
	if slices.Contains([]string{".dot", ".gv", ".svg", ".png", ".pdf", ".tex", ".html", ".htm"}, strings.ToLower(filepath.Ext(e.out))) {
		return func(ctx context.Context, x *engine.Exploration) ([]string, error) {
			return export.Draw(ctx, e.out, export.Exploration(x).With(e.style))
		}, nil
	}
	saver, err := e.openSaver(e.out, e.style)
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, x *engine.Exploration) ([]string, error) {
		notes, err := saver.dir.SaveExploration(ctx, x)
		if err == nil && e.term.Watched() {
			notes = append(notes, "saved; to see the state space, open "+filepath.Join(e.out, "states.html"))
		}
		return notes, err
	}, nil
}

// draw makes the picture, also after a stop, since that is how many explorations end.
func (e *explorer) draw(ctx context.Context, draw drawing, x *engine.Exploration) error {
	if draw == nil {
		return nil
	}
	if ctx.Err() != nil {
		const overtime = 5 * time.Second
		var cancel func()
		ctx, cancel = context.WithTimeoutCause(context.WithoutCancel(ctx), overtime, context.Cause(ctx))
		defer cancel()
	}
	progressDone := e.term.Progress(func() string { return "drawing " + e.out })
	notes, err := draw(ctx, x)
	progressDone()
	e.term.Note(notes...)
	return err
}
