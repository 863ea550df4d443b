package compile

import "slices"

// parser descends through the grammar of the Lua 5.1 manual, with its messages.
type parser struct {
	lexer
	token    token
	lastLine int // on which the previous token ended
	nesting  int

	function *function
	visible  []*variable          // in order of declaration
	byName   map[string]*variable // the innermost of them with each name
	inLoop   bool
	globals  map[string]int // numbered in order of appearance
}

func (p *parser) chunk() *function {
	main := &function{variadic: true}
	p.function, p.byName, p.globals = main, map[string]*variable{}, map[string]int{}
	p.next()
	main.body = p.block()
	if p.token.kind != tokenEnd {
		p.fail("'<eof>' expected")
	}
	return main
}

func (p *parser) next() {
	p.lastLine, p.previous = p.line, p.token
	p.token = p.scan()
}

// lookahead returns the kind of the token after this one.
func (p *parser) lookahead() string {
	ahead := p.lexer
	return ahead.scan().kind
}

func (p *parser) fail(format string, args ...any) { p.failNear(p.token, format, args...) }

func (p *parser) accept(kind string) bool {
	if p.token.kind != kind {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(kind string) {
	if !p.accept(kind) {
		p.fail("'%s' expected", kind)
	}
}

// expectClosing expects the token that closes opening.
func (p *parser) expectClosing(kind string, opening token) {
	if p.token.kind != kind && opening.line != p.line {
		p.fail("'%s' expected (to close '%s' at line %d)", kind, opening.kind, opening.line)
	}
	p.expect(kind)
}

func (p *parser) identifier() string {
	name := p.token.text
	p.expect(tokenName)
	return name
}

// enter guards each recursion of the parser; leave undoes it.
func (p *parser) enter() {
	if p.nesting++; p.nesting > maxNesting {
		refuse(p.name, p.line, "the code is nested more than %d levels deep; name its parts with local variables", maxNesting)
	}
}

func (p *parser) leave() { p.nesting-- }

// declare brings a new variable into scope.
func (p *parser) declare(name string) *variable {
	if n := len(p.visible); n >= maxLocals && p.visible[n-maxLocals].owner == p.function {
		p.tooManyLocals()
	}
	v := &variable{name: name, owner: p.function, shadows: p.byName[name]}
	p.visible, p.byName[name] = append(p.visible, v), v
	return v
}

func (p *parser) tooManyLocals() {
	refuse(p.name, p.lastLine, "a function has more than %d local variables; keep some in a table", maxLocals)
}

func (p *parser) declareAll(names []string) []*variable {
	variables := make([]*variable, len(names))
	for i, name := range names {
		variables[i] = p.declare(name)
	}
	return variables
}

// resolve returns what a name means here.
func (p *parser) resolve(name string) expression {
	if v := p.byName[name]; v != nil {
		p.use(v)
		return &local{v}
	}
	if _, known := p.globals[name]; !known {
		if len(p.globals) == maxGlobals {
			refuse(p.name, p.lastLine, "the script names more than %d global variables; keep them in a table", maxGlobals)
		}
		p.globals[name] = len(p.globals)
	}
	return &global{name, p.lastLine}
}

// use hands a variable down through the functions between its owner and this one.
func (p *parser) use(v *variable) {
	v.used = true
	for f := p.function; f != v.owner && !slices.Contains(f.upvalues, v); f = f.outer {
		if len(f.upvalues) == maxUpvalues {
			refuse(p.name, f.line, "a function uses more than %d outer variables; keep some in a table", maxUpvalues)
		}
		v.captured = true
		f.upvalues = append(f.upvalues, v)
	}
}

// closeScope forgets all but the first n visible variables.
func (p *parser) closeScope(n int) {
	for _, v := range slices.Backward(p.visible[n:]) {
		p.byName[v.name] = v.shadows
	}
	p.visible = p.visible[:n]
}

// functionBody parses parameters and statements, after the given "function".
func (p *parser) functionBody(opening token, isMethod bool) *function {
	f := &function{outer: p.function, line: opening.line}
	defer p.closeScope(len(p.visible))
	inLoop := p.inLoop
	p.function, p.inLoop = f, false
	if isMethod {
		f.parameters = append(f.parameters, p.declare("self"))
	}
	p.expect("(")
	for more := p.token.kind != ")"; more; more = !f.variadic && p.accept(",") {
		switch {
		case p.accept("..."):
			f.variadic, f.arg = true, p.declare("arg")
		case p.token.kind == tokenName:
			f.parameters = append(f.parameters, p.declare(p.identifier()))
		default:
			p.fail("<name> or '...' expected")
		}
	}
	p.expect(")")
	f.body = p.block()
	f.lastLine = p.line
	p.expectClosing("end", opening)
	p.function, p.inLoop = f.outer, inLoop
	return f
}
