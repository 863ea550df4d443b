package vm

import (
	"math"
	"runtime"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm/internal/number"
)

func (m *VM) baseLibrary() library {
	next, nextItem := m.newFunction(baseNext), m.newFunction(nextItem)
	return library{
		"assert":         baseAssert,
		"collectgarbage": baseCollectgarbage,
		"error":          baseError,
		"gcinfo":         func(c invocation) int { return c.results(lua.LNumber(math.Floor(heapKilobytes()))) },
		"getfenv":        baseGetfenv,
		"getmetatable":   func(c invocation) int { return c.results(c.l.GetMetatable(c.value(1))) },
		"ipairs":         func(c invocation) int { return c.results(nextItem, c.table(1), lua.LNumber(0)) },
		"load":           baseLoad,
		"loadstring":     baseLoadstring,
		"module":         baseModule,
		"newproxy":       baseNewproxy,
		"next":           baseNext,
		"pairs":          func(c invocation) int { return c.results(next, c.table(1), lua.LNil) },
		"pcall":          basePcall,
		"print":          basePrint,
		"rawequal":       func(c invocation) int { return c.results(lua.LBool(c.l.RawEqual(c.value(1), c.value(2)))) },
		"rawget":         func(c invocation) int { return c.results(c.table(1).RawGet(c.value(2))) },
		"rawset":         baseRawset,
		"require":        baseRequire,
		"select":         baseSelect,
		"setfenv":        baseSetfenv,
		"setmetatable":   baseSetmetatable,
		"tonumber":       baseTonumber,
		"tostring":       func(c invocation) int { return c.results(c.tostring(c.l, c.value(1))) },
		"type":           func(c invocation) int { return c.results(lua.LString(c.value(1).Type().String())) },
		"unpack":         baseUnpack,
		"xpcall":         baseXpcall,
	}
}

func baseAssert(c invocation) int {
	if lua.LVIsFalse(c.value(1)) {
		c.fail("%s", c.textOr(2, "assertion failed!"))
	}
	return c.count()
}

func baseError(c invocation) int {
	value, level := c.l.Get(1), c.integerOr(2, 1)
	if message, ok := asString(value); ok && level > 0 {
		blamed, _ := c.level(level)
		c.checkLength(len(message))
		value = located(blamed.position(), message)
	}
	throw(value)
	return 0
}

func basePcall(c invocation) int {
	c.value(1)
	return c.protectedCall(stackValues(c.l, 1), nil)
}

func baseXpcall(c invocation) int {
	handler := c.value(2)
	handle := func(failed *failure) {
		c.checkStop()
		if again := c.protect(c.l, nil, func() { failed.value = c.apply(c.l, handler, failed.value) }); again != nil {
			failed.value = lua.LString("error in error handling")
		}
	}
	return c.protectedCall([]lua.LValue{c.l.Get(1)}, handle)
}

// protectedCall calls the first value with the others, and returns as pcall does.
func (c invocation) protectedCall(values []lua.LValue, handler func(*failure)) int {
	failed := c.protect(c.l, handler, func() {
		c.call(c.l, c.results(values...)-1, lua.MultRet)
		values = stackValues(c.l, 1)
	})
	if failed == nil {
		return c.results(lua.LTrue) + c.results(values...)
	}
	if failed.overflow && handler != nil {
		handler(failed)
	}
	c.checkStop()
	return c.results(lua.LFalse, failed.value)
}

func basePrint(c invocation) int {
	tostring := c.l.GetGlobal("tostring")
	var line strings.Builder
	for i := range c.count() {
		text, ok := asString(c.apply(c.l, tostring, c.l.Get(i+1)))
		if !ok {
			c.fail("'tostring' must return a string to 'print'")
		}
		if i > 0 {
			line.WriteByte('\t')
		}
		c.write(&line, text)
	}
	if _, err := c.config.Stdout.Write([]byte(line.String() + "\n")); err != nil {
		c.Raise(err)
	}
	return 0
}

func baseNext(c invocation) int {
	key, value := c.table(1).Next(c.l.Get(2))
	if key == lua.LNil {
		return c.results(key)
	}
	return c.results(key, value)
}

func nextItem(c invocation) int {
	i := c.integer(2) + 1
	if value := item(c.table(1), i); value != lua.LNil {
		return c.results(lua.LNumber(i), value)
	}
	return 0
}

func baseRawset(c invocation) int {
	c.l.RawSet(c.table(1), c.value(2), c.value(3))
	return c.results(c.l.Get(1))
}

func baseSelect(c invocation) int {
	count := c.count() - 1
	if selector, ok := c.l.Get(1).(lua.LString); ok && strings.HasPrefix(string(selector), "#") {
		return c.results(lua.LNumber(count))
	}
	first := c.integer(1)
	if first < 0 {
		first += count + 1
	}
	if first < 1 {
		c.badArgument(1, "index out of range")
	}
	return max(count-first+1, 0)
}

func baseUnpack(c invocation) int {
	t := c.table(1)
	first, last := c.integerOr(2, 1), c.integerOr(3, Length(t))
	if last-first >= maxResults {
		c.fail("too many results to unpack")
	}
	for i := first; i <= last; i++ {
		c.l.Push(item(t, i))
	}
	return max(last-first+1, 0)
}

func baseSetmetatable(c invocation) int {
	t := c.table(1)
	metatable := c.metatable(2)
	if c.l.GetMetaField(t, "__metatable") != lua.LNil {
		c.fail("cannot change a protected metatable")
	}
	t.Metatable = metatable
	return c.results(t)
}

func (c invocation) metatable(n int) lua.LValue {
	if n > c.count() || !c.omitted(n) && c.l.Get(n).Type() != lua.LTTable {
		c.badArgument(n, "nil or table expected")
	}
	return c.l.Get(n)
}

func baseTonumber(c invocation) int {
	var n float64
	var ok bool
	if base := c.integerOr(2, 10); base == 10 {
		n, ok = asNumber(c.value(1))
	} else if text := c.text(1); base < 2 || base > 36 {
		c.badArgument(2, "base out of range")
	} else {
		n, ok = number.ParseBase(text, base)
	}
	if !ok {
		return c.results(lua.LNil)
	}
	return c.results(lua.LNumber(n))
}

// environmentOwner returns the function that the first argument is, or whose level it gives.
func (c invocation) environmentOwner() *lua.LFunction {
	if fn, ok := c.l.Get(1).(*lua.LFunction); ok {
		return fn
	}
	level := c.integerOr(1, 1)
	if level < 0 {
		c.badArgument(1, "level must be non-negative")
	}
	f, ok := c.level(level)
	if !ok {
		c.badArgument(1, "invalid level")
	}
	if f.fn == nil {
		c.fail("no function environment for tail call at level %d", level)
	}
	return f.fn
}

func baseGetfenv(c invocation) int {
	if fn := c.environmentOwner(); !fn.IsG {
		return c.results(fn.Env)
	}
	return c.results(c.l.Env)
}

func baseSetfenv(c invocation) int {
	environment := c.table(2)
	if c.l.Get(1).Type() != lua.LTFunction && c.integer(1) == 0 {
		c.l.Env = environment
		return 0
	}
	fn := c.environmentOwner()
	if fn.IsG {
		c.fail("'setfenv' cannot change environment of given object")
	}
	fn.Env = environment
	return c.results(fn)
}

// proxy is the value of what newproxy makes. A script may not borrow the metatable of other userdata.
type proxy struct{}

func baseNewproxy(c invocation) int {
	made := c.l.NewUserData()
	made.Value = proxy{}
	switch model := c.l.Get(1); {
	case model == lua.LTrue:
		made.Metatable = c.l.CreateTable(0, 1)
	case lua.LVAsBool(model):
		other, ok := model.(*lua.LUserData)
		if !ok || other.Value != made.Value {
			c.badArgument(1, "boolean or proxy expected")
		}
		made.Metatable = other.Metatable
	}
	return c.results(made)
}

func baseCollectgarbage(c invocation) int {
	switch option := c.textOr(1, "collect"); option {
	case "count":
		return c.results(lua.LNumber(heapKilobytes()))
	case "step":
		return c.results(lua.LTrue)
	case "collect":
		runtime.GC()
	case "stop", "restart", "setpause", "setstepmul":
	default:
		c.badArgument(1, "invalid option '%s'", option)
	}
	return c.results(lua.LNumber(0))
}

func heapKilobytes() float64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / 1024
}
