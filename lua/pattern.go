package lua

import (
	"slices"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// patternValue is a graph with conditions.
type patternValue struct {
	*rewrite.Pattern
	simple rewrite.Facts // those of the system that it was taken from
}

func (*patternValue) kind() string { return "pattern" }

func (p *patternValue) String() string { return notation.Pattern(p.Pattern) }

func (*patternValue) class() class {
	return class{
		members: append([]member{
			field("graph", func(c call, p *patternValue) glua.LValue { return c.wrapGraph(p.Graph) }),
			method("matches", 2, patternMatches),
			method("occurs", 2, func(c call, p *patternValue) glua.LValue {
				g, simple := p.arguments(c)
				found := p.First(c.context(), g.Graph, simple)
				c.check(nil)
				return glua.LBool(found != nil)
			}),
		}, pictureMethods()...),
		operators: map[string]func(call) glua.LValue{"__eq": func(c call) glua.LValue {
			return glua.LBool(c.vm.ToString(c.arg(1)) == c.vm.ToString(c.arg(2)))
		}},
	}
}

// newPattern is hc.pattern.
func newPattern(c call) glua.LValue { return c.wrap(&patternValue{Pattern: c.pattern(c.arg(1), "")}) }

// arguments reads (g [, simple]).
func (p *patternValue) arguments(c call) (*graphValue, rewrite.Facts) {
	g := c.graph(c.arg(1), "the graph")
	if c.arg(2) == glua.LNil {
		return g, p.simple
	}
	return g, c.facts(c.arg(2))
}

// patternMatches is pattern:matches.
func patternMatches(c call, p *patternValue) glua.LValue {
	g, simple := p.arguments(c)
	source, matches := &graphValue{Graph: p.Graph}, slices.Collect(p.Matches(c.context(), g.Graph, simple))
	c.check(nil)
	return list(c.script, matches, func(f *graph.Morphism) glua.LValue { return c.wrap(&morphismValue{f, source, g}) })
}

// pattern reads a pattern, its text, or anything that stands for a graph.
func (c call) pattern(value glua.LValue, what string) *rewrite.Pattern {
	if p, ok := as[*patternValue](value); ok {
		return p.Pattern
	}
	text, ok := value.(glua.LString)
	if !ok {
		return &rewrite.Pattern{Graph: c.plainGraph(value, what)}
	}
	p, err := notation.ParsePattern(string(text))
	if err != nil {
		c.failIn(what, err)
	}
	return p
}

// patternList hands over patterns of a system.
func (s *script) patternList(patterns []*rewrite.Pattern, simple rewrite.Facts) *glua.LTable {
	return list(s, patterns, func(p *rewrite.Pattern) glua.LValue { return s.wrap(&patternValue{p, simple}) })
}

// errorList is patternList, but an error without conditions is a graph.
func (s *script) errorList(patterns []*rewrite.Pattern, simple rewrite.Facts) *glua.LTable {
	return list(s, patterns, func(p *rewrite.Pattern) glua.LValue {
		if p.IsZero() {
			return s.wrapGraph(p.Graph)
		}
		return s.wrap(&patternValue{p, simple})
	})
}

// facts reads the field simple.
func (c call) facts(value glua.LValue) rewrite.Facts {
	if value == glua.LTrue {
		return rewrite.Facts{All: true}
	}
	if !absent(value) && value.Type() != glua.LTTable {
		c.wrongType(value, "simple", `true, or a list of labels such as { "Link" }`)
	}
	return rewrite.Facts{Labels: oneOrEach(c, value, "simple", c.word)}
}
