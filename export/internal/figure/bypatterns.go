package figure

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
)

// Numbered is a pattern of a result. Those that carry the idea are numbered first, as on the terminal.
type Numbered struct {
	*rewrite.Pattern
	Name  string // such as "Pattern 3"
	Role  string // such as "error 1" or "lemma 2", if the model has it
	Claim string // what a proof says with it
}

// Panel shows the pattern, with its claim as a note.
func (n Numbered) Panel() Panel {
	p := PatternPanel(strings.Join(sentences(n.Name, n.Role), ": "), n.Pattern)
	if p.Notes, p.noteWidth = sentences(n.Claim), 190; strings.HasPrefix(n.Role, "error") {
		p.Tone = Bad
	}
	return p
}

// Obvious is a line that says a simple invariant, with the patterns that it stands for.
type Obvious struct {
	Line     string
	Patterns []Numbered
}

// Patterns is the patterns of a result, as they are shown.
type Patterns struct {
	Title, Explanation string
	Idea               []Numbered // those that no line stands for
	Obvious            []Obvious
	Setup              []*rewrite.Pattern // what the set-up rules alone never make
}

// The heading and the explanation of the obvious invariants.
const (
	ObviousTitle = "Obvious invariants"
	ObviousKey   = "These hold in every reachable graph. They are proved with the patterns, but do not carry the idea."
)

// PatternsOf sorts the patterns of a result into those that carry the idea and the obvious ones.
func PatternsOf(ctx context.Context, r *search.Result) (p Patterns) {
	all := numberedPatterns(ctx, r)
	folded := make([]bool, len(all))
	if r.Proof != nil && r.Proof.ByPatterns != nil {
		proof := r.Proof.ByPatterns
		for _, line := range slices.Concat(sortLines(r), balanceLines(proof.Balances)) {
			p.Obvious = append(p.Obvious, Obvious{Line: line})
		}
		for _, line := range proof.Obvious {
			obvious, indices := Obvious{Line: line.Line}, slices.Clone(line.Basis)
			for _, i := range line.Patterns {
				indices = append(indices, len(r.Basis)+i)
			}
			for _, i := range indices {
				if 0 <= i && i < len(all) { // nothing checks the lines of an edited result
					obvious.Patterns, folded[i] = append(obvious.Patterns, all[i]), true
				}
			}
			p.Obvious = append(p.Obvious, obvious)
		}
		p.Setup = proof.Setup
	}
	for i, n := range all {
		if !folded[i] {
			p.Idea = append(p.Idea, n)
		}
	}
	p.number()
	switch count := Count(len(p.Idea), "pattern"); {
	case r.Complete:
		p.Title, p.Explanation = "Basis: "+count, "A graph has one of these patterns if it has an error, or rewrites to a graph that has one."
	case r.Proof != nil:
		p.Title, p.Explanation = "Proof idea: "+count, "No reachable graph has one of these patterns. No initial graph has one, no rule brings one about, and a graph with an error has one or breaks an invariant."
	default:
		p.Title, p.Explanation = "Working set: "+count, "The search ended before it was complete. These are the patterns that it had found."
	}
	p.Explanation += " " + PatternKey
	return p
}

func (p Patterns) number() {
	lists, count := [][]Numbered{p.Idea}, 0
	for _, obvious := range p.Obvious {
		lists = append(lists, obvious.Patterns)
	}
	for _, list := range lists {
		for i := range list {
			count++
			list[i].Name = "Pattern " + strconv.Itoa(count)
		}
	}
}

func numberedPatterns(ctx context.Context, r *search.Result) []Numbered {
	var roles []string
	var shapes []*graph.Graph
	for i, p := range r.System.ErrorPatterns() {
		roles, shapes = append(roles, "error "+r.System.ErrorName(i)), append(shapes, shape(p))
	}
	for i, p := range r.System.Lemmas {
		roles, shapes = append(roles, "lemma "+strconv.Itoa(i+1)), append(shapes, shape(p))
	}
	var all []Numbered
	for _, p := range r.AllPatterns() {
		n, own := Numbered{Pattern: p}, shape(p)
		if i := slices.IndexFunc(shapes, func(g *graph.Graph) bool { return g.Size() == own.Size() && graph.Isomorphic(ctx, g, own) }); i >= 0 {
			n.Role = roles[i]
		}
		if r.Proof != nil && !r.Complete {
			n.Claim = Claim(p, r.System.Simple)
		}
		all = append(all, n)
	}
	return all
}

// patternSections shows the patterns that carry the idea, and says the obvious ones in lines.
func patternSections(ctx context.Context, r *search.Result, o Options) Figure {
	p := PatternsOf(ctx, r)
	f := Figure{o.gallery(ctx, len(p.Idea), "pattern",
		func(i int) Panel { return p.Idea[i].Panel() },
		func(i int) string { return p.Idea[i].Name + ": " + PatternText(p.Idea[i].Pattern) },
	).titled(p.Title, p.Explanation)}
	var lines []string
	for _, obvious := range p.Obvious {
		lines = append(lines, "· "+obvious.Line)
	}
	if lines != nil {
		f = append(f, o.lines(lines).titled(ObviousTitle, ObviousKey))
	}
	return f
}
