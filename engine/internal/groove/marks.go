package groove

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// marks knows which types, flags and loops are never on one node. Two nodes of a rule that have such marks
// cannot coincide, which spares most rules their "?" and their copies. A nil value knows of no such marks.
type marks struct {
	together map[[2]string]bool // a mark that some node can have is together with itself
	all      []string
}

// maxMarks keeps the table of pairs small. Beyond it, nothing is known.
const maxMarks = 256

// apart reports whether no node has all these marks and all those. A mark that never arises shows nothing,
// so that the rule which waits for it keeps its meaning when somebody edits the model.
func (m *marks) apart(these, those []string) bool {
	for _, a := range these {
		for _, b := range those {
			if m != nil && m.together[[2]string{a, a}] && m.together[[2]string{b, b}] && !m.together[[2]string{a, b}] {
				return true
			}
		}
	}
	return false
}

// neverLoops reports whether graphs have edges with the label, but only between two nodes.
func (t *translation) neverLoops(label string) bool {
	return t.marks != nil && t.types == nil && t.arises[label] && !t.marks.together[[2]string{label, label}]
}

// meet notes that each of these marks can be on one node with each of those.
func (m *marks) meet(these, those []string) {
	for _, a := range these {
		for _, b := range those {
			if len(m.all) > maxMarks {
				return
			} else if a == b && !m.together[[2]string{a, a}] {
				m.all = append(m.all, a)
			}
			m.together[[2]string{a, b}], m.together[[2]string{b, a}] = true, true
		}
	}
}

// findMarks takes the types from the type graph. Without one it starts from the
// nodes of the initial graphs, and applies each rule to each node until nothing is new.
func (t *translation) findMarks(initial []*graph.Graph) *marks {
	m := &marks{together: map[[2]string]bool{}}
	for _, g := range initial {
		at := make([][]string, len(g.Nodes))
		for _, e := range g.Edges {
			if len(e.Nodes) > 0 && e.Nodes[0] == e.Nodes[len(e.Nodes)-1] && (t.types == nil || kindOf(e.Label) == typePrefix) {
				at[e.Nodes[0]] = append(at[e.Nodes[0]], e.Label)
			}
		}
		for _, these := range at {
			m.meet(these[:min(len(these), maxMarks+1)], these[:min(len(these), maxMarks+1)])
		}
	}
	if t.types != nil {
		for _, name := range sortedKeys(t.types.above) {
			m.meet(t.types.above[name], t.types.above[name])
		}
	} else if len(initial) == 0 || slices.ContainsFunc(t.rules, func(r *rule) bool { return slices.ContainsFunc(r.edges, (*edge).isMerger) }) {
		return nil
	}
	for known := -1; t.types == nil && known < len(m.together) && len(m.all) <= maxMarks; {
		known = len(m.together)
		for _, r := range t.rules {
			m.apply(r, t)
		}
	}
	if len(m.all) > maxMarks {
		return nil
	}
	return m
}

// apply notes what the marks that a rule creates may come to stand beside.
func (m *marks) apply(r *rule, t *translation) {
	needed, lost, made := make([][]string, len(r.nodes)), make([][]string, len(r.nodes)), make([][]string, len(r.nodes))
	for _, e := range r.edges {
		if e.from == e.to && e.path.op == atom && e.role.isMatched() && e.level == r.nodes[e.from].level {
			if needed[e.from] = append(needed[e.from], e.path.label); e.role == eraser && e.level == r.top {
				lost[e.from] = append(lost[e.from], e.path.label)
			}
		}
	}
	mayCoincide := func(v, w int) bool {
		a, b := r.nodes[v], r.nodes[w]
		return v == w || a.role.isMatched() && b.role.isMatched() && (!r.injective || a.level != r.top && b.level != r.top) && !m.apart(needed[v], needed[w])
	}
	for _, e := range r.edges {
		if e.role.isCreated() && mayCoincide(e.from, e.to) {
			made[e.from] = append(made[e.from], t.labelsOf(e.path)...)
		}
	}
	for v, these := range made {
		if len(these) == 0 {
			continue
		}
		for w, those := range made {
			if len(those) > 0 && mayCoincide(v, w) {
				m.meet(these, those)
			}
		}
		if r.nodes[v].role.isMatched() {
			m.meet(these, filtered(m.all, func(had string) bool { return !slices.Contains(lost[v], had) && !m.apart([]string{had}, needed[v]) }))
		}
	}
}
