package figure

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
)

// HasPatterns reports whether the result speaks of patterns with conditions, and not only of graphs.
func HasPatterns(r *search.Result) bool {
	return len(r.Patterns) > 0 || r.Proof != nil && r.Proof.ByPatterns != nil
}

// Numbered is a pattern of a result. The graphs of the basis are numbered first, and then the other patterns.
type Numbered struct {
	*rewrite.Pattern
	Index int
	Role  string // such as "error 1" or "lemma 2", if the model has it
	Claim string // what a proof says with it
}

// Panel shows the pattern, with its claim as a note.
func (n Numbered) Panel() Panel {
	p := PatternPanel(strings.Join(sentences(memberName(n.Index), n.Role), ": "), n.Pattern)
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
func PatternsOf(r *search.Result) (p Patterns) {
	all := numberedPatterns(r)
	folded := make([]bool, len(all))
	if r.Proof != nil && r.Proof.ByPatterns != nil {
		proof := r.Proof.ByPatterns
		for _, line := range invariantLines(r.Proof) {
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
	p.Idea = slices.DeleteFunc(all, func(n Numbered) bool { return folded[n.Index] })
	switch count := Count(len(p.Idea), "pattern"); {
	case r.Complete:
		p.Title, p.Explanation = "Basis: "+count, "A graph has one of these patterns if it has an error, or rewrites to a graph that has one."
	case r.Proof != nil:
		p.Title, p.Explanation = "Patterns: "+count, "No reachable graph has one of these patterns. No initial graph has one, no rule brings one about, and a graph with an error has one or breaks an invariant."
	default:
		p.Title, p.Explanation = "Working set: "+count, "The search ended before it was complete. These are the patterns that it had found."
	}
	p.Explanation += " " + PatternKey
	return p
}

func numberedPatterns(r *search.Result) []Numbered {
	roles := map[string]string{}
	for i, p := range r.System.Lemmas {
		roles[notation.Pattern(p)] = "lemma " + strconv.Itoa(i+1)
	}
	for i, p := range r.System.ErrorPatterns() {
		roles[notation.Pattern(p)] = "error " + strconv.Itoa(i+1)
	}
	var all []Numbered
	for i, p := range r.AllPatterns() {
		n := Numbered{Pattern: p, Index: i, Role: roles[notation.Pattern(p)]}
		if r.Proof != nil && !r.Complete {
			n.Claim = Claim(p, r.System.Simple)
		}
		all = append(all, n)
	}
	return all
}

// invariantLines says the sorts and the balances of a proof by patterns.
func invariantLines(proof *search.Proof) (lines []string) {
	for _, balance := range proof.ByPatterns.Balances {
		lines = append(lines, "Counting edges, "+formula(balance.Weights, balance.Limit))
	}
	return lines
}

// patternSections shows the patterns that carry the idea, and says the obvious ones in lines.
func patternSections(ctx context.Context, r *search.Result, o Options) Figure {
	p := PatternsOf(r)
	f := Figure{o.gallery(ctx, len(p.Idea), "pattern",
		func(i int) Panel { return p.Idea[i].Panel() },
		func(i int) string { return memberName(p.Idea[i].Index) + ": " + PatternText(p.Idea[i].Pattern) },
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
