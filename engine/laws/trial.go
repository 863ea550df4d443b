package laws

import (
	"iter"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
)

// trial is a case for any law: a span R <- L -> G. A law about one graph has L
// and R empty, and a law about two has R empty. So one way to shrink serves all.
type trial struct{ rule, match *graph.Morphism }

func nowhere(from, to *graph.Graph) *graph.Morphism {
	return &graph.Morphism{Source: from, Target: to, Nodes: graph.Unmapped(len(from.Nodes)), Edges: graph.Unmapped(len(from.Edges))}
}

func ofMorphism(f *graph.Morphism) trial { return trial{nowhere(f.Source, &graph.Graph{}), f} }

func ofGraph(g *graph.Graph) trial { return ofMorphism(nowhere(&graph.Graph{}, g)) }

func (t trial) graph() *graph.Graph { return t.match.Target }

func deletions(g *graph.Graph) (all []*graph.Morphism) {
	for v := range g.Nodes {
		all = append(all, g.DeleteNode(v))
	}
	for e := range g.Edges {
		all = append(all, g.DeleteEdge(e))
	}
	return all
}

// smaller returns the cases with an item less. An item of G takes its preimages along.
func (t trial) smaller() (all []trial) {
	within := func(part, rule, match *graph.Morphism) trial {
		return trial{part.Inverse().Then(rule), part.Inverse().Then(match)}
	}
	for _, less := range deletions(t.graph()) {
		match := t.match.Then(less)
		part := match.Source.Restrict(
			func(v int) bool { return match.Nodes[v] != graph.Undefined || t.match.Nodes[v] == graph.Undefined },
			func(e int) bool { return match.Edges[e] != graph.Undefined || t.match.Edges[e] == graph.Undefined })
		all = append(all, within(part, t.rule, match))
	}
	for _, part := range deletions(t.match.Source) {
		all = append(all, within(part, t.rule, t.match))
	}
	for _, less := range deletions(t.rule.Target) {
		all = append(all, trial{t.rule.Then(less), t.match})
	}
	return all
}

// named returns the case with names that follow its morphisms.
func (t trial) named() trial {
	left := graph.Inclusion(lettered(t.match.Source), t.match.Source)
	match := named(left.Then(t.match))
	return trial{named(left.Then(t.rule), match.Target), match}
}

// level returns all graphs of a size up to isomorphism, or nil if they are too many.
func (s *suite) level(size int) []*graph.Graph {
	if s.levels == nil {
		s.levels = [][]*graph.Graph{{{}}}
	}
	for len(s.levels) <= size {
		s.levels = append(s.levels, s.extend(s.levels[len(s.levels)-1]))
	}
	return s.levels[size]
}

// extend returns the graphs with one more node or edge.
func (s *suite) extend(graphs []*graph.Graph) []*graph.Graph {
	var larger graph.Set
	allowance := min(s.budget/2, 1<<20)
	for _, g := range graphs {
		for _, label := range s.labels {
			for nodes := range order.Tuples(len(g.Nodes), label.Arity) {
				if allowance--; allowance < 0 || s.ctx.Err() != nil {
					return nil
				}
				larger.Add(s.ctx, g.With(graph.Edge{Label: label.Name, Nodes: slices.Clone(nodes)}))
			}
		}
		larger.Add(s.ctx, &graph.Graph{Nodes: graph.Letters(len(g.Nodes) + 1), Edges: g.Edges})
	}
	return larger.Graphs
}

// tuples yields every n graphs of which the largest has the size, by their total size.
func (s *suite) tuples(n, size int) iter.Seq[[]*graph.Graph] {
	return func(yield func([]*graph.Graph) bool) {
		var choose func(chosen []*graph.Graph, rest int, reached bool) bool
		choose = func(chosen []*graph.Graph, rest int, reached bool) bool {
			open := n - len(chosen)
			if open == 0 {
				s.work++
				return s.work < s.budget && yield(chosen)
			}
			for k := max(0, rest-(open-1)*size); k <= min(size, rest); k++ {
				if !reached && k < size && rest-k < size {
					continue
				}
				for _, g := range s.level(k) {
					if !choose(append(chosen, g), rest-k, reached || k == size) {
						return false
					}
				}
			}
			return true
		}
		for total := size; total <= n*size && choose(nil, total, false); {
			total++
		}
	}
}

// cases yields what expand makes of each tuple of n graphs.
func (s *suite) cases(n, size int, expand func([]*graph.Graph) []trial) iter.Seq[trial] {
	return func(yield func(trial) bool) {
		for graphs := range s.tuples(n, size) {
			for _, t := range expand(graphs) {
				if !yield(t) {
					return
				}
			}
		}
	}
}

func (s *suite) graphs(size int) iter.Seq[trial] {
	return s.cases(1, size, func(g []*graph.Graph) []trial { return []trial{ofGraph(g[0])} })
}

func (s *suite) pairs(size int) iter.Seq[trial] {
	return s.cases(2, size, func(g []*graph.Graph) []trial { return []trial{ofMorphism(nowhere(g[1], g[0]))} })
}

func (s *suite) totalMorphisms(size int) iter.Seq[trial] {
	return s.cases(2, size, func(g []*graph.Graph) (all []trial) {
		for _, f := range s.total(g[0], g[1], s.injective()) {
			all = append(all, ofMorphism(f))
		}
		return all
	})
}

// rewritings yields every partial morphism as a rule, with every match.
func (s *suite) rewritings(size int) iter.Seq[trial] {
	return s.cases(3, size, func(g []*graph.Graph) (all []trial) {
		matches := s.total(g[0], g[1], s.injective())
		if len(matches) == 0 {
			return nil
		}
		for _, part := range subgraphs(s.ctx, g[0]) {
			for _, kept := range s.total(part.Target, g[2], false) {
				for _, match := range matches {
					if rule := part.Then(kept); s.matching.Allows(rule, match) {
						all = append(all, trial{rule, match})
					}
				}
			}
		}
		return all
	})
}

func (s *suite) total(from, to *graph.Graph, injective bool) []*graph.Morphism {
	return slices.Collect(graph.Query{Pattern: from, Host: to, Injective: injective}.Morphisms(s.ctx, false))
}
