// Package figure decides what the pictures of rules, systems, traces, bases, rounds
// and proofs show. A Figure becomes a finished picture, or structural DOT. The
// report uses its parts.
package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/export/internal/plain"
	"github.com/hypercover/hypercover/export/internal/scene"
	"github.com/hypercover/hypercover/export/internal/sketch"
)

// Options say how a figure is made.
type Options struct {
	Limit int  // how many graphs, rules or states of a section are drawn
	Plain bool // it is only for Figure.Plain, so nothing needs a place
	Tree  bool // a basis is a tree with arrows, not a grid
	Setup bool // a trace shows its set-up steps one by one
}

// Figure is sections, one below the other.
type Figure []Section

// Section is panels under a heading. Any of its parts may be missing.
type Section struct {
	Title, Explanation string
	Lines              []string     // statements that need no picture
	Marks              sketch.Marks // for the legend
	Panels             []Panel
	Links              []Link                    // arrows between panels; in a finished picture, Arrange draws them
	Arrange            func([]Panel) scene.Block // or else the panels fill a gallery
	Census             string                    // says what is not drawn
	Listed             []string                  // what is not drawn
}

// Link is an arrow from one panel of a section to another.
type Link = plain.Link

// listedPerDrawn keeps the list of what is not drawn in proportion to the picture.
const listedPerDrawn = 300

const gap = 14

// Picture returns the finished picture.
func (f Figure) Picture() (p scene.Picture) {
	blocks := make([]scene.Block, len(f))
	for i, s := range f {
		blocks[i], p.Listed = s.block(), append(p.Listed, s.Listed...)
	}
	p.Block = scene.Column(2*gap, blocks...)
	return p
}

func (s Section) block() scene.Block {
	var content scene.Block
	if s.Arrange != nil {
		content = s.Arrange(s.Panels)
	} else {
		content = scene.Gallery(gap, blocks(s.Panels)...)
	}
	width := min(max(content.Size.X, 560), 900)
	words := scene.Column(5, write(s.Title, 15, true, scene.Ink, width), write(s.Explanation, 11, false, scene.Muted, width))
	lines := make([]scene.Block, len(s.Lines))
	for i, line := range s.Lines {
		lines[i] = write(line, 11, false, scene.Ink, scene.PageWidth)
	}
	return scene.Column(11, words, Legend(s.Marks), scene.Column(4, lines...), note(s.Census, 800), content)
}

func blocks(panels []Panel) []scene.Block {
	all := make([]scene.Block, len(panels))
	for i, p := range panels {
		all[i] = p.Block()
	}
	return all
}

// Legend returns a sample of each mark, with its meaning.
func Legend(marks sketch.Marks) scene.Block {
	return scene.Flow(scene.PageWidth, 8, sketch.Legend(marks)...)
}

// Key says how to read the drawing of a graph.
const Key = "Circles are nodes. An edge is a tag if it has one node, an arrow if two, a box with numbered legs if more, and a lone box if none."

// alone is a figure of one panel, without its frame and its title.
func alone(p Panel) Figure {
	return Figure{{Panels: []Panel{p}, Arrange: func([]Panel) scene.Block {
		p = p.drawn(maxNodesAlone, maxNodesAlone/4)
		return scene.Column(9, p.Body, p.notes(max(p.Body.Size.X, 300)))
	}}}
}

// Graph is one graph, without a frame or a title.
func Graph(g *graph.Graph) Figure { return alone(GraphPanel("", g)) }

// Graphs is graphs side by side, numbered.
func Graphs(ctx context.Context, graphs []*graph.Graph, o Options) Figure {
	if len(graphs) == 1 {
		return Graph(graphs[0])
	}
	return Figure{o.numbered(ctx, "#", graphs)}
}

func (o Options) numbered(ctx context.Context, prefix string, graphs []*graph.Graph) Section {
	title := func(i int) string { return prefix + strconv.Itoa(i+1) }
	return o.gallery(ctx, len(graphs), "graph",
		func(i int) Panel { return GraphPanel(title(i), graphs[i]) },
		func(i int) string { return title(i) + ": " + Notation(graphs[i]) })
}

// gallery has panels for the first of n things, says so, and lists the others.
// Once ctx is cancelled, it draws and lists no more.
func (o Options) gallery(ctx context.Context, n int, noun string, panel func(int) Panel, list func(int) string) (s Section) {
	if n == 0 {
		return Section{Census: "There is no " + noun + "."}
	}
	for i := 0; i < n && (i == 0 || ctx.Err() == nil); i++ {
		if i < o.Limit {
			p := panel(i)
			if !o.Plain {
				p = p.Drawn()
			}
			s.Panels, s.Marks = append(s.Panels, p), s.Marks|p.Marks()
		} else if len(s.Listed) < listedPerDrawn*o.Limit {
			s.Listed = append(s.Listed, list(i))
		}
	}
	if len(s.Panels) < n {
		s.Census = fmt.Sprintf("The first %s of %s are drawn.", Number(len(s.Panels)), Count(n, noun))
		if len(s.Listed) > 0 {
			s.Census += fmt.Sprintf(" The next %s are listed at the end of the picture's source file.", Number(len(s.Listed)))
		}
	}
	return s
}

func (s Section) titled(title, explanation string) Section {
	s.Title, s.Explanation = title, explanation
	return s
}

// sentences returns the texts that are not empty.
func sentences(texts ...string) []string {
	return slices.DeleteFunc(texts, func(s string) bool { return s == "" })
}

// Notation writes a graph, and names the empty one.
func Notation(g *graph.Graph) string { return cmp.Or(notation.Graph(g), "the empty graph") }

// Count writes a number with its noun: "1 graph", "1,337 graphs".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Number(n) + " " + noun + "s"
}

// Number writes a count with its thousands set apart.
func Number(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", Number(n/1000), n%1000)
}
