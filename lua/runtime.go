package lua

import (
	"context"
	"io"
	"maps"

	"github.com/hypercover/hypercover/scripts"
)

// Config says what scripts are given and what they may reach. The zero value is a silent sandbox.
type Config struct {
	AllowIO bool              // lifts the sandbox
	Params  map[string]string // the values of -D, for hc.param
	Args    []string          // what a script finds in arg
	Jobs    int               // the default for searches that scripts start; 0 means all cores

	Stdout io.Writer // takes what print writes; nil discards it
	Stderr io.Writer // takes what is written to io.stderr; nil means the process's own
	Stdin  io.Reader // nil means the process's own

	// Warn, unless nil, is told of doubts that no result will carry, such as the
	// guessed encoding of a script or a picture that could not be rendered.
	Warn func(message string)
}

// Runtime loads and runs Lua. It is for one goroutine at a time, and so are the
// orders, classes and policies that it returns.
//
// Its errors are a *source.Error for a mistake, the cause of the context if that
// was cancelled, or a *vm.ExitError after os.exit.
type Runtime struct {
	config  Config
	params  *params
	modules map[string]string
	open    map[*script]bool
	prompt  *script // the REPL's, once it is used
}

// New returns a Runtime. It makes no Lua state until one is needed.
func New(config Config) *Runtime {
	return &Runtime{config: config, params: &params{given: maps.Clone(config.Params)}, open: map[*script]bool{}}
}

// Close releases the Lua states. Functions that came from them must not be called afterwards.
func (rt *Runtime) Close() {
	for s := range rt.open {
		s.close()
	}
	rt.prompt = nil
}

// Run runs a script, with the library in the global hc.
// A -D that the script has not asked for by its end is an error.
func (rt *Runtime) Run(ctx context.Context, path string) error {
	s := rt.newScript(onDisk(path), rt.params)
	s.asProgram(rt.config.Args)
	if _, err := s.run(ctx); err != nil {
		return err
	}
	return rt.params.checkAsked(path)
}

// CheckParams reports a -D that nothing loaded so far has asked for. LoadModel and Run do this themselves.
func (rt *Runtime) CheckParams() error { return rt.params.checkAsked("") }

// builtin returns the modules of package scripts.
func (rt *Runtime) builtin() map[string]string {
	if rt.modules == nil {
		rt.modules = scripts.Modules()
	}
	return rt.modules
}

func (rt *Runtime) warn(messages ...string) {
	for _, message := range messages {
		if rt.config.Warn != nil {
			rt.config.Warn(message)
		}
	}
}
