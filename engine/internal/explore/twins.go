package explore

import "slices"

// Twins are nodes whose exchange maps a graph onto itself. Of the matches that differ only
// in which twins they take, a search needs one: that which takes them in their order.

// incidence lists the rows of links at each node, as chains through next.
type incidence struct {
	first []int32 // for each node, the place in links of one of its ends, or 0
	next  []int32 // for each such place, another, or 0
}

// How far back findTwins looks.
const (
	inNormalForm = 1 // which puts twins side by side
	inAnyForm    = 64
)

// findTwins notes for each node of the state at hand its latest twin among so many nodes before it.
func (x *stepper) findTwins(reach int32) {
	s, width := x.from, x.m.width
	if len(s.links) > 0 {
		x.first, x.next = append(x.first[:0], make([]int32, s.nodes)...), append(x.next[:0], s.links...)
		for i := 0; i < len(s.links); i += width {
			for place := i + 1; place <= i+x.m.labels[s.links[i]].arity; place++ {
				v := s.links[place]
				x.next[place], x.first[v] = x.first[v], int32(place)
			}
		}
		x.work += len(s.links) / 2
	}
	x.twin = x.twin[:0]
	for v := range int32(s.nodes) {
		twin := int32(none)
		for u := v - 1; u >= max(v-reach, 0) && twin == none; u-- {
			if slices.Equal(s.row(int(u)), s.row(int(v))) && (len(s.links) == 0 || x.mirrors(u, v) && x.mirrors(v, u)) {
				twin = u
			}
		}
		x.twin = append(x.twin, twin)
	}
}

// mirrors reports whether each link at a is there too with a and b exchanged.
func (x *stepper) mirrors(a, b int32) bool {
	s, width := x.from, x.m.width
	for place := int(x.first[a]); place != 0; place = int(x.next[place]) {
		row := s.links[place-place%width:][:width]
		ends := x.ends[:x.m.labels[row[0]].arity]
		for k := range ends {
			if ends[k] = row[1+k]; ends[k] == a || ends[k] == b {
				ends[k] = a + b - ends[k]
			}
		}
		if x.work += 2; s.rowCount(row[0], ends) != int(row[width-1]) {
			return false
		}
	}
	return true
}

// skipsTwin reports whether a stage would take the node v, for the given end of its link if it has one, although v's earlier twin is free.
func (x *stepper) skipsTwin(q *query, stage, end int, v int32) bool {
	if len(x.twin) == 0 || x.twin[v] == none {
		return false
	}
	taken := func(slot int32) bool { return slot != 0 && (x.at[slot] == x.twin[v] || x.at[slot] == v) }
	for i := 1; i < stage; i++ {
		if st := &q.stages[i]; taken(st.slot) || slices.ContainsFunc(st.link.slots, taken) {
			return false
		}
	}
	return !slices.ContainsFunc(q.stages[stage].link.slots[:end], taken)
}

// skipsAnyTwin reports whether a match takes some node before its earlier twin.
func (x *stepper) skipsAnyTwin(nodes []int) bool {
	for i, v := range nodes {
		if len(x.twin) > 0 && x.twin[v] != none && !slices.Contains(nodes[:i], int(x.twin[v])) {
			return true
		}
	}
	return false
}
