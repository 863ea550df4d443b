package groove

import (
	"slices"

	"github.com/hypercover/hypercover/engine/source"
)

// level is the rule itself, or one of its quantifiers.
type level struct {
	quantifier string // forall, forallx, exists or existsx; the rule itself is an exists
	at         source.Position
	parent     *level
	children   []*level

	nodes     []int
	edges     []*edge
	joined    [][2]int // the embargo nodes that an or: edge puts into one condition
	variables []string // those of wildcards that get their value here
}

func (l *level) isUniversal() bool { return l.quantifier == "forall" || l.quantifier == "forallx" }

// within reports whether l is the other level, or nested in it.
func (l *level) within(other *level) bool { return l != nil && (l == other || l.parent.within(other)) }

// nest reads the edges at quantifiers. It reports false if they are nested too deeply to go on.
func (b *ruleBuilder) nest() bool {
	placed := map[int]int{}
	for _, a := range b.drawing.edges {
		from, to, word := b.quantifiers[a.from], b.quantifiers[a.to], a.text+a.prefixes["nested"]
		earlier, again := placed[a.from]
		switch {
		case from == nil && to == nil:
			continue
		case word == "count":
			b.refuse(a.at, "attributes (%s) cannot be read; use flags for a few values, and nodes or edges for a count", a.written)
			continue
		case again && earlier != a.to:
			b.refuse(a.at, "a node or a quantifier is put on two levels; keep one")
		case from == nil && (word == "@" || word == "at") && b.nodes[a.from].level != nil:
			b.nodes[a.from].level = to
		case from != nil && to != nil && word == "in" && !to.within(from):
			from.parent = to
		default:
			b.refuse(a.at, `the edge %q at a quantifier has no meaning; draw "@" from a node, or "in" from another quantifier, without a cycle`, a.written)
		}
		placed[a.from] = a.to
	}
	for v, q := range b.quantifiers {
		if q != nil {
			q.parent.children = append(q.parent.children, q)
		} else {
			b.nodes[v].level.nodes = append(b.nodes[v].level.nodes, v)
		}
	}
	i := slices.IndexFunc(b.quantifiers, func(q *level) bool { return q != nil && q.depth() > maxDepth })
	if i >= 0 {
		b.refuse(b.quantifiers[i].at, "quantifiers are nested deeper than the limit of %d", maxDepth)
	}
	return i < 0
}

const maxDepth = 8

func (l *level) depth() int {
	if l.parent == nil {
		return 0
	}
	return 1 + l.parent.depth()
}

// levelOf returns the deepest among the levels of the edge's ends and the one that it names, or nil if they are not nested.
func (b *ruleBuilder) levelOf(e *edge) *level {
	levels := []*level{b.nodes[e.from].level, b.nodes[e.to].level}
	if slices.ContainsFunc(quantifiers, e.has) {
		b.refuse(e.at, "%q names its level in an old way, and GROOVE now ignores such an edge; name it after the role, as in del=q:a", e.written)
		return nil
	} else if name := e.prefixes[string(e.role)]; name != "" {
		if levels = append(levels, b.named[name]); b.named[name] == nil {
			b.refuse(e.at, "%q names a quantifier that the rule does not have", e.written)
			return nil
		}
	}
	deepest := slices.MaxFunc(levels, func(a, b *level) int { return a.depth() - b.depth() })
	astray := func(v int) bool { return b.nodes[v].role.isForbidden() && b.nodes[v].level != deepest }
	if slices.ContainsFunc(levels, func(l *level) bool { return !deepest.within(l) }) || astray(e.from) || astray(e.to) {
		b.refuse(e.at, "the edge %q joins levels that are not nested, or leaves the level of an embargo", e.written)
		return nil
	}
	return deepest
}
