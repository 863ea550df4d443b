package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/limit"
	"github.com/hypercover/hypercover/cmd/hypercover/internal/prompt"
	"github.com/hypercover/hypercover/cmd/hypercover/internal/terminal"
	"github.com/hypercover/hypercover/lua"
	"github.com/hypercover/hypercover/lua/vm"
)

type repl struct {
	*app
	model  modelFlags
	limits limitFlags
	lua    *lua.Runtime
}

func (a *app) replCommand() *cobra.Command {
	r := &repl{app: a}
	cmd := &cobra.Command{
		Use:   "repl [MODEL]",
		Short: "Try out graphs, rules and searches in Lua",
		Long: `Read Lua and print its values, graphs and rules in the notation. The library is
in the variable hc, and MODEL, if given, in model. Input that is not complete
goes on in the next line.

Tab completes names, the arrow keys bring back earlier lines, Ctrl-C drops the
input or stops an evaluation, and exit or Ctrl-D leaves; help shows how to start.
--timeout is for each evaluation.`,
		Example: `  hypercover repl rights.lua
  echo 'model:check().verdict' | hypercover repl rights.lua`,
		Args: func(cmd *cobra.Command, args []string) error {
			if r.model.overrides != (lua.Overrides{}) {
				return arguments("MODEL")(cmd, args)
			}
			return arguments("[MODEL]")(cmd, args)
		},
		RunE: func(cmd *cobra.Command, args []string) error { return scriptStatus(r.run(cmd.Context(), args)) },
	}
	r.model.add(cmd)
	r.model.addPolicy(cmd)
	_ = cmd.Flags().MarkHidden("allow-io")
	r.limits.add(cmd)
	a.addQuiet(cmd)
	return cmd
}

func (r *repl) run(ctx context.Context, args []string) error {
	r.model.allowIO = true
	r.lua = r.runtime(&r.model, r.limits.jobs, false)
	greeting := "Hypercover " + version() + ". The library is in hc"
	if len(args) > 0 {
		if err := r.define(ctx, args[0]); err != nil {
			return err
		}
		greeting += ", and your model in model"
	}
	defer r.lua.Close()

	input := prompt.Open(r.lua.Complete)
	defer input.Close()
	if input.Interactive() && !r.term.Quiet {
		fmt.Fprintln(r.term.Stdout(), greeting+". Type help, or exit to leave.")
	}
	for {
		chunk, err := input.Read(r.lua.Incomplete)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("cannot read the input: %w", err)
		}
		switch {
		case strings.TrimSpace(chunk) == "":
		case r.isCommand(chunk, "exit", "quit"):
			return nil
		case r.isCommand(chunk, "help", "?"):
			fmt.Fprint(r.term.Stdout(), replHelp)
		default:
			if err := r.evaluate(ctx, chunk); err != nil {
				return err
			}
		}
	}
}

const replHelp = `Type Lua, and its values are printed. The library is in hc, and MODEL, if given, in model.

  g = hc.graph "Idle(p) Free()"                      a graph
  r = hc.rule("enter", "Idle(p) Free() => Crit(p)")  a rule
  r:apply(g)                                         the graphs that it makes of g
  model = hc.load "model.lua"                        a model, which prints its rules
  model:successors(g)                                one step forwards
  model:check()                                      the verdict, with a trace or a proof
  model:basis()                                      the minimal graphs that reach an error

Tab completes a name; twice, as after "hc." or "model:", it lists what there is.
The arrow keys and Ctrl-R bring back earlier lines. Ctrl-C drops the input or
stops an evaluation. exit, or Ctrl-D, leaves.
`

// isCommand reports whether a chunk is one of the words, also as in "exit()" or ":help", and no global of the user's.
func (r *repl) isCommand(chunk string, words ...string) bool {
	word := strings.TrimSuffix(strings.TrimLeft(strings.TrimSpace(chunk), ":."), "()")
	return slices.Contains(words, word) && !slices.Contains(r.lua.Complete(word), word)
}

func (r *repl) define(ctx context.Context, path string) error {
	ctx, release := r.limits.Watch(ctx)
	defer release()
	model, err := r.loadModel(ctx, r.lua, &r.model, path)
	if err == nil {
		r.term.Warn(model.System.Warnings...)
		r.lua.Define("model", model)
	}
	return err
}

// evaluate prints the values of a chunk or its error. It returns only what ends the REPL.
func (r *repl) evaluate(ctx context.Context, chunk string) error {
	ctx, release := r.limits.Watch(ctx)
	defer release()
	values, err := r.lua.Eval(ctx, chunk)
	if len(values) > 0 {
		fmt.Fprintln(r.term.Out, terminal.PrintableLines(strings.Join(values, "\t")))
	}
	unwritten := r.term.Flush()

	var (
		left *vm.ExitError
		stop *limit.Stop
	)
	switch {
	case errors.As(err, &left):
		return err
	case errors.As(context.Cause(ctx), &stop) && stop.Final:
		return stop
	case limit.IsStop(err):
		r.term.Error(fmt.Errorf("stopped: %w", err))
	case err != nil:
		r.term.Error(err)
	}
	return unwritten
}
