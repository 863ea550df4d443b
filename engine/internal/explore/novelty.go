package explore

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// MostWidth is the greatest Options.Width.
const MostWidth = 3

// novelty remembers the traits that graphs have shown, and their pairs and triples, as in
// Lipovetzky and Geffner's iterated width. A trait is an edge without nodes, the labels at a
// node, or a link between such nodes, and the first few of the same kind are traits of their own.
type novelty struct {
	width  int      // how many traits count together
	seen   []uint64 // a bit for each hash; a collision only makes a graph seem old
	colour []uint64
	traits []uint64
}

func newNovelty(width int) *novelty {
	return &novelty{width: width, seen: make([]uint64, 1<<(8+4*width))}
}

// isNew reports whether the state shows something that no earlier one did, and the work of finding out.
func (n *novelty) isNew(s *State) (novel bool, work int) {
	const counted = 3
	n.colour, n.traits = n.colour[:0], n.traits[:0]
	for v := range s.nodes {
		colour := uint64(1)
		for _, word := range s.row(v) {
			colour = graph.Mix(colour + word)
		}
		n.colour = append(n.colour, colour)
	}
	n.traits = append(n.traits, n.colour...)
	for e := range s.Edges() {
		if len(e.Nodes) == 1 && e.Count == 1 {
			continue
		}
		trait := graph.Mix(uint64(e.Label) + 1<<32)
		for _, v := range e.Nodes {
			trait = graph.Mix(trait + n.colour[v])
		}
		for range min(e.Count, counted) {
			n.traits = append(n.traits, trait)
		}
	}
	slices.Sort(n.traits)
	traits, last, same := n.traits[:0], uint64(0), 0
	for _, trait := range n.traits {
		if same++; trait != last {
			last, same = trait, 0
		}
		if same < counted {
			traits = append(traits, trait+uint64(same))
		}
	}
	work = len(s.bits) + 3*len(n.traits)
	return n.note(traits, n.width, 0, &work), work
}

// note marks each choice of up to so many of the traits, added to those in hash, and reports whether one was not marked.
func (n *novelty) note(traits []uint64, width int, hash uint64, work *int) (novel bool) {
	*work += len(traits)
	for i, trait := range traits {
		with := graph.Mix(hash + trait)
		word, bit := &n.seen[with>>6&uint64(len(n.seen)-1)], uint64(1)<<(with&63)
		novel, *word = novel || *word&bit == 0, *word|bit
		if width > 1 && n.note(traits[i+1:], width-1, with, work) {
			novel = true
		}
	}
	return novel
}
