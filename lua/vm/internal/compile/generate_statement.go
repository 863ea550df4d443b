package compile

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
)

func (g *generator) statements(b block) {
	for _, s := range b {
		g.line = s.line
		s.generate(g)
	}
}

func (b block) generate(g *generator) { g.scope(func() { g.statements(b) }) }

func (c *call) generate(g *generator) { g.pushMany(c, 0) }

func (s *declaration) generate(g *generator) {
	g.activate(s.variables, g.pushExactly(s.values, len(s.variables)))
}

func (s *localFunction) generate(g *generator) {
	g.activate([]*variable{s.variable}, g.pushExactly(nil, 1))
	g.assign(place{target: &local{s.variable}}, s.function, g.line)
}

// place is the target of an assignment, with its table and key if it has them.
type place struct {
	target      expression
	object, key operand
}

// As in the reference interpreter, tables and keys are evaluated first, then
// the values, and then the targets are set from right to left.
func (s *assignment) generate(g *generator) {
	defer g.release(g.free)
	places := make([]place, len(s.targets))
	for i, target := range s.targets {
		places[i].target = target
		switch target := target.(type) {
		case *index:
			places[i].object, places[i].key = g.registerOperand(target.object), g.operand(target.key)
		case *local:
			g.detach(places[:i], target)
		}
	}
	if len(places) == 1 && len(s.values) == 1 {
		g.assign(places[0], s.values[0], s.line)
		return
	}
	first := g.pushExactly(s.values, len(places))
	for i, p := range slices.Backward(places) {
		g.store(p, operand{slot: first + i}, s.line)
	}
}

// detach makes the places that use a local as their table or key use a copy,
// since the local is set before they are.
func (g *generator) detach(places []place, l *local) {
	const none = -1
	copied := operand{slot: none}
	replace := func(o *operand, e expression) {
		// An operand that stands for the variable is its register, or is still to be read from its box.
		if used, ok := bare(e).(*local); ok && used.variable == l.variable && (o.slot == l.register || o.late != nil) {
			if copied.slot == none {
				copied.slot = g.push(l)
			}
			*o = copied
		}
	}
	for i := range places {
		if x, ok := places[i].target.(*index); ok && l.owner == g.function {
			replace(&places[i].object, x.object)
			replace(&places[i].key, x.key)
		}
	}
}

func (g *generator) assign(p place, value expression, line int) {
	defer g.release(g.free)
	if l, ok := p.target.(*local); ok && !l.boxed() {
		g.evaluate(value, l.register)
	} else {
		g.store(p, g.registerOperand(value), line)
	}
}

// store sets a place to a value in a register.
func (g *generator) store(p place, value operand, line int) {
	defer g.release(g.free)
	g.line = line
	switch target := p.target.(type) {
	case *local:
		if target.boxed() {
			g.emit(lua.OP_SETTABLE, g.holder(target.variable), g.boxKey(), g.use(value))
		} else {
			g.move(target.register, g.use(value))
		}
	case *global:
		g.emit(lua.OP_SETGLOBAL, g.use(value), g.globals[target.name], 0)
	case *index:
		g.operate(lua.OP_SETTABLE, g.use(p.object), p.key, value, line)
		g.name(target.object)
	}
}

func (s *conditional) generate(g *generator) {
	var done []int
	for i, body := range s.branches {
		var skip []int
		if i < len(s.conditions) {
			skip = g.branch(s.conditions[i], false)
		}
		body.generate(g)
		if i < len(s.branches)-1 {
			done = append(done, g.jump(lua.OP_JMP, 0))
		}
		g.land(g.here(), skip...)
	}
	g.land(g.here(), done...)
}

// loop runs body in a scope that break leaves.
func (g *generator) loop(body func()) {
	outer := g.breaks
	g.breaks = nil
	g.scope(body)
	g.land(g.here(), g.breaks...)
	g.breaks = outer
}

func (breakStatement) generate(g *generator) { g.breaks = append(g.breaks, g.jump(lua.OP_JMP, 0)) }

func (s *whileLoop) generate(g *generator) {
	g.loop(func() {
		start := g.here()
		g.breaks = g.branch(s.condition, false)
		g.statements(s.body)
		g.land(start, g.jump(lua.OP_JMP, 0))
	})
}

func (s *repeatLoop) generate(g *generator) {
	g.loop(func() {
		start := g.here()
		g.statements(s.body)
		g.land(start, g.branch(s.condition, false)...)
	})
}

// hidden declares the registers that drive a for loop, which the debug library counts.
func hidden(names ...string) []*variable {
	variables := make([]*variable, len(names))
	for i, name := range names {
		variables[i] = &variable{name: name}
	}
	return variables
}

func (s *numericFor) generate(g *generator) {
	g.loop(func() {
		base := g.free
		if slices.ContainsFunc(s.controls, func(e expression) bool { _, ok := numeral(e); return !ok }) {
			g.callRuntime(g.runtime.ForNumbers, len(s.controls), s.line, s.controls...)
		} else {
			g.pushList(s.controls)
		}
		g.activate(hidden("(for index)", "(for limit)", "(for step)"), base)
		enter := g.jump(lua.OP_FORPREP, base)
		g.activate([]*variable{s.variable}, g.reserve(1))
		g.statements(s.body)
		g.line = s.line
		g.land(g.here(), enter)
		g.land(enter+1, g.jump(lua.OP_FORLOOP, base))
	})
}

func (s *genericFor) generate(g *generator) {
	g.loop(func() {
		base := g.pushExactly(s.values, 3)
		g.activate(hidden("(for generator)", "(for state)", "(for control)"), base)
		enter := g.jump(lua.OP_JMP, 0)
		g.activate(s.variables, g.reserve(len(s.variables)))
		g.statements(s.body)
		g.line = s.line
		g.land(g.here(), enter)
		g.emit(lua.OP_TFORLOOP, base, 0, len(s.variables))
		g.land(enter+1, g.jump(lua.OP_JMP, 0))
	})
}

func (s *returnStatement) generate(g *generator) {
	defer g.release(g.free)
	// A main chunk keeps its frame: nothing loops through it, and its line helps in messages.
	if len(s.values) == 1 && g.function.outer != nil {
		if c, ok := s.values[0].(*call); ok {
			g.tailCall(c)
			return
		}
	}
	first := g.free
	g.emit(lua.OP_RETURN, first, g.pushList(s.values)+1, 0)
}
