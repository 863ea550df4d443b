package rewrite

import (
	"context"
	"iter"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// Semantics holds the two settings of a system that say how its rules are matched and applied.
type Semantics struct {
	Matching Matching
	Simple   Facts
}

// Match is a place where a rule applies.
type Match struct {
	Rule     *Rule
	Instance *graph.Morphism // the rule's morphism, with the copies of parts that this match takes
	Morphism *graph.Morphism // from the instance's left side into the graph

	simple *Facts // if there are any; a pointer keeps matches comparable
}

// Apply rewrites the graph. It returns the co-match, from the instance's right
// side into the result, and the track, from the graph to the result.
func (m Match) Apply() (comatch, track *graph.Morphism) {
	instance := m.Instance
	if m.simple != nil || m.Rule != nil && len(m.Rule.Each) > 0 {
		instance = m.mergingLast()
	}
	if comatch, track = Pushout(instance, m.Morphism); m.simple != nil {
		collapse := m.simple.Collapse(track.Target)
		comatch, track = comatch.Then(collapse), track.Then(collapse)
		m.simple.keepRestated(track)
	}
	return comatch, track
}

// Result returns the rewritten graph.
func (m Match) Result() *graph.Graph {
	comatch, _ := m.Apply()
	return comatch.Target
}

// Matches is Semantics.Matches for a system without simple labels.
func (r *Rule) Matches(ctx context.Context, g *graph.Graph, matching Matching) iter.Seq[Match] {
	return Semantics{Matching: matching}.Matches(ctx, r, g)
}

// EveryMatch is Semantics.EveryMatch for a system without simple labels.
func (r *Rule) EveryMatch(ctx context.Context, g *graph.Graph, matching Matching) iter.Seq[Match] {
	return Semantics{Matching: matching}.EveryMatch(ctx, r, g)
}

// Matches yields the matches of r in g, but only one of those that differ by an
// exchange of parallel edges, since they have the same result. The graph must
// have no parallel edges with a simple label: see Facts.Collapse.
func (s Semantics) Matches(ctx context.Context, r *Rule, g *graph.Graph) iter.Seq[Match] {
	return s.matches(ctx, r, g, false)
}

// EveryMatch is Matches with every choice of parallel edges for the main rule.
func (s Semantics) EveryMatch(ctx context.Context, r *Rule, g *graph.Graph) iter.Seq[Match] {
	return s.matches(ctx, r, g, true)
}

func (s Semantics) matches(ctx context.Context, r *Rule, g *graph.Graph, every bool) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		for main := range s.extensions(ctx, r.Pattern(), surroundings{host: g}, every) {
			if !s.complete(ctx, r, main, yield) {
				return
			}
		}
	}
}

// MatchesAt yields the matches that place the main rule by the given total
// morphism: none if the rule does not apply there, and one unless forall parts
// leave a choice. Copies of forall parts are always matched injectively.
func (r *Rule) MatchesAt(ctx context.Context, main *graph.Morphism, matching Matching) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		s, left, nothing := Semantics{Matching: matching}, r.Pattern(), surroundings{host: main.Target}
		if s.query(left, nothing).Separates(main) && s.holds(ctx, left, nothing, main) {
			s.complete(ctx, r, main, yield)
		}
	}
}

// complete adds the parts to a match of the left side with its conditions, unless that match
// puts a kept node on a deleted one. It returns false once yield has.
func (s Semantics) complete(ctx context.Context, r *Rule, main *graph.Morphism, yield func(Match) bool) bool {
	switch {
	case ctx.Err() != nil:
		return false
	case s.Matching == ConflictFree && !s.Matching.Allows(r.Morphism, main), len(r.Guard.Loose) > 0 && conflicts(r.Morphism.Nodes, main.Nodes):
		return true
	case len(r.Forall) > 0:
		return coverNeighbourhood(ctx, r, main, yield)
	}
	m := s.withEach(ctx, r, main)
	return ctx.Err() == nil && yield(m)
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
