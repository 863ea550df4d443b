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

// setErrors gives the system the named rules as errors, or else what the grammar itself counts as an error.
func (t *translation) setErrors(sys *system.System, matches map[*rule][]formula, names []string) {
	var patterns []*rewrite.Pattern
	add := func(at source.Position, cases ...formula) {
		var texts []string
		for _, f := range cases {
			if f, possible := (knowledge{marks: t.marks}).simplified(f); possible {
				texts = append(texts, t.scope().pattern(f))
			}
		}
		if len(texts) == 0 && len(names) > 0 {
			texts = []string{never}
			t.warn(at, "the rule contradicts itself, or a wildcard has no label to match, so this error can never occur")
		}
		for _, text := range distinct(texts) {
			if p, err := notation.ParsePattern(text); !t.failed(at, err) {
				patterns, sys.Places[p.Graph] = append(patterns, p), at
			}
		}
	}
	var candidates []string
	var steps []formula
	for _, r := range t.rules {
		declared := (r.purpose == "forbidden" || r.purpose == "invariant") && t.settings.policy[r.name] != "silent"
		if r.purpose == "transformer" {
			steps = append(steps, matches[r]...)
		}
		if r.changesFrom(r.top) {
			continue
		} else if candidates = append(candidates, r.name); !slices.Contains(names, r.name) && (!declared || len(names) > 0) {
			continue
		}
		if r.purpose == "invariant" {
			add(r.at, none(matches[r]...))
		} else {
			add(r.at, matches[r]...)
		}
	}
	sys.Advice = `the grammar has no rule that only tests, so write one as a pattern, as in --error "'flag:a'(x) 'flag:a'(y)"`
	if len(candidates) > 0 {
		sys.Advice = "pass --error with a pattern, or with one of the rules that only test: " + source.Printable(strings.Join(candidates, ", "))
	}
	for _, name := range without(names, candidates...) {
		t.refuseError(name, candidates, sys.Advice)
	}
	if len(names) == 0 && t.settings.deadlockIsError {
		add(sys.Position, none(steps...))
	}
	if len(names) == 0 && t.types != nil {
		for _, e := range t.types.edges {
			add(e.at, t.miscounts(e)...)
		}
	}
	sys.SetErrors(patterns)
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
