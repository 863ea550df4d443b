// Package rewrite carries out single-pushout rewriting (Definition 6 of the
// paper): rules, their matches, pushouts and pushout complements. It also
// gives negative conditions and whole-neighbourhood rules their meaning.
//
// As in package graph, a cancelled context ends an enumeration early.
package rewrite

import (
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/source"
)

// Matching says which left-side items may land on the same item.
type Matching int

const (
	// ConflictFree lets two items share an image if both are kept or both are deleted.
	ConflictFree Matching = iota
	// Injective lets no two items share an image.
	Injective
)

var matchingNames = []string{"conflict-free", "injective"}

func (m Matching) String() string { return matchingNames[m] }

// ParseMatching is the inverse of String.
func ParseMatching(name string) (Matching, error) {
	if i := slices.Index(matchingNames, name); i >= 0 {
		return Matching(i), nil
	}
	return 0, fmt.Errorf("unknown matching %q%s", name, source.Suggest(name, matchingNames))
}

// Rule is a rewriting rule. It must not change once it is in use.
type Rule struct {
	Name     string
	Morphism *graph.Morphism // from the left side to the right side

	// Unless lists graphs that the match must not extend to. Each starts with
	// all nodes of the left side, in order, and has only the forbidden edges.
	Unless []*graph.Graph

	// Forall lists the parts that are applied in as many copies as it takes.
	// Each side of a part starts with all nodes of that side of the main rule,
	// in order and mapped alike, and has only the part's own edges.
	Forall []*graph.Morphism

	// Guard holds the left side's loose nodes, which are always kept, its
	// inequalities, and the conditions that Unless cannot express.
	Guard Guard

	// Each lists the parts that are applied wherever they match.
	Each []*Part

	// Inline says that the graphs of Unless were written on the left side, with "!", and are to be printed there.
	Inline bool

	// Context says that what the rule and its each parts keep is to be printed once, after a "|".
	Context bool

	// Deletes names deleted nodes, of the left side or of a part's, whose other edges are
	// meant to go with them. They go in any case: this only spares the rule a warning.
	Deletes []string

	// MayIdle says that it is no slip if the rule never fires. That too only spares it a warning.
	MayIdle bool

	// Case says that the rule is one of several, all with its name, that a rule of another tool was translated into.
	// Whatever MayIdle says, it is then a slip if none of them fires.
	Case bool

	Position source.Position // where the rule was written, if known
}

// Left returns the left side.
func (r *Rule) Left() *graph.Graph { return r.Morphism.Source }

// Right returns the right side.
func (r *Rule) Right() *graph.Graph { return r.Morphism.Target }

// Graphs returns both sides, the unless graphs, the sides of the forall parts,
// the graphs of the guard, and for every each part its sides and the graphs of its guard.
func (r *Rule) Graphs() []*graph.Graph {
	graphs := append([]*graph.Graph{r.Left(), r.Right()}, r.Unless...)
	for _, part := range r.Forall {
		graphs = append(graphs, part.Source, part.Target)
	}
	graphs = append(graphs, r.Guard.graphs()...)
	for _, part := range r.Each {
		graphs = append(append(graphs, part.Morphism.Source, part.Morphism.Target), part.graphs()...)
	}
	return graphs
}

// Parts returns the morphisms of the forall parts or of the each parts. No rule has both.
func (r *Rule) Parts() []*graph.Morphism {
	parts := slices.Clone(r.Forall)
	for _, part := range r.Each {
		parts = append(parts, part.Morphism)
	}
	return parts
}

// DeletedNodes returns the names of the nodes that the main rule or a part deletes.
func (r *Rule) DeletedNodes() (names []string) {
	for _, f := range append([]*graph.Morphism{r.Morphism}, r.Parts()...) {
		for v, name := range f.Source.Nodes {
			if f.Nodes[v] == graph.Undefined && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// NeedsPatterns reports whether the rule says something that the paper's backward step would ignore.
func (r *Rule) NeedsPatterns() bool { return !r.Guard.IsZero() || len(r.Each) > 0 }

// touched marks the nodes of g that have an edge.
func touched(g *graph.Graph) []bool {
	marks := make([]bool, len(g.Nodes))
	for _, e := range g.Edges {
		for _, v := range e.Nodes {
			marks[v] = true
		}
	}
	return marks
}

// Quantified marks the left-side nodes at which every edge must be matched.
func (r *Rule) Quantified() []bool {
	marks := make([]bool, len(r.Left().Nodes))
	for _, part := range r.Forall {
		for v, hasEdge := range touched(part.Source)[:len(marks)] {
			marks[v] = marks[v] || hasEdge
		}
	}
	return marks
}

// Instance returns the main rule followed by one copy of each listed part.
func (r *Rule) Instance(copies []int) *graph.Morphism {
	if len(copies) == 0 {
		return r.Morphism
	}
	left, right := newGrower(r.Left()), newGrower(r.Right())
	instance := &graph.Morphism{Source: left.graph, Target: right.graph, Nodes: slices.Clone(r.Morphism.Nodes), Edges: slices.Clone(r.Morphism.Edges)}
	parts := r.Parts()
	for _, i := range copies {
		part := parts[i]
		left.add(part.Source)
		placed := part.Then(right.add(part.Target))
		instance.Nodes = append(instance.Nodes, placed.Nodes[left.shared:]...)
		instance.Edges = append(instance.Edges, placed.Edges...)
	}
	return instance
}

// grower glues copies of graphs onto the nodes of a first one.
type grower struct {
	graph  *graph.Graph
	shared int
	names  graph.Namer
}

func newGrower(g *graph.Graph) *grower {
	grown := &grower{graph: &graph.Graph{Nodes: slices.Clone(g.Nodes), Edges: slices.Clone(g.Edges)}, shared: len(g.Nodes)}
	grown.names.Reserve(g.Nodes...)
	return grown
}

func (w *grower) add(g *graph.Graph) *graph.Morphism {
	f := graph.Inclusion(g, w.graph)
	for v := w.shared; v < len(g.Nodes); v++ {
		f.Nodes[v] = len(w.graph.Nodes)
		w.graph.Nodes = append(w.graph.Nodes, w.names.Like(g.Nodes[v]))
	}
	for i, e := range g.Edges {
		e.Name = ""
		f.Edges[i] = len(w.graph.Edges)
		w.graph.Edges = append(w.graph.Edges, e.Mapped(f.Nodes))
	}
	return f
}
