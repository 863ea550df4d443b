package result

import (
	"slices"

	"github.com/hypercover/hypercover/engine/rewrite"
)

// ByPatterns marks a proof by patterns with conditions, and holds what it needs
// beside them. The patterns are the result's Basis and Patterns together.
//
// The proof says: no initial graph has a pattern, no rule leads from a graph
// without one to a graph with one, and a graph with an error has one. All three
// may take the sorts and the balances for granted.
type ByPatterns struct {
	// Setup lists further patterns, which no graph has that set-up rules alone make.
	Setup []*rewrite.Pattern

	// Sorts divides edge ends into classes, such that in every reachable graph all ends
	// at one node are in one class. Ends that are not listed form one more class.
	Sorts [][]Port

	// Balances hold in every reachable graph.
	Balances []Balance

	// Depth is how many times the checker must take a witness for a condition
	// that speaks of an earlier witness.
	Depth int

	// Obvious says some of the patterns in fewer words. It is only shown, and never checked.
	Obvious []Obvious
}

// Port is one end of the edges with a label.
type Port struct {
	Label string
	End   int
}

// Balance is an invariant like Count, but its weights may be negative.
// Two of them say that two counts are equal.
type Balance struct {
	Weights []Weight // sorted by label; other labels weigh nothing
	Limit   int
}

// Obvious is a readable line that stands for some entries of a result's Basis and Patterns.
type Obvious struct {
	Line            string
	Basis, Patterns []int
}

// IsByPatterns reports whether Basis and Patterns together are patterns that may say what is absent, even if none of them does.
func (r *Result) IsByPatterns() bool {
	return len(r.Patterns) > 0 || r.Complete && r.System.NeedsPatterns() || r.Proof != nil && r.Proof.ByPatterns != nil
}

// AllPatterns returns the graphs of Basis as patterns, followed by Patterns.
func (r *Result) AllPatterns() []*rewrite.Pattern {
	all := make([]*rewrite.Pattern, 0, len(r.Basis)+len(r.Patterns))
	for _, g := range r.Basis {
		all = append(all, &rewrite.Pattern{Graph: g})
	}
	return append(all, r.Patterns...)
}

// Idea returns those of AllPatterns for which no obvious line of the proof stands.
func (r *Result) Idea() []*rewrite.Pattern {
	all := r.AllPatterns()
	if r.Proof == nil || r.Proof.ByPatterns == nil {
		return all
	}
	said := map[int]bool{}
	for _, line := range r.Proof.ByPatterns.Obvious {
		for _, i := range line.Basis {
			said[i] = true
		}
		for _, i := range line.Patterns {
			said[len(r.Basis)+i] = true
		}
	}
	for i := range all {
		if said[i] {
			all[i] = nil
		}
	}
	return slices.DeleteFunc(all, func(p *rewrite.Pattern) bool { return p == nil })
}

// SortOf returns a function that gives the first class that lists an end, or the number of classes if none does.
func SortOf(sorts [][]Port) func(Port) int {
	classes := map[Port]int{}
	for i, class := range slices.Backward(sorts) {
		for _, port := range class {
			classes[port] = i
		}
	}
	return func(port Port) int {
		if class, ok := classes[port]; ok {
			return class
		}
		return len(sorts)
	}
}
