package pattern

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// writer turns a cube into a pattern of the notation.
type writer struct {
	*vocabulary
	names int // the nodes named so far
}

// pattern returns a pattern that a graph with the right sorts has exactly if it has the cube. The set-up is not mentioned.
func (v *vocabulary) pattern(c *cube) *rewrite.Pattern {
	w := &writer{vocabulary: v}
	p := &rewrite.Pattern{Graph: &graph.Graph{}}
	var at binding
	var named uint
	for _, l := range c.lits {
		for i := range l.pred.ends {
			if u := l.args.at(i); named>>u&1 == 0 {
				at[u], named = uint8(w.name(p)), named|1<<u
			}
		}
	}
	w.write(p, c.lits, &at)
	return p
}

func (w *writer) name(p *rewrite.Pattern) int {
	w.names++
	p.Graph.Nodes = append(p.Graph.Nodes, graph.Letters(w.names)[w.names-1])
	return len(p.Graph.Nodes) - 1
}

func inside(p *rewrite.Pattern) *rewrite.Pattern {
	return &rewrite.Pattern{Graph: &graph.Graph{Nodes: slices.Clone(p.Graph.Nodes)}}
}

// write adds literals to p, whose nodes for them are named already. In the notation a counted
// edge needs an edge beyond those matched around it, while a literal counts from 0. So an absent edge is
// written less often, and an edge that a defined literal depends on is hidden from it.
func (w *writer) write(p *rewrite.Pattern, lits []literal, at *binding) {
	counts := func(l literal) bool { return l.pred.kind == edgeKind && w.counted[l.pred.label] && !l.absent }
	hidden := func(l literal) bool {
		return counts(l) && slices.ContainsFunc(lits, func(d literal) bool { return d.pred.kind == definedKind && d.pred.support.has(l.pred.label) })
	}
	edges := func(l literal, n int) []graph.Edge {
		e := graph.Edge{Label: w.labels[l.pred.label].Name}
		for i := range l.pred.ends {
			e.Nodes = append(e.Nodes, int(at[l.args.at(i)]))
		}
		return slices.Repeat([]graph.Edge{e}, n)
	}
	for _, l := range lits {
		if l.pred.kind == edgeKind && !l.absent && !hidden(l) {
			p.Graph.Edges = append(p.Graph.Edges, edges(l, l.pred.level)...)
		}
	}
	// A positive defined literal of one plain case is said by further loose nodes, which must be named before any condition.
	var rest []literal
	for _, l := range lits {
		if cases := w.casesOf(l.pred); !l.absent && len(cases) == 1 && w.isFlat(cases[0].cube) {
			w.writeCase(p, l, cases[0], at)
		} else {
			rest = append(rest, l)
		}
	}
	for _, l := range rest {
		condition := inside(p)
		switch {
		case l.pred.kind == definedKind && l.absent:
			w.deny(p, l, at)
		case l.pred.kind == definedKind:
			w.deny(condition, l, at)
			p.Not = append(p.Not, condition)
		case l.pred.kind == edgeKind && l.absent:
			n := l.pred.level
			for _, m := range lits {
				if counts(m) && !hidden(m) && m.pred.label == l.pred.label && m.args == l.args {
					n -= m.pred.level
				}
			}
			condition.Graph.Edges = edges(l, n)
			p.Not = append(p.Not, condition)
		case hidden(l): // said by a double negation, which uses up no edge
			condition.Not = []*rewrite.Pattern{inside(p)}
			condition.Not[0].Graph.Edges = edges(l, l.pred.level)
			p.Not = append(p.Not, condition)
		}
	}
}

// isFlat reports whether a cube has only positive simple edges.
func (w *writer) isFlat(c *cube) bool {
	return !slices.ContainsFunc(c.lits, func(l literal) bool { return l.absent || l.pred.kind != edgeKind || w.counted[l.pred.label] })
}

// deny adds to p the conditions that no case of a defined literal has a match.
func (w *writer) deny(p *rewrite.Pattern, l literal, at *binding) {
	for _, c := range w.casesOf(l.pred) {
		condition := inside(p)
		w.writeCase(condition, l, c, at)
		p.Not = append(p.Not, condition)
	}
}

func (w *writer) writeCase(p *rewrite.Pattern, l literal, c definedCase, at *binding) {
	var inner binding
	for u, sort := range c.sorts {
		if u < len(l.pred.ends) {
			inner[u] = at[l.args.at(u)]
			continue
		}
		inner[u] = uint8(w.name(p))
		p.Loose = append(p.Loose, int(inner[u]))
		for earlier := 0; !c.loose && earlier < u; earlier++ {
			if c.sorts[earlier] == sort {
				p.Unequal = append(p.Unequal, [2]int{int(inner[u]), int(inner[earlier])})
			}
		}
	}
	w.write(p, c.lits, &inner)
}

// definedCase is a cube of a defined predicate. If it is loose, it also stands for those in which its further nodes coincide with others.
type definedCase struct {
	*cube
	loose bool
}

// casesOf returns few cases that say what all cubes of a predicate say. It returns none for a predicate that is not defined.
func (w *writer) casesOf(p *predicate) (cases []definedCase) {
	places, keys, said := len(p.ends), map[string]bool{}, map[string]bool{}
	for _, c := range p.cubes {
		keys[c.key(places)] = true
	}
	for _, c := range slices.SortedStableFunc(slices.Values(p.cubes), func(a, b *cube) int { return len(b.sorts) - len(a.sorts) }) {
		if said[c.key(places)] {
			continue
		}
		folded, ok := w.foldings(c, places)
		ok = ok && !slices.ContainsFunc(folded, func(key string) bool { return !keys[key] })
		for i := 0; ok && i < len(folded); i++ {
			said[folded[i]] = true
		}
		cases = append(cases, definedCase{c, ok})
	}
	return cases
}

// foldings returns the keys of the cubes that come from letting nodes, from the given one on, coincide with
// earlier ones. It returns false where a literal would then change its meaning, as one that counts does.
func (w *writer) foldings(c *cube, from int) (keys []string, ok bool) {
	b := identity()
	var fold func(u int, sorts []int) bool
	fold = func(u int, sorts []int) bool {
		if u < len(c.sorts) {
			for node, sort := range sorts {
				if b[u] = uint8(node); sort == c.sorts[u] && !fold(u+1, sorts) {
					return false
				}
			}
			b[u] = uint8(len(sorts))
			return fold(u+1, append(slices.Clip(sorts), c.sorts[u]))
		}
		lits := c.renamed(&b)
		for i, l := range lits {
			for j, m := range lits[:i] {
				if l.pred.kind == edgeKind && m.pred.kind == edgeKind && w.counted[l.pred.label] && l.pred.label == m.pred.label && l.args == m.args && c.lits[i].args != c.lits[j].args {
					return false
				}
			}
			if l.pred.kind == definedKind && l.nodes() != 0 && len(sorts) < len(c.sorts) {
				return false
			}
		}
		lits = slices.DeleteFunc(lits, func(l literal) bool { return l.pred.kind == existsKind })
		if folded := w.newCube(sorts, lits, from); folded != nil {
			keys = append(keys, folded.key(from))
		}
		return true
	}
	ok = fold(from, slices.Clip(c.sorts[:from]))
	return keys, ok
}
