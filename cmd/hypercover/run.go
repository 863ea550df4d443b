package main

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/hypercover/hypercover/lua"
)

func (a *app) runCommand() *cobra.Command {
	var (
		model  modelFlags
		limits limitFlags
	)
	cmd := &cobra.Command{
		Use:   "run [flags] SCRIPT [WORD...]",
		Short: "Run a Lua script with the library loaded",
		Long: `Run any Lua script, with the library at hand and with access to files, processes
and the environment. All words after SCRIPT, flags too, go to the script as arg;
flags for Hypercover go before it.

Exit status: 0, or what the script gives to os.exit; 2 after an error; 3 when stopped.`,
		Example: `  hypercover run experiment.lua
  hypercover run --timeout 1m -D n=5 experiment.lua results.txt --verbose`,
		Args: func(cmd *cobra.Command, args []string) error {
			return arguments("SCRIPT")(cmd, args[:min(1, len(args))])
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, release := limits.Watch(cmd.Context())
			defer release()
			ctx, cancel := context.WithCancelCause(ctx)
			defer cancel(nil)
			rt := lua.New(lua.Config{
				AllowIO: true,
				Params:  model.params,
				Args:    args[1:],
				Jobs:    limits.jobs,
				Stdout:  scriptOutput{a.term.Stdout(), cancel},
				Stderr:  a.term.Stderr(),
				Warn:    a.warn,
			})
			_, err := promptly(ctx, func() (struct{}, error) {
				defer rt.Close()
				return struct{}{}, rt.Run(ctx, args[0])
			})
			var lost lostOutput
			if errors.As(context.Cause(ctx), &lost) {
				return outputError(lost.error)
			}
			return scriptStatus(err)
		},
	}
	cmd.Flags().SetInterspersed(false)
	model.addParams(cmd)
	limits.add(cmd)
	a.addQuiet(cmd)
	addUnneededAccess(cmd)
	return cmd
}

// addUnneededAccess lets a command that has full access anyway accept --allow-io.
func addUnneededAccess(cmd *cobra.Command) {
	new(modelFlags).addAccess(cmd)
	_ = cmd.Flags().MarkHidden("allow-io")
}

// scriptOutput ends a script whose output cannot be written, since print does not look at errors.
type scriptOutput struct {
	io.Writer
	cancel context.CancelCauseFunc
}

type lostOutput struct{ error }

func (o scriptOutput) Write(p []byte) (int, error) {
	n, err := o.Writer.Write(p)
	if err != nil {
		o.cancel(lostOutput{err})
	}
	return n, err
}
