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
	if err != nil || s.model == nil || s.class.Multiplicity.Set {
		return grown, err
	}
	// A search gives the function no limit on multiplicity, and it may then do less.
	// One that refuses will do so in the search too.
	var unlimited []*graph.Graph
	bound.Multiplicity = order.Limit{}
	if s.order.Complements(s.ctx, c, bound, labels, func(h *graph.Graph) error {
		if unlimited = append(unlimited, h); len(unlimited) > len(grown) {
			return errTooLarge
		}
		return nil
	}) != nil {
		return grown, nil //nolint:nilerr // Without the bound they have no end, so those inside it must do.
	}
	return unlimited, nil
}

// danglingEdges returns, for each label, the cases in which a rule deletes a node
// that has such edges: one in each shape, two in two shapes, and as many parallel
// ones as the bound allows. A wrong safe is at stake, so they are not left to chance.
func (s *suite) danglingEdges() (all []trial) {
	// More nodes take its place, so that the result is not below the edges.
	deleting := func(g *graph.Graph, nodes ...int) {
		left := &graph.Graph{Nodes: graph.Letters(len(nodes))}
		all = append(all, trial{nowhere(left, &graph.Graph{Nodes: graph.Letters(len(nodes) + 1)}), &graph.Morphism{Source: left, Target: g, Nodes: nodes}})
	}
	const mostParallel = 6
	for _, c := range s.conducts {
		if c.label.Arity == 0 {
			continue
		}
		for _, l := range c.lones {
			for v := range l.graph.Nodes {
				deleting(l.graph, v)
			}
		}
		if !order.HasComplements(s.order) {
			continue
		}
		loop := graph.Edge{Label: c.label.Name, Nodes: make([]int, c.label.Arity)}
		for n := 2; n <= mostParallel && (n == 2 || s.class.Multiplicity.Set) && s.class.Multiplicity.Allows(n); n++ {
			deleting(spanned(slices.Repeat([]graph.Edge{loop}, n)...), 0)
		}
		if other := moved(loop, c.label.Arity-1, 1); c.label.Arity == 1 {
			deleting(spanned(loop, other), 0, 1)
		} else {
			deleting(spanned(loop, other), 0)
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
