package scene

import (
	"math"

	"github.com/hypercover/hypercover/export/internal/layout"
)

// Column stacks blocks flush left. Empty blocks take no room.
func Column(gap float64, blocks ...Block) Block {
	var column Block
	y := 0.0
	for _, b := range blocks {
		if b.Size.Y > 0 {
			column.Place(Point{Y: y}, b)
			y += b.Size.Y + gap
		}
	}
	return column
}

// Row puts blocks side by side, centred in its height.
func Row(gap float64, blocks ...Block) Block { return Flow(math.Inf(1), gap, blocks...) }

// Flow puts blocks in rows of about the given width. The frames in a row get one height.
func Flow(width, gap float64, blocks ...Block) Block {
	sizes := make([]Point, len(blocks))
	for i, b := range blocks {
		sizes[i] = b.Size
	}
	corners, _ := layout.Pack(sizes, width, gap)
	var flow Block
	for first := 0; first < len(blocks); {
		end, tallest := first, first
		for ; end < len(blocks) && (end == first || corners[end].X > 0); end++ {
			if sizes[end].Y > sizes[tallest].Y {
				tallest = end
			}
		}
		for ; first < end; first++ {
			b, corner := blocks[first], corners[first]
			if b.Frame.Stroke != "" {
				b.Size.Y, corner.Y = sizes[tallest].Y, corners[tallest].Y
			}
			flow.Place(corner, b)
		}
	}
	return flow
}

// PageWidth is a width that most screens show at full size.
const PageWidth = 820

// Gallery is a Flow that is about as wide as high, but at least as wide as a page.
func Gallery(gap float64, blocks ...Block) Block {
	area := 0.0
	for _, b := range blocks {
		area += (b.Size.X + gap) * (b.Size.Y + gap)
	}
	return Flow(max(PageWidth, 1.3*math.Sqrt(area)), gap, blocks...)
}

// Centred returns b in the middle of a block that has at least the given width.
func Centred(width float64, b Block) Block {
	outer := Block{Size: Point{X: width}}
	outer.Place(Point{X: max(0, width-b.Size.X) / 2}, b)
	return outer
}

// Narrowed returns a block that has only children, without the free room to their left and right.
func Narrowed(b Block) Block {
	left := b.Size.X
	for _, child := range b.Children {
		left = min(left, child.Corner.X)
	}
	narrow := Block{Size: Point{Y: b.Size.Y}}
	for _, child := range b.Children {
		narrow.Place(child.Corner.Sub(Point{X: left}), child.Block)
	}
	return narrow
}

// Framed returns b with a margin and a frame.
func Framed(style Style, b Block) Block {
	const margin = 11
	outer := Block{Size: b.Size.Add(Point{X: 2 * margin, Y: 2 * margin}), Frame: style}
	outer.Place(Point{X: margin, Y: margin}, b)
	return outer
}

// anchor adds something for a line to end at. Its name is for those who read the DOT file.
func (b *Block) anchor(at Point, name string) int {
	b.Shapes = append(b.Shapes, Shape{Form: Anchor, Centre: at, Text: Text{Content: name}})
	return len(b.Shapes) - 1
}

// Link draws an arrow to the left: level for the length of stub, with the label above that, and then curving to its goal.
func (b *Block) Link(from, to Point, stub float64, fromName, toName string, label Text) {
	style := Style{Stroke: Muted, Width: 1.2}
	bend, end := from.Sub(Point{X: stub}), to.Add(Point{X: ArrowLength + 1})
	middle := (bend.X + end.X) / 2
	b.Lines = append(b.Lines, Line{
		From: b.anchor(from, fromName), To: b.anchor(to, toName), Arrow: true, Style: style,
		Stub:  stub,
		Curve: layout.Curve{bend, {X: middle, Y: bend.Y}, {X: middle, Y: end.Y}, end},
		Label: label, LabelAt: from.Sub(Point{X: stub / 2, Y: label.Extent().Y/2 + 3}),
	})
}

// Arrow returns a block that holds an arrow to the right.
func Arrow(length float64) Block {
	b := Block{Size: Point{X: length, Y: 12}}
	from, to := Point{Y: 6}, Point{X: length, Y: 6}
	b.Lines = []Line{{From: b.anchor(from, ""), To: b.anchor(to, ""), Arrow: true, Style: Style{Stroke: Muted, Width: 2}, Curve: layout.Straight(from, to.Sub(Point{X: ArrowLength + 1}))}}
	return b
}

// Uncropped returns b with something in two corners. Graphviz crops a picture
// to what is drawn, which would shift the states of a trace against each other.
func Uncropped(b Block) Block {
	outer := Block{Shapes: []Shape{{Form: Anchor}, {Form: Anchor, Centre: b.Size}}}
	outer.Place(Point{}, b)
	return outer
}
