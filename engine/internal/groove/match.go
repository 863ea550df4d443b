package groove

import (
	"maps"
	"slices"
)

// matcher says with formulas where a rule matches. The rule's nodes have the numbers from base on.
type matcher struct {
	*translation
	*rule
	base int
}

// values gives labels to the variables of wildcards.
type values map[string]string

// selection is one way in which a level finds its own nodes and edges.
type selection struct {
	formula
	values values
}

func formulas(selections []selection) []formula {
	return mapped(selections, func(s selection) formula { return s.formula })
}

// selections returns the matches of a level, before its sublevels are asked. With once, each match is counted:
// no two selections share one, and none has nodes beside those of the level.
func (m *matcher) selections(l *level, around values, once bool) (all []selection) {
	for _, given := range m.valuations(l, around) {
		own := formula{nodes: m.numbers(filtered(l.nodes, func(v int) bool { return m.nodes[v].role.isMatched() }))}
		own.unequal = m.apart(own.nodes, l.parent)
		own.not = m.embargoes(l, given)
		if l == m.top && m.settings.dangling {
			own.not = append(own.not, m.danglingEdges(given)...)
		}
		for _, child := range l.children {
			if child.quantifier == "forallx" { // without a match of its own, its parent has none either
				own = own.and(some(formulas(m.selections(child, given, false))))
			}
		}
		cases := []formula{own}
		for _, e := range l.edges {
			if !e.role.isMatched() {
				continue
			} else if paths := m.edgePaths(e, given); once {
				cases = both(cases, []formula{some(paths)})
			} else {
				cases = both(cases, paths)
			}
		}
		for _, f := range cases {
			all = append(all, selection{f, given})
		}
	}
	return all
}

func (m *matcher) numbers(nodes []int) []int {
	return mapped(nodes, func(v int) int { return m.base + v })
}

// apart returns what injective matching asks of nodes: to differ from each other, and from those matched on a level and above it.
func (m *matcher) apart(nodes []int, l *level) (pairs []pair) {
	if !m.injective {
		return nil
	}
	others := []int{}
	for ; l != nil; l = l.parent {
		others = append(others, m.numbers(filtered(l.nodes, func(v int) bool { return m.nodes[v].role.isMatched() }))...)
	}
	for i, v := range nodes {
		for _, w := range slices.Concat(others, nodes[:i]) {
			pairs = append(pairs, pair{w, v})
		}
	}
	m.spend(len(pairs))
	return pairs
}

// valuations extends the values around a level by each choice for its own variables.
func (m *matcher) valuations(l *level, around values) []values {
	all := []values{around}
	for _, name := range l.variables {
		labels := m.labels
		for _, e := range l.edges {
			e.path.walk(func(part *expr) {
				if part.variable == name {
					labels = filtered(labels, func(label string) bool { return kindOf(label) == part.label })
				}
			})
			if e.path.variable == name && e.role.isMatched() {
				labels = filtered(labels, func(label string) bool { return m.fits(e, label) })
			}
		}
		var extended []values
		for _, earlier := range all {
			for _, label := range labels {
				if !m.spend(len(l.edges) + len(earlier)) {
					return nil
				}
				given := values{name: label}
				maps.Copy(given, earlier)
				extended = append(extended, given)
			}
		}
		all = extended
	}
	return all
}

// fits reports whether an edge that is a lone wildcard can match the label.
func (m *matcher) fits(e *edge, label string) bool {
	return m.types.admits(e.path, label) && m.types.allows(label, m.nodes[e.from].types, m.nodes[e.to].types)
}

func (m *matcher) edgePaths(e *edge, given values) []formula {
	paths := m.paths(e.path, m.base+e.from, m.base+e.to, given)
	if e.path.op == wildcard && m.types != nil && e.path.label != typePrefix {
		return filtered(paths, func(f formula) bool { return m.fits(e, f.facts[0].label) })
	}
	return paths
}

// paths returns the ways in which an expression leads from one node to another.
func (m *matcher) paths(e *expr, from, to int, given values) (all []formula) {
	if !m.spend(1) {
		return nil
	}
	switch e.op {
	case atom, sharp:
		return []formula{m.edge(e.label, from, to, e.op == sharp)}
	case wildcard:
		if e.label == typePrefix && m.types != nil && e.variable == "" && e.listed == nil {
			return []formula{{equal: []pair{{from, to}}}}
		}
		for _, label := range m.labelsOf(e) {
			if e.variable == "" || given[e.variable] == label {
				all = append(all, m.edge(label, from, to, true))
			}
		}
		m.spend(len(all))
	case empty:
		return []formula{{equal: []pair{{from, to}}}}
	case negation:
		return []formula{none(m.paths(e.parts[0], from, to, given)...)}
	case inverse:
		return m.paths(e.parts[0], to, from, given)
	case choice:
		for _, part := range e.parts {
			all = append(all, m.paths(part, from, to, given)...)
		}
	case sequence:
		stops := []int{from}
		for range e.parts[1:] {
			stops = append(stops, m.fresh("via"))
		}
		all, stops = []formula{{nodes: slices.Clone(stops[1:])}}, append(stops, to)
		for i, part := range e.parts {
			all = both(all, m.paths(part, stops[i], stops[i+1], given))
		}
	}
	return all
}

// edge is the path of one label. An exact type excludes its subtypes.
func (t *translation) edge(label string, from, to int, exact bool) formula {
	if kindOf(label) == "" {
		return formula{facts: []fact{{label, from, to}}}
	}
	f := formula{facts: []fact{{label, from, from}}, equal: []pair{{from, to}}}
	if exact && t.types != nil {
		for _, child := range t.types.children(label) {
			if t.arises[child] {
				f.not = append(f.not, formula{facts: []fact{{child, from, from}}})
			}
		}
	}
	return f
}

// factOf returns the edge that a single label or a named wildcard stands for.
func (m *matcher) factOf(e *edge, given values) fact {
	if e.path.op == wildcard {
		return fact{given[e.path.variable], m.base + e.from, m.base + e.to}
	}
	return fact{e.path.label, m.base + e.from, m.base + e.to}
}

// holds returns the ways in which a level is satisfied. An existential level needs all its
// sublevels, and each match of a universal level needs one of them.
func (m *matcher) holds(l *level, around values) (cases []formula) {
	if len(l.children) == 0 && l.quantifier != "exists" {
		return []formula{{}}
	}
	selections := m.selections(l, around, false)
	for _, s := range selections {
		these := []formula{s.formula}
		for _, child := range l.children {
			if sub := m.holds(child, s.values); l.isUniversal() {
				these = both(these, []formula{none(sub...)})
			} else {
				these = both(these, sub)
			}
		}
		cases = append(cases, these...)
	}
	if l.isUniversal() {
		return []formula{none(cases...)}
	} else if l.quantifier == "existsx" {
		return append(cases, none(formulas(selections)...))
	}
	return cases
}
