package compile

import lua "github.com/yuin/gopher-lua"

const unaryPrecedence = 7

// precedence is 0 for what is no binary operator.
func precedence(operator string) int {
	switch operator {
	case "or":
		return 1
	case "and":
		return 2
	case "<", ">", "<=", ">=", "~=", "==":
		return 3
	case "..":
		return 4
	case "+", "-":
		return 5
	case "*", "/", "%":
		return 6
	case "^":
		return 8
	}
	return 0
}

const chainTooLong = "an expression chains more than %d operators, calls or indexes; use a loop"

func (p *parser) checkChain(links int) {
	if links >= maxChain {
		refuse(p.name, p.line, chainTooLong, maxChain)
	}
}

func (p *parser) expressions() []expression {
	list := []expression{p.expression()}
	for p.accept(",") {
		list = append(list, p.expression())
	}
	return list
}

func (p *parser) expression() expression { return p.above(0) }

// above parses an expression whose binary operators have more than the given precedence.
func (p *parser) above(floor int) expression {
	p.enter()
	defer p.leave()
	e := p.prefixed()
	for links := 0; precedence(p.token.kind) > floor; links++ {
		p.checkChain(links)
		operator := p.token.kind
		level := precedence(operator)
		if operator == ".." || operator == "^" {
			level-- // these group to the right
		}
		p.next()
		right := p.above(level)
		e = &binary{operator, e, right, p.lastLine}
	}
	return e
}

func (p *parser) prefixed() expression {
	operator := p.token.kind
	if operator != "not" && operator != "-" && operator != "#" {
		return p.simple()
	}
	p.next()
	operand := p.above(unaryPrecedence)
	if n, ok := numeral(operand); ok && operator == "-" && n != 0 {
		return &constant{-n}
	}
	return &unary{operator, operand, p.lastLine}
}

func numeral(e expression) (n lua.LNumber, ok bool) {
	if c, isConstant := e.(*constant); isConstant {
		n, ok = c.value.(lua.LNumber)
	}
	return n, ok
}

func (p *parser) simple() expression {
	t := p.token
	switch {
	case p.accept(tokenNumber):
		return &constant{lua.LNumber(t.number)}
	case p.accept(tokenString):
		return &constant{lua.LString(t.text)}
	case p.accept("nil"):
		return &constant{lua.LNil}
	case p.accept("true"), p.accept("false"):
		return &constant{lua.LBool(t.kind == "true")}
	case p.accept("function"):
		return p.functionBody(t, false)
	case t.kind == "{":
		return p.constructor()
	case t.kind == "...":
		if !p.function.variadic {
			p.fail("cannot use '...' outside a vararg function")
		}
		p.function.usesVararg = true
		p.next()
		return &vararg{}
	}
	return p.suffixed()
}

func (p *parser) primary() expression {
	if p.token.kind == tokenName {
		return p.resolve(p.identifier())
	}
	opening := p.token
	if !p.accept("(") {
		p.fail("unexpected symbol")
	}
	inner := p.expression()
	p.expectClosing(")", opening)
	return &parenthesized{inner}
}

// suffixed parses a name or a parenthesis with the indexes and calls that follow it.
func (p *parser) suffixed() expression {
	e := p.primary()
	for links := 0; ; links++ {
		switch kind := p.token.kind; {
		case p.accept("."):
			key := &constant{lua.LString(p.identifier())}
			e = &index{e, key, p.lastLine}
		case p.accept("["):
			key := p.expression()
			p.expect("]")
			e = &index{e, key, p.lastLine}
		case p.accept(":"):
			e = p.call(e, p.identifier())
		case kind == "(", kind == "{", kind == tokenString:
			e = p.call(e, "")
		default:
			return e
		}
		p.checkChain(links)
	}
}

func (p *parser) call(callee expression, method string) expression {
	opening := p.token
	c := &call{callee: callee, method: method, line: opening.line}
	switch opening.kind {
	case "{", tokenString:
		c.arguments = []expression{p.simple()}
	case "(":
		if opening.line != p.lastLine {
			p.fail("ambiguous syntax (function call x new statement)")
		}
		if p.next(); p.token.kind != ")" {
			c.arguments = p.expressions()
		}
		p.expectClosing(")", opening)
	default:
		p.fail("function arguments expected")
	}
	return c
}

func (p *parser) constructor() expression {
	opening, c := p.token, &constructor{}
	p.next()
	for more := true; more && p.token.kind != "}"; more = p.accept(",") || p.accept(";") {
		var key expression
		firstLine := p.token.line
		if p.accept("[") {
			key = p.expression()
			p.expect("]")
		} else if p.token.kind == tokenName && p.lookahead() == "=" {
			key = &constant{lua.LString(p.identifier())}
		}
		if key != nil {
			p.expect("=")
		}
		value := p.expression()
		c.fields = append(c.fields, field{key, value, firstLine, p.lastLine})
	}
	p.expectClosing("}", opening)
	return c
}
