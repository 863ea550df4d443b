package rewrite

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// Facts says which labels are simple: an edge with such a label is there or not, and is never counted.
type Facts struct {
	All    bool
	Labels []string // unless All is set
}

// Has reports whether the label is simple.
func (f Facts) Has(label string) bool { return f.All || slices.Contains(f.Labels, label) }

// IsZero reports whether no label is simple.
func (f Facts) IsZero() bool { return !f.All && len(f.Labels) == 0 }

// Collapse returns the morphism that makes parallel edges with a simple label one. If there are none, its target is g itself.
func (f Facts) Collapse(g *graph.Graph) *graph.Morphism {
	if f.IsZero() || g.Multiplicity() < 2 {
		return graph.Identity(g)
	}
	same := graph.NewPartition(len(g.Edges))
	for i, e := range g.Edges {
		if f.Has(e.Label) {
			same.Join(g.Find(e)[0], i)
		}
	}
	if _, n := same.Blocks(); n == len(g.Edges) {
		return graph.Identity(g)
	}
	return g.Quotient(nil, same)
}

// keepRestated makes a step's track keep each fact that the step deleted and created again, since nothing has changed there.
func (f Facts) keepRestated(track *graph.Morphism) {
	for i, e := range track.Source.Edges {
		if track.Edges[i] != graph.Undefined || !f.Has(e.Label) {
			continue
		}
		if again := track.Target.Find(e.Mapped(track.Nodes)); len(again) > 0 {
			track.Edges[i] = again[0]
		}
	}
}
