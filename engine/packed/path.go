package packed

import (
	"context"
	"math/bits"
)

type pathFinder struct {
	ctx     context.Context
	visited []bool
	used    []int32
	next    [64]uint64 // for each node of a small graph without wide edges, its neighbours
}

// HasPathLongerThan reports whether some undirected path has more than k edges.
// Once ctx is cancelled, its answer means nothing.
func (v *View) HasPathLongerThan(ctx context.Context, k int) bool {
	if k >= len(v.Nodes)-1 || k >= int(v.Edges) {
		return false
	}
	p := &v.path
	if p.ctx = ctx; v.loadNeighbours() {
		for n := range v.Nodes {
			if p.extend(n, 1<<n, k+1) {
				return true
			}
		}
		return false
	}
	p.visited, p.used = Filled(p.visited, len(v.Nodes), false), Filled(p.used, len(v.Bundles), 0)
	for n := range v.Nodes {
		if v.walk(int32(n), k+1) {
			return true
		}
	}
	return false
}

// walk reports whether the path that has come to node n can go on for so many more edges.
func (v *View) walk(n int32, more int) bool {
	p := &v.path
	if more > 4 && p.ctx.Err() != nil {
		return false
	}
	p.visited[n] = true
	for end := v.Nodes[n].first; end != None; end = v.links[end].next {
		bundle := v.links[end].bundle
		b := &v.Bundles[bundle]
		if p.used[bundle] == b.Count {
			continue
		}
		p.used[bundle]++
		for _, m := range v.ends[b.from:b.to] {
			if !p.visited[m] && (more == 1 || v.walk(m, more-1)) {
				return true
			}
		}
		p.used[bundle]--
	}
	p.visited[n] = false
	return false
}

// loadNeighbours fills in next, if that tells all: a path cannot use a binary edge twice.
func (v *View) loadNeighbours() bool {
	next := &v.path.next
	if len(v.Nodes) > len(next) {
		return false
	}
	clear(next[:len(v.Nodes)])
	for i := range v.Bundles {
		if b := &v.Bundles[i]; b.to-b.from > 2 {
			return false
		} else if b.to-b.from == 2 {
			x, y := v.ends[b.from], v.ends[b.from+1]
			next[x] |= 1 << y
			next[y] |= 1 << x
		}
	}
	return true
}

// extend is walk on sets of nodes.
func (p *pathFinder) extend(n int, visited uint64, more int) bool {
	open := p.next[n] &^ visited
	if more == 1 {
		return open != 0
	}
	for ; open != 0 && (more < 8 || p.ctx.Err() == nil); open &= open - 1 {
		if p.extend(bits.TrailingZeros64(open), visited|open&-open, more-1) {
			return true
		}
	}
	return false
}
