// Package layout is the plane geometry of the pictures, and finds places for
// the nodes of a graph.
//
// Graphviz could do that for one graph. But the states of a trace and the sides
// of a rule must share their places, TikZ figures must not depend on Graphviz,
// and the time must be bounded for any input.
package layout

import (
	"math"
	"math/rand/v2"
)

// Spring asks that two different points be about Length apart, A to the left of B.
type Spring struct {
	A, B   int
	Length float64
}

// clearance is how close two points may come before the whole drawing is enlarged.
const clearance = 46

// Embed places n points, which the springs must connect, so that their distances
// are close to those along the springs. The same input gives the same places.
// The cost is cubic in n.
func Embed(n int, springs []Spring) []Point {
	pairs, isPath := distances(n, springs)
	if isPath {
		return orient(alongLine(n, pairs), springs)
	}
	tries := 12
	if len(springs) >= 200 {
		tries = 1
	}
	random := rand.New(rand.NewPCG(1, 2))
	var best []Point
	least, tangled := math.Inf(1), true
	for try := 0; try < tries && (tangled || try < min(3, n/3)); try++ {
		points := relax(n, pairs, random)
		crossed := crossings(points, springs)
		if cost := stress(points, pairs) + 0.3*crossed; cost < least-1e-3 {
			best, least, tangled = points, cost, crossed > 0
		}
	}
	closest := float64(clearance)
	for _, p := range pairs {
		closest = min(closest, best[p.A].Sub(best[p.B]).Length())
	}
	for i := range best {
		best[i] = best[i].Times(clearance / max(closest, clearance/2.5))
	}
	return orient(best, springs)
}

// distances returns a spring for each pair of points, as long as the shortest
// way between them, and whether the points form a single path.
func distances(n int, springs []Spring) (pairs []Spring, isPath bool) {
	const far = 1e12
	d := make([]float64, n*n)
	for _, s := range springs {
		d[s.A*n+s.B] = max(d[s.A*n+s.B], s.Length)
		d[s.B*n+s.A] = d[s.A*n+s.B]
	}
	ends, widest := 0, 0
	for a := range n {
		degree := 0
		for b := range n {
			if d[a*n+b] > 0 {
				degree++
			} else if a != b {
				d[a*n+b] = far
			}
		}
		ends, widest = ends+degree, max(widest, degree)
	}
	for via := range n {
		for a := range n {
			row := d[a*n : a*n+n]
			if toVia := row[via]; toVia < far {
				for b, rest := range d[via*n : via*n+n] {
					if toVia+rest < row[b] {
						row[b] = toVia + rest
					}
				}
			}
		}
	}
	pairs = make([]Spring, 0, n*(n-1)/2)
	for a := range n {
		for b := range a {
			pairs = append(pairs, Spring{a, b, d[a*n+b]})
		}
	}
	return pairs, widest <= 2 && ends == 2*(n-1)
}

// alongLine places a path: on a line, or if it is long, on one that winds like a plough.
func alongLine(n int, pairs []Spring) []Point {
	var longest Spring
	for _, p := range pairs {
		if p.Length > longest.Length {
			longest = p
		}
	}
	points := make([]Point, n)
	for _, p := range pairs {
		if p.A == longest.B {
			points[p.B].X = p.Length
		} else if p.B == longest.B {
			points[p.A].X = p.Length
		}
	}
	const straight, rowHeight = 7, 90
	if n <= straight {
		return points
	}
	step, columns := longest.Length/float64(n-1), int(math.Ceil(math.Sqrt(2*float64(n))))
	wound := make([]Point, n)
	for i, p := range points {
		rank := 0
		for _, q := range points {
			if q.X < p.X {
				rank++
			}
		}
		row, column := rank/columns, rank%columns
		if row%2 == 1 {
			column = columns - 1 - column
		}
		wound[i] = Point{float64(column) * step, float64(row) * rowHeight}
	}
	return wound
}

// relax minimises stress from a random start by stochastic gradient descent
// (Zheng, Pawar and Goodman). It shuffles pairs.
func relax(n int, pairs []Spring, random *rand.Rand) []Point {
	shortest, longest := math.Inf(1), 0.0
	for _, p := range pairs {
		shortest, longest = min(shortest, p.Length), max(longest, p.Length)
	}
	points := make([]Point, n)
	for i := range points {
		points[i] = Point{random.Float64() * longest, random.Float64() * longest}
	}
	const sweeps = 40
	rate := longest * longest
	cooling := math.Pow(0.03*shortest*shortest/rate, 1.0/sweeps)
	for sweep := range sweeps {
		if sweep%4 == 0 {
			random.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
		}
		for _, p := range pairs {
			gap := points[p.A].Sub(points[p.B])
			length := gap.Length() + 1e-9
			move := gap.Times(min(1, rate/(p.Length*p.Length)) * (length - p.Length) / (2 * length))
			points[p.A], points[p.B] = points[p.A].Sub(move), points[p.B].Add(move)
		}
		rate *= cooling
	}
	return points
}

func stress(points []Point, pairs []Spring) float64 {
	sum := 0.0
	for _, p := range pairs {
		strain := points[p.A].Sub(points[p.B]).Length()/p.Length - 1
		sum += strain * strain
	}
	return sum
}

func crossings(points []Point, springs []Spring) float64 {
	separates := func(s, t Spring) bool {
		normal := points[s.B].Sub(points[s.A]).Normal()
		return normal.Dot(points[t.A].Sub(points[s.A]))*normal.Dot(points[t.B].Sub(points[s.A])) < -1
	}
	count := 0.0
	for i, s := range springs {
		for _, t := range springs[:i] {
			if separates(s, t) && separates(t, s) {
				count++
			}
		}
	}
	return count
}

// orient turns the drawing so that it is low and some spring is level, and
// mirrors it so that springs point to the right.
func orient(points []Point, springs []Spring) []Point {
	best, least := Point{1, 0}, math.Inf(1)
	for _, s := range springs[:min(len(springs), 40)] {
		turn := points[s.B].Sub(points[s.A]).Unit()
		turn.Y = -turn.Y
		bounds := Nowhere()
		for _, p := range points {
			p = p.Turned(turn)
			bounds = bounds.Union(Rect{p, p})
		}
		if cost := bounds.Size().Y + 0.4*bounds.Size().X; cost < least-1 {
			best, least = turn, cost
		}
	}
	rightwards := points[len(points)-1].Sub(points[0]).Turned(best).X / 20 // decides a tie
	for _, s := range springs {
		rightwards += points[s.B].Sub(points[s.A]).Turned(best).X
	}
	for i, p := range points {
		if points[i] = p.Turned(best); rightwards < -1 {
			points[i].X = -points[i].X
		}
	}
	return points
}
