package vm

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm/internal/compile"
)

func debugLibrary() library {
	return library{
		"getfenv":      debugGetfenv,
		"getinfo":      debugGetinfo,
		"getlocal":     func(c invocation) int { return c.getVariable(c.local()) },
		"getmetatable": debugGetmetatable,
		"getregistry":  func(c invocation) int { return c.results(c.l.G.Registry) },
		"getupvalue":   func(c invocation) int { return c.getVariable(c.upvalue()) },
		"setfenv":      debugSetfenv,
		"setlocal":     func(c invocation) int { return c.setVariable(c.local()) },
		"setmetatable": func(c invocation) int { c.l.SetMetatable(c.value(1), c.metatable(2)); return c.results(lua.LTrue) },
		"setupvalue":   func(c invocation) int { return c.setVariable(c.upvalue()) },
		"traceback":    debugTraceback,
	}
}

func debugGetfenv(c invocation) int {
	if h, ok := c.value(1).(*handle); ok {
		return c.results(*h.environment())
	}
	return c.results(c.l.GetFEnv(c.l.Get(1)))
}

func debugSetfenv(c invocation) int {
	if h, ok := c.value(1).(*handle); ok {
		*h.environment() = c.table(2)
	} else {
		c.l.SetFEnv(c.l.Get(1), c.table(2))
	}
	return c.results(c.l.Get(1))
}

func debugGetmetatable(c invocation) int {
	switch v := c.value(1).(type) {
	case *lua.LTable:
		return c.results(v.Metatable)
	case *lua.LUserData:
		return c.results(v.Metatable)
	default:
		return c.results(c.l.GetMetatable(v))
	}
}

// variable is a local or an upvalue. Its name is empty if there is no such.
type variable struct {
	name  string
	value lua.LValue
	set   func(lua.LValue)
}

// newVariable sees through the box that the compiler may have put a variable in.
func newVariable(debugName string, value lua.LValue, set func(lua.LValue)) variable {
	name, boxed := compile.Variable(debugName)
	if box, ok := value.(*lua.LTable); ok && boxed {
		return variable{name, box.RawGetInt(1), func(v lua.LValue) { box.RawSetInt(1, v) }}
	}
	return variable{name, value, set}
}

func (c invocation) local() variable {
	f, ok := c.level(c.integer(1))
	if !ok {
		c.badArgument(1, "level out of range")
	}
	n := c.integer(2)
	if !f.isLua() {
		return variable{}
	}
	if _, named := f.fn.LocalName(n, f.pc); !named {
		return variable{}
	}
	name, value := c.l.GetLocal(f.debug, n)
	return newVariable(name, value, func(v lua.LValue) { c.l.SetLocal(f.debug, n, v) })
}

func (c invocation) upvalue() variable {
	fn, n := c.function(1), c.integer(2)
	name, value := c.l.GetUpvalue(fn, n)
	return newVariable(name, value, func(v lua.LValue) { c.l.SetUpvalue(fn, n, v) })
}

func (c invocation) getVariable(v variable) int {
	if v.name == "" {
		return c.results(lua.LNil)
	}
	return c.results(lua.LString(v.name), v.value)
}

func (c invocation) setVariable(v variable) int {
	if v.name == "" {
		return c.results(lua.LNil)
	}
	v.set(c.value(3))
	return c.results(lua.LString(v.name))
}

// calledAs returns the name by which the function at a level was called, if that is known.
func (m *VM) calledAs(level int) compile.Name {
	caller, _ := m.level(level + 1)
	if caller.isLua() {
		if op, _, _, _ := compile.Instruction(caller.fn.Proto, caller.pc); op == lua.OP_CALL {
			return compile.OperandName(caller.fn.Proto, caller.pc, 0)
		}
	}
	return compile.Name{}
}

func debugGetinfo(c invocation) int {
	var f frame
	var name compile.Name
	line := -1
	if fn, ok := c.l.Get(1).(*lua.LFunction); ok {
		f.fn = fn
	} else if level := c.integer(1); level < 0 {
		return c.results(lua.LNil)
	} else if f, ok = c.level(level); !ok {
		return c.results(lua.LNil)
	} else if name = c.calledAs(level); f.isLua() {
		line = f.position().Line
	}

	what, file, source, first, last, upvalues := "C", "[C]", "=[C]", -1, -1, 0
	if f.fn == nil {
		what, file, source = "tail", "(tail call)", "=(tail call)"
	} else if proto := f.fn.Proto; f.isLua() {
		what, file, source = "Lua", proto.SourceName, proto.SourceName
		first, last, upvalues = proto.LineDefined, proto.LastLineDefined, int(proto.NumUpvalues)
		if first == 0 {
			what = "main"
		}
		if !strings.HasPrefix(file, stringPrefix) {
			source = "@" + file
		}
	}
	info := c.l.NewTable()
	info.RawSetString("what", lua.LString(what))
	info.RawSetString("source", lua.LString(source))
	info.RawSetString("short_src", lua.LString(file))
	info.RawSetString("currentline", lua.LNumber(line))
	info.RawSetString("linedefined", lua.LNumber(first))
	info.RawSetString("lastlinedefined", lua.LNumber(last))
	info.RawSetString("nups", lua.LNumber(upvalues))
	info.RawSetString("namewhat", lua.LString(name.Kind))
	if name.Kind != "" {
		info.RawSetString("name", lua.LString(name.Text))
	}
	if f.fn != nil {
		info.RawSetString("func", f.fn)
	}
	return c.results(info)
}

func debugTraceback(c invocation) int {
	const shown = 22
	if _, ok := c.l.Get(1).(*handle); ok {
		c.l.Remove(1)
	}
	message, ok := asString(c.l.Get(1))
	if ok {
		message += "\n"
	} else if c.count() > 0 {
		return c.results(c.l.Get(1))
	}
	lines := []string{message + "stack traceback:"}
	for level := c.integerOr(2, 1); ; level++ {
		f, ok := c.level(level)
		if !ok {
			break
		}
		if len(lines) > shown {
			lines = append(lines, "...")
			break
		}
		lines = append(lines, traceLine(f, c.calledAs(level)))
	}
	return c.results(lua.LString(strings.Join(lines, "\n\t")))
}

func traceLine(f frame, name compile.Name) string {
	at := "[C]"
	if f.isLua() {
		at = f.position().String()
	}
	switch {
	case f.fn == nil:
		return "(tail call): ?"
	case name.Kind != "":
		return fmt.Sprintf("%s: in function '%s'", at, name.Text)
	case f.fn.IsG:
		return at + ": ?"
	case f.fn.Proto.LineDefined == 0:
		return at + ": in main chunk"
	}
	return fmt.Sprintf("%s: in function <%s:%d>", at, f.fn.Proto.SourceName, f.fn.Proto.LineDefined)
}
