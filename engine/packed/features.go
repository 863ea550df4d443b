package packed

import "math/bits"

// features is a hashed set of facts about a graph that its supergraphs share.
// Contraction can bring ports together, so the minor order uses counts alone.
type features struct {
	counts   uint64 // "at least k edges have this label", "at least k nodes"
	meetings uint64 // "these two ports meet in a node"
}

func (f features) within(g features) bool {
	return f.counts&^g.counts|f.meetings&^g.meetings == 0
}

func (f features) and(g features) features {
	return features{f.counts & g.counts, f.meetings & g.meetings}
}

// upTo returns the lowest min(n, limit) bits.
func upTo(n, limit int32) uint64 { return 1<<uint(min(n, limit)) - 1 }

// features takes the number of bits for each label, which must not change between graphs that are compared.
func (v *View) features(levels int32) features {
	f := features{counts: bits.Reverse64(upTo(int32(len(v.Nodes)), nodeLevels))}
	for i := range v.Bundles {
		b := &v.Bundles[i]
		if v.first[b.Label] != int32(i) {
			continue
		}
		count := b.Count
		for older := b.next; older != None; older = v.Bundles[older].next {
			count += v.Bundles[older].Count
		}
		f.counts |= bits.RotateLeft64(upTo(count, levels), int(b.Label*levels))
	}
	for i := range v.links {
		l := &v.links[i]
		if l.next == None {
			continue
		}
		for other := l.next; other != None; other = v.links[other].next {
			low, high := uint32(min(l.port, v.links[other].port)), uint32(max(l.port, v.links[other].port))
			f.meetings |= 1 << ((high*(high+1)/2 + low) % 64)
		}
	}
	return f
}

const nodeLevels = 12

// levelsFor shares the bits of features.counts among the labels.
func levelsFor(a *Alphabet) int32 {
	return max(1, (64-nodeLevels)/max(1, int32(len(a.labels))))
}
