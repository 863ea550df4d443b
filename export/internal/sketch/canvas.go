package sketch

import (
	"math"

	"github.com/hypercover/hypercover/export/internal/layout"
	"github.com/hypercover/hypercover/export/internal/scene"
)

// canvas is a connected part of a diagram while it is drawn. It puts each item
// in the first of its possible places that is free, or else in the least crowded.
type canvas struct {
	block  scene.Block
	bounds layout.Rect
	taken  []layout.Rect // by shapes and labels
	inked  []stroke
}

// stroke is points along a line.
type stroke struct {
	points []point
	bounds layout.Rect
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
	s := stroke{make([]point, samples+1), layout.Nowhere()}
	for i := range s.points {
		s.points[i] = l.Curve.At(float64(i) / float64(samples))
		s.bounds = s.bounds.Union(layout.Around(s.points[i], point{X: 8, Y: 8}))
	}
	c.inked, c.bounds = append(c.inked, s), c.bounds.Union(s.bounds)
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
	for _, s := range c.inked {
		if r.Overlap(s.bounds) == 0 {
			continue
		}
		for _, p := range s.points {
			if r.Holds(p) {
				cost += 25
			}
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
