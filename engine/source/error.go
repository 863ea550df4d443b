// Package source is what every reader shares: files decoded as people save
// them, and errors that give the place, the cause and the cure.
package source

import (
	"fmt"
	"strings"
	"unicode"
)

// Position is a place in a file. Either part may be unknown, and is then zero.
type Position struct {
	File string
	Line int
}

// String gives "file:line", or as much of it as is known.
func (p Position) String() string {
	if IsStandardInput(p.File) {
		p.File = "stdin"
	}
	switch {
	case p.Line == 0:
		return p.File
	case p.File == "":
		return fmt.Sprintf("line %d", p.Line)
	}
	return fmt.Sprintf("%s:%d", p.File, p.Line)
}

// Error is a mistake in the user's input.
type Error struct {
	Position
	Message string // the cause and, where there is one, the cure
	Excerpt string // the line at fault, or empty
	Column  int    // the rune of Excerpt at fault, from 1; 0 for none
}

// Errorf returns an Error without an excerpt.
func Errorf(at Position, format string, args ...any) *Error {
	return &Error{Position: at, Message: fmt.Sprintf(format, args...)}
}

// excerptReach is how many runes an excerpt shows on each side of the fault.
const excerptReach = 60

func (e *Error) Error() string {
	text := e.Message
	if at := e.String(); at != "" {
		text = at + ": " + text
	}
	if e.Excerpt == "" {
		return text
	}
	line := []rune(strings.ReplaceAll(e.Excerpt, "\t", " "))
	at := min(max(e.Column-1, 0), len(line))
	before, after := string(line[:at]), string(line[at:])
	if at > excerptReach {
		before = "..." + string(line[at-excerptReach:at])
	}
	if len(line)-at > excerptReach {
		after = string(line[at:at+excerptReach]) + "..."
	}
	before = Printable(before)
	text += "\n  " + before + Printable(after)
	if e.Column > 0 {
		text += "\n  " + strings.Repeat(" ", len([]rune(before))) + "^"
	}
	return text
}

// Printable spells out the characters that a terminal would obey, not show:
// control characters, line breaks included, and changes of writing direction.
func Printable(text string) string {
	obeyed := func(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }
	if !strings.ContainsFunc(text, obeyed) {
		return strings.ToValidUTF8(text, "\uFFFD")
	}
	var b strings.Builder
	for _, r := range text {
		if obeyed(r) {
			fmt.Fprintf(&b, `\u{%x}`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
