package graph

import "iter"

// Partition is an equivalence on 0..n-1 that grows by joining blocks.
type Partition []int

// NewPartition returns the partition of n items into blocks of one.
func NewPartition(n int) Partition { return count(n) }

// Find returns the least item in the block of x.
func (p Partition) Find(x int) int {
	for p[x] != x {
		p[x] = p[p[x]]
		x = p[x]
	}
	return x
}

// Join unites the blocks of x and y, and reports whether they were apart.
func (p Partition) Join(x, y int) bool {
	x, y = p.Find(x), p.Find(y)
	p[max(x, y)] = min(x, y)
	return x != y
}

// Blocks numbers the blocks by their least item, and returns each item's number.
func (p Partition) Blocks() (block []int, blocks int) {
	block = make([]int, len(p))
	for x := range p {
		if least := p.Find(x); least == x {
			block[x] = blocks
			blocks++
		} else {
			block[x] = block[least]
		}
	}
	return block, blocks
}

// Partitions yields each partition of n items in which all blocks are alike,
// the finest first. alike must be an equivalence; nil allows every partition.
// The yielded value is reused.
func Partitions(n int, alike func(x, y int) bool) iter.Seq[Partition] {
	return func(yield func(Partition) bool) {
		p := NewPartition(n)
		var place func(x int) bool
		place = func(x int) bool {
			if x == n {
				return yield(p)
			}
			for y := x; y >= 0; y-- {
				if y == x || p[y] == y && (alike == nil || alike(y, x)) {
					if p[x] = y; !place(x + 1) {
						return false
					}
				}
			}
			return true
		}
		place(0)
	}
}

// count returns 0..n-1.
func count(n int) []int {
	items := make([]int, n)
	for i := range items {
		items[i] = i
	}
	return items
}
