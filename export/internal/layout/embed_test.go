package layout_test

import (
	"math"
	"slices"
	"testing"

	"github.com/hypercover/hypercover/export/internal/layout"
)

func chain(n int, closed bool) (springs []layout.Spring) {
	for v := range n {
		if v < n-1 || closed {
			springs = append(springs, layout.Spring{A: v, B: (v + 1) % n, Length: 70})
		}
	}
	return springs
}

func TestARingIsRound(t *testing.T) {
	for n := 3; n <= 24; n++ {
		points := layout.Embed(n, chain(n, true))
		var centre layout.Point
		for _, p := range points {
			centre = centre.Add(p.Times(1 / float64(n)))
		}
		var radii []float64
		for _, p := range points {
			radii = append(radii, p.Sub(centre).Length())
		}
		if slices.Max(radii) > 1.15*slices.Min(radii) {
			t.Errorf("a ring of %d has the radii %.0f", n, radii)
		}
	}
}

func TestAShortPathRunsLevelAndToTheRight(t *testing.T) {
	points := layout.Embed(5, chain(5, false))
	for v := range 4 {
		if step := points[v+1].Sub(points[v]); math.Abs(step.X-70) > 1e-6 || math.Abs(step.Y) > 1e-6 {
			t.Errorf("step %d is %v", v, step)
		}
	}
}

func TestPointsKeepApart(t *testing.T) {
	var star, clique []layout.Spring
	for v := 1; v < 20; v++ {
		star = append(star, layout.Spring{B: v, Length: 70})
		for u := range v {
			clique = append(clique, layout.Spring{A: u, B: v, Length: 70})
		}
	}
	for name, springs := range map[string][]layout.Spring{"star": star, "clique": clique, "path": chain(20, false)} {
		points := layout.Embed(20, springs)
		for v, p := range points {
			for _, q := range points[:v] {
				if distance := p.Sub(q).Length(); !(distance >= 30) {
					t.Errorf("%s: two points are %.1f apart", name, distance)
				}
			}
		}
	}
}
