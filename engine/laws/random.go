package laws

import (
	"math/rand/v2"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// dice makes random graphs and morphisms.
type dice struct {
	*rand.Rand
	alphabet []graph.Label
	patterns []*graph.Graph // a model's graphs: what its order is likely to be about
	labels   []graph.Label  // the few that the current case draws on, so that they meet
}

func pick[T any](d *dice, from []T) T { return from[d.IntN(len(from))] }

// begin chooses the labels of a new case.
func (d *dice) begin() {
	d.labels = d.labels[:0]
	for n := 1 + d.IntN(3); n > 0 && len(d.alphabet) > 0; n-- {
		d.labels = append(d.labels, pick(d, d.alphabet))
	}
}

// graph starts a new case with a graph of at most the size.
func (d *dice) graph(size int) *graph.Graph {
	d.begin()
	size = (size+1)/2 + d.IntN(size/2+1)
	g := &graph.Graph{Nodes: graph.Letters(min(size, 1+d.IntN(size/2+1)))}
	if len(d.patterns) > 0 && d.IntN(3) == 0 {
		if pattern := pick(d, d.patterns); pattern.Size() <= 4*MaxSize {
			for g = lettered(pattern); g.Size() > size; {
				g = pick(d, deletions(g)).Target
			}
		}
	}
	return d.grow(g, size-g.Size()).Target
}

// grow includes g in a graph with n more items.
func (d *dice) grow(g *graph.Graph, n int) *graph.Morphism {
	nodes, edges := len(g.Nodes), slices.Clone(g.Edges)
	for range n {
		if nodes == 0 || len(d.labels) == 0 || d.IntN(5) == 0 {
			nodes++
		} else {
			edges = append(edges, d.edge(nodes))
		}
	}
	return graph.Inclusion(g, &graph.Graph{Nodes: graph.Letters(nodes), Edges: edges})
}

// edge has distinct ends more often than chance would give.
func (d *dice) edge(nodes int) graph.Edge {
	label, distinct := pick(d, d.labels), d.IntN(2) == 0
	e, shuffled := graph.Edge{Label: label.Name}, d.Perm(nodes)
	for k := range label.Arity {
		if distinct && k < nodes {
			e.Nodes = append(e.Nodes, shuffled[k])
		} else {
			e.Nodes = append(e.Nodes, d.IntN(nodes))
		}
	}
	return e
}

// fold merges some nodes, and some of the edges that are then parallel.
func (d *dice) fold(g *graph.Graph) *graph.Morphism {
	nodes, edges := graph.NewPartition(len(g.Nodes)), graph.NewPartition(len(g.Edges))
	for len(g.Nodes) > 1 && d.IntN(5) < 2 {
		nodes.Join(d.IntN(len(g.Nodes)), d.IntN(len(g.Nodes)))
	}
	merged, _ := nodes.Blocks()
	for i, e := range g.Edges {
		for j, f := range g.Edges[:i] {
			if graph.Parallel(e.Mapped(merged), f.Mapped(merged)) && d.IntN(3) == 0 {
				edges.Join(i, j)
			}
		}
	}
	return g.Quotient(nodes, edges)
}

// thin deletes some items.
func (d *dice) thin(g *graph.Graph) *graph.Morphism {
	return g.Restrict(func(int) bool { return d.IntN(5) > 0 }, func(int) bool { return d.IntN(4) > 0 })
}

// split moves some ends at a node to a new node, and joins the two by an edge.
// It undoes a contraction.
func (d *dice) split(g *graph.Graph) *graph.Graph {
	if len(g.Nodes) == 0 || len(d.labels) == 0 {
		return g
	}
	halves := []int{d.IntN(len(g.Nodes)), len(g.Nodes)}
	larger := &graph.Graph{Nodes: graph.Letters(len(g.Nodes) + 1)}
	for _, e := range g.Edges {
		e.Nodes = slices.Clone(e.Nodes)
		for k, v := range e.Nodes {
			if v == halves[0] {
				e.Nodes[k] = pick(d, halves)
			}
		}
		larger.Edges = append(larger.Edges, e)
	}
	larger.Edges = append(larger.Edges, d.edge(2).Mapped(halves))
	return larger
}

// extended follows f with an inclusion in a graph of at most the size.
func (d *dice) extended(f *graph.Morphism, size int) *graph.Morphism {
	return f.Then(d.grow(f.Target, d.IntN(max(0, size-f.Target.Size())+1)))
}

func (s *suite) randomGraph() trial { return ofGraph(s.dice.graph(s.size)) }

func (s *suite) randomPair() trial { return s.dice.pairBelow(s.dice.graph(s.size)) }

// pairBelow gives g and a graph that is below it, or nearly: a minor, perhaps with a change.
func (d *dice) pairBelow(g *graph.Graph) trial {
	down := graph.Identity(g)
	for n := d.IntN(4); n > 0 && down.Target.Size() > 0; n-- {
		steps := deletions(down.Target)
		if edges := down.Target.Edges; len(edges) > 0 && d.IntN(3) == 0 {
			e := d.IntN(len(edges))
			steps = []*graph.Morphism{down.Target.Contract(e, [][]int{edges[e].Nodes[:min(len(edges[e].Nodes), 2+d.IntN(2))]})}
		}
		down = down.Then(pick(d, steps))
	}
	switch d.IntN(4) {
	case 0:
		down = down.Then(d.fold(down.Target))
	case 1:
		down = down.Then(d.grow(down.Target, 1))
	}
	// Related items shrink together.
	related := nowhere(down.Target, down.Source)
	if down.IsInjective() {
		related = down.Inverse()
	}
	return ofMorphism(related)
}

func (s *suite) randomMatch(left *graph.Graph) *graph.Morphism {
	match := graph.Identity(left)
	if !s.injective() {
		match = s.dice.fold(left)
	}
	return s.dice.extended(match, s.size)
}

func (s *suite) randomTotalMorphism() trial {
	return ofMorphism(s.randomMatch(s.dice.graph(max(1, s.size-s.dice.IntN(4)))))
}

func (s *suite) randomRewriting() trial {
	d := &s.dice
	for {
		left := d.graph(1 + d.IntN(max(1, s.size-2)))
		match, kept := s.randomMatch(left), d.thin(left)
		rule := kept.Then(d.fold(kept.Target))
		if s.matching.Allows(rule, match) {
			// The result, too, keeps to the size.
			context := match.Target.Size() - left.Size()
			return trial{d.extended(rule, min(s.size-max(0, context), rule.Target.Size()+3)), match}
		}
	}
}
