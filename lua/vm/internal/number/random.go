package number

import "math"

// Random is the additive generator behind rand in the GNU C library, so a seed
// gives on every system the numbers that Lua 5.1 gives on Linux.
type Random struct {
	ring [31]uint32
	next int // the oldest item, which the next one replaces
}

// NewRandom returns a generator. C starts with the seed 1.
func NewRandom(seed int32) *Random {
	r := &Random{next: 3}
	if seed == 0 {
		seed = 1
	}
	for i, word := 0, int64(seed); i < len(r.ring); i++ {
		r.ring[i] = uint32(word)
		word = (word*16807%math.MaxInt32 + math.MaxInt32) % math.MaxInt32
	}
	for range 10 * len(r.ring) {
		r.Next()
	}
	return r
}

// Next returns a number in [0, 1).
func (r *Random) Next() float64 {
	sum := r.ring[r.next] + r.ring[(r.next+len(r.ring)-3)%len(r.ring)]
	r.ring[r.next], r.next = sum, (r.next+1)%len(r.ring)
	return float64(sum>>1%math.MaxInt32) / math.MaxInt32
}
