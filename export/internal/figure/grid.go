package figure

import (
	"math"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/export/internal/scene"
)

// byDistance sorts the first n graphs of the basis by their steps to an error, with guesses last.
func byDistance(r *search.Result, n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	place := func(i int) []int {
		if link := r.Links[i]; !link.Guess {
			return []int{0, link.Steps, link.Error}
		}
		return []int{1}
	}
	slices.SortStableFunc(order, func(i, j int) int { return slices.Compare(place(i), place(j)) })
	return order
}

// grid puts the graphs that are equally far from the same error under one heading,
// in the rows that need the least shrinking to fit a page. Panel k shows graph order[k].
func grid(r *search.Result, order []int, panels []Panel) (whole scene.Block) {
	headings := make([]string, len(order))
	for k, i := range order {
		switch lead := LeadOf(r, i); {
		case lead.IsError:
			headings[k] = "Errors"
		case r.Links[i].Guess:
			headings[k] = "Each is " + lead.Goal
		default:
			headings[k] = "To " + lead.Goal
		}
	}
	const upright = 1.3 // the height of what is left of a page, in widths
	cards, least := blocks(panels), math.Inf(1)
	widest := scene.GalleryWidth(0, cards...)
	for percent := 100.0; percent >= 75; percent -= 2.5 {
		rows := headed(headings, cards, max(scene.PageWidth, widest*percent/100))
		if size := max(rows.Size.X, rows.Size.Y/upright); size < least {
			whole, least = rows, size
		}
	}
	for _, i := range order {
		if lead := LeadOf(r, i); lead.To != graph.Undefined && lead.To < len(order) {
			whole.Mention(memberName(i), memberName(lead.To), scene.Legible(lead.Rule, maxText))
		}
	}
	return whole
}

// headed fills rows with cards. Neighbours with the same heading share it.
func headed(headings []string, cards []scene.Block, width float64) scene.Block {
	const between, apart = 5, 22
	var groups []scene.Block
	var end int
	for first, used := 0, 0.0; first < len(cards); first = end {
		title := write(headings[first], 11, true, scene.Ink, titleWidth)
		across := cards[first].Size.X
		if used+max(across, title.Size.X) > width {
			used = 0
		}
		for end = first + 1; end < len(cards) && headings[end] == headings[first] && used+across+between+cards[end].Size.X <= width; end++ {
			across += between + cards[end].Size.X
		}
		group := scene.Column(3, title, scene.Row(between, cards[first:end]...))
		groups, used = append(groups, group), used+group.Size.X+apart
	}
	return scene.Shelves(width+0.01, apart, 9, groups...)
}
