// Package notation reads and writes the one text form for graphs, patterns and rules:
//
//	U(a) O(o) W(a,o)              a graph
//	Key(k) !Owner(?,k)            a pattern: a graph with conditions
//	E(a,b) e:A(a) => P(a=b)       a rule
//	A(a) => B(a) | C(a) !D(?)     a rule with a context
//
// Errors are of type *source.Error. They carry the line at fault as their
// excerpt, and its number if the text has several lines; the caller adds the file.
package notation

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hypercover/hypercover/engine/source"
)

// names is one name, or several joined by "=", with the offset where it starts.
// A loose name keeps its "?" until the graphs are finished.
type names struct {
	all []string
	at  int
}

// kind says what an item is.
type kind int

const (
	nodeItem kind = iota
	edgeItem
	unequalItem // a != b
	notItem     // !( ... )
)

// item is a node, an edge or an inequality with its ends, or a condition with the items inside it.
type item struct {
	kind   kind
	name   names // empty for an unnamed edge
	label  string
	ends   []names
	inside []*item
	at     int // of the label, the "!=" or the "!"
}

// scanner splits text into items. After the first mistake it stands at the end.
type scanner struct {
	text    string
	at      int
	err     error
	depth   int      // how many conditions are open
	unnamed *unnamed // shared by all texts of a rule
}

func newScanner(text string) *scanner {
	return &scanner{text: text, unnamed: &unnamed{texts: []string{text}}}
}

func (s *scanner) fail(at int, format string, args ...any) {
	if s.err == nil {
		s.err = errorAt(s.text, at, fmt.Sprintf(format, args...))
	}
	s.at = len(s.text)
}

func errorAt(text string, at int, message string) *source.Error {
	start := strings.LastIndexByte(text[:at], '\n') + 1
	line, _, _ := strings.Cut(text[start:], "\n")
	err := &source.Error{Message: message, Excerpt: line, Column: utf8.RuneCountInString(text[start:at]) + 1}
	if line != text {
		err.Line = strings.Count(text[:start], "\n") + 1
	}
	return err
}

func (s *scanner) sees(token string) bool { return strings.HasPrefix(s.text[s.at:], token) }

func (s *scanner) takes(token string) bool {
	if !s.sees(token) {
		return false
	}
	s.at += len(token)
	return true
}

func (s *scanner) run(accept func(rune) bool) string {
	rest := s.text[s.at:]
	run := rest[:len(rest)-len(strings.TrimLeftFunc(rest, accept))]
	s.at += len(run)
	return run
}

// skip passes white space, comments and, if asked to, commas.
func (s *scanner) skip(commas bool) {
	for {
		s.run(func(r rune) bool { return unicode.IsSpace(r) || commas && r == ',' })
		if !s.sees("#") {
			return
		}
		s.run(func(r rune) bool { return r != '\n' })
	}
}

func (s *scanner) quoted() string {
	open := s.at
	var label strings.Builder
	for s.at++; s.at < len(s.text); s.at++ {
		switch {
		case s.takes("'"):
			if !utf8.ValidString(label.String()) {
				s.fail(open, "this label is not valid UTF-8")
			}
			return label.String()
		case s.sees(`\'`), s.sees(`\\`):
			s.at++
		case s.sees(`\`):
			s.fail(s.at, `a backslash in a label escapes only \' and \\; write \\ for a backslash`)
			return ""
		}
		label.WriteByte(s.text[s.at])
	}
	if at := strings.IndexAny(s.text[open:], "‘’"); at >= 0 {
		quote, _ := utf8.DecodeRuneInString(s.text[open+at:])
		s.fail(open+at, "the label is never closed: %s", source.Lookalike(quote))
	}
	s.fail(open, "this quote is never closed; add a second '")
	s.at = len(s.text)
	return ""
}

// unexpected fails at the current character, with the cure for the usual slips.
func (s *scanner) unexpected(wanted string) {
	if s.at == len(s.text) {
		s.fail(s.at, "the text ends where %s belongs", wanted)
		return
	}
	for _, arrow := range []string{"->", "-->", "==>", "= >", "→", "⇒", "⟹", "–>", "—>", "~>"} {
		if s.sees(arrow) {
			s.fail(s.at, `the sides of a rule are separated by "=>", not %q`, arrow)
			return
		}
	}
	if s.sees("--") || s.sees("//") {
		s.fail(s.at, "inside a graph or a rule, a comment starts with #")
		return
	}
	switch r, _ := utf8.DecodeRuneInString(s.text[s.at:]); r {
	case '(':
		s.fail(s.at, `"(" must come right after a label, as in Link(a,b); quote a label that is no plain name, as in 'has right'(a,b)`)
	case ')':
		s.fail(s.at, `found ')' where %s belongs; check the brackets`, wanted)
	case '~', '¬', '≠':
		s.fail(s.at, `found %q where %s belongs; absence is written with "!", as in !Link(a,b), and difference as in ?a != b`, r, wanted)
	case '"':
		s.fail(s.at, "labels are quoted with plain single quotes, as in 'has right'(a,o)")
	case '‘', '’', '‚', '“', '”', '„', '«', '»':
		s.fail(s.at, "%c is a typographic quote; labels are quoted with plain single quotes, as in 'has right'(a,o)", r)
	default:
		if cause := source.Lookalike(r); cause != "" {
			s.fail(s.at, "%s", cause)
		}
		s.fail(s.at, "found %q where %s belongs; names are letters, digits and _, and other labels go in single quotes", r, wanted)
	}
}
