package pattern

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/sat"
)

// change is the truth of an atom after a step, in terms of the graph before it. Where
// that cannot be said exactly, the formula has unknowns, some values of which make it exact.
type change struct {
	*formula
	made, lost bool // it may have been false and become true; or the reverse
}

// node is a node at hand in a question.
type node struct{ sort, index int }

// isOld reports whether a node at hand is there before the step.
func (q *question) isOld(sort, index int) bool {
	return q.step == nil || index < q.step.old[sort] || index >= len(q.step.becomes[sort]) && q.born[node{sort, index}] == nil
}

// stays reports whether the main rule leaves a node at hand in the graph, under its own index.
func (q *question) stays(sort, index int) bool {
	return index >= len(q.step.becomes[sort]) || q.step.becomes[sort][index] == index
}

func (q *question) allOld(p *predicate, t tuple) bool {
	for i, sort := range p.ends {
		if !q.isOld(sort, t.at(i)) {
			return false
		}
	}
	return true
}

// after returns what becomes of an atom on nodes that stay.
func (q *question) after(p *predicate, t tuple) change {
	s := q.step
	if p.kind == edgeKind && !s.makes.has(p.label) && !s.loses.has(p.label) && !s.partsDelete {
		if !q.allOld(p, t) {
			return change{formula: no}
		}
		return change{formula: q.holds(p, t)}
	}
	x := q.variable(p, t)
	c, ok := s.after[x]
	if ok {
		return c
	}
	switch p.kind {
	case setupKind:
		c.formula = q.signed(yes, !s.setup)
	case existsKind:
		c = change{formula: q.remains(node{p.ends[0], t.at(0)}), made: !q.allOld(p, t)}
	case edgeKind:
		c = q.edgeAfter(p, t)
	default:
		c = change{formula: q.holds(p, t)}
		if s.deletesNodes || s.merges || p.support.meets(s.makes) || p.support.meets(s.loses) || !q.allOld(p, t) {
			if p.after == nil {
				p.after = q.newPredicate(afterKind, p.ends)
				p.after.cubes, p.after.after = p.cubes, p
			}
			c = change{q.holds(p.after, t), true, true}
		}
	}
	s.after[x] = c
	return c
}

// remains says that a node is there after the step.
func (q *question) remains(u node) *formula {
	switch kind := q.born[u]; {
	case kind != nil:
		return allOf(q.unknown(), q.matches(kind.part, nil))
	case !q.isOld(u.sort, u.index):
		return yes
	}
	needs := []*formula{q.holds(q.exists[u.sort], tuple(u.index))}
	for _, p := range q.step.parts {
		for name := len(q.step.frame.place); name < len(p.f.Nodes); name++ {
			if p.f.Nodes[name] == graph.Undefined && q.sortOf(p.f.Source, name) == u.sort {
				bound := graph.Unmapped(len(p.f.Nodes))
				bound[name] = u.index
				applied, _ := q.applies(p, bound)
				needs = append(needs, q.not(applied))
			}
		}
	}
	return allOf(needs...)
}

// edgeAfter counts the edges on a tuple: those that were there and stay, and those that the step creates.
func (q *question) edgeAfter(p *predicate, t tuple) change {
	s, one := q.step, q.edge(p.label, 1)
	var c change
	var addends []addend
	for _, before := range q.preimages(p, t) {
		if q.allOld(p, before) {
			x, lost := q.staying(one, before)
			addends, c.lost = append(addends, x), c.lost || lost
		}
		created := q.created(one, before)
		addends, c.made = append(addends, created...), c.made || len(created) > 0 || before != t
	}
	added := occurrences(s.added, literal{pred: one, args: t})
	c.formula, c.made = sumAtLeast(p.level-added, addends), c.made || added > 0
	for i, sort := range p.ends {
		if s.partsDelete || q.born[node{sort, t.at(i)}] != nil {
			c.formula = allOf(c.formula, q.after(q.exists[sort], tuple(t.at(i))).formula)
		}
	}
	return c
}

// preimages returns the tuples that the step's merges turn into t.
func (q *question) preimages(p *predicate, t tuple) []tuple {
	all := []tuple{t}
	for i := 0; q.step.merges && i < len(p.ends); i++ {
		for _, known := range all {
			for index, image := range q.step.becomes[p.ends[i]] {
				if image == t.at(i) && index != image {
					all = append(all, (known&^(15<<(4*i))).with(i, index))
				}
			}
		}
	}
	return all
}

// staying returns how many of the edges that are on a tuple stay, and whether any may go.
func (q *question) staying(one *predicate, t tuple) (x addend, lost bool) {
	removed := occurrences(q.step.removed, literal{pred: one, args: t})
	var spared []*formula // no part takes them away, apart from the copies listed next
	var copies []*formula
	var taken []int
	for _, p := range q.step.parts {
		if !p.loses.has(one.label) {
			continue
		}
		n, theCopy := 0, no
		for i, e := range p.f.Source.Edges {
			if bound := q.placeLeft(p, e, one, t); bound != nil && p.f.Edges[i] == graph.Undefined {
				applied, once := q.applies(p, bound)
				if lost = lost || applied != no; once {
					n, theCopy = n+1, applied
				} else if len(q.step.rule.Forall) == 0 {
					// Each of several parallel edges is in some match, so all go.
					spared = append(spared, q.not(applied))
				} else if applied != no {
					spared = append(spared, nil)
				}
			}
		}
		if n > 0 {
			copies, taken = append(copies, theCopy), append(taken, n)
		}
	}
	return func(k int) *formula {
		if removed > 0 && !q.counted[one.label] {
			return no
		}
		needs := []*formula{q.holds(q.edge(one.label, k+removed), t)}
		for _, f := range spared {
			if f == nil {
				f = q.unknown() // copies of a forall part take any number
			}
			needs = append(needs, f)
		}
		for i, theCopy := range copies {
			needs = append(needs, anyOf(q.not(theCopy), q.holds(q.edge(one.label, k+removed+taken[i]), t)))
		}
		return allOf(needs...)
	}, lost || removed > 0
}

// created returns how many edges on a tuple each edge on the right side of a part brings.
func (q *question) created(one *predicate, t tuple) (addends []addend) {
	for _, p := range q.step.parts {
		if !p.makes.has(one.label) {
			continue
		}
		for i, e := range p.f.Target.Edges {
			if p.origin.Edges[i] != graph.Undefined {
				continue
			}
			bound, born := q.placeRight(p, e, one, t)
			if bound == nil {
				continue
			}
			first, more := yes, no // so it is for an edge that just joins one new node to the main rule's
			if named := slices.ContainsFunc(bound, func(index int) bool { return index != graph.Undefined }); born > 1 || born == 1 && named {
				first = allOf(q.unknown(), q.matches(p, bound))
			} else if born == 0 {
				var once bool
				if first, once = q.applies(p, bound); !once && q.counted[one.label] {
					more = q.mayRepeat(p, bound)
				}
			}
			if first != no {
				addends = append(addends, func(k int) *formula {
					if k == 1 {
						return first
					}
					return allOf(first, more, q.unknown())
				})
			}
		}
	}
	return addends
}

// forget drops what is known of the graph afterwards, if that depends on the question.
func (s *step) forget() {
	if len(s.offspring) > 0 {
		s.after = map[sat.Var]change{}
	}
}
