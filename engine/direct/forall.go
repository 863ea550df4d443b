package direct

import (
	"slices"

	"github.com/hypercover/hypercover/engine/packed"
)

// copied is a copy of a forall part in the overlap.
type copied struct {
	part  *piece
	image []int32
	spare bool // it is there only to take an end of S at a merged node
	ends  int  // how many it has taken
}

// absorbable counts the ends of S that could go to nodes which copies merge into the main rule's.
func (s *Stepper) absorbable() int {
	ends := 0
	for u, n := range s.image {
		if n == packed.None || !s.variant.absorbs(u) {
			continue
		}
		for b, count := range s.outside {
			for _, end := range s.graph.Ends(int32(b)) {
				if end == n {
					ends += int(count)
				}
			}
		}
	}
	return ends
}

// addCopies completes an overlap of the main rule with copies. spare is how many
// may still be added for no other reason than to take an end of S at a merged node.
//
// First come the copies that it cannot do without, for the edges at new and
// quantified nodes. Then it builds the predecessors, and adds one more copy in
// every way: in order, by part and then by image, so that no set comes twice.
func (s *Stepper) addCopies(firstPart int, previous []int32, spare int, touched bool) {
	needed := s.unmatched()
	if needed == packed.None && touched {
		s.build()
	}
	for i := firstPart; i < len(s.variant.parts); i++ {
		part := s.variant.parts[i]
		image := slices.Concat(s.image, slices.Repeat([]int32{packed.None}, len(part.right)-part.sharedRight))
		s.placeCopy(image, part.sharedRight, needed == packed.None, func() {
			switch {
			case needed != packed.None:
				if slices.ContainsFunc(part.slots, func(slot slot) bool { bundle, _ := s.find(&slot, image); return bundle == needed }) {
					s.takeCopy(part, image, spare, func(spare int, touches bool) { s.addCopies(0, nil, spare, touched || touches) })
				}
			case i > firstPart || slices.Compare(image, previous) >= 0:
				s.takeCopy(part, image, spare, func(spare int, touches bool) { s.addCopies(i, image, spare, touched || touches) })
			}
		})
	}
}

// unmatched returns a bundle of S with edges outside the overlap that only a copy could take, or None.
func (s *Stepper) unmatched() int32 {
	v := s.variant
	for u, n := range s.image {
		if n == packed.None || v.absorbs(u) || slices.ContainsFunc(v.right[u].origins, func(x int32) bool { return !v.quantified[x] }) {
			continue
		}
		for b, count := range s.outside {
			if count > 0 && slices.Contains(s.graph.Ends(int32(b)), n) {
				return int32(b)
			}
		}
	}
	return packed.None
}

// absorbs reports whether copies merge nodes of their own into the right-side node u.
func (v *variant) absorbs(u int) bool {
	return slices.ContainsFunc(v.parts, func(p *piece) bool { return slices.Contains(p.absorbing, int32(u)) })
}

// placeCopy decides the copy's own nodes, from u on.
func (s *Stepper) placeCopy(image []int32, u int, skipTwins bool, placed func()) {
	if s.done() {
		return
	}
	if u == len(image) {
		placed()
		return
	}
	image[u] = packed.None
	s.placeCopy(image, u+1, skipTwins, placed)
	for n := range s.used {
		if !s.used[n] && (!skipTwins || s.firstUnusedTwin(n)) {
			image[u], s.used[n] = int32(n), true
			s.placeCopy(image, u+1, skipTwins, placed)
			s.used[n] = false
		}
	}
}

// takeCopy adds the copy if it is of use: if it touches something, or matches
// an edge at a node of the main rule. Any other copy only makes the predecessor larger.
func (s *Stepper) takeCopy(part *piece, image []int32, spare int, next func(spare int, touches bool)) {
	var taken [][2]int32
	touches, matches := false, false
	for u, node := range part.right {
		touches = touches || node.touches && image[u] != packed.None
	}
	for k := range part.slots {
		slot := &part.slots[k]
		if bundle, _ := s.find(slot, image); bundle != packed.None {
			n := min(slot.count, s.outside[bundle])
			s.outside[bundle] -= n
			taken = append(taken, [2]int32{bundle, n})
			touches, matches = touches || n > slot.before, matches || n > 0 && slot.shared
		}
	}
	absorbs := slices.ContainsFunc(part.absorbing, func(u int32) bool { return image[u] != packed.None })
	if !touches && !matches {
		spare--
	}
	if touches || matches || absorbs && spare >= 0 {
		s.copies = append(s.copies, copied{part: part, image: image, spare: !touches && !matches})
		next(spare, touches || absorbs)
		s.copies = s.copies[:len(s.copies)-1]
	}
	for _, t := range taken {
		s.outside[t[0]] += t[1]
	}
}

// spareCopy returns the spare copy that a node of the predecessor belongs to, or None.
func (s *Stepper) spareCopy(x int32) int {
	first := len(s.variant.morphism.Nodes)
	for i := 0; i < len(s.copies) && int(x) >= first; i++ {
		c := &s.copies[i]
		if first += len(c.part.morphism.Nodes) - c.part.sharedLeft; int(x) < first && c.spare {
			return i
		}
	}
	return packed.None
}

// sparesCanServe reports whether each spare copy can still get an end, if so many are left to choose.
// A predecessor in which one has none is above the same without that copy.
func (s *Stepper) sparesCanServe(ends int) bool {
	for i := range s.copies {
		if s.copies[i].spare && s.copies[i].ends == 0 {
			ends--
		}
	}
	return ends >= 0
}

// waitsForTwin reports whether a spare copy follows one just like it that has no end yet.
func (s *Stepper) waitsForTwin(i int) bool {
	if i == 0 {
		return false
	}
	c, before := &s.copies[i], &s.copies[i-1]
	return before.spare && before.ends == 0 && before.part == c.part && slices.Equal(before.image, c.image)
}
