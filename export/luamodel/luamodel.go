// Package luamodel writes a system as a Lua model, laid out for a person to edit.
package luamodel

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
)

// Write writes a model that returns the system. It refuses, and writes nothing
// for, a system with a part that is a function: its order, or its bound's within.
func Write(w io.Writer, sys *system.System) error {
	o := cmp.Or[order.Order](sys.Order, order.Subgraph)
	if !order.Of(o).Declared() {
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
	fmt.Fprintf(&b, "  order = %s,\n  matching = %s,\n", orderText(o), quote(sys.Matching.String()))
	writeBound(&b, sys.Bound)
	if sys.Simple.All {
		b.WriteString("  simple = true,\n")
	} else if !sys.Simple.IsZero() {
		labels := texts(sys.Simple.Labels, quote)
		b.WriteString("  simple = { " + strings.Join(labels, ", ") + " },\n")
	}
	if len(sys.Setup) > 0 {
		writeRules(&b, "setup", sys.Setup)
	}
	writeRules(&b, "rules", sys.Rules)
	b.WriteString("\n")
	writeList(&b, "initial", texts(sys.Initial, notation.Graph), "add the graphs that a run may start from")
	for i := range min(len(sys.ErrorNames), len(sys.Errors)) {
		fmt.Fprintf(&b, "  -- Error %d is the grammar's %s.\n", i+1, sys.ErrorName(i))
	}
	writeList(&b, "errors", texts(sys.ErrorPatterns(), notation.Pattern), "add the patterns that no run may reach, or pass --errors")
	if len(sys.Lemmas) > 0 {
		writeList(&b, "lemmas", texts(sys.Lemmas, notation.Pattern), "")
	}
	b.WriteString("}\n")
	_, err := io.WriteString(w, b.String())
	return err
}

// orderText writes a declared order as its lists, and a built-in one as its name.
func orderText(o order.Order) string {
	declared, ok := o.(*order.Declared)
	if !ok {
		return quote(o.Name())
	}
	const indent = "    "
	lists := declared.Declaration()
	var fields []string
	if lists.Name = ""; order.Declare(lists).Name() != o.Name() {
		fields = append(fields, "name = "+quote(o.Name()))
	}
	if len(lists.Keep) > 0 {
		fields = append(fields, list("keep", lists.Keep, indent))
	} else if len(lists.Contract) == 0 {
		fields = append(fields, "keep = {}")
	}
	if len(lists.Contract) > 0 {
		fields = append(fields, list("contract", lists.Contract, indent))
	}
	return "hc.order { " + strings.Join(fields, ", ") + " }"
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

func writeRules(b *strings.Builder, field string, rules []*rewrite.Rule) {
	b.WriteString("\n  " + field + " = {\n")
	for _, r := range rules {
		writeRule(b, r)
	}
	b.WriteString("  },\n")
}

// writeRule writes a rule on one line if it fits, and otherwise breaks it between its arguments.
func writeRule(b *strings.Builder, r *rewrite.Rule) {
	const indent = "      "
	text := notation.Rule(r)
	var options []string
	if len(text.Unless) > 0 {
		options = append(options, list("unless", text.Unless, indent))
	}
	if len(text.Forall) > 0 {
		options = append(options, list("forall", text.Forall, indent))
	}
	if len(text.Each) > 0 {
		options = append(options, list("each", text.Each, indent))
	}
	if len(text.Deletes) > 0 {
		options = append(options, `deletes = { "`+strings.Join(text.Deletes, `", "`)+`" }`)
	}
	if r.MayIdle {
		options = append(options, "may_idle = true")
	}
	name := "    hc.rule(" + quote(text.Name) + ","
	rule := name + " " + quote(text.Main)
	if !fits(rule + ", {") {
		rule = name + "\n" + indent + folded(text.Main, indent)
	}
	switch table := "{ " + strings.Join(options, ", ") + " }),"; {
	case len(options) == 0:
		rule += "),"
	case fits(rule + ", " + table):
		rule += ", " + table
	case fits(indent + table):
		rule += ",\n" + indent + table
	default:
		rule += ", {\n" + indent + strings.Join(options, ",\n"+indent) + ",\n    }),"
	}
	b.WriteString(rule + "\n")
}

// WriteGraphs writes a module that returns a list of graphs, for a model to require.
func WriteGraphs(w io.Writer, graphs []*graph.Graph) error {
	var b strings.Builder
	for _, g := range graphs {
		b.WriteString("  " + folded(notation.Graph(g), "  ") + ",\n")
	}
	_, err := io.WriteString(w, "return {\n"+b.String()+"}\n")
	return err
}

func texts[T any](items []T, write func(T) string) []string {
	all := make([]string, len(items))
	for i, item := range items {
		all[i] = write(item)
	}
	return all
}

func writeList(b *strings.Builder, field string, texts []string, hint string) {
	if len(texts) == 0 {
		fmt.Fprintf(b, "  %s = {}, -- %s\n", field, hint)
		return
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
