package figure

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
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
const maxText = 1200

// titleWidth is the width above which a title is broken.
const titleWidth = 560

// Panel is a drawing with words.
type Panel struct {
	Title string
	Notes []string
	Tone  Tone
	Body  scene.Block // the drawing, once Drawn has made it

	name      string  // of its cluster in structural DOT, unless the title gives one
	rows      []row   // what the drawing shows
	noteWidth float64 // the least width of its notes, if they need more than usual
}

// row is one graph, or the two sides of a rule or of one of its parts.
type row struct {
	part  string // "each" or "forall", for a part
	sides []view
}

// view is a marked graph, with the conditions that cannot be marked in it.
type view struct {
	sketch.Diagram
	focus []int // the nodes to show first, if there is no room for all
	not   []view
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

// Class names the tone for style sheets. That of Usual is empty.
func (t Tone) Class() string { return [...]string{"", "added", "dropped", "lossy", "bad"}[t] }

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

// GraphPanel shows a graph that stands among others.
func GraphPanel(title string, g *graph.Graph) Panel {
	return viewPanel(title, view{Diagram: sketch.Of(g)})
}

func viewPanel(title string, v view) Panel {
	return Panel{Title: title, rows: []row{{sides: []view{v}}}}
}

// Marks returns the marks that occur in the panel.
func (p Panel) Marks() (marks sketch.Marks) {
	var add func([]view)
	add = func(views []view) {
		for _, v := range views {
			marks |= v.Marks()
			add(v.not)
		}
	}
	for _, r := range p.rows {
		add(r.sides)
	}
	return marks
}

// Drawn returns the panel with its Body, and with a note if that leaves something out.
func (p Panel) Drawn() Panel { return p.drawn(maxNodes, excerptNodes) }

func (p Panel) drawn(limit, around int) Panel {
	if p.Body.Size.Y > 0 || len(p.rows) == 0 {
		return p
	}
	d := drawer{limit: limit, around: around}
	if len(p.rows[0].sides) > 1 { // all of a rule matters
		d.around = limit
	}
	main := d.row(p.rows[0])
	parts := make([]scene.Block, len(p.rows)-1)
	for i, part := range p.rows[1:] {
		parts[i] = d.row(part)
	}
	width := max(main.Size.X, 480, 160*float64(min(len(parts), 6)))
	p.Body = scene.Column(9, main, scene.Shelves(width, gap, 8, parts...))
	p.Notes = slices.Concat(p.Notes, slices.Compact(d.omitted))
	return p
}

// drawer draws the rows of a panel, each graph cut down as by sketch.Diagram.Fit.
type drawer struct {
	limit, around int
	omitted       []string
}

// together draws views so that what they share has the same place.
func (d *drawer) together(views ...view) []scene.Block {
	diagrams := make([]sketch.Diagram, len(views))
	for i, v := range views {
		var omitted string
		diagrams[i], omitted = v.Fit(d.limit, d.around, v.focus...)
		d.omitted = append(d.omitted, sentences(omitted)...)
	}
	return sketch.Draw(diagrams...)
}

func (d *drawer) row(r row) scene.Block {
	if len(r.sides) == 1 {
		return d.view(r.sides[0])
	}
	sides := d.together(r.sides...)
	for i, b := range sides {
		content := b.Content()
		content.Min.Y, content.Max.Y = 0, b.Size.Y
		if b = scene.Cropped(b, content); i == 0 {
			b = d.withConditions(r.sides[0], b)
		}
		sides[i] = scene.Framed(scene.Style{Stroke: "#e4e8ec", Fill: "#f8f9fb", Width: 1}, 8, b)
	}
	sides[1].Size.Y = max(sides[0].Size.Y, sides[1].Size.Y) // the arrow is at half the height
	words := map[string]string{"each": "and wherever this matches", "forall": "and for all, in as many copies as it takes"}[r.part]
	return scene.Column(4, write(words, 10, true, scene.Muted, 400), scene.Row(6, sides[0], scene.Arrow(22), sides[1]))
}

func (d *drawer) view(v view) scene.Block { return d.withConditions(v, d.together(v)[0]) }

// conditionTitle heads the frame of a condition.
const conditionTitle = "× but not"

// withConditions puts a frame for each condition of v beside or below its drawing.
func (d *drawer) withConditions(v view, drawing scene.Block) scene.Block {
	if len(v.not) == 0 {
		return drawing
	}
	var all []scene.Block
	if len(v.Nodes)+len(v.Edges) > 0 {
		all = append(all, drawing)
	}
	style := sketch.Forbidden.Look().Style
	style.Stroke, style.Fill = scene.Ink, "#eceef1"
	for _, condition := range v.not {
		all = append(all, scene.Framed(style, 7, scene.Column(5, write(conditionTitle, 10, true, scene.Ink, 400), d.view(condition))))
	}
	return scene.Flow(max(drawing.Size.X, 340), 10, all...)
}

// Block returns the panel in its frame.
func (p Panel) Block() scene.Block {
	p = p.Drawn()
	return p.block(p.width(), 0)
}

// width is enough for the body, a title of usual length, and notes.
func (p Panel) width() float64 {
	width := max(p.Body.Size.X, p.title(titleWidth).Size.X)
	if len(p.Notes) > 0 {
		return max(width, p.notes(max(p.noteWidth, 120)).Size.X)
	}
	return width
}

// block leaves at least the height heading for the title.
func (p Panel) block(width, heading float64) scene.Block {
	title := p.title(width + 1)
	title.Size.Y = max(title.Size.Y, heading)
	return scene.Framed(p.Tone.frame(), 8, scene.Column(5, title, scene.Centred(width, p.Body), p.notes(width+1)))
}

func (p Panel) title(width float64) scene.Block { return write(p.Title, 12, true, scene.Ink, width) }

func (p Panel) notes(width float64) scene.Block {
	notes := make([]scene.Block, len(p.Notes))
	for i, text := range p.Notes {
		notes[i] = note(text, width)
	}
	return scene.Column(2, notes...)
}

func write(text string, size float64, bold bool, colour scene.Colour, width float64) scene.Block {
	return scene.Text{Content: scene.Legible(text, maxText), Size: size, Bold: bold, Colour: colour}.Wrapped(width).Block()
}

func note(text string, width float64) scene.Block { return write(text, 9.5, false, scene.Muted, width) }
