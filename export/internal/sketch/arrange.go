package sketch

import (
	"math"
	"slices"

	"github.com/hypercover/hypercover/export/internal/layout"
)

// room is what a connected part needs in diagrams that are drawn together.
type room struct {
	bounds   layout.Rect
	diagrams []int // those that have the part
	lone     bool  // the part is an edge without nodes
}

// arrange returns a corner for each part, and the size of the whole. Lone boxes
// stand together, beside the rest or in rows of their own. Those that never occur in the same
// diagram, such as the values of one variable, take turns in one place.
func arrange(rooms []room) (corners []point, whole point) {
	const gap, boxGap, leastWidth = 16, 6, 300
	var parts, slots []point // their sizes
	var taken [][]int        // the diagrams that use each slot
	index, area, width := make([]int, len(rooms)), 0.0, float64(leastWidth)
	for i, r := range rooms {
		size := r.bounds.Size()
		area, width = area+(size.X+gap)*(size.Y+gap), max(width, size.X)
		if !r.lone {
			index[i], parts = len(parts), append(parts, size)
			continue
		}
		slot := slices.IndexFunc(taken, func(diagrams []int) bool {
			return !slices.ContainsFunc(r.diagrams, func(d int) bool { return slices.Contains(diagrams, d) })
		})
		if slot < 0 {
			slot, slots, taken = len(slots), append(slots, size), append(taken, nil)
		}
		index[i], taken[slot] = slot, append(taken[slot], r.diagrams...)
		slots[slot] = point{X: max(slots[slot].X, size.X), Y: max(slots[slot].Y, size.Y)}
	}
	width = max(width, 1.5*math.Sqrt(area))
	partCorners, rest := layout.Pack(parts, width, gap)
	slotCorners, boxes := layout.Pack(slots, width, boxGap)
	var origin, restOrigin point
	if len(parts) > 0 && len(slots) > 0 {
		slotCorners, boxes = layout.Pack(slots, max(rest.X, 0.5*width), boxGap)
		origin = point{Y: rest.Y + gap/2}
		below := max(rest.X, boxes.X) * (origin.Y + boxes.Y)
		if inColumn, column := layout.Pack(slots, 0, boxGap); (rest.X+gap+column.X)*max(rest.Y, column.Y) < below {
			slotCorners, boxes, origin = inColumn, column, point{X: rest.X + gap}
		} else if slices.Contains(taken[0], 0) { // boxes that are there from the start go above, since stacks of tags grow downwards
			origin, restOrigin = point{}, point{Y: boxes.Y + gap/2}
		}
	}
	corners = make([]point, len(rooms))
	for i, r := range rooms {
		if r.lone {
			corners[i] = origin.Add(slotCorners[index[i]])
		} else {
			corners[i] = restOrigin.Add(partCorners[index[i]])
		}
	}
	return corners, point{X: max(rest.X, origin.X+boxes.X), Y: max(restOrigin.Y+rest.Y, origin.Y+boxes.Y)}
}
