package compile

import lua "github.com/yuin/gopher-lua"

func (p *parser) atBlockEnd() bool {
	switch p.token.kind {
	case "else", "elseif", "end", "until", tokenEnd:
		return true
	}
	return false
}

func (p *parser) block() block {
	defer p.closeScope(len(p.visible))
	return p.statements()
}

// statements parses a block and leaves its variables visible.
func (p *parser) statements() block {
	p.enter()
	defer p.leave()
	var b block
	for last := false; !last && !p.atBlockEnd(); p.accept(";") {
		first := p.token
		last = first.kind == "return" || first.kind == "break"
		b = append(b, placed{p.statement(), first.line})
	}
	return b
}

func (p *parser) statement() statement {
	first := p.token
	switch {
	case p.accept("if"):
		return p.conditional(first)
	case p.accept("while"):
		return &whileLoop{condition: p.expression(), body: p.loopBody(first)}
	case p.accept("do"):
		body := p.block()
		p.expectClosing("end", first)
		return body
	case p.accept("for"):
		return p.forLoop(first)
	case p.accept("repeat"):
		defer p.closeScope(len(p.visible))
		body := p.loopStatements()
		p.expectClosing("until", first)
		return &repeatLoop{body, p.expression()}
	case p.accept("function"):
		return p.functionStatement(first)
	case p.accept("local"):
		return p.localStatement()
	case p.accept("return"):
		if p.atBlockEnd() || p.token.kind == ";" {
			return &returnStatement{}
		}
		return &returnStatement{p.expressions()}
	case p.accept("break"):
		if !p.inLoop {
			p.previous = token{} // That it does not end its block is beside the point.
			p.fail("no loop to break")
		}
		return breakStatement{}
	}
	e := p.suffixed()
	if c, ok := e.(*call); ok {
		return c
	}
	return p.assignment(e)
}

func (p *parser) conditional(opening token) statement {
	s := &conditional{}
	for more := true; more; more = p.accept("elseif") {
		s.conditions = append(s.conditions, p.expression())
		p.expect("then")
		s.branches = append(s.branches, p.block())
	}
	if p.accept("else") {
		s.branches = append(s.branches, p.block())
	}
	p.expectClosing("end", opening)
	return s
}

func (p *parser) loopStatements() block {
	defer func(inLoop bool) { p.inLoop = inLoop }(p.inLoop)
	p.inLoop = true
	return p.statements()
}

// loopBody parses "do ... end".
func (p *parser) loopBody(opening token) block {
	defer p.closeScope(len(p.visible))
	p.expect("do")
	body := p.loopStatements()
	p.expectClosing("end", opening)
	return body
}

func (p *parser) forLoop(opening token) statement {
	defer p.closeScope(len(p.visible))
	names := p.names()
	if len(names) == 1 && p.accept("=") {
		controls := []expression{p.expression(), nil, &constant{lua.LNumber(1)}}
		p.expect(",")
		if controls[1] = p.expression(); p.accept(",") {
			controls[2] = p.expression()
		}
		return &numericFor{p.declare(names[0]), controls, p.loopBody(opening), opening.line}
	}
	if len(names) == 1 && p.token.kind != "in" {
		p.fail("'=' or 'in' expected")
	}
	p.expect("in")
	line := p.line
	values := p.expressions()
	return &genericFor{p.declareAll(names), values, p.loopBody(opening), line}
}

func (p *parser) names() []string {
	names := []string{p.identifier()}
	for p.accept(",") {
		if names = append(names, p.identifier()); len(names) > maxLocals {
			p.tooManyLocals()
		}
	}
	return names
}

func (p *parser) localStatement() statement {
	if opening := p.token; p.accept("function") {
		return &localFunction{p.declare(p.identifier()), p.functionBody(opening, false)}
	}
	names := p.names()
	var values []expression
	if p.accept("=") {
		values = p.expressions()
	}
	variables := p.declareAll(names)
	for i := range min(len(variables), len(values)) {
		variables[i].origin = originOf(values[i])
	}
	return &declaration{variables, values}
}

func (p *parser) functionStatement(opening token) statement {
	target, isMethod := p.resolve(p.identifier()), false
	for links := 0; !isMethod && (p.token.kind == "." || p.token.kind == ":"); links++ {
		p.checkChain(links)
		isMethod = p.token.kind == ":"
		p.next()
		target = &index{target, &constant{lua.LString(p.identifier())}, p.lastLine}
	}
	return &assignment{[]expression{p.target(target)}, []expression{p.functionBody(opening, isMethod)}, opening.line}
}

func (p *parser) assignment(first expression) statement {
	targets := []expression{p.target(first)}
	for p.accept(",") {
		if targets = append(targets, p.target(p.suffixed())); len(targets) > maxLocals {
			refuse(p.name, p.line, "an assignment has more than %d targets; split it", maxLocals)
		}
	}
	p.expect("=")
	values := p.expressions()
	return &assignment{targets, values, p.lastLine}
}

// target checks that e can be assigned to, and notes that it is.
func (p *parser) target(e expression) expression {
	switch e := e.(type) {
	case *local:
		e.assigned = true
	case *global, *index:
	default:
		p.fail("syntax error")
	}
	return e
}
