package laws

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// complemented tests what Procedure 1 takes for granted: that all minimal pushout
// complements are computed. G is a complement of its own rewriting step, so one of
// those that a search finds must be below it; and what the order adds must be complements.
func (s *suite) complemented(t trial) (*Counterexample, error) {
	g := t.graph()
	if !s.matching.Allows(t.rule, t.match) {
		return nil, nil
	}
	if inside, err := s.inside(g); !inside || err != nil {
		return nil, err
	}
	above, err := s.cone(g)
	if err != nil {
		return nil, err
	}
	comatch, track := rewrite.Pushout(t.rule, t.match)
	// The tightest setting that holds G keeps the further complements few.
	labels := graph.Labels(t.rule.Source, t.rule.Target, g)
	bound := order.Bound{Path: order.AtMost(g.LongestPath(s.ctx)), Multiplicity: order.AtMost(max(1, g.Multiplicity()))}
	var found, leftOut bool
	var fault *Counterexample
	stop := errors.New("stop")
	for c := range rewrite.PushoutComplements(s.ctx, t.rule, comatch, s.matching) {
		found = found || s.onto(above, c.Graph()) != nil
		if growths(c, labels, bound) > math.Sqrt(float64(s.budget)) {
			leftOut = true
			continue
		}
		s.work += leqCost
		err := s.order.Complements(s.ctx, c, bound, labels, func(grown *graph.Graph) error {
			s.work += leqCost / 2
			if !isComplement(c, grown) {
				fault = falseComplement(t.rule, c, grown)
				return stop
			}
			found = found || s.onto(above, grown) != nil
			return nil
		})
		if fault != nil {
			return fault, nil
		} else if err != nil {
			return nil, err
		}
	}
	if found {
		return nil, nil
	} else if leftOut {
		return nil, errTooLarge
	}
	c := rewritingSquare(t, comatch, track)
	c.Arrows[3].Role, c.Arrows[3].AtFault = "a step that the search misses", true
	c.Summary = fmt.Sprintf("The rule %s rewrites %s to %s, but going back from there finds nothing below %[2]s. "+
		"No step removes the edges that vanish with a deleted node, so the order's complements function must add them.",
		quoteMorphism(t.rule), quoteGraph(g), quoteGraph(track.Target))
	c.missing = s.written.Complements == nil
	return c, nil
}

// growths is the number of ways to add edges at the nodes that a complement loses.
func growths(c rewrite.Complement, labels []graph.Label, bound order.Bound) float64 {
	var all, kept, slots float64
	for _, image := range c.Track.Nodes {
		if all++; image != graph.Undefined {
			kept++
		}
	}
	for _, label := range labels {
		slots += math.Pow(all, float64(label.Arity)) - math.Pow(kept, float64(label.Arity))
	}
	return math.Pow(float64(bound.Multiplicity.Max+1), slots)
}

// isComplement reports whether grown is c's graph with further edges that vanish with a node.
func isComplement(c rewrite.Complement, grown *graph.Graph) bool {
	g := c.Graph()
	if len(grown.Nodes) != len(g.Nodes) || graph.Inclusion(g, grown).Validate() != nil {
		return false
	}
	return !slices.ContainsFunc(grown.Edges[len(g.Edges):], func(e graph.Edge) bool {
		return !slices.Contains(e.Mapped(c.Track.Nodes).Nodes, graph.Undefined)
	})
}

func falseComplement(rule *graph.Morphism, c rewrite.Complement, grown *graph.Graph) *Counterexample {
	return pair(grown, c.Track.Target, Arrow{Name: "r'", Role: "no such rewriting step", AtFault: true}, fmt.Sprintf(
		"For the rule %s, complements grows %s into %s, which the rule does not rewrite to %s there. It may only add edges at nodes that the rule deletes.",
		quoteMorphism(rule), quoteGraph(c.Graph()), quoteGraph(grown), quoteGraph(c.Track.Target)))
}
