package enginetest

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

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
