package rewrite

import (
	"context"
	"iter"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// Matches yields the places where g has an error or a lemma, as morphisms from the pattern's graph:
// one of those that differ by an exchange of parallel edges. Plain nodes are matched injectively.
func (p *Pattern) Matches(ctx context.Context, g *graph.Graph, simple Facts) iter.Seq[*graph.Morphism] {
	return Semantics{Injective, simple}.extensions(ctx, p, surroundings{host: g}, false)
}

// First returns the first of Matches, or nil if g does not have the pattern.
func (p *Pattern) First(ctx context.Context, g *graph.Graph, simple Facts) *graph.Morphism {
	for f := range p.Matches(ctx, g, simple) {
		return f
	}
	return nil
}

// surroundings is what has been matched around a pattern.
type surroundings struct {
	host    *graph.Graph
	nodes   []int        // the images of the nodes in scope
	loose   []int        // which of those nodes are loose
	counted []graph.Edge // the edges, over those nodes, that have used up an edge of the host
}

// around returns the surroundings of the rule's parts: the main rule's nodes, but not its edges.
func (r *Rule) around(main *graph.Morphism) surroundings {
	return surroundings{host: main.Target, nodes: main.Nodes, loose: r.Guard.Loose}
}

// extensions yields the matches of p that agree with its surroundings and satisfy its guard. Unless
// every is set, it yields one of those that differ by an exchange of parallel edges.
// Their source is the pattern's graph, followed by the counted edges around it.
func (s Semantics) extensions(ctx context.Context, p *Pattern, around surroundings, every bool) iter.Seq[*graph.Morphism] {
	return func(yield func(*graph.Morphism) bool) {
		for f := range s.query(p, around).Morphisms(ctx, every) {
			if s.holds(ctx, p, around, f) && !yield(f) {
				return
			}
		}
	}
}

// query asks for p's graph. Under injective matching, plain nodes differ, and each counted edge needs an edge of its own.
func (s Semantics) query(p *Pattern, around surroundings) graph.Query {
	q := graph.Query{Pattern: p.Graph, Host: around.host, Fixed: around.nodes}
	if len(around.counted) > 0 {
		q.Pattern = p.Graph.With(around.counted...)
	}
	q.Injective = s.Matching == Injective && len(around.loose)+len(p.Loose) == 0 && s.Simple.IsZero()
	if q.Injective || s.Matching == ConflictFree {
		return q
	}
	q.ApartNodes, q.ApartEdges = make([]bool, len(q.Pattern.Nodes)), make([]bool, len(q.Pattern.Edges))
	for v := range q.ApartNodes {
		q.ApartNodes[v] = !slices.Contains(around.loose, v) && !slices.Contains(p.Loose, v)
	}
	for i, e := range q.Pattern.Edges {
		q.ApartEdges[i] = !s.Simple.Has(e.Label)
	}
	return q
}

// holds reports whether a match of p's graph satisfies the inequalities and extends to none of the conditions.
func (s Semantics) holds(ctx context.Context, p *Pattern, around surroundings, f *graph.Morphism) bool {
	if slices.ContainsFunc(p.Unequal, func(pair [2]int) bool { return f.Nodes[pair[0]] == f.Nodes[pair[1]] }) {
		return false
	}
	if len(p.Not) == 0 {
		return true
	}
	inner := surroundings{around.host, f.Nodes, slices.Concat(around.loose, p.Loose), slices.Clip(around.counted)}
	for _, e := range p.Graph.Edges {
		if s.Matching == Injective && !s.Simple.Has(e.Label) {
			inner.counted = append(inner.counted, e)
		}
	}
	for _, condition := range p.Not {
		for range s.extensions(ctx, condition, inner, false) {
			return false
		}
	}
	return ctx.Err() == nil // a cancelled search for a condition has shown nothing
}
