package groove

import "slices"

// step is a rule of the system before it is written, or one of its each parts.
type step struct {
	formula
	deleted, created []int
	erased, made     []fact
	merges           []pair // a source and a target
	parts            []step
}

func (s step) and(t step) step {
	return step{
		s.formula.and(t.formula), slices.Concat(s.deleted, t.deleted), slices.Concat(s.created, t.created),
		slices.Concat(s.erased, t.erased), slices.Concat(s.made, t.made), slices.Concat(s.merges, t.merges), slices.Concat(s.parts, t.parts),
	}
}

func (s swap) step(t step) step {
	return step{
		s.formula(t.formula), mapped(t.deleted, s.node), t.created,
		mapped(t.erased, s.fact), mapped(t.made, s.fact), mapped(t.merges, s.pair), mapped(t.parts, s.step),
	}
}

func unchanged(f formula) step { return step{formula: f} }

// steps returns the ways in which an existential level applies, with all the levels in it.
func (m *matcher) steps(l *level, around values) (all []step) {
	selections := m.selections(l, around, false)
	for _, s := range selections {
		these := []step{m.changes(l, s)}
		for _, child := range l.children {
			var those []step
			if child.isUniversal() || !m.changesFrom(child) {
				those = mapped(both([]formula{{}}, m.holds(child, s.values)), unchanged)
			} else {
				those = m.steps(child, s.values)
			}
			if child.isUniversal() && m.changesAt(child) {
				those[0].parts = m.parts(child, s.values)
			}
			these = m.product(these, those)
		}
		all = append(all, these...)
	}
	if l.quantifier == "existsx" {
		all = append(all, unchanged(none(formulas(selections)...)))
	}
	return all
}

func (m *matcher) product(these, those []step) (all []step) {
	for _, s := range these {
		for _, t := range those {
			if m.spend(1 + s.size() + t.size()) {
				all = append(all, s.and(t))
			}
		}
	}
	return all
}

// parts returns the changes of a universal level. To erase or to create an edge twice does no harm, but nodes are counted.
func (m *matcher) parts(l *level, around values) []step {
	creates := slices.ContainsFunc(l.nodes, func(v int) bool { return m.nodes[v].role.isCreated() })
	return mapped(m.selections(l, around, creates), func(s selection) step { return m.changes(l, s) })
}

// changes adds to a selection what its level does. An edge that the level both matches and creates is only read.
func (m *matcher) changes(l *level, selected selection) step {
	s := step{
		formula: selected.formula,
		deleted: m.numbers(filtered(l.nodes, func(v int) bool { return m.nodes[v].role == eraser })),
		created: m.numbers(filtered(l.nodes, func(v int) bool { return m.nodes[v].role.isCreated() })),
	}
	for _, e := range l.edges {
		isTwin := func(other *edge) bool {
			opposite := e.role.isCreated() && other.role.isMatched() || e.role.isMatched() && other.role.isCreated()
			return opposite && other.from == e.from && other.to == e.to && other.path.same(e.path)
		}
		switch f := m.factOf(e, selected.values); {
		case slices.ContainsFunc(l.edges, isTwin):
		case e.isMerger():
			s.merges = append(s.merges, pair{f.from, f.to})
		case e.role == eraser && e.path.isSingle():
			s.erased = append(s.erased, f)
		case e.role.isCreated():
			if !m.types.allows(f.label, m.nodes[e.from].types, m.nodes[e.to].types) {
				m.refuse(e.at, "%q may create %s, which the type graph does not allow at these nodes; exclude it", e.written, f.label)
			}
			s.made = append(s.made, m.types.withSupertypes(f)...)
		}
	}
	return s
}

// settled returns the step with its equalities solved, and without what cannot take effect. It reports false if the
// step never applies. The step around a part has already been settled, and is zero for a main rule.
func (k knowledge) settled(s, around step) (step, bool) {
	for solution, ok := s.solution(s.deleted); ok; solution, ok = s.solution(s.deleted) {
		s = solution.step(s)
	}
	s.deleted = distinct(s.deleted)
	for range s.merges { // if one of the merged nodes is deleted, all are
		for _, p := range s.merges {
			if slices.Contains(s.deleted, p[0]) || slices.Contains(s.deleted, p[1]) {
				s.deleted = distinct(append(s.deleted, p[0], p[1]))
			}
		}
	}
	gone := slices.Concat(s.deleted, around.deleted)
	stays := func(f fact) bool { return !f.touches(gone) }
	s.erased, s.made, s.created = distinct(filtered(s.erased, stays)), distinct(filtered(s.made, stays)), without(s.created, gone...)
	s.merges = filtered(s.merges, func(p pair) bool { return p[0] != p[1] && !slices.Contains(gone, p[0]) })
	var possible bool
	s.formula, possible = k.tidied(s.formula)
	return s, possible
}

func (s step) changesNothing() bool {
	return len(s.deleted)+len(s.created)+len(s.erased)+len(s.made) == 0
}
