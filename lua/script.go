package lua

import (
	"context"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/lua/vm"
)

// place says where a script's text comes from.
type place struct {
	path  string // empty at the REPL
	dir   string // where require looks, and all that the sandbox may read
	depth int    // how many calls of hc.load led here

	start engine.GrammarStart // in case the path is a grammar

	// recorded, unless nil, stands in for the disk: the script is run again, for Restore.
	recorded map[string]string
}

// script is a Lua state, with the library, for one file or for the REPL.
type script struct {
	place
	rt         *Runtime
	vm         *vm.VM
	params     *params
	metatables map[string]*glua.LTable // by the name of the class or record
	warnings   []string                // from reading its files
	history                            // what it takes to run the script again
}

func (rt *Runtime) newScript(at place, outer *params) *script {
	s := &script{place: at, rt: rt, params: &params{outer: outer}, metatables: map[string]*glua.LTable{}}
	config := vm.Config{Dir: at.dir, Builtin: rt.builtin(), Files: at.recorded, Stderr: rt.config.Stderr}
	if at.recorded == nil {
		config.FullAccess, config.Stdout, config.Stdin = rt.config.AllowIO, rt.config.Stdout, rt.config.Stdin
	}
	config.Warn, config.Unset = s.warn, s.unset
	s.vm = vm.New(config)
	s.vm.Register("hypercover", func(*glua.LState) glua.LValue { return s.library() })
	s.vm.Register("hypercover.strict", func(*glua.LState) glua.LValue { return s.strictLibrary() })
	rt.open[s] = true
	return s
}

func (s *script) close() {
	s.vm.Close()
	delete(s.rt.open, s)
}

// warn keeps a warning for the model that the script returns. A program returns none, so there it is passed on.
func (s *script) warn(message string) {
	if s.program {
		s.rt.warn(message)
	} else {
		s.warnings = append(s.warnings, message)
	}
}

// asProgram sets the globals that "run" and the REPL promise.
func (s *script) asProgram(args []string) {
	s.program, s.args = true, args
	l, library, arg := s.vm.State(), s.library(), s.strings(args)
	arg.RawSet(glua.LNumber(0), glua.LString(s.path))
	l.SetGlobal("arg", arg)
	l.SetGlobal("hc", library)
	s.vm.Register("hypercover", func(*glua.LState) glua.LValue { return library })
}

// run runs the script's file and returns its first result.
func (s *script) run(ctx context.Context) (glua.LValue, error) {
	chunk, slips, err := s.vm.LoadUserFile(s.path)
	if err != nil {
		return nil, err
	}
	args := make([]glua.LValue, len(s.args))
	for i, arg := range s.args {
		args[i] = glua.LString(arg)
	}
	results, err := s.vm.Call(ctx, chunk, args...)
	if err != nil {
		return glua.LNil, err
	}
	for _, slip := range slips() {
		s.warn(slip)
	}
	if len(results) == 0 {
		return glua.LNil, nil
	}
	return results[0], nil
}

// protect lets Go do what a binding may: call Lua, and raise mistakes, which are
// then reported under the given name and position.
func (s *script) protect(ctx context.Context, name string, at source.Position, body func(call)) error {
	_, err := s.vm.Call(ctx, s.vm.State().NewFunction(func(l *glua.LState) int {
		body(call{script: s, l: l, name: name, at: at})
		return 0
	}))
	return err
}

// callback is a Lua function that the engine calls.
type callback struct {
	script *script
	fn     *glua.LFunction
	name   string
	at     source.Position // where it was written
}

// run calls the function with what args makes, and hands its first result to use: nil if there is none.
func (f *callback) run(ctx context.Context, args func() []glua.LValue, use func(call, glua.LValue)) error {
	return f.script.protect(ctx, f.name, f.at, func(c call) {
		values := args()
		c.l.Push(f.fn)
		for _, value := range values {
			c.l.Push(value)
		}
		c.l.Call(len(values), glua.MultRet)
		var result glua.LValue
		if c.l.GetTop() > 0 {
			result = c.l.Get(1)
		}
		use(c, result)
	})
}

// value returns the function as s sees it. Another script's function is called through foreign.
func (f *callback) value(s *script, foreign func(call) glua.LValue) glua.LValue {
	if f.script == s {
		return f.fn
	}
	return s.function(f.name, 1, foreign)
}

// list makes a Lua list of items.
func list[T any](s *script, items []T, convert func(T) glua.LValue) *glua.LTable {
	t := s.vm.State().CreateTable(len(items), 0)
	for i, item := range items {
		t.RawSetInt(i+1, convert(item))
	}
	return t
}

func (s *script) strings(items []string) *glua.LTable {
	return list(s, items, func(item string) glua.LValue { return glua.LString(item) })
}
