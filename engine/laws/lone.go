package laws

import (
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// The steps of a lawful order on lone edges and on the lone node decide all its
// steps; see order.Likeness. This file asks for those, label by label.

// widest is the most distinct nodes of an edge that may be contracted in a test: it has a step for each partition.
const widest = 5

// lone is a graph of one edge with its nodes, or of one node, together with its steps.
type lone struct {
	graph *graph.Graph
	steps []*graph.Morphism
}

// alone returns the steps of an edge by itself, and where its nodes came from. A nil edge stands for the lone node.
func (s *suite) alone(e *graph.Edge) (l *lone, nodes []int, err error) {
	g, name := &graph.Graph{Nodes: graph.Letters(1)}, ""
	if e != nil {
		ends := make([]int, len(e.Nodes))
		for k, v := range e.Nodes {
			if ends[k] = slices.Index(nodes, v); ends[k] < 0 {
				ends[k], nodes = len(nodes), append(nodes, v)
			}
		}
		g, name = &graph.Graph{Nodes: graph.Letters(len(nodes)), Edges: []graph.Edge{{Label: e.Label, Nodes: ends}}}, fmt.Sprint(ends, e.Label)
	}
	if s.lones[name] == nil {
		steps, err := s.steps(g)
		if err != nil {
			return nil, nil, err
		}
		if s.lones[name] = (&lone{g, steps}); e != nil && s.conductOf[e.Label] != nil {
			s.conductOf[e.Label].note(s.lones[name])
		}
	}
	return s.lones[name], nodes, nil
}

// shapes returns the ways in which the ends of an edge can coincide: all of them, or a few for a wide edge.
func shapes(label graph.Label) (all []graph.Edge) {
	if label.Arity <= widest {
		for p := range graph.Partitions(label.Arity, nil) {
			ends, _ := p.Blocks()
			all = append(all, graph.Edge{Label: label.Name, Nodes: ends})
		}
		return all
	}
	for nodes := 1; nodes <= widest; nodes++ {
		e := graph.Edge{Label: label.Name}
		for k := range label.Arity {
			e.Nodes = append(e.Nodes, k%nodes)
		}
		all = append(all, e)
	}
	return all
}

// conduct is what an order does to the lone edges with one label.
type conduct struct {
	label           graph.Label
	lones           []*lone
	removes, merges bool // some step removes the edge and none of its nodes; some step merges nodes
}

func (c *conduct) note(l *lone) {
	c.lones = append(c.lones, l)
	for _, f := range l.steps {
		c.removes = c.removes || f.Edges[0] == graph.Undefined && !slices.Contains(f.Nodes, graph.Undefined)
		c.merges = c.merges || f.MergesNodes()
	}
}

// observe starts the conduct of each label. The survey may meet further shapes of a wide edge.
func (s *suite) observe() error {
	if _, err := s.steps(&graph.Graph{}); err != nil { // the smallest graph from which a step could lead up
		return err
	}
	if _, _, err := s.alone(nil); err != nil {
		return err
	}
	for _, label := range s.labels {
		c := &conduct{label: label}
		s.conducts, s.conductOf[label.Name] = append(s.conducts, c), c
		for _, e := range shapes(label) {
			if _, _, err := s.alone(&e); err != nil {
				return err
			}
		}
	}
	return nil
}

// isForeign reports whether a step from a lone graph does more than delete and contract.
func isForeign(f *graph.Morphism) bool {
	return !f.IsSurjective() || f.MergesNodes() && !slices.Contains(f.Edges, graph.Undefined)
}

// allLones returns the lone node, and the lone edges of each label.
func (s *suite) allLones() []*lone {
	all := []*lone{s.lones[""]}
	for _, c := range s.conducts {
		all = append(all, c.lones...)
	}
	return all
}

// haveSteps reports whether each step that another order takes from the lone graphs is made of steps of this one.
func (s *suite) haveSteps(lones []*lone, other order.Order) (bool, error) {
	for _, l := range lones {
		wanted, err := other.Steps(s.ctx, l.graph)
		if err != nil {
			return false, err
		}
		if stray, err := s.stray(wanted, l.steps, s.steps); stray != nil || err != nil {
			return false, err
		}
	}
	return true, nil
}

// localSteps returns the steps that g has if the order is local: those of each of its items alone, pushed out along the inclusion.
func (s *suite) localSteps(g *graph.Graph) (steps []*graph.Morphism, err error) {
	node, _, err := s.alone(nil)
	if err != nil {
		return nil, err
	}
	push := func(f *graph.Morphism, nodes, edges []int) {
		_, pushed := rewrite.Pushout(f, &graph.Morphism{Source: f.Source, Target: g, Nodes: nodes, Edges: edges})
		steps = append(steps, pushed)
	}
	for v := range g.Nodes {
		for _, f := range node.steps {
			push(f, []int{v}, nil)
		}
	}
	for i := range g.Edges {
		l, nodes, err := s.alone(&g.Edges[i])
		if err != nil {
			return nil, err
		}
		for _, f := range l.steps {
			if !s.deletesNodes() || !deletesOneNode(f) { // those are there already
				push(f, nodes, []int{i})
			}
		}
	}
	return steps, nil
}

// deletesNodes reports whether the order may delete a lone node.
func (s *suite) deletesNodes() bool { return slices.ContainsFunc(s.lones[""].steps, deletesOneNode) }

// deletesOneNode reports whether a step from a lone graph does just that.
func deletesOneNode(f *graph.Morphism) bool {
	return len(f.Target.Nodes) == len(f.Nodes)-1 && len(f.Target.Edges) == 0 && f.IsInjective() && f.IsSurjective()
}
