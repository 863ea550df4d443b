package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/packed"
)

// A state that nothing ties to its system may have been found for another one.
// So nothing in it is believed: each graph must be shown to lead to an error,
// and the predecessors of those that were expanded are computed again.

const errEdited = damaged("does not fit the system that is saved with it, which may have been edited")

// recheck fails unless the search could have found the saved graph e, given the entries before it.
func (s *Search) recheck(ctx context.Context, e *entry) error {
	g := s.alphabet.Unpack(e.graph)
	fits, err := s.leadsOn(ctx, g, e)
	if fits && err == nil && e.stage != Waiting {
		var below int
		below, err = s.method.below(ctx, s.workers[0], e.graph, 0)
		fits = below == packed.None || s.entries[below].graph.Size() == e.graph.Size()
	}
	if err = cmp.Or(err, stopped(ctx)); err == nil && !fits {
		return errEdited
	}
	return err
}

// leadsOn reports whether g is the error that e names, or is inside the bound and rewrites to above e's parent.
func (s *Search) leadsOn(ctx context.Context, g *graph.Graph, e *entry) (bool, error) {
	if e.parent == packed.None {
		return graph.Isomorphic(ctx, g, s.sys.Errors[e.rule]), nil
	}
	bound := s.bound
	if e.stage == Waiting {
		bound.Within = nil // that is asked when the graph's turn comes
	}
	if inside, err := bound.Contains(ctx, g); !inside || err != nil {
		return false, err
	}
	parent := s.plain(int(e.parent))
	for m := range s.sys.MatchesOf(ctx, g, s.sys.Rules[e.rule]) {
		if above, err := s.sys.Order.Leq(ctx, parent, m.Result()); above || err != nil {
			return above, err
		}
	}
	return false, nil
}

// recheckDone fails unless the graphs that the state is done with have no predecessor that it lacks.
func (s *Search) recheckDone(ctx context.Context) error {
	s.pending = s.pending[:0]
	for id := range s.entries {
		if e := &s.entries[id]; e.stage != Expanded {
			e.stage, s.pending = Kept, append(s.pending, int32(id)) // minimize drops again those that were rightly dropped
		}
	}
	if err := s.minimize(ctx); err != nil {
		return err
	}
	unknown := make([][]packed.Graph, len(s.entries))
	err := s.inParallel(ctx, len(s.entries), func(w *worker, id int) error {
		if s.entries[id].stage != Expanded {
			return nil
		}
		return s.method.predecessors(ctx, w, s.entries[id].graph, s.bound, func(_ int, p *packed.View) bool {
			if code := p.Normal(); !s.waiting.has(code) {
				unknown[id] = append(unknown[id], packed.Graph(code))
			}
			return true
		})
	})
	for _, w := range s.workers {
		w.candidates = 0
	}
	for _, p := range slices.Concat(unknown...) {
		if err == nil {
			err = s.awaits(ctx, s.alphabet.Unpack(p))
		}
	}
	s.pushErrors()
	return err
}

// awaits fails if g is inside the bound and above no waiting graph.
func (s *Search) awaits(ctx context.Context, g *graph.Graph) error {
	if inside, err := s.bound.Contains(ctx, g); !inside || err != nil {
		return err
	}
	for _, waiting := range slices.Backward(s.waiting.bySize[:min(g.Size()+1, len(s.waiting.bySize))]) {
		for _, c := range waiting {
			if below, err := s.sys.Order.Leq(ctx, s.alphabet.Unpack(c.graph), g); below || err != nil {
				return err
			}
		}
	}
	return errEdited
}
