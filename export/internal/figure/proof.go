package figure

import (
	"context"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/export/internal/scene"
)

// Exhibit is a part of a proof other than its patterns.
type Exhibit struct {
	Title, Explanation string
	Noun               string // precedes the number of each graph
	Graphs             []*graph.Graph
	Formulas           []string
}

// Exhibits returns the reachable states or the invariants of a proof, which may be nil.
func Exhibits(proof *search.Proof) (exhibits []Exhibit) {
	if proof == nil {
		return nil
	}
	if len(proof.States) > 0 {
		exhibits = append(exhibits, Exhibit{
			Title:       "Reachable states: " + Count(len(proof.States), "graph"),
			Explanation: "The system is finite. These are all the graphs that it can reach, and none contains an error.",
			Noun:        "State ", Graphs: proof.States,
		})
	}
	for _, graphs := range proof.TypeGraphs {
		exhibits = append(exhibits, Exhibit{
			Title:       "Invariant: " + Count(len(graphs), "type graph"),
			Explanation: "Every reachable graph can be folded into a type graph shown here, with each edge landing on an edge of the same label. What cannot be folded so is unreachable.",
			Noun:        "Type graph ", Graphs: graphs,
		})
	}
	if len(proof.Counts) > 0 {
		counts := Exhibit{Title: "Invariant: " + Count(len(proof.Counts), "count"), Explanation: "In every reachable graph, the numbers of edges with these labels keep to these limits."}
		for _, count := range proof.Counts {
			counts.Formulas = append(counts.Formulas, formula(count))
		}
		exhibits = append(exhibits, counts)
	}
	return exhibits
}

func formula(count search.Count) string {
	terms := make([]string, len(count.Weights))
	for i, w := range count.Weights {
		if terms[i] = notation.Label(w.Label); w.Weight != 1 {
			terms[i] = fmt.Sprintf("%d × %s", w.Weight, terms[i])
		}
	}
	return fmt.Sprintf("%s ≤ %d", strings.Join(terms, " + "), count.Limit)
}

// HasBasis reports whether the result's list of graphs says anything: a proof by states or by invariants may need no pattern.
func HasBasis(r *search.Result) bool { return len(r.Basis) > 0 || r.Proof == nil && r.Trace == nil }

// Result draws what backs the verdict: the trace, or the basis and the rest of the proof.
func Result(ctx context.Context, r *search.Result, limit int) scene.Picture {
	if r.Trace != nil {
		return Trace(ctx, r, limit)
	}
	parts := []scene.Picture{titled(Headline(r), strings.TrimSpace(Sentence(r.Reason)+" "+Key), scene.Picture{})}
	if HasBasis(r) {
		parts = append(parts, Basis(ctx, r, limit))
	}
	for _, exhibit := range Exhibits(r.Proof) {
		content := numbered(ctx, exhibit.Noun, exhibit.Graphs, limit)
		if formulas := exhibit.Formulas; formulas != nil {
			content = gallery(ctx, len(formulas), limit, "count",
				func(i int) scene.Block {
					return scene.Framed(Usual.frame(), write(formulas[i], 11, false, scene.Ink, 700))
				},
				func(i int) string { return formulas[i] })
		}
		parts = append(parts, titled(exhibit.Title, exhibit.Explanation, content))
	}
	return stacked(parts...)
}

// Sentence gives a reason its capital and its full stop.
func Sentence(reason string) string {
	if reason == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(reason)
	return string(unicode.ToUpper(first)) + strings.TrimSuffix(reason[size:], ".") + "."
}
