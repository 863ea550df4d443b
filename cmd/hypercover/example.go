package main

import (
	"fmt"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/terminal"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/examples"
)

func (a *app) exampleCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "example [NAME]",
		Short: "List the built-in examples, or print one",
		Example: `  hypercover example
  hypercover example rights > rights.lua`,
		Args: arguments("[NAME]"),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return exampleNames(), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return a.listExamples()
			}
			text, err := exampleText(args[0])
			fmt.Fprint(a.term.Out, text)
			return err
		},
	}
}

func (a *app) listExamples() error {
	var table [][]terminal.Cell
	for _, name := range exampleNames() {
		text, err := exampleText(name)
		if err != nil {
			return err
		}
		table = append(table, []terminal.Cell{{Text: name, Style: terminal.Strong}, {Text: synopsis(text)}})
	}
	a.term.Table(table)
	return nil
}

func exampleNames() []string {
	names, _ := fs.Glob(examples.FS, "*.lua")
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, ".lua")
	}
	return names
}

func exampleText(name string) (string, error) {
	name = strings.TrimSuffix(name, ".lua")
	text, err := examples.FS.ReadFile(strings.ReplaceAll(name, "-", "_") + ".lua")
	if err != nil {
		return "", fmt.Errorf("there is no example %q%s", name, source.Suggest(name, exampleNames()))
	}
	return string(text), nil
}

// synopsis returns the comment in an example's first line.
func synopsis(script string) string {
	line, _, _ := strings.Cut(script, "\n")
	return strings.TrimLeft(line, "- ")
}
