package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/export/internal/scene"
)

// BasisWords returns a heading for the result's list of graphs, and what they mean.
func BasisWords(r *search.Result) (title, explanation string) {
	dangerous := "from which an error can be reached"
	conditional := func(rule *rewrite.Rule) bool { return len(rule.Unless)+len(rule.Forall) > 0 }
	if !order.Of(r.System.Order).OnlyDeletes() || slices.ContainsFunc(r.System.Rules, conditional) {
		dangerous += ", perhaps with lossy steps"
	}
	count := Count(len(r.Basis), "graph")
	switch {
	case r.Complete:
		return "Basis: " + count, "These are the smallest graphs " + dangerous + " (" + Settings(r.System) + "). A state that contains one of them is in the same danger."
	case r.Proof != nil && len(r.Proof.States) == 0:
		return "Patterns: " + count, "No reachable graph contains one of these patterns, in the " + cmp.Or(r.Proof.Order, "system's") + " order. No initial graph contains one, and each error and each predecessor of a pattern contains one or breaks an invariant."
	}
	return "Working set: " + count, "The search ended before the basis was complete. These are the smallest graphs that it had found " + dangerous + "."
}

// Lead is how a graph of the basis leads to an error, in words.
type Lead struct {
	IsError bool
	Rule    string // the rules that come first on the way, or empty
	To      int    // the graph above which they lead, or graph.Undefined for the error itself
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
		lead.Rule, lead.To = r.Way(link), link.To
	}
	return lead
}

// Way says which rule leads where, or nothing.
func (l Lead) Way() string {
	switch rule := `"` + l.Rule + `"`; {
	case l.Rule == "":
		return ""
	case l.To == graph.Undefined:
		return rule + " leads to the error"
	default:
		return rule + " leads to " + memberName(l.To)
	}
}

func memberName(i int) string { return "#" + strconv.Itoa(i+1) }

// member draws graph i of the basis, and says where it leads. withWay is for a graph without an arrow.
func member(r *search.Result, i int, withWay bool) Panel {
	lead := LeadOf(r, i)
	panel := GraphPanel(memberName(i), r.Basis[i])
	if lead.IsError {
		panel.Title, panel.Tone = panel.Title+": "+lead.Goal, Bad
		return panel
	}
	if withWay && lead.Rule != "" { // wide enough not to break the rule's name
		panel.Body = scene.Centred(note(lead.Rule, titleWidth).Size.X+14, panel.Body)
		panel.Notes = append(panel.Notes, lead.Way())
	}
	panel.Notes = append(panel.Notes, sentences(lead.Goal)...)
	return panel
}

// Basis draws the first limit graphs of the result, and lists the others.
// While they are few enough, arrows show which rule leads from which to which.
func Basis(ctx context.Context, r *search.Result, limit int) scene.Picture {
	const maxTree = 250
	title, explanation := BasisWords(r)
	if n := len(r.Basis); n > 0 && n <= min(limit, maxTree) {
		if roots, children := forest(r); len(roots) < n {
			return titled(title, explanation+" An arrow means that its rules, in turn, rewrite one graph into something that contains the other.", scene.Picture{Block: trees(r, roots, children)})
		}
	}
	return titled(title, explanation, gallery(ctx, len(r.Basis), limit, "graph",
		func(i int) scene.Block { return member(r, i, true).Block() },
		func(i int) string {
			lead := LeadOf(r, i)
			return fmt.Sprintf("#%d: %s %v", i+1, Notation(r.Basis[i]), sentences(lead.Way(), lead.Goal))
		}))
}

// forest returns the graphs without an arrow, and for each graph those whose
// arrow leads to it. A link that would close a cycle gets no arrow.
func forest(r *search.Result) (roots []int, children [][]int) {
	children = make([][]int, len(r.Basis))
	trees := graph.NewPartition(len(r.Basis))
	for i := range r.Basis {
		if to := LeadOf(r, i).To; to != graph.Undefined && trees.Join(i, to) {
			children[to] = append(children[to], i)
		} else {
			roots = append(roots, i)
		}
	}
	return roots, children
}

// trees draws the whole basis with arrows: lone errors, then the trees, then other lone graphs.
func trees(r *search.Result, roots []int, children [][]int) scene.Block {
	var errors, linked, others []scene.Block
	for _, i := range roots {
		switch b, _ := tree(r, children, i, member(r, i, true)); {
		case len(children[i]) > 0:
			linked = append(linked, b)
		case LeadOf(r, i).IsError:
			errors = append(errors, b)
		default:
			others = append(others, b)
		}
	}
	middle := scene.Gallery(3*gap, linked...)
	width := max(middle.Size.X, scene.PageWidth)
	return scene.Column(2*gap, scene.Flow(width, gap, errors...), middle, scene.Flow(width, gap, others...))
}

// tree draws graph i with all that leads to it on its right. port is the height of the middle of its panel.
func tree(r *search.Result, children [][]int, i int, panel Panel) (whole scene.Block, port float64) {
	own := panel.Block()
	if len(children[i]) == 0 {
		return own, own.Size.Y / 2
	}
	blocks, ports, labels := make([]scene.Block, len(children[i])), make([]float64, len(children[i])), make([]scene.Text, len(children[i]))
	height, stub := 0.0, 0.0
	for k, child := range children[i] {
		blocks[k], ports[k] = tree(r, children, child, member(r, child, false))
		ports[k], height = height+ports[k], height+blocks[k].Size.Y+gap
		labels[k] = scene.Text{Content: scene.Legible(LeadOf(r, child).Rule, maxText), Size: 11, Colour: scene.Ink}
		stub = max(stub, labels[k].Extent().X+12)
	}
	port = (ports[0] + ports[len(ports)-1]) / 2
	lowered := max(0, own.Size.Y/2-port)
	port += lowered
	x := own.Size.X + stub + 20 + min(60, (ports[len(ports)-1]-ports[0])/8)
	whole.Place(scene.Point{Y: port - own.Size.Y/2}, own)
	whole.Place(scene.Point{X: x, Y: lowered}, scene.Column(gap, blocks...))
	for k, child := range children[i] {
		whole.Link(scene.Point{X: x, Y: lowered + ports[k]}, scene.Point{X: own.Size.X, Y: port}, stub, memberName(child), memberName(i), labels[k])
	}
	return whole, port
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
