package compile

import (
	"strings"
	"unicode/utf8"

	"github.com/hypercover/hypercover/lua/vm/internal/number"
)

// The kind of a keyword or a symbol is its own text. These are the other kinds.
const (
	tokenEnd    = "<eof>"
	tokenName   = "<name>"
	tokenNumber = "<number>"
	tokenString = "<string>"
)

type token struct {
	kind   string
	text   string // of a name or a string
	number float64
	start  int
	line   int
}

type lexer struct {
	name, text string
	at, line   int
	tokens     int
	poll       func()

	// These serve to name the cause of a mistake.
	previous token // the one before the parser's current token
	hashLine int   // of the latest # that looks like a comment
	escapes  []LaterEscape
}

func isKeyword(word string) bool {
	switch word {
	case "and", "break", "do", "else", "elseif", "end", "false", "for", "function", "if", "in",
		"local", "nil", "not", "or", "repeat", "return", "then", "true", "until", "while":
		return true
	}
	return false
}

func isDigit(c byte) bool   { return '0' <= c && c <= '9' }
func isLetter(c byte) bool  { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' }
func isWord(c byte) bool    { return isLetter(c) || isDigit(c) }
func isNewline(c byte) bool { return c == '\n' || c == '\r' }

// peek returns the byte that far ahead, or 0 past the end.
func (x *lexer) peek(ahead int) byte {
	if x.at+ahead >= len(x.text) {
		return 0
	}
	return x.text[x.at+ahead]
}

func (x *lexer) atEnd() bool { return x.at >= len(x.text) }

func (x *lexer) skipWhile(accept func(byte) bool) {
	for !x.atEnd() && accept(x.text[x.at]) {
		x.at++
	}
}

// newline passes one line break: \n, \r, or both in either order.
func (x *lexer) newline() {
	if isNewline(x.peek(1)) && x.peek(1) != x.peek(0) {
		x.at++
	}
	x.at++
	x.line++
}

func (x *lexer) scan() token {
	if x.tokens++; x.tokens > maxTokens {
		refuse(x.name, x.line, "the script has more than %d tokens; build large data with a loop", maxTokens)
	} else if x.tokens%(1<<14) == 0 {
		x.poll()
	}
	x.skipSpace()
	t := token{start: x.at, line: x.line}
	switch c := x.peek(0); {
	case x.atEnd():
		t.kind = tokenEnd
	case isLetter(c):
		x.skipWhile(isWord)
		t.kind, t.text = tokenName, x.text[t.start:x.at]
		if isKeyword(t.text) {
			t.kind = t.text
		}
	case isDigit(c), c == '.' && isDigit(x.peek(1)):
		t.kind, t.number = tokenNumber, x.numeral(t)
	case c == '"', c == '\'':
		t.kind, t.text = tokenString, x.quoted(t)
	case x.longBracket() >= 0:
		t.kind, t.text = tokenString, x.long("string")
	case c == '[' && x.peek(1) == '=':
		x.at++
		x.skipWhile(func(c byte) bool { return c == '=' })
		x.failNear(t, "invalid long string delimiter")
	default:
		x.at += x.symbolLength()
		if t.kind = x.text[t.start:x.at]; t.kind == "#" {
			x.noteHash(t)
		}
	}
	return t
}

func (x *lexer) symbolLength() int {
	switch first, second := x.peek(0), x.peek(1); {
	case first == '.' && second == '.' && x.peek(2) == '.':
		return 3
	case first == '.' && second == '.', second == '=' && strings.IndexByte("=~<>", first) >= 0:
		return 2
	}
	_, size := utf8.DecodeRuneInString(x.text[x.at:])
	return size
}

func (x *lexer) skipSpace() {
	for {
		switch c := x.peek(0); {
		case isNewline(c):
			x.newline()
		case c == ' ', c == '\t', c == '\v', c == '\f':
			x.at++
		case c == '-' && x.peek(1) == '-':
			if x.at += 2; x.longBracket() >= 0 {
				x.long("comment")
			} else {
				x.skipWhile(func(c byte) bool { return !isNewline(c) })
			}
		default:
			return
		}
	}
}

// numeral takes all that could belong to a number, so that "3x" and "1.2.3" are mistakes.
func (x *lexer) numeral(t token) float64 {
	x.skipWhile(func(c byte) bool { return isDigit(c) || c == '.' })
	if x.peek(0)|0x20 == 'e' && (x.peek(1) == '+' || x.peek(1) == '-') {
		x.at += 2
	}
	x.skipWhile(isWord)
	n, ok := number.Parse(x.text[t.start:x.at])
	if !ok {
		x.failNear(t, "malformed number")
	}
	return n
}

func (x *lexer) quoted(t token) string {
	quote := x.peek(0)
	x.at++
	start := x.at
	x.skipWhile(func(c byte) bool { return c != quote && c != '\\' && !isNewline(c) })
	if x.peek(0) == quote { // Most strings have no escape, and need no copy.
		x.at++
		return x.text[start : x.at-1]
	}
	for value := []byte(x.text[start:x.at]); ; {
		switch c := x.peek(0); {
		case x.atEnd():
			x.failNear(token{kind: tokenEnd, start: t.start, line: t.line}, "unfinished string")
		case isNewline(c):
			x.failNear(t, "unfinished string")
		case c == quote:
			x.at++
			return string(value)
		case c == '\\':
			x.at++
			value = append(value, x.escape(t))
		default:
			x.at++
			value = append(value, c)
		}
	}
}

// escape reads what follows a backslash.
func (x *lexer) escape(t token) byte {
	c := x.peek(0)
	if isNewline(c) {
		x.newline()
		return '\n'
	}
	if !isDigit(c) {
		x.noteEscape()
		x.at++
		if i := strings.IndexByte("abfnrtv", c); i >= 0 {
			return "\a\b\f\n\r\t\v"[i]
		}
		return c
	}
	code := 0
	for end := x.at + 3; x.at < end && isDigit(x.peek(0)); x.at++ {
		code = 10*code + int(x.peek(0)-'0')
	}
	if code > 255 {
		x.failNear(t, "escape sequence too large")
	}
	return byte(code)
}

// longBracket returns the number of "=" in the "[==[" that comes next, or -1 if none does.
func (x *lexer) longBracket() int {
	if x.peek(0) != '[' {
		return -1
	}
	level := 0
	for x.peek(1+level) == '=' {
		level++
	}
	if x.peek(1+level) != '[' {
		return -1
	}
	return level
}

// long reads a string or a comment in long brackets.
func (x *lexer) long(what string) string {
	level := x.longBracket()
	if x.at += level + 2; isNewline(x.peek(0)) {
		x.newline()
	}
	closing := "]" + strings.Repeat("=", level) + "]"
	length := strings.Index(x.text[x.at:], closing)
	end := x.at + length
	if length < 0 {
		end = len(x.text)
	}
	value := make([]byte, 0, end-x.at)
	for x.at < end {
		if c := x.peek(0); isNewline(c) {
			x.newline()
			value = append(value, '\n')
		} else {
			x.at++
			value = append(value, c)
		}
	}
	if length < 0 {
		x.failNear(token{kind: tokenEnd, start: x.at, line: x.line}, "unfinished long %s", what)
	}
	x.at += len(closing)
	return string(value)
}
