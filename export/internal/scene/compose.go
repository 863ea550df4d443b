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

// Flow puts blocks in rows of about the given width. The frames in a row start
// level, and get one height unless that would leave them mostly empty.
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
			if b.Frame.Stroke == "" {
				corner.Y += (sizes[tallest].Y - b.Size.Y) / 2
			} else if b.Size.Y > 0.66*sizes[tallest].Y {
				b.Size.Y = sizes[tallest].Y
			}
			flow.Place(corner, b)
		}
	}
	return flow
}

// PageWidth is a width that most screens show at full size.
const PageWidth = 820

// Gallery is a Flow of GalleryWidth.
func Gallery(gap float64, blocks ...Block) Block {
	return Flow(GalleryWidth(gap, blocks...), gap, blocks...)
}

// GalleryWidth makes a Flow about as wide as high, but at least as wide as a page.
func GalleryWidth(gap float64, blocks ...Block) float64 {
	area := 0.0
	for _, b := range blocks {
		area += (b.Size.X + gap) * (b.Size.Y + gap)
	}
	return max(PageWidth, 1.2*math.Sqrt(area))
}

// Shelves puts blocks in rows of about the given width, flush with the top of their row.
func Shelves(width, across, down float64, blocks ...Block) (shelves Block) {
	var next Point
	for _, b := range blocks {
		if next.X > 0 && next.X+b.Size.X > width {
			next = Point{Y: shelves.Size.Y + down}
		}
		shelves.Place(next, b)
		next.X += b.Size.X + across
	}
	return shelves
}

// Centred returns b in the middle of a block that has at least the given width.
func Centred(width float64, b Block) Block {
	outer := Block{Size: Point{X: width}}
	outer.Place(Point{X: max(0, width-b.Size.X) / 2}, b)
	return outer
}

// Content returns the rectangle that the children of a block fill.
func (b Block) Content() layout.Rect {
	content := layout.Nowhere()
	for _, child := range b.Children {
		content = content.Union(layout.Rect{Min: child.Corner, Max: child.Corner.Add(child.Block.Size)})
	}
	return content
}

// Cropped returns the part of a block that lies in a rectangle. The block must have only children, all within that.
func Cropped(b Block, to layout.Rect) Block {
	cropped := Block{Size: to.Size()}
	for _, child := range b.Children {
		cropped.Place(child.Corner.Sub(to.Min), child.Block)
	}
	return cropped
}

// Framed returns b with a margin and a frame.
func Framed(style Style, margin float64, b Block) Block {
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
// With a negative stub, the arrow leads to the right.
func (b *Block) Link(from, to Point, stub float64, fromName, toName string, label Text) {
	style := Style{Stroke: Muted, Width: 1.2}
	bend, end := from.Sub(Point{X: stub}), to.Add(Point{X: math.Copysign(ArrowLength+1, stub)})
	middle := (bend.X + end.X) / 2
	b.Lines = append(b.Lines, Line{
		From: b.anchor(from, fromName), To: b.anchor(to, toName), Arrow: true, Style: style,
		Stub:  stub,
		Curve: layout.Curve{bend, {X: middle, Y: bend.Y}, {X: middle, Y: end.Y}, end},
		Label: label, LabelAt: from.Sub(Point{X: stub / 2, Y: label.Extent().Y/2 + 3}),
	})
}

// Mention adds a link that is not drawn, for programs that read the DOT file.
func (b *Block) Mention(fromName, toName, label string) {
	at := b.Size.Times(0.5)
	b.Lines = append(b.Lines, Line{
		From: b.anchor(at, fromName), To: b.anchor(at, toName), Style: Style{Width: 1, Dash: Invisible},
		Curve: layout.Straight(at, at), Label: Text{Content: label}, LabelAt: at,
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
