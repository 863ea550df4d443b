package system

import (
	"cmp"
	"fmt"

	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

// CheckLanguage refuses, with a *source.Error, facts, parts and conditions that have no meaning
// under the system's order or matching. Ready includes it; a caller that only runs forwards needs no more.
func (s *System) CheckLanguage() error {
	const setInjective = `set matching = "injective", or pass --matching injective`
	if !s.Simple.IsZero() && s.Matching != rewrite.Injective {
		return source.Errorf(s.Position, "simple cannot be used with conflict-free matching, where a kept and a deleted item may not share a fact; "+setInjective)
	}
	for _, r := range s.AllRules() {
		if len(r.Each) > 0 && s.Matching != rewrite.Injective {
			return source.Errorf(s.positionOf(r), "rule %q: each cannot be used with conflict-free matching, since a part's plain names must differ from the main rule's; "+setInjective, r.Name)
		}
		if len(r.Forall) > 0 && !s.Simple.IsZero() {
			return source.Errorf(s.positionOf(r), "rule %q: forall cannot be used with simple, since its copies need edges of their own; write the parts with each", r.Name)
		}
	}
	if order.Of(s.Order).IsInclusion() {
		return nil
	}
	feature, at := s.needsSubgraphs()
	for i, p := range s.Lemmas {
		if name := featureOf(p.Guard); feature == "" && name != "" {
			feature, at = fmt.Sprintf("lemma %d: %s", i+1, name), s.Position
		}
	}
	if feature != "" {
		return source.Errorf(at, `%s cannot be used with %s: it is defined, and searched for, only on subgraphs; `+
			`set order = "subgraph", or pass --order subgraph, and say with "!" what must be absent`, feature, order.Phrase(s.Order))
	}
	return nil
}

// CheckPlain refuses a system for which NeedsPatterns holds. Whatever steps backwards over plain graphs must call it.
func (s *System) CheckPlain() error {
	if feature, at := s.Feature(); feature != "" {
		return source.Errorf(at, "%s is beyond the paper's backward step, which knows only plain graphs; use check, or basis without rounds", feature)
	}
	return nil
}

// Feature names, for a message, the first thing that makes NeedsPatterns hold, and says where it was written. It is empty if there is none.
func (s *System) Feature() (name string, at source.Position) {
	if name, at = s.needsSubgraphs(); name == "" && len(s.Setup) > 0 {
		return "setup", s.Position
	}
	return name, at
}

// needsSubgraphs names the first feature of the system that needs the subgraph order, if there is one.
func (s *System) needsSubgraphs() (feature string, at source.Position) {
	if !s.Simple.IsZero() {
		return "simple", s.Position
	}
	for _, r := range s.AllRules() {
		if len(r.Each) > 0 {
			return fmt.Sprintf("rule %q: each", r.Name), s.positionOf(r)
		} else if !r.Guard.IsZero() {
			return fmt.Sprintf("rule %q: %s", r.Name, cmp.Or(featureOf(r.Guard), "a condition outside Unless")), s.positionOf(r)
		}
	}
	for i, g := range s.ErrorGuards {
		if !g.IsZero() {
			return fmt.Sprintf("error %d: %s", i+1, cmp.Or(featureOf(g), "a condition in an error")), s.Position
		}
	}
	return "", at
}

// featureOf names a "?", a "!=" or a nested condition anywhere in the guard. It is empty if there is none.
func featureOf(g rewrite.Guard) string {
	switch {
	case len(g.Loose) > 0:
		return `"?"`
	case len(g.Unequal) > 0:
		return `"!="`
	}
	for _, condition := range g.Not {
		if len(condition.Not) > 0 {
			return "a nested condition"
		} else if name := featureOf(condition.Guard); name != "" {
			return name
		}
	}
	return ""
}
