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
	Unequal  // a line between two nodes that must differ
	Faded    // beside the point
)

// Marks is a set of marks.
type Marks uint

func (m Mark) standsOut() bool { return m != Plain && m != Faded }

// Look is how a mark shows.
type Look struct {
	Name    string      // one word, for the classes of structural DOT
	Sign    string      // precedes an edge's label
	Meaning string      // for the legend; empty if the mark explains itself
	Style   scene.Style // without a Stroke: that is the label's
}

// Look returns how the mark shows.
func (m Mark) Look() Look {
	switch m {
	case Matched:
		return Look{"matched", "", "matched and kept", scene.Style{Fill: "#ffeea3", Width: 2.2}}
	case New:
		return Look{"new", "+ ", "new", scene.Style{Fill: "#b9f0c4", Width: 2.2}}
	case Deleted:
		return Look{"deleted", "− ", "deleted", scene.Style{Fill: "#ffdcdc", Width: 1.2, Dash: scene.Dashed}}
	case Merged:
		return Look{"merged", "= ", "merged", scene.Style{Fill: "#e6d9ff", Width: 1.6}}
	case Absorbed:
		return Look{"absorbed", "", "", scene.Style{Fill: "#e6d9ff", Width: 1.2, Dash: scene.Dashed}}
	case Forbidden:
		return Look{"forbidden", "× ", "forbidden: must be absent", scene.Style{Fill: "#d5d9df", Width: 1.8, Dash: scene.Dotted}}
	case Error: // not "!", which in the notation means absence
		return Look{"error", "★ ", "the error pattern", scene.Style{Fill: "#ffc48a", Width: 2.6}}
	case Unequal:
		return Look{"unequal", "", "", scene.Style{Width: 1, Dash: scene.Dashed}}
	case Faded:
		return Look{"faded", "", "", scene.Style{Width: 1}}
	}
	return Look{Style: scene.Style{Width: 1}}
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
	style := m.Look().Style
	style.Stroke = colour
	return scene.Text{Content: content, Size: 11, Colour: colour, Bold: style.Width > 2 || m == Forbidden}, style
}

// IsArrow reports whether the edge has a direction to show, if it has two ends.
func (e Edge) IsArrow() bool { return e.Mark != Absorbed && e.Mark != Unequal }

// Caption returns the sign of the edge's mark, its label, and the number of its copies, to be written in a row.
func (e Edge) Caption() (sign, label, copies string) {
	if e.copies > 1 {
		copies = " ×" + strconv.Itoa(e.copies)
	}
	return e.Mark.Look().Sign, cmp.Or(scene.Legible(e.Label, MaxLabel), "''"), copies
}

func (e Edge) dress() (scene.Text, scene.Style) {
	sign, label, copies := e.Caption()
	content := sign + label + copies
	if e.Mark == Unequal {
		return e.Mark.dress(content, scene.Ink)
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

// Dark is the background of a forbidden node, tag or box, whose text is white.
const Dark scene.Colour = "#424a53"

// filled turns the text and style of a mark into those of a shape. What is forbidden
// is a negative, so that nobody takes it for something that is there, or deleted.
func filled(text scene.Text, style scene.Style) (scene.Text, scene.Style) {
	if style.Fill == Forbidden.Look().Style.Fill {
		text.Colour, style = scene.White, scene.Style{Stroke: Dark, Fill: Dark, Width: 1}
	}
	style.Fill = cmp.Or(style.Fill, scene.White)
	return text, style
}

func boxed(form scene.Form, text scene.Text, style scene.Style) scene.Shape {
	text, style = filled(text, style)
	size := text.Extent().Add(scene.Point{X: 9, Y: 4.8})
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
	text, style = filled(text, style)
	text.Size, text.Bold = 10, false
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
		if set&(1<<m) != 0 && m.Look().Meaning != "" {
			text, style := m.dress(m.Look().Sign+m.Look().Meaning, scene.Ink)
			sample := boxed(scene.RoundedBox, text, style)
			sample.Centre = sample.Size.Times(0.5)
			samples = append(samples, scene.Block{Size: sample.Size, Shapes: []scene.Shape{sample}})
		}
	}
	return samples
}
