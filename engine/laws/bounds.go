package laws

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
)

// The edge of the class Q may lie far beyond the size of any random case. For
// the limits on paths and multiplicity, the steps on lone edges settle by
// argument whether Q is downward closed, since a local order takes them anywhere.

// leavesQ returns a reason why Q is not downward closed, or nil.
func (s *suite) leavesQ() (*Counterexample, error) {
	for _, l := range s.allLones() {
		for _, f := range l.steps {
			var why string
			switch {
			case s.class.Multiplicity.Set && makesParallel(f):
				why = fmt.Sprintf("can make edges parallel, so it leaves the bound on multiplicity (%d)", s.class.Multiplicity.Max)
			case s.class.Path.Set && lengthensPaths(f):
				why = fmt.Sprintf("can join paths into a longer one, so it leaves the bound on paths (%d)", s.class.Path.Max)
			default:
				continue
			}
			f = named(graph.Identity(l.graph).Then(f))
			return pair(f.Source, f.Target, Arrow{Name: "mu", Role: "a step that can leave Q", Morphism: f, AtFault: true},
				fmt.Sprintf("In a larger graph, the step %s %s.", quoteMorphism(f), why)), nil
		}
	}
	for i := 0; s.class.Within != nil && i < len(s.probes); i++ {
		if c, err := s.fallsOut(s.probes[i]); c != nil || err != nil && !errors.Is(err, errTooLarge) {
			return c, err
		}
	}
	return nil, nil
}

// makesParallel reports whether a step from a lone graph merges nodes, or creates an edge among nodes that were there.
func makesParallel(f *graph.Morphism) bool {
	back := f.Inverse()
	for i, e := range f.Target.Edges {
		if back.Edges[i] == graph.Undefined && !slices.Contains(e.Mapped(back.Nodes).Nodes, graph.Undefined) {
			return true
		}
	}
	return f.MergesNodes()
}

// lengthensPaths reports whether a path after a step from a lone graph may need
// the edge of that graph twice: to cross each merged node, and in place of each
// edge that joins nodes. A path may use an edge only once.
func lengthensPaths(f *graph.Morphism) bool {
	uses := 0
	for _, origins := range graph.Preimages(f.Nodes, len(f.Target.Nodes)) {
		if len(origins) > 1 {
			uses++
		}
	}
	for _, e := range f.Target.Edges {
		if slices.ContainsFunc(e.Nodes, func(v int) bool { return v != e.Nodes[0] }) {
			uses++
		}
	}
	return uses > 1
}

// fallsOut takes a graph of Q apart, at random, and returns the first deletion
// that leaves Q. It goes all the way down, since a class that asks for something
// to be there shows only once the last of that is gone.
func (s *suite) fallsOut(g *graph.Graph) (*Counterexample, error) {
	if inside, err := s.inside(g); !inside || err != nil {
		return nil, err
	}
	d, does := (&prober{suite: s}).diceFor(notation.Graph(g)), order.Of(s.likeness.Envelope)
	for g.Size() > 0 && s.deletesNodes() {
		// A large graph loses a good share of its items at once.
		share, first := g.Size()/largestProbe*largestProbe/4, d.IntN(g.Size())
		goes := func(item int) bool { return (item-first+g.Size())%g.Size() <= share }
		down := g.Restrict(func(v int) bool { return !goes(v) }, func(e int) bool {
			return !goes(len(g.Nodes)+e) || !s.likeness.Exact || does.Keeps(g.Edges[e].Label)
		})
		if down.IsTotal() {
			if len(g.Nodes) == 0 {
				break
			}
			down = g.DeleteNode(d.IntN(len(g.Nodes)))
		}
		if inside, err := s.inside(down.Target); err != nil {
			return nil, err
		} else if !inside {
			return s.stepOutOfQ(down), nil
		}
		g = down.Target
	}
	return nil, nil
}
