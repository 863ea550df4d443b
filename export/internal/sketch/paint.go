package sketch

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/hypercover/hypercover/export/internal/layout"
	"github.com/hypercover/hypercover/export/internal/scene"
)

// paint draws one diagram, a canvas for each connected part of the plan. What
// has least freedom comes first: shapes, lines, their labels, loops, tags.
func (p *plan) paint(d Diagram, f frame, parts int) []canvas {
	canvases := make([]canvas, parts)
	for part := range canvases {
		canvases[part].bounds = layout.Nowhere()
	}
	shapeAt := make([]int, len(p.spots))
	put := func(s int, shape scene.Shape) {
		shape.Centre = p.spots[s].at
		shapeAt[s] = canvases[p.spots[s].part].addShape(shape)
	}
	for v, node := range d.Nodes {
		put(f.nodes[v], node.shape())
	}
	lines := make([][]scene.Line, parts)
	join := func(a, b int, line scene.Line) {
		line.From, line.To = shapeAt[a], shapeAt[b]
		lines[p.spots[a].part] = append(lines[p.spots[a].part], line)
	}
	var attached []int // loops and tags; of a stack of tags, the first
	stacks := make([][]Edge, len(d.Nodes))
	for i, e := range d.Edges {
		text, style := e.dress()
		switch {
		case len(e.Ends) == 1 && p.spots[f.nodes[e.Ends[0]]].stacked:
			if stacks[e.Ends[0]] = append(stacks[e.Ends[0]], e); len(stacks[e.Ends[0]]) == 1 {
				attached = append(attached, i)
			}
		case len(e.Ends) == 1 || len(e.Ends) == 2 && e.Ends[0] == e.Ends[1]:
			attached = append(attached, i)
		case len(e.Ends) == 2:
			join(f.nodes[e.Ends[0]], f.nodes[e.Ends[1]], scene.Line{Arrow: e.IsArrow(), Label: text, Style: style})
		default:
			put(f.edges[i], e.box())
			for k, v := range e.Ends {
				join(f.edges[i], f.nodes[v], scene.Line{Label: scene.Text{Content: strconv.Itoa(k + 1), Size: 9, Colour: text.Colour}, Style: style})
			}
		}
	}
	for part := range canvases {
		canvases[part].route(lines[part])
	}

	// What the diagram before had too chooses first, so that it can stay where it was.
	slices.SortStableFunc(attached, func(i, j int) int {
		return cmp.Or(cmp.Compare(min(1, p.choices[f.keys[j]]), min(1, p.choices[f.keys[i]])), len(d.Edges[j].Ends)-len(d.Edges[i].Ends))
	})
	choices := make(map[string]int, len(attached))
	for _, i := range attached {
		e := d.Edges[i]
		s := f.nodes[e.Ends[0]]
		c, former := &canvases[p.spots[s].part], p.choices[f.keys[i]]-1
		if len(e.Ends) == 1 {
			tags := []scene.Shape{e.box()}
			if p.spots[s].stacked {
				tags, former = stack(stacks[e.Ends[0]]), -1
			}
			choices[f.keys[i]] = 1 + c.addTags(shapeAt[s], tags, p.openings(s), former)
		} else {
			text, style := e.dress()
			choices[f.keys[i]] = 1 + c.addLoop(scene.Line{From: shapeAt[s], To: shapeAt[s], Arrow: true, Label: text, Style: style}, p.openings(s), former)
		}
	}
	p.choices = choices
	for v, node := range d.Nodes {
		if s := f.nodes[v]; node.cut {
			text, style := Faded.dress("…", scene.Ink)
			style.Dash = scene.Dotted
			canvases[p.spots[s].part].addTags(shapeAt[s], []scene.Shape{boxed(scene.RoundedBox, text, style)}, p.openings(s), -1)
		}
	}
	return canvases
}

// stack returns the tags of a node, all of one width. They are sorted by label, so
// that they keep their order from step to step, and related states stand together. Absent ones come last.
func stack(edges []Edge) []scene.Shape {
	last := func(e Edge) int {
		if e.Mark == Forbidden {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(edges, func(a, b Edge) int { return cmp.Or(last(a)-last(b), cmp.Compare(a.Label, b.Label)) })
	tags, width := make([]scene.Shape, len(edges)), 0.0
	for i, e := range edges {
		tags[i] = e.box()
		width = max(width, tags[i].Size.X)
	}
	for i := range tags {
		tags[i].Size.X = width
	}
	return tags
}

// openings returns directions from a spot, the best for a tag first: those far
// from its edges, and among those, up and down. A stack hangs down if it can.
func (p *plan) openings(s int) []point {
	spot := &p.spots[s]
	if spot.openings != nil {
		return spot.openings
	}
	const count = 12
	type opening struct {
		direction point
		cost      float64
	}
	var ranked [count]opening
	upwards := 0.03
	if spot.stacked {
		upwards = -0.1
	}
	for i := range ranked {
		direction, closest := layout.Direction(float64(i)*360/count-90), 0.0
		for _, other := range spot.neighbours {
			closest = max(closest, direction.Dot(p.spots[other].at.Sub(spot.at).Unit()))
		}
		ranked[i] = opening{direction, math.Round(100 * (closest + 0.2*math.Abs(direction.X) + upwards*direction.Y))}
	}
	slices.SortStableFunc(ranked[:], func(a, b opening) int { return cmp.Compare(a.cost, b.cost) })
	spot.openings = make([]point, count)
	for i, o := range ranked {
		spot.openings[i] = o.direction
	}
	return spot.openings
}
