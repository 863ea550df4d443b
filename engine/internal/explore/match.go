package explore

import (
	"context"
	"math"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// stepper matches and applies rules, for one goroutine.
type stepper struct {
	m    *Machine
	ctx  context.Context
	from *State  // the state that is matched
	twin []int32 // for each node, an earlier twin or none; empty unless findTwins has looked
	incidence

	at     []int32 // the node in each slot
	ends   []int32 // the nodes of the item at hand
	rule   *rule   // the rule whose matches are in found
	found  []int32 // the nodes of each match, one match after another
	moves  int     // how many matches that is
	part   *part   // the part whose matches are being gathered
	likely []*rule // see candidates
	changes

	plainFrom    *graph.Graph    // from as a plain graph, once that was needed
	plainMatches []rewrite.Match // the matches in found, if the plain step found them
	plainTrack   *graph.Morphism

	work, limit, nextPoll int
	// halted says that the limit was passed or the context cancelled. All that was found since is void.
	halted bool
}

// purpose says what becomes of the matches of a query.
type purpose int

const (
	toTest purpose = iota
	toList
	toGather
)

func newStepper(m *Machine) *stepper {
	return &stepper{m: m, at: make([]int32, m.slots), ends: make([]int32, m.width)}
}

// begin lets the stepper work until the context is cancelled or it has done so much more.
func (x *stepper) begin(ctx context.Context, budget int) {
	x.ctx, x.limit, x.halted, x.nextPoll = ctx, x.work+min(budget, math.MaxInt/2), false, x.work
}

// look makes s the state that is matched. It must be called again when s has changed.
func (x *stepper) look(s *State) { x.from, x.plainFrom, x.twin = s, nil, x.twin[:0] }

// spend counts work, and reports whether the stepper has halted.
func (x *stepper) spend(work int) bool {
	x.work += work
	return x.work >= x.nextPoll && x.poll()
}

func (x *stepper) poll() bool {
	const between = 1 << 14
	if x.halted = x.halted || x.work >= x.limit || x.ctx.Err() != nil; !x.halted {
		x.nextPoll = min(x.limit, x.work+between)
	}
	return x.halted
}

// place returns the nodes of an item. They are valid until the next call.
func (x *stepper) place(it item) []int32 {
	ends := x.ends[:len(it.slots)]
	for i, slot := range it.slots {
		ends[i] = x.at[slot]
	}
	return ends
}

func (x *stepper) coincide(a, b item) bool {
	for i, slot := range a.slots {
		if x.at[slot] != x.at[b.slots[i]] {
			return false
		}
	}
	return true
}

// marked reports whether the bits of the state are as the marks ask.
func (x *stepper) marked(marks []mark) bool {
	bits, nodeWords := x.from.bits, x.m.nodeWords
	for i := range marks {
		k := &marks[i]
		if word := bits[int(x.at[k.slot])*nodeWords+int(k.word)]; (k.need&^word)|(k.ban&word) != 0 {
			return false
		}
	}
	return true
}

// search runs a query. It returns true to end the search: at a match that was tested for, or on halting.
func (x *stepper) search(q *query, why purpose) bool {
	x.work++
	return x.marked(q.stages[0].marks) && x.onwards(q, 0, why)
}

// onwards makes the other tests of a stage whose marks hold, and goes on to the next one.
func (x *stepper) onwards(q *query, done int, why purpose) bool {
	st := &q.stages[done]
	for _, pair := range st.apart {
		if x.at[pair[0]] == x.at[pair[1]] {
			return false
		}
	}
	for _, it := range st.has {
		if _, found := x.from.find(it.label, x.place(it)); !found {
			return false
		}
	}
	for _, it := range st.lacks {
		if _, found := x.from.find(it.label, x.place(it)); found {
			return false
		}
	}
	if done++; done == len(q.stages) {
		return x.conclude(q, why)
	}
	if st = &q.stages[done]; st.slot == 0 {
		return x.followLinks(q, done, why)
	}
	first, nodes := int32(0), int32(x.from.nodes)
	if st.above != 0 {
		first = x.at[st.above] + 1
	}
	if x.spend(1 + int(nodes-first)/2 + len(st.apart)/4) {
		return true
	}
	for v := first; v < nodes; v++ {
		if x.at[st.slot] = v; x.marked(st.marks) && (why != toList || !x.skipsTwin(q, done, 0, v)) && x.onwards(q, done, why) {
			return true
		}
	}
	return false
}

func (x *stepper) followLinks(q *query, done int, why purpose) bool {
	st, links, width := &q.stages[done], x.from.links, x.m.width
	slots := st.link.slots
	place, _ := x.from.find(st.link.label, x.place(st.link)[:st.known])
	x.work += 2
rows:
	for ; place < len(links) && links[place] == st.link.label; place += width {
		if x.spend(1) {
			return true
		}
		for end, v := range links[place+1 : place+1+len(slots)] {
			switch {
			case st.binds[end]:
				if x.at[slots[end]] = v; why == toList && x.skipsTwin(q, done, end, v) {
					continue rows
				}
			case x.at[slots[end]] == v:
			case end < st.known:
				return false
			default:
				continue rows
			}
		}
		if x.marked(st.marks) && x.onwards(q, done, why) {
			return true
		}
	}
	return false
}

// conclude makes the tests that need all nodes, and hands the match over.
func (x *stepper) conclude(q *query, why purpose) bool {
	ways := 1 // to choose the edges
	for i := range q.counted {
		r := &q.counted[i]
		if len(r.rivals) == 0 && why != toGather {
			continue
		}
		free := x.from.count(r.label, x.place(r.item))
		for _, rival := range r.rivals {
			if x.coincide(r.item, rival) {
				free--
			}
		}
		if x.work += 1 + len(r.rivals); free <= 0 {
			return false
		}
		ways = int(min(int64(ways)*int64(free), manyEdges))
	}
	for _, not := range q.not {
		if x.search(not, toTest) {
			return x.halted
		}
	}
	switch why {
	case toTest:
		return true
	case toList:
		x.found, x.moves = append(x.found, x.at[1:1+len(x.rule.Morphism.Nodes)]...), x.moves+1
	case toGather:
		x.gather(&x.part.effect, ways, manyEdges)
	}
	return x.spend(2)
}

// list finds the matches of a rule, and returns their number.
func (x *stepper) list(r *rule) int {
	x.rule, x.found, x.moves, x.plainMatches = r, x.found[:0], 0, x.plainMatches[:0]
	if x.search(r.left, toList); x.moves > 0 && !x.halted && (r.plain || len(r.clashes) > 0 && x.clash()) {
		x.listPlainly()
	}
	if x.halted {
		return 0
	}
	return x.moves
}

// match returns the nodes of a match that list found.
func (x *stepper) match(move int) []int32 {
	nodes := len(x.rule.Morphism.Nodes)
	return x.found[move*nodes:][:nodes]
}

// clash reports whether some match leaves a choice of edges that matters.
func (x *stepper) clash() bool {
	for move := range x.moves {
		copy(x.at[1:], x.match(move))
		if slices.ContainsFunc(x.rule.clashes, func(pair [2]item) bool { return x.coincide(pair[0], pair[1]) }) {
			return true
		}
	}
	return false
}
