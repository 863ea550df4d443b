package result

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
)

// Trace is a run from an initial graph to a graph above an error. A node keeps
// its name along it, and no name is used for two nodes. Indices count from 0.
type Trace struct {
	Initial, Error int
	Start          *graph.Graph
	Steps          []Step

	// Found is the order morphism from the last graph onto the error graph: the
	// items on which it is defined are the error pattern.
	Found *graph.Morphism
}

// Step is one step of a trace. A trace read from a file has no morphisms until
// Replay has filled them in.
type Step struct {
	Rule  string // the rule's name, unless the step is lossy
	Lossy bool   // a step down the order that no rule performs
	Setup bool   // the rule is a set-up rule
	Graph *graph.Graph

	Match *graph.Morphism // from the rule's left side into the graph before; nil if lossy
	Track *graph.Morphism // from the graph before to Graph: what is kept, deleted and merged

	Blocked *Blocked // why a lossy step is needed, where that is known
}

// Blocked says which rule could not be applied without a lossy step.
type Blocked struct {
	Rule string

	// Guards lists what stood in its way: "unless " or "forall ", and then that graph or
	// part in the notation. It is empty if the rule's left side was there only as a minor.
	Guards []string
}

// String returns a sentence without a full stop.
func (b *Blocked) String() string {
	if len(b.Guards) == 0 {
		return fmt.Sprintf("rule %q has no match here without this step", b.Rule)
	}
	return fmt.Sprintf("rule %q is blocked by its %s", b.Rule, strings.Join(b.Guards, " and its "))
}

// Last returns the graph in which the trace ends.
func (t *Trace) Last() *graph.Graph {
	if len(t.Steps) == 0 {
		return t.Start
	}
	return t.Steps[len(t.Steps)-1].Graph
}

// SetupSteps returns how many steps at the start of the trace are taken by set-up rules.
func (t *Trace) SetupSteps() int {
	n := 0
	for n < len(t.Steps) && t.Steps[n].Setup {
		n++
	}
	return n
}

// Folded returns the trace without its set-up steps, which starts at the graph that they make.
func (t *Trace) Folded() *Trace {
	folded, n := *t, t.SetupSteps()
	if n > 0 {
		folded.Start, folded.Steps = t.Steps[n-1].Graph, t.Steps[n:]
	}
	return &folded
}

// IsLossy reports whether some step is lossy.
func (t *Trace) IsLossy() bool {
	return slices.ContainsFunc(t.Steps, func(s Step) bool { return s.Lossy })
}
