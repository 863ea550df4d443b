// Package result is the shape of an answer: a verdict with its basis, proof or
// trace. The searches write it and package verify reads it, so it lies below
// both. Packages search and trace give its types their public names.
package result

import (
	"fmt"
	"strings"
	"time"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Verdict is what a result shows about the initial graphs.
type Verdict string

const (
	// NoVerdict is the verdict on a system without initial graphs.
	NoVerdict Verdict = ""
	// Safe means that no run reaches a graph above an error.
	Safe Verdict = "safe"
	// Unsafe comes with a trace that uses only the system's own rules.
	Unsafe Verdict = "unsafe"
	// Unknown means that the search was stopped, or that its order fails a law.
	Unknown Verdict = "unknown"
	// SafeWithinBound means that no run that stays inside the bound reaches an error.
	SafeWithinBound Verdict = "safe-within-bound"
	// UnsafeIfLossy comes with a trace that needs steps down the order.
	UnsafeIfLossy Verdict = "unsafe-if-lossy"
)

// Result is the outcome of a search. All indices count from 0. Apart from
// Stats.Elapsed, a search that is not stopped gives the same result on every run.
type Result struct {
	System   *system.System // as the search saw it: see System.Ready
	Verdict  Verdict
	Reason   string // one sentence for a person, without a full stop
	Complete bool   // Basis is the whole basis

	// Advice goes with a check that ends in neither Safe nor Unsafe: sentences
	// like Reason that say how far it came, and what might help it.
	Advice []string

	// Basis is the whole basis, or the patterns of Proof, or the working set of
	// a search that ended early, up to MaxPartial graphs. Error graphs come first, the others by size.
	Basis []*graph.Graph
	Links []Link // one for each graph of Basis

	// Patterns holds those patterns of a proof, or of a basis of patterns, that are no plain graphs.
	Patterns []*rewrite.Pattern

	Trace    *Trace  // with Unsafe and UnsafeIfLossy
	Proof    *Proof  // with Safe
	Rounds   []Round // if Options.Rounds was set: round 0 holds the error graphs
	State    *State  // if the search was stopped: what Options.Resume needs
	Warnings []string
	Stats    Stats
}

// SetTrace gives the result a replayed trace, and the verdict that goes with it.
func (r *Result) SetTrace(t *Trace) {
	r.Trace, r.Verdict = t, Unsafe
	setup, name := t.SetupSteps(), r.System.ErrorName(t.Error)
	r.Reason = fmt.Sprintf("initial graph %d reaches error %s in %s", t.Initial+1, name, steps(len(t.Steps)-setup, "step"))
	switch {
	case t.IsLossy():
		r.Verdict = UnsafeIfLossy
		r.Reason = fmt.Sprintf("initial graph %d reaches error %s if the system may also step down in the order, as marked in the trace; "+
			"no run without such a step was found", t.Initial+1, name)
	case len(t.Steps) == 0:
		r.Reason = fmt.Sprintf("initial graph %d is itself above error %s", t.Initial+1, name)
	case len(t.Steps) == setup:
		r.Reason = fmt.Sprintf("initial graph %d reaches error %s in %s", t.Initial+1, name, steps(setup, "set-up step"))
	case setup > 0:
		r.Reason += ", after " + steps(setup, "set-up step")
	}
}

func steps(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Way names the rules of a link, the first few if there are many.
func (r *Result) Way(link Link) string {
	const most = 3
	var names []string
	for i, rule := range link.Rules {
		if i == most-1 && len(link.Rules) > most {
			return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(link.Rules)-i)
		}
		names = append(names, r.System.Rules[rule].Name)
	}
	return strings.Join(names, ", ")
}

// MaxPartial is the limit on the Basis of a search that ended early, so that a stop is quick. Its State has all graphs.
const MaxPartial = 50_000

// Link says how a graph of the basis leads to an error.
type Link struct {
	Error int   // the error graph that it leads to in the end
	Steps int   // how many rules the search followed back from there; 0 for that error graph itself
	Rules []int // the first of those rules, as many as it takes to get above To
	To    int   // a graph of the basis that is fewer steps from the error, or graph.Undefined if the rules go all the way
	Guess bool  // the graph is a guessed part of a predecessor, or of the error, and need not lead anywhere itself
}

// Proof shows that no run reaches an error. With the result's Basis as its
// patterns, it says: no reachable graph is above a pattern. That holds because
// no initial graph is above one, and each error and each predecessor of a pattern
// is above a pattern or breaks an invariant. If States is set, it is the whole proof.
type Proof struct {
	// Order names the order of the patterns. It is the system's own, or
	// "subgraph" for a system with the induced order, which proves more.
	Order string

	// TypeGraphs are invariants: every reachable graph maps into some graph of each list.
	TypeGraphs [][]*graph.Graph

	// Counts are invariants too.
	Counts []Count

	// States lists all reachable graphs of a finite system. None is above an error.
	States []*graph.Graph

	// ByPatterns is set if the proof, or the complete basis, was found by the search over
	// patterns with conditions. It then has no type graphs, counts or states.
	ByPatterns *ByPatterns
}

// Count is an invariant: in every reachable graph, the weights of the edges add up to at most Limit.
type Count struct {
	Weights []Weight // sorted by label; other labels weigh nothing
	Limit   int
}

// Weight is what each edge with a label adds to a Count, where it is positive, or to a Balance.
type Weight struct {
	Label  string
	Weight int
}

// Round is the working set after one backward step of the paper's Procedure 1.
// A graph is the same pointer in every round that has it.
type Round struct {
	WorkingSet []*graph.Graph
	Added      []*graph.Graph // in WorkingSet, but not in that of the round before
	Removed    []*graph.Graph // the other way round
}

// Stats counts a search's work.
type Stats struct {
	Rounds     int // the paper's rounds; 0 unless the search went in rounds
	Expanded   int // graphs whose predecessors were computed
	Candidates int // predecessors that were looked at
	Largest    int // nodes and edges of the largest graph kept
	Explored   int // reachable graphs that check visited forwards
	History    []Sample
	Elapsed    time.Duration
}

// Sample is the size of a search at one point. A history has a few hundred at most.
type Sample struct {
	Expanded int // as in Stats
	Kept     int // graphs in the working set
	Waiting  int // graphs whose turn has not come
}
