package vm

import (
	"iter"
	"reflect"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/source"
)

// builtinPrefix starts the chunk name of a built-in module.
const builtinPrefix = "[built-in] "

func isBuiltin(chunkName string) bool { return strings.HasPrefix(chunkName, builtinPrefix) }

// Where returns the line of Lua that is running or, from a Go function, the
// nearest that led to the call, also if that was a tail call. With skipBuiltin
// it passes over built-in modules, to the user's line that called them.
// It is zero if there is no such line.
func (m *VM) Where(skipBuiltin bool) source.Position {
	for l := range m.threads() {
		for f := range frames(l) {
			if f.isLua() && (!skipBuiltin || !isBuiltin(f.fn.Proto.SourceName)) {
				return f.position()
			}
		}
	}
	return source.Position{}
}

// level returns the frame at a level of the running thread, as Lua counts them
// from 0. That of a caller which a tail call replaced has no function.
func (m *VM) level(n int) (frame, bool) {
	for f := range frames(m.current) {
		m.checkStop()
		switch {
		case m.isUnseen(f.fn):
			continue
		case n == 0:
			return f, true
		case n <= f.tailCalls:
			return frame{}, n > 0
		}
		n -= 1 + f.tailCalls
	}
	return frame{}, false
}

func (m *VM) isUnseen(value lua.LValue) bool {
	fn, ok := value.(*lua.LFunction)
	return ok && fn.IsG && slices.Contains(m.unseen, fn)
}

// frame is a call in progress.
type frame struct {
	debug     *lua.Debug
	fn        *lua.LFunction
	pc        int // the instruction being executed; -1 before the first
	tailCalls int // how many callers it has replaced
}

func (f frame) isLua() bool { return f.fn != nil && !f.fn.IsG }

func (f frame) position() source.Position {
	if !f.isLua() {
		return source.Position{}
	}
	return source.Position{File: f.fn.Proto.SourceName, Line: f.fn.Proto.DbgSourcePositions[max(f.pc, 0)]}
}

// frames yields a thread's calls, innermost first. Reaching the nth costs n² steps.
func frames(l *lua.LState) iter.Seq[frame] {
	return func(yield func(frame) bool) {
		for level := 0; ; level++ {
			debug, ok := l.GetStack(level)
			if !ok {
				return
			}
			fn, _ := l.GetInfo("f", debug, lua.LNil) // only an unknown option fails
			record := reflect.ValueOf(debug).Elem()
			f := frame{
				debug: debug, fn: fn.(*lua.LFunction),
				pc:        int(record.FieldByIndex(counterField).Int()) - 1,
				tailCalls: int(record.FieldByIndex(tailCallsField).Int()),
			}
			if !yield(f) {
				return
			}
			level += f.tailCalls
		}
	}
}
