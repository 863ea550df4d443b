package compile

import lua "github.com/yuin/gopher-lua"

// open is the count of a list whose length is known only when it runs.
// Instructions hold a count plus one, and so take 0 for that.
const open = -1

// pushMany evaluates a call or "..." into that many new registers and returns the first.
// Open results are not reserved, and the next instruction but for tests must take them.
func (g *generator) pushMany(e expression, count int) int {
	base := g.free
	if c, ok := e.(*call); ok {
		g.pushCallee(c)
		g.emitCall(lua.OP_CALL, c, base, g.pushArguments(c), count)
	} else {
		g.emit(lua.OP_VARARG, base, count+1, 0)
	}
	g.release(base)
	g.reserve(max(count, 0))
	return base
}

// pushList evaluates all the values of a list and returns their count.
func (g *generator) pushList(list []expression) int {
	for i, e := range list {
		if i == len(list)-1 && yieldsMany(e) {
			g.pushMany(e, open)
			return open
		}
		g.push(e)
	}
	return len(list)
}

// pushExactly evaluates a list, cut or filled with nil to count values, and returns the first register.
func (g *generator) pushExactly(list []expression, count int) int {
	first := g.free
	for i, e := range list {
		if i == len(list)-1 && yieldsMany(e) {
			g.pushMany(e, max(count-i, 0))
		} else {
			g.push(e)
		}
	}
	if missing := first + count - g.free; missing > 0 {
		g.emit(lua.OP_LOADNIL, g.reserve(missing), first+count-1, 0)
	}
	g.release(first + count)
	return first
}

// pushCallee pushes the function of a call and, for a method, the receiver after it.
func (g *generator) pushCallee(c *call) {
	if c.method == "" {
		g.push(c.callee)
		return
	}
	base := g.free
	g.push(c.callee)
	g.move(g.reserve(1), base)
	g.operate(lua.OP_GETTABLE, base, operand{slot: base + 1}, g.operand(&constant{lua.LString(c.method)}), c.line)
	g.name(c.callee)
	g.release(base + 2)
}

// pushArguments returns the count of the arguments, with the receiver.
func (g *generator) pushArguments(c *call) int {
	count := g.pushList(c.arguments)
	if count != open && c.method != "" {
		count++
	}
	return count
}

func (g *generator) emitCall(op int, c *call, base, arguments, results int) {
	g.line = c.line
	g.emit(op, base, arguments+1, results+1)
	g.nameCallee(c)
}

// callRuntime calls fn with one value of each argument, and returns the first of the results' registers.
func (g *generator) callRuntime(fn *lua.LFunction, results, line int, arguments ...expression) int {
	base := g.push(&constant{fn})
	for _, e := range arguments {
		g.push(e)
	}
	g.line = line
	g.emit(lua.OP_CALL, base, len(arguments)+1, results+1)
	g.name(arguments...)
	g.release(base + results)
	return base
}

// tailCall returns the results of a call. Whether the call replaces this
// function on the stack depends on the callee, so both ways are written.
func (g *generator) tailCall(c *call) {
	mayReplace := g.reserve(1)
	base := g.free
	g.pushCallee(c)
	ask := g.push(&constant{g.runtime.MayReplace})
	g.move(g.reserve(1), base)
	g.emit(lua.OP_CALL, ask, 2, 2)
	g.move(mayReplace, ask)
	g.release(ask)

	arguments := g.pushArguments(c)
	stay := g.test(mayReplace, false)
	g.emitCall(lua.OP_TAILCALL, c, base, arguments, open)
	g.land(g.here(), stay)
	g.emitCall(lua.OP_CALL, c, base, arguments, open)
	g.emit(lua.OP_RETURN, base, open+1, 0)
}

// constructor builds a table in a new register, which it returns.
func (g *generator) constructor(c *constructor) int {
	const largestArgument = 1<<9 - 1
	table, items := g.reserve(1), 0
	for _, f := range c.fields {
		items += bit(f.key == nil)
	}
	// Without a size, gopher-lua makes room for 32 entries when the first is set.
	listSize, mapSize := min(items, largestArgument), min(len(c.fields)-items, largestArgument)
	if len(c.fields) == 0 {
		listSize, mapSize = 7, 1
	}
	g.emit(lua.OP_NEWTABLE, table, listSize, mapSize)

	batch := 0
	flush := func(count int) {
		if batch++; batch <= largestArgument {
			g.emit(lua.OP_SETLIST, table, count, batch)
		} else {
			g.emit(lua.OP_SETLIST, table, count, 0)
			g.emitWord(uint32(batch))
		}
		g.release(table + 1)
	}
	for i, f := range c.fields {
		switch free := g.free; {
		case f.key != nil:
			g.operate(lua.OP_SETTABLE, table, g.operand(f.key), g.operand(f.value), f.line)
			g.release(free)
		case i == len(c.fields)-1 && yieldsMany(f.value):
			g.pushMany(f.value, open)
			flush(0)
		case g.push(f.value) == table+lua.FieldsPerFlush:
			flush(lua.FieldsPerFlush)
		}
	}
	if waiting := g.free - table - 1; waiting > 0 {
		flush(waiting)
	}
	if last := len(c.fields) - 1; items > listSize || last >= 0 && c.fields[last].key == nil && yieldsMany(c.fields[last].value) {
		g.move(g.reserve(1), table)
		g.evaluate(&constant{g.runtime.FitList}, table)
		g.emit(lua.OP_CALL, table, 2, 2)
		g.release(table + 1)
	}
	return table
}
