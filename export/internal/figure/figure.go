// Package figure composes the pictures of rules, systems, traces, bases, rounds
// and proofs from drawn graphs and words. The report uses their parts.
package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/export/internal/scene"
	"github.com/hypercover/hypercover/export/internal/sketch"
)

// How many nodes of one graph are drawn.
const (
	maxNodesAlone = 400 // when it is the whole picture
	maxNodes      = 60  // among others
	excerptNodes  = 14  // of a larger graph among others, unless more are marked
)

// maxText is how many characters of a title or a note are shown.
const maxText = 600

// listedPerDrawn keeps the list of what is not drawn in proportion to the picture.
const listedPerDrawn = 300

const (
	gap        = 14
	titleWidth = 560 // only a longer title is broken
)

// Panel is a drawing with words.
type Panel struct {
	Title string
	Body  scene.Block
	Notes []string
	Tone  Tone
}

// Tone sets a panel apart. Its title says the same in words.
type Tone uint8

// The tones of panels.
const (
	Usual Tone = iota
	Added
	Dropped
	Lossy
	Bad
)

func (t Tone) frame() scene.Style {
	switch t {
	case Added:
		return scene.Style{Stroke: "#1a7f37", Fill: "#f4fcf6", Width: 2}
	case Dropped:
		return scene.Style{Stroke: "#8c959f", Fill: "#f0f1f3", Width: 1, Dash: scene.Dashed}
	case Lossy:
		return scene.Style{Stroke: "#9a6700", Fill: "#fffdf2", Width: 1.6, Dash: scene.Dashed}
	case Bad:
		return scene.Style{Stroke: "#c0392b", Fill: "#fffaf7", Width: 2}
	}
	return scene.Style{Stroke: scene.Rule, Fill: scene.White, Width: 1}
}

// Block returns the panel in its frame.
func (p Panel) Block() scene.Block { return p.block(p.width(), 0) }

// width is enough for the body, a title of usual length, and notes.
func (p Panel) width() float64 {
	width := max(p.Body.Size.X, p.title(titleWidth).Size.X)
	if len(p.Notes) > 0 {
		return max(width, 110)
	}
	return width
}

// block leaves at least the height heading for the title.
func (p Panel) block(width, heading float64) scene.Block {
	title := p.title(width + 1)
	title.Size.Y = max(title.Size.Y, heading)
	var notes []scene.Block
	for _, text := range p.Notes {
		notes = append(notes, note(text, width))
	}
	return scene.Framed(p.Tone.frame(), scene.Column(9, title, scene.Centred(width, p.Body), scene.Column(2, notes...)))
}

func (p Panel) title(width float64) scene.Block { return write(p.Title, 12, true, scene.Ink, width) }

func write(text string, size float64, bold bool, colour scene.Colour, width float64) scene.Block {
	return scene.Text{Content: scene.Legible(text, maxText), Size: size, Bold: bold, Colour: colour}.Wrapped(width).Block()
}

func note(text string, width float64) scene.Block { return write(text, 10, false, scene.Muted, width) }

// section puts a heading, its explanation and a legend above content.
func section(title, explanation string, marks sketch.Marks, content scene.Block) scene.Block {
	width := min(max(content.Size.X, 460), 900)
	words := scene.Column(5, write(title, 15, true, scene.Ink, width), write(explanation, 11, false, scene.Muted, width))
	return scene.Column(11, words, scene.Row(8, sketch.Legend(marks)...), content)
}

// Legend returns a sample of each mark, with its meaning.
func Legend(marks sketch.Marks) scene.Block { return scene.Flow(600, 8, sketch.Legend(marks)...) }

// Key says how to read the drawing of a graph.
const Key = "Circles are nodes. An edge is a tag if it has one node, an arrow if two, a box with numbered legs if more, and a lone box if none."

// GraphPanel draws a graph that stands among others.
func GraphPanel(title string, g *graph.Graph) Panel {
	return graphPanel(title, g, maxNodes, excerptNodes)
}

func graphPanel(title string, g *graph.Graph, limit, around int) Panel {
	d, omitted := sketch.Of(g).Fit(limit, around)
	return Panel{Title: title, Body: sketch.Draw(d)[0], Notes: sentences(omitted)}
}

// sentences returns the texts that are not empty.
func sentences(texts ...string) []string {
	return slices.DeleteFunc(texts, func(s string) bool { return s == "" })
}

// Graph draws one graph, without a frame or a title.
func Graph(g *graph.Graph) scene.Picture {
	p := graphPanel("", g, maxNodesAlone, maxNodesAlone/4)
	if len(p.Notes) == 0 {
		return scene.Picture{Block: p.Body}
	}
	return scene.Picture{Block: scene.Column(9, p.Body, note(p.Notes[0], max(p.Body.Size.X, 300)))}
}

// Graphs draws the first limit graphs side by side, numbered, and lists the others.
func Graphs(ctx context.Context, graphs []*graph.Graph, limit int) scene.Picture {
	if len(graphs) == 1 {
		return Graph(graphs[0])
	}
	return numbered(ctx, "#", graphs, limit)
}

func numbered(ctx context.Context, prefix string, graphs []*graph.Graph, limit int) scene.Picture {
	title := func(i int) string { return prefix + strconv.Itoa(i+1) }
	return gallery(ctx, len(graphs), limit, "graph",
		func(i int) scene.Block { return GraphPanel(title(i), graphs[i]).Block() },
		func(i int) string { return title(i) + ": " + Notation(graphs[i]) })
}

// gallery draws the first limit of n things, says so, and lists the others.
// Once ctx is cancelled, it draws and lists no more.
func gallery(ctx context.Context, n, limit int, noun string, draw func(int) scene.Block, list func(int) string) scene.Picture {
	if n == 0 {
		return scene.Picture{Block: note("There is no "+noun+".", 300)}
	}
	var p scene.Picture
	var blocks []scene.Block
	for i := 0; i < n && (i == 0 || ctx.Err() == nil); i++ {
		if i < limit {
			blocks = append(blocks, draw(i))
		} else if len(p.Listed) < listedPerDrawn*limit {
			p.Listed = append(p.Listed, list(i))
		}
	}
	if p.Block = scene.Gallery(gap, blocks...); len(blocks) < n {
		census := fmt.Sprintf("The first %s of %s are drawn.", Number(len(blocks)), Count(n, noun))
		if len(p.Listed) > 0 {
			census += fmt.Sprintf(" The next %s are listed at the end of the picture's source file.", Number(len(p.Listed)))
		}
		p.Block = scene.Column(gap, note(census, 800), p.Block)
	}
	return p
}

// titled is section for a picture.
func titled(title, explanation string, p scene.Picture) scene.Picture {
	p.Block = section(title, explanation, 0, p.Block)
	return p
}

// stacked puts pictures below each other.
func stacked(pictures ...scene.Picture) (all scene.Picture) {
	var blocks []scene.Block
	for _, p := range pictures {
		blocks, all.Listed = append(blocks, p.Block), append(all.Listed, p.Listed...)
	}
	all.Block = scene.Column(2*gap, blocks...)
	return all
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
