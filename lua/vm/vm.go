package vm

import (
	"context"
	"io"
	"os"
	"path/filepath"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm/internal/compile"
	"github.com/hypercover/hypercover/lua/vm/internal/number"
	"github.com/hypercover/hypercover/lua/vm/internal/pattern"
)

// Config says what scripts may reach. The zero value is a sandbox with no files and no output.
type Config struct {
	// FullAccess lifts the sandbox: files, processes, the environment and all of the debug library.
	FullAccess bool
	// Dir is the folder in which require looks, and all that a sandboxed script may read.
	// If it is empty, such a script may read nothing.
	Dir string
	// Builtin has the text of Lua modules by their names. They are compiled when first required.
	Builtin map[string]string
	// Files, unless nil, stands in for the disk when files are loaded or required.
	// It has the form that [VM.Files] returns; Dir may then be empty.
	Files map[string]string
	// Stdout takes what print and io.write write; nil discards it.
	Stdout io.Writer
	// Stderr takes what is written to io.stderr; nil means the process's own.
	Stderr io.Writer
	// Stdin is what io.read reads; nil means the process's own.
	Stdin io.Reader
	// Warn, unless nil, is told of doubts such as a guessed encoding.
	Warn func(message string)
	// Unset, unless nil, is asked when a script fails on a global that is nil.
	// It returns a cure to add to the message, or "".
	Unset func(global string) string
}

// VM is a Lua state with its libraries.
type VM struct {
	config  Config
	main    *lua.LState
	current *lua.LState // the thread that is running
	ctx     context.Context

	guard, probe *lua.LFunction // see protect
	protection   *protection    // of the protected call that is about to start
	depth        int            // calls from Go to Lua in progress
	headroom     int            // further calls allowed, while an error handler runs
	raised       raised
	exit         *ExitError // set while os.exit unwinds the stack

	runtime     *compile.Runtime
	unseen      []*lua.LFunction // that do not count as levels of the stack
	patternHost pattern.Host

	modules  map[string]func(*lua.LState) lua.LValue
	packages *lua.LTable       // the package library
	loaded   *lua.LTable       // package.loaded
	loading  lua.LValue        // stands in loaded for a module that has not returned
	folders  []string          // in which require looks
	files    map[string]string // see Files

	coroutines coroutines
	streams    streams
	random     *number.Random
}

// New returns a VM with the standard libraries open.
func New(config Config) *VM {
	if config.Stdout == nil {
		config.Stdout = io.Discard
	}
	if config.Stderr == nil {
		config.Stderr = os.Stderr
	}
	if config.Stdin == nil {
		config.Stdin = os.Stdin
	}
	l := lua.NewState(mainThreadOptions())
	m := &VM{
		config: config, main: l, current: l, ctx: context.Background(),
		modules:    map[string]func(*lua.LState) lua.LValue{},
		files:      map[string]string{},
		coroutines: coroutines{suspended: map[*coroutine]bool{}, dropped: &dropped{}},
	}
	if config.Dir != "" || config.Files != nil {
		m.folders = []string{filepath.Clean(config.Dir)}
	}
	l.SetContext(m.ctx)
	m.guard = l.NewFunction(m.guarded)
	m.probe = l.NewFunction(func(*lua.LState) int { return 0 })
	m.unseen = append(m.unseen, m.guard)
	m.runtime = m.newRuntime()
	m.patternHost = pattern.Host{Fail: func(message string) { m.fail("%s", message) }, Poll: m.checkStop}
	m.openLibraries()
	return m
}

// Close ends suspended coroutines and closes the files that scripts left open.
// The VM must not be running.
func (m *VM) Close() {
	for co := range m.coroutines.suspended {
		m.bury(co)
	}
	for s := range m.streams.open {
		_ = m.closeStream(s) // writes are not buffered, so their errors have been reported
	}
}

// State returns the running thread, or the main one when nothing runs.
// It serves to make values and to set globals.
func (m *VM) State() *lua.LState { return m.current }

// Context returns the context of the innermost [VM.Call] in progress, or the background context.
func (m *VM) Context() context.Context { return m.ctx }

// FullAccess reports whether the sandbox is lifted.
func (m *VM) FullAccess() bool { return m.config.FullAccess }

// Register makes require(name) return what open returns. It is called on first use, and may raise errors.
func (m *VM) Register(name string, open func(l *lua.LState) lua.LValue) { m.modules[name] = open }
