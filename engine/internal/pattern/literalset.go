package pattern

import "math/bits"

// literalSet is a set of literals of a view.
type literalSet [4]uint64

const mostLiterals = 64 * len(literalSet{})

func (s *literalSet) add(i int)      { s[i/64] |= 1 << (i % 64) }
func (s *literalSet) has(i int) bool { return s[i/64]>>(i%64)&1 == 1 }

func (s *literalSet) meets(t *literalSet) bool {
	return s[0]&t[0]|s[1]&t[1]|s[2]&t[2]|s[3]&t[3] != 0
}

func (s literalSet) without(t *literalSet) literalSet {
	return literalSet{s[0] &^ t[0], s[1] &^ t[1], s[2] &^ t[2], s[3] &^ t[3]}
}

func (s *literalSet) size() int {
	return bits.OnesCount64(s[0]) + bits.OnesCount64(s[1]) + bits.OnesCount64(s[2]) + bits.OnesCount64(s[3])
}

// all yields the members in rising order.
func (s literalSet) all(yield func(int) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(64*i + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}
