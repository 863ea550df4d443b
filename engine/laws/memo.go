package laws

import (
	"context"
	"fmt"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// entry is what is known of one graph up to isomorphism. Steps written in Lua
// are dear, so each is asked for once.
type entry struct {
	graph *graph.Graph
	steps []descent // nil until asked for

	morphisms []descent // all order morphisms, the identity first; nil until asked for
	keys      map[string]bool
	below     map[*entry]*graph.Morphism
}

// descent is an order morphism onto the graph of an entry.
type descent struct {
	*graph.Morphism
	to *entry
}

// badStep ends the suite: the other laws mean nothing without well-defined steps.
type badStep struct{ *Counterexample }

func (b *badStep) Error() string { return b.Summary }

func (s *suite) injective() bool { return s.matching == rewrite.Injective }

// find returns the isomorphism from g onto the graph of its entry.
func (s *suite) find(g *graph.Graph) (descent, error) {
	s.work++
	i, added := s.known.Add(s.ctx, g)
	if added {
		s.entries = append(s.entries, &entry{graph: lettered(g)})
		return descent{graph.Inclusion(g, s.entries[i].graph), s.entries[i]}, nil
	}
	if iso := graph.Isomorphism(s.ctx, g, s.entries[i].graph); iso != nil {
		return descent{iso, s.entries[i]}, nil
	}
	return descent{}, context.Cause(s.ctx)
}

// steps asks the order for its steps from g.
func (s *suite) steps(g *graph.Graph) ([]*graph.Morphism, error) {
	s.work += stepsCost
	steps, err := s.written.Steps(s.ctx, g)
	if err != nil {
		return nil, err
	}
	for _, step := range steps {
		if len(step.Nodes) != len(g.Nodes) || len(step.Edges) != len(g.Edges) || graph.Identity(g).Then(step).Validate() != nil {
			return nil, fmt.Errorf("order %q: a step from %s is no morphism from that graph", s.order.Name(), quoteGraph(g))
		}
		if step.Target.Size() > g.Size() {
			step = named(graph.Identity(g).Then(step))
			return nil, &badStep{pair(g, step.Target, Arrow{Name: "mu", Role: "a step that leads up", Morphism: step, AtFault: true},
				fmt.Sprintf("The step %s leads to a graph with more nodes and edges, but steps must lead down.", quoteMorphism(step)))}
		}
	}
	return steps, nil
}

// descents returns the steps from g, each onto an entry.
func (s *suite) descents(g *graph.Graph) ([]descent, error) {
	steps, err := s.steps(g)
	if err != nil {
		return nil, err
	}
	all := make([]descent, len(steps))
	for i, step := range steps {
		iso, err := s.find(step.Target)
		if err != nil {
			return nil, err
		}
		all[i] = descent{step.Then(iso.Morphism), iso.to}
	}
	return all, nil
}

// compose gives an entry all compositions of its steps, each once up to an isomorphism of the target.
func (s *suite) compose(e *entry) error {
	const tooMany = 1 << 14
	all := []descent{{graph.Identity(e.graph), e}}
	keys, below := map[string]bool{key(all[0].Morphism): true}, map[*entry]*graph.Morphism{e: all[0].Morphism}
	for i := 0; i < len(all); i++ {
		last := all[i].to
		if last.steps == nil {
			var err error
			if last.steps, err = s.descents(last.graph); err != nil {
				return err
			}
		}
		s.work += 1 + len(last.steps)/8
		for _, step := range last.steps {
			down := all[i].Then(step.Morphism)
			if k := key(down); !keys[k] {
				keys[k], all = true, append(all, descent{down, step.to})
				if below[step.to] == nil {
					below[step.to] = down
				}
			}
		}
		if len(all) > tooMany || s.ctx.Err() != nil {
			return errTooLarge
		}
	}
	e.morphisms, e.keys, e.below = all, keys, below
	return nil
}

// cone is a graph with all that is below it.
type cone struct {
	*entry
	iso *graph.Morphism // from the graph onto the entry's
}

func (s *suite) cone(g *graph.Graph) (cone, error) {
	found, err := s.find(g)
	if err == nil && found.to.morphisms == nil {
		err = s.compose(found.to)
	}
	return cone{found.to, found.Morphism}, err
}

// all returns the order morphisms from the graph, the identity first.
func (c cone) all() []*graph.Morphism {
	all := make([]*graph.Morphism, len(c.morphisms))
	for i, down := range c.morphisms {
		all[i] = c.iso.Then(down.Morphism)
	}
	return all
}

// has reports whether f, which starts at the graph, is an order morphism.
func (c cone) has(f *graph.Morphism) bool { return c.keys[key(c.iso.Inverse().Then(f))] }

// onto returns an order morphism from the cone's graph onto a copy of g, or nil.
func (s *suite) onto(c cone, g *graph.Graph) *graph.Morphism {
	s.work++
	if i := s.known.Index(s.ctx, g); i != graph.Undefined && c.below[s.entries[i]] != nil {
		return c.iso.Then(c.below[s.entries[i]])
	}
	return nil
}

// key is equal for two morphisms from one graph just when they differ by an
// isomorphism of the target. order.Key needs help where a target has new nodes:
// this takes the least key over all ways to put those last.
func key(f *graph.Morphism) string {
	if f.IsSurjective() {
		return order.Key(f)
	}
	n := len(f.Target.Nodes)
	place, next := graph.Unmapped(n), 0
	for v, origin := range f.Inverse().Nodes {
		if origin != graph.Undefined {
			place[v] = next
			next++
		}
	}
	var least func(next int) string
	least = func(next int) (best string) {
		if next == n {
			return order.Key(f.Then(permuted(f.Target, place)))
		}
		for v := range place {
			if place[v] == graph.Undefined {
				place[v] = next
				if k := least(next + 1); best == "" || k < best {
					best = k
				}
				place[v] = graph.Undefined
			}
		}
		return best
	}
	return least(next)
}

// permuted returns the isomorphism that moves each node to its place and reverses the edges' order.
func permuted(g *graph.Graph, place []int) *graph.Morphism {
	f := &graph.Morphism{Source: g, Target: &graph.Graph{Nodes: graph.Letters(len(place))}, Nodes: place}
	for i := range g.Edges {
		j := len(g.Edges) - 1 - i
		f.Edges, f.Target.Edges = append(f.Edges, j), append(f.Target.Edges, g.Edges[j].Mapped(place))
	}
	return f
}

// subgraphs returns the morphisms from g onto each of its parts.
func subgraphs(ctx context.Context, g *graph.Graph) []*graph.Morphism {
	all, _ := order.Morphisms(ctx, order.Subgraph, g) // fails only with the context, which the suite asks
	return all
}
