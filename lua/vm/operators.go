package vm

import (
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm/internal/compile"
	"github.com/hypercover/hypercover/lua/vm/internal/number"
)

// newOperator makes a function that does the work of an instruction, and so is no level of the stack.
func (m *VM) newOperator(body builtin) *lua.LFunction {
	fn := m.newFunction(body)
	m.unseen = append(m.unseen, fn)
	return fn
}

func (m *VM) newRuntime() *compile.Runtime {
	return &compile.Runtime{
		Concat:     m.newOperator(concatenate),
		Length:     m.newOperator(length),
		Modulo:     m.newOperator(arithmetic("__mod", modulo)),
		Power:      m.newOperator(arithmetic("__pow", number.Pow)),
		FitList:    m.newOperator(fitList),
		ForNumbers: m.newOperator(forNumbers),
		MayReplace: m.newOperator(mayReplace),
		Poll: func() {
			if m.depth > 0 {
				m.checkStop()
			}
		},
	}
}

// The conversion keeps the product from being fused with the subtraction on some processors.
func modulo(a, b float64) float64 { return a - float64(math.Floor(a/b)*b) }

// addCoercions puts Lua's conversion of strings in arithmetic before the
// machine's own, which reads "010" as 8.
func (m *VM) addCoercions(stringMetatable *lua.LTable) {
	add := func(event string, operate func(a, b float64) float64) {
		fn := m.newOperator(arithmetic(event, operate))
		stringMetatable.RawSetString(event, fn)
	}
	add("__add", func(a, b float64) float64 { return a + b })
	add("__sub", func(a, b float64) float64 { return a - b })
	add("__mul", func(a, b float64) float64 { return a * b })
	add("__div", func(a, b float64) float64 { return a / b })
	add("__unm", func(a, _ float64) float64 { return -a })
}

func arithmetic(event string, operate func(a, b float64) float64) builtin {
	return func(c invocation) int {
		left, right := c.l.Get(1), c.l.Get(c.count()) // negation has one operand
		if a, ok := asNumber(left); ok {
			if b, ok := asNumber(right); ok {
				return c.results(lua.LNumber(operate(a, b)))
			}
		}
		method := c.metamethod(event, left, right)
		if method == lua.LNil {
			c.fail("%s", c.arithmeticFault(c.operating(), left, right))
		}
		return c.results(c.applyMetamethod(method, left, right))
	}
}

// operating returns the frame whose instruction an operator function carries out.
func (m *VM) operating() frame {
	f, _ := m.level(0)
	return f
}

// metamethod returns the first that one of the operands has, not counting the coercions.
func (c invocation) metamethod(event string, operands ...lua.LValue) lua.LValue {
	for _, operand := range operands {
		if method := c.l.GetMetaField(operand, event); method != lua.LNil && !c.isUnseen(method) {
			return method
		}
	}
	return lua.LNil
}

// applyMetamethod is not held to maxGoCalls, like the metamethods that the machine calls.
func (c invocation) applyMetamethod(method, left, right lua.LValue) lua.LValue {
	c.results(method, left, right)
	c.l.Call(2, 1)
	result := c.l.Get(-1)
	c.l.Pop(1)
	return result
}

// concatenate works from the right, joining each run of strings and numbers at once.
func concatenate(c invocation) int {
	for last := c.count(); last > 1; last = c.count() {
		first := last + 1
		for first > 1 && lua.LVCanConvToString(c.l.Get(first-1)) {
			first--
		}
		var result lua.LValue
		if first < last {
			result = c.join(first, last)
		} else {
			first = last - 1
			left, right := c.l.Get(first), c.l.Get(last)
			method := c.metamethod("__concat", left, right)
			if method == lua.LNil {
				if lua.LVCanConvToString(left) {
					first = last
				}
				c.fail("%s", c.attempt(c.operating(), "concatenate", first-1, c.l.Get(first)))
			}
			result = c.applyMetamethod(method, left, right)
		}
		c.l.SetTop(first)
		c.l.Replace(first, result)
	}
	return 1
}

func (c invocation) join(first, last int) lua.LString {
	parts, size := make([]string, 0, 8), 0
	for i := first; i <= last; i++ {
		part := c.text(i)
		parts, size = append(parts, part), size+len(part)
		c.checkLength(size)
	}
	return lua.LString(strings.Join(parts, ""))
}

func length(c invocation) int {
	operand := c.l.Get(1)
	switch v := operand.(type) {
	case lua.LString:
		return c.results(lua.LNumber(len(v)))
	case *lua.LTable:
		return c.results(lua.LNumber(Length(v)))
	}
	method := c.metamethod("__len", operand)
	if method == lua.LNil {
		c.fail("%s", c.attempt(c.operating(), "get length of", 0, operand))
	}
	return c.results(c.applyMetamethod(method, operand, lua.LNil))
}

func forNumbers(c invocation) int {
	for i, what := range [...]string{"initial value", "limit", "step"} {
		if value := c.l.Get(i + 1); value.Type() != lua.LTNumber {
			n, ok := asNumber(value)
			if !ok {
				c.fail("'for' %s must be a number", what)
			}
			c.l.Replace(i+1, lua.LNumber(n))
		}
	}
	return 3
}

// mayReplace keeps the caller of a Go function or a built-in module on the
// stack, so that a message can give its line.
func mayReplace(c invocation) int {
	callee := c.l.Get(1)
	if callee.Type() != lua.LTFunction {
		callee = c.l.GetMetaField(callee, "__call")
	}
	fn, ok := callee.(*lua.LFunction)
	return c.results(lua.LBool(ok && !fn.IsG && !isBuiltin(fn.Proto.SourceName)))
}
