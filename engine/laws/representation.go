package laws

import (
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
)

// The laws in this file are about single graphs: that the order is representable
// by morphisms (Definition 7), and that Q is downward closed (Definition 2).

// stepsAreWellDefined compares the steps from a graph with those from a copy
// whose items come in another order and under other names.
func (s *suite) stepsAreWellDefined(t trial) (*Counterexample, error) {
	first, err := s.cone(t.graph())
	if err != nil {
		return nil, err
	}
	g := first.graph
	place := graph.Identity(g).Nodes
	slices.Reverse(place)
	iso := permuted(g, place)
	steps, err := s.descents(iso.Target)
	if err != nil {
		return nil, err
	}
	differ := func(f *graph.Morphism, other *graph.Graph) *Counterexample {
		f = named(f)
		return pair(f.Source, f.Target, Arrow{Name: "mu", Role: "a step of G, but not of its copy", Morphism: f, AtFault: true}, fmt.Sprintf(
			"There is a step %s, but no steps do the same to the isomorphic graph %s. Steps must not depend on names, or on the order of nodes and edges.",
			quoteMorphism(f), quoteGraph(other)))
	}
	// Either may take in several steps what the other takes in one.
	open := map[string]bool{}
	for _, step := range first.steps {
		open[key(step.Morphism)] = true
	}
	delete(open, key(iso))
	for _, step := range steps {
		k := key(iso.Then(step.Morphism))
		if delete(open, k); !first.keys[k] {
			return differ(step.Morphism, g), nil
		}
	}
	for i := 0; i < len(steps) && len(open) > 0; i++ {
		rest, err := s.cone(steps[i].Target)
		if err != nil {
			return nil, err
		}
		for _, down := range rest.all() {
			delete(open, key(iso.Then(steps[i].Then(down))))
		}
	}
	for _, step := range first.steps {
		if open[key(step.Morphism)] {
			return differ(step.Morphism, iso.Target), nil
		}
	}
	return nil, nil
}

// antisymmetric looks for a way back up after a first step.
func (s *suite) antisymmetric(t trial) (*Counterexample, error) {
	g := t.graph()
	above, err := s.cone(g)
	if err != nil {
		return nil, err
	}
	for _, step := range above.steps {
		if step.to == above.entry || step.Target.Size() < g.Size() {
			continue
		}
		down := named(above.iso.Then(step.Morphism))
		below, err := s.cone(down.Target)
		if err != nil {
			return nil, err
		}
		if back := s.onto(below, g); back != nil {
			c := pair(g, down.Target, Arrow{Name: "mu", Role: "order morphism", Morphism: down},
				fmt.Sprintf("Each of %s and %s is below the other, yet they are not isomorphic.", quoteGraph(g), quoteGraph(down.Target)))
			c.Arrows = append(c.Arrows, Arrow{Name: "nu", From: "H", To: "G", Role: "order morphism", Morphism: back.Then(above.iso.Inverse()), AtFault: true})
			return c, nil
		}
	}
	return nil, nil
}

func (s *suite) leqAgrees(t trial) (*Counterexample, error) {
	small, large := t.match.Source, lettered(t.graph())
	down, err := s.stepsDown(large, small)
	if err != nil {
		return nil, err
	}
	s.work += leqCost
	claimed, err := s.order.Leq(s.ctx, small, large)
	switch {
	case err != nil || claimed == (down != nil):
		return nil, err
	case claimed:
		return pair(large, small, Arrow{Name: "mu", Role: "no steps lead there", AtFault: true},
			fmt.Sprintf("By leq, %s is below %s, but no steps lead down to it.", quoteGraph(small), quoteGraph(large))), nil
	default:
		down = named(down)
		return pair(large, down.Target, Arrow{Name: "mu", Role: "order morphism that leq denies", Morphism: down, AtFault: true},
			fmt.Sprintf("Steps lead from %s down to %s, but by leq that is not below it.", quoteGraph(large), quoteGraph(down.Target))), nil
	}
}

// stepsDown returns an order morphism from large onto a copy of small, or nil.
func (s *suite) stepsDown(large, small *graph.Graph) (*graph.Morphism, error) {
	if s.likeness.Exact && (s.quick || large.Size() > s.size) {
		s.work += leqCost
		return order.Morphism(s.ctx, s.likeness.Envelope, large, small)
	}
	above, err := s.cone(large)
	if err != nil {
		return nil, err
	}
	return s.onto(above, small), nil
}

func (s *suite) downwardClosure() law {
	// Single steps are cheap, and the edge of Q may lie well beyond the usual size.
	l := law{Law: DownwardClosure, small: s.graphs, always: s.probeGraphs, test: s.staysInside, argue: s.leavesQ,
		random: func() trial { return ofGraph(s.dice.graph(1 + s.dice.IntN(3*s.size))) }}
	if !s.class.IsSet() {
		l.skip = "Q holds all graphs"
	}
	return l
}

func (s *suite) inside(g *graph.Graph) (bool, error) {
	s.work += leqCost / 2
	inside, err := s.class.Contains(s.ctx, g)
	if err != nil && s.ctx.Err() == nil && s.quick && order.Of(s.order).Proved() {
		// The function was written for the graphs of its model. If a search meets one that it fails on, it will say so.
		return false, errTooLarge
	}
	return inside, err
}

func (s *suite) staysInside(t trial) (*Counterexample, error) {
	g := t.graph()
	if inside, err := s.inside(g); !inside || err != nil {
		return nil, err
	}
	steps, err := s.steps(g)
	for _, step := range steps {
		if inside, err := s.inside(step.Target); err != nil {
			return nil, err
		} else if !inside {
			return s.stepOutOfQ(graph.Identity(g).Then(step)), nil
		}
	}
	return nil, err
}

func (s *suite) stepOutOfQ(step *graph.Morphism) *Counterexample {
	step = named(step)
	return pair(step.Source, step.Target, Arrow{Name: "mu", Role: "a step out of Q", Morphism: step, AtFault: true},
		fmt.Sprintf("Q (%s) holds %s, but not %s, which is below it.", s.class, quoteGraph(step.Source), quoteGraph(step.Target)))
}
