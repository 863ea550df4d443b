package enginetest

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// SameSystem fails the test unless the systems have the same name and simple labels, and in
// the same order the same rules, set-up rules, initial graphs, errors and lemmas, up to isomorphism.
func SameSystem(t Failer, got, want *system.System) {
	t.Helper()
	outline := func(s *system.System) string {
		return fmt.Sprintf("%q with %d rules, %d set-up rules, %d initial graphs, %d errors, %d lemmas and simple %v",
			s.Name, len(s.Rules), len(s.Setup), len(s.Initial), len(s.Errors), len(s.Lemmas), s.Simple)
	}
	if outline(got) != outline(want) {
		t.Fatalf("got system %s, want %s", outline(got), outline(want))
	}
	rules := want.AllRules()
	for i, r := range got.AllRules() {
		if r.Name != rules[i].Name || !graph.Isomorphic(context.Background(), ruleAsGraph(r), ruleAsGraph(rules[i])) {
			t.Fatalf("got rule %q, want %q", notation.Rule(r), notation.Rule(rules[i]))
		}
	}
	for i, g := range got.Initial {
		SameGraphs(t, []*graph.Graph{g}, want.Initial[i:i+1])
	}
	patterns := slices.Concat(want.ErrorPatterns(), want.Lemmas)
	for i, p := range slices.Concat(got.ErrorPatterns(), got.Lemmas) {
		var a, b diagram
		a.pattern("pattern", p, nil)
		b.pattern("pattern", patterns[i], nil)
		if !graph.Isomorphic(context.Background(), &a.Graph, &b.Graph) {
			t.Fatalf("got pattern %q, want %q", notation.Pattern(p), notation.Pattern(patterns[i]))
		}
	}
}

// diagram has a node for each item of a rule or a pattern, and edges for where they stand, attach and map.
type diagram struct{ graph.Graph }

func ruleAsGraph(r *rewrite.Rule) *graph.Graph {
	var d diagram
	left, right := d.part("main", &rewrite.Part{Morphism: r.Morphism, Guard: r.Pattern().Guard}, nil, nil)
	for i, part := range r.Forall {
		d.part("forall "+strconv.Itoa(i), &rewrite.Part{Morphism: part}, left, right)
	}
	for i, part := range r.Each {
		d.part("each "+strconv.Itoa(i), part, left, right)
	}
	return &d.Graph
}

func (d *diagram) relate(label string, nodes ...int) {
	d.Edges = append(d.Edges, graph.Edge{Label: label, Nodes: nodes})
}

func (d *diagram) add(place string) int {
	v := len(d.Nodes)
	d.Nodes = append(d.Nodes, strconv.Itoa(v))
	d.relate(place, v)
	return v
}

func (d *diagram) pattern(place string, p *rewrite.Pattern, shared []int) (nodes, edges []int) {
	nodes = slices.Clone(shared)
	for range p.Graph.Nodes[len(shared):] {
		nodes = append(nodes, d.add("node of "+place))
	}
	for _, e := range p.Graph.Edges {
		edges = append(edges, d.add("edge of "+place))
		d.relate("label "+e.Label, append(e.Mapped(nodes).Nodes, edges[len(edges)-1])...)
	}
	for _, v := range p.Loose {
		d.relate("loose", nodes[v])
	}
	for _, pair := range p.Unequal {
		d.relate("unequal in "+place, nodes[pair[0]], nodes[pair[1]])
	}
	for i, condition := range p.Not {
		d.pattern("condition "+strconv.Itoa(i)+" of "+place, condition, nodes)
	}
	return nodes, edges
}

func (d *diagram) part(place string, part *rewrite.Part, mainLeft, mainRight []int) (left, right []int) {
	f := part.Morphism
	left, leftEdges := d.pattern("left "+place, &rewrite.Pattern{Graph: f.Source, Guard: part.Guard}, mainLeft)
	right, rightEdges := d.pattern("right "+place, &rewrite.Pattern{Graph: f.Target}, mainRight)
	for _, items := range [][3][]int{{f.Nodes, left, right}, {f.Edges, leftEdges, rightEdges}} {
		for x, y := range items[0] {
			if y != graph.Undefined {
				d.relate("maps", items[1][x], items[2][y])
			}
		}
	}
	return left, right
}
