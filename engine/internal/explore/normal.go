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
// Where that leaves linked nodes alike, it singles one out and refines again,
// without trying the others: the order is canonical if they were symmetric.
type normalizer struct {
	colour, next []uint64
	cells        []cell // a hash table of the colours
	cellOf       []int32
	order, rank  []int32
	rows         rowSorter
	work         int
}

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
		hash += z.refine(s)
		for v := z.ambiguous(s); v >= 0; v = z.ambiguous(s) {
			z.colour[v] = graph.Mix(z.colour[v] + 1)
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
		slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(colour[a], colour[b]) })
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
		if classes = z.classify(); classes <= before {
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

// ambiguous returns a node of the least colour among those that share their colour and are linked
// to another node that shares its own, or -1. The order of all other nodes of one colour makes no difference.
func (z *normalizer) ambiguous(s *State) int32 {
	best := int32(-1)
	for i := 0; i < len(s.links); i += s.m.width {
		least, several := int32(-1), false
		for _, v := range s.links[i+1 : i+1+s.m.labels[s.links[i]].arity] {
			if z.cells[z.cellOf[v]].size > 1 {
				if several = several || least >= 0 && least != v; least < 0 || z.colour[v] < z.colour[least] {
					least = v
				}
			}
		}
		if several && (best < 0 || z.colour[least] < z.colour[best]) {
			best = least
		}
	}
	return best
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

// findTwins notes which neighbouring nodes of the state at hand can be exchanged.
func (x *stepper) findTwins() {
	s := x.from
	x.twin = x.twin[:0]
	for v := range s.nodes {
		x.twin = append(x.twin, v > 0 && slices.Equal(s.row(v-1), s.row(v)) && x.exchangeable(int32(v-1), int32(v)))
	}
}

func (x *stepper) exchangeable(a, b int32) bool {
	s, width := x.from, x.m.width
	x.work += len(s.links) / width / 2
	for i := 0; i < len(s.links); i += width {
		ends, moved := x.ends[:x.m.labels[s.links[i]].arity], false
		for k := range ends {
			if ends[k] = s.links[i+1+k]; ends[k] == a || ends[k] == b {
				ends[k], moved = a+b-ends[k], true
			}
		}
		if moved && s.rowCount(s.links[i], ends) != int(s.links[i+width-1]) {
			return false
		}
	}
	return true
}
