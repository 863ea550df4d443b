package groove

import (
	"maps"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
)

// scope is the nodes that a text in the notation may mention.
type scope struct {
	knowledge
	wishes []string       // a name for every node of the translation
	names  map[int]string // with their "?", if they have one
	plain  []int          // the matched nodes that have none
}

// enter returns the scope inside a step. A node gets a plain name if it differs from all that
// have one, and is not to be loose. Deleted and merged nodes need one, and so choose first.
func (c scope) enter(s step, loose func(int) bool) scope {
	c.knowledge, c.names, c.plain = c.with(s.formula), maps.Clone(c.names), slices.Clone(c.plain)
	var namer graph.Namer
	for _, name := range c.names {
		namer.Reserve(strings.TrimPrefix(name, "?"))
	}
	first := filtered(s.nodes, func(v int) bool { return slices.Contains(s.deleted, v) || slices.Contains(s.merged(), v) })
	for _, v := range distinct(slices.Concat(first, s.nodes, s.created)) {
		mayCoincide := func(w int) bool { return !c.differ(pair{v, w}) }
		switch name := namer.Like(c.wishes[v]); {
		case slices.Contains(s.created, v):
			c.names[v] = name
		case !slices.Contains(first, v) && (loose != nil && loose(v) || slices.ContainsFunc(c.plain, mayCoincide)):
			c.names[v] = "?" + name
		default:
			c.names[v], c.plain = name, append(c.plain, v)
		}
	}
	return c
}

func (c scope) fact(f fact) string {
	return notation.Label(f.label) + "(" + strings.Join(mapped(f.ends(), func(v int) string { return c.names[v] }), ",") + ")"
}

// graph writes edges, and those of the nodes that they do not mention.
func (c scope) graph(facts []fact, nodes []int) []string {
	lone := filtered(nodes, func(v int) bool {
		return !slices.ContainsFunc(facts, func(f fact) bool { return f.from == v || f.to == v })
	})
	return append(mapped(facts, c.fact), mapped(lone, func(v int) string { return c.names[v] })...)
}

// conditions writes what a formula asks beyond its edges. All loose nodes differ from those in implied without saying.
func (c scope) conditions(f formula, implied []int) (items []string) {
	for _, p := range f.unequal {
		if len(without(p[:], c.plain...)) > 0 && len(without(p[:], implied...)) == 2 {
			items = append(items, c.names[p[0]]+" != "+c.names[p[1]])
		}
	}
	for _, p := range f.equal {
		items = append(items, "!( "+c.names[p[0]]+" != "+c.names[p[1]]+" )")
	}
	for _, condition := range f.not {
		items = append(items, "!( "+c.pattern(condition)+" )")
	}
	return items
}

func (c scope) pattern(f formula) string {
	c = c.enter(unchanged(f), nil)
	return strings.Join(append(c.graph(f.facts, f.nodes), c.conditions(f, nil)...), " ")
}

// rule writes a step with its parts. A node that a part may delete is loose, since a part's plain nodes avoid the main rule's.
func (c scope) rule(name string, s step) notation.RuleText {
	around := c.with(s.formula)
	c = c.enter(s, func(v int) bool {
		return slices.ContainsFunc(s.parts, func(part step) bool {
			return slices.ContainsFunc(part.deleted, func(w int) bool { return !around.with(part.formula).differ(pair{v, w}) })
		})
	})
	erasable := s.erased
	for _, part := range s.parts {
		erasable = slices.Concat(erasable, part.erased)
	}
	text := notation.RuleText{Name: name, Main: c.sides(s, s.deleted, s.deleted, erasable)}
	for _, part := range s.parts {
		text.Each = append(text.Each, c.enter(part, nil).sides(part, slices.Concat(s.deleted, part.deleted), nil, erasable))
	}
	text.Each = distinct(text.Each)
	return text
}

// sides writes LEFT => RIGHT | CONTEXT. An edge that is there already needs to be created only if something may erase it.
func (c scope) sides(s step, gone, implied []int, erasable []fact) string {
	made := filtered(s.made, func(f fact) bool {
		return !slices.Contains(s.facts, f) || slices.ContainsFunc(erasable, func(e fact) bool { return e.label == f.label })
	})
	removed := distinct(slices.Concat(s.erased, filtered(s.facts, func(f fact) bool { return f.touches(gone) })))
	left := c.graph(removed, filtered(s.nodes, func(v int) bool { return slices.Contains(s.deleted, v) }))
	for i, f := range removed {
		if slices.Contains(made, f) { // with a name it is not paired with the new edge
			left[i] = "old" + strings.Repeat("_", i) + ":" + left[i]
		}
	}
	right := c.graph(made, s.created)
	for _, p := range s.merges {
		right = append(right, c.names[p[0]]+"="+c.names[p[1]])
	}
	context := c.graph(without(s.facts, removed...), without(s.nodes, s.deleted...))
	return strings.Join(slices.Concat(left, []string{"=>"}, right, []string{"|"}, context, c.conditions(s.formula, implied)), " ")
}
