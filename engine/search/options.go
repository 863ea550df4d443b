package search

import (
	"cmp"
	"time"

	"github.com/hypercover/hypercover/engine/order"
)

// Options tune a search. The zero value is ready for use. All functions in it,
// like those of the system, are called from the goroutine that runs the search.
//
// To stop a search, cancel its context. That is no error: the result is then
// incomplete, and its Reason has the text of context.Cause.
type Options struct {
	Jobs   int  // how many cores to use; 0 means all
	Rounds bool // search in the paper's rounds, and record them in the result

	// Patterns makes engine.Basis compute patterns with conditions, as it does anyway for a system that needs them.
	Patterns bool

	// Persist makes a check go on after a weak verdict, such as safe-within-bound,
	// until it has a strong one or is stopped. Set it only if something will stop it.
	Persist bool

	// Policy makes the search go in rounds, and is called after each. It returns
	// the reason to stop, or "" to go on.
	Policy func(*Search) (reason string, err error)

	// Progress is called often, many times a millisecond at worst.
	Progress func(Progress)

	// Save is given a result to resume from, each time that SaveEvery has passed,
	// or more rarely where saving would take over a tenth of the time. An error
	// ends the search and is returned.
	Save      func(*Result) error
	SaveEvery time.Duration

	// Resume is a result for the same system, to go on from. One for another system is refused.
	Resume *Result

	// Broken is what the order is known to get wrong. Package engine sets it.
	Broken Broken

	// Likeness makes the search fast under an order that is given by its steps. Package engine sets it.
	Likeness order.Likeness
}

// Broken names laws that an order fails. No verdict that rests on them is given.
type Broken struct {
	Safety string // a law without which the search can miss predecessors, or ""
	Bound  string // a law without which the bound can hide runs that stay inside it, or ""
	Beyond string // a law without which the search can miss predecessors outside the bound, or ""
}

// Against returns the broken law that a verdict would rest on, or "".
func (b Broken) Against(v Verdict) string {
	switch v {
	case Safe:
		return cmp.Or(b.Safety, b.Beyond)
	case SafeWithinBound:
		return cmp.Or(b.Safety, b.Bound)
	}
	return ""
}

// Progress is the size of a running search.
type Progress struct {
	Sample
	Largest int // nodes and edges of the largest graph kept
}

// InRounds reports whether the options make a search go in the paper's rounds.
func (o Options) InRounds() bool { return o.Rounds || o.Policy != nil }
