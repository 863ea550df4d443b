package explore

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// rule is a compiled rule.
type rule struct {
	*rewrite.Rule
	number int
	setup  bool
	plain  bool // only the plain step can apply it
	left   *query
	effect
	parts []part
	// clashes lists pairs of left-side edges, one of them deleted, that a conflict-free match may put in one place.
	clashes [][2]item
}

type part struct {
	left *query
	effect
}

// effect is what a rule or a part changes at one match.
type effect struct {
	marks          []mark // of simple labels: need is set, and ban is cleared
	deleted, added []item
	dying          []int32
	born           []newNode
}

type newNode struct {
	slot int32
	name string
}

func (m *Machine) compileRule(r *rewrite.Rule, number int) *rule {
	f, injective := r.Morphism, m.System.Matching == rewrite.Injective
	c := &rule{Rule: r, number: number, setup: number >= m.main, plain: len(r.Forall) > 0 || !f.IsInjective()}
	pattern, around := r.Pattern(), scope{injective: injective}
	// A deleted node is no kept node, even where other nodes may coincide.
	pattern.Unequal = slices.Clip(pattern.Unequal)
	for v, image := range f.Nodes {
		for u := 0; image == graph.Undefined && u < len(f.Nodes); u++ {
			if f.Nodes[u] != graph.Undefined && (!injective || slices.Contains(pattern.Loose, u)) {
				pattern.Unequal = append(pattern.Unequal, [2]int{u, v})
			}
		}
	}
	c.left = m.compileQuery(pattern, around, false)
	if c.plain {
		return c
	}
	if !injective {
		c.clashes = m.clashes(f)
	}
	around = around.with(pattern, nil)
	for _, p := range r.Each {
		c.plain = c.plain || !p.Morphism.IsInjective()
		c.parts = append(c.parts, part{left: m.compileQuery(&rewrite.Pattern{Graph: p.Morphism.Source, Guard: p.Guard}, around, false)})
	}
	// New nodes get slots beyond those of all the rule's queries.
	free := c.left.slots
	for _, p := range c.parts {
		free = max(free, p.left.slots)
	}
	right := m.compileEffect(&c.effect, f, 0, nil, free)
	parts := c.parts[:0]
	for i, p := range c.parts {
		m.compileEffect(&p.effect, r.Each[i].Morphism, len(f.Nodes), right, free+len(c.born))
		if mark, ok := p.onlyClears(); ok {
			c.marks = withMark(c.marks, mark)
		} else {
			parts = append(parts, p)
		}
	}
	c.parts = parts
	return c
}

// onlyClears reports whether the part only clears one fact if it is set, which needs no test.
func (p *part) onlyClears() (mark, bool) {
	q := p.left
	if len(q.stages) > 1 || len(q.not) > 0 || len(p.marks) != 1 || len(p.deleted)+len(p.added)+len(p.born) > 0 {
		return mark{}, false
	}
	first, change := &q.stages[0], p.marks[0]
	single := change.need == 0 && change.ban&(change.ban-1) == 0
	return change, single && len(first.apart)+len(first.has)+len(first.lacks) == 0 && len(first.marks) == 1 &&
		first.marks[0] == mark{slot: change.slot, word: change.word, need: change.ban}
}

// compileEffect fills in what f changes beyond its first left-side nodes, which are
// shared, as are the right-side nodes whose slots are given. It returns the slots of all right-side nodes.
func (m *Machine) compileEffect(e *effect, f *graph.Morphism, shared int, given []int32, free int) []int32 {
	right := append(make([]int32, 0, len(f.Target.Nodes)), given...)[:len(f.Target.Nodes)]
	for v := shared; v < len(f.Nodes); v++ {
		if f.Nodes[v] == graph.Undefined {
			e.dying = append(e.dying, slotOf(v))
		} else {
			right[f.Nodes[v]] = slotOf(v)
		}
	}
	for v := len(given); v < len(right); v++ {
		if right[v] == 0 {
			right[v] = int32(free + len(e.born))
			e.born = append(e.born, newNode{right[v], f.Target.Nodes[v]})
		}
	}
	m.slots = max(m.slots, free+len(e.born))
	for i, edge := range f.Source.Edges {
		if f.Edges[i] != graph.Undefined {
			continue
		}
		if it := m.item(edge); m.isFactBit(it) {
			e.marks = withMark(e.marks, m.mark(it, false))
		} else {
			e.deleted = append(e.deleted, it)
		}
	}
	for i, edge := range f.Target.Edges {
		if slices.Contains(f.Edges, i) {
			continue
		}
		it := m.item(edge)
		for k, v := range edge.Nodes {
			it.slots[k] = right[v]
		}
		if m.isFactBit(it) {
			e.marks = withMark(e.marks, m.mark(it, true))
		} else {
			e.added = append(e.added, it)
		}
	}
	return right
}

func (m *Machine) isFactBit(it item) bool { return len(it.slots) <= 1 && m.labels[it.label].simple }

func (m *Machine) clashes(f *graph.Morphism) (pairs [][2]item) {
	for i, a := range f.Source.Edges {
		for k, b := range f.Source.Edges[:i] {
			if a.Label == b.Label && (f.Edges[i] == graph.Undefined || f.Edges[k] == graph.Undefined) {
				pairs = append(pairs, [2]item{m.item(a), m.item(b)})
			}
		}
	}
	return pairs
}

// grows reports whether the rule may add to the number of nodes.
func (r *rule) grows() bool {
	return len(r.Right().Nodes) > len(r.Left().Nodes) ||
		slices.ContainsFunc(r.Parts(), func(f *graph.Morphism) bool {
			return slices.Contains(f.Inverse().Nodes[len(r.Right().Nodes):], graph.Undefined)
		})
}
