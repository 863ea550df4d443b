package pattern

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// In this file, bound gives an index to some of a part's own left-side names, and has graph.Undefined for all other names.

// placeLeft lays an edge of a part's left side on a tuple. It returns nil if it does not fit.
func (q *question) placeLeft(p *part, e graph.Edge, one *predicate, t tuple) (bound []int) {
	if e.Label != q.labels[one.label].Name {
		return nil
	}
	bound = graph.Unmapped(len(p.f.Nodes))
	for i, name := range e.Nodes {
		if main := q.step.frame.place; name < len(main) {
			if int(q.step.index[main[name]]) != t.at(i) {
				return nil
			}
		} else if !bind(bound, name, t.at(i)) {
			return nil
		}
	}
	return bound
}

func bind(bound []int, name, index int) bool {
	fits := bound[name] == graph.Undefined || bound[name] == index
	bound[name] = index
	return fits
}

// placeRight is placeLeft for the right side. It also counts the nodes of the edge that the part creates.
func (q *question) placeRight(p *part, e graph.Edge, one *predicate, t tuple) (bound []int, born int) {
	if e.Label != q.labels[one.label].Name {
		return nil, 0
	}
	bound = graph.Unmapped(len(p.f.Nodes))
	for i, u := range e.Nodes {
		var fits bool
		at := node{one.ends[i], t.at(i)}
		switch name := p.origin.Nodes[u]; {
		case u < len(q.step.right):
			fits = q.step.right[u] == at.index
		case name != graph.Undefined:
			fits = q.isOld(at.sort, at.index) && bind(bound, name, at.index)
		default:
			kind, first := q.born[at], slices.Index(e.Nodes, u)
			if fits = kind != nil && kind.part == p && kind.node == u && t.at(first) == at.index; first == i {
				born++
			}
		}
		if !fits {
			return nil, 0
		}
	}
	return bound, born
}

// matches says that the left side of a part has a match that extends bound, which may be nil.
func (q *question) matches(p *part, bound []int) *formula {
	s := q.step
	f := frame{place: graph.Unmapped(len(p.f.Nodes)), sorts: slices.Clip(s.frame.sorts), taken: s.frame.taken}
	copy(f.place, s.frame.place)
	b := s.index
	for name, index := range bound {
		if index == graph.Undefined {
			continue
		}
		sort, u := q.sortOf(p.f.Source, name), 0
		for u < len(f.sorts) && (f.sorts[u] != sort || int(b[u]) != index) {
			u++
		}
		if u == width {
			q.err = ErrTooWide
			return no
		} else if u == len(f.sorts) {
			f.sorts, b[u] = append(f.sorts, sort), uint8(index)
		}
		if f.place[name] = u; !slices.Contains(p.left.Loose, name) {
			if f.taken>>u&1 == 1 {
				return no
			}
			f.taken |= 1 << u
		}
	}
	var cases []*formula
	for _, lits := range q.cases(p.left, f, len(s.frame.place)) {
		all := make([]*formula, len(lits))
		for i, l := range lits {
			all[i] = q.leaf(q.lit(l, &b))
		}
		cases = append(cases, allOf(all...))
	}
	// A node at hand may be a witness that turned out not to be needed, and is not there.
	needs := []*formula{anyOf(cases...)}
	for u := len(s.frame.sorts); q.bare && u < len(f.sorts); u++ {
		needs = append(needs, q.holds(q.exists[f.sorts[u]], tuple(b[u])))
	}
	return allOf(needs...)
}

// applies says that a part is applied at a match that extends bound. It also reports
// whether that is the one copy of a forall part which holds a given node.
func (q *question) applies(p *part, bound []int) (f *formula, once bool) {
	s := q.step
	if len(s.rule.Forall) == 0 {
		return q.matches(p, bound), false
	}
	name := len(s.frame.place)
	if !p.single || bound[name] == graph.Undefined {
		return allOf(q.matches(p, bound), q.unknown()), false
	}
	// The copy that holds the node is the first whose variable is true.
	u, needs := node{q.sortOf(p.f.Source, name), bound[name]}, []*formula{q.matches(p, bound)}
	if s.choices == nil {
		s.choices = map[node][]*formula{}
	}
	if s.choices[u] == nil {
		none := yes
		for range s.parts {
			chosen := q.unknown()
			s.choices[u], none = append(s.choices[u], allOf(none, chosen)), allOf(none, q.not(chosen))
		}
	}
	return allOf(append(needs, s.choices[u][slices.Index(s.parts, p)])...), true
}

// mayRepeat says what must hold if a part is applied at several matches that extend bound.
func (q *question) mayRepeat(p *part, bound []int) *formula {
	s := q.step
	if len(s.rule.Forall) > 0 || slices.Contains(bound[len(s.frame.place):], graph.Undefined) {
		return yes
	}
	index := slices.Clone(bound)
	for name, u := range s.frame.place {
		index[name] = int(s.index[u])
	}
	var parallel []*formula
	for _, e := range p.f.Source.Edges {
		if label := q.number[e.Label]; q.counted[label] {
			l := q.edge(label, 2).at(pick(index, e.Nodes))
			parallel = append(parallel, q.holds(l.pred, l.args))
		}
	}
	return anyOf(parallel...)
}

// covered says what a rule with forall parts needs if an atom is true: that the main
// rule and the copies match all those edges, should they be at a quantified node.
func (q *question) covered(a atom) *formula {
	s, one := q.step, q.edge(a.pred.label, 1)
	rest, quantified := a.pred.level-occurrences(s.matched, literal{pred: one, args: a.args}), false
	for name, is := range s.rule.Quantified() {
		u := s.frame.place[name]
		for i, sort := range one.ends {
			quantified = quantified || is && sort == s.frame.sorts[u] && a.args.at(i) == int(s.index[u])
		}
	}
	if !quantified || rest <= 0 {
		return yes
	}
	var ways []*formula
	for _, p := range s.parts {
		n := 0
		for _, e := range p.f.Source.Edges {
			bound := q.placeLeft(p, e, one, a.args)
			if bound == nil {
				continue
			}
			if !p.single || bound[len(s.frame.place)] == graph.Undefined {
				ways = append(ways, q.matches(p, bound))
			} else if n++; n == rest {
				theCopy, _ := q.applies(p, bound)
				ways = append(ways, theCopy)
			}
		}
	}
	return anyOf(ways...)
}
