package groove

import "slices"

// cases splits a step until the notation can say it: each node that it deletes or merges is known to differ from the others.
func (m *matcher) cases(s step) (all []step) {
	const most = 16
	k := knowledge{marks: m.marks}
	limit := most
	if len(s.merges) > 0 {
		limit = maxWork
	}
	split := m.split(k, s, step{}, limit)
	if len(split) > limit {
		split = m.split(k, m.deletingByParts(s), step{}, limit)
	}
	for _, main := range split {
		parts := main.parts
		main.parts = nil
		for _, part := range parts {
			main.parts = append(main.parts, filtered(m.split(k.with(main.formula), part, main, maxWork), func(p step) bool { return !p.changesNothing() })...)
		}
		all = append(all, m.merging(k.with(main.formula), main)...)
	}
	return all
}

// split takes two nodes that may or may not be one, and goes on with both cases. It gives up once it has more than limit.
func (m *matcher) split(k knowledge, s, around step, limit int) []step {
	s, possible := k.settled(s, around)
	if !possible || !m.spend(1+s.size()) {
		return nil
	}
	inside := k.with(s.formula)
	open := slices.DeleteFunc(s.decisive(around), func(p pair) bool { return p[0] == p[1] || inside.differ(p) })
	if len(open) == 0 {
		return []step{s}
	}
	all := m.split(k, s.and(unchanged(formula{unequal: open[:1]})), around, limit)
	joins := func(f fact) bool { return pair{f.from, f.to}.in(open[:1]) && m.neverLoops(f.label) }
	if len(all) > limit || slices.ContainsFunc(inside.facts, joins) {
		return all
	}
	same := swap{old: open[0][1], by: open[0][0]}.step(s)
	same.deleted = without(same.deleted, around.nodes...)
	return append(all, m.split(k, same, around, limit-len(all))...)
}

// decisive returns the pairs of nodes that must be known to differ. The second of each is the step's own.
func (s step) decisive(around step) (pairs []pair) {
	add := func(these, those []int) {
		for _, v := range without(these, s.created...) {
			for _, w := range those {
				if slices.Contains(s.nodes, w) && (slices.Contains(s.nodes, v) || slices.Contains(around.nodes, v)) {
					pairs = append(pairs, pair{v, w})
				}
			}
		}
	}
	add(around.deleted, s.deleted)
	add(s.deleted, s.nodes)
	involved := s.merged()
	if len(involved) > 0 { // what a merger does to an edge depends on which others are erased
		for _, f := range slices.Concat(s.erased, s.made) {
			if slices.ContainsFunc(s.erased, func(e fact) bool { return e.label == f.label }) {
				involved = append(involved, f.from, f.to)
			}
		}
	}
	add(distinct(involved), distinct(involved))
	return pairs
}

// deletingByParts leaves each deletion to a part that finds the node again. That needs
// no cases, as the node may then be a "?", but it is harder to read.
func (m *matcher) deletingByParts(s step) step {
	s.parts = slices.Clone(s.parts)
	for _, v := range s.deleted {
		again := m.fresh("gone")
		s.parts = append(s.parts, step{formula: formula{nodes: []int{again}, equal: []pair{{again, v}}}, deleted: []int{again}})
	}
	s.deleted = nil
	return s
}
