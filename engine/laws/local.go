package laws

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// A random rewriting step rarely breaks a law, and the more rarely the more
// labels there are. But it takes one call of the order's steps to see that a
// graph has a step which its items alone do not explain, or lacks one that they
// promise. The survey looks for such graphs, and the laws are then tried on the
// rewriting steps that make or unmake them.

// survey collects the smallest graphs on which it is not local.
func (s *suite) survey() error {
	if err := s.makeProbes(); err != nil || order.Of(s.order).Declared() {
		return err // a declared order is local by its definition
	}
	for _, g := range s.probes {
		if g.Size() > largestProbe || slices.ContainsFunc(s.suspects, func(known *graph.Graph) bool {
			return graph.Query{Pattern: known, Host: g, Injective: true}.Exists(s.ctx)
		}) {
			continue
		}
		step, err := s.nonlocalStep(g)
		if err != nil {
			return err
		} else if step == nil {
			continue
		}
		if settled, err := s.suspect(step); settled || err != nil {
			return err
		}
	}
	return nil
}

// suspect shrinks the source of a step that is not local, and reports whether pushout closure fails there.
func (s *suite) suspect(step *graph.Morphism) (settled bool, err error) {
	for shrunk := true; shrunk; {
		shrunk = false
		for _, less := range deletions(step.Source) {
			if smaller, err := s.nonlocalStep(less.Target); err != nil {
				return false, err
			} else if smaller != nil {
				step, shrunk = smaller, true
				break
			}
		}
	}
	g := lettered(step.Source)
	const largestCone = 10
	if g.Size() > largestCone {
		step = named(graph.Inclusion(g, step.Source).Then(step))
		s.tooLargeToTry = pair(g, step.Target, Arrow{Name: "mu", Role: "depends on its surroundings", Morphism: step, AtFault: true}, fmt.Sprintf(
			"Whether the order takes the step %s depends on what surrounds it, which a rule can change.", quoteMorphism(step)))
		return true, nil
	}
	s.suspects = append(s.suspects, g)
	for _, t := range rewritingsAt(g) {
		if c, err := s.closed(t); c != nil || err != nil && !errors.Is(err, errTooLarge) {
			return true, err
		}
	}
	return false, nil
}

// nonlocalStep returns a step that g has and should not, or should have and has not; or nil.
func (s *suite) nonlocalStep(g *graph.Graph) (*graph.Morphism, error) {
	actual, err := s.steps(g)
	if err != nil {
		return nil, err
	}
	local, err := s.localSteps(g)
	if err != nil {
		return nil, err
	}
	if step, err := s.stray(actual, local, s.localSteps); step != nil || err != nil {
		return step, err
	}
	return s.stray(local, actual, s.steps)
}

type stepper func(*graph.Graph) ([]*graph.Morphism, error)

// stray returns one of the wanted morphisms that is not made of steps, or nil. first is the steps of their source.
func (s *suite) stray(wanted, first []*graph.Morphism, steps stepper) (*graph.Morphism, error) {
	known := map[string]bool{}
	for _, f := range first {
		known[key(f)] = true
	}
	wanted = slices.DeleteFunc(slices.Clone(wanted), func(f *graph.Morphism) bool { return known[key(f)] })
	const most, effort = 64, 200 // an order may list all its morphisms as steps
	for i := 0; i < len(wanted); i += 1 + len(wanted)/most {
		calls := effort
		if made, err := madeOf(wanted[i], first, steps, &calls); !made || err != nil {
			return wanted[i], err
		}
	}
	return nil, nil
}

// madeOf reports whether it finds steps that compose to f, asking for steps no more than so often.
func madeOf(f *graph.Morphism, first []*graph.Morphism, steps stepper, calls *int) (bool, error) {
	goal := key(f)
	if goal == key(graph.Identity(f.Source)) || slices.ContainsFunc(first, func(step *graph.Morphism) bool { return key(step) == goal }) {
		return true, nil
	}
	// Contractions go first: once an edge is deleted, it can no longer be contracted.
	for _, merging := range []bool{true, false} {
		for _, step := range first {
			if step.MergesNodes() != merging || !step.IsSurjective() || step.Target.Size() == f.Source.Size() {
				continue
			}
			rest := step.Inverse().Then(f)
			if key(step.Then(rest)) != goal || *calls == 0 {
				continue
			}
			*calls--
			next, err := steps(step.Target)
			if err != nil {
				return false, err
			}
			if made, err := madeOf(rest, next, steps, calls); made || err != nil {
				return made, err
			}
		}
	}
	return false, nil
}

// rewritingsAt returns the least rewriting steps that lead to g or away from it:
// those that create or delete one item, those that merge two nodes, and one that
// only matches all nodes.
func rewritingsAt(g *graph.Graph) (all []trial) {
	around := func(change *graph.Morphism, nodes, edges []int) {
		// The rule is the part of the change at the given items of its source.
		left := change.Source.Restrict(func(v int) bool { return slices.Contains(nodes, v) }, func(e int) bool { return slices.Contains(edges, e) }).Inverse()
		old, image := change.Inverse(), left.Then(change).Inverse()
		right := change.Target.Restrict(
			func(v int) bool { return old.Nodes[v] == graph.Undefined || image.Nodes[v] != graph.Undefined },
			func(e int) bool { return old.Edges[e] == graph.Undefined })
		all = append(all, trial{left.Then(change).Then(right), left})
	}
	around(graph.Identity(g), graph.Identity(g).Nodes, nil)
	for i, e := range g.Edges {
		less := g.DeleteEdge(i)
		around(less, e.Nodes, []int{i})
		around(less.Inverse(), e.Nodes, nil)
	}
	for v := range g.Nodes {
		less := g.DeleteNode(v)
		around(less, []int{v}, nil)
		var near []int
		for _, e := range g.Incident(v) {
			near = append(near, g.Edges[e].Mapped(less.Nodes).Nodes...)
		}
		around(less.Inverse(), near, nil)
		for u := range v {
			merged := graph.NewPartition(len(g.Nodes))
			merged.Join(u, v)
			around(g.Quotient(merged, nil), []int{u, v}, nil)
		}
	}
	return all
}

// suspectRewritings returns the rewriting steps at each graph where the order is not local or not like a declared one.
func (s *suite) suspectRewritings() (all []trial) {
	for _, g := range slices.Concat(s.suspects, s.unusual) {
		all = append(all, rewritingsAt(g)...)
	}
	return all
}

// suspectMorphisms returns the total morphisms among those steps.
func (s *suite) suspectMorphisms() (all []trial) {
	for _, t := range s.suspectRewritings() {
		if _, track := rewrite.Pushout(t.rule, t.match); track.IsTotal() && (track.IsInjective() || !s.injective()) {
			all = append(all, ofMorphism(track))
		}
	}
	return all
}

// suspectGraphs returns those graphs themselves.
func (s *suite) suspectGraphs() (all []trial) {
	for _, g := range slices.Concat(s.suspects, s.unusual) {
		all = append(all, ofGraph(g))
	}
	return all
}
