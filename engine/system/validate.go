package system

import (
	"cmp"
	"fmt"
	"slices"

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
	if len(s.ErrorGuards) > len(s.Errors) {
		return source.Errorf(s.Position, "the system has conditions for more errors than it has")
	}
	first := map[string]use{}
	for _, u := range s.uses() {
		if err := u.validate(); err != nil {
			return source.Errorf(u.at, "%s: %v", u.what, err)
		}
		for _, g := range u.graphs() {
			for _, label := range graph.Labels(g) {
				earlier, ok := first[label.Name]
				if u.arity = label.Arity; !ok {
					first[label.Name] = u
				} else if earlier.arity != label.Arity {
					return u.clash(label, earlier)
				}
			}
		}
	}
	return nil
}

// use is a rule, an initial graph, an error or a lemma, as a place where labels occur.
type use struct {
	what    string
	at      source.Position
	rule    *rewrite.Rule    // either this is set
	pattern *rewrite.Pattern // or this
	arity   int
}

func (s *System) uses() []use {
	var uses []use
	for _, r := range s.AllRules() {
		uses = append(uses, use{what: fmt.Sprintf("rule %q", r.Name), at: s.positionOf(r), rule: r})
	}
	for i, g := range s.Initial {
		uses = append(uses, use{what: fmt.Sprintf("initial graph %d", i+1), at: s.Position, pattern: &rewrite.Pattern{Graph: g}})
	}
	for i, p := range s.ErrorPatterns() {
		uses = append(uses, use{what: fmt.Sprintf("error graph %d", i+1), at: s.Position, pattern: p})
	}
	for i, p := range s.Lemmas {
		uses = append(uses, use{what: fmt.Sprintf("lemma %d", i+1), at: s.Position, pattern: p})
	}
	return uses
}

func (u use) graphs() []*graph.Graph {
	if u.rule != nil {
		return u.rule.Graphs()
	}
	return u.pattern.Graphs()
}

func (s *System) positionOf(r *rewrite.Rule) source.Position { return cmp.Or(r.Position, s.Position) }

func (u use) validate() error {
	if u.rule != nil {
		return u.rule.Validate()
	}
	return u.pattern.Validate()
}

// clash reports that a label of u had another arity before.
func (u use) clash(label graph.Label, earlier use) error {
	where := earlier.what
	if earlier.rule != nil && earlier.at.Line > 0 && earlier.at.File == u.at.File {
		where += fmt.Sprintf(" (line %d)", earlier.at.Line)
	}
	message := fmt.Sprintf("%s: %s, but %d in %s; a label has one arity", u.what, notation.HasArity(label), earlier.arity, where)
	var err *source.Error
	for _, text := range u.texts() {
		if err = notation.ErrorAtLabel(text, label, message); err.Excerpt != "" {
			break
		}
	}
	err.Position = u.at
	return err
}

// texts returns u in the notation.
func (u use) texts() []string {
	if u.rule == nil {
		return []string{notation.Pattern(u.pattern)}
	}
	written := notation.Rule(u.rule)
	return slices.Concat([]string{written.Main}, written.Unless, written.Forall, written.Each)
}
