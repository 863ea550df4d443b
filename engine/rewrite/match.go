package rewrite

import (
	"context"
	"iter"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// Match is a place where a rule applies.
type Match struct {
	Rule     *Rule
	Instance *graph.Morphism // the rule's morphism, with the copies of forall parts that this match takes
	Morphism *graph.Morphism // from the instance's left side into the graph
}

// Apply rewrites the graph. It returns the co-match, from the instance's right
// side into the result, and the track, from the graph to the result.
func (m Match) Apply() (comatch, track *graph.Morphism) { return Pushout(m.Instance, m.Morphism) }

// Result returns the rewritten graph.
func (m Match) Result() *graph.Graph {
	comatch, _ := m.Apply()
	return comatch.Target
}

// Matches yields the matches of r in g, but only one of those that differ by
// an exchange of parallel edges, since they have the same result.
func (r *Rule) Matches(ctx context.Context, g *graph.Graph, matching Matching) iter.Seq[Match] {
	return r.matches(ctx, g, matching, false)
}

// EveryMatch is Matches with every choice of parallel edges for the main rule.
func (r *Rule) EveryMatch(ctx context.Context, g *graph.Graph, matching Matching) iter.Seq[Match] {
	return r.matches(ctx, g, matching, true)
}

func (r *Rule) matches(ctx context.Context, g *graph.Graph, matching Matching, every bool) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		query := graph.Query{Pattern: r.Left(), Host: g, Injective: matching == Injective}
		for main := range query.Morphisms(ctx, every) {
			for m := range r.MatchesAt(ctx, main, matching) {
				if !yield(m) {
					return
				}
			}
		}
	}
}

// MatchesAt yields the matches that place the main rule by the given total
// morphism: none if the rule does not apply there, and one unless forall parts
// leave a choice. Copies of forall parts are always matched injectively.
func (r *Rule) MatchesAt(ctx context.Context, main *graph.Morphism, matching Matching) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		switch {
		case !matching.Allows(r.Morphism, main) || r.Forbids(ctx, main.Target, main.Nodes, matching) || ctx.Err() != nil:
		case len(r.Forall) == 0:
			yield(Match{r, r.Morphism, main})
		default:
			coverNeighbourhood(ctx, r, main, yield)
		}
	}
}

// Allows reports whether the total morphism m is a match of this kind for the rule morphism r.
func (matching Matching) Allows(r, m *graph.Morphism) bool {
	if matching == Injective {
		return m.IsInjective()
	}
	return !conflicts(r.Nodes, m.Nodes) && !conflicts(r.Edges, m.Edges)
}

// conflicts reports whether a deleted and a kept item share their image.
func conflicts(rule, match []int) bool {
	for x := range rule {
		for y := range x {
			if match[x] == match[y] && (rule[x] == graph.Undefined) != (rule[y] == graph.Undefined) {
				return true
			}
		}
	}
	return false
}

// Forbids reports whether a match extends to one of the rule's unless graphs.
// nodes starts with the images of the left side's nodes.
func (r *Rule) Forbids(ctx context.Context, g *graph.Graph, nodes []int, matching Matching) bool {
	return slices.ContainsFunc(r.Unless, func(condition *graph.Graph) bool {
		if matching == Injective {
			condition = condition.With(r.Left().Edges...)
		}
		return graph.Query{Pattern: condition, Host: g, Injective: matching == Injective, Fixed: nodes[:len(r.Left().Nodes)]}.Exists(ctx)
	})
}

// Unmatched returns the edges at quantified nodes that the match of an instance leaves out.
func (r *Rule) Unmatched(match *graph.Morphism) []int {
	var edges []int
	for v, quantified := range r.Quantified() {
		if quantified {
			edges = append(edges, match.Target.Incident(match.Nodes[v])...)
		}
	}
	if len(edges) == 0 {
		return nil
	}
	slices.Sort(edges)
	matched := match.Inverse().Edges
	return slices.DeleteFunc(slices.Compact(edges), func(e int) bool { return matched[e] != graph.Undefined })
}
