package resultjson

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
)

func (e *encoder) system(s *system.System) {
	e.string(",\n  \"system\": {\n    \"name\": ", s.Name)
	e.position(",\n    ", s.Position)
	// An order that is not built in is an object, so that its name may be any.
	if o := cmp.Or[order.Order](s.Order, order.Subgraph); order.IsBuiltin(o) {
		e.string(",\n    \"order\": ", o.Name())
	} else if declared, ok := o.(*order.Declared); ok {
		lists := declared.Declaration()
		e.string(",\n    \"order\": {\"name\": ", o.Name())
		e.inline(`, "keep": `, len(lists.Keep), func(i int) { e.string("", lists.Keep[i]) })
		e.inline(`, "contract": `, len(lists.Contract), func(i int) { e.string("", lists.Contract[i]) })
		e.raw("}")
	} else {
		e.string(",\n    \"order\": {\"name\": ", o.Name())
		e.bool(`, "within": `, o.Class() != nil)
		e.raw("}")
	}
	e.string(",\n    \"matching\": ", s.Matching.String())
	e.optional(",\n    \"bound\": {\"path\": ", s.Bound.Path.Max, s.Bound.Path.Set)
	e.optional(`, "multiplicity": `, s.Bound.Multiplicity.Max, s.Bound.Multiplicity.Set)
	e.bool(`, "within": `, s.Bound.Within != nil)
	// What a system does not use of these is left out, so that a reader which lacks them refuses only what it would misread.
	if e.raw("}"); s.Simple.All {
		e.raw(",\n    \"simple\": true")
	} else if !s.Simple.IsZero() {
		e.texts(",\n    \"simple\": ", s.Simple.Labels)
	}
	if len(s.Setup) > 0 {
		e.lines(",\n    \"setup\": ", 2, len(s.Setup), func(i int) { e.rule(s.Setup[i]) })
	}
	e.lines(",\n    \"rules\": ", 2, len(s.Rules), func(i int) { e.rule(s.Rules[i]) })
	e.notations(",\n    \"initial\": ", s.Initial)
	e.patterns(",\n    \"errors\": ", 2, s.ErrorPatterns())
	if len(s.ErrorNames) > 0 {
		e.texts(",\n    \"error_names\": ", s.ErrorNames)
	}
	if len(s.Watched) > 0 {
		e.texts(",\n    \"watched\": ", s.Watched)
	}
	if len(s.Lemmas) > 0 {
		e.patterns(",\n    \"lemmas\": ", 2, s.Lemmas)
	}
	e.strings(",\n    \"warnings\": ", 2, s.Warnings)
	if s.Code != nil {
		e.table(",\n    \"code\": {\n      \"files\": ", s.Code.Files)
		e.table(",\n      \"settings\": ", s.Code.Settings)
		e.raw("\n    }")
	}
	e.raw("\n  }")
}

func (e *encoder) position(separator string, at source.Position) {
	if at.File != "" {
		e.string(separator+`"file": `, at.File)
	}
	if at.Line != 0 {
		e.int(separator+`"line": `, at.Line)
	}
}

func (e *encoder) table(before string, table map[string]string) {
	e.raw(before + "{")
	for i, key := range slices.Sorted(maps.Keys(table)) {
		e.buf = comma(e.buf, i)
		e.string("\n        ", key)
		e.string(": ", table[key])
	}
	if len(table) > 0 {
		e.raw("\n      ")
	}
	e.raw("}")
}

func (d *decoder) system() *system.System {
	s := &system.System{}
	var errorNames []string
	for key := range d.object("order", "matching", "rules", "errors") {
		switch key {
		case "name":
			s.Name = d.string()
		case "file":
			s.Position.File = d.string()
		case "line":
			s.Position.Line = d.int()
		case "order":
			s.Order = d.order()
		case "matching":
			var err error
			if s.Matching, err = rewrite.ParseMatching(d.string()); err != nil {
				d.failWith(d.at, err)
			}
		case "bound":
			s.Bound = d.bound()
		case "rules":
			s.Rules = listOf(d, d.rule)
		case "initial":
			s.Initial = listOf(d, d.notation)
		case "errors":
			s.SetErrors(listOf(d, d.pattern))
		case "error_names":
			errorNames = listOf(d, d.string)
		case "watched":
			s.Watched = listOf(d, d.string)
		case "lemmas":
			s.Lemmas = listOf(d, d.pattern)
		case "setup":
			s.Setup = listOf(d, d.rule)
		case "simple":
			s.Simple = d.facts()
		case "warnings":
			s.Warnings = listOf(d, d.string)
		case "code":
			s.Code = d.code()
		default:
			d.unknown("name", "file", "line", "order", "matching", "bound", "simple", "setup", "rules", "initial", "errors", "error_names", "watched", "lemmas", "warnings", "code")
		}
	}
	s.ErrorNames = errorNames // only now, since SetErrors drops them
	return s
}

func (d *decoder) order() order.Order {
	if d.err != nil || d.text[d.next()] != '{' {
		o, err := order.ByName(d.string())
		if err != nil {
			d.failWith(d.at, err)
		}
		return o
	}
	name, within, declared := "", false, false
	var lists order.Declaration
	for key := range d.object("name") {
		switch key {
		case "name":
			name = d.string()
		case "within":
			within = d.bool()
		case "keep":
			lists.Keep, declared = listOf(d, d.string), true
		case "contract":
			lists.Contract, declared = listOf(d, d.string), true
		default:
			d.unknown("name", "within", "keep", "contract")
		}
	}
	if declared {
		if within {
			d.fail(d.at, "an order with keep or contract has no within")
		}
		lists.Name = name
		return order.Declare(lists)
	}
	missing := unrestored(fmt.Sprintf("order %q", name))
	definition := order.Definition{
		Name:  name,
		Steps: func(context.Context, *graph.Graph) ([]*graph.Morphism, error) { return nil, missing },
		Leq:   func(context.Context, *graph.Graph, *graph.Graph) (bool, error) { return false, missing },
		Complements: func(context.Context, rewrite.Complement, order.Bound, []graph.Label, func(*graph.Graph) error) error {
			return missing
		},
	}
	if within {
		definition.Within = failingClass(missing)
	}
	return order.New(definition)
}

func unrestored(what string) error {
	return fmt.Errorf("%s is a function, which was not restored from the code in the result", what)
}

func failingClass(err error) order.Class {
	return func(context.Context, *graph.Graph) (bool, error) { return false, err }
}

func (d *decoder) bound() (b order.Bound) {
	limit := func() order.Limit {
		if d.null() {
			return order.Limit{}
		}
		return order.AtMost(d.int())
	}
	for key := range d.object() {
		switch key {
		case "path":
			b.Path = limit()
		case "multiplicity":
			b.Multiplicity = limit()
		case "within":
			if d.bool() {
				b.Within = failingClass(unrestored("the bound's within"))
			}
		default:
			d.unknown("path", "multiplicity", "within")
		}
	}
	return b
}

func (d *decoder) code() *system.Code {
	table := func() map[string]string {
		entries := map[string]string{}
		for key := range d.object() {
			entries[key] = d.string()
		}
		return entries
	}
	code := &system.Code{}
	for key := range d.object("files", "settings") {
		switch key {
		case "files":
			code.Files = table()
		case "settings":
			code.Settings = table()
		default:
			d.unknown("files", "settings")
		}
	}
	return code
}
