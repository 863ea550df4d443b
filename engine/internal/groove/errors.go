package groove

import (
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
)

// never is the text of a pattern that no graph has.
const never = "x x != x"

// violation is the graphs that break something which a grammar asks for.
type violation struct {
	rule  *rule // nil for a multiplicity or a deadlock
	name  string
	at    source.Position
	cases []formula
}

// violationOf returns the graphs where a rule matches or, if it is an invariant, where it does not.
func violationOf(r *rule, matches []formula) violation {
	if r.purpose == "invariant" {
		matches = []formula{none(matches...)}
	}
	return violation{r, r.name, r.at, matches}
}

// violations returns those of the forbidden and invariant rules, and of the multiplicities.
func (t *translation) violations(matches map[*rule][]formula) (all []violation) {
	for _, r := range t.rules {
		if (r.purpose == "forbidden" || r.purpose == "invariant") && t.settings.policy[r.name] != "silent" {
			all = append(all, violationOf(r, matches[r]))
		}
	}
	if t.types != nil {
		for _, e := range t.types.edges {
			all = append(all, violation{nil, "multiplicity of " + e.label, e.at, t.miscounts(e)})
		}
	}
	return all
}

// setErrors gives the system the errors that are asked for, or else what the grammar itself counts as one.
func (t *translation) setErrors(sys *system.System, q Question, matches map[*rule][]formula, errors []violation) {
	tests := filtered(t.rules, func(r *rule) bool { return !r.changesFrom(r.top) })
	names := mapped(tests, func(r *rule) string { return r.name })
	sys.Advice = `the grammar has no rule that only tests, so write a pattern, as in --error "'flag:a'(x) 'flag:a'(y)"`
	if len(tests) > 0 {
		sys.Advice = "pass --error with a pattern, or with one of the rules that only test: " + source.Printable(strings.Join(names, ", "))
	}
	for _, r := range tests {
		for _, f := range matches[r] {
			sys.Watched = distinct(append(sys.Watched, f.labels()...))
		}
	}
	if len(q.ErrorRules)+len(q.Errors) > 0 {
		errors = nil
	} else if t.settings.deadlockIsError {
		var enabled []formula
		for _, r := range filtered(t.rules, func(r *rule) bool { return r.purpose == "transformer" }) {
			enabled = append(enabled, matches[r]...)
		}
		errors = append(errors, violation{nil, "deadlock", sys.Position, []formula{none(enabled...)}})
	}
	for _, name := range distinct(q.ErrorRules) {
		if i := slices.Index(names, name); i >= 0 {
			errors = append(errors, violationOf(tests[i], matches[tests[i]]))
		} else {
			t.refuseError(name, names, sys.Advice)
		}
	}
	var patterns []*rewrite.Pattern
	var called []string
	for _, v := range errors {
		for _, text := range t.patterns(v) {
			if p, err := notation.ParsePattern(text); !t.failed(v.at, err) {
				patterns, called, sys.Places[p.Graph] = append(patterns, p), append(called, v.name), v.at
			}
		}
	}
	sys.SetErrors(append(patterns, q.Errors...))
	sys.ErrorNames = called
}

func (t *translation) patterns(v violation) (texts []string) {
	for _, f := range v.cases {
		if f, possible := (knowledge{marks: t.marks}).simplified(f); possible {
			texts = append(texts, t.scope().pattern(f))
		}
	}
	if len(texts) == 0 && v.rule != nil {
		t.warn(v.at, "the error of rule %q can never occur: it contradicts itself, or a wildcard has no label to match", v.rule.name)
		return []string{never}
	}
	return distinct(texts)
}

func (t *translation) refuseError(name string, candidates []string, advice string) {
	at := source.Position{File: t.path}
	nearest, likely := source.Nearest(name, candidates)
	switch {
	case slices.Contains(t.disabled, name):
		t.refuse(at, "rule %q is disabled; enable it to make it the error", name)
	case slices.ContainsFunc(t.rules, func(r *rule) bool { return r.name == name }):
		t.refuse(at, "rule %q changes the graph, so it cannot be the error; %s", name, advice)
	case likely:
		t.refuse(at, "the grammar has no rule %q; did you mean %q?", name, nearest)
	default:
		t.refuse(at, "the grammar has no rule %q; %s", name, advice)
	}
}

// miscounts returns the ways in which a node has too few or too many edges of a type.
func (t *translation) miscounts(e edgeType) (cases []formula) {
	for side, count := range e.counts {
		types := [2]string{e.from, e.to}
		if count == (multiplicity{}) || !t.arises[types[side]] {
			continue
		} else if len(t.types.declarations(e.label, t.types.below(e.from), t.types.below(e.to))) > 1 {
			t.refuse(e.at, "a multiplicity cannot be read on %q, which is declared again for a subtype or a supertype; rename one, or set typePolicy=off", e.label)
		}
		x := t.fresh("x")
		owner := formula{nodes: []int{x}, facts: []fact{{types[side], x, x}}}
		atLeast := func(n int) (f formula) {
			for range n {
				y := t.fresh("y")
				ends := [2]int{x, y}
				f = f.and(t.edge(e.label, ends[side], ends[1-side], false)).and(formula{
					nodes: []int{y}, facts: []fact{{types[1-side], y, y}}, unequal: mapped(f.nodes, func(v int) pair { return pair{v, y} }),
				})
			}
			return f
		}
		if count.least > 0 {
			cases = append(cases, owner.and(none(atLeast(count.least))))
		}
		if count.bounded && t.arises[e.label] {
			cases = append(cases, owner.and(atLeast(count.most+1)))
		}
	}
	return cases
}
