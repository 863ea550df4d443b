package explore

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
)

// Graph returns the graph with a number below States. Its nodes are named by letters.
func (s *Search) Graph(id int) *graph.Graph {
	var state State
	state.decode(s.m, s.graphs.text(id))
	return state.Graph()
}

// namedState is a visit's graph as the steps from an initial graph make it.
type namedState struct {
	State
	names []string
	last  move
}

// Named is Graph with the names that the initial graph and the rules give the
// nodes, on the way by which the graph was first reached. That takes longer, and
// is kept; once ctx is cancelled, the names are letters.
func (s *Search) Named(ctx context.Context, id int) *graph.Graph {
	at := id // second visits come between, so its first is no earlier
	for int(s.visits.at(at).id) != id {
		at++
	}
	if n := s.retrace(ctx, int32(at)); n != nil {
		return n.named(n.names)
	}
	return s.Graph(id)
}

// retrace finds again the matches that lead to a visit. It returns nil if ctx is cancelled.
func (s *Search) retrace(ctx context.Context, at int32) *namedState {
	if s.named == nil {
		s.named = map[int32]*namedState{}
	}
	var path []int32
	for v := at; v != none && s.named[v] == nil; v = s.visits.at(int(v)).parent {
		path = append(path, v)
	}
	w := newWorker(s.m)
	w.begin(ctx, math.MaxInt)
	for _, place := range slices.Backward(path) {
		v, n := s.visits.at(int(place)), &namedState{}
		if v.parent == none {
			n.load(s.m, s.m.System.Initial[v.rule])
			n.names, s.named[place] = s.m.System.Initial[v.rule].Nodes, n
			continue
		}
		before := s.named[v.parent]
		w.state.copyOf(&before.State)
		w.look(&w.state)
		w.findTwins(inAnyForm)
		match, matches := 0, w.list(s.m.rules[v.rule])
		for w.text = w.text[:0]; match < matches && w.step(s, match).id != v.id; w.text = w.text[:0] {
			match++
		}
		if match == matches || w.halted {
			return nil
		}
		var namer graph.Namer
		if len(w.born) > 0 {
			namer.Reserve(before.names...)
		}
		n.copyOf(&w.next)
		n.names, n.last, s.named[place] = follow(w.stepper, before.names, n.nodes, namer.Numbered), move{v.rule, int32(match)}, n
	}
	return s.named[at]
}

// Trace returns the replayed run to the first graph with an error, of which there must be one.
func (s *Search) Trace(ctx context.Context) (*result.Trace, error) {
	at := int32(s.failure.visit)
	if s.retrace(ctx, at) == nil {
		return nil, cmp.Or(context.Cause(ctx), errLost)
	}
	var moves []move
	for ; s.visits.at(int(at)).parent != none; at = s.visits.at(int(at)).parent {
		moves = append(moves, s.named[at].last)
	}
	slices.Reverse(moves)
	initial := int(s.visits.at(int(at)).rule)
	return s.m.trace(ctx, run{start: s.m.System.Initial[initial], initial: initial, moves: moves, skipsTwins: true}, s.failure.error)
}
