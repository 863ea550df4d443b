package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/export/internal/scene"
	"github.com/hypercover/hypercover/export/internal/sketch"
)

// RulePanel draws a rule's two sides, and below them its conditions and forall parts.
func RulePanel(r *rewrite.Rule) (Panel, sketch.Marks) {
	// The notation's names are those that the user sees everywhere else, and agree across the sides.
	if named, err := notation.ParseRule(notation.Rule(r)); err == nil {
		r = named
	}
	d := ruleDrawer{quantified: r.Quantified(), mainRight: len(r.Right().Nodes)}
	rows := []scene.Block{d.sides(r.Morphism, 0)}
	for _, condition := range r.Unless {
		rows = append(rows, d.caption("unless there is also"), d.side(d.draw(forbidden(r, condition))[0]))
	}
	for _, part := range r.Forall {
		rows = append(rows, d.caption("and for all, in as many copies as it takes"), d.sides(part, len(r.Left().Nodes)))
	}
	var names []string
	for v, quantified := range d.quantified {
		if quantified {
			names = append(names, r.Left().Nodes[v])
		}
	}
	if names != nil {
		d.notes = append(d.notes, "Double ring: every edge at "+strings.Join(names, " and ")+" must be matched.")
	}
	return Panel{Title: r.Name, Body: scene.Column(6, rows...), Notes: slices.Compact(d.notes)}, d.marks
}

type ruleDrawer struct {
	quantified []bool
	mainRight  int // nodes of the main rule's right side
	marks      sketch.Marks
	notes      []string
}

func (d *ruleDrawer) caption(text string) scene.Block { return write(text, 10, true, scene.Muted, 400) }

func (d *ruleDrawer) side(b scene.Block) scene.Block {
	return scene.Framed(scene.Style{Stroke: "#e4e8ec", Fill: "#f8f9fb", Width: 1}, scene.Narrowed(b))
}

func (d *ruleDrawer) draw(diagrams ...sketch.Diagram) []scene.Block {
	for i := range diagrams {
		var omitted string
		diagrams[i], omitted = diagrams[i].Fit(maxNodes, maxNodes)
		d.marks, d.notes = d.marks|diagrams[i].Marks(), append(d.notes, sentences(omitted)...)
	}
	return sketch.Draw(diagrams...)
}

// sides draws LEFT => RIGHT. For a forall part, the first shared nodes of the left side are the main rule's.
func (d *ruleDrawer) sides(f *graph.Morphism, shared int) scene.Block {
	left, right := Sides(f)
	for v, quantified := range d.quantified {
		left.Nodes[v].Quantified = quantified
	}
	if shared > 0 { // a part shows only those nodes of the main rule that it touches
		used := map[int]bool{}
		for _, side := range []sketch.Diagram{left, right} {
			for _, e := range side.Edges {
				for _, v := range e.Ends {
					used[side.Nodes[v].ID] = true
				}
			}
		}
		own := func(v sketch.Node) bool {
			return used[v.ID] || v.ID >= shared && v.ID < len(f.Nodes) || v.ID >= len(f.Nodes)+d.mainRight
		}
		left, right = left.Only(own), right.Only(own)
	}
	blocks := d.draw(left, right)
	return scene.Row(7, d.side(blocks[0]), scene.Arrow(26), d.side(blocks[1]))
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

// forbidden shows a condition against the faded left side.
func forbidden(r *rewrite.Rule, condition *graph.Graph) sketch.Diagram {
	d := sketch.Of(condition.With(r.Left().Edges...))
	for v := len(r.Left().Nodes); v < len(d.Nodes); v++ {
		d.Nodes[v].Mark = sketch.Forbidden
	}
	for e := range d.Edges {
		if d.Edges[e].Mark = sketch.Faded; e < len(condition.Edges) {
			d.Edges[e].Mark = sketch.Forbidden
		}
	}
	return d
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
	return lines
}

// Rule draws one rule with its legend.
func Rule(r *rewrite.Rule) scene.Picture {
	panel, marks := RulePanel(r)
	return scene.Picture{Block: scene.Column(9, panel.Block(), Legend(marks))}
}

// Settings describes how a system is searched.
func Settings(s *system.System) string {
	text := fmt.Sprintf("%s order, %s matching", cmp.Or[order.Order](s.Order, order.Subgraph).Name(), s.Matching)
	if s.Bound.IsSet() {
		text += ", bound: " + s.Bound.String()
	}
	return text
}

// System draws up to limit each of the rules, the initial graphs and the errors.
func System(ctx context.Context, s *system.System, limit int) scene.Picture {
	var marks sketch.Marks
	rules := gallery(ctx, len(s.Rules), limit, "rule",
		func(i int) scene.Block {
			panel, more := RulePanel(s.Rules[i])
			marks |= more
			return panel.Block()
		},
		func(i int) string { return s.Rules[i].Name + ": " + strings.Join(RuleText(s.Rules[i]), "; ") })
	rules.Block = section(cmp.Or(s.Name, "Rules"), Count(len(s.Rules), "rule")+", "+Settings(s)+". "+Key, marks, rules.Block)
	parts := []scene.Picture{rules}
	if len(s.Initial) > 0 {
		parts = append(parts, titled("Initial graphs", "", numbered(ctx, "Initial graph ", s.Initial, limit)))
	}
	if len(s.Errors) > 0 {
		parts = append(parts, titled("Errors", "", numbered(ctx, "Error ", s.Errors, limit)))
	}
	return stacked(parts...)
}
