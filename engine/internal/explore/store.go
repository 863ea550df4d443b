package explore

import (
	"bytes"
	"context"

	"github.com/hypercover/hypercover/engine/graph"
)

// store holds encoded graphs, each once up to isomorphism, numbered in the order
// in which they came. Several goroutines may look graphs up while none adds one.
type store struct {
	m      *Machine
	count  int
	pages  []*page
	places []uint64 // a hash table: the upper half of a graph's hash, and its number plus one
}

// page holds pageSize graphs, so that a large store grows without being copied.
type page struct {
	text   []byte
	graphs []stored
}

type stored struct {
	end   int // of its bytes in the page's text
	check uint32
	// setup says that the graph is known to be an initial one, which set-up rules may extend.
	setup    bool
	deadlock bool // a random run has ended there
}

const (
	pageSize = 1 << 12
	none     = -1
)

func (t *store) at(id int) *stored { return &t.pages[id/pageSize].graphs[id%pageSize] }

func (t *store) text(id int) []byte {
	p, start := t.pages[id/pageSize], 0
	if id%pageSize > 0 {
		start = p.graphs[id%pageSize-1].end
	}
	return p.text[start:p.graphs[id%pageSize].end]
}

// find returns the number of the graph that is isomorphic to an encoded one, or none.
// It also returns the work of the plain tests that this took.
func (t *store) find(ctx context.Context, text []byte, hash uint64) (id, work int) {
	// The plain test is slow, so it comes only when no graph has the same bytes.
	for _, plainly := range [2]bool{false, true} {
		suspects := false
		for i := int(hash>>32) & (len(t.places) - 1); len(t.places) > 0 && t.places[i] != 0; i = (i + 1) & (len(t.places) - 1) {
			id := int(uint32(t.places[i])) - 1
			if t.places[i]>>32 != hash>>32 || t.at(id).check != uint32(hash) {
				continue
			}
			if suspects = true; plainly {
				work += plainWork * 2 * len(text)
			}
			if !plainly && bytes.Equal(t.text(id), text) || plainly && t.m.isomorphic(ctx, t.text(id), text) {
				return id, work
			}
		}
		if !suspects {
			break
		}
	}
	return none, work
}

func (m *Machine) isomorphic(ctx context.Context, a, b []byte) bool {
	var g, h State
	g.decode(m, a)
	h.decode(m, b)
	return graph.Isomorphic(ctx, g.Graph(), h.Graph())
}

// add stores a graph that find did not find, and returns its number.
func (t *store) add(text []byte, hash uint64) int {
	if t.count%pageSize == 0 {
		p := &page{}
		if t.count > 0 {
			p.text, p.graphs = make([]byte, 0, len(t.pages[len(t.pages)-1].text)*9/8), make([]stored, 0, pageSize)
		}
		t.pages = append(t.pages, p)
	}
	p := t.pages[len(t.pages)-1]
	p.text = append(p.text, text...)
	p.graphs = append(p.graphs, stored{end: len(p.text), check: uint32(hash)})
	if t.count++; 3*t.count > 2*len(t.places) {
		old := t.places
		t.places = make([]uint64, max(64, 2*len(old)))
		for _, entry := range old {
			if entry != 0 {
				t.enter(entry)
			}
		}
	}
	t.enter(hash>>32<<32 | uint64(t.count))
	return t.count - 1
}

func (t *store) enter(entry uint64) {
	i := int(entry>>32) & (len(t.places) - 1)
	for t.places[i] != 0 {
		i = (i + 1) & (len(t.places) - 1)
	}
	t.places[i] = entry
}

// visit is how a graph was first reached. A graph has a second one if set-up rules reach it after other rules did.
type visit struct {
	id, parent   int32 // the parent is a visit, or none
	rule         int32 // without a parent, the initial graph
	setup, again bool
}

// queue holds the visits in order, also those that are done, since they are the parents of others. It has pages as a store has.
type queue struct {
	pages [][]visit
	count int
}

func (q *queue) at(i int) visit { return q.pages[i/pageSize][i%pageSize] }

func (q *queue) add(v visit) {
	if q.count%pageSize == 0 {
		q.pages = append(q.pages, make([]visit, 0, min(q.count, pageSize)))
	}
	q.pages[q.count/pageSize] = append(q.pages[q.count/pageSize], v)
	q.count++
}
