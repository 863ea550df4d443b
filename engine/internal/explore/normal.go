package explore

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"
	"sort"

	"github.com/hypercover/hypercover/engine/graph"
)

// normalizer writes states as bytes, with their nodes sorted by colour refinement.
// Where that leaves linked nodes alike, it singles some out and refines again,
// without trying the others: the order is canonical if they were symmetric.
type normalizer struct {
	colour, next []uint64
	cells        []cell // a hash table of the colours
	cellOf       []int32
	order, rank  []int32
	rows         rowSorter
	parts        graph.Partition
	chosen       []bool
	rounds       int // of refinement that are left
	work         int
}

// A long ring takes a round of refinement for each node. A large graph gets only so many
// rounds, beyond a few, as visit so many items; its order may then not be canonical.
const fewRounds, mostRefined = 16, 1 << 22

type cell struct {
	colour uint64
	size   int32
}

// encode appends s to text, and returns a hash that does not depend on the order of its nodes.
func (z *normalizer) encode(text []byte, s *State) ([]byte, uint64) {
	m, hash := s.m, uint64(s.nodes)
	text = binary.AppendUvarint(text, uint64(s.nodes))
	for _, word := range s.bits[:m.globalWords] {
		text, hash = binary.AppendUvarint(text, word), graph.Mix(hash+word+1)
	}
	z.colour, z.order = z.colour[:0], z.order[:0]
	for v := range s.nodes {
		colour := uint64(1)
		for _, word := range s.row(v) {
			colour = graph.Mix(colour + word)
		}
		z.colour, z.order, hash = append(z.colour, colour), append(z.order, int32(v)), hash+colour
	}
	z.work += 8 + 2*len(s.bits) + len(s.links)
	if len(s.links) > 0 {
		z.rounds = fewRounds + mostRefined/(s.nodes+len(s.links))
		hash += z.refine(s)
		for z.rounds > 0 && z.singleOut(s) {
			z.refine(s)
		}
	}
	z.sortNodes()
	for _, v := range z.order {
		for _, word := range s.row(int(v)) {
			text = binary.AppendUvarint(text, word)
		}
	}
	if len(s.links) > 0 {
		text = z.encodeLinks(text, s)
	}
	return text, graph.Mix(hash)
}

func (z *normalizer) sortNodes() {
	const few = 12
	order, colour := z.order, z.colour
	if len(order) > few {
		slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(colour[a], colour[b]), int(a-b)) })
		return
	}
	for i, v := range order {
		for ; i > 0 && colour[order[i-1]] > colour[v]; i-- {
			order[i] = order[i-1]
		}
		order[i] = v
	}
}

func (z *normalizer) encodeLinks(text []byte, s *State) []byte {
	m := s.m
	z.rank = append(z.rank[:0], z.order...)
	for rank, v := range z.order {
		z.rank[v] = int32(rank)
	}
	links := append(z.rows.links[:0], s.links...)
	z.rows.links, z.rows.width, z.rows.places = links, m.width, z.rows.places[:0]
	for i := 0; i < len(links); i += m.width {
		for k := i + 1; k <= i+m.labels[links[i]].arity; k++ {
			links[k] = z.rank[links[k]]
		}
		z.rows.places = append(z.rows.places, i)
	}
	sort.Sort(&z.rows)
	for _, i := range z.rows.places {
		l := &m.labels[links[i]]
		for _, number := range links[i : i+1+l.arity] {
			text = binary.AppendUvarint(text, uint64(number))
		}
		if !l.simple {
			text = binary.AppendUvarint(text, uint64(links[i+m.width-1]))
		}
	}
	return text
}

// decode makes s the state that encode wrote.
func (s *State) decode(m *Machine, text []byte) {
	next := func() uint64 {
		number, size := binary.Uvarint(text)
		text = text[size:]
		return number
	}
	s.m, s.bits, s.links = m, s.bits[:0], s.links[:0]
	s.resize(int(next()))
	for i := range s.bits {
		s.bits[i] = next()
	}
	for len(text) > 0 {
		s.links = append(s.links, make([]int32, m.width)...)
		row := s.links[len(s.links)-m.width:]
		row[0], row[m.width-1] = int32(next()), 1
		l := &m.labels[row[0]]
		for k := range l.arity {
			row[1+k] = int32(next())
		}
		if !l.simple {
			row[m.width-1] = int32(next())
		}
	}
}

// refine mixes the colours of linked nodes until no class splits, and returns a hash of the links.
func (z *normalizer) refine(s *State) (hash uint64) {
	m := s.m
	for classes := z.classify(); ; {
		z.next, hash = append(z.next[:0], z.colour...), 0
		for i := 0; i < len(s.links); i += m.width {
			row := s.links[i : i+m.width]
			ends, link := row[1:1+m.labels[row[0]].arity], graph.Mix(uint64(row[0])<<32+uint64(row[m.width-1]))
			for k, v := range ends {
				link = graph.Mix(link + z.colour[v] + uint64(slices.Index(ends[:k], v)))
			}
			for k, v := range ends {
				z.next[v] += link * uint64(2*k+3)
			}
			hash += link
		}
		z.colour, z.next = z.next, z.colour
		z.work += s.nodes + len(s.links)/m.width
		before := classes
		z.rounds--
		if classes = z.classify(); classes <= before || z.rounds == 0 {
			return hash
		}
	}
}

// classify counts the nodes of each colour, and returns the number of colours.
func (z *normalizer) classify() (classes int) {
	size := 2 << bits.Len(uint(len(z.colour)))
	z.cells, z.cellOf = append(z.cells[:0], make([]cell, size)...), z.cellOf[:0]
	for _, colour := range z.colour {
		place := int(colour>>33) & (size - 1)
		for z.cells[place].size > 0 && z.cells[place].colour != colour {
			place = (place + 1) & (size - 1)
		}
		c := &z.cells[place]
		if c.colour, c.size = colour, c.size+1; c.size == 1 {
			classes++
		}
		z.cellOf = append(z.cellOf, int32(place))
	}
	return classes
}

// singleOut looks at the nodes that share their colour and are linked to another that shares its own; the order of
// all others makes no difference. In each connected part of those, it gives a new colour to one node
// of the least colour among them, if the part has one. It reports false if there are none.
func (z *normalizer) singleOut(s *State) bool {
	least, found := uint64(0), false
	for i := 0; i < len(s.links); i += s.m.width {
		first := int32(-1)
		for _, v := range s.links[i+1 : i+1+s.m.labels[s.links[i]].arity] {
			if z.cells[z.cellOf[v]].size == 1 || v == first {
				continue
			} else if first < 0 {
				first = v
				continue
			}
			if !found {
				least, found, z.parts = z.colour[v], true, z.parts[:0]
				for u := range s.nodes {
					z.parts = append(z.parts, u)
				}
			}
			least = min(least, z.colour[v], z.colour[first])
			z.parts.Join(int(first), int(v))
		}
	}
	if !found {
		return false
	}
	z.chosen = append(z.chosen[:0], make([]bool, s.nodes)...)
	count := uint64(0)
	for v, colour := range z.colour {
		if part := z.parts.Find(v); colour == least && !z.chosen[part] {
			count++
			z.colour[v], z.chosen[part] = graph.Mix(least+count), true
		}
	}
	return true
}

// rowSorter sorts the places of rows of links.
type rowSorter struct {
	links  []int32
	width  int
	places []int
}

func (r *rowSorter) Len() int      { return len(r.places) }
func (r *rowSorter) Swap(i, k int) { r.places[i], r.places[k] = r.places[k], r.places[i] }
func (r *rowSorter) Less(i, k int) bool {
	return slices.Compare(r.links[r.places[i]:][:r.width], r.links[r.places[k]:][:r.width]) < 0
}
