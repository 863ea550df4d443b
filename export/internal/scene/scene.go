// Package scene describes a finished picture, in which every shape and line has
// its place, and writes it as DOT and as TikZ. It knows nothing of hypergraphs.
package scene

import "github.com/hypercover/hypercover/export/internal/layout"

// Point is a place or a size.
type Point = layout.Point

// Colour is "#rrggbb", or empty for none.
type Colour string

// The colours of everything that is not a label or a mark.
const (
	Ink   Colour = "#1f2328"
	Muted Colour = "#59636e"
	Rule  Colour = "#c9d1d9"
	White Colour = "#ffffff"
)

// Dash is the pattern of a line.
type Dash string

// The patterns, by the names that both Graphviz and TikZ know.
const (
	Solid  Dash = ""
	Dashed Dash = "dashed"
	Dotted Dash = "dotted"
)

// Invisible is the pattern of a line that is there only for programs that read the DOT file.
const Invisible Dash = "invis"

// Style is how a shape or a line is drawn.
type Style struct {
	Stroke Colour
	Fill   Colour // for a line, a broad band behind it
	Width  float64
	Dash   Dash
}

// haloWidth is the width of the band behind a line.
const haloWidth = 8

// Form is the outline of a shape.
type Form uint8

// The forms of shapes.
const (
	Paragraph Form = iota // text without an outline, flush left
	Ellipse
	DoubleEllipse
	RoundedBox
	Box
	Anchor // invisible: something for a line to end at
)

// Shape is an outline with text in it.
type Shape struct {
	Form         Form
	Centre, Size Point
	Text         Text
	Style        Style
}

// Bounds returns the rectangle that the shape fills.
func (s Shape) Bounds() layout.Rect { return layout.Around(s.Centre, s.Size) }

// ArrowLength is the length of an arrowhead.
const ArrowLength = 8

// Line joins two shapes of its block.
type Line struct {
	From, To int
	Stub     float64 // the length of a level piece that leads leftwards to the start of Curve
	Curve    layout.Curve
	Arrow    bool // an arrowhead follows the end of Curve
	Style    Style
	Label    Text
	LabelAt  Point
}

// path returns the start of the line, and three points for each cubic piece.
func (l Line) path() []Point {
	if l.Stub == 0 {
		return l.Curve[:]
	}
	stub := layout.Straight(l.Curve[0].Add(Point{X: l.Stub}), l.Curve[0])
	return append(stub[:3], l.Curve[:]...)
}

// tip returns where the arrowhead ends.
func (l Line) tip() Point {
	return l.Curve[3].Add(l.Curve[3].Sub(l.Curve[2]).Unit().Times(ArrowLength))
}

// Block is a rectangular part of a picture, with the origin at its top left.
type Block struct {
	Size     Point
	Frame    Style // drawn around the block if it has a Stroke
	Shapes   []Shape
	Lines    []Line
	Children []Child
}

// Child is a block within another.
type Child struct {
	Corner Point
	Block  Block
}

// Place adds a child, and grows the block to hold it.
func (b *Block) Place(corner Point, child Block) {
	b.Children = append(b.Children, Child{corner, child})
	b.Size = Point{X: max(b.Size.X, corner.X+child.Size.X), Y: max(b.Size.Y, corner.Y+child.Size.Y)}
}

// Picture is the content of one file.
type Picture struct {
	Block
	Listed []string // what there was no room to draw; it ends the file, as comments
}
