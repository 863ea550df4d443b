package figure

import (
	"math"
	"slices"

	"github.com/hypercover/hypercover/export/internal/layout"
	"github.com/hypercover/hypercover/export/internal/scene"
)

// slack is how much free room a frame of a strip keeps on each side, so that
// it lines up with the others. A state that leaves more is cropped.
const slack = 30

// strip puts panels in rows, with an arrow from each to the next.
func strip(panels []Panel) scene.Block {
	const arrow, between, page, leastWidth = 16, 3, 1100, 150
	panels = slices.Clone(panels)
	widths, area := make([]float64, len(panels)), 0.0
	for i := range panels {
		p := &panels[i]
		if p.Body.Size.Y > 0 {
			content := p.Body.Content()
			p.Body = scene.Cropped(p.Body, layout.Rect{
				Min: scene.Point{X: max(0, content.Min.X-slack)},
				Max: scene.Point{X: min(p.Body.Size.X, content.Max.X+slack), Y: p.Body.Size.Y},
			})
		}
		widths[i] = max(p.Body.Size.X, p.title(leastWidth).Size.X, p.notes(leastWidth).Size.X, leastWidth)
		area += (widths[i] + 40) * (p.Body.Size.Y + 70)
	}
	var rows []scene.Block
	for first, end := 0, 0; first < len(panels); first = end {
		for used := 0.0; end < len(panels) && (end < first+2 || used+widths[end] < max(page, math.Sqrt(area))); end++ {
			used += widths[end] + 18 + arrow + 2*between
		}
		frames := level(panels[first:end], widths[first:end])
		lowest := slices.MinFunc(frames, func(a, b scene.Block) int { return int(a.Size.Y - b.Size.Y) }).Size.Y
		var row scene.Block
		for i, frame := range frames {
			row.Place(scene.Point{X: row.Size.X + between*float64(min(i, 1))}, frame)
			if first+i+1 < len(panels) {
				row.Place(scene.Point{X: row.Size.X + between, Y: lowest/2 - 6}, scene.Arrow(arrow))
			}
		}
		rows = append(rows, row)
	}
	return scene.Column(gap, rows...)
}

// level frames the panels of one row. Their nodes stay level and their frames get
// one height, except where that would leave a frame mostly empty.
func level(panels []Panel, widths []float64) []scene.Block {
	shared, heading := layout.Nowhere(), 0.0
	for i, p := range panels {
		shared, heading = shared.Union(p.Body.Content()), max(heading, p.title(widths[i]+1).Size.Y)
	}
	frames, tallest := make([]scene.Block, len(panels)), 0.0
	for i, p := range panels {
		if content := p.Body.Content(); p.Body.Size.Y > 0 {
			top, bottom := max(shared.Min.Y, content.Min.Y-slack), shared.Max.Y
			if bottom > content.Max.Y+slack {
				bottom = content.Max.Y
			}
			p.Body = scene.Cropped(p.Body, layout.Rect{Min: scene.Point{Y: top}, Max: scene.Point{X: p.Body.Size.X, Y: bottom}})
		}
		frames[i] = p.block(widths[i], heading)
		tallest = max(tallest, frames[i].Size.Y)
	}
	for i := range frames {
		if frames[i].Size.Y > 0.75*tallest {
			frames[i].Size.Y = tallest
		}
	}
	return frames
}
