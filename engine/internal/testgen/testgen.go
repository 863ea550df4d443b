// Package testgen draws small random systems with conditions, parts, facts and
// set-up rules, for property tests that run under enginetest.Check. It writes
// them in the notation, so they are what a user could have written.
package testgen

import (
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Features says what a system may have. Each has injective matching, counted
// labels and conditions on edges between matched nodes, unless a feature says otherwise.
type Features uint

// The features, which may be combined with "|".
const (
	Simple       Features = 1 << iota // no label, some labels or all are simple
	OnlySimple                        // all labels are simple
	Loose                             // "?" and "!="
	Further                           // conditions with further nodes
	Nested                            // conditions inside conditions
	Each                              // each parts
	Setup                             // set-up rules
	Delete                            // rules and parts that delete nodes
	Create                            // rules and parts that create nodes; set-up rules always may
	Merge                             // main rules that merge nodes or edges
	Forall                            // forall parts, in systems without simple labels
	ConflictFree                      // conflict-free matching, in some systems, which then have no parts and no simple labels
	Lemmas                            // lemmas, true or false

	// All is every feature that does not rule others out.
	All = (Lemmas<<1 - 1) &^ OnlySimple
)

// Labels are those that the systems use.
var Labels = []graph.Label{{Name: "A", Arity: 1}, {Name: "B", Arity: 1}, {Name: "E", Arity: 2}, {Name: "Z"}}

// System draws a valid system with up to so many rules, one initial graph and one error, and logs it.
func System(t *rapid.T, features Features, rules int) *system.System {
	w := &writer{t: t, features: features}
	sys := &system.System{Order: order.Subgraph, Matching: rewrite.Injective}
	switch {
	case features&OnlySimple != 0 || w.takes(Simple, 3):
		sys.Simple.All = true
	case w.takes(Simple, 2):
		for _, label := range Labels {
			if w.oneIn(2) {
				sys.Simple.Labels = append(sys.Simple.Labels, label.Name)
			}
		}
	case w.takes(ConflictFree, 3):
		sys.Matching, w.features = rewrite.ConflictFree, features&^(Each|Forall)
	}
	if !sys.Simple.IsZero() {
		w.features &^= Forall
	}
	for i := range 1 + w.below(rules) {
		sys.Rules = append(sys.Rules, must(notation.ParseRule(w.rule(fmt.Sprint("r", i)))))
	}
	sys.Initial = []*graph.Graph{Graph(t, sys, 3, 5)}
	sys.SetErrors([]*rewrite.Pattern{Pattern(t, features)})
	if w.takes(Lemmas, 3) {
		sys.Lemmas = []*rewrite.Pattern{Pattern(t, features)}
	}
	for w.features |= Create; len(sys.Setup) < 2 && w.takes(Setup, 2); {
		sys.Setup = append(sys.Setup, must(notation.ParseRule(w.rule(fmt.Sprint("s", len(sys.Setup))))))
	}
	t.Logf("%s", Describe(sys))
	return sys
}

// Pattern draws an error or a lemma.
func Pattern(t *rapid.T, features Features) *rewrite.Pattern {
	w := &writer{t: t, features: features}
	nodes := w.nodes("x", w.below(3), true)
	return must(notation.ParsePattern(join(w.edges(nodes, 1+w.below(3)), nodes, w.conditions(nodes, 0))))
}

// Graph draws a graph with up to so many nodes and edges, in which no facts of the system are parallel.
func Graph(t *rapid.T, sys *system.System, nodes, edges int) *graph.Graph {
	w := &writer{t: t}
	names := w.nodes("n", max(w.below(nodes+1), w.below(nodes+1)), false)
	return sys.Simple.Collapse(enginetest.Graph(join(names, w.edges(names, max(w.below(edges+1), w.below(edges+1)))))).Target
}

// Describe writes a system for the log of a failing test.
func Describe(sys *system.System) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s matching, simple %+v", sys.Matching, sys.Simple)
	for _, r := range sys.AllRules() {
		text := notation.Rule(r)
		fmt.Fprintf(&b, "\n  %s: %s", r.Name, notation.Inline(r))
		if parts := slices.Concat(text.Forall, text.Each); len(parts) > 0 {
			fmt.Fprintf(&b, "  %s %q", map[bool]string{true: "each", false: "forall"}[len(r.Each) > 0], parts)
		}
	}
	for _, g := range sys.Initial {
		fmt.Fprintf(&b, "\n  initial %q", notation.Graph(g))
	}
	for _, p := range sys.ErrorPatterns() {
		fmt.Fprintf(&b, "\n  error %q", notation.Pattern(p))
	}
	for _, p := range sys.Lemmas {
		fmt.Fprintf(&b, "\n  lemma %q", notation.Pattern(p))
	}
	return b.String()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
