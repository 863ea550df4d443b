package figure

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/export/internal/sketch"
)

// PatternKey says how to read conditions.
const PatternKey = `What is marked × must be absent, and what is in a frame "but not" must not be there as a whole. A node with ? may be any node, also one that is drawn beside it.`

// Pattern is one pattern, without a frame or a title.
func Pattern(p *rewrite.Pattern) Figure { return alone(PatternPanel("", p)) }

// PatternPanel shows a pattern that stands among others.
func PatternPanel(title string, p *rewrite.Pattern) Panel { return viewPanel(title, patternView(p)) }

func patternView(p *rewrite.Pattern) view {
	d := sketch.Of(p.Graph)
	for v, name := range writtenNames(p, nil) {
		d.Nodes[v].Name = name
	}
	return guarded(d, p.Guard)
}

// PatternText writes a pattern, and names the empty graph.
func PatternText(p *rewrite.Pattern) string { return cmp.Or(notation.Pattern(p), "the empty graph") }

// writtenNames returns the names of a pattern's nodes as the notation has them, given those in scope around it.
func writtenNames(p *rewrite.Pattern, scope []string) []string {
	names := slices.Concat(scope, p.Graph.Nodes[len(scope):])
	for _, v := range p.Loose {
		if names[v] = "?" + names[v]; strings.TrimRight(names[v], "0123456789") == "?_" { // the parser's name for a bare "?"
			names[v] = "?"
		}
	}
	return names
}

// guarded adds a guard to the diagram of its graph, whose nodes have their written names.
// A condition that is a single edge is marked in place, and any other gets a view of its own.
func guarded(d sketch.Diagram, guard rewrite.Guard) view {
	scope := make([]string, len(d.Nodes))
	for v, node := range d.Nodes {
		scope[v] = node.Name
	}
	v := view{Diagram: d}
	for _, pair := range guard.Unequal {
		v.Edges = append(v.Edges, sketch.Edge{Label: "≠", Ends: pair[:], Mark: sketch.Unequal})
	}
	for _, condition := range guard.Not {
		names := writtenNames(condition, scope)
		if !isSingleEdge(condition, len(scope)) {
			v.not = append(v.not, conditionView(condition, names, len(scope)))
			continue
		}
		index := graph.Identity(condition.Graph).Nodes
		for u := len(scope); u < len(names); u++ {
			index[u] = len(v.Nodes)
			// A negative ID is that of no node on the other side of a rule.
			v.Nodes = append(v.Nodes, sketch.Node{ID: -1 - len(v.Nodes), Name: names[u], Mark: sketch.Forbidden})
		}
		e := condition.Graph.Edges[0]
		v.Edges = append(v.Edges, sketch.Edge{Label: e.Label, Ends: e.Nodes, Mark: sketch.Forbidden}.Mapped(index))
	}
	return v
}

// isSingleEdge reports whether a condition says no more than that one edge is absent. So many of its nodes are in scope.
func isSingleEdge(condition *rewrite.Pattern, scope int) bool {
	return len(condition.Graph.Edges) == 1 && len(condition.Not)+len(condition.Unequal) == 0 &&
		!slices.Contains(sketch.Of(condition.Graph).Touched()[scope:], false)
}

// conditionView shows a condition with those of the nodes in scope that it touches, faded.
func conditionView(condition *rewrite.Pattern, names []string, scope int) view {
	d := sketch.Of(condition.Graph)
	for v, name := range names {
		if d.Nodes[v].Name = name; v < scope {
			d.Nodes[v].Mark = sketch.Faded
		}
	}
	v := guarded(d, condition.Guard)
	touched := v.Touched()
	v.Diagram = v.Only(func(u int) bool { return u >= scope || touched[u] })
	return v
}

// shape returns a graph such that patterns with isomorphic shapes differ only in names and in the order of their items.
// The pattern and each condition have a node in it, which is the first end of their edges.
func shape(p *rewrite.Pattern) *graph.Graph {
	g := &graph.Graph{}
	edge := func(label string, ends ...int) { g.Edges = append(g.Edges, graph.Edge{Label: label, Nodes: ends}) }
	fresh := func() int {
		g.Nodes = append(g.Nodes, strconv.Itoa(len(g.Nodes)))
		return len(g.Nodes) - 1
	}
	var add func(p *rewrite.Pattern, scope []int) int
	add = func(p *rewrite.Pattern, scope []int) int {
		own, nodes := fresh(), slices.Clone(scope)
		for v := len(scope); v < len(p.Graph.Nodes); v++ {
			nodes = append(nodes, fresh())
			edge("loose "+strconv.FormatBool(slices.Contains(p.Loose, v)), own, nodes[v])
		}
		for _, e := range p.Graph.Edges {
			edge("edge "+e.Label, append([]int{own}, e.Mapped(nodes).Nodes...)...)
		}
		for _, pair := range p.Unequal {
			edge("unequal", own, nodes[pair[0]], nodes[pair[1]])
			edge("unequal", own, nodes[pair[1]], nodes[pair[0]])
		}
		for _, condition := range p.Not {
			edge("not", own, add(condition, nodes))
		}
		return own
	}
	add(p, nil)
	return g
}
