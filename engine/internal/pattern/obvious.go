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
// each its sign and its nodes, which are lettered in order of appearance. %s is the subject: the label.
var shapes = []struct {
	forms []string
	text  string
}{
	{[]string{"+a+b"}, "%s is on one node at most"},
	{[]string{"+aa"}, "%s is free of loops"},
	{[]string{"+ab+ac"}, "%s leads from a node to one other at most"},
	{[]string{"+ab+cb"}, "%s leads to a node from one other at most"},
	{[]string{"+ab+ba"}, "%s leads one way at most between two nodes"},
	{[]string{"+ab-ba"}, "%s is symmetric"},
	{[]string{"+ab+bc-ac", "+ab+ca-cb"}, "%s is transitive among three distinct nodes"},
}

// places says where edges with no node, with one, with two and with more are in each other's way.
var places = [...]string{"is present", "is on any one node", "leads from any one node to another", "joins the same distinct nodes in the same order"}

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
			note(i, "%s "+places[min(len(first.pred.ends), 3)]+" once at most", name)
		case slices.ContainsFunc(c.lits, func(l literal) bool { return l.pred.level > 1 }):
		case text != "":
			note(i, text, name)
		case len(c.lits) == 2 && !last.absent && first.args == last.args && distinctEnds && len(first.pred.ends) == len(last.pred.ends):
			exclusive[[2]int{first.pred.label, last.pred.label}], exclusive[[2]int{last.pred.label, first.pred.label}] = i, i
		case len(c.lits) == 2 && last.absent && distinctEnds && len(last.pred.ends) == 1 && !loses.has(last.pred.label):
			note(i, strings.ReplaceAll(p.v.name(last), "%", "%%")+"(x) holds wherever there is %s", p.v.around(first, last.args.at(0)))
		case p.v.isTotality(c):
			note(i, "%s joins any two nodes with "+strings.ReplaceAll(name, "%", "%%")+", one way or the other", p.v.name(last))
		}
	}
	lines := p.v.exclusions(exclusive)
	for _, g := range groups {
		slices.Sort(g.names)
		names := listed(g.names, "or")
		if len(g.names) > 1 && strings.HasPrefix(g.text, "%s") {
			names = "each of " + listed(g.names, "and")
		}
		lines = append(lines, line{fmt.Sprintf(g.text, names), g.cubes})
	}
	return lines
}

// listed writes "A, B and C", with the given last word.
func listed(names []string, word string) string {
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " " + word + " " + names[last]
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
			l.text = "at most one of " + listed(names, "and") + " " + places[min(v.labels[a].Arity, 3)]
			lines = append(lines, l)
		}
	}
	return lines
}
