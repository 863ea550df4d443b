package main

import (
	"errors"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hypercover/hypercover/engine/source"
)

// offerStandardInput lets "-" stand for standard input if the command line has it. Otherwise a model could read it through hc.load.
func offerStandardInput(cmd *cobra.Command, args []string) error {
	words := os.Args[1:]
	if cmd.Name() == "run" { // the words after the script are the script's
		words = args[:1]
	}
	uses := 0
	for _, word := range words {
		if word == source.StandardInput || strings.HasPrefix(word, "--") && strings.HasSuffix(word, "="+source.StandardInput) {
			uses++
		}
	}
	switch {
	case uses == 0:
		return nil
	case uses > 1:
		return errors.New(`"-" stands for standard input, which can be read only once; name a file for the others`)
	case cmd.Name() == "repl":
		return errors.New(`the REPL reads its own input from standard input; name a file in place of "-"`)
	}
	source.UseStandardInput(os.Stdin)
	return nil
}
