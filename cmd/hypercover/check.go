package main

import (
	"github.com/spf13/cobra"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/search"
)

func (a *app) checkCommand() *cobra.Command {
	s := &analysis{
		app:    a,
		search: engine.Check,
		show:   a.term.Verdict,
		status: func(r *search.Result) status { return verdictStatus(r.Verdict) },
	}
	return s.command(&cobra.Command{
		Use:   "check MODEL",
		Short: "Decide whether a model can reach an error, with a trace or a proof",
		Long: `Decide whether a run from an initial graph can reach an error, and show that run
or a proof that there is none. MODEL is a Lua file that returns a system, or a
GTXL file with --errors, or a GROOVE grammar. Flags override what the model says.

Exit status:
  0  safe               no run reaches an error
  1  unsafe             the trace does
  2                     bad input or usage
  3  unknown            stopped by a limit, a policy or Ctrl-C
  4  safe-within-bound  no run that stays inside the bound reaches an error
  5  unsafe-if-lossy    the trace does, but needs steps that no rule makes`,
		Example: `  hypercover check rights.lua
  hypercover check termination_detection.lua -D faulty=true --out report
  hypercover check Firewall.xml --errors FirewallError.xml --matching injective`,
	})
}
