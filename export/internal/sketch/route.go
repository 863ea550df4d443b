package sketch

import (
	"cmp"
	"math"
	"slices"

	"github.com/hypercover/hypercover/export/internal/layout"
	"github.com/hypercover/hypercover/export/internal/scene"
)

// reach is the distance from the centre of a box to its outline, in a direction.
func reach(size, direction point) float64 {
	return 1 / max(math.Abs(direction.X)*2/size.X, math.Abs(direction.Y)*2/size.Y)
}

// depth is half the extent of a box along a direction.
func depth(size, direction point) float64 {
	return (math.Abs(direction.X)*size.X + math.Abs(direction.Y)*size.Y) / 2
}

// rim returns the point of a shape's outline in a direction.
func rim(s scene.Shape, direction point) point {
	if s.Form == scene.Ellipse || s.Form == scene.DoubleEllipse {
		return s.Centre.Add(direction.Times(1 / point{X: direction.X * 2 / s.Size.X, Y: direction.Y * 2 / s.Size.Y}.Length()))
	}
	return s.Centre.Add(direction.Times(reach(s.Size, direction)))
}

// arc returns the curve of a line that bulges to its left by bend.
func (c *canvas) arc(l scene.Line, bend float64) layout.Curve {
	from, to := c.block.Shapes[l.From], c.block.Shapes[l.To]
	control := from.Centre.Towards(to.Centre, 0.5).Add(to.Centre.Sub(from.Centre).Unit().Normal().Times(2 * bend))
	back := control.Sub(to.Centre).Unit()
	start, end := rim(from, control.Sub(from.Centre).Unit()), rim(to, back)
	if l.Arrow {
		end = end.Add(back.Times(scene.ArrowLength + l.Style.Width/2))
	}
	if bend == 0 {
		return layout.Straight(start, end)
	}
	return layout.Bent(start, control, end)
}

// route adds lines between different shapes, and then their labels. Lines
// between the same two shapes fan out, and others bend around what is in their way.
func (c *canvas) route(lines []scene.Line) {
	type fan struct {
		count, done int
		spacing     float64
	}
	fans := map[[2]int]fan{}
	ends := func(l scene.Line) [2]int { return [2]int{min(l.From, l.To), max(l.From, l.To)} }
	// Within a fan, the lines of one direction stay on one side, whatever else comes and goes.
	rank := func(l scene.Line) int { return cmp.Compare(l.From, l.To) }
	slices.SortStableFunc(lines, func(a, b scene.Line) int { return rank(b) - rank(a) })
	for _, l := range lines {
		f := fans[ends(l)]
		fans[ends(l)] = fan{count: f.count + 1, spacing: max(f.spacing, 2*depth(l.Label.Extent(), c.left(l))+12)}
	}
	bends := make([]float64, len(lines))
	for i, l := range lines {
		f := fans[ends(l)]
		if f.count == 2 { // both labels go outside
			f.spacing = 22
		}
		bend := (float64(f.done) - float64(f.count-1)/2) * min(f.spacing, 60)
		if l.From > l.To {
			bend = -bend
		}
		detours := []float64{0, 20, -20, 36, -36}
		if f.count > 1 {
			detours = []float64{0, math.Copysign(10, bend)}
		}
		bends[i] = bend + detours[cheapest(len(detours), -1, func(k int) float64 { return c.obstruction(c.arc(l, bend+detours[k]), l.From, l.To) })]
		l.Curve = c.arc(l, bends[i])
		c.addLine(l)
		f.done++
		fans[ends(l)] = f
	}
	for i, bend := range bends {
		c.label(&c.block.Lines[i], bend)
	}
}

// left returns the direction to the left of a line.
func (c *canvas) left(l scene.Line) point {
	return c.block.Shapes[l.To].Centre.Sub(c.block.Shapes[l.From].Centre).Unit().Normal()
}

// label puts a line's label outside its bend, or else away from the shapes nearby, or else above it.
func (c *canvas) label(l *scene.Line, bend float64) {
	away := point{Y: -5e-7}
	for i, s := range c.block.Shapes {
		if gap := l.Curve.At(0.5).Sub(s.Centre); i != l.From && i != l.To {
			away = away.Add(gap.Times(1 / (1 + gap.Dot(gap)*gap.Dot(gap))))
		}
	}
	size, side := l.Label.Extent(), c.left(*l)
	if bend < 0 || bend == 0 && side.Dot(away) < 0 {
		side = side.Times(-1)
	}
	along := [...]float64{0.5, 0.36, 0.64, 0.22, 0.78}
	if l.Arrow {
		along[0] = 0.54 // the middle, counting the arrowhead
	}
	place := func(k int) point {
		offset := side.Times(depth(size, side) + 3.5)
		if k%2 == 1 {
			offset = offset.Times(-1)
		}
		return l.Curve.At(along[k/2]).Add(offset)
	}
	l.LabelAt = place(cheapest(2*len(along), -1, func(k int) float64 { return c.crowding(layout.Around(place(k), size).Grown(-1)) }))
	c.take(layout.Around(l.LabelAt, size))
}

// addTags ties a stack of tags of one width to a node, and returns its choice of place.
func (c *canvas) addTags(node int, tags []scene.Shape, directions []point, former int) int {
	const rings, between = 8, 2.5
	owner, size := c.block.Shapes[node], point{X: tags[0].Size.X, Y: -between}
	for _, tag := range tags {
		size.Y += tag.Size.Y + between
	}
	place := func(k int) (centre point, stem layout.Curve) {
		direction := directions[k%len(directions)]
		start := rim(owner, direction)
		end := start.Add(direction.Times(9 + 20*float64(k/len(directions))))
		// The stack hangs from the stem by its middle, its corner or its end, as the direction suggests.
		shift := point{X: direction.X * (size.X/2 - 1), Y: max(-1, min(1, 2*direction.Y)) * (size.Y/2 - 1)}
		return end.Add(shift), layout.Straight(start, end)
	}
	choice := cheapest(rings*len(directions), former, func(k int) float64 {
		centre, stem := place(k)
		return c.crowding(layout.Around(centre, size)) + c.obstruction(stem, node, node)
	})
	centre, stem := place(choice)
	top := centre.Y - size.Y/2
	for _, tag := range tags {
		tag.Centre = point{X: centre.X, Y: top + tag.Size.Y/2}
		top += tag.Size.Y + between
		style := scene.Style{Stroke: tag.Style.Stroke, Width: tag.Style.Width}
		if len(tags) > 1 { // their stems lie on each other
			style = scene.Style{Stroke: scene.Muted, Width: 1}
		}
		c.addLine(scene.Line{From: node, To: c.addShape(tag), Curve: stem, Style: style})
	}
	return choice
}

// addLoop adds an arrow from a node to itself, and returns its choice of place.
func (c *canvas) addLoop(l scene.Line, directions []point, former int) int {
	const rings = 3
	owner, size := c.block.Shapes[l.From], l.Label.Extent()
	place := func(k int) {
		direction, length := directions[k%len(directions)], 34+26*float64(k/len(directions))
		out, back := direction.Turned(layout.Direction(-27)), direction.Turned(layout.Direction(27))
		start, end := rim(owner, out), rim(owner, back)
		l.Curve = layout.Curve{start, start.Add(out.Times(length)), end.Add(back.Times(length)), end.Add(back.Times(scene.ArrowLength + 1))}
		l.LabelAt = l.Curve.At(0.5).Add(direction.Times(depth(size, direction) + 4))
	}
	choice := cheapest(rings*len(directions), former, func(k int) float64 {
		place(k)
		return c.crowding(layout.Around(l.LabelAt, size)) + c.crowding(layout.Around(l.Curve.At(0.5), point{X: 18, Y: 18})) + c.obstruction(l.Curve, l.From, l.To)
	})
	place(choice)
	c.addLine(l)
	c.take(layout.Around(l.LabelAt, size))
	return choice
}
