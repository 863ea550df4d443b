package compile

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// unit is what the functions of a chunk share.
type unit struct {
	template *lua.FunctionProto
	globals  map[string]int
	runtime  *Runtime
	depth    int // of the generator's recursion into expressions
}

// generator writes the code of one function.
//
// Registers are a stack: locals at the bottom, then temporary values. The
// machine relies on that, as it clears all above the results of a call.
type generator struct {
	*unit
	function  *function
	proto     *lua.FunctionProto
	constants map[lua.LValue]int
	names     *names

	free   int // the first register not in use
	line   int // for the next instruction
	active []*lua.DbgLocalInfo
	breaks []int // jumps out of the innermost loop
}

func generate(u *unit, f *function) *lua.FunctionProto {
	proto := *u.template
	proto.Code, proto.Constants, proto.FunctionPrototypes = nil, nil, nil
	proto.DbgSourcePositions, proto.DbgLocals, proto.DbgCalls, proto.DbgUpvalues = nil, nil, nil, nil
	proto.LineDefined, proto.LastLineDefined = f.line, f.lastLine
	proto.NumParameters, proto.NumUpvalues, proto.IsVarArg = uint8(len(f.parameters)), uint8(len(f.upvalues)), 0
	for _, v := range f.upvalues {
		proto.DbgUpvalues = append(proto.DbgUpvalues, debugName(v))
	}
	g := &generator{unit: u, function: f, proto: &proto, constants: map[lua.LValue]int{}, names: &names{}, line: max(f.line, 1)}

	parameters := f.parameters
	if f.variadic {
		proto.IsVarArg = lua.VarArgIsVarArg
	}
	if f.arg != nil {
		parameters = append(slices.Clip(parameters), f.arg)
		if f.arg.used && !f.usesVararg {
			proto.IsVarArg |= lua.VarArgNeedsArg
		}
	}
	g.scope(func() {
		g.activate(parameters, g.reserve(len(parameters)))
		g.statements(f.body)
	})
	g.line = max(g.line, f.lastLine)
	g.emit(lua.OP_RETURN, 0, 1, 0)
	proto.Constants = append(proto.Constants, &lua.LUserData{Value: g.names})
	return &proto
}

func (g *generator) refuse(format string, args ...any) {
	refuse(g.proto.SourceName, g.line, format, args...)
}

// here is the address of the next instruction.
func (g *generator) here() int { return len(g.proto.Code) }

func (g *generator) emitWord(word uint32) {
	if g.here()%(1<<14) == 1<<14-1 {
		g.runtime.Poll()
	}
	g.proto.Code = append(g.proto.Code, word)
	g.proto.DbgSourcePositions = append(g.proto.DbgSourcePositions, g.line)
}

// emit writes an instruction. With c = 0, b may be as large as maxIndex.
func (g *generator) emit(op, a, b, c int) { g.emitWord(uint32(op<<26 | a<<18 | c<<9 | b)) }

// jump writes an instruction whose destination is for land to fill in, and returns its address.
func (g *generator) jump(op, a int) int {
	g.emit(op, a, 0, 0)
	return g.here() - 1
}

// land makes jumps lead to the given address.
func (g *generator) land(address int, jumps ...int) {
	for _, from := range jumps {
		distance := address - from - 1
		if max(distance, -distance) > maxJump {
			g.refuse("a loop or a branch is longer than %d instructions; move some of it into a function", maxJump)
		}
		g.proto.Code[from] |= uint32(distance + maxJump)
	}
}

// reserve takes n registers and returns the first.
func (g *generator) reserve(n int) int {
	first := g.free
	if g.free += n; g.free > maxRegisters {
		g.refuse("function or expression too complex: it needs more than %d values at once; keep some in a table", maxRegisters)
	}
	// A tail call loses the callee's last register, so there is one to spare.
	g.proto.NumUsedRegisters = max(g.proto.NumUsedRegisters, uint8(g.free+1))
	return first
}

// release gives back the registers from first up.
func (g *generator) release(first int) { g.free = first }

func (g *generator) constant(value lua.LValue) int {
	i, known := g.constants[value]
	if !known {
		if i = len(g.proto.Constants); i > maxIndex {
			g.refuse("a function has more than %d different constants; split it", maxIndex)
		}
		g.constants[value] = i
		g.proto.Constants = append(g.proto.Constants, value)
	}
	return i
}

// scope runs body and then ends the variables that it declared.
func (g *generator) scope(body func()) {
	free, active := g.free, len(g.active)
	body()
	for _, info := range g.active[active:] {
		info.EndPc = g.here()
	}
	g.free, g.active = free, g.active[:active]
}

// activate makes variables of the values in the reserved registers from first up.
func (g *generator) activate(variables []*variable, first int) {
	for i, v := range variables {
		v.register = first + i
		if v.boxed() {
			box := g.reserve(1)
			g.emit(lua.OP_NEWTABLE, box, 1, 0)
			g.emit(lua.OP_SETTABLE, box, g.boxKey(), v.register)
			g.emit(lua.OP_MOVE, v.register, box, 0)
			g.release(box)
		}
		info := &lua.DbgLocalInfo{Name: debugName(v), StartPc: g.here() - 1}
		g.active = append(g.active, info)
		g.proto.DbgLocals = append(g.proto.DbgLocals, info)
	}
}

// boxKey returns the operand that indexes a box. It may reserve a register.
func (g *generator) boxKey() int { return g.use(g.operand(&constant{lua.LNumber(1)})) }

// holder returns a register with the variable's box, or with its value if it
// has none. It may reserve that register.
func (g *generator) holder(v *variable) int {
	if v.owner == g.function {
		return v.register
	}
	register := g.reserve(1)
	g.emit(lua.OP_GETUPVAL, register, slices.Index(g.function.upvalues, v), 0)
	return register
}

func (g *generator) load(v *variable, target int) {
	defer g.release(g.free)
	switch {
	case v.boxed():
		g.emit(lua.OP_GETTABLE, target, g.holder(v), g.boxKey())
	case v.owner == g.function:
		g.emit(lua.OP_MOVE, target, v.register, 0)
	default:
		g.emit(lua.OP_GETUPVAL, target, slices.Index(g.function.upvalues, v), 0)
	}
}

func (g *generator) closure(f *function, target int) {
	if len(g.proto.FunctionPrototypes) > maxIndex {
		g.refuse("a function holds more than %d functions; split it", maxIndex)
	}
	g.emit(lua.OP_CLOSURE, target, len(g.proto.FunctionPrototypes), 0)
	g.proto.FunctionPrototypes = append(g.proto.FunctionPrototypes, generate(g.unit, f))
	for _, v := range f.upvalues {
		if v.owner == g.function {
			g.emit(lua.OP_MOVE, 0, v.register, 0)
		} else {
			g.emit(lua.OP_GETUPVAL, 0, slices.Index(g.function.upvalues, v), 0)
		}
	}
	if len(f.upvalues) > 0 {
		g.emit(lua.OP_CLOSE, 0, 0, 0)
	}
}
