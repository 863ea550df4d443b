// Package luamodel writes a system as a Lua model, laid out for a person to edit.
package luamodel

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
)

// width is the number of columns that a line keeps to, unless one item is longer.
const width = 100

// Write writes a model that returns the system. It refuses, and writes nothing
// for, a system with a part that is a function: its order, or its bound's within.
func Write(w io.Writer, sys *system.System) error {
	o := cmp.Or[order.Order](sys.Order, order.Subgraph)
	if !order.IsBuiltin(o) {
		return source.Errorf(sys.Position, "order %q is a function and cannot be written out; copy the Lua file that defines it, or pass --order subgraph", o.Name())
	}
	if sys.Bound.Within != nil {
		return source.Errorf(sys.Position, "the bound's within is a function and cannot be written out; copy the Lua file that defines it, or remove within")
	}
	for _, label := range sys.Labels() {
		if !utf8.ValidString(label.Name) {
			return source.Errorf(sys.Position, "the notation cannot hold the label %q, which is not valid UTF-8; rename it", label.Name)
		}
	}
	var b strings.Builder
	b.WriteString("local hc = require \"hypercover\"\n\nreturn hc.system {\n")
	if sys.Name != "" {
		fmt.Fprintf(&b, "  name = %s,\n", quote(sys.Name))
	}
	fmt.Fprintf(&b, "  order = %s,\n  matching = %s,\n", quote(o.Name()), quote(sys.Matching.String()))
	writeBound(&b, sys.Bound)
	b.WriteString("\n  rules = {\n")
	for _, r := range sys.Rules {
		writeRule(&b, r)
	}
	b.WriteString("  },\n\n")
	writeGraphs(&b, "initial", sys.Initial, "add the graphs that a run may start from")
	writeGraphs(&b, "errors", sys.Errors, "add the patterns that no run may reach, or pass --errors")
	b.WriteString("}\n")
	_, err := io.WriteString(w, b.String())
	return err
}

func writeBound(b *strings.Builder, bound order.Bound) {
	var limits []string
	if bound.Path.Set {
		limits = append(limits, fmt.Sprintf("path = %d", bound.Path.Max))
	}
	if bound.Multiplicity.Set {
		limits = append(limits, fmt.Sprintf("multiplicity = %d", bound.Multiplicity.Max))
	}
	if len(limits) > 0 {
		fmt.Fprintf(b, "  bound = { %s },\n", strings.Join(limits, ", "))
	}
}

// writeRule writes a rule on one line if it fits, and otherwise each argument on its own.
func writeRule(b *strings.Builder, r *rewrite.Rule) {
	text := notation.Rule(r)
	var options []string
	if len(text.Unless) > 0 {
		options = append(options, list("unless", text.Unless, "      "))
	}
	if len(text.Forall) > 0 {
		options = append(options, list("forall", text.Forall, "      "))
	}
	start, tail := "    hc.rule("+quote(text.Name)+",", ""
	if len(options) > 0 {
		tail = ", { " + strings.Join(options, ", ") + " }"
	}
	if line := start + " " + quote(text.Main) + tail + "),"; fits(line) {
		b.WriteString(line + "\n")
		return
	}
	if len(options) > 0 {
		tail = ", {\n      " + strings.Join(options, ",\n      ") + ",\n    }"
	}
	b.WriteString(start + "\n      " + folded(text.Main, "      ") + tail + "),\n")
}

func writeGraphs(b *strings.Builder, field string, graphs []*graph.Graph, hint string) {
	if len(graphs) == 0 {
		fmt.Fprintf(b, "  %s = {}, -- %s\n", field, hint)
		return
	}
	texts := make([]string, len(graphs))
	for i, g := range graphs {
		texts[i] = notation.Graph(g)
	}
	b.WriteString("  " + list(field, texts, "  ") + ",\n")
}

// list writes a field that is a list of graphs or rules: on one line if there is one and it fits.
func list(field string, texts []string, indent string) string {
	if line := field + " = { " + quote(texts[0]) + " }"; len(texts) == 1 && fits(indent+line+",") {
		return line
	}
	var b strings.Builder
	for _, text := range texts {
		b.WriteString(indent + "  " + folded(text, indent+"  ") + ",\n")
	}
	return field + " = {\n" + b.String() + indent + "}"
}

func fits(line string) bool {
	return utf8.RuneCountInString(line) <= width && !strings.Contains(line, "\n")
}

// folded writes a graph or a rule as a string, over several lines if it is long. The right side of a rule then starts a line.
func folded(text, indent string) string {
	if fits(indent + quote(text) + "),") {
		return quote(text)
	}
	var lines []string
	line := ""
	for _, item := range items(text) {
		if line != "" && (item == "=>" || !fits(indent+"  "+line+" "+item)) {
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
