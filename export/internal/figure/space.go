package figure

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/export/internal/scene"
)

// Census says in a few words how much an exploration has seen.
func Census(x *engine.Exploration) string {
	text := Count(x.States, "graph") + ", " + Count(x.Deadlocks, "deadlock")
	if x.Failing > 0 {
		text += ", " + Number(x.Failing) + " with an error"
	}
	return text
}

// Space is the graphs of an exploration, in columns by their distance from an initial graph, and the steps between them.
func Space(ctx context.Context, x *engine.Exploration, o Options) Figure {
	n := min(len(x.Graphs), o.Limit)
	links, cut := spaceLinks(x, n)
	distance := distances(x.Graphs[:n], links)
	// A finished picture has arrows only from a column to the next, so that none crosses a graph.
	named := make([][]string, n)
	for _, l := range links {
		if !o.Plain && distance[l.To] != distance[l.From]+1 {
			named[l.From] = append(named[l.From], l.Label+" → "+memberName(l.To))
		}
	}
	s := o.gallery(ctx, n, "graph", func(i int) Panel {
		p := statePanel(i, x.Graphs[i])
		p.Notes, p.noteWidth = named[i], 200
		if x.Graphs[i].Open || cut[i] {
			p.Notes = append(p.Notes, "Further steps may lead on from here.")
		}
		return p
	}, func(i int) string { return memberName(i) + ": " + Notation(x.Graphs[i].Graph) })
	drawn := len(s.Panels)
	s.Links = slices.DeleteFunc(links, func(l Link) bool { return max(l.From, l.To) >= drawn })
	if s.Census = ""; drawn < x.States {
		s.Census = fmt.Sprintf("The first %s of %s are drawn.", Number(drawn), Count(x.States, "graph"))
	}
	s.Arrange = func(panels []Panel) scene.Block { return columns(panels, s.Links, distance) }
	return Figure{s.titled("State space: "+Census(x), Sentence(x.Reason)+
		" Each column is one step further from an initial graph. Steps that lead no further are named below their graph. Graphs are the same if only their names differ.")}
}

func statePanel(i int, r engine.Reached) Panel {
	var kinds []string
	tone := Usual
	if r.Initial {
		kinds, tone = append(kinds, "initial"), Added
	}
	if r.Deadlock {
		kinds, tone = append(kinds, "deadlock"), Dropped
	}
	if r.Failing {
		kinds, tone = append(kinds, "error"), Bad
	}
	p := GraphPanel(strings.TrimSuffix(memberName(i)+": "+strings.Join(kinds, ", "), ": "), r.Graph)
	p.Tone = tone
	return p
}

// spaceLinks returns a link for each pair of the first n graphs that rules lead between, and which of them have a step to a later graph.
func spaceLinks(x *engine.Exploration, n int) (links []Link, cut []bool) {
	cut = make([]bool, n)
	place := map[[2]int]int{}
	for _, step := range x.Steps {
		name, pair := x.System.Rules[step.Rule].Name, [2]int{step.From, step.To}
		switch i, known := place[pair]; {
		case step.From >= n:
		case step.To >= n:
			cut[step.From] = true
		case known:
			links[i].Label += ", " + name
		default:
			place[pair], links = len(links), append(links, Link{From: step.From, To: step.To, Label: name})
		}
	}
	return links, cut
}

// distances returns the fewest links from an initial graph to each graph, or 0 where they do not lead.
func distances(graphs []engine.Reached, links []Link) []int {
	distance, known := make([]int, len(graphs)), make([]bool, len(graphs))
	for i, r := range graphs {
		known[i] = r.Initial
	}
	for d, more := 0, true; more; d++ {
		more = false
		for _, l := range links {
			if known[l.From] && distance[l.From] == d && !known[l.To] {
				distance[l.To], known[l.To], more = d+1, true, true
			}
		}
	}
	return distance
}

// columns places the panels by their distance, and draws the links from each column to the next.
func columns(panels []Panel, links []Link, distance []int) (whole scene.Block) {
	const labelWidth, labelGap = 150, 7
	const centred = 900 // columns are centred in this height at most, so that a tall picture starts at its top
	var (
		members        [][]int
		framed         = blocks(panels)
		out            = make([][]Link, len(panels))
		corner, fan    = make([]scene.Point, len(panels)), make([]float64, len(panels))
		heights, reach []float64 // of each column: its height, and where its labels end
	)
	label := func(l Link) scene.Text {
		return scene.Text{Content: scene.Legible(l.Label, maxText), Size: 10, Colour: scene.Ink}.Wrapped(labelWidth)
	}
	for _, l := range links {
		if distance[l.To] == distance[l.From]+1 {
			out[l.From], fan[l.From] = append(out[l.From], l), fan[l.From]+label(l).Extent().Y+labelGap
		}
	}
	for i := range panels {
		for len(members) <= distance[i] {
			members, heights = append(members, nil), append(heights, 0)
		}
		framed[i].Size.Y = max(framed[i].Size.Y, fan[i]+labelGap)
		corner[i].Y = heights[distance[i]]
		members[distance[i]], heights[distance[i]] = append(members[distance[i]], i), corner[i].Y+framed[i].Size.Y+gap
	}
	x := 0.0
	for d, column := range members {
		right := x
		for _, i := range column {
			corner[i] = scene.Point{X: x, Y: corner[i].Y + max(min(slices.Max(heights), centred)-heights[d], 0)/2}
			whole.Place(corner[i], framed[i])
			for _, l := range out[i] {
				right = max(right, x+framed[i].Size.X+label(l).Extent().X+12)
			}
			right = max(right, x+framed[i].Size.X)
		}
		reach, x = append(reach, right), right+50+min(250, heights[min(d+1, len(heights)-1)]/12)
	}
	for i, leaving := range out {
		slices.SortStableFunc(leaving, func(a, b Link) int { return a.To - b.To })
		from := corner[i].Add(scene.Point{X: framed[i].Size.X, Y: (framed[i].Size.Y - fan[i]) / 2})
		for _, l := range leaving {
			from.Y += label(l).Extent().Y + labelGap
			whole.Link(from, corner[l.To].Add(scene.Point{Y: framed[l.To].Size.Y / 2}), from.X-reach[distance[i]], memberName(i), memberName(l.To), label(l))
		}
	}
	for _, l := range links {
		if distance[l.To] != distance[l.From]+1 {
			whole.Mention(memberName(l.From), memberName(l.To), l.Label)
		}
	}
	return whole
}
