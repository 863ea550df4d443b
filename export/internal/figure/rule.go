package figure

import (
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/export/internal/scene"
	"github.com/hypercover/hypercover/export/internal/sketch"
)

// RulePanel shows a rule's two sides, the left one with its conditions, and below them its parts.
func RulePanel(r *rewrite.Rule) Panel {
	// The notation's names are those that the user sees everywhere else, and agree across the sides.
	if named, err := notation.ParseRule(notation.Rule(r)); err == nil {
		r = named
	}
	left, quantified := r.Pattern(), r.Quantified()
	scope := writtenNames(left, nil)
	p := Panel{Title: r.Name, name: "rule", rows: []row{{sides: ruleSides(&rewrite.Part{Morphism: r.Morphism, Guard: left.Guard}, nil, quantified)}}}
	add := func(kind string, part *rewrite.Part) {
		p.rows = append(p.rows, row{kind, trimmed(ruleSides(part, scope, quantified), len(scope), len(r.Right().Nodes))})
	}
	for _, part := range r.Forall {
		add("forall", &rewrite.Part{Morphism: part})
	}
	for _, part := range r.Each {
		add("each", part)
	}
	var names []string
	for v, is := range quantified {
		if is {
			names = append(names, scope[v])
		}
	}
	if names != nil {
		p.Notes = []string{"Double ring: every edge at " + strings.Join(names, " and ") + " must be matched."}
	}
	return p
}

// ruleSides returns the views of a main rule, or of a part, whose first nodes have the names in scope.
func ruleSides(part *rewrite.Part, scope []string, quantified []bool) []view {
	f := *part.Morphism
	f.Source = &graph.Graph{Nodes: writtenNames(&rewrite.Pattern{Graph: f.Source, Guard: part.Guard}, scope), Edges: f.Source.Edges}
	left, right := Sides(&f)
	for v, is := range quantified {
		left.Nodes[v].Quantified = is
	}
	return []view{guarded(left, part.Guard), {Diagram: right}}
}

// trimmed leaves out those nodes of the main rule that a part does not touch. The main rule's sides have so many nodes.
func trimmed(sides []view, mainLeft, mainRight int) []view {
	used := map[int]bool{}
	for _, side := range sides {
		for v, touched := range side.Touched() {
			used[side.Nodes[v].ID] = used[side.Nodes[v].ID] || touched
		}
	}
	for u := range mainRight { // what the main rule creates is not new for each match
		if node := &sides[1].Nodes[u]; node.Mark == sketch.New {
			node.Mark = sketch.Plain
		}
	}
	for i, main := range []int{mainLeft, mainRight} {
		nodes := sides[i].Nodes
		sides[i].Diagram = sides[i].Only(func(v int) bool { return v >= main || used[nodes[v].ID] })
	}
	return sides
}

// Sides returns the source and the target of a morphism, marked with what it deletes, merges and creates.
func Sides(f *graph.Morphism) (left, right sketch.Diagram) {
	left, right = sketch.Of(f.Source), sketch.Of(f.Target)
	for u, sources := range graph.Preimages(f.Nodes, len(right.Nodes)) {
		node := &right.Nodes[u]
		if node.Mark = markOf(sources); node.Mark == sketch.New {
			node.ID = len(left.Nodes) + u
			continue
		}
		names := make([]string, len(sources))
		for i, v := range sources {
			names[i], left.Nodes[v].Mark = left.Nodes[v].Name, node.Mark
		}
		node.ID, node.Name = sources[0], strings.Join(names, "=")
	}
	for i, sources := range graph.Preimages(f.Edges, len(right.Edges)) {
		right.Edges[i].Mark = markOf(sources)
		for _, e := range sources {
			left.Edges[e].Mark = markOf(sources)
		}
	}
	for v, image := range f.Nodes {
		if image == graph.Undefined {
			left.Nodes[v].Mark = sketch.Deleted
		}
	}
	for e, image := range f.Edges {
		if image == graph.Undefined {
			left.Edges[e].Mark = sketch.Deleted
		}
	}
	return left, right
}

// markOf returns the mark of an item with the given preimages.
func markOf(sources []int) sketch.Mark {
	return [...]sketch.Mark{sketch.New, sketch.Plain, sketch.Merged}[min(len(sources), 2)]
}

// RuleText writes a rule in the notation, a line for each part.
func RuleText(r *rewrite.Rule) []string {
	text := notation.Rule(r)
	lines := []string{text.Main}
	for _, condition := range text.Unless {
		lines = append(lines, "unless "+condition)
	}
	for _, part := range text.Forall {
		lines = append(lines, "forall "+part)
	}
	for _, part := range text.Each {
		lines = append(lines, "each "+part)
	}
	return lines
}

// Rule is one rule with its legend.
func Rule(r *rewrite.Rule) Figure {
	p := RulePanel(r)
	return Figure{{Panels: []Panel{p}, Arrange: func([]Panel) scene.Block {
		b, hint := p.Block(), ""
		if len(r.Pattern().Not) > 0 {
			hint = "The rule applies unless something that is marked × is there."
		}
		return scene.Column(9, b, Legend(p.Marks()), note(hint, max(b.Size.X, 300)))
	}}}
}
