package vm

import (
	"fmt"
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm/internal/compile"
)

// invocation is a call of a library function. Its methods read the arguments
// with Lua's conversions and messages, which gopher-lua's Check functions lack.
type invocation struct {
	*VM
	l *lua.LState
}

// builtin is a library function. Like gopher-lua's, it returns how many results it pushed.
type builtin func(c invocation) int

func (m *VM) newFunction(body builtin) *lua.LFunction {
	return m.main.NewFunction(func(l *lua.LState) int { return body(invocation{m, l}) })
}

// results pushes values and counts them.
func (c invocation) results(values ...lua.LValue) int {
	for _, value := range values {
		c.l.Push(value)
	}
	return len(values)
}

func (c invocation) count() int { return c.l.GetTop() }

func (c invocation) omitted(n int) bool { return c.l.Get(n) == lua.LNil }

func (c invocation) badArgument(n int, format string, args ...any) {
	name := compile.Name{Text: "?"}
	if caller, _ := c.level(1); caller.isLua() {
		if known := compile.OperandName(caller.fn.Proto, caller.pc, 0); known.Text != "" {
			name = known
		}
	}
	problem := fmt.Sprintf(format, args...)
	if name.Kind == "method" {
		if n--; n == 0 {
			c.fail("calling '%s' on bad self (%s)", name.Text, problem)
		}
	}
	c.fail("bad argument #%d to '%s' (%s)", n, name.Text, problem)
}

func (c invocation) wrongType(n int, want string) {
	got := "no value"
	if n <= c.count() {
		got = c.l.Get(n).Type().String()
	}
	c.badArgument(n, "%s expected, got %s", want, got)
}

func (c invocation) value(n int) lua.LValue {
	if n > c.count() {
		c.badArgument(n, "value expected")
	}
	return c.l.Get(n)
}

func (c invocation) table(n int) *lua.LTable {
	t, ok := c.l.Get(n).(*lua.LTable)
	if !ok {
		c.wrongType(n, "table")
	}
	return t
}

func (c invocation) function(n int) *lua.LFunction {
	fn, ok := c.l.Get(n).(*lua.LFunction)
	if !ok {
		c.wrongType(n, "function")
	}
	return fn
}

func (c invocation) text(n int) string {
	text, ok := asString(c.l.Get(n))
	if !ok {
		c.wrongType(n, "string")
	}
	return text
}

func (c invocation) textOr(n int, otherwise string) string {
	if c.omitted(n) {
		return otherwise
	}
	return c.text(n)
}

func (c invocation) number(n int) float64 {
	x, ok := asNumber(c.l.Get(n))
	if !ok {
		c.wrongType(n, "number")
	}
	return x
}

// integer drops a fraction, and clamps so that sums and differences cannot overflow.
func (c invocation) integer(n int) int {
	const largest = min(1<<53, math.MaxInt>>2)
	x := c.number(n)
	if math.IsNaN(x) {
		return 0
	}
	return int(max(-largest, min(x, largest)))
}

func (c invocation) integerOr(n, otherwise int) int {
	if c.omitted(n) {
		return otherwise
	}
	return c.integer(n)
}

// checkLength refuses to build a string of more than maxString bytes.
func (m *VM) checkLength(length int) {
	if length > maxString {
		m.fail("the string would be longer than the limit of %d MiB", maxString>>20)
	}
}
