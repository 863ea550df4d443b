package direct

import (
	"slices"

	"github.com/hypercover/hypercover/engine/packed"
)

// copied is a copy of a forall part in the overlap.
type copied struct {
	part  *piece
	image []int32
}

// absorbable counts the ends of S that could go to nodes which copies merge into the main rule's.
func (s *Stepper) absorbable() int {
	ends := 0
	for u, n := range s.image {
		if n == packed.None || !slices.ContainsFunc(s.variant.parts, func(p *piece) bool { return slices.Contains(p.absorbs, int32(u)) }) {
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

// addCopies builds the predecessors of the overlap as it is, and then adds one
// more copy in every way. Copies come in order, by part and then by image, so
// that no set of them is reached twice. spare is how many may still be added for
// no other reason than to take an end of S at a merged node.
func (s *Stepper) addCopies(firstPart int, previous []int32, spare int, touched bool) {
	if touched {
		s.build()
	}
	for i := firstPart; i < len(s.variant.parts); i++ {
		part := s.variant.parts[i]
		image := slices.Concat(s.image, slices.Repeat([]int32{packed.None}, len(part.right)-part.sharedRight))
		s.placeCopy(part, image, part.sharedRight, func() {
			if i > firstPart || slices.Compare(image, previous) >= 0 {
				s.takeCopy(i, image, spare, touched)
			}
		})
	}
}

// placeCopy decides the copy's own nodes, from u on.
func (s *Stepper) placeCopy(part *piece, image []int32, u int, placed func()) {
	if s.done() {
		return
	}
	if u == len(image) {
		placed()
		return
	}
	image[u] = packed.None
	s.placeCopy(part, image, u+1, placed)
	for n := range s.used {
		if !s.used[n] {
			image[u], s.used[n] = int32(n), true
			s.placeCopy(part, image, u+1, placed)
			s.used[n] = false
		}
	}
}

// takeCopy adds the copy if it is of use: if it touches something, or matches
// an edge at a node of the main rule. Any other copy only makes the predecessor larger.
func (s *Stepper) takeCopy(i int, image []int32, spare int, touched bool) {
	part := s.variant.parts[i]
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
	absorbs := slices.ContainsFunc(part.absorbs, func(u int32) bool { return image[u] != packed.None })
	if !touches && !matches {
		spare--
	}
	if touches || matches || absorbs && spare >= 0 {
		s.copies = append(s.copies, copied{part, image})
		s.addCopies(i, image, spare, touched || touches || absorbs)
		s.copies = s.copies[:len(s.copies)-1]
	}
	for _, t := range taken {
		s.outside[t[0]] += t[1]
	}
}
