package sketch

import (
	"cmp"
	"math"
	"slices"

	"github.com/hypercover/hypercover/export/internal/layout"
	"github.com/hypercover/hypercover/export/internal/scene"
)

// canvas is a connected part of a diagram while it is drawn. It puts each item
// in the first of its possible places that is free, or else in the least crowded.
type canvas struct {
	block  scene.Block
	bounds layout.Rect
	taken  []layout.Rect // by shapes and labels
	inked  []point       // along the lines
}

func (c *canvas) take(r layout.Rect) {
	c.taken, c.bounds = append(c.taken, r), c.bounds.Union(r.Grown(1))
}

func (c *canvas) addShape(s scene.Shape) int {
	c.take(s.Bounds())
	c.block.Shapes = append(c.block.Shapes, s)
	return len(c.block.Shapes) - 1
}

func (c *canvas) addLine(l scene.Line) {
	samples := min(60, 2+int((l.Curve[1].Sub(l.Curve[0]).Length()+l.Curve[3].Sub(l.Curve[1]).Length())/7))
	for i := range samples + 1 {
		p := l.Curve.At(float64(i) / float64(samples))
		c.inked, c.bounds = append(c.inked, p), c.bounds.Union(layout.Around(p, point{X: 8, Y: 8}))
	}
	c.block.Lines = append(c.block.Lines, l)
}

// finished returns what was drawn, moved so that it just fills its block.
func (c *canvas) finished() scene.Block {
	return scene.Block{Size: c.bounds.Size(), Children: []scene.Child{{Corner: c.bounds.Min.Times(-1), Block: c.block}}}
}

// crowding measures how much a shape or a label at r would hide.
func (c *canvas) crowding(r layout.Rect) (cost float64) {
	r = r.Grown(1.5)
	for _, other := range c.taken {
		cost += 3 * r.Overlap(other)
	}
	for _, p := range c.inked {
		if r.Holds(p) {
			cost += 25
		}
	}
	return cost
}

// obstruction measures how much a curve would cross, apart from the shapes at its ends.
func (c *canvas) obstruction(curve layout.Curve, from, to int) (cost float64) {
	const samples = 12
	var along [samples + 1]point
	reach := layout.Nowhere()
	for i := range along {
		along[i] = curve.At(float64(i) / samples)
		reach = reach.Union(layout.Around(along[i], point{X: 10, Y: 10}))
	}
	own := [2]layout.Rect{c.block.Shapes[from].Bounds(), c.block.Shapes[to].Bounds()}
	for _, r := range c.taken {
		if r.Overlap(reach) == 0 || r == own[0] || r == own[1] {
			continue
		}
		for _, p := range along {
			if r.Grown(3).Holds(p) {
				cost += 25
			}
		}
	}
	return cost
}

// cheapest returns the first of n choices that costs nothing, or else the one
// that costs least. It tries favourite first, unless that is negative.
func cheapest(n, favourite int, cost func(int) float64) int {
	if favourite >= 0 && cost(favourite) == 0 {
		return favourite
	}
	best, least := 0, math.Inf(1)
	for i := 0; i < n && least > 0; i++ {
		if c := cost(i); c < least {
			best, least = i, c
		}
	}
	return best
}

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
	left := func(l scene.Line) point {
		return c.block.Shapes[l.To].Centre.Sub(c.block.Shapes[l.From].Centre).Unit().Normal()
	}
	// Within a fan, the lines of one direction stay on one side, whatever else comes and goes.
	rank := func(l scene.Line) int { return cmp.Compare(l.From, l.To) }
	slices.SortStableFunc(lines, func(a, b scene.Line) int { return rank(b) - rank(a) })
	for _, l := range lines {
		f := fans[ends(l)]
		fans[ends(l)] = fan{count: f.count + 1, spacing: max(f.spacing, 2*depth(l.Label.Extent(), left(l))+12)}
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
	var centre point
	for _, s := range c.block.Shapes {
		centre = centre.Add(s.Centre.Times(1 / float64(len(c.block.Shapes))))
	}
	for i := range lines {
		l := &c.block.Lines[i]
		size, side := l.Label.Extent(), left(*l)
		// A label goes outside a bend, or else outside the drawing, or else above.
		if outwards := l.Curve.At(0.5).Sub(centre).Add(point{Y: -3}); bends[i] < 0 || bends[i] == 0 && side.Dot(outwards) < 0 {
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
}

// addTag ties a tag to a node, and returns its choice of place.
func (c *canvas) addTag(node int, tag scene.Shape, directions []point, former int) int {
	const rings = 5
	owner := c.block.Shapes[node]
	place := func(k int) (centre point, stem layout.Curve) {
		direction := directions[k%len(directions)]
		start := rim(owner, direction)
		end := start.Add(direction.Times(9 + 20*float64(k/len(directions))))
		// The tag hangs from the stem by its middle, its corner or its end, as the direction suggests.
		shift := point{X: direction.X * (tag.Size.X/2 - 1), Y: max(-1, min(1, 2*direction.Y)) * (tag.Size.Y/2 - 1)}
		return end.Add(shift), layout.Straight(start, end)
	}
	choice := cheapest(rings*len(directions), former, func(k int) float64 {
		centre, stem := place(k)
		return c.crowding(layout.Around(centre, tag.Size)) + c.obstruction(stem, node, node)
	})
	var stem layout.Curve
	tag.Centre, stem = place(choice)
	style := tag.Style
	style.Fill, style.Dash = "", scene.Solid
	c.addLine(scene.Line{From: node, To: c.addShape(tag), Curve: stem, Style: style})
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
