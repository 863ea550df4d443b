package luamodel

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// width is the number of columns that a line keeps to, unless one item is longer.
const width = 100

func fits(line string) bool {
	return utf8.RuneCountInString(line) <= width && !strings.Contains(line, "\n")
}

// folded writes a graph or a rule as a string, over several lines if it is long. The right side of a rule, and its context, then start a line.
func folded(text, indent string) string {
	if fits(indent + quote(text) + ", {") {
		return quote(text)
	}
	var lines []string
	line := ""
	for _, item := range items(text) {
		if line != "" && (item == "=>" || item == "|" || !fits(indent+"  "+line+" "+item)) {
			lines, line = append(lines, line), ""
		}
		line = strings.TrimPrefix(line+" "+item, " ")
	}
	lines = append(lines, line)
	if strings.ContainsFunc(text, needsNumber) {
		// A long string has no escapes. A table is used since a chain of .. has a limit on its length.
		for i := range lines {
			lines[i] = quote(lines[i])
		}
		return "table.concat({\n" + indent + "  " + strings.Join(lines, ",\n"+indent+"  ") + ",\n" + indent + `}, " ")`
	}
	level := ""
	for strings.Contains(text, "]"+level+"]") || strings.Contains(text, "["+level+"[") {
		level += "="
	}
	return "[" + level + "[\n" + indent + "  " + strings.Join(lines, "\n"+indent+"  ") + "\n" + indent + "]" + level + "]"
}

// items splits notation at the spaces outside quoted labels.
func items(text string) []string {
	var all []string
	start, quoted := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '\'':
			quoted = !quoted
		case c == ' ' && !quoted:
			all, start = append(all, text[start:i]), i+1
		}
	}
	return append(all, text[start:])
}

// needsNumber reports whether r cannot be seen in an editor, or might not survive one.
func needsNumber(r rune) bool { return !unicode.IsPrint(r) || r == utf8.RuneError }

// quote returns a Lua 5.1 string, which has decimal escapes for bytes and none for characters.
func quote(text string) string {
	var b strings.Builder
	b.WriteByte('"')
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + text[:size])
		case r == '\n':
			b.WriteString(`\n`)
		case r == '\t':
			b.WriteString(`\t`)
		case needsNumber(r):
			for _, c := range []byte(text[:size]) {
				fmt.Fprintf(&b, `\%03d`, c)
			}
		default:
			b.WriteRune(r)
		}
		text = text[size:]
	}
	return b.String() + `"`
}
