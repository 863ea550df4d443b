package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/export/internal/layout"
	"github.com/hypercover/hypercover/export/internal/scene"
)

// BasisWords returns a heading for the result's list of graphs, and what they mean.
func BasisWords(r *search.Result) (title, explanation string) {
	switch {
	case r.Complete:
		return "Basis: " + Count(len(r.Basis), "graph"), "These are the smallest graphs from which an error can be reached. A state is in danger if it contains one of them (" + Settings(r.System) + ")."
	case r.Proof != nil:
		return "Patterns: " + Count(len(r.Basis), "graph"), "No reachable graph contains one of these patterns, in the " + cmp.Or(r.Proof.Order, "system's") + " order. No initial graph contains one, and each error and each predecessor of a pattern contains one or breaks an invariant."
	}
	return "Working set: " + Count(len(r.Basis), "graph"), "The search ended before the basis was complete. These are the smallest graphs that it had found from which an error can be reached."
}

// Lead is how a graph of the basis leads to an error, in words.
type Lead struct {
	IsError bool
	Rule    string // the first rule on the way, or empty
	To      int    // the graph above which that rule leads, or graph.Undefined
	Goal    string // such as "error 1 in 3 steps"
}

// LeadOf returns the lead of graph i of the basis. It is empty if the result does not say.
func LeadOf(r *search.Result, i int) Lead {
	lead := Lead{To: graph.Undefined}
	if i >= len(r.Links) {
		return lead
	}
	switch link := r.Links[i]; {
	case link.Guess:
		lead.Goal = "a guess that the proof confirms"
		if r.Proof == nil {
			lead.Goal = "a guess"
		}
	case link.Steps == 0:
		lead.IsError, lead.Goal = true, fmt.Sprintf("error %d", link.Error+1)
	default:
		lead.Goal = fmt.Sprintf("error %d in %s", link.Error+1, Count(link.Steps, "step"))
		if link.Rule >= 0 && link.Rule < len(r.System.Rules) {
			lead.Rule = r.System.Rules[link.Rule].Name
		}
		if link.To >= 0 && link.To < len(r.Basis) {
			lead.To = link.To
		}
	}
	return lead
}

// Way says which rule leads where, or nothing.
func (l Lead) Way() string {
	switch {
	case l.Rule == "":
		return ""
	case l.To == graph.Undefined:
		return "first rule: " + l.Rule
	}
	return fmt.Sprintf("%s leads to #%d", l.Rule, l.To+1)
}

func member(r *search.Result, i int) Panel {
	lead := LeadOf(r, i)
	panel := GraphPanel("#"+strconv.Itoa(i+1), r.Basis[i])
	if lead.IsError {
		panel.Title, panel.Tone = panel.Title+": "+lead.Goal, Bad
	} else {
		panel.Notes = append(panel.Notes, sentences(lead.Way(), lead.Goal)...)
	}
	return panel
}

// Basis draws the first limit graphs of the result, and lists the others.
// While they are few enough, arrows show which rule leads from which to which.
func Basis(ctx context.Context, r *search.Result, limit int) scene.Picture {
	const maxTree = 250
	title, explanation := BasisWords(r)
	if n := len(r.Basis); n > 0 && n <= min(limit, maxTree) {
		if tree, linked := tree(r); linked {
			return titled(title, explanation+" An arrow means that its rule rewrites one graph into something that contains the other.", scene.Picture{Block: tree})
		}
	}
	return titled(title, explanation, gallery(ctx, len(r.Basis), limit, "graph",
		func(i int) scene.Block { return member(r, i).Block() },
		func(i int) string {
			lead := LeadOf(r, i)
			return fmt.Sprintf("#%d: %s %v", i+1, Notation(r.Basis[i]), sentences(lead.Way(), lead.Goal))
		}))
}

// forest returns each graph's parent, and the graphs of each depth. A link that would close a cycle is left out.
func forest(r *search.Result) (parents []int, levels [][]int) {
	parents = graph.Unmapped(len(r.Basis))
	trees := graph.NewPartition(len(parents))
	levels = [][]int{nil}
	for i := range parents {
		if to := LeadOf(r, i).To; to != graph.Undefined && trees.Join(i, to) {
			parents[i] = to
		} else {
			levels[0] = append(levels[0], i)
		}
	}
	children := graph.Preimages(parents, len(parents))
	for {
		var next []int
		for _, i := range levels[len(levels)-1] {
			next = append(next, children[i]...)
		}
		if next == nil {
			return parents, levels
		}
		levels = append(levels, next)
	}
}

// tree draws the basis in columns, the errors first, so that each arrow spans only the gap between two columns.
func tree(r *search.Result) (whole scene.Block, linked bool) {
	parents, levels := forest(r)
	if len(levels) == 1 {
		return whole, false
	}
	frames := make([]layout.Rect, len(parents))
	middle := func(i int) float64 { return (frames[i].Min.Y + frames[i].Max.Y) / 2 }
	name := func(i int) string { return "#" + strconv.Itoa(i+1) }
	for depth, level := range levels {
		panels, labels := make([]Panel, len(level)), make([]scene.Text, len(level))
		width, stub := 0.0, 0.0
		for k, i := range level {
			if panels[k] = member(r, i); depth > 0 { // the arrow says it
				lead := LeadOf(r, i)
				panels[k].Notes = slices.DeleteFunc(panels[k].Notes, func(note string) bool { return note == lead.Way() })
				labels[k] = scene.Text{Content: scene.Legible(lead.Rule, maxText), Size: 11, Colour: scene.Ink}
			}
			width, stub = max(width, panels[k].width()), max(stub, labels[k].Extent().X+12)
		}
		blocks, wishes := make([]scene.Block, len(level)), make([]float64, len(level))
		for k, i := range level {
			if blocks[k] = panels[k].block(width, 0); depth > 0 {
				wishes[k] = middle(parents[i]) - blocks[k].Size.Y/2
			}
		}
		x := 0.0
		if depth > 0 {
			x = whole.Size.X + 70 + stub
		}
		for k, y := range spread(blocks, wishes) {
			i, corner := level[k], scene.Point{X: x, Y: y}
			frames[i] = layout.Rect{Min: corner, Max: corner.Add(blocks[k].Size)}
			if whole.Place(corner, blocks[k]); depth > 0 {
				from, to := scene.Point{X: x, Y: middle(i)}, scene.Point{X: frames[parents[i]].Max.X, Y: middle(parents[i])}
				whole.Link(from, to, stub, name(i), name(parents[i]), labels[k])
			}
		}
	}
	return whole, true
}

// spread returns heights for a column of blocks, in order, below 0 and as near to the wishes as they can be.
func spread(blocks []scene.Block, wishes []float64) []float64 {
	type pool struct{ sum, count float64 } // of neighbours that touch, and so move as one
	var pools []pool
	tops := make([]float64, len(blocks))
	stack := 0.0
	for k, b := range blocks {
		tops[k], stack = stack, stack+b.Size.Y+gap
		p := pool{wishes[k] - tops[k], 1}
		for last := len(pools) - 1; last >= 0 && pools[last].sum/pools[last].count > p.sum/p.count; last-- {
			p, pools = pool{p.sum + pools[last].sum, p.count + pools[last].count}, pools[:last]
		}
		pools = append(pools, p)
	}
	k := 0
	for _, p := range pools {
		for range int(p.count) {
			tops[k] += max(0, p.sum/p.count)
			k++
		}
	}
	return tops
}

// Round draws the working set after round number of a search, with what was
// added and dropped. If there are more than limit graphs, the changes are drawn first.
func Round(ctx context.Context, number int, round search.Round, limit int) scene.Picture {
	added := make(map[*graph.Graph]bool, len(round.Added))
	for _, g := range round.Added {
		added[g] = true
	}
	kept := slices.DeleteFunc(slices.Clone(round.WorkingSet), func(g *graph.Graph) bool { return added[g] })
	graphs := slices.Concat(round.Added, round.Removed, kept)
	kind := func(i int) (string, Tone) {
		switch {
		case number == 0:
			return "error", Bad
		case i < len(round.Added):
			return "+ added", Added
		case i < len(round.Added)+len(round.Removed):
			return "− dropped", Dropped
		}
		return "kept", Usual
	}
	title := fmt.Sprintf("Round %d: %s in the working set", number, Count(len(round.WorkingSet), "graph"))
	explanation := fmt.Sprintf("%s added, %s dropped, %s kept. A graph is dropped when a smaller one is found below it.", Number(len(round.Added)), Number(len(round.Removed)), Number(len(kept)))
	if number == 0 {
		explanation = "The search starts with the error graphs."
	}
	return titled(title, explanation, gallery(ctx, len(graphs), limit, "graph",
		func(i int) scene.Block {
			word, tone := kind(i)
			panel := GraphPanel(word, graphs[i])
			panel.Tone = tone
			return panel.Block()
		},
		func(i int) string {
			word, _ := kind(i)
			return word + ": " + Notation(graphs[i])
		}))
}
