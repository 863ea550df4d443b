package compile

import lua "github.com/yuin/gopher-lua"

// constantBit marks an operand as the index of a constant, not a register.
const constantBit = 1 << 8

// operand is the input of an instruction that is still to be written.
type operand struct {
	slot int // a register, or constantBit plus an index
	// Lua reads a local when the instruction runs, after the operands to its
	// right. So that a box makes no difference, it is opened that late too.
	late *variable
}

// operand evaluates e as far as needed. It may reserve a register.
func (g *generator) operand(e expression) operand {
	if c, ok := bare(e).(*constant); ok {
		if i := g.constant(c.value); i < constantBit {
			return operand{slot: constantBit | i}
		}
	}
	return g.registerOperand(e)
}

// registerOperand is operand where an instruction cannot take a constant.
func (g *generator) registerOperand(e expression) operand {
	switch l, ok := bare(e).(*local); {
	case !ok || l.owner != g.function:
		return operand{slot: g.push(e)}
	case l.boxed():
		return operand{slot: g.reserve(1), late: l.variable}
	default:
		return operand{slot: l.register}
	}
}

func (g *generator) use(o operand) int {
	if o.late != nil {
		g.load(o.late, o.slot)
	}
	return o.slot
}

// push evaluates e into a new register, which it returns.
func (g *generator) push(e expression) int {
	g.evaluate(e, g.free)
	return g.reserve(1)
}

func (g *generator) descend() {
	if g.depth++; g.depth > maxChain+maxNesting {
		g.refuse(chainTooLong, maxChain)
	}
}

func (g *generator) ascend() { g.depth-- }

// evaluate puts the first value of e in target, which is the first free
// register or that of a local. A local changes only with the last instruction.
func (g *generator) evaluate(e expression, target int) {
	g.descend()
	defer g.ascend()
	defer g.release(g.free)
	switch e := bare(e).(type) {
	case *constant:
		g.emit(lua.OP_LOADK, target, g.constant(e.value), 0)
	case *local:
		g.load(e.variable, target)
	case *global:
		g.line = e.line
		g.emit(lua.OP_GETGLOBAL, target, g.globals[e.name], 0)
	case *index:
		g.operate(lua.OP_GETTABLE, target, g.registerOperand(e.object), g.operand(e.key), e.line)
		g.name(e.object)
	case *function:
		g.closure(e, target)
	case *unary:
		g.unary(e, target)
	case *binary:
		g.binary(e, target)
	case *constructor:
		g.move(target, g.constructor(e))
	default:
		g.move(target, g.pushMany(e, 1))
	}
}

func (g *generator) move(to, from int) {
	if to != from {
		g.emit(lua.OP_MOVE, to, from, 0)
	}
}

func (g *generator) operate(op, a int, left, right operand, line int) {
	b, c := g.use(left), g.use(right)
	g.line = line
	g.emit(op, a, b, c)
}

func (g *generator) unary(e *unary, target int) {
	switch e.operator {
	case "#":
		g.move(target, g.callRuntime(g.runtime.Length, 1, e.line, e.operand))
	case "not":
		g.operate(lua.OP_NOT, target, g.registerOperand(e.operand), operand{}, e.line)
	default:
		g.operate(lua.OP_UNM, target, g.registerOperand(e.operand), operand{}, e.line)
		g.name(e.operand)
	}
}

func (g *generator) binary(e *binary, target int) {
	arithmetic := func(op int) {
		g.operate(op, target, g.operand(e.left), g.operand(e.right), e.line)
		g.name(e.left, e.right)
	}
	switch e.operator {
	case "+":
		arithmetic(lua.OP_ADD)
	case "-":
		arithmetic(lua.OP_SUB)
	case "*":
		arithmetic(lua.OP_MUL)
	case "/":
		arithmetic(lua.OP_DIV)
	case "^":
		g.move(target, g.callOperator(g.runtime.Power, e))
	case "%":
		g.move(target, g.callOperator(g.runtime.Modulo, e))
	case "..":
		g.move(target, g.callRuntime(g.runtime.Concat, 1, e.line, concatenated(e)...))
	case "and", "or":
		result := g.push(e.left)
		decided := g.test(result, e.operator == "or")
		g.release(result)
		g.push(e.right)
		g.land(g.here(), decided)
		g.move(target, result)
	default:
		holds := g.compare(e, true)
		g.emit(lua.OP_LOADBOOL, target, 0, 1)
		g.land(g.here(), holds)
		g.emit(lua.OP_LOADBOOL, target, 1, 0)
	}
}

// concatenated lists the operands of a .. b .. c.
func concatenated(e expression) (parts []expression) {
	for {
		b, ok := e.(*binary)
		if !ok || b.operator != ".." {
			return append(parts, e)
		}
		parts, e = append(parts, b.left), b.right
	}
}

// callOperator evaluates its operands as the other arithmetic operators do, and only
// then lays out the call, so that a chain of them needs no more registers.
func (g *generator) callOperator(fn *lua.LFunction, e *binary) int {
	base := g.free
	left, right := g.registerOperand(e.left), g.registerOperand(e.right)
	a, b := g.use(left), g.use(right)
	g.release(base)
	g.reserve(3)
	g.move(base+2, b)
	g.move(base+1, a)
	g.evaluate(&constant{fn}, base)
	g.line = e.line
	g.emit(lua.OP_CALL, base, 3, 2)
	g.name(e.left, e.right)
	return base
}

// branch writes jumps that are taken if the truth of e is when, and returns them.
func (g *generator) branch(e expression, when bool) []int {
	g.descend()
	defer g.ascend()
	defer g.release(g.free)
	switch e := bare(e).(type) {
	case *constant:
		if lua.LVAsBool(e.value) != when {
			return nil
		}
		return []int{g.jump(lua.OP_JMP, 0)}
	case *unary:
		if e.operator == "not" {
			return g.branch(e.operand, !when)
		}
	case *binary:
		switch e.operator {
		case "and", "or":
			decisive := e.operator == "or"
			decided, jumps := g.branch(e.left, decisive), g.branch(e.right, when)
			if decisive == when {
				return append(decided, jumps...)
			}
			g.land(g.here(), decided...)
			return jumps
		case "==", "~=", "<", ">", "<=", ">=":
			return []int{g.compare(e, when)}
		}
	}
	return []int{g.test(g.use(g.registerOperand(e)), when)}
}

// test writes a jump that is taken if the truth of a register is when.
func (g *generator) test(register int, when bool) int {
	g.emit(lua.OP_TEST, register, 0, bit(when))
	return g.jump(lua.OP_JMP, 0)
}

// compare writes a jump that is taken if the outcome of a comparison is when.
func (g *generator) compare(e *binary, when bool) int {
	left, right := g.operand(e.left), g.operand(e.right)
	if e.operator[0] == '>' {
		left, right = right, left
	}
	op := lua.OP_EQ
	switch e.operator {
	case "<", ">":
		op = lua.OP_LT
	case "<=", ">=":
		op = lua.OP_LE
	case "~=":
		when = !when
	}
	g.operate(op, bit(when), left, right, e.line)
	return g.jump(lua.OP_JMP, 0)
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
