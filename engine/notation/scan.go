// Package notation reads and writes the one text form for graphs and rules:
//
//	U(a) O(o) W(a,o)              a graph
//	E(a,b) e:A(a) => P(a=b)       a rule
//
// Errors are of type *source.Error. They carry the line at fault as their
// excerpt, and its number if the text has several lines; the caller adds the file.
package notation

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/source"
)

// names is one name, or several joined by "=", with the offset where it starts.
type names struct {
	all []string
	at  int
}

// item is a node, or an edge with its ends.
type item struct {
	isEdge bool
	name   names // empty for an unnamed edge
	label  string
	ends   []names
	at     int // of the label
}

// scanner splits text into items. After the first mistake it stands at the end.
type scanner struct {
	text string
	at   int
	err  error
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

// side reads items up to "=>" or the end.
func (s *scanner) side() []item {
	var items []item
	for s.skip(true); s.at < len(s.text) && !s.sees("=>"); s.skip(true) {
		items = append(items, s.item())
	}
	return items
}

func (s *scanner) item() item {
	if s.sees("'") {
		return s.edge(names{})
	}
	start := s.at
	if s.run(graph.IsNameRune) != "" && s.sees("(") {
		s.at = start
		return s.edge(names{})
	}
	s.at = start
	name := s.names()
	if s.takes(":") {
		s.skip(false)
		return s.edge(name)
	}
	return item{name: name}
}

// names reads a=b=c and the space after it.
func (s *scanner) names() names {
	n := names{at: s.at}
	for {
		name := s.run(graph.IsNameRune)
		if name == "" {
			s.unexpected("a name")
			return n
		}
		n.all = append(n.all, name)
		if s.skip(false); s.sees("=>") || s.sees("==>") || !s.takes("=") {
			return n
		}
		s.skip(false)
	}
}

func (s *scanner) edge(name names) item {
	it := item{isEdge: true, name: name, at: s.at}
	if s.sees("'") {
		it.label = s.quoted()
	} else if it.label = s.run(graph.IsNameRune); it.label == "" {
		s.unexpected("a label")
	}
	open := s.at
	if !s.takes("(") {
		s.fail(s.at, "a label needs its nodes right after it, as in %s(x), or %[1]s() for none", Label(it.label))
	}
	for s.skip(false); s.err == nil && !s.takes(")"); s.skip(false) {
		if len(it.ends) > 0 && s.takes(",") {
			s.skip(false)
		}
		if s.at < len(s.text) && !s.sees("=>") {
			it.ends = append(it.ends, s.names())
		}
		if s.at == len(s.text) || s.sees("=>") || s.sees("(") {
			s.fail(open, `this "(" is never closed; add ")"`)
		}
	}
	return it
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
	for _, arrow := range []string{"->", "-->", "==>", "= >", "→", "⇒", "~>"} {
		if s.sees(arrow) {
			s.fail(s.at, `the sides of a rule are separated by "=>", not %q`, arrow)
			return
		}
	}
	switch r, _ := utf8.DecodeRuneInString(s.text[s.at:]); r {
	case '(':
		s.fail(s.at, `"(" must come right after a label, as in Link(a,b); quote a label that is no plain name, as in 'has right'(a,b)`)
	case '"', '‘', '’', '“', '”':
		s.fail(s.at, "labels are quoted with plain single quotes, as in 'has right'(a,o)")
	default:
		s.fail(s.at, "found %q where %s belongs; names are letters, digits and _, and other labels go in single quotes", r, wanted)
	}
}
