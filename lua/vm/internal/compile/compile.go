// Package compile translates Lua 5.1 to the instructions of gopher-lua's virtual machine.
//
// gopher-lua's own compiler gets ordinary programs wrong: multiple assignment,
// "and" and "or" into a local, long table constructors, break out of a block
// with closures, the scope of "local f = function". This one also steers clear
// of the faults of the machine itself:
//
//   - An error detaches every open upvalue, so no upvalue is left open. A closure
//     copies the variables that it captures, and one that is both captured and
//     assigned to lives in a box: a table that holds the value at index 1.
//   - The instructions for "..", "#", "%" and "^" give other results than Lua's, so
//     these operators call the functions of a [Runtime].
//
// The parser builds a tree and resolves names; the generator then knows which
// variables need a box, and walks the tree once.
package compile

import (
	"fmt"
	"strings"
	"unicode/utf8"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"

	"github.com/hypercover/hypercover/engine/source"
)

// The limits on source text. The last four follow from the instruction format.
const (
	maxTokens    = 4_000_000
	maxNesting   = 200    // blocks, brackets and prefix operators inside each other
	maxChain     = 10_000 // operators, calls and indexes that apply to each other's results
	maxGlobals   = 10_000 // distinct names
	maxLocals    = 200
	maxRegisters = 250
	maxUpvalues  = 255
	maxIndex     = 1<<18 - 1 // constants or functions in a function
	maxJump      = maxIndex >> 1
)

// Runtime is what compiled code calls.
type Runtime struct {
	Concat     *lua.LFunction // joins all its arguments
	Length     *lua.LFunction
	Modulo     *lua.LFunction
	Power      *lua.LFunction
	FitList    *lua.LFunction // gives a new table, or a copy, whose list has no spare capacity if it has holes
	ForNumbers *lua.LFunction // converts the start, limit and step of a loop
	MayReplace *lua.LFunction // whether a tail call to its argument may drop the caller's frame
	Poll       func()         // called now and then while compiling; it may panic to stop that
}

// Error is a mistake in the text, or a limit that it exceeds.
type Error struct {
	Cause *source.Error
	AtEnd bool   // more text could mend it
	Habit string // the end of Cause.Message that the reference interpreter would not give
}

func (e *Error) Error() string { return e.Cause.Error() }
func (e *Error) Unwrap() error { return e.Cause }

// Chunk compiles text, whose positions give name as their file. The error is an [*Error].
// It fills in survey, unless that is nil.
func Chunk(text, name string, runtime *Runtime, survey *Survey) (proto *lua.FunctionProto, err error) {
	defer func() {
		thrown := recover()
		if mistake, ok := thrown.(*Error); ok {
			err = mistake
		} else if thrown != nil {
			panic(thrown)
		}
	}()
	p := &parser{lexer: lexer{name: name, text: text, line: 1, poll: runtime.Poll}}
	main := p.chunk()
	if survey != nil {
		survey.chunk(main)
		survey.Escapes = p.escapes
	}
	template, err := withGlobals(p.globals, name)
	if err != nil {
		return nil, err
	}
	return generate(&unit{template: template, globals: p.globals, runtime: runtime}, main), nil
}

// withGlobals returns a prototype to make the others from. Instructions name
// globals through a private table that only gopher-lua's compiler can fill,
// so it is given a function that mentions each name, in order.
func withGlobals(globals map[string]int, name string) (*lua.FunctionProto, error) {
	mentions := make([]ast.Stmt, len(globals))
	for global, index := range globals {
		mentions[index] = &ast.ReturnStmt{Exprs: []ast.Expr{&ast.StringExpr{Value: global}}}
	}
	return lua.Compile(mentions, name)
}

// refuse abandons the compilation with a message about a whole line.
func refuse(name string, line int, format string, args ...any) {
	panic(&Error{Cause: source.Errorf(source.Position{File: name, Line: line}, format, args...)})
}

// failNear abandons the compilation with a message about a token.
func (x *lexer) failNear(t token, format string, args ...any) {
	mistake := &Error{
		Cause: &source.Error{Position: source.Position{File: x.name, Line: x.line}},
		AtEnd: t.kind == tokenEnd,
	}
	near := "<eof>"
	if !mistake.AtEnd {
		const longest = 80
		near = x.text[t.start:min(x.at, t.start+longest)]
		near, _, _ = strings.Cut(near, "\n")
		from := strings.LastIndexByte(x.text[:t.start], '\n') + 1
		mistake.Cause.Line = t.line
		mistake.Cause.Excerpt, _, _ = strings.Cut(x.text[from:], "\n")
		mistake.Cause.Column = utf8.RuneCountInString(x.text[from:t.start]) + 1
	}
	mistake.Cause.Message = fmt.Sprintf(format, args...) + " near '" + source.Printable(near) + "'"
	if habit := x.habit(t); habit != "" {
		mistake.Habit = "; " + habit
		mistake.Cause.Message += mistake.Habit
	}
	panic(mistake)
}
