package enginetest

import (
	"context"
	"flag"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Check tries a property on n cases from a fixed seed. For a longer hunt, set
// HYPERCOVER_SEED to another seed and HYPERCOVER_EFFORT to a factor for n.
// It must not run in parallel with another Check.
func Check(t *testing.T, n int, property func(*rapid.T)) {
	t.Helper()
	setting := func(name string) int {
		value, _ := strconv.Atoi(os.Getenv(name))
		return max(value, 1)
	}
	for name, value := range map[string]string{
		"rapid.seed":       strconv.Itoa(setting("HYPERCOVER_SEED")),
		"rapid.checks":     strconv.Itoa(n * setting("HYPERCOVER_EFFORT")),
		"rapid.nofailfile": "true",
		"rapid.shrinktime": "10s",
	} {
		if err := flag.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

// Labels has every arity from 0 to 3.
var Labels = []graph.Label{{Name: "A", Arity: 1}, {Name: "E", Arity: 2}, {Name: "B", Arity: 1}, {Name: "F", Arity: 2}, {Name: "Z"}, {Name: "T", Arity: 3}}

// Draw returns a number below n. Unlike rapid's own generators it does not
// favour small ones, which would make nearly every system trivial.
func Draw(t *rapid.T, n int) int {
	var bits uint64
	for range 3 {
		bits = bits<<8 | uint64(rapid.Byte().Draw(t, ""))
	}
	return int(graph.Mix(bits) % uint64(n))
}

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

// Kind is a combination of features that the theory covers.
type Kind struct {
	Order          order.Builtin
	Matching       rewrite.Matching
	Unless, Forall bool
}

// Kinds returns every such combination.
func Kinds() []Kind {
	kinds := []Kind{{Order: order.Minor}, {order.Subgraph, rewrite.Injective, false, true}, {order.Subgraph, rewrite.Injective, true, true}}
	for _, o := range []order.Builtin{order.Subgraph, order.Induced} {
		for _, matching := range []rewrite.Matching{rewrite.ConflictFree, rewrite.Injective} {
			kinds = append(kinds, Kind{o, matching, false, false}, Kind{o, matching, true, false})
		}
	}
	return kinds
}

func (k Kind) String() string {
	name := k.Order.Name() + "," + k.Matching.String()
	if k.Unless {
		name += ",unless"
	}
	if k.Forall {
		name += ",forall"
	}
	return name
}

// RandomRule draws a rule of the kind.
func RandomRule(t *rapid.T, k Kind, labels []graph.Label, name string) *rewrite.Rule {
	nodes := 3
	if k.Order == order.Induced {
		nodes = 2
	}
	r := &rewrite.Rule{Name: name, Morphism: RandomMorphism(t, RandomGraph(t, labels, nodes, 3), labels)}
	valid := func(with rewrite.Rule) {
		if with.Validate() == nil {
			*r = with
		}
	}
	for i := 0; k.Unless && i < Draw(t, 3); i++ {
		with := *r
		with.Unless = append(with.Unless, Grow(t, WithNodes(&graph.Graph{Nodes: r.Left().Nodes}, Draw(t, 4)/3), labels, Draw(t, 3)))
		valid(with)
	}
	for i := 0; k.Forall && i < Draw(t, 4); i++ {
		with := *r
		with.Forall = append(with.Forall, randomPart(t, r.Morphism, labels))
		valid(with)
	}
	return r
}

func randomPart(t *rapid.T, main *graph.Morphism, labels []graph.Label) *graph.Morphism {
	own := Draw(t, 3)
	left := Grow(t, WithNodes(&graph.Graph{Nodes: main.Source.Nodes}, own), labels, 1+Draw(t, 2))
	right := WithNodes(&graph.Graph{Nodes: main.Target.Nodes}, own)
	f := &graph.Morphism{Source: left, Target: right, Nodes: append([]int(nil), main.Nodes...), Edges: graph.Unmapped(len(left.Edges))}
	for v := range own {
		f.Nodes = append(f.Nodes, len(main.Target.Nodes)+v)
	}
	for i, e := range left.Edges {
		if e = e.Mapped(f.Nodes); (&graph.Graph{Nodes: right.Nodes, Edges: []graph.Edge{e}}).Validate() == nil {
			f.Edges[i], f.Target = len(f.Target.Edges), f.Target.With(e)
		}
	}
	shared := len(main.Target.Nodes)
	return grownImage(t, mergeSome(t, f.Then(deleteSome(t, f.Target, shared)), shared), labels)
}

// RandomSystem draws a ready system of the kind, with one initial graph and up to so many rules.
// Under the induced order it has two labels and a bound; otherwise it has no bound.
func RandomSystem(t *rapid.T, k Kind, rules int) *system.System {
	labels := Labels[:2+Draw(t, len(Labels)-1)]
	sys := &system.System{Order: k.Order, Matching: k.Matching}
	if k.Order == order.Induced {
		labels = [][]graph.Label{Labels[:2], Labels[:2], {Labels[0], Labels[2], Labels[4]}, {Labels[1], Labels[4]}}[Draw(t, 4)]
		sys.Bound = order.Bound{Path: order.AtMost(1 + Draw(t, 2)), Multiplicity: order.AtMost(1 + Draw(t, 4)/3)}
	}
	for i := range 1 + Draw(t, rules) {
		sys.Rules = append(sys.Rules, RandomRule(t, k, labels, fmt.Sprint("r", i)))
	}
	sys.Initial = []*graph.Graph{RandomGraph(t, labels, 3, 4)}
	nodes := 3
	if k.Order == order.Induced {
		nodes = 2 + Draw(t, 4)/3
	}
	// An error made from a right side has predecessors more often than any other.
	right := sys.Rules[0].Instance([]int{0, 0}[:min(len(sys.Rules[0].Forall), 1)*Draw(t, 3)]).Target
	part := right.Restrict(func(v int) bool { return v < nodes && Draw(t, 4) < 3 }, func(int) bool { return Draw(t, 4) < 3 }).Target
	part = part.Restrict(nil, func(e int) bool { return e < 3 }).Target
	sys.Errors = []*graph.Graph{Grow(t, WithNodes(part, Draw(t, 2)*min(1, nodes-len(part.Nodes))), labels, 1+Draw(t, 2))}
	t.Logf("%s", Describe(sys))
	return sys
}

// Describe writes a system for the log of a failing test.
func Describe(sys *system.System) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s, %s, bound %s", sys.Order.Name(), sys.Matching, sys.Bound)
	for _, r := range sys.Rules {
		fmt.Fprintf(&b, "\n  %q", notation.Rule(r))
	}
	for _, g := range sys.Initial {
		fmt.Fprintf(&b, "\n  initial %q", notation.Graph(g))
	}
	for _, g := range sys.Errors {
		fmt.Fprintf(&b, "\n  error %q", notation.Graph(g))
	}
	return b.String()
}

// Rule parses a rule that is known to be well written. Further texts are its
// forall parts if they have "=>", and otherwise its unless graphs.
func Rule(name, main string, further ...string) *rewrite.Rule {
	text := notation.RuleText{Name: name, Main: main}
	for _, t := range further {
		if strings.Contains(t, "=>") {
			text.Forall = append(text.Forall, t)
		} else {
			text.Unless = append(text.Unless, t)
		}
	}
	r, err := notation.ParseRule(text)
	if err != nil {
		panic(err)
	}
	return r
}

// Graphs parses graphs that are known to be well written.
func Graphs(texts ...string) []*graph.Graph {
	graphs := make([]*graph.Graph, len(texts))
	for i, text := range texts {
		graphs[i] = Graph(text)
	}
	return graphs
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

// Ring returns a directed ring of n nodes, whose edges take the labels in turn.
func Ring(n int, labels ...string) *graph.Graph {
	g := &graph.Graph{Nodes: graph.Letters(n)}
	for v := range n {
		g.Edges = append(g.Edges, graph.Edge{Label: labels[v%len(labels)], Nodes: []int{v, (v + 1) % n}})
	}
	return g
}

// Leq is Order.Leq for an order that cannot fail.
func Leq(o order.Order, a, b *graph.Graph) bool {
	below, err := o.Leq(context.Background(), a, b)
	if err != nil {
		panic(err)
	}
	return below
}

// Above reports whether g is above one of the graphs.
func Above(o order.Order, graphs []*graph.Graph, g *graph.Graph) bool {
	return slices.ContainsFunc(graphs, func(h *graph.Graph) bool { return Leq(o, h, g) })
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
