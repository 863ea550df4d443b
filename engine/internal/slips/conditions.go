package slips

import (
	"context"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// contradictions warns of a condition that forbids what the text around it asks for.
func (m *Model) contradictions(ctx context.Context, r *report) {
	const cure = "say what must differ, as with a plain name or with !="
	for _, it := range m.Items {
		sem, outcome := m.Semantics, "the rule never fires"
		if it.Rule == nil {
			sem.Matching, outcome = rewrite.Injective, "it can never occur"
		}
		if condition := selfForbidden(ctx, sem, it.Pattern); condition != nil {
			why := cure
			if sem.Matching == rewrite.ConflictFree {
				why = `under conflict-free matching a condition may reuse what is matched; set matching = "injective" for it to mean further items`
			}
			r.add(it.At, "%s itself has the %s that it forbids, so %s; %s", it, edgesOf(condition), outcome, why)
		}
		if it.Rule == nil {
			continue
		}
		for _, part := range it.Rule.Each {
			guard := part.Guard
			guard.Loose = slices.Concat(it.Rule.Guard.Loose, guard.Loose)
			if condition := selfForbidden(ctx, sem, &rewrite.Pattern{Graph: part.Morphism.Source, Guard: guard}); condition != nil {
				r.add(it.At, "%s: an each part itself has the %s that it forbids, so it never matches; %s", it, edgesOf(condition), cure)
			}
		}
	}
}

// selfForbidden returns a condition of p that p's own graph violates, or nil. A nested
// condition is left alone, since a larger graph may have what it takes to satisfy it.
func selfForbidden(ctx context.Context, sem rewrite.Semantics, p *rewrite.Pattern) *rewrite.Pattern {
	const largest = 40 // matching a larger graph in itself may take long
	for _, condition := range p.Not {
		foreign := func(e graph.Edge) bool { return p.Graph.Count(e.Label) == 0 }
		if len(condition.Not) > 0 || p.Graph.Size() > largest || slices.ContainsFunc(condition.Graph.Edges, foreign) {
			continue
		}
		if test := (&rewrite.Rule{Morphism: graph.Identity(p.Graph), Guard: rewrite.Guard{Loose: p.Loose, Not: []*rewrite.Pattern{condition}}}); !applies(ctx, sem, test) {
			return condition
		}
	}
	return nil
}

// applies reports whether a rule matches its own left side, or the context was cancelled.
func applies(ctx context.Context, sem rewrite.Semantics, r *rewrite.Rule) bool {
	for range sem.Matches(ctx, r, sem.Simple.Collapse(r.Left()).Target) {
		return true
	}
	return ctx.Err() != nil
}

// edgesOf writes a condition without the nodes around it.
func edgesOf(condition *rewrite.Pattern) string {
	g := &graph.Graph{Nodes: slices.Clone(condition.Graph.Nodes), Edges: condition.Graph.Edges}
	for _, v := range condition.Loose {
		if g.Nodes[v] = "?" + g.Nodes[v]; strings.HasPrefix(g.Nodes[v], "?_") {
			g.Nodes[v] = "?"
		}
	}
	if len(g.Edges) == 0 {
		return "further node"
	}
	text := notation.Edge(g, g.Edges[0])
	for _, e := range g.Edges[1:] {
		text += " " + notation.Edge(g, e)
	}
	return text
}
