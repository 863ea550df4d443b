package prove

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
)

// sample is graphs that are known to be reachable, or below a reachable one. It
// only steers guesses: a proof does not depend on it.
type sample struct {
	order    order.Order
	graphs   []*graph.Graph
	explored int                   // how many came from the exploration
	having   map[string][]*big.Int // having[label][k] is the set of graphs with more than k such edges
	view     *packed.View
	asked    map[packed.Graph]int // how many graphs are known not to cover it, or covered
	work     int
}

const (
	covered     = -1
	mostSampled = 20_000
	mostCounted = 16 // edges of one label
)

func newSample(sys *system.System) *sample {
	s := &sample{order: sys.Order, having: map[string][]*big.Int{}, view: packed.NewView(search.Alphabet(sys)), asked: map[packed.Graph]int{}}
	for _, g := range sys.Initial {
		s.add(g)
	}
	return s
}

func (s *sample) update(reached []*graph.Graph) {
	for ; s.explored < min(len(reached), mostSampled); s.explored++ {
		s.add(reached[s.explored])
	}
}

func (s *sample) add(g *graph.Graph) {
	for _, label := range graph.Labels(g) {
		for k := range min(g.Count(label.Name), mostCounted) {
			if k == len(s.having[label.Name]) {
				s.having[label.Name] = append(s.having[label.Name], new(big.Int))
			}
			set := s.having[label.Name][k]
			set.SetBit(set, len(s.graphs), 1)
		}
	}
	s.graphs = append(s.graphs, g)
}

// covers reports whether g is below a graph of the sample.
func (s *sample) covers(ctx context.Context, g *graph.Graph) bool {
	s.work++
	key := s.view.Pack(g)
	from := s.asked[key]
	if from == covered || from == len(s.graphs) {
		return from == covered
	}
	s.asked[key] = len(s.graphs)
	// All bits from "from" up, narrowed down to the graphs with enough edges of each label.
	likely := new(big.Int).Lsh(big.NewInt(1), uint(len(s.graphs)))
	likely.Sub(likely, new(big.Int).Lsh(big.NewInt(1), uint(from)))
	for _, label := range graph.Labels(g) {
		k := min(g.Count(label.Name), mostCounted) - 1
		if k >= len(s.having[label.Name]) {
			return false
		}
		likely.And(likely, s.having[label.Name][k])
	}
	for i, word := range likely.Bits() {
		for rest := uint(word); rest != 0; rest &= rest - 1 {
			h := s.graphs[i*bits.UintSize+bits.TrailingZeros(rest)]
			s.work += 1 + h.Size()/64
			if below, _ := s.order.Leq(ctx, g, h); below {
				s.asked[key] = covered
				return true
			}
		}
	}
	return false
}

// smallestUncovered returns a part of g, which is not covered, that is not
// covered either: one with the fewest edges, as long as there are few enough
// to try, and otherwise one from which no edge can go. It may be g itself.
func (s *sample) smallestUncovered(ctx context.Context, g *graph.Graph) *graph.Graph {
	chosen := make([]bool, len(g.Edges))
	part := func() *graph.Graph {
		touched := make([]bool, len(g.Nodes))
		for i, e := range g.Edges {
			for _, v := range e.Nodes {
				touched[v] = touched[v] || chosen[i]
			}
		}
		return g.Restrict(func(v int) bool { return touched[v] }, func(e int) bool { return chosen[e] }).Target
	}
	tries := 400
	var choose func(from, more int) bool
	choose = func(from, more int) bool {
		if more == 0 {
			tries--
			return !s.covers(ctx, part())
		}
		for i := from; i+more <= len(chosen) && tries > 0; i++ {
			if i > from && graph.Parallel(g.Edges[i], g.Edges[i-1]) {
				continue
			}
			if chosen[i] = true; choose(i+1, more-1) {
				return true
			}
			chosen[i] = false
		}
		return false
	}
	found := false
	for size := 1; size < len(chosen) && tries > 0 && !found; size++ {
		found = choose(0, size)
	}
	if !found {
		for i := range chosen {
			chosen[i] = true
		}
		if s.covers(ctx, part()) {
			return g // it takes nodes without edges
		}
		for i := range chosen {
			chosen[i] = false
			chosen[i] = s.covers(ctx, part())
		}
	}
	if smallest := part(); smallest.Size() < g.Size() {
		return smallest
	}
	return g
}
