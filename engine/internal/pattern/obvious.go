package pattern

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/notation"
)

// line says in words that no reachable graph has some cubes.
type line struct {
	text  string
	cubes []int
}

// shapes are the obvious things that a cube over one label can say, by its literals: for
// each its sign and its nodes, which are lettered in order of appearance. %s is the label.
var shapes = []struct {
	forms []string
	text  string
}{
	{[]string{"+a+b"}, "on one node at most: %s"},
	{[]string{"+aa"}, "never a loop: %s"},
	{[]string{"+ab+ac"}, "to one other node at most: %s"},
	{[]string{"+ab+cb"}, "from one other node at most: %s"},
	{[]string{"+ab+ba"}, "never both ways between two nodes: %s"},
	{[]string{"+ab-ba"}, "symmetric: %s"},
	{[]string{"+ab+bc-ac", "+ab+ca-cb"}, "transitive among three nodes: %s"},
}

// obvious returns lines for the cubes that only say what kind of thing each label is: exclusive
// states, pointers, orders, and the types of their ends. The others carry the idea of a proof.
func (p *Prover) obvious(cubes []*cube) []line {
	var loses labelSet
	for _, s := range p.steps {
		loses.addAll(s.loses)
	}
	type group struct {
		line
		names []string
	}
	var groups []*group
	note := func(i int, text, name string) {
		k := slices.IndexFunc(groups, func(g *group) bool { return g.text == text })
		if k < 0 {
			k, groups = len(groups), append(groups, &group{line: line{text: text}})
		}
		groups[k].cubes, groups[k].names = append(groups[k].cubes, i), append(groups[k].names, name)
	}
	exclusive := map[[2]int]int{}
	for i, c := range cubes {
		if len(c.lits) == 0 || slices.ContainsFunc(c.lits, func(l literal) bool { return l.pred.kind != edgeKind }) ||
			slices.ContainsFunc(p.errors, c.subsumes) {
			continue
		}
		first, last, name := c.lits[0], c.lits[len(c.lits)-1], p.v.name(c.lits[0])
		text, distinctEnds := shapeOf(c), len(c.sorts) == len(first.pred.ends)
		switch {
		case first.absent:
		case len(c.lits) == 1 && first.pred.level == 2 && distinctEnds:
			note(i, "never twice on the same distinct nodes: %s", name)
		case slices.ContainsFunc(c.lits, func(l literal) bool { return l.pred.level > 1 }):
		case text != "":
			note(i, text, name)
		case len(c.lits) == 2 && !last.absent && first.args == last.args && distinctEnds && len(first.pred.ends) == len(last.pred.ends):
			exclusive[[2]int{first.pred.label, last.pred.label}], exclusive[[2]int{last.pred.label, first.pred.label}] = i, i
		case len(c.lits) == 2 && last.absent && distinctEnds && len(last.pred.ends) == 1 && !loses.has(last.pred.label):
			note(i, strings.ReplaceAll(p.v.name(last), "%", "%%")+"(x) holds wherever there is %s", p.v.around(first, last.args.at(0)))
		case p.v.isTotality(c):
			note(i, "total: %s", p.v.name(last)+" on "+name)
		}
	}
	lines := p.v.exclusions(exclusive)
	for _, g := range groups {
		slices.Sort(g.names)
		lines = append(lines, line{fmt.Sprintf(g.text, strings.Join(g.names, ", ")), g.cubes})
	}
	return lines
}

func (v *vocabulary) name(l literal) string { return notation.Label(v.labels[l.pred.label].Name) }

// around writes a literal with x for one node, and a blank for the others.
func (v *vocabulary) around(l literal, x int) string {
	ends := slices.Repeat([]string{"_"}, len(l.pred.ends))
	for i := range ends {
		if l.args.at(i) == x {
			ends[i] = "x"
		}
	}
	return v.name(l) + "(" + strings.Join(ends, ",") + ")"
}

// shapeOf returns the text of the shape that a cube has, or "".
func shapeOf(c *cube) string {
	var form []byte
	var seen []int
	for _, l := range c.lits {
		if l.pred != c.lits[0].pred {
			return ""
		}
		if form = append(form, '+'); l.absent {
			form[len(form)-1] = '-'
		}
		for i := range l.pred.ends {
			if !slices.Contains(seen, l.args.at(i)) {
				seen = append(seen, l.args.at(i))
			}
			form = append(form, byte('a'+slices.Index(seen, l.args.at(i))))
		}
	}
	for _, shape := range shapes {
		if slices.Contains(shape.forms, string(form)) {
			return shape.text
		}
	}
	return ""
}

// isTotality reports whether a cube is two nodes with one label and no edge of another label between them, either way.
func (v *vocabulary) isTotality(c *cube) bool {
	return len(c.lits) == 4 && len(c.sorts) == 2 && shapeOf(&cube{lits: c.lits[:2]}) == shapes[0].text &&
		c.lits[2].absent && c.lits[2].pred == c.lits[3].pred && len(c.lits[2].pred.ends) == 2 && c.lits[2].nodes()&c.lits[3].nodes() == 3
}

// exclusions gathers pairs of labels that exclude each other into sets in which all do.
func (v *vocabulary) exclusions(pairs map[[2]int]int) (lines []line) {
	said := map[int]bool{}
	for a := 0; a < len(v.labels) && len(pairs) > 0; a++ {
		for b := range v.labels {
			if i, ok := pairs[[2]int{a, b}]; !ok || said[i] {
				continue
			}
			set := []int{a, b}
			for c := range v.labels {
				if !slices.ContainsFunc(set, func(member int) bool { _, ok := pairs[[2]int{member, c}]; return !ok }) {
					set = append(set, c)
				}
			}
			slices.Sort(set)
			var l line
			var names []string
			for k, member := range set {
				names = append(names, notation.Label(v.labels[member].Name))
				for _, other := range set[:k] {
					if i := pairs[[2]int{member, other}]; !said[i] {
						l.cubes, said[i] = append(l.cubes, i), true
					}
				}
			}
			where := [...]string{"a graph has", "a node has", "the same distinct nodes have"}[min(v.labels[a].Arity, 2)]
			l.text = where + " at most one of " + strings.Join(names, ", ")
			lines = append(lines, l)
		}
	}
	return lines
}
