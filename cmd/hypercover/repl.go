package main

import (
	"context"
	"errors"
	"fmt"
	"io"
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
input or stops an evaluation, and Ctrl-D leaves. --timeout is for each evaluation.`,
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
		fmt.Fprintln(r.term.Stdout(), greeting+". Tab completes; Ctrl-D leaves.")
	}
	for {
		chunk, err := input.Read(r.lua.Incomplete)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("cannot read the input: %w", err)
		}
		if strings.TrimSpace(chunk) == "" {
			continue
		}
		if err := r.evaluate(ctx, chunk); err != nil {
			return err
		}
	}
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
	case errors.As(context.Cause(ctx), &stop) && stop.Reason == limit.Terminated:
		return stop
	case limit.IsStop(err):
		r.term.Error(fmt.Errorf("stopped: %w", err))
	case err != nil:
		r.term.Error(err)
	}
	return unwritten
}
