package figure

import (
	"context"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
	"github.com/hypercover/hypercover/export/internal/sketch"
)

// lastState shows where the last graph of a trace has its error. ids are those of its nodes.
func lastState(ctx context.Context, s *system.System, t *trace.Trace, ids []int) (d sketch.Diagram, notes []string) {
	d = identified(t.Last(), ids)
	if t.Found != nil {
		d, notes = errorPattern(t.Found, ids)
	}
	if t.Error < 0 || t.Error >= len(s.Errors) {
		return d, notes
	}
	p := s.ErrorPatterns()[t.Error]
	text := trace.Quote(p.Graph)
	if !p.IsZero() {
		text = PatternText(p)
		if match := p.First(ctx, t.Last(), s.Simple); match != nil {
			d, notes = errorPattern(match.Inverse(), ids)
			d = withAbsent(d, p, match)
		}
	}
	return d, append([]string{"The error pattern is " + text}, notes...)
}

// withAbsent adds to a state the single edges that a pattern forbids where it matches.
func withAbsent(d sketch.Diagram, p *rewrite.Pattern, match *graph.Morphism) sketch.Diagram {
	pattern := patternView(p)
	places := append([]int(nil), match.Nodes...)
	for _, further := range pattern.Nodes[len(places):] {
		places, d.Nodes = append(places, len(d.Nodes)), append(d.Nodes, further)
	}
	for _, e := range pattern.Edges {
		if e.Mark == sketch.Forbidden {
			d.Edges = append(d.Edges, e.Mapped(places))
		}
	}
	return d
}

// errorPattern marks what an order morphism maps onto the error graph, and fades the rest.
func errorPattern(found *graph.Morphism, ids []int) (d sketch.Diagram, notes []string) {
	var pattern, contracted items
	d = identified(found.Source, ids)
	for v, image := range found.Nodes {
		if d.Nodes[v].Mark = sketch.Faded; image != graph.Undefined {
			d.Nodes[v].Mark = sketch.Error
		}
	}
	// Of the edges within a group of merged nodes, enough are shown as contracted to connect it.
	groups := graph.NewPartition(len(d.Nodes))
	for e, image := range found.Edges {
		edge := &d.Edges[e]
		if edge.Mark = sketch.Faded; image != graph.Undefined {
			edge.Mark = sketch.Error
			pattern.edge(found.Source, e)
			continue
		}
		for i, v := range edge.Ends {
			for _, u := range edge.Ends[:i] {
				if found.Nodes[v] != graph.Undefined && found.Nodes[v] == found.Nodes[u] && groups.Join(u, v) {
					edge.Mark = sketch.Merged
				}
			}
		}
		if edge.Mark == sketch.Merged {
			contracted.edge(found.Source, e)
		}
	}
	return d, sentences(pattern.after("Here it is "), contracted.after("after contracting "))
}
