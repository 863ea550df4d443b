package compile

import (
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// Name is what the source calls an operand: a "local", "upvalue", "global", "field" or "method".
type Name struct {
	Kind, Text string
	Origin     Origin
}

// Origin is the global or the field that a value was read from, as far as the source shows.
// It is the same for io.open, require("io").open and a local that was declared with either.
type Origin struct{ Table, Name string }

func (o Origin) String() string { return strings.TrimPrefix(o.Table+"."+o.Name, ".") }

func originOf(e expression) Origin {
	if x, ok := bare(e).(*index); ok {
		if table, key := lastName(x.object), stringOf(x.key); table == "_G" {
			return Origin{Name: key}
		} else if table != "" {
			return Origin{table, key}
		}
		return Origin{}
	}
	if l, ok := bare(e).(*local); ok && !l.assigned {
		return l.origin
	}
	if g, ok := bare(e).(*global); ok {
		return Origin{Name: g.name}
	}
	if c, ok := bare(e).(*call); ok && len(c.arguments) == 1 {
		if g, ok := c.callee.(*global); ok && g.name == "require" {
			return Origin{Name: stringOf(c.arguments[0])}
		}
	}
	return Origin{}
}

// lastName is the Name of e's Origin, found without going down a chain of indexes.
func lastName(e expression) string {
	if x, ok := bare(e).(*index); ok {
		return stringOf(x.key)
	}
	return originOf(e).Name
}

// stringOf returns the text of a string constant, or "".
func stringOf(e expression) string {
	if c, ok := e.(*constant); ok {
		text, _ := c.value.(lua.LString)
		return string(text)
	}
	return ""
}

// names serves a function's error messages. It rides along as the last constant.
type names []namedOperand

type namedOperand struct {
	pc, position int
	Name
}

// OperandName returns the name of an operand of the instruction at pc, or zero if it has none.
// Operands count from 0. That of a call is the callee, unless it calls the [Runtime].
func OperandName(proto *lua.FunctionProto, pc, position int) Name {
	if len(proto.Constants) == 0 {
		return Name{}
	}
	if holder, ok := proto.Constants[len(proto.Constants)-1].(*lua.LUserData); ok {
		for _, operand := range *holder.Value.(*names) {
			if operand.pc == pc && operand.position == position {
				return operand.Name
			}
		}
	}
	return Name{}
}

// name records the operands of the instruction just written.
func (g *generator) name(operands ...expression) {
	for position, e := range operands {
		if name := g.nameOf(e); name.Kind != "" {
			*g.names = append(*g.names, namedOperand{g.here() - 1, position, name})
		}
	}
}

func (g *generator) nameCallee(c *call) {
	name := Name{Kind: "method", Text: c.method}
	if c.method == "" {
		name = g.nameOf(c.callee)
	}
	if name.Text != "" {
		*g.names = append(*g.names, namedOperand{g.here() - 1, 0, name})
		g.proto.DbgCalls = append(g.proto.DbgCalls, lua.DbgCall{Pc: g.here() - 1, Name: name.Text})
	}
}

func (g *generator) nameOf(e expression) Name {
	switch e := bare(e).(type) {
	case *local:
		if e.owner != g.function {
			return Name{"upvalue", e.name, originOf(e)}
		}
		return Name{"local", e.name, originOf(e)}
	case *global:
		return Name{"global", e.name, originOf(e)}
	case *index:
		if key, ok := e.key.(*constant); ok && key.value.Type() == lua.LTString {
			return Name{"field", key.value.String(), originOf(e)}
		}
		return Name{Kind: "field", Text: "?"}
	}
	return Name{}
}

const boxMark = "&"

func debugName(v *variable) string {
	if v.boxed() {
		return boxMark + v.name
	}
	return v.name
}

// Variable interprets the name that LState.GetLocal or GetUpvalue gives.
// If the variable is boxed, the value that comes with it is a table with the real one at index 1.
func Variable(debugName string) (name string, boxed bool) {
	return strings.CutPrefix(debugName, boxMark)
}

// Instruction decodes the instruction at pc.
func Instruction(proto *lua.FunctionProto, pc int) (op, a, b, c int) {
	word := int(proto.Code[pc])
	return word >> 26 & 0x3f, word >> 18 & 0xff, word & 0x1ff, word >> 9 & 0x1ff
}

// Operand returns the value of an operand of the function that is running in l.
func Operand(l *lua.LState, proto *lua.FunctionProto, slot int) lua.LValue {
	if slot&constantBit != 0 {
		return proto.Constants[slot&^constantBit]
	}
	return l.Get(slot + 1)
}
