package explore

import "slices"

// changes is what one step does, gathered before any of it is done.
type changes struct {
	bits           []bitChange
	deleted, added []int32 // for each edge, its label, how many, and its nodes
	dying          []int32
	born           []string // the names that the rule gives the new nodes
	// image maps the nodes before the step, then the new ones, to the nodes after it, or to -1. It is empty if none is deleted.
	image []int32
}

type bitChange struct {
	word       int
	set, clear uint64
}

// prepare gathers the changes at a match that list found, and returns the number of nodes after them.
func (x *stepper) prepare(move int) (nodes int) {
	x.bits, x.deleted, x.added, x.dying, x.born, x.image = x.bits[:0], x.deleted[:0], x.added[:0], x.dying[:0], x.born[:0], x.image[:0]
	if len(x.plainMatches) > 0 {
		return x.preparePlainly(move)
	}
	copy(x.at[1:], x.match(move))
	x.gather(&x.rule.effect, 1, 1)
	for i := range x.rule.parts {
		x.part = &x.rule.parts[i]
		x.search(x.part.left, toGather)
	}
	if nodes = x.from.nodes + len(x.born); len(x.dying) == 0 {
		return nodes
	}
	x.image = append(x.image, make([]int32, nodes)...)
	for _, v := range x.dying {
		x.image[v] = -1
	}
	nodes = 0
	for v := range x.image {
		if x.image[v] == 0 {
			x.image[v] = int32(nodes)
			nodes++
		}
	}
	return nodes
}

// gather notes an effect at the nodes in the slots, for so many matches that
// differ only in parallel edges. Each deleted item takes up to so many edges.
func (x *stepper) gather(e *effect, matches, taken int) {
	for _, slot := range e.dying {
		x.dying = append(x.dying, x.at[slot])
	}
	for _, it := range e.deleted {
		x.deleted = append(append(x.deleted, it.label, int32(-taken)), x.place(it)...)
	}
	copies := 1
	if len(e.born) > 0 {
		copies, matches = matches, 1
	}
	for range copies {
		for _, node := range e.born {
			x.at[node.slot], x.born = int32(x.from.nodes+len(x.born)), append(x.born, node.name)
		}
		for i := range e.marks {
			k := &e.marks[i]
			x.bits = append(x.bits, bitChange{int(x.at[k.slot])*x.m.nodeWords + int(k.word), k.need, k.ban})
		}
		for _, it := range e.added {
			x.added = append(append(x.added, it.label, int32(matches)), x.place(it)...)
		}
		if x.spend(1 + len(e.born) + 3*(len(e.added)+len(e.deleted))) {
			return
		}
	}
}

// commit makes the prepared changes in s, which is the state that was matched or
// a copy of it. It reports whether no edge that it added has more than so many parallel ones.
func (x *stepper) commit(s *State, mostEdges int) (fits bool) {
	s.setup = x.rule.setup
	if len(x.plainMatches) > 0 {
		s.load(x.m, x.plainTrack.Target)
		for e := range s.Edges() {
			if e.Count > mostEdges {
				return false
			}
		}
		return true
	}
	if len(x.born) > 0 {
		s.resize(s.nodes + len(x.born))
	}
	for _, c := range x.bits {
		s.bits[c.word] &^= c.clear
	}
	for _, c := range x.bits {
		s.bits[c.word] |= c.set
	}
	fits = true
	for _, edges := range [2][]int32{x.deleted, x.added} {
		for len(edges) > 0 {
			ends := edges[2 : 2+x.m.labels[edges[0]].arity]
			if s.change(edges[0], ends, int(edges[1])) > mostEdges {
				fits = fits && len(x.image) > 0 && slices.ContainsFunc(ends, func(v int32) bool { return x.image[v] < 0 })
			}
			edges = edges[2+len(ends):]
		}
	}
	if len(x.image) > 0 {
		s.compact(x.image)
	}
	x.work += 2 + len(s.links)/32
	return fits
}
