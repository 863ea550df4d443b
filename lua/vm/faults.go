package vm

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm/internal/compile"
)

// examine fills in a failure from what was thrown, while the stack is as it was then.
func (m *VM) examine(l *lua.LState, thrown any, failed *failure) {
	failed.at = m.Where(true)
	var top frame
	for top = range frames(l) {
		break
	}
	raised, isLuaError := thrown.(*lua.ApiError)
	switch {
	case isOverflow(thrown) || top.isLua() && top.pc < 0:
		failed.value, failed.overflow = located(m.Where(false), "stack overflow"), true
	case !isLuaError:
		failed.value = located(failed.at, fmt.Sprint("internal error: ", thrown))
	default:
		failed.value = raised.Object
		// With no Go function on top, the error is the machine's own.
		if top.isLua() && m.stopCause() == nil {
			if message := m.explain(l, top); message != "" {
				failed.value = located(top.position(), message)
			}
		}
	}
}

// isOverflow recognises gopher-lua's two ways to say that a stack is full.
func isOverflow(thrown any) bool {
	if raised, ok := thrown.(*lua.ApiError); ok {
		message, _ := raised.Object.(lua.LString)
		return strings.HasSuffix(string(message), " registry overflow")
	}
	message, _ := thrown.(string)
	return message == "lua callstack overflow"
}

// explain says in Lua's words why the instruction of the innermost frame
// failed. It returns "" where the machine's own message will do.
func (m *VM) explain(l *lua.LState, f frame) string {
	op, a, b, c := compile.Instruction(f.fn.Proto, f.pc)
	operand := func(slot int) lua.LValue { return compile.Operand(l, f.fn.Proto, slot) }
	index := func(object lua.LValue, event string) string {
		if object.Type() == lua.LTTable || l.GetMetaField(object, event) != lua.LNil {
			return ""
		}
		return m.attempt(f, "index", 0, object)
	}
	switch op {
	case lua.OP_GETTABLE:
		return index(operand(b), "__index")
	case lua.OP_SETTABLE:
		return index(operand(a), "__newindex")
	case lua.OP_CALL, lua.OP_TAILCALL, lua.OP_TFORLOOP:
		return m.attempt(f, "call", 0, operand(a))
	case lua.OP_ADD, lua.OP_SUB, lua.OP_MUL, lua.OP_DIV:
		return m.arithmeticFault(f, operand(b), operand(c))
	case lua.OP_UNM:
		return m.arithmeticFault(f, operand(b), operand(b))
	case lua.OP_LT, lua.OP_LE:
		return orderFault(operand(b), operand(c))
	}
	return ""
}

// attempt words a type error about an operand of the frame's instruction.
func (m *VM) attempt(f frame, action string, position int, value lua.LValue) string {
	if f.isLua() {
		if name := compile.OperandName(f.fn.Proto, f.pc, position); name.Kind != "" {
			message := fmt.Sprintf("attempt to %s %s '%s' (a %s value)", action, name.Kind, name.Text, value.Type())
			if value == lua.LNil {
				return m.explainNil(message, name.Origin)
			}
			return message
		}
	}
	return fmt.Sprintf("attempt to %s a %s value", action, value.Type())
}

func (m *VM) arithmeticFault(f frame, left, right lua.LValue) string {
	if _, ok := asNumber(left); ok {
		return m.attempt(f, "perform arithmetic on", 1, right)
	}
	return m.attempt(f, "perform arithmetic on", 0, left)
}

func orderFault(left, right lua.LValue) string {
	if left.Type() == right.Type() {
		return fmt.Sprintf("attempt to compare two %s values", left.Type())
	}
	return fmt.Sprintf("attempt to compare %s with %s", left.Type(), right.Type())
}
