package explore

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// slotOf returns the slot that holds the image of a pattern's node. Slot 0 always
// holds 0, so that the global words can be addressed like those of a node.
func slotOf(v int) int32 { return int32(v + 1) }

// item is an edge of a pattern.
type item struct {
	label int32
	slots []int32
}

// mark asks for some bits of one word at a slot's node, and bans others.
type mark struct {
	slot, word int32
	need, ban  uint64
}

// query is a pattern, compiled for given nodes around it.
type query struct {
	stages  []stage // the first binds nothing
	counted []rivalry
	not     []*query
	slots   int // the slots in use, those of its conditions included
}

// stage binds slots, either one to each node or several to the ends of each link, and tests them.
type stage struct {
	slot  int32 // unless it is 0, the slot that runs through the nodes
	above int32 // unless it is 0, a slot whose node is the last one not to try
	link  item
	known int    // how many of the link's first ends are bound before
	binds []bool // for each end of the link, whether this stage binds it

	marks      []mark
	apart      [][2]int32
	has, lacks []item
}

// rivalry is an item with a counted label, and the items before it that may need the same edges.
type rivalry struct {
	item
	rivals []item
}

// scope is what is matched around a pattern.
type scope struct {
	injective bool
	nodes     int
	plain     []int32 // the slots of nodes that are not loose
	counted   []item
}

// with returns the scope inside a pattern, of whose items those given count as matched.
func (s scope) with(p *rewrite.Pattern, counted []item) scope {
	s.plain = slices.Clip(s.plain)
	for ; s.nodes < len(p.Graph.Nodes); s.nodes++ {
		if !slices.Contains(p.Loose, s.nodes) {
			s.plain = append(s.plain, slotOf(s.nodes))
		}
	}
	s.counted = append(slices.Clip(s.counted), counted...)
	return s
}

// rivals returns the items around that may land on the same edges as it.
func (s scope) rivals(it item) (rivals []item) {
	for _, other := range s.counted {
		may := s.injective && other.label == it.label
		for i := 0; may && i < len(it.slots); i++ {
			a, b := it.slots[i], other.slots[i]
			may = a == b || !slices.Contains(s.plain, a) || !slices.Contains(s.plain, b)
		}
		if may {
			rivals = append(rivals, other)
		}
	}
	return rivals
}

func (m *Machine) item(e graph.Edge) item {
	it := item{label: m.numbers[e.Label], slots: make([]int32, len(e.Nodes))}
	for i, v := range e.Nodes {
		it.slots[i] = slotOf(v)
	}
	return it
}

// mark returns the mark that needs or bans an item with at most one node.
func (m *Machine) mark(it item, need bool) mark {
	l := &m.labels[it.label]
	k := mark{word: l.word, ban: l.bit}
	if need {
		k.need, k.ban = l.bit, 0
	}
	if l.arity == 1 {
		k.slot = it.slots[0]
	}
	return k
}

func withMark(marks []mark, k mark) []mark {
	for i := range marks {
		if old := &marks[i]; old.slot == k.slot && old.word == k.word {
			old.need, old.ban = old.need|k.need, old.ban|k.ban
			return marks
		}
	}
	return append(marks, k)
}

// planner lays out the stages of one query.
type planner struct {
	*query
	stageOf []int // for each slot, the stage that binds it, or unbound
}

const unbound = -1

// compileQuery compiles a pattern. With once set, one match is as good as any other.
func (m *Machine) compileQuery(p *rewrite.Pattern, around scope, once bool) *query {
	q := &query{stages: make([]stage, 1, 1+len(p.Graph.Nodes)-around.nodes), slots: 1 + len(p.Graph.Nodes)}
	plan := planner{q, make([]int, q.slots)}
	for slot := around.nodes + 1; slot < q.slots; slot++ {
		plan.stageOf[slot] = unbound
	}
	inside := around.with(p, nil)
	var small, links []item
	for _, e := range p.Graph.Edges {
		it := m.item(e)
		if len(it.slots) > 1 {
			links = append(links, it)
		} else {
			small = append(small, it)
		}
		if !m.labels[it.label].simple {
			q.counted = append(q.counted, rivalry{it, inside.rivals(it)})
			inside.counted = append(inside.counted, it)
		}
	}
	plan.bindLinks(links)
	for slot, at := range plan.stageOf {
		if at == unbound {
			plan.stageOf[slot], q.stages = len(q.stages), append(q.stages, stage{slot: int32(slot)})
		}
	}
	for _, it := range small {
		st := plan.after(it.slots...)
		st.marks = withMark(st.marks, m.mark(it, true))
	}
	for i := len(around.plain); inside.injective && i < len(inside.plain); i++ {
		for _, other := range inside.plain[:i] {
			plan.keepApart(other, inside.plain[i])
		}
	}
	for _, pair := range p.Unequal {
		plan.keepApart(slotOf(pair[0]), slotOf(pair[1]))
	}
	for _, not := range p.Not {
		m.compileCondition(plan, not, inside)
	}
	if once && p.IsZero() && inside.injective && !slices.ContainsFunc(q.counted, func(r rivalry) bool { return len(r.rivals) > 0 }) {
		plan.orderAlikeNodes()
	}
	m.slots = max(m.slots, q.slots)
	return q
}

// compileCondition makes a test of a condition that is a single edge between bound nodes, and a query of any other.
func (m *Machine) compileCondition(plan planner, not *rewrite.Pattern, inside scope) {
	if len(not.Graph.Nodes) == inside.nodes && len(not.Graph.Edges) == 1 && not.IsZero() {
		if it := m.item(not.Graph.Edges[0]); len(inside.rivals(it)) == 0 {
			if st := plan.after(it.slots...); len(it.slots) > 1 {
				st.lacks = append(st.lacks, it)
			} else {
				st.marks = withMark(st.marks, m.mark(it, false))
			}
			return
		}
	}
	q := m.compileQuery(not, inside, true)
	plan.not, plan.slots = append(plan.not, q), max(plan.slots, q.slots)
}

// after returns the first stage at which all the slots are bound.
func (p planner) after(slots ...int32) *stage {
	last := 0
	for _, slot := range slots {
		last = max(last, p.stageOf[slot])
	}
	return &p.stages[last]
}

func (p planner) keepApart(a, b int32) {
	st := p.after(a, b)
	st.apart = append(st.apart, [2]int32{a, b})
}

// bindLinks adds stages that follow the links, those with the most bound ends first.
func (p planner) bindLinks(links []item) {
	for len(links) > 0 {
		best, bestScore := 0, -1
		for i, it := range links {
			score := 0
			for end, slot := range it.slots {
				if p.stageOf[slot] != unbound {
					score += 2 - min(end, 1) // rows are sorted by their first end
				}
			}
			if score > bestScore {
				best, bestScore = i, score
			}
		}
		it := links[best]
		links = slices.Delete(links, best, best+1)
		st := stage{link: it, known: slices.IndexFunc(it.slots, func(slot int32) bool { return p.stageOf[slot] == unbound })}
		if st.known < 0 {
			last := p.after(it.slots...)
			last.has = append(last.has, it)
			continue
		}
		st.binds = make([]bool, len(it.slots))
		for end, slot := range it.slots {
			if st.binds[end] = p.stageOf[slot] == unbound; st.binds[end] {
				p.stageOf[slot] = len(p.stages)
			}
		}
		p.stages = append(p.stages, st)
	}
}

// orderAlikeNodes tries nodes that the pattern does not tell apart in rising order only.
func (p planner) orderAlikeNodes() {
	alike := func(a, b mark) bool { return a.word == b.word && a.need == b.need }
	for i := range p.stages {
		st := &p.stages[i]
		for _, before := range p.stages[:i] {
			if before.slot != 0 && slices.EqualFunc(before.marks, st.marks, alike) {
				st.above = before.slot
			}
		}
	}
}
