package groove

import "slices"

// fact is an edge between numbered nodes. A type or a flag has the same node at both ends.
type fact struct {
	label    string
	from, to int
}

func (f fact) ends() []int {
	if kindOf(f.label) != "" {
		return []int{f.from}
	}
	return []int{f.from, f.to}
}

func (f fact) touches(nodes []int) bool {
	return slices.Contains(nodes, f.from) || slices.Contains(nodes, f.to)
}

// pair is two nodes.
type pair [2]int

func (p pair) in(pairs []pair) bool {
	return slices.Contains(pairs, p) || slices.Contains(pairs, pair{p[1], p[0]})
}

// formula says that there are nodes with certain edges, and that no formula in "not" holds of them. It may speak
// of the nodes of the formulas around it. The zero value is true. A list of formulas means that one of them holds.
type formula struct {
	nodes          []int
	facts          []fact
	equal, unequal []pair
	not            []formula
}

func (f formula) size() int {
	return len(f.nodes) + len(f.facts) + len(f.equal) + len(f.unequal) + len(f.not)
}

// labels returns those of all its facts, also in what it denies.
func (f formula) labels() []string {
	labels := mapped(f.facts, func(e fact) string { return e.label })
	for _, g := range f.not {
		labels = append(labels, g.labels()...)
	}
	return labels
}

func (f formula) and(g formula) formula {
	return formula{
		slices.Concat(f.nodes, g.nodes), slices.Concat(f.facts, g.facts),
		slices.Concat(f.equal, g.equal), slices.Concat(f.unequal, g.unequal), slices.Concat(f.not, g.not),
	}
}

func none(alternatives ...formula) formula { return formula{not: alternatives} }

// some says that one of the alternatives holds, and has no nodes of its own.
func some(alternatives []formula) formula {
	if len(alternatives) == 1 && len(alternatives[0].nodes) == 0 {
		return alternatives[0]
	}
	return none(none(alternatives...))
}

// both says that one of these and one of those holds. It multiplies them out while that gives
// few cases, since cases are easier to read and to prove than nested conditions.
func both(these, those []formula) (all []formula) {
	const few = 12
	if len(those) > 1 && len(these)*len(those) > few {
		those = []formula{some(those)}
	}
	for _, f := range these {
		for _, g := range those {
			all = append(all, f.and(g))
		}
	}
	return all
}

// swap puts one node in the place of another.
type swap struct{ old, by int }

func (s swap) node(v int) int {
	if v == s.old {
		return s.by
	}
	return v
}

func (s swap) fact(f fact) fact { return fact{f.label, s.node(f.from), s.node(f.to)} }
func (s swap) pair(p pair) pair { return pair{s.node(p[0]), s.node(p[1])} }

func (s swap) formula(f formula) formula {
	return formula{
		without(f.nodes, s.old), mapped(f.facts, s.fact),
		mapped(f.equal, s.pair), mapped(f.unequal, s.pair), mapped(f.not, s.formula),
	}
}

func mapped[T, U any](items []T, f func(T) U) []U {
	images := make([]U, len(items))
	for i, item := range items {
		images[i] = f(item)
	}
	return images
}

func filtered[T any](items []T, keep func(T) bool) (kept []T) {
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

func without[T comparable](items []T, others ...T) []T {
	return filtered(items, func(item T) bool { return !slices.Contains(others, item) })
}

func distinct[T comparable](items []T) (kept []T) {
	for _, item := range items {
		if !slices.Contains(kept, item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// knowledge is what holds around a formula.
type knowledge struct {
	marks   *marks
	facts   []fact
	unequal []pair
}

func (k knowledge) with(f formula) knowledge {
	return knowledge{k.marks, slices.Concat(k.facts, f.facts), slices.Concat(k.unequal, f.unequal)}
}

// differ reports whether two nodes are known not to be one.
func (k knowledge) differ(p pair) bool {
	if p[0] == p[1] {
		return false
	}
	marksOf := func(v int) []string {
		return mapped(filtered(k.facts, func(f fact) bool { return f.from == v && f.to == v }), func(f fact) string { return f.label })
	}
	return p.in(k.unequal) || k.marks.apart(marksOf(p[0]), marksOf(p[1]))
}

// solution returns the swap by which an equality of f does away with one of its own nodes, other than the fixed ones.
func (f formula) solution(fixed []int) (s swap, ok bool) {
	for _, p := range f.equal {
		early, late := min(p[0], p[1]), max(p[0], p[1]) // the nodes of a rule are numbered before those inside its paths, and are kept
		for _, s := range []swap{{late, early}, {early, late}} {
			if s.old != s.by && slices.Contains(f.nodes, s.old) && (slices.Contains(f.nodes, s.by) || !slices.Contains(fixed, s.old)) {
				return s, true
			}
		}
	}
	return s, false
}

// simplified returns a condition without what is known or said twice, or false if it cannot hold.
func (k knowledge) simplified(f formula) (formula, bool) {
	for s, ok := f.solution(nil); ok; s, ok = f.solution(nil) {
		f = s.formula(f)
	}
	return k.tidied(f)
}

// tidied is simplified for a formula whose own nodes must stay.
func (k knowledge) tidied(f formula) (formula, bool) {
	g := formula{nodes: f.nodes, facts: without(distinct(f.facts), k.facts...)}
	k = k.with(g)
	addUnequal := func(p pair) {
		if !k.differ(p) {
			g.unequal, k.unequal = append(g.unequal, p), append(k.unequal, p)
		}
	}
	for _, p := range f.unequal {
		if p[0] == p[1] {
			return g, false
		}
		addUnequal(p)
	}
	for _, condition := range f.not {
		switch c, possible := k.simplified(condition); {
		case !possible || slices.ContainsFunc(g.not, c.same):
		case c.size() == 0:
			return g, false
		case c.size() == 1 && len(c.equal) == 1:
			addUnequal(c.equal[0])
		default:
			g.not = append(g.not, c)
		}
	}
	g.equal = filtered(f.equal, func(p pair) bool { return p[0] != p[1] })
	return g, !slices.ContainsFunc(g.equal, k.differ)
}

func (f formula) same(g formula) bool {
	return slices.Equal(f.nodes, g.nodes) && slices.Equal(f.facts, g.facts) && slices.Equal(f.equal, g.equal) &&
		slices.Equal(f.unequal, g.unequal) && slices.EqualFunc(f.not, g.not, formula.same)
}
