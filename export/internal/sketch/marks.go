package sketch

import (
	"cmp"
	"strconv"

	"github.com/hypercover/hypercover/export/internal/scene"
)

// Mark is what a picture says about a node or an edge. Each mark differs from
// the others in its line or its sign, so that none rests on colour alone.
type Mark uint8

// The marks, in the order of the legend.
const (
	Plain Mark = iota
	Matched
	New
	Deleted
	Merged
	Forbidden
	Error
	Absorbed // where a node was before it merged into another, and the line from there
	Faded    // beside the point
)

// Marks is a set of marks.
type Marks uint

func (m Mark) standsOut() bool { return m != Plain && m != Faded }

type look struct {
	sign    string // precedes an edge's label
	meaning string
	style   scene.Style // without a Stroke: that is the label's
}

func (m Mark) look() look {
	switch m {
	case Matched:
		return look{"", "matched and kept", scene.Style{Fill: "#ffeea3", Width: 2.2}}
	case New:
		return look{"+ ", "new", scene.Style{Fill: "#b9f0c4", Width: 2.2}}
	case Deleted:
		return look{"− ", "deleted", scene.Style{Fill: "#ffdcdc", Width: 1.2, Dash: scene.Dashed}}
	case Merged:
		return look{"= ", "merged", scene.Style{Fill: "#e6d9ff", Width: 1.6}}
	case Absorbed:
		return look{style: scene.Style{Fill: "#e6d9ff", Width: 1.2, Dash: scene.Dashed}}
	case Forbidden:
		return look{"× ", "forbidden", scene.Style{Fill: "#e2e5e9", Width: 1.8, Dash: scene.Dotted}}
	case Error:
		return look{"! ", "the error pattern", scene.Style{Fill: "#ffc48a", Width: 2.6}}
	}
	return look{style: scene.Style{Width: 1}}
}

// LabelColour returns the colour of a label. It depends on nothing else, so that
// it is the same in every picture. Labels that differ in a letter rarely share one.
func LabelColour(label string) scene.Colour {
	// Red and green are left to the marks.
	palette := [...]scene.Colour{"#b05200", "#7a4e12", "#7b2456", "#b0217a", "#0c7370", "#6f36b5", "#1f2d86", "#44546a", "#006f9e", "#6b6400", "#0b5cc4"}
	hash := 0
	for _, r := range label {
		hash = (hash*61 + int(r)) % 1_000_003
	}
	return palette[hash%len(palette)]
}

// faded returns a colour mixed with white.
func faded(c scene.Colour) scene.Colour {
	rgb, _ := strconv.ParseUint(string(c[1:]), 16, 24)
	return scene.Colour("#" + strconv.FormatUint((rgb>>1)&0x7f7f7f+0x808080, 16))
}

// MaxLabel is how many characters of a label or a name a picture shows.
const MaxLabel = 120

// dress returns the text and the style of an item with the mark.
func (m Mark) dress(content string, colour scene.Colour) (scene.Text, scene.Style) {
	if m == Faded {
		colour = faded(colour)
	}
	style := m.look().style
	style.Stroke = colour
	return scene.Text{Content: content, Size: 11, Colour: colour, Bold: style.Width > 2}, style
}

func (e Edge) dress() (scene.Text, scene.Style) {
	content := e.Mark.look().sign + cmp.Or(scene.Legible(e.Label, MaxLabel), "''")
	if e.copies > 1 {
		content += " ×" + strconv.Itoa(e.copies)
	}
	if e.Mark == Absorbed {
		return scene.Text{Content: content, Size: 9, Colour: scene.Muted}, scene.Style{Stroke: scene.Muted, Fill: "#e6d9ff", Width: 1.4, Dash: scene.Dotted}
	}
	return e.Mark.dress(content, LabelColour(e.Label))
}

// box returns the shape of an edge that is not an arrow.
func (e Edge) box() scene.Shape {
	text, style := e.dress()
	if len(e.Ends) == 1 {
		return boxed(scene.RoundedBox, text, style)
	}
	return boxed(scene.Box, text, style)
}

func boxed(form scene.Form, text scene.Text, style scene.Style) scene.Shape {
	style.Fill = cmp.Or(style.Fill, scene.White)
	size := text.Extent().Add(scene.Point{X: 10, Y: 4.8})
	if form == scene.Box {
		size.Y += 3
	}
	return scene.Shape{Form: form, Size: scene.Point{X: max(size.X, 20), Y: size.Y}, Text: text, Style: style}
}

func (v Node) shape() scene.Shape {
	const diameter = 21
	name := scene.Legible(v.Name, MaxLabel)
	if v.Mark == New {
		name = "+" + name
	}
	text, style := v.Mark.dress(name, scene.Ink)
	text.Size, text.Bold, style.Fill = 10, false, cmp.Or(style.Fill, scene.White)
	shape := scene.Shape{Form: scene.Ellipse, Size: scene.Point{X: max(diameter, text.Extent().X+9), Y: diameter}, Text: text, Style: style}
	if shape.Size.X < 29 {
		shape.Size.Y = shape.Size.X
	}
	if v.Quantified {
		shape.Form, shape.Size = scene.DoubleEllipse, shape.Size.Add(scene.Point{X: 8, Y: 8})
	}
	return shape
}

// Legend returns a sample of each of the marks that stand out, with its meaning.
func Legend(set Marks) []scene.Block {
	var samples []scene.Block
	for m := Plain; m <= Faded; m++ {
		if set&(1<<m) != 0 && m.look().meaning != "" {
			text, style := m.dress(m.look().sign+m.look().meaning, scene.Ink)
			sample := boxed(scene.RoundedBox, text, style)
			sample.Centre = sample.Size.Times(0.5)
			samples = append(samples, scene.Block{Size: sample.Size, Shapes: []scene.Shape{sample}})
		}
	}
	return samples
}
