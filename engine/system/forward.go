package system

import (
	"context"
	"iter"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// Semantics returns the settings under which the system's rules are matched and applied.
func (s *System) Semantics() rewrite.Semantics {
	return rewrite.Semantics{Matching: s.Matching, Simple: s.Simple}
}

// Starts returns the graphs of Initial, each with its parallel facts made one. A ready system has them so already.
func (s *System) Starts() []*graph.Graph {
	if s.Simple.IsZero() {
		return s.Initial
	}
	starts := make([]*graph.Graph, len(s.Initial))
	for i, g := range s.Initial {
		starts[i] = s.Simple.Collapse(g).Target
	}
	return starts
}

// Matches yields the matches of all rules in g, rule by rule. Set-up rules are not among them.
// If g has parallel facts, the matches are in a copy where those are one.
func (s *System) Matches(ctx context.Context, g *graph.Graph) iter.Seq[rewrite.Match] {
	return s.MatchesOf(ctx, g, s.Rules...)
}

// MatchesOf is Matches for the given rules, such as those of Setup.
func (s *System) MatchesOf(ctx context.Context, g *graph.Graph, rules ...*rewrite.Rule) iter.Seq[rewrite.Match] {
	return func(yield func(rewrite.Match) bool) {
		collapsed := s.Simple.Collapse(g).Target
		for _, r := range rules {
			for m := range s.Semantics().Matches(ctx, r, collapsed) {
				if !yield(m) {
					return
				}
			}
		}
	}
}

// Successors returns the graphs that g rewrites to in one step, each once up to isomorphism.
// It refuses what CheckLanguage does.
func (s *System) Successors(ctx context.Context, g *graph.Graph) ([]*graph.Graph, error) {
	if err := s.CheckLanguage(); err != nil {
		return nil, err
	}
	var successors graph.Set
	for m := range s.Matches(ctx, g) {
		successors.Add(ctx, m.Result())
	}
	return successors.Graphs, context.Cause(ctx)
}

// FirstError returns the index of the first error that g has, or graph.Undefined.
func (s *System) FirstError(ctx context.Context, g *graph.Graph) (int, error) {
	if s.Order != nil && len(s.ErrorGuards) == 0 && s.Simple.IsZero() {
		return order.FirstBelow(ctx, s.Order, s.Errors, g)
	}
	for i := range s.Errors {
		if found, err := s.FindError(ctx, g, i); err != nil {
			return graph.Undefined, err
		} else if found != nil {
			return i, nil
		}
	}
	return graph.Undefined, nil
}

// FindError returns a partial morphism from g to the graph of the i-th error, or nil if g does not have that error.
// It is defined on the items that make up the error. Where several items of a pattern share an image, it gives the first.
func (s *System) FindError(ctx context.Context, g *graph.Graph, i int) (*graph.Morphism, error) {
	p := s.errorPattern(i)
	if s.Order != nil && p.IsZero() && s.Simple.IsZero() {
		return order.Morphism(ctx, s.Order, g, p.Graph)
	}
	if f := p.First(ctx, g, s.Simple); f != nil {
		return f.Inverse(), nil
	}
	return nil, context.Cause(ctx)
}
