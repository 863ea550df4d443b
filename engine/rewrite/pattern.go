package rewrite

import "github.com/hypercover/hypercover/engine/graph"

// Pattern is a graph with conditions: an error, a lemma, or what a condition
// forbids. Inside a rule or another pattern, its graph starts with all nodes
// that are in scope around it, in order, and has only its own edges.
type Pattern struct {
	Graph *graph.Graph
	Guard
}

// Guard is what a match of a graph must satisfy beyond having its edges. The
// zero value asks for nothing.
type Guard struct {
	// Loose lists, in rising order, the graph's own nodes that are written with
	// "?" and may coincide with any other. Those in scope around it are not repeated.
	Loose []int

	// Unequal lists pairs of nodes that must have different images.
	Unequal [][2]int

	// Not lists the patterns that the match must not extend to.
	Not []*Pattern
}

// IsZero reports whether the guard asks for nothing.
func (g Guard) IsZero() bool { return len(g.Loose)+len(g.Unequal)+len(g.Not) == 0 }

// Graphs returns the pattern's graph and those of all its conditions, outer ones first.
func (p *Pattern) Graphs() []*graph.Graph { return append([]*graph.Graph{p.Graph}, p.graphs()...) }

func (g Guard) graphs() []*graph.Graph {
	var graphs []*graph.Graph
	for _, condition := range g.Not {
		graphs = append(graphs, condition.Graphs()...)
	}
	return graphs
}

// Part is a rule that is applied at every place where it matches, together with
// a main rule. Each side of its morphism starts with all nodes of that side of
// the main rule, in order and mapped alike, and has only the part's own edges.
// A loose node is always kept, whether or not the text names it on the right.
type Part struct {
	Morphism *graph.Morphism
	Guard
}

// Pattern returns the left side with all its conditions, those of Unless included.
func (r *Rule) Pattern() *Pattern {
	p := &Pattern{Graph: r.Left(), Guard: r.Guard}
	p.Not = nil
	for _, g := range r.Unless {
		p.Not = append(p.Not, &Pattern{Graph: g})
	}
	p.Not = append(p.Not, r.Guard.Not...)
	return p
}
