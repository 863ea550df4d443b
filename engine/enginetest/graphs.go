package enginetest

import (
	"context"

	"pgregory.net/rapid"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
)

// Labels has every arity from 0 to 3.
var Labels = []graph.Label{{Name: "A", Arity: 1}, {Name: "E", Arity: 2}, {Name: "B", Arity: 1}, {Name: "F", Arity: 2}, {Name: "Z"}, {Name: "T", Arity: 3}}

// RandomGraph draws a graph with up to so many nodes and edges.
func RandomGraph(t *rapid.T, labels []graph.Label, nodes, edges int) *graph.Graph {
	g := &graph.Graph{Nodes: graph.Letters(max(Draw(t, nodes+1), Draw(t, nodes+1)))}
	return Grow(t, g, labels, max(Draw(t, edges+1), Draw(t, edges+1)))
}

// Grow draws up to n further edges between the nodes of g.
func Grow(t *rapid.T, g *graph.Graph, labels []graph.Label, n int) *graph.Graph {
	for range n {
		label := labels[Draw(t, len(labels))]
		if label.Arity > 0 && len(g.Nodes) == 0 {
			continue
		}
		e := graph.Edge{Label: label.Name}
		for range label.Arity {
			e.Nodes = append(e.Nodes, Draw(t, len(g.Nodes)))
		}
		g = g.With(e)
	}
	return g
}

// WithNodes returns g followed by n further nodes.
func WithNodes(g *graph.Graph, n int) *graph.Graph {
	var names graph.Namer
	names.Reserve(g.Nodes...)
	further := &graph.Graph{}
	for range n {
		further.Nodes = append(further.Nodes, names.Numbered("w"))
	}
	return graph.Union(g, further)
}

// RandomMorphism draws a morphism from g that may delete, merge and create nodes and edges.
func RandomMorphism(t *rapid.T, g *graph.Graph, labels []graph.Label) *graph.Morphism {
	return grownImage(t, mergeSome(t, deleteSome(t, g, 0), 0), labels)
}

func deleteSome(t *rapid.T, g *graph.Graph, spared int) *graph.Morphism {
	return g.Restrict(func(v int) bool { return v < spared || Draw(t, 6) < 5 }, func(int) bool { return Draw(t, 2) == 0 })
}

// mergeSome never merges two of the first apart nodes.
func mergeSome(t *rapid.T, f *graph.Morphism, apart int) *graph.Morphism {
	g := f.Target
	nodes, edges := graph.NewPartition(len(g.Nodes)), graph.NewPartition(len(g.Edges))
	for v := max(1, apart); v < len(g.Nodes); v++ {
		if Draw(t, 7) == 6 {
			nodes.Join(v, Draw(t, v))
		}
	}
	block, _ := nodes.Blocks()
	for i, e := range g.Edges {
		for j, other := range g.Edges[:i] {
			if graph.Parallel(e.Mapped(block), other.Mapped(block)) && Draw(t, 2) == 1 {
				edges.Join(i, j)
			}
		}
	}
	return f.Then(g.Quotient(nodes, edges))
}

func grownImage(t *rapid.T, f *graph.Morphism, labels []graph.Label) *graph.Morphism {
	return f.Then(graph.Inclusion(f.Target, Grow(t, WithNodes(f.Target, Draw(t, 3)/2), labels, Draw(t, 3))))
}

// Shuffled returns g with its nodes renamed and its edges in another order.
func Shuffled(t *rapid.T, g *graph.Graph) *graph.Graph {
	place := rapid.Permutation(graph.Identity(g).Nodes).Draw(t, "nodes")
	shuffled := &graph.Graph{Nodes: g.Nodes}
	for _, e := range rapid.Permutation(g.Edges).Draw(t, "edges") {
		shuffled.Edges = append(shuffled.Edges, e.Mapped(place))
	}
	return shuffled
}

// RandomQuotient draws an image of g, in which some nodes and parallel edges may be merged.
func RandomQuotient(t *rapid.T, g *graph.Graph) *graph.Graph {
	return mergeSome(t, graph.Identity(g), 0).Target
}

// NearlyBelow draws a graph that is below g in some order, or only just not.
func NearlyBelow(t *rapid.T, g *graph.Graph) *graph.Graph {
	o := order.Builtin(Draw(t, 3))
	for range Draw(t, 5) {
		if steps, _ := o.Steps(context.Background(), g); len(steps) > 0 {
			g = steps[Draw(t, len(steps))].Target
		}
	}
	if Draw(t, 2) == 0 {
		g = RandomQuotient(t, g)
	}
	return Shuffled(t, WithNodes(g, Draw(t, 6)/5))
}
