package search

import (
	"context"
	"errors"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/parallel"
	"github.com/hypercover/hypercover/engine/literal"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
)

// literalMethod serves the orders that the tuned step does not. Such an order may
// be a script, so only the search's own goroutine asks it, and as little as it
// can: once for each predecessor up to isomorphism, and only where the indexes
// of its floor and its envelope leave the answer open. The other cores compute pushout complements.
type literalMethod struct {
	step            *literal.Step
	order           order.Order
	alphabet        *packed.Alphabet
	graphs          []*graph.Graph
	likeness        order.Likeness
	floor, envelope *packed.Index         // under those orders of the likeness, or nil
	handled         map[packed.Graph]bool // predecessors that are known to be above an entry
	views           []*packed.View        // one for each core
	grows           bool                  // the order has further pushout complements
}

func (s *Search) newLiteralMethod(ctx context.Context) (*literalMethod, error) {
	o := s.sys.Order
	m := &literalMethod{order: o, likeness: order.LikenessOf(o), alphabet: s.alphabet, handled: map[packed.Graph]bool{}, grows: order.HasComplements(o)}
	for range parallel.Workers(s.options.Jobs) {
		m.views = append(m.views, packed.NewView(s.alphabet))
	}
	if m.likeness.Floor != nil {
		m.floor = packed.NewIndexFor(s.alphabet, m.likeness.Floor)
	}
	if m.likeness.Envelope != nil && !m.likeness.Exact {
		m.envelope = packed.NewIndexFor(s.alphabet, m.likeness.Envelope)
	}
	var err error
	m.step, err = literal.Prepare(ctx, s.sys)
	return m, err
}

func (m *literalMethod) insert(g packed.Graph) {
	plain := m.alphabet.Unpack(g)
	if m.graphs = append(m.graphs, plain); m.floor != nil {
		m.floor.Insert(g)
	}
	if m.envelope != nil {
		m.envelope.Insert(m.views[0].Pack(m.likeness.Seen(plain)))
	}
}

func (m *literalMethod) below(ctx context.Context, w *worker, packedGraph packed.Graph, since int) (int, error) {
	if m.floor != nil {
		w.view.Load(packedGraph)
		if found := w.matcher.Below(ctx, m.floor, w.view, since); found != packed.None || m.likeness.Exact {
			return found, stopped(ctx)
		}
	}
	g := m.alphabet.Unpack(packedGraph)
	if m.envelope != nil {
		if w.view.LoadPlain(m.likeness.Seen(g)); w.matcher.Below(ctx, m.envelope, w.view, since) == packed.None {
			return packed.None, stopped(ctx)
		}
	}
	// Any order may hold between any two graphs, but the likely ones are asked first.
	for _, likely := range []bool{true, false} {
		for i, h := range slices.Backward(m.graphs[min(since, len(m.graphs)):]) {
			if g.Outnumbers(h) != likely || h.Size() > g.Size() {
				continue
			}
			if below, err := m.order.Leq(ctx, h, g); err != nil {
				return packed.None, err
			} else if below {
				return since + i, nil
			}
		}
	}
	return packed.None, nil
}

// covered reports whether g is above an entry.
func (m *literalMethod) covered(ctx context.Context, w *worker, g packed.Graph) (bool, error) {
	if m.handled[g] {
		return true, nil
	}
	below, err := m.below(ctx, w, g, 0)
	if below != packed.None {
		m.handled[g] = true
	}
	return below != packed.None, err
}

// complement is a pushout complement that may lead to something new.
type complement struct {
	literal.Predecessor
	core packed.Graph // if this is above an entry, so is all that grows from the complement
}

// complements returns the pushout complements in g of some composed rules, in the order of those. It does not ask the order.
func (m *literalMethod) complements(ctx context.Context, w *worker, g *graph.Graph, bound order.Bound, from, to int) ([]complement, error) {
	bound.Within = nil
	found, counts := make([][]complement, to-from), make([]int, to-from)
	err := parallel.For(ctx, len(m.views), to-from, func(core, i int) error {
		return m.step.ComplementsOf(ctx, from+i, g, func(p literal.Predecessor) error {
			counts[i]++
			if inside, err := bound.Contains(ctx, p.Graph()); !inside || err != nil {
				return err
			}
			c := complement{Predecessor: p}
			if !m.grows {
				c.core, c.Match, c.Track = m.views[core].Pack(p.Graph()), nil, nil
			} else if m.floor != nil { // the order may delete the lost nodes, and with them all that grows
				c.core = m.views[core].Pack(p.Graph().Restrict(func(v int) bool { return p.Track.Nodes[v] != graph.Undefined }, nil).Target)
			}
			if !m.handled[c.core] {
				found[i] = append(found[i], c)
			}
			return nil
		})
	})
	for _, n := range counts {
		w.candidates += n
	}
	return slices.Concat(found...), err
}

var errEnough = errors.New("no more predecessors are wanted")

func (m *literalMethod) predecessors(ctx context.Context, w *worker, packedGraph packed.Graph, bound order.Bound, yield func(int, *packed.View) bool) error {
	const batch = 256 // composed rules, whose complements are held at one time
	w.cut = bound.IsSet()
	g, yielded := m.alphabet.Unpack(packedGraph), map[packed.Graph]bool{}
	offer := func(rule int, p packed.Graph) error {
		if yielded[p] {
			return nil
		}
		if covered, err := m.covered(ctx, w, p); covered || err != nil {
			return err
		}
		yielded[p] = true
		if w.view.Load(p); !yield(rule, w.view) {
			return errEnough
		}
		return nil
	}
	grow := func(c complement) error {
		if !m.grows {
			return offer(c.Rule, c.core)
		} else if m.floor != nil {
			if covered, err := m.covered(ctx, w, c.core); covered || err != nil {
				return err
			}
		}
		if order.Of(m.order).KeepsSome() && !bound.Multiplicity.Set {
			return offer(c.Rule, c.core) // it stands for an infinite family, as in the tuned step
		}
		return m.step.Grow(ctx, c.Predecessor, bound, func(p *graph.Graph) error { return offer(c.Rule, w.view.Pack(p)) })
	}
	for from := 0; from < m.step.Len(); from += batch {
		found, err := m.complements(ctx, w, g, bound, from, min(from+batch, m.step.Len()))
		for i := 0; err == nil && i < len(found); i++ {
			err = grow(found[i])
		}
		if errors.Is(err, errEnough) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return stopped(ctx)
}
