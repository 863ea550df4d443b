package terminal

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/source"
)

// patterns ends a sentence that introduces n patterns in an order.
func patterns(n int, o order.Order) string {
	text := "any of these " + Count(n, "pattern")
	if n == 1 {
		text = "this pattern"
	}
	switch does := order.Of(o); {
	case does.IsInclusion():
		return text + ":"
	case does.KeepsAll():
		return text + " as an induced subgraph:"
	case does.ContractsAll():
		return text + " as a minor:"
	}
	return text + ` in the order "` + o.Name() + `":`
}

// proofOrder returns the order of a result's patterns: the built-in one that its proof names, or else the system's.
func proofOrder(r *search.Result) order.Order {
	if r.Proof != nil {
		if builtin, err := order.ByName(r.Proof.Order); err == nil {
			return builtin
		}
	}
	return r.System.Order
}

// readableProof is the most patterns that the idea of a proof by patterns may have to be shown whole. Of a longer one, only a taste is of use.
const readableProof = 60

// proof writes why no run reaches an error, and reports whether it left something out.
func (t *Terminal) proof(r *search.Result) (cut bool) {
	proof := r.Proof
	if proof == nil {
		proof = &search.Proof{Order: r.System.Order.Name()}
	}
	if len(proof.States) > 0 {
		t.Paragraph("The system can reach only " + Count(len(proof.States), "graph") + ", and no error:")
		return t.graphs(proof.States, shortList, nil)
	}
	if idea := r.Idea(); len(idea) > 0 {
		verb, most := "contains ", shortList
		if r.IsByPatterns() {
			verb = "has " // what a pattern says is absent is not contained
			if len(idea) <= readableProof {
				most = len(idea)
			}
		}
		t.Paragraph("No reachable graph " + verb + patterns(len(idea), proofOrder(r)))
		cut = t.patternList(idea, most)
	}
	counts := proof.Counts
	if by := proof.ByPatterns; by != nil {
		cut = t.support(by) || cut
		for _, balance := range by.Balances {
			counts = append(slices.Clip(counts), search.Count(balance))
		}
	}
	for _, types := range proof.TypeGraphs {
		if len(types) == 1 {
			t.Paragraph("Every reachable graph maps into this type graph:")
		} else {
			t.Paragraph("Every reachable graph maps into one of these " + Count(len(types), "type graph") + ":")
		}
		cut = t.graphs(types, shortList, nil) || cut
	}
	if len(counts) > 0 {
		t.Paragraph("In every reachable graph, where #A is the number of edges labelled A:")
	}
	for i, count := range counts {
		if i == shortList {
			t.Item("... and " + Number(len(counts)-i) + " more")
			return true
		}
		t.Item(inequality(count))
	}
	return cut
}

// support writes what a proof by patterns rests on beside its idea, and reports whether it left something out.
func (t *Terminal) support(by *search.ByPatterns) (cut bool) {
	if len(by.Obvious) > 0 {
		t.Paragraph("The proof also shows that in every reachable graph:")
		for _, obvious := range by.Obvious[:min(len(by.Obvious), shortList)] {
			t.Item(source.Printable(obvious.Line))
		}
		if cut = len(by.Obvious) > shortList; cut {
			t.Item("... and " + Number(len(by.Obvious)-shortList) + " more")
		}
	}
	if len(by.Setup) > 0 {
		t.Paragraph("No graph that the set-up rules alone make has " + patterns(len(by.Setup), order.Subgraph))
		cut = t.patternList(by.Setup, shortList) || cut
	}
	return cut
}

// inequality writes a count with the terms that have a negative weight on the right.
func inequality(count search.Count) string {
	var sides [2][]string
	for _, w := range count.Weights {
		side, term := 0, "#"+notation.Label(w.Label)
		if w.Weight < 0 {
			side, w.Weight = 1, -w.Weight
		}
		if w.Weight != 1 {
			term = strconv.Itoa(w.Weight) + " " + term
		}
		sides[side] = append(sides[side], term)
	}
	if count.Limit < 0 {
		sides[0] = append(sides[0], strconv.Itoa(-count.Limit))
	} else if count.Limit > 0 {
		sides[1] = append(sides[1], strconv.Itoa(count.Limit))
	}
	sum := func(terms []string) string { return cmp.Or(strings.Join(abbreviated(terms), " + "), "0") }
	return sum(sides[0]) + " <= " + sum(sides[1])
}
