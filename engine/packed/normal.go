package packed

import (
	"cmp"
	"math"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

type normalizer struct {
	code    []byte
	number  []int32 // for each node, its number in the normal form, or None
	refined bool
	rest    []int32  // the bundles still to be written
	hash    []uint64 // for each bundle, once refined
	colour  []uint64
	next    []uint64
}

// Normal returns the bytes of the view as a Graph. They are reused.
func (v *View) Normal() []byte {
	n := &v.normal
	n.code = put(put(n.code[:0], int32(len(v.Nodes))), v.Edges)
	n.number, n.rest, n.refined = Filled(n.number, len(v.Nodes), None), n.rest[:0], false
	for b := range v.Bundles {
		n.rest = append(n.rest, int32(b))
	}
	for numbered := int32(0); len(n.rest) > 0; {
		best, bestRank := 0, v.rank(n.rest[0])
		for i := 1; i < len(n.rest); i++ {
			if rank := v.rank(n.rest[i]); rank < bestRank || rank == bestRank && v.tieBreak(n.rest[i], n.rest[best]) < 0 {
				best, bestRank = i, rank
			}
		}
		b := n.rest[best]
		n.rest[best] = n.rest[len(n.rest)-1]
		n.rest = n.rest[:len(n.rest)-1]
		n.code = put(put(n.code, v.Bundles[b].Label), v.Bundles[b].Count)
		for _, node := range v.Ends(b) {
			if n.number[node] == None {
				n.number[node] = numbered
				numbered++
			}
			n.code = put(n.code, n.number[node])
		}
	}
	return n.code
}

// rank puts first the bundles whose nodes all have numbers, as they only test
// and never branch; the induced order relies on that. Next come those with some
// such node. Within each kind, low labels go first, and a new part of the graph
// starts where it is densest.
func (v *View) rank(bundle int32) uint64 {
	b := &v.Bundles[bundle]
	var known, degrees int32
	for _, node := range v.ends[b.from:b.to] {
		if degrees += v.Nodes[node].Degree; v.normal.number[node] != None {
			known++
		}
	}
	label := uint64(b.Label) << 31
	switch known {
	case b.to - b.from:
		return label
	case 0:
		return 2<<62 | label | uint64(math.MaxInt32-degrees)
	}
	return 1<<62 | label
}

// tieBreak orders two bundles of equal rank without regard to how the view numbers its nodes.
func (v *View) tieBreak(a, b int32) int {
	n := &v.normal
	others := v.Ends(b)
	for i, node := range v.Ends(a) {
		if c := cmp.Compare(n.number[others[i]], n.number[node]); c != 0 {
			return c
		}
	}
	if !n.refined {
		v.refine()
	}
	return cmp.Compare(n.hash[a], n.hash[b])
}

// refine hashes each bundle with its surroundings, by colour refinement.
func (v *View) refine() {
	n := &v.normal
	n.refined = true
	n.hash, n.colour, n.next = Filled(n.hash, len(v.Bundles), 0), Filled(n.colour, len(v.Nodes), 0), Filled(n.next, len(v.Nodes), 0)
	for i := range v.Nodes {
		n.colour[i] = graph.Mix(v.Nodes[i].Ports)
	}
	const maxRounds = 16
	for range min(len(v.Nodes)/2+1, maxRounds) {
		for i, c := range n.colour {
			n.next[i] = graph.Mix(c + 1)
		}
		for i := range v.Bundles {
			b, ends := &v.Bundles[i], v.Ends(int32(i))
			h := uint64(b.Label+1)<<32 | uint64(b.Count)
			for _, node := range ends {
				h = graph.Mix(h + n.colour[node] + uint64(slices.Index(ends, node)))
			}
			n.hash[i] = h
			for k, node := range ends {
				n.next[node] += h * (2*uint64(k) + 3)
			}
		}
		n.colour, n.next = n.next, n.colour
	}
}
