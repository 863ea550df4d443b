package system

import (
	"cmp"
	"fmt"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

// Validate reports, as a *source.Error, a malformed rule or graph, a negative
// bound, or a label with two arities.
func (s *System) Validate() error {
	if s.Bound.Path.Max < 0 || s.Bound.Multiplicity.Max < 0 {
		return source.Errorf(s.Position, "a bound cannot be negative")
	}
	first := map[string]use{}
	for _, u := range s.uses() {
		if err := u.validate(); err != nil {
			return source.Errorf(u.at, "%s: %v", u.what, err)
		}
		for i, g := range u.graphs {
			for _, label := range graph.Labels(g) {
				earlier, ok := first[label.Name]
				if u.arity = label.Arity; !ok {
					first[label.Name] = u
				} else if earlier.arity != label.Arity {
					return u.clash(i, label, earlier)
				}
			}
		}
	}
	return nil
}

// use is a rule, an initial graph or an error graph, as a place where labels occur.
type use struct {
	what   string
	at     source.Position
	rule   *rewrite.Rule // nil for a graph
	graphs []*graph.Graph
	arity  int
}

func (s *System) uses() []use {
	var uses []use
	for _, r := range s.Rules {
		uses = append(uses, use{what: fmt.Sprintf("rule %q", r.Name), at: s.positionOf(r), rule: r, graphs: r.Graphs()})
	}
	for i, g := range s.Initial {
		uses = append(uses, use{what: fmt.Sprintf("initial graph %d", i+1), at: s.Position, graphs: []*graph.Graph{g}})
	}
	for i, g := range s.Errors {
		uses = append(uses, use{what: fmt.Sprintf("error graph %d", i+1), at: s.Position, graphs: []*graph.Graph{g}})
	}
	return uses
}

func (s *System) positionOf(r *rewrite.Rule) source.Position { return cmp.Or(r.Position, s.Position) }

func (u use) validate() error {
	if u.rule != nil {
		return u.rule.Validate()
	}
	return u.graphs[0].Validate()
}

// clash reports that the label in the i-th graph of u had another arity before.
func (u use) clash(i int, label graph.Label, earlier use) error {
	where := earlier.what
	if earlier.rule != nil && earlier.at.Line > 0 && earlier.at.File == u.at.File {
		where += fmt.Sprintf(" (line %d)", earlier.at.Line)
	}
	err := notation.ErrorAtLabel(u.texts()[i], label,
		fmt.Sprintf("%s: %s, but %d in %s; a label has one arity", u.what, notation.HasArity(label), earlier.arity, where))
	err.Position = u.at
	return err
}

// texts returns the text that holds each of u's graphs.
func (u use) texts() []string {
	if u.rule == nil {
		return []string{notation.Graph(u.graphs[0])}
	}
	written := notation.Rule(u.rule)
	texts := append([]string{written.Main, written.Main}, written.Unless...)
	for _, part := range written.Forall {
		texts = append(texts, part, part)
	}
	return texts
}
