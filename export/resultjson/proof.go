package resultjson

import (
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/search"
)

func (e *encoder) proof(p *search.Proof) {
	if e.raw(",\n  \"proof\": "); p == nil {
		e.raw("null")
		return
	}
	e.string("{\n    \"order\": ", p.Order)
	e.lines(",\n    \"type_graphs\": ", 2, len(p.TypeGraphs), func(i int) {
		e.lines("", 3, len(p.TypeGraphs[i]), func(k int) { e.graph("", p.TypeGraphs[i][k]) })
	})
	e.lines(",\n    \"counts\": ", 2, len(p.Counts), func(i int) { e.count(p.Counts[i]) })
	e.lines(",\n    \"states\": ", 2, len(p.States), func(i int) { e.graph("", p.States[i]) })
	if p.ByPatterns != nil {
		e.byPatterns(p.ByPatterns)
	}
	e.raw("\n  }")
}

func (e *encoder) count(c search.Count) {
	e.inline(`{"weights":`, len(c.Weights), func(k int) {
		e.string(`{"label":`, c.Weights[k].Label)
		e.int(`,"weight":`, c.Weights[k].Weight)
		e.raw("}")
	})
	e.int(`,"limit":`, c.Limit)
	e.raw("}")
}

// byPatterns writes what a proof by patterns needs beside them. Indices and ends count from 1.
func (e *encoder) byPatterns(p *search.ByPatterns) {
	e.patterns(",\n    \"by_patterns\": {\n      \"setup\": ", 3, p.Setup)
	e.lines(",\n      \"sorts\": ", 3, len(p.Sorts), func(i int) {
		e.inline("", len(p.Sorts[i]), func(k int) {
			e.string(`{"label":`, p.Sorts[i][k].Label)
			e.index(`,"end":`, p.Sorts[i][k].End)
			e.raw("}")
		})
	})
	e.lines(",\n      \"balances\": ", 3, len(p.Balances), func(i int) { e.count(search.Count(p.Balances[i])) })
	e.int(",\n      \"depth\": ", p.Depth)
	e.lines(",\n      \"obvious\": ", 3, len(p.Obvious), func(i int) {
		line := p.Obvious[i]
		e.string(`{"line":`, line.Line)
		e.inline(`,"basis":`, len(line.Basis), func(k int) { e.index("", line.Basis[k]) })
		e.inline(`,"patterns":`, len(line.Patterns), func(k int) { e.index("", line.Patterns[k]) })
		e.raw("}")
	})
	e.raw("\n    }")
}

func (d *decoder) proof(r *search.Result) *search.Proof {
	p := &search.Proof{}
	for key := range d.object("order") {
		switch key {
		case "order":
			p.Order = d.string()
		case "type_graphs":
			p.TypeGraphs = listOf(d, func() []*graph.Graph { return listOf(d, d.graph) })
		case "counts":
			p.Counts = listOf(d, func() search.Count { return d.count(d.int) })
		case "states":
			p.States = listOf(d, d.graph)
		case "by_patterns":
			p.ByPatterns = d.byPatterns(r)
		default:
			d.unknown("order", "type_graphs", "counts", "states", "by_patterns")
		}
	}
	return p
}

// count reads weights and their limit, each with the given function.
func (d *decoder) count(number func() int) (c search.Count) {
	for key := range d.object("weights", "limit") {
		switch key {
		case "weights":
			c.Weights = listOf(d, func() search.Weight { return d.weight(number) })
		case "limit":
			c.Limit = number()
		default:
			d.unknown("weights", "limit")
		}
	}
	slices.SortFunc(c.Weights, func(a, b search.Weight) int { return strings.Compare(a.Label, b.Label) })
	for i := 1; i < len(c.Weights); i++ {
		if c.Weights[i].Label == c.Weights[i-1].Label {
			d.fail(d.at, "this count weighs the label %q twice; remove one", c.Weights[i].Label)
		}
	}
	return c
}

func (d *decoder) weight(number func() int) (w search.Weight) {
	for key := range d.object("label", "weight") {
		switch key {
		case "label":
			w.Label = d.string()
		case "weight":
			w.Weight = number()
		default:
			d.unknown("label", "weight")
		}
	}
	return w
}

// byPatterns reads the proof of a result whose basis and patterns are read. It leaves
// out the obvious lines if an edit has made them point at patterns that are not there.
func (d *decoder) byPatterns(r *search.Result) *search.ByPatterns {
	p := &search.ByPatterns{}
	for key := range d.object() {
		switch key {
		case "setup":
			p.Setup = listOf(d, d.pattern)
		case "sorts":
			p.Sorts = listOf(d, func() []search.Port { return listOf(d, d.port) })
		case "balances":
			p.Balances = listOf(d, func() search.Balance { return search.Balance(d.count(d.signed)) })
		case "depth":
			p.Depth = d.int()
		case "obvious":
			p.Obvious = listOf(d, d.obvious)
		default:
			d.unknown("setup", "sorts", "balances", "depth", "obvious")
		}
	}
	beyond := func(indices []int, n int) bool {
		return slices.ContainsFunc(indices, func(i int) bool { return i < 0 || i >= n })
	}
	if slices.ContainsFunc(p.Obvious, func(o search.Obvious) bool {
		return beyond(o.Basis, len(r.Basis)) || beyond(o.Patterns, len(r.Patterns))
	}) {
		p.Obvious = nil
	}
	return p
}

func (d *decoder) port() (p search.Port) {
	for key := range d.object("label", "end") {
		switch key {
		case "label":
			p.Label = d.string()
		case "end":
			if p.End = d.index(); p.End < 0 {
				d.fail(d.at, "the ends of an edge count from 1")
			}
		default:
			d.unknown("label", "end")
		}
	}
	return p
}

func (d *decoder) obvious() (o search.Obvious) {
	for key := range d.object("line") {
		switch key {
		case "line":
			o.Line = d.string()
		case "basis":
			o.Basis = listOf(d, d.index)
		case "patterns":
			o.Patterns = listOf(d, d.index)
		default:
			d.skip()
		}
	}
	return o
}

// signed reads a whole number that may be negative.
func (d *decoder) signed() int {
	if d.err != nil || d.text[d.next()] != '-' {
		return d.int()
	}
	d.at++
	return -d.int()
}
