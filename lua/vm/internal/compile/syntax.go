package compile

import lua "github.com/yuin/gopher-lua"

// variable is one declaration of a local.
type variable struct {
	name     string
	owner    *function
	shadows  *variable
	origin   Origin // of its first value
	used     bool
	captured bool // by an inner function
	assigned bool // after its declaration
	register int  // set by the generator
}

func (v *variable) boxed() bool { return v.captured && v.assigned }

// An expression is one of the pointer types below.
type expression interface{ isExpression() }

type (
	constant struct{ value lua.LValue }
	vararg   struct{}
	local    struct{ *variable } // of this function or of one around it
	global   struct {
		name string
		line int
	}
	index struct {
		object, key expression
		line        int
	}
	call struct {
		callee    expression // the receiver, if there is a method
		method    string
		arguments []expression
		line      int
	}
	parenthesized struct{ inner expression }
	unary         struct {
		operator string
		operand  expression
		line     int
	}
	binary struct {
		operator    string
		left, right expression
		line        int
	}
	constructor struct{ fields []field }
	function    struct {
		outer          *function
		parameters     []*variable
		variadic       bool
		usesVararg     bool
		arg            *variable // Lua 5.0's table of further arguments
		upvalues       []*variable
		body           block
		line, lastLine int
	}
)

// field is an item of a table constructor. A list item has no key.
type field struct {
	key, value      expression
	firstLine, line int
}

func (*constant) isExpression()      {}
func (*vararg) isExpression()        {}
func (*local) isExpression()         {}
func (*global) isExpression()        {}
func (*index) isExpression()         {}
func (*call) isExpression()          {}
func (*parenthesized) isExpression() {}
func (*unary) isExpression()         {}
func (*binary) isExpression()        {}
func (*constructor) isExpression()   {}
func (*function) isExpression()      {}

// yieldsMany reports whether e gives any number of values at the end of a list.
func yieldsMany(e expression) bool {
	switch e.(type) {
	case *call, *vararg:
		return true
	}
	return false
}

// bare strips parentheses, which mean nothing where one value is wanted.
func bare(e expression) expression {
	for {
		p, ok := e.(*parenthesized)
		if !ok {
			return e
		}
		e = p.inner
	}
}

// A statement generates its own code.
type statement interface{ generate(g *generator) }

// block is a scope: statements, each with the line on which it starts.
type block []placed

type placed struct {
	statement
	line int
}

type (
	declaration struct {
		variables []*variable
		values    []expression
	}
	localFunction struct {
		variable *variable
		function *function
	}
	assignment struct {
		targets, values []expression
		line            int
	}
	conditional struct {
		conditions []expression
		branches   []block // one more than the conditions if there is an else
	}
	whileLoop struct {
		condition expression
		body      block
	}
	repeatLoop struct {
		body      block
		condition expression
	}
	numericFor struct {
		variable *variable
		controls []expression // start, limit, step
		body     block
		line     int
	}
	genericFor struct {
		variables []*variable
		values    []expression
		body      block
		line      int
	}
	returnStatement struct{ values []expression }
	breakStatement  struct{}
)
