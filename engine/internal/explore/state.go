package explore

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// State is a graph in packed form. One that is passed to a callback is valid
// only during that call.
type State struct {
	m     *Machine
	nodes int
	setup bool
	bits  []uint64
	links []int32
	end   [1]int32 // the node of the edge of arity 1 that Edges is yielding
}

// Edge stands for all edges with the same label and nodes.
type Edge struct {
	Label int     // an index into Machine.Labels
	Nodes []int32 // valid until the next edge is yielded
	Count int
}

// Nodes returns the number of nodes, which are numbered from 0.
func (s *State) Nodes() int { return s.nodes }

// InSetup reports whether the system has set-up rules and only those led here.
func (s *State) InSetup() bool { return s.setup }

// Edges yields the edges: those without nodes, those with one, node by node, and then the others.
func (s *State) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		m := s.m
		for i, word := range s.bits {
			ends, first := s.end[:0], i*64
			if word != 0 && i >= m.globalWords {
				s.end[0] = int32((i - m.globalWords) / m.nodeWords)
				ends, first = s.end[:], (i-int(s.end[0])*m.nodeWords)*64
			}
			for ; word != 0; word &= word - 1 {
				e := Edge{Label: int(m.labelAt[first+bits.TrailingZeros64(word)]), Nodes: ends, Count: 1}
				if !m.labels[e.Label].simple {
					e.Count += s.rowCount(int32(e.Label), ends)
				}
				if !yield(e) {
					return
				}
			}
		}
		for i := 0; i < len(s.links); i += m.width {
			row := s.links[i : i+m.width]
			if arity := m.labels[row[0]].arity; arity > 1 && !yield(Edge{int(row[0]), row[1 : 1+arity], int(row[m.width-1])}) {
				return
			}
		}
	}
}

// Graph returns the state as a plain graph, with the same numbers for its nodes.
func (s *State) Graph() *graph.Graph { return s.named(graph.Letters(s.nodes)) }

func (s *State) named(names []string) *graph.Graph {
	g := &graph.Graph{Nodes: names}
	for e := range s.Edges() {
		ends := make([]int, len(e.Nodes))
		for i, v := range e.Nodes {
			ends[i] = int(v)
		}
		for range e.Count {
			g.Edges = append(g.Edges, graph.Edge{Label: s.m.Labels[e.Label].Name, Nodes: ends})
		}
	}
	return g
}

// load makes s the graph g, less the edges whose labels the system lacks.
func (s *State) load(m *Machine, g *graph.Graph) {
	s.m, s.nodes, s.bits, s.links = m, 0, s.bits[:0], s.links[:0]
	s.resize(len(g.Nodes))
	// In the order of the rows, each edge goes at their end.
	var ends []int32
	for _, e := range slices.SortedFunc(slices.Values(g.Edges), func(a, b graph.Edge) int {
		return cmp.Or(cmp.Compare(a.Label, b.Label), slices.Compare(a.Nodes, b.Nodes))
	}) {
		if label, ok := m.numbers[e.Label]; ok && m.labels[label].arity == len(e.Nodes) {
			ends = ends[:0]
			for _, v := range e.Nodes {
				ends = append(ends, int32(v))
			}
			s.change(label, ends, 1)
		}
	}
}

func (s *State) copyOf(t *State) {
	s.m, s.nodes, s.setup = t.m, t.nodes, t.setup
	s.bits, s.links = append(s.bits[:0], t.bits...), append(s.links[:0], t.links...)
}

// resize adds nodes without edges until there are so many.
func (s *State) resize(nodes int) {
	s.nodes = nodes
	s.bits = append(s.bits, make([]uint64, s.m.globalWords+nodes*s.m.nodeWords-len(s.bits))...)
}

// row returns the words that hold the labels of arity 1 at a node.
func (s *State) row(v int) []uint64 {
	return s.bits[s.m.globalWords+v*s.m.nodeWords:][:s.m.nodeWords]
}

// find returns the place in links of the first row that is not below the label
// and the nodes, of which there may be fewer than the label has, and whether it starts with them.
func (s *State) find(label int32, ends []int32) (place int, found bool) {
	width := s.m.width
	low, high := 0, int(uint32(len(s.links))/uint32(width))
	for low < high {
		middle := int(uint(low+high) >> 1)
		row := s.links[middle*width:]
		difference := row[0] - label
		for i := 0; difference == 0 && i < len(ends); i++ {
			difference = row[1+i] - ends[i]
		}
		if difference < 0 {
			low = middle + 1
		} else {
			high, found = middle, difference == 0
		}
	}
	return low * width, found
}

func (s *State) rowCount(label int32, ends []int32) int {
	if place, found := s.find(label, ends); found {
		return int(s.links[place+s.m.width-1])
	}
	return 0
}

// word returns the word that holds the bit of an edge with at most one node.
func (s *State) word(l *label, ends []int32) *uint64 {
	if l.arity == 0 {
		return &s.bits[l.word]
	}
	return &s.bits[int(l.word)+int(ends[0])*s.m.nodeWords]
}

// count returns how many edges have the label and the nodes.
func (s *State) count(label int32, ends []int32) int {
	l := &s.m.labels[label]
	switch {
	case l.arity > 1:
		return s.rowCount(label, ends)
	case *s.word(l, ends)&l.bit == 0:
		return 0
	}
	return 1 + s.rowCount(label, ends)
}

// change adds so many edges, or removes as many as there are of a negative number. It returns their new count.
func (s *State) change(label int32, ends []int32, by int) int {
	l, width := &s.m.labels[label], s.m.width
	place, found := s.find(label, ends)
	count := by
	if found {
		count += int(s.links[place+width-1])
	}
	if l.arity <= 1 && *s.word(l, ends)&l.bit != 0 {
		count++
	}
	if count = max(count, 0); l.simple {
		count = min(count, 1)
	}
	inRow := count
	if l.arity <= 1 {
		word := s.word(l, ends)
		if *word &^= l.bit; count > 0 {
			*word |= l.bit
			inRow--
		}
	}
	switch {
	case found && inRow == 0:
		s.links = slices.Delete(s.links, place, place+width)
	case inRow > 0:
		if !found {
			s.links = append(s.links, make([]int32, width)...)
			copy(s.links[place+width:], s.links[place:])
			clear(s.links[place : place+width])
			s.links[place] = label
			copy(s.links[place+1:], ends)
		}
		s.links[place+width-1] = int32(min(inRow, manyEdges))
	}
	return count
}

// compact deletes the nodes whose image is negative, with their edges. The others keep their order.
func (s *State) compact(image []int32) {
	m, kept := s.m, 0
	for v, u := range image {
		if u >= 0 {
			copy(s.row(kept), s.row(v))
			kept++
		}
	}
	s.nodes, s.bits = kept, s.bits[:m.globalWords+kept*m.nodeWords]
	links := s.links[:0]
	for i := 0; i < len(s.links); i += m.width {
		row, alive := s.links[i:i+m.width], true
		for k := 1; k <= m.labels[row[0]].arity; k++ {
			row[k] = image[row[k]]
			alive = alive && row[k] >= 0
		}
		if alive {
			links = append(links, row...)
		}
	}
	s.links = links
}
