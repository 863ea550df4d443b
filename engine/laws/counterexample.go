package laws

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/trace"
)

// Counterexample is a diagram that breaks a law. Its parts are named as in the
// paper, and a node keeps its name along each arrow.
type Counterexample struct {
	Summary  string // sentences that can be read without the diagram
	Smallest bool   // every smaller case was tried; otherwise it was shrunk until no item could go
	Corners  []Corner
	Arrows   []Arrow

	missing bool // see Missing
	argued  bool // it comes from an argument, not from a case that was tried
}

// Corner is a graph of a diagram, with its place in a grid.
type Corner struct {
	Name        string
	Graph       *graph.Graph
	Row, Column int
}

// Arrow joins two corners, which it gives by name.
type Arrow struct {
	Name, From, To string
	Role           string          // what it is, as in "total" or "no order morphism"
	Morphism       *graph.Morphism // nil for one that ought to exist
	AtFault        bool
}

// square lays out the pushout of top and left, whose other sides are right and bottom.
func square(names [4]string, top, left, right, bottom Arrow) *Counterexample {
	c := &Counterexample{}
	for i, g := range []*graph.Graph{top.Morphism.Source, top.Morphism.Target, left.Morphism.Target, bottom.Morphism.Target} {
		c.Corners = append(c.Corners, Corner{names[i], g, i / 2, i % 2})
	}
	top.From, top.To = names[0], names[1]
	left.From, left.To = names[0], names[2]
	right.From, right.To = names[1], names[3]
	bottom.From, bottom.To = names[2], names[3]
	c.Arrows = []Arrow{top, left, right, bottom}
	return c
}

// pair lays out two graphs side by side, with an arrow from G to H.
func pair(g, h *graph.Graph, arrow Arrow, summary string) *Counterexample {
	arrow.From, arrow.To = "G", "H"
	return &Counterexample{Summary: summary, Corners: []Corner{{"G", g, 0, 0}, {"H", h, 0, 1}}, Arrows: []Arrow{arrow}}
}

// lines lists the graphs, then the morphisms in the notation of rules.
func (c *Counterexample) lines() (lines []string) {
	for _, corner := range c.Corners {
		lines = append(lines, fmt.Sprintf("  %-3s = %s", corner.Name, cmp.Or(notation.Graph(corner.Graph), "(empty)")))
	}
	lines = append(lines, "")
	width := 0
	for _, a := range c.Arrows {
		width = max(width, len(a.Role))
	}
	for _, a := range c.Arrows {
		line := fmt.Sprintf("  %-3s : %-2s -> %-2s  ", a.Name, a.From, a.To)
		if a.Morphism == nil {
			lines = append(lines, line+a.Role)
		} else {
			lines = append(lines, fmt.Sprintf("%s%-*s  %s", line, width, a.Role, notation.Morphism(a.Morphism)))
		}
	}
	return lines
}

func quoteGraph(g *graph.Graph) string {
	if g.Size() == 0 {
		return "the empty graph"
	}
	return "`" + trace.Quote(g) + "`"
}

func quoteMorphism(f *graph.Morphism) string { return "`" + notation.Morphism(f) + "`" }

// named returns f with each node of its target named after its first preimage,
// and the others by letters that neither the source nor any of the graphs uses.
func named(f *graph.Morphism, avoid ...*graph.Graph) *graph.Morphism {
	taken := slices.Clone(f.Source.Nodes)
	for _, g := range avoid {
		taken = append(taken, g.Nodes...)
	}
	free := slices.DeleteFunc(slices.Clone(graph.Letters(len(taken)+len(f.Target.Nodes))), func(name string) bool { return slices.Contains(taken, name) })
	target := &graph.Graph{Edges: f.Target.Edges}
	for _, v := range f.Inverse().Nodes {
		if v == graph.Undefined {
			target.Nodes, free = append(target.Nodes, free[0]), free[1:]
		} else {
			target.Nodes = append(target.Nodes, f.Source.Nodes[v])
		}
	}
	return f.Then(graph.Inclusion(f.Target, target))
}

// lettered returns g with its nodes named a, b, c and so on, and its edges unnamed.
func lettered(g *graph.Graph) *graph.Graph {
	plain := &graph.Graph{Nodes: graph.Letters(len(g.Nodes)), Edges: slices.Clone(g.Edges)}
	for i := range plain.Edges {
		plain.Edges[i].Name = ""
	}
	return plain
}
