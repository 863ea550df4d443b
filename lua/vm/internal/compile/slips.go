package compile

import (
	lua "github.com/yuin/gopher-lua"
)

// Survey is what a chunk does with its names, for warnings of likely slips.
type Survey struct {
	Reads    []GlobalRead    // in order of appearance
	Assigned map[string]int  // the first line that sets each global
	Locals   map[string]bool // the names of all local variables
	Optional map[string]bool // the globals that have a default, as in "n or 3"
	Repeats  []RepeatedField
	Escapes  []LaterEscape

	deferred int // how many functions and loops surround the code at hand
}

// GlobalRead is a place where a global is read and nil would raise no error.
type GlobalRead struct {
	Name  string
	Line  int
	Test  bool // the code only asks whether it is set
	Early bool // it certainly runs before every assignment in the chunk
}

// RepeatedField is a key that one table constructor has twice.
type RepeatedField struct {
	Key           lua.LValue
	Line, Earlier int
}

// role is what the code around an expression does with it.
type role int

const (
	asValue   role = iota // passes it on
	asTest                // asks whether it is nil or false
	asOperand             // fails if it is nil
)

func (s *Survey) chunk(main *function) {
	s.Assigned, s.Locals, s.Optional = map[string]int{}, map[string]bool{}, map[string]bool{}
	s.block(main.body)
}

func (s *Survey) block(b block) {
	for _, p := range b {
		s.statement(p.statement)
	}
}

// later surveys a body that may run after the code that follows it.
func (s *Survey) later(variables []*variable, body block, conditions ...expression) {
	s.deferred++
	s.declare(variables...)
	s.block(body)
	s.expressions(asTest, conditions...)
	s.deferred--
}

func (s *Survey) declare(variables ...*variable) {
	for _, v := range variables {
		s.Locals[v.name] = true
	}
}

func (s *Survey) statement(st statement) {
	switch st := st.(type) {
	case block:
		s.block(st)
	case *call:
		s.expression(asValue, st)
	case *declaration:
		s.declare(st.variables...)
		s.expressions(asValue, st.values...)
	case *localFunction:
		s.declare(st.variable)
		s.expression(asValue, st.function)
	case *assignment:
		s.expressions(asValue, st.values...)
		for _, target := range st.targets {
			if g, ok := target.(*global); ok && s.Assigned[g.name] == 0 {
				s.Assigned[g.name] = g.line
			}
		}
		s.expressions(asOperand, st.targets...)
	case *conditional:
		s.expressions(asTest, st.conditions...)
		for _, branch := range st.branches {
			s.block(branch)
		}
	case *whileLoop:
		s.later(nil, st.body, st.condition)
	case *repeatLoop:
		s.later(nil, st.body, st.condition)
	case *numericFor:
		s.expressions(asOperand, st.controls...)
		s.later([]*variable{st.variable}, st.body)
	case *genericFor:
		s.expressions(asValue, st.values...)
		s.later(st.variables, st.body)
	case *returnStatement:
		s.expressions(asValue, st.values...)
	}
}

func (s *Survey) expressions(as role, list ...expression) {
	for _, e := range list {
		s.expression(as, e)
	}
}

func (s *Survey) expression(as role, e expression) {
	switch e := bare(e).(type) {
	case *global:
		if as != asOperand {
			s.Reads = append(s.Reads, GlobalRead{e.name, e.line, as == asTest, s.deferred == 0 && s.Assigned[e.name] == 0})
		}
	case *index:
		s.expression(asOperand, e.object)
		s.expression(asValue, e.key)
	case *call:
		s.expression(asOperand, e.callee)
		if g, ok := e.callee.(*global); ok && g.name == "type" {
			s.expressions(asTest, e.arguments...)
		} else {
			s.expressions(asValue, e.arguments...)
		}
	case *unary:
		if as = asOperand; e.operator == "not" {
			as = asTest
		}
		s.expression(as, e.operand)
	case *binary:
		s.binary(as, e)
	case *constructor:
		s.constructor(e)
	case *function:
		s.later(e.parameters, e.body)
	}
}

func (s *Survey) binary(as role, e *binary) {
	left, right := asOperand, asOperand
	switch e.operator {
	case "and", "or":
		left, right = asTest, as
	case "==", "~=":
		if left, right = asValue, asValue; isNil(e.left) || isNil(e.right) {
			left, right = asTest, asTest
		}
	}
	if g, ok := bare(e.left).(*global); ok && e.operator == "or" && as != asTest {
		s.Optional[g.name] = true
	}
	// In "a and b or c", b is the value that is chosen.
	if choice, ok := bare(e.left).(*binary); ok && e.operator == "or" && choice.operator == "and" {
		left = as
	}
	s.expression(left, e.left)
	s.expression(right, e.right)
}

func isNil(e expression) bool {
	c, ok := e.(*constant)
	return ok && c.value == lua.LNil
}

func (s *Survey) constructor(c *constructor) {
	keyed := false
	for _, f := range c.fields {
		keyed = keyed || f.key != nil
		s.expressions(asValue, f.key, f.value)
	}
	if !keyed {
		return
	}
	lines, items := map[lua.LValue]int{}, 0
	for _, f := range c.fields {
		var key lua.LValue
		if written, ok := f.key.(*constant); ok {
			key = written.value
		} else if f.key == nil {
			items++
			key = lua.LNumber(items)
		} else {
			continue
		}
		if earlier, ok := lines[key]; ok {
			s.Repeats = append(s.Repeats, RepeatedField{key, f.firstLine, earlier})
		}
		lines[key] = f.firstLine
	}
}
