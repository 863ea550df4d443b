package packed

import (
	"encoding/binary"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
)

// Graph is a graph at rest. It means something only with its Alphabet.
type Graph string

// reader takes varints off the front of a Graph.
type reader Graph

func (r *reader) next() int32 {
	var x int32
	for shift := 0; ; shift += 7 {
		b := (*r)[0]
		*r = (*r)[1:]
		if x |= int32(b&0x7F) << shift; b < 0x80 {
			return x
		}
	}
}

func put(code []byte, x int32) []byte {
	if x < 0x80 {
		return append(code, byte(x))
	}
	return binary.AppendUvarint(code, uint64(x))
}

// Size is the number of nodes and edges together.
func (g Graph) Size() int {
	r := reader(g)
	return int(r.next() + r.next())
}

// Alphabet numbers labels, and their ports. Normal order prefers low numbers.
type Alphabet struct {
	labels    []graph.Label
	written   []string // each label in the notation
	number    map[string]int32
	firstPort []int32
	ports     int32
}

// NewAlphabet numbers the labels in the given order.
func NewAlphabet(labels []graph.Label) *Alphabet {
	a := &Alphabet{number: make(map[string]int32, len(labels))}
	for _, label := range labels {
		a.Number(label.Name, label.Arity)
	}
	return a
}

// Number returns the number of a label. One that is new is added, which is not safe for concurrent use.
func (a *Alphabet) Number(label string, arity int) int32 {
	n, ok := a.number[label]
	if !ok {
		n = int32(len(a.labels))
		a.number[label], a.labels = n, append(a.labels, graph.Label{Name: label, Arity: arity})
		a.written = append(a.written, notation.Label(label))
		a.firstPort, a.ports = append(a.firstPort, a.ports), a.ports+int32(arity)
	}
	return n
}

// Arity returns the arity of a label, and whether it is known.
func (a *Alphabet) Arity(label string) (int, bool) {
	if n, ok := a.number[label]; ok {
		return a.labels[n].Arity, true
	}
	return 0, false
}

// Labels returns the labels, by number.
func (a *Alphabet) Labels() []graph.Label { return a.labels }

// PortBit returns the bit that stands for a port in a set of ports. Ports may share a bit.
func (a *Alphabet) PortBit(label int32, position int) uint64 {
	return 1 << (uint32(a.firstPort[label]+int32(position)) % 64)
}

// Unpack returns the plain graph, with nodes named a, b, c and so on.
func (a *Alphabet) Unpack(g Graph) *graph.Graph {
	r := reader(g)
	plain := &graph.Graph{Nodes: graph.Letters(int(r.next()))}
	plain.Edges = make([]graph.Edge, 0, r.next())
	ends := make([]int, 0, max(0, len(r)-2*cap(plain.Edges))) // enough, but for parallel edges
	for r != "" {
		label, count := a.labels[r.next()], r.next()
		for range label.Arity {
			ends = append(ends, int(r.next()))
		}
		for range count {
			plain.Edges = append(plain.Edges, graph.Edge{Label: label.Name, Nodes: ends[len(ends)-label.Arity : len(ends) : len(ends)]})
		}
	}
	return plain
}

// AppendText appends what package notation writes for Unpack(g), without allocating.
func (a *Alphabet) AppendText(text []byte, g Graph) []byte {
	r, start := reader(g), len(text)
	names, mentioned := graph.Letters(int(r.next())), int32(0)
	for r.next(); r != ""; {
		label, count, from := r.next(), r.next(), len(text)
		text = append(append(text, a.written[label]...), '(')
		for i := range a.labels[label].Arity {
			if i > 0 {
				text = append(text, ',')
			}
			n := r.next()
			text, mentioned = append(text, names[n]...), max(mentioned, n+1)
		}
		text = append(text, ')', ' ')
		for edge := text[from:]; count > 1; count-- {
			text = append(text, edge...)
		}
	}
	for _, name := range names[mentioned:] {
		text = append(append(text, name...), ' ')
	}
	return text[:max(start, len(text)-1)]
}
