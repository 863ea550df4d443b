package trace

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// explainLosses says of each lossy step of a replayed trace what kept the next rule from applying before it.
func explainLosses(ctx context.Context, sys *system.System, t *Trace) {
	var rule *rewrite.Rule
	var main *graph.Morphism // the next rule's left side, traced back as far as the loop has come
	for i := len(t.Steps) - 1; i >= 0; i-- {
		step := &t.Steps[i]
		step.Blocked = nil
		switch {
		case step.Lossy && rule != nil:
			main = main.Then(step.Track.Inverse())
			step.Blocked = blocked(ctx, sys, rule, main, step.Track)
		case !step.Lossy && i > 0 && t.Steps[i-1].Lossy:
			rule, main = applied(ctx, sys, step)
		}
	}
}

// applied returns the rule that takes a step, among those of its name, and where its left side lies.
func applied(ctx context.Context, sys *system.System, step *Step) (*rewrite.Rule, *graph.Morphism) {
	for m := range sys.MatchesOf(ctx, step.Match.Target, sys.RulesNamed(step.Rule, step.Setup)...) {
		if slices.Equal(m.Morphism.Nodes, step.Match.Nodes) && slices.Equal(m.Morphism.Edges, step.Match.Edges) && graph.Isomorphic(ctx, m.Result(), step.Graph) {
			return m.Rule, graph.Inclusion(m.Rule.Left(), m.Morphism.Source).Then(m.Morphism)
		}
	}
	return nil, nil
}

// blocked returns what keeps a rule from applying at main, in the graph from which loss steps down, or nil if nothing does.
func blocked(ctx context.Context, sys *system.System, r *rewrite.Rule, main, loss *graph.Morphism) *Blocked {
	b := &Blocked{Rule: r.Name}
	if !main.IsTotal() || main.Validate() != nil {
		return b
	}
	// Only the graphs of a rule are written here, so that each guard has a text of its own.
	text := notation.Rule(&rewrite.Rule{Morphism: r.Morphism, Unless: r.Unless, Forall: r.Forall})
	for i := range r.Unless {
		if alone := (rewrite.Rule{Morphism: r.Morphism, Unless: r.Unless[i : i+1]}); alone.Forbids(ctx, main.Target, main.Nodes, sys.Matching) {
			b.Guards = append(b.Guards, "unless "+text.Unless[i])
		}
	}
	losesNeighbour := slices.ContainsFunc(r.Unmatched(main), func(e int) bool { return loss.Edges[e] == graph.Undefined })
	if losesNeighbour && (len(b.Guards) == 0 || !coversNeighbours(ctx, sys, r, main)) {
		for _, part := range text.Forall {
			b.Guards = append(b.Guards, "forall "+part)
		}
	}
	if len(b.Guards) == 0 && !loss.MergesNodes() {
		return nil
	}
	return b
}

// coversNeighbours reports whether the forall parts of a rule can match all the edges that they must.
func coversNeighbours(ctx context.Context, sys *system.System, r *rewrite.Rule, main *graph.Morphism) bool {
	for range (&rewrite.Rule{Morphism: r.Morphism, Forall: r.Forall}).MatchesAt(ctx, main, sys.Matching) {
		return true
	}
	return false
}
