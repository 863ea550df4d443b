// Hypercover proves graph transformation systems safe, or shows the run that
// breaks them. Each subcommand has a file here; docs/command.md is the manual.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/limit"
	"github.com/hypercover/hypercover/cmd/hypercover/internal/terminal"
	"github.com/hypercover/hypercover/lua/vm"
)

// app is what the subcommands share.
type app struct {
	term   *terminal.Terminal
	strict bool // a warning is a failure
}

func main() {
	limit.RelaxCollector()
	limit.UseHugePages()
	vm.CapSparseTables()
	// With this a closed pipe is an error of one write, and does not end the process before its result is saved.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	a := &app{term: terminal.New(os.Stdout, os.Stderr)}
	err := guarded(func() error { return a.rootCommand().ExecuteContext(context.Background()) })
	os.Exit(a.finish(err))
}
