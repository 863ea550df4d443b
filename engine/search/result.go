package search

import "github.com/hypercover/hypercover/engine/internal/result"

// The shape of a result is defined below both the searches and the checker, in
// engine/internal/result, where each field is described. These are its public names.
type (
	// Result is the outcome of a search: a Verdict with its Reason, and the Basis, Proof or Trace that shows it.
	Result = result.Result
	// Verdict is what a result shows about the initial graphs.
	Verdict = result.Verdict
	// Link says how a graph of the basis leads to an error.
	Link = result.Link
	// Proof shows, with the result's Basis as its patterns, that no run reaches an error.
	Proof = result.Proof
	// Count is an invariant: in every reachable graph, the weights of the edges add up to at most Limit.
	Count = result.Count
	// Weight is what each edge with a label adds to a Count.
	Weight = result.Weight
	// ByPatterns is what a proof by patterns with conditions needs beside them.
	ByPatterns = result.ByPatterns
	// Port is one end of the edges with a label.
	Port = result.Port
	// Balance is an invariant like Count, but its weights may be negative.
	Balance = result.Balance
	// Obvious is a readable line that stands for some patterns of a proof.
	Obvious = result.Obvious
	// Round is the working set after one backward step of the paper's Procedure 1.
	Round = result.Round
	// State is a stopped search: the graphs that it has found.
	State = result.State
	// Found is what a search knows of a graph that it has found.
	Found = result.Found
	// Stage is how far the search has come with a graph.
	Stage = result.Stage
	// Stats counts a search's work.
	Stats = result.Stats
	// Sample is the size of a search at one point.
	Sample = result.Sample
)

const (
	// NoVerdict is the verdict on a system without initial graphs.
	NoVerdict = result.NoVerdict
	// Safe means that no run reaches a graph above an error.
	Safe = result.Safe
	// Unsafe comes with a trace that uses only the system's own rules.
	Unsafe = result.Unsafe
	// Unknown means that the search was stopped, or that its order fails a law.
	Unknown = result.Unknown
	// SafeWithinBound means that no run that stays inside the bound reaches an error.
	SafeWithinBound = result.SafeWithinBound
	// UnsafeIfLossy comes with a trace that needs steps down the order.
	UnsafeIfLossy = result.UnsafeIfLossy
)

const (
	// Waiting graphs have still to be compared with the working set.
	Waiting = result.Waiting
	// Kept graphs are in the working set; their predecessors have still to be computed.
	Kept = result.Kept
	// Expanded graphs are in the working set, and done with.
	Expanded = result.Expanded
	// Dropped graphs were found to be above a later one. Traces may pass through them.
	Dropped = result.Dropped
)

// MaxPartial is the limit on the Basis of a search that ended early, so that a stop is quick. Its State has all graphs.
const MaxPartial = result.MaxPartial

// NewState returns a state from graphs in the notation and what is known of each.
func NewState(round int, graphs []string, found []Found) *State {
	return result.NewState(round, graphs, found)
}
