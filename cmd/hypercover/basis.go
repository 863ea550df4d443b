package main

import (
	"github.com/spf13/cobra"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/search"
)

func (a *app) basisCommand() *cobra.Command {
	s := &analysis{
		app:        a,
		search:     engine.Basis,
		wantsBasis: true,
		show:       a.term.Basis,
		status: func(r *search.Result) status {
			if r.Complete {
				return statusOK
			}
			return statusStopped
		},
	}
	cmd := s.command(&cobra.Command{
		Use:   "basis MODEL",
		Short: "Compute all minimal graphs from which an error can be reached",
		Long: `Compute the whole basis: the minimal graphs from which an error can be reached.
The verdict is what the basis says of the initial graphs, if there are any.
MODEL is a Lua file that returns a system, a GTXL file with --errors, or a
GROOVE grammar.

Exit status, whatever the verdict:
  0  the basis is complete
  2  bad input or usage
  3  stopped by a limit, a policy or Ctrl-C`,
		Example: `  hypercover basis leader_election.lua -D n=4
  hypercover basis firewall.lua --max-path 7 --timeout 1h --out long
  hypercover basis firewall.lua --max-path 7 --resume long --out long`,
	})
	cmd.Flags().BoolVar(&s.patterns, "patterns", false, "compute patterns that also say what is absent; implied where the model needs them")
	return cmd
}
