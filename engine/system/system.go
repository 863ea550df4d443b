// Package system describes what is to be verified: a graph transformation
// system (Definition 6 of the paper) with its order, its initial graphs and its
// errors, which is the input of Procedure 1. It refuses what the theory does
// not cover, and warns of likely slips.
package system

import (
	"slices"
	"strconv"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

// System is a model. It must not change once it is in use; copy it instead.
type System struct {
	Name     string
	Order    order.Order // nil means order.Subgraph
	Matching rewrite.Matching
	Bound    order.Bound
	Rules    []*rewrite.Rule
	Initial  []*graph.Graph
	Errors   []*graph.Graph

	// ErrorGuards[i] holds the conditions of Errors[i]. The list may be shorter, or empty.
	ErrorGuards []rewrite.Guard

	// ErrorNames[i] is what traces and pictures call Errors[i], in place of its number. It too may be shorter, or empty.
	ErrorNames []string

	Simple rewrite.Facts
	Setup  []*rewrite.Rule    // may be applied only before the first of Rules
	Lemmas []*rewrite.Pattern // believed to be unreachable, and never trusted

	Position source.Position // where the system was written, if known
	Warnings []string        // from reading it; every result repeats them

	// Advice tells how to give the system an error, in case it has none. If empty, the advice for a Lua model is given.
	Advice string

	// Places says where single initial graphs, and the graphs of errors and lemmas,
	// were written. It serves warnings only, and may lack any of them.
	Places map[*graph.Graph]source.Position

	// Watched lists labels that errors ask for which the model has, but this system does not. It only spares them a warning.
	Watched []string

	// Code is for whoever supplied an order that is not built in, or
	// Bound.Within: all that is needed to make them again. The engine only
	// carries it into the result.
	Code *Code

	examined *System // the system itself if Warnings has its slips, which a copy may no longer have
}

// Code is the scripts behind the parts of a system that are functions.
type Code struct {
	Files    map[string]string // their text, by name
	Settings map[string]string // how they were run; a key that ends in ".file" only names a file
}

// Graphs returns every graph of the system, those in its rules and conditions included.
func (s *System) Graphs() []*graph.Graph {
	var graphs []*graph.Graph
	for _, r := range s.AllRules() {
		graphs = append(graphs, r.Graphs()...)
	}
	graphs = append(graphs, s.Initial...)
	for _, p := range slices.Concat(s.ErrorPatterns(), s.Lemmas) {
		graphs = append(graphs, p.Graphs()...)
	}
	return graphs
}

// AllRules returns the rules, followed by the set-up rules.
func (s *System) AllRules() []*rewrite.Rule { return slices.Concat(s.Rules, s.Setup) }

// RulesNamed returns the rules, or else the set-up rules, that have the name.
func (s *System) RulesNamed(name string, setup bool) []*rewrite.Rule {
	rules := s.Rules
	if setup {
		rules = s.Setup
	}
	return slices.DeleteFunc(slices.Clone(rules), func(r *rewrite.Rule) bool { return r.Name != name })
}

// WholeRules returns the given rules without the cases of which another is missing.
func (s *System) WholeRules(rules []*rewrite.Rule) []*rewrite.Rule {
	missing := map[string]int{}
	for _, r := range s.Rules {
		missing[r.Name]++
	}
	for _, r := range rules {
		missing[r.Name]--
	}
	return slices.DeleteFunc(slices.Clone(rules), func(r *rewrite.Rule) bool { return r.Case && missing[r.Name] > 0 })
}

// ErrorName returns what follows the word "error" to name the one with an index: its quoted name, or else its number.
func (s *System) ErrorName(i int) string {
	if s != nil && 0 <= i && i < len(s.ErrorNames) {
		return strconv.Quote(s.ErrorNames[i])
	}
	return strconv.Itoa(i + 1)
}

// ReplaceErrors is SetErrors for asking a model another question: what its own errors ask for is then Watched.
func (s *System) ReplaceErrors(patterns []*rewrite.Pattern) {
	for _, p := range s.ErrorPatterns() {
		for _, label := range graph.Labels(p.Graphs()...) {
			if !slices.Contains(s.Watched, label.Name) {
				s.Watched = append(slices.Clip(s.Watched), label.Name)
			}
		}
	}
	s.SetErrors(patterns)
}

// SetErrors replaces Errors and ErrorGuards, and drops ErrorNames.
func (s *System) SetErrors(patterns []*rewrite.Pattern) {
	s.Errors, s.ErrorGuards, s.ErrorNames = nil, nil, nil
	for i, p := range patterns {
		if s.Errors = append(s.Errors, p.Graph); !p.IsZero() {
			s.ErrorGuards = append(append(s.ErrorGuards, make([]rewrite.Guard, i-len(s.ErrorGuards))...), p.Guard)
		}
	}
}

// ErrorPatterns returns the errors with their conditions.
func (s *System) ErrorPatterns() []*rewrite.Pattern {
	patterns := make([]*rewrite.Pattern, len(s.Errors))
	for i := range patterns {
		patterns[i] = s.errorPattern(i)
	}
	return patterns
}

func (s *System) errorPattern(i int) *rewrite.Pattern {
	if i < len(s.ErrorGuards) {
		return &rewrite.Pattern{Graph: s.Errors[i], Guard: s.ErrorGuards[i]}
	}
	return &rewrite.Pattern{Graph: s.Errors[i]}
}

// NeedsPatterns reports whether the system says something that the paper's
// backward step would ignore. Lemmas do not count, as they change no run.
func (s *System) NeedsPatterns() bool {
	return !s.Simple.IsZero() || len(s.Setup) > 0 ||
		slices.ContainsFunc(s.ErrorGuards, func(g rewrite.Guard) bool { return !g.IsZero() }) ||
		slices.ContainsFunc(s.Rules, (*rewrite.Rule).NeedsPatterns)
}

// Labels returns all labels that occur anywhere in the system, sorted by name.
func (s *System) Labels() []graph.Label { return graph.Labels(s.Graphs()...) }

// Class returns the bound together with the order's own class.
func (s *System) Class() order.Bound {
	if s.Order == nil {
		return s.Bound
	}
	return s.Bound.And(s.Order.Class())
}
