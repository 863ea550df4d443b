package groove

import (
	"fmt"
	"slices"
)

// merged returns the nodes that the step merges.
func (s step) merged() (nodes []int) {
	for _, p := range s.merges {
		nodes = append(nodes, p[0], p[1])
	}
	return distinct(nodes)
}

// survivors applies the merges in order, and returns what becomes of a node. The source of each merge survives.
func survivors(merges []pair) func(int) int {
	into := map[int]int{}
	image := func(v int) int {
		for next, moved := into[v]; moved; next, moved = into[v] {
			v = next
		}
		return v
	}
	for _, p := range merges {
		if source, target := image(p[0]), image(p[1]); source != target {
			into[target] = source
		}
	}
	return image
}

// merging makes a step merge as GROOVE does, where an edge is lost that is moved onto an erased one. If that
// depends on the order of the merges, which GROOVE leaves to a hash table, there is a step for each outcome.
func (m *matcher) merging(k knowledge, s step) (outcomes []step) {
	const mostMerges = 5
	merged := s.merged()
	if len(merged) == 0 {
		return []step{s}
	}
	atRisk := filtered(s.erased, func(f fact) bool { return f.touches(merged) })
	for _, part := range s.parts {
		mayBeMerged := func(v int) bool {
			return slices.ContainsFunc(without(merged, s.created...), func(w int) bool { return !k.with(part.formula).differ(pair{v, w}) })
		}
		erases := func(f fact) bool { return mayBeMerged(f.from) || mayBeMerged(f.to) }
		restores := func(f fact) bool { return slices.ContainsFunc(atRisk, func(e fact) bool { return e.label == f.label }) }
		if slices.ContainsFunc(part.deleted, mayBeMerged) || slices.ContainsFunc(part.erased, erases) || slices.ContainsFunc(part.made, restores) {
			m.refuse(m.at, "a merger cannot be read beside a quantifier that may erase at the merged nodes, or create what is erased there; use two rules")
		}
	}
	m.checkMergedTypes(s, len(atRisk) > 0)
	if len(atRisk) == 0 {
		return []step{s}
	} else if len(s.deleted) > 0 || len(s.merges) > mostMerges || slices.ContainsFunc(s.parts, func(p step) bool { return len(p.deleted) > 0 }) {
		m.refuse(m.at, "an erasure at a merger cannot be read in a rule that also deletes a node, or has more than %d mergers; use two rules", mostMerges)
		return nil
	}
	seen := map[string]bool{}
	eachOrder(slices.Clone(s.merges), 0, func(merges []pair) {
		if lost := s.lost(atRisk, survivors(merges)); !seen[fmt.Sprint(lost)] {
			outcomes, seen[fmt.Sprint(lost)] = append(outcomes, s.losing(lost)), true
		}
	})
	return outcomes
}

// checkMergedTypes refuses a merger whose outcome depends on the types that are matched.
func (m *matcher) checkMergedTypes(s step, erases bool) {
	if m.types == nil {
		return
	}
	image := survivors(s.merges)
	isSource := func(v int) bool { return slices.ContainsFunc(s.merges, func(p pair) bool { return p[0] == v }) }
	for _, v := range s.merged() {
		for _, w := range filtered(s.merged(), func(w int) bool { return w != v && image(w) == image(v) }) {
			for _, a := range m.nodes[v-m.base].types {
				for _, b := range m.nodes[w-m.base].types {
					if erases && a != b {
						m.refuse(m.at, "an erasure at a merger cannot be read where the merged nodes may differ in type; use two rules")
					} else if !isSource(v) && !isSource(w) && !m.types.is(a, b) && !m.types.is(b, a) {
						m.refuse(m.at, "a merger may join nodes of %s and %s, of which neither is a subtype of the other", a, b)
					}
				}
			}
		}
	}
}

func eachOrder(merges []pair, from int, visit func([]pair)) {
	if from == len(merges) {
		visit(merges)
	}
	for i := from; i < len(merges); i++ {
		merges[from], merges[i] = merges[i], merges[from]
		eachOrder(merges, from+1, visit)
		merges[from], merges[i] = merges[i], merges[from]
	}
}

// lost returns the edges that would be moved onto an erased one, unless they are erased themselves.
func (s step) lost(erased []fact, image func(int) int) (lost []fact) {
	for _, e := range erased {
		nodes := distinct(append(s.merged(), e.from, e.to))
		for _, from := range nodes {
			for _, to := range nodes {
				if f := (fact{e.label, from, to}); image(from) == e.from && image(to) == e.to && (from == to || kindOf(f.label) == "") && !slices.Contains(s.erased, f) {
					lost = append(lost, f)
				}
			}
		}
	}
	return lost
}

// losing returns the step that does not create the edges, and erases those that are there.
func (s step) losing(lost []fact) step {
	s.made = without(s.made, lost...)
	for _, f := range lost {
		if slices.Contains(s.facts, f) {
			s = s.and(step{erased: []fact{f}})
		} else if !f.touches(s.created) {
			s = s.and(step{parts: []step{{formula: formula{facts: []fact{f}}, erased: []fact{f}}}})
		}
	}
	return s
}
