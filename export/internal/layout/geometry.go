package layout

import "math"

// Point is a place or a size, in PostScript points. Y grows downwards.
type Point struct{ X, Y float64 }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p - q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Times returns p scaled by k.
func (p Point) Times(k float64) Point { return Point{p.X * k, p.Y * k} }

// Length is the distance from the origin.
func (p Point) Length() float64 { return math.Sqrt(p.X*p.X + p.Y*p.Y) }

// Dot is the scalar product.
func (p Point) Dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

// Unit returns the direction of p; that of the origin is to the right.
func (p Point) Unit() Point {
	if length := p.Length(); length > 1e-9 {
		return p.Times(1 / length)
	}
	return Point{1, 0}
}

// Normal returns p turned by a quarter: from rightwards to upwards.
func (p Point) Normal() Point { return Point{p.Y, -p.X} }

// Turned returns p turned by the angle of the unit vector by.
func (p Point) Turned(by Point) Point { return Point{p.X*by.X - p.Y*by.Y, p.X*by.Y + p.Y*by.X} }

// Towards returns the point that is the fraction t of the way from p to q.
func (p Point) Towards(q Point, t float64) Point { return p.Add(q.Sub(p).Times(t)) }

// Direction returns the unit vector at an angle, in degrees.
func Direction(degrees float64) Point {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return Point{cos, sin}
}

// Rect is a rectangle.
type Rect struct{ Min, Max Point }

// Nowhere is the rectangle that adds nothing to a Union.
func Nowhere() Rect { return Rect{Point{1e9, 1e9}, Point{-1e9, -1e9}} }

// Around returns the rectangle with a centre and a size.
func Around(centre, size Point) Rect {
	return Rect{centre.Sub(size.Times(0.5)), centre.Add(size.Times(0.5))}
}

// Size returns the width and the height.
func (r Rect) Size() Point { return Point{max(0, r.Max.X-r.Min.X), max(0, r.Max.Y-r.Min.Y)} }

// Grown returns r with a margin on every side.
func (r Rect) Grown(margin float64) Rect {
	return Rect{r.Min.Sub(Point{margin, margin}), r.Max.Add(Point{margin, margin})}
}

// Union returns the least rectangle that holds both.
func (r Rect) Union(s Rect) Rect {
	return Rect{Point{min(r.Min.X, s.Min.X), min(r.Min.Y, s.Min.Y)}, Point{max(r.Max.X, s.Max.X), max(r.Max.Y, s.Max.Y)}}
}

// Holds reports whether p is inside r.
func (r Rect) Holds(p Point) bool {
	return r.Min.X < p.X && p.X < r.Max.X && r.Min.Y < p.Y && p.Y < r.Max.Y
}

// Overlap returns the area that r and s share.
func (r Rect) Overlap(s Rect) float64 {
	if r.Max.X <= s.Min.X || s.Max.X <= r.Min.X || r.Max.Y <= s.Min.Y || s.Max.Y <= r.Min.Y {
		return 0
	}
	return (min(r.Max.X, s.Max.X) - max(r.Min.X, s.Min.X)) * (min(r.Max.Y, s.Max.Y) - max(r.Min.Y, s.Min.Y))
}

// Curve is a cubic Bézier curve.
type Curve [4]Point

// Bent returns the curve from a to b that is drawn towards control.
func Bent(a, control, b Point) Curve {
	return Curve{a, a.Towards(control, 2.0/3), b.Towards(control, 2.0/3), b}
}

// Straight returns the line from a to b.
func Straight(a, b Point) Curve { return Bent(a, a.Towards(b, 0.5), b) }

// At returns the curve's point for t between 0 and 1.
func (c Curve) At(t float64) Point {
	s := 1 - t
	return c[0].Times(s * s * s).Add(c[1].Times(3 * s * s * t)).Add(c[2].Times(3 * s * t * t)).Add(c[3].Times(t * t * t))
}

// Pack places rectangles of the given sizes in rows of about the given width,
// each flush with the top of its row. It returns their corners and the size of the whole.
func Pack(sizes []Point, width, gap float64) (corners []Point, whole Point) {
	corners = make([]Point, len(sizes))
	for first := 0; first < len(sizes); {
		if first > 0 {
			whole.Y += gap
		}
		end, x, height := first, 0.0, 0.0
		for ; end < len(sizes) && (end == first || x+sizes[end].X <= width); end++ {
			corners[end] = Point{x, whole.Y}
			x, height = x+sizes[end].X+gap, max(height, sizes[end].Y)
		}
		first, whole = end, Point{max(whole.X, x-gap), whole.Y + height}
	}
	return corners, whole
}
