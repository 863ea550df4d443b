package enginetest

import (
	"context"
	"slices"
	"strconv"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// SameSystem fails the test unless the systems have the same name, and in the
// same order the same rules, initial graphs and errors, up to isomorphism.
func SameSystem(t Failer, got, want *system.System) {
	t.Helper()
	if got.Name != want.Name || len(got.Rules) != len(want.Rules) || len(got.Initial) != len(want.Initial) || len(got.Errors) != len(want.Errors) {
		t.Fatalf("got system %q with %d rules, %d initial graphs and %d errors, want %q with %d, %d and %d",
			got.Name, len(got.Rules), len(got.Initial), len(got.Errors), want.Name, len(want.Rules), len(want.Initial), len(want.Errors))
	}
	for i, r := range got.Rules {
		if r.Name != want.Rules[i].Name || !graph.Isomorphic(context.Background(), ruleAsGraph(r), ruleAsGraph(want.Rules[i])) {
			t.Fatalf("got rule %q, want %q", notation.Rule(r), notation.Rule(want.Rules[i]))
		}
	}
	graphs := slices.Concat(want.Initial, want.Errors)
	for i, g := range slices.Concat(got.Initial, got.Errors) {
		SameGraphs(t, []*graph.Graph{g}, graphs[i:i+1])
	}
}

// ruleAsGraph has a node for each item of the rule, and edges for where they stand, attach and map.
func ruleAsGraph(r *rewrite.Rule) *graph.Graph {
	all := &graph.Graph{}
	relate := func(label string, nodes ...int) {
		all.Edges = append(all.Edges, graph.Edge{Label: label, Nodes: nodes})
	}
	add := func(place string) int {
		v := len(all.Nodes)
		all.Nodes = append(all.Nodes, strconv.Itoa(v))
		relate(place, v)
		return v
	}
	side := func(place string, g *graph.Graph, shared []int) (nodes, edges []int) {
		nodes = slices.Clone(shared)
		for range g.Nodes[len(shared):] {
			nodes = append(nodes, add("node of "+place))
		}
		for _, e := range g.Edges {
			edges = append(edges, add("edge of "+place))
			relate("label "+e.Label, append(e.Mapped(nodes).Nodes, edges[len(edges)-1])...)
		}
		return nodes, edges
	}
	morphism := func(place string, f *graph.Morphism, mainLeft, mainRight []int) (left, right []int) {
		left, leftEdges := side("left "+place, f.Source, mainLeft)
		right, rightEdges := side("right "+place, f.Target, mainRight)
		for _, items := range [][3][]int{{f.Nodes, left, right}, {f.Edges, leftEdges, rightEdges}} {
			for x, y := range items[0] {
				if y != graph.Undefined {
					relate("maps", items[1][x], items[2][y])
				}
			}
		}
		return left, right
	}
	left, right := morphism("main", r.Morphism, nil, nil)
	for i, condition := range r.Unless {
		side("unless "+strconv.Itoa(i), condition, left)
	}
	for i, part := range r.Forall {
		morphism("forall "+strconv.Itoa(i), part, left, right)
	}
	return all
}
