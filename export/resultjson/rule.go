package resultjson

import (
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

func (e *encoder) rule(r *rewrite.Rule) {
	text := notation.Rule(r)
	e.string(`{"name": `, text.Name)
	e.string(`, "rule": `, text.Main)
	e.texts(`, "unless": `, text.Unless)
	e.texts(`, "forall": `, text.Forall)
	if len(text.Each) > 0 {
		e.texts(`, "each": `, text.Each)
	}
	if len(text.Deletes) > 0 {
		e.texts(`, "deletes": `, text.Deletes)
	}
	if r.MayIdle {
		e.raw(`, "may_idle": true`)
	}
	if r.Case {
		e.raw(`, "case": true`)
	}
	e.position(", ", r.Position)
	e.raw("}")
}

// texts writes a list of strings on one line.
func (e *encoder) texts(before string, list []string) {
	e.inline(before, len(list), func(i int) { e.string("", list[i]) })
}

func (e *encoder) patterns(before string, depth int, list []*rewrite.Pattern) {
	e.lines(before, depth, len(list), func(i int) { e.string("", notation.Pattern(list[i])) })
}

func (d *decoder) rule() *rewrite.Rule {
	var text notation.RuleText
	var written source.Position
	mayIdle, isCase := false, false
	at := d.next()
	for key := range d.object("name", "rule") {
		switch key {
		case "name":
			text.Name = d.string()
		case "rule":
			text.Main = d.string()
		case "unless":
			text.Unless = listOf(d, d.string)
		case "forall":
			text.Forall = listOf(d, d.string)
		case "each":
			text.Each = listOf(d, d.string)
		case "deletes":
			text.Deletes = listOf(d, d.string)
		case "may_idle":
			mayIdle = d.bool()
		case "case":
			isCase = d.bool()
		case "file":
			written.File = d.string()
		case "line":
			written.Line = d.int()
		default:
			d.unknown("name", "rule", "unless", "forall", "each", "deletes", "may_idle", "case", "file", "line")
		}
	}
	r, err := notation.ParseRule(text)
	if err != nil {
		d.failWith(at, err)
		return nil
	}
	d.checkArities(r.Graphs(), at)
	r.MayIdle, r.Case, r.Position = mayIdle, isCase, written
	return r
}

// pattern reads a pattern that is a string in the notation. It never returns nil.
func (d *decoder) pattern() *rewrite.Pattern {
	at := d.next()
	p, err := notation.ParsePattern(d.string())
	if err != nil {
		d.failWith(at, err)
		return &rewrite.Pattern{Graph: &graph.Graph{}}
	}
	d.checkArities(p.Graphs(), at)
	return p
}

func (d *decoder) checkArities(graphs []*graph.Graph, at int) {
	for _, g := range graphs {
		for _, e := range g.Edges {
			d.checkArity(e, at)
		}
	}
}

func (d *decoder) facts() rewrite.Facts {
	if !d.expect("tf[", "true or a list of labels") || d.text[d.at] == '[' {
		return rewrite.Facts{Labels: listOf(d, d.string)}
	}
	return rewrite.Facts{All: d.bool()}
}
