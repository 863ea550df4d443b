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
		lead.IsError, lead.Goal = true, "error "+r.System.ErrorName(link.Error)
	default:
		lead.Goal = fmt.Sprintf("error %s in %s", r.System.ErrorName(link.Error), Count(link.Steps, "step"))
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

// member shows graph i of the basis, with the given notes unless it is an error.
func member(r *search.Result, i int, notes ...string) Panel {
	panel := GraphPanel(memberName(i), r.Basis[i])
	if lead := LeadOf(r, i); lead.IsError {
		panel.Title, panel.Tone = panel.Title+": "+lead.Goal, Bad
	} else {
		panel.Notes = sentences(notes...)
	}
	return panel
}

// Basis shows the graphs of the result, as a grid by their distance from an error
// or as a tree. Of a result with patterns, it shows those.
func Basis(ctx context.Context, r *search.Result, o Options) Figure {
	if r.IsByPatterns() {
		return patternSections(ctx, r, o)
	}
	title, explanation := BasisWords(r)
	var roots []int
	var children [][]int
	if o.Tree && len(r.Basis) <= min(o.Limit, maxTree) {
		roots, children = forest(r)
	}
	asTree := children != nil && len(roots) < len(r.Basis)
	s := o.gallery(ctx, len(r.Basis), "graph",
		func(i int) Panel {
			switch lead := LeadOf(r, i); {
			case asTree && !slices.Contains(roots, i):
				return member(r, i, lead.Goal)
			case asTree || o.Plain:
				return member(r, i, lead.Way(), lead.Goal)
			default:
				return member(r, i, lead.Way())
			}
		},
		func(i int) string {
			lead := LeadOf(r, i)
			return fmt.Sprintf("#%d: %s %v", i+1, Notation(r.Basis[i]), sentences(lead.Way(), lead.Goal))
		})
	switch {
	case asTree && len(s.Panels) == len(r.Basis):
		explanation += " An arrow means that its rules, in turn, rewrite one graph into something that contains the other."
		s.Arrange = func(panels []Panel) scene.Block { return trees(r, panels, roots, children) }
		for to, from := range children {
			for _, i := range from {
				s.Links = append(s.Links, Link{From: i, To: to, Label: LeadOf(r, i).Rule})
			}
		}
	case len(r.Links) >= len(r.Basis) && len(r.Basis) > 0:
		order := byDistance(r, len(s.Panels))
		unsorted := slices.Clone(s.Panels)
		for k, i := range order {
			s.Panels[k] = unsorted[i]
		}
		s.Arrange = func(panels []Panel) scene.Block { return grid(r, order, panels) }
	}
	return Figure{s.titled(title, explanation)}
}

// Round shows the working set after round number of a search, with what was
// added and dropped. If not all can be drawn, the changes come first.
func Round(ctx context.Context, number int, round search.Round, o Options) Figure {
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
	return Figure{o.gallery(ctx, len(graphs), "graph",
		func(i int) Panel {
			word, tone := kind(i)
			panel := GraphPanel(word, graphs[i])
			panel.Tone, panel.name = tone, "g"+strconv.Itoa(i+1)
			return panel
		},
		func(i int) string {
			word, _ := kind(i)
			return word + ": " + Notation(graphs[i])
		}).titled(title, explanation)}
}
