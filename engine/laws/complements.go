package laws

import (
	"fmt"
	"math"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// complemented tests what Procedure 1 takes for granted: that all minimal pushout
// complements are computed. G is a complement of its own rewriting step. A search
// finds G less the edges that only vanish with a node, and what the order grows
// from that. Each must be a complement, and one must be below G, unless H is, which the search has already.
func (s *suite) complemented(t trial) (*Counterexample, error) {
	g := t.graph()
	if inside, err := s.inside(g); !inside || err != nil || !s.matching.Allows(t.rule, t.match) {
		return nil, err
	}
	comatch, track := rewrite.Pushout(t.rule, t.match)
	matched := t.match.Inverse().Edges
	trim := g.Restrict(nil, func(e int) bool { return matched[e] != graph.Undefined || track.Edges[e] != graph.Undefined })
	least := rewrite.Complement{Match: t.match.Then(trim), Track: trim.Inverse().Then(track)}
	grown, err := s.further(least, g)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(grown, func(h *graph.Graph) bool { return !isComplement(least, h) }); i >= 0 {
		return falseComplement(t.rule, least, grown[i]), nil
	}
	if trim.IsTotal() {
		return nil, nil
	}
	above, err := s.cone(g)
	if err != nil || slices.ContainsFunc(append(grown, least.Graph(), track.Target), func(h *graph.Graph) bool { return h.Size() <= g.Size() && s.onto(above, h) != nil }) {
		return nil, err
	}
	c := rewritingSquare(t, comatch, track)
	c.Arrows[3].Role, c.Arrows[3].AtFault = "a step that the search misses", true
	c.Summary = fmt.Sprintf("The rule %s rewrites %s to %s, but going back from there does not lead below %[2]s. "+
		"No step removes the edges that vanish with a deleted node, so the order's complements function must add them.",
		quoteMorphism(t.rule), quoteGraph(g), quoteGraph(track.Target))
	c.missing = !order.HasComplements(s.order)
	return c, nil
}

// further asks the order what grows from c. The tightest bound and the fewest labels that allow g keep that few.
func (s *suite) further(c rewrite.Complement, g *graph.Graph) (grown []*graph.Graph, err error) {
	if !order.HasComplements(s.order) {
		return nil, nil
	}
	bound := order.Bound{Path: order.AtMost(g.LongestPath(s.ctx)), Multiplicity: order.AtMost(max(1, g.Multiplicity()))}
	labels := graph.Labels(g)
	if growths(c, labels, bound) > math.Sqrt(float64(s.budget)) {
		return nil, errTooLarge
	}
	s.work += leqCost
	err = s.order.Complements(s.ctx, c, bound, labels, func(h *graph.Graph) error {
		s.work += leqCost / 2
		grown = append(grown, h)
		return nil
	})
	return grown, err
}

// danglingEdges returns, for each label, the cases in which a rule deletes an end
// of a lone edge. A wrong safe is at stake, so they are not left to chance.
func (s *suite) danglingEdges() (all []trial) {
	const widest = 4
	// Two nodes take its place, so that the result is not below the edge.
	node, twoNodes := &graph.Graph{Nodes: graph.Letters(1)}, &graph.Graph{Nodes: graph.Letters(2)}
	for _, label := range s.labels {
		shapes := []*graph.Graph{node.With(graph.Edge{Label: label.Name, Nodes: make([]int, label.Arity)})}
		if label.Arity > 1 && label.Arity <= widest {
			ends := &graph.Graph{Nodes: graph.Letters(label.Arity)}
			shapes = append(shapes, ends.With(graph.Edge{Label: label.Name, Nodes: graph.Identity(ends).Nodes}))
		}
		for _, g := range shapes {
			for v := range min(len(g.Nodes), label.Arity) {
				all = append(all, trial{nowhere(node, twoNodes), &graph.Morphism{Source: node, Target: g, Nodes: []int{v}}})
			}
		}
	}
	return all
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
