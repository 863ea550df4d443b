package laws

import (
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// The laws in this file are about the rules of a model.

func (s *suite) compatibility() law {
	l := law{Law: Compatibility, small: s.graphs, test: s.compatible, random: func() trial { return s.around(pick(&s.dice, s.model.Rules)) }}
	if s.model == nil {
		l.skip = "needs a model"
	} else if len(s.model.Rules) == 0 {
		l.skip = "the model has no rules"
	}
	return l
}

// around returns a graph that is likely to be a step above one to which the rule applies.
func (s *suite) around(r *rewrite.Rule) trial {
	d := &s.dice
	d.begin()
	var copies []int
	for len(r.Forall) > 0 && d.IntN(2) == 0 {
		copies = append(copies, d.IntN(len(r.Forall)))
	}
	g := lettered(r.Instance(copies).Source)
	if len(r.Unless) > 0 && len(copies) == 0 && d.IntN(2) == 0 {
		condition := lettered(pick(d, r.Unless))
		d.labels = append(d.labels, graph.Labels(condition)...)
		g = condition.With(g.Edges...)
		if len(condition.Edges) > 0 && d.IntN(2) == 0 {
			g = g.DeleteEdge(d.IntN(len(condition.Edges))).Target
		}
	}
	if !s.injective() && d.IntN(3) == 0 {
		g = d.fold(g).Target
	}
	if d.IntN(3) == 0 {
		return ofGraph(d.split(g))
	}
	return ofGraph(d.grow(g, d.IntN(3)).Target)
}

// compatible is the condition of Definition 2 for t1 and each s1 that is one step below it.
func (s *suite) compatible(t trial) (*Counterexample, error) {
	t1 := t.graph()
	steps, err := s.steps(t1)
	if err != nil {
		return nil, err
	}
	future := runs{suite: s}
	future.reached.Add(s.ctx, t1)
	for _, step := range steps {
		down := named(graph.Identity(t1).Then(step))
		for m := range s.model.Matches(s.ctx, down.Target) {
			_, track := m.Apply()
			if covered, err := future.cover(down.Target, track.Target); err != nil {
				return nil, err
			} else if !covered {
				return future.counterexample(down, m.Rule, track), nil
			}
		}
	}
	return nil, nil
}

// runs explores what t1 can reach, breadth first.
type runs struct {
	*suite
	reached    graph.Set // t1 first
	successors map[int][]int
	cut        bool // the latest search ended before it had seen every graph
}

func (r *runs) next(i int) []int {
	if r.successors == nil {
		r.successors = map[int][]int{}
	}
	next, known := r.successors[i]
	if !known {
		for m := range r.model.Matches(r.ctx, r.reached.Graphs[i]) {
			r.work++
			if j, _ := r.reached.Add(r.ctx, m.Result()); !slices.Contains(next, j) {
				next = append(next, j)
			}
		}
		r.successors[i] = next
	}
	return next
}

// cover reports whether a run from t1 ends above s2. It is enough to reach s1.
func (r *runs) cover(s1, s2 *graph.Graph) (bool, error) {
	const tooMany, tooMuchLarger = 2000, 6 // leq may take exponential time
	reaches := func(g *graph.Graph) bool { return r.reached.Index(r.ctx, g) != graph.Undefined }
	r.work++
	if r.next(0); reaches(s1) || reaches(s2) {
		return true, nil
	}
	r.cut = false
	largest := max(s2.Size(), r.reached.Graphs[0].Size()) + tooMuchLarger
	seen := map[int]bool{0: true}
	for level := []int{0}; len(level) > 0 && r.ctx.Err() == nil; {
		for _, i := range level {
			if g := r.reached.Graphs[i]; g.Size() >= s2.Size() {
				r.work += leqCost / 2
				if above, err := r.order.Leq(r.ctx, s2, g); above || err != nil {
					return above, err
				}
			}
		}
		var further []int
		for _, i := range level {
			if len(seen) > tooMany {
				r.cut = true
				break
			}
			for _, j := range r.next(i) {
				if r.reached.Graphs[j].Size() > largest {
					r.cut = true
				} else if !seen[j] {
					seen[j], further = true, append(further, j)
				}
			}
		}
		if level = further; reaches(s1) || reaches(s2) {
			return true, nil
		}
	}
	return false, nil
}

func (r *runs) counterexample(down *graph.Morphism, rule *rewrite.Rule, track *graph.Morphism) *Counterexample {
	none, role := "No run from the larger graph ends above that.", "no run ends above it"
	if r.cut {
		none = fmt.Sprintf("The larger graph has no run that ends above that among its shortest, which reach %d graphs; a longer one may exist.", len(r.reached.Graphs))
		role = "no short run ends above it"
	}
	return &Counterexample{
		Summary: fmt.Sprintf("A step leads from %s down to %s, which rule %q rewrites to %s. %s",
			quoteGraph(down.Source), quoteGraph(down.Target), rule.Name, quoteGraph(track.Target), none),
		Corners: []Corner{{"t1", down.Source, 0, 0}, {"s1", down.Target, 1, 0}, {"s2", track.Target, 1, 1}},
		Arrows: []Arrow{
			{Name: "mu", From: "t1", To: "s1", Role: "order morphism", Morphism: down},
			{Name: "r'", From: "s1", To: "s2", Role: fmt.Sprintf("rule %q", rule.Name), Morphism: track},
			{Name: "run", From: "t1", To: "s2", Role: role, AtFault: true},
		},
	}
}

// conditions returns the law for rules with unless, if the model has any. A search
// drops the complements that violate a condition, which loses nothing only if no
// step down brings about what a condition forbids.
func (s *suite) conditions() []law {
	if s.model == nil {
		return nil
	}
	rules := slices.DeleteFunc(slices.Clone(s.model.Rules), func(r *rewrite.Rule) bool { return len(r.Unless) == 0 })
	if len(rules) == 0 {
		return nil
	}
	return []law{{Law: Conditions, small: s.graphs, always: func() []trial { return s.nearlyForbidden(rules) },
		random: func() trial { return s.around(pick(&s.dice, rules)) },
		test:   func(t trial) (*Counterexample, error) { return s.stillApplies(rules, t.graph()) }, argue: s.mergesAnywhere}}
}

// mergesAnywhere returns a step that merges nodes, if there is one. It can join what a condition forbids to a match.
func (s *suite) mergesAnywhere() (*Counterexample, error) {
	for _, l := range s.allLones() {
		if i := slices.IndexFunc(l.steps, (*graph.Morphism).MergesNodes); i >= 0 {
			f := named(graph.Identity(l.graph).Then(l.steps[i]))
			return pair(f.Source, f.Target, Arrow{Name: "mu", Role: "a step that merges", Morphism: f, AtFault: true},
				fmt.Sprintf("The step %s merges nodes, which can bring what an unless forbids to a matched node.", quoteMorphism(f))), nil
		}
	}
	return nil, nil
}

// nearlyForbidden returns, for each edge that a rule forbids and each step on a
// lone edge that creates one like it, the graph in which that step would block the rule.
func (s *suite) nearlyForbidden(rules []*rewrite.Rule) (all []trial) {
	creating := map[string][]*graph.Morphism{}
	for _, l := range s.allLones() {
		for _, f := range l.steps {
			for _, e := range f.Target.Edges {
				if !f.IsSurjective() {
					creating[e.Label] = append(creating[e.Label], graph.Identity(l.graph).Then(f))
				}
			}
		}
	}
	for _, r := range rules {
		for _, condition := range r.Unless {
			for i, e := range condition.Edges {
				rest := lettered(condition).DeleteEdge(i).Target.With(lettered(r.Left()).Edges...)
				for _, f := range creating[e.Label] {
					all = append(all, ofGraph(before(f, e, rest)))
				}
			}
		}
	}
	return all
}

// before adds the source of a step to g, placed so that the step creates e.
func before(step *graph.Morphism, e graph.Edge, g *graph.Graph) *graph.Graph {
	created := step.Target.Edges[slices.IndexFunc(step.Target.Edges, func(c graph.Edge) bool { return c.Label == e.Label })]
	nodes, place := len(g.Nodes), make([]int, len(step.Nodes))
	for v, image := range step.Nodes {
		if k := slices.Index(created.Nodes, image); k >= 0 && k < len(e.Nodes) {
			place[v] = e.Nodes[k]
		} else {
			place[v] = nodes
			nodes++
		}
	}
	larger := &graph.Graph{Nodes: graph.Letters(nodes), Edges: slices.Clone(g.Edges)}
	for _, old := range step.Source.Edges {
		larger.Edges = append(larger.Edges, old.Mapped(place))
	}
	return larger
}

func (s *suite) stillApplies(rules []*rewrite.Rule, g *graph.Graph) (*Counterexample, error) {
	steps, err := s.steps(g)
	for _, r := range rules {
		for m := range r.EveryMatch(s.ctx, g, s.matching) {
			for _, step := range steps {
				s.work++
				if match := m.Morphism.Then(step); match.IsTotal() && s.matching.Allows(m.Instance, match) && r.Forbids(s.ctx, step.Target, match.Nodes, s.matching) {
					step = named(graph.Identity(g).Then(step))
					return pair(g, step.Target, Arrow{Name: "mu", Role: "a step that blocks the rule", Morphism: step, AtFault: true},
						fmt.Sprintf("Rule %q applies to %s. The step %s keeps the match, but brings about what its unless forbids.", r.Name, quoteGraph(g), quoteMorphism(step))), nil
				}
			}
		}
	}
	return nil, err
}
