package main

import (
	"runtime/debug"

	"github.com/spf13/cobra"
)

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use: "hypercover",
		Long: `Hypercover proves that a graph transformation system never reaches an error,
however large its graphs grow, or shows the run that does.`,
		Example: `  hypercover example rights > rights.lua
  hypercover check rights.lua`,
		Version:           version(),
		PersistentPreRunE: offerStandardInput,
	}
	cobra.EnableCommandSorting = false
	root.AddCommand(
		a.checkCommand(),
		a.basisCommand(),
		a.exploreCommand(),
		a.verifyCommand(),
		a.lawsCommand(),
		a.sweepCommand(),
		a.drawCommand(),
		a.convertCommand(),
		a.runCommand(),
		a.replCommand(),
		a.exampleCommand(),
	)
	root.SetOut(a.term.Out)
	root.SetErr(a.term.Stderr())
	explainUsage(root)
	return root
}

// version is what Go recorded of the module: a tag, or a date and a commit.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "v0.0.0-devel"
}
