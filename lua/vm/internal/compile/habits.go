package compile

import (
	"strings"
	"unicode/utf8"

	"github.com/hypercover/hypercover/engine/source"
)

// habit names the cause of a syntax error at the token t, if that is a habit from
// a later Lua, another language or a word processor. Otherwise it returns "".
func (x *lexer) habit(t token) string {
	rest, _, _ := strings.Cut(x.text[t.start:], "\n")
	if first, _ := utf8.DecodeRuneInString(rest); source.Lookalike(first) != "" {
		return source.Lookalike(first)
	}
	symbol, _ := utf8.DecodeRuneInString(t.kind)
	// The error shows at the first or the second character of an operator that Lua 5.1 lacks.
	spelt := func(operators ...string) bool {
		for _, operator := range operators {
			if strings.HasPrefix(rest, operator) || t.start > 0 && len(operator) > 1 && strings.HasPrefix(x.text[t.start-1:], operator) {
				return true
			}
		}
		return false
	}
	attribute := strings.ReplaceAll(rest, " ", "")
	switch previous := x.previous; {
	case t.kind == "#", x.hashLine > 0 && (x.hashLine == t.line || x.hashLine == previous.line):
		return "in Lua a comment starts with --, and # gives the length of a list"
	case spelt("//"):
		return "Lua 5.1 has no //; divide with math.floor(a / b), and start a comment with --"
	case spelt("/*"):
		return "in Lua a comment starts with --, or stands between --[[ and ]]"
	case spelt("::"), previous.isName("goto"):
		return "Lua 5.1 has no goto and no labels; put the rest of the loop inside an if, or in a function that returns early"
	case previous.isName("continue"):
		return "Lua 5.1 has no continue; put the rest of the loop inside an if"
	case strings.HasPrefix(attribute, "<const>"), strings.HasPrefix(attribute, "<close>"):
		return "Lua 5.1 has no <const> or <close>; leave it out"
	case spelt("!", "&&", "||"):
		return "Lua writes !=, !, && and || as ~=, not, and, or"
	case spelt("<<", ">>", "&", "|"), t.kind == "~":
		return "Lua 5.1 has no operators on bits; use *, % and math.floor"
	case spelt("+=", "-=", "*=", "/=", "++", "..="):
		return "Lua has no += or the like; write x = x + 1"
	case symbol == '\x1b':
		return "this is a terminal's colour code; copy the text again without colours"
	case symbol >= utf8.RuneSelf:
		return "outside strings and comments, Lua allows only ASCII; rename this, or put it in quotes"
	case t.kind == ";":
		return "in Lua 5.1 a semicolon can only follow a statement; leave it out"
	case previous.kind == "break" && t.kind != tokenEnd:
		return "in Lua 5.1 break must be the last statement of its block; write do break end"
	}
	return x.mismatchedQuote(t)
}

func (t token) isName(name string) bool { return t.kind == tokenName && t.text == name }

// mismatchedQuote finds a typographic quote that was meant to end the string at or before the token t.
func (x *lexer) mismatchedQuote(t token) string {
	for _, s := range []token{t, x.previous} {
		text := x.text[s.start:min(x.at, len(x.text))]
		if s.line != t.line || text == "" {
			continue
		}
		if at := strings.IndexAny(text, map[byte]string{'"': "“”", '\'': "‘’"}[text[0]]); at >= 0 {
			quote, _ := utf8.DecodeRuneInString(text[at:])
			return source.Lookalike(quote)
		}
	}
	return ""
}

// noteHash remembers a # that looks like the start of a comment: one that
// starts its line, or that a space follows.
func (x *lexer) noteHash(t token) {
	if x.previous.line < t.line || x.peek(0) == ' ' {
		x.hashLine = t.line
	}
}

// LaterEscape is an escape of a later Lua, such as \x41, whose backslash Lua 5.1 just drops.
type LaterEscape struct {
	Letter byte
	Line   int
}

// noteEscape is called at the character after a backslash.
func (x *lexer) noteEscape() {
	isHex := func(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }
	if c := x.peek(0); c == 'x' && isHex(x.peek(1)) && isHex(x.peek(2)) || c == 'u' && x.peek(1) == '{' || c == 'z' {
		x.escapes = append(x.escapes, LaterEscape{c, x.line})
	}
}
