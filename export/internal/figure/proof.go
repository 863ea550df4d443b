package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/search"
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
			counts.Formulas = append(counts.Formulas, formula(count.Weights, count.Limit))
		}
		exhibits = append(exhibits, counts)
	}
	return exhibits
}

// formula writes a limit on a weighted count, with the negative weights on the right.
func formula(weights []search.Weight, limit int) string {
	var sides [2][]string
	for _, w := range weights {
		side, term := 0, notation.Label(w.Label)
		if w.Weight < 0 {
			side, w.Weight = 1, -w.Weight
		}
		if w.Weight != 1 {
			term = fmt.Sprintf("%d × %s", w.Weight, term)
		}
		sides[side] = append(sides[side], term)
	}
	if limit != 0 || sides[1] == nil {
		sides[1] = append(sides[1], strconv.Itoa(limit))
	}
	return cmp.Or(strings.Join(sides[0], " + "), "0") + " ≤ " + strings.Replace(strings.Join(sides[1], " + "), "+ -", "− ", 1)
}

// HasBasis reports whether the result's list of graphs says anything: a proof by states or by invariants may need no pattern.
func HasBasis(r *search.Result) bool {
	return len(r.Basis) > 0 || r.IsByPatterns() || r.Proof == nil && r.Trace == nil
}

// Result shows what backs the verdict: the trace, or the basis and the rest of the proof.
func Result(ctx context.Context, r *search.Result, o Options) Figure {
	if r.Trace != nil {
		return Trace(ctx, r, o)
	}
	f := Figure{{Title: Headline(r), Explanation: strings.TrimSpace(Sentence(r.Reason) + " " + Key)}}
	if HasBasis(r) {
		f = append(f, Basis(ctx, r, o)...)
	}
	for _, exhibit := range Exhibits(r.Proof) {
		s := o.lines(exhibit.Formulas)
		if exhibit.Formulas == nil {
			s = o.numbered(ctx, exhibit.Noun, exhibit.Graphs)
		}
		f = append(f, s.titled(exhibit.Title, exhibit.Explanation))
	}
	return f
}

// lines is a section of statements.
func (o Options) lines(all []string) Section {
	if len(all) <= o.Limit {
		return Section{Lines: all}
	}
	census := fmt.Sprintf("%s more are listed at the end of the picture's source file.", Number(len(all)-o.Limit))
	return Section{Lines: all[:o.Limit], Listed: all[o.Limit:], Census: census}
}

// Sentence gives a reason its capital and its full stop.
func Sentence(reason string) string {
	if reason == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(reason)
	return string(unicode.ToUpper(first)) + strings.TrimSuffix(reason[size:], ".") + "."
}

// sortLines says which edge ends may meet at a node, by the sorts of a proof.
func sortLines(r *search.Result) (lines []string) {
	arity, all := map[string]int{}, 0
	for _, label := range r.System.Labels() {
		arity[label.Name], all = label.Arity, all+label.Arity
	}
	for _, class := range r.Proof.ByPatterns.Sorts {
		var ends []string
		for _, port := range class {
			if nodes := slices.Repeat([]string{"_"}, arity[port.Label]); 0 <= port.End && port.End < len(nodes) {
				nodes[port.End] = "x"
				ends = append(ends, notation.Label(port.Label)+"("+strings.Join(nodes, ",")+")")
			}
		}
		if len(ends) < all { // or else the sort sets no nodes apart
			lines = append(lines, "a node x in one of these edges is in no others: "+strings.Join(ends, ", "))
		}
	}
	return lines
}

// balanceLines says the balances of a proof. Two that are each other's opposite are one equation.
func balanceLines(balances []search.Balance) (lines []string) {
	said := map[string]int{} // the line of each formula
	for _, b := range balances {
		opposite := slices.Clone(b.Weights)
		for i := range opposite {
			opposite[i].Weight = -opposite[i].Weight
		}
		if i, found := said[formula(opposite, -b.Limit)]; found {
			lines[i] = strings.Replace(lines[i], " ≤ ", " = ", 1)
			continue
		}
		text := formula(b.Weights, b.Limit)
		said[text], lines = len(lines), append(lines, "in numbers of edges, "+text)
	}
	return lines
}
