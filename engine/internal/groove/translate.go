package groove

import (
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
)

// translation is the state of one call of Translate.
type translation struct {
	*Grammar
	*report
	arises map[string]bool // the labels that a reachable graph may have
	labels []string        // those that a wildcard ranges over
	marks  *marks
	wishes []string // a name for each node of every formula
	work   int      // spent on the rule at hand
	size   int      // of all texts so far
}

// The limits on the cases of one rule, counted in their items, and on the text of all rules.
const (
	maxWork = 200_000
	maxSize = 8 << 20
)

// Question is what a system is to find out about a grammar. Package engine describes its fields.
type Question struct {
	Initial    []*graph.Graph
	ErrorRules []string
	Errors     []*rewrite.Pattern
	AllStates  bool
}

// Translate returns the system that has the grammar's steps on the reachable graphs. It may differ from the
// grammar on others, which can have other labels, or two marks on one node that the reachable graphs keep apart.
func (g *Grammar) Translate(q Question) (*system.System, error) {
	sys := &system.System{
		Name: g.title, Matching: rewrite.Injective, Simple: rewrite.Facts{All: true}, Initial: q.Initial,
		Position: source.Position{File: g.path}, Places: map[*graph.Graph]source.Position{},
	}
	if len(q.Initial) == 0 && g.start != nil {
		sys.Initial, sys.Places[g.start] = []*graph.Graph{g.start}, g.startAt
	}
	t := &translation{Grammar: g, report: &report{}, arises: map[string]bool{}}
	t.findLabels(sys.Initial)
	t.marks = t.findMarks(sys.Initial)
	matches := map[*rule][]formula{}
	for _, r := range g.rules {
		m := t.newMatcher(r)
		matches[r] = m.holds(r.top, nil)
		m.checkWork()
	}
	violations := t.violations(matches)
	// GROOVE takes no step from a graph with a violation. Where those are the errors, no verdict depends on that.
	var halting []formula
	if q.AllStates || len(q.ErrorRules)+len(q.Errors) > 0 {
		for _, v := range violations {
			if v.rule == nil || q.AllStates || !slices.Contains(q.ErrorRules, v.rule.name) {
				halting = append(halting, v.cases...)
			}
		}
	}
	for _, r := range g.rules {
		if r.purpose != "transformer" {
			continue
		}
		higher := slices.Clone(halting)
		for _, other := range g.rules {
			if other.priority > r.priority {
				higher = append(higher, matches[other]...)
			}
		}
		sys.Rules = append(sys.Rules, t.newMatcher(r).translated(none(higher...))...)
	}
	t.setErrors(sys, q, matches, violations)
	if sys.Warnings = slices.Concat(g.warnings, t.report.warnings); t.count > 0 {
		return nil, t.err()
	}
	return sys, nil
}

// findLabels collects the labels of the initial graphs, and those that rules create. A wildcard only passes labels on.
// Without an initial graph, any label of a rule may be there.
func (t *translation) findLabels(initial []*graph.Graph) {
	for _, label := range graph.Labels(initial...) {
		if t.arises[label.Name] = true; label.Arity != len(fact{label: label.Name}.ends()) {
			t.refuse(source.Position{File: t.path}, "an initial graph has the label %s, but in a grammar types and flags have one node, as in 'flag:a'(x), and other labels have two; "+
				"name a .gst file with --start", notation.Label(label.Name))
		}
	}
	for _, r := range t.rules {
		for _, e := range r.edges {
			if (e.role.isCreated() || len(initial) == 0) && (e.path.op == atom || e.path.op == sharp) {
				for _, f := range t.types.withSupertypes(fact{label: e.path.label}) {
					t.arises[f.label] = true
				}
			}
		}
	}
	t.labels = filtered(sortedKeys(t.arises), func(label string) bool { return t.types == nil || !t.types.abstract[label] })
}

// labelsOf returns the labels that a single label or a wildcard stands for.
func (t *translation) labelsOf(e *expr) []string {
	if e.op != wildcard {
		return []string{e.label}
	}
	return filtered(t.labels, func(label string) bool { return t.types.admits(e, label) })
}

// newMatcher gives the rule's nodes numbers that no other formula uses.
func (t *translation) newMatcher(r *rule) *matcher {
	var marks []fact
	for _, e := range r.edges {
		if e.path.isSingle() && (e.role != embargo || r.nodes[e.from].role == embargo) {
			marks = append(marks, fact{e.path.label, e.from, e.to})
		}
	}
	ids := mapped(r.nodes, func(n node) string {
		if n.level == nil && n.id == "" {
			return "_" // a quantifier, which must not use up a name
		}
		return n.id
	})
	m := &matcher{t, r, len(t.wishes)}
	t.wishes, t.work = append(t.wishes, nodeNames(ids, marks, &graph.Namer{})...), 0
	return m
}

func (t *translation) fresh(wish string) int {
	t.wishes = append(t.wishes, wish)
	return len(t.wishes) - 1
}

// spend reports whether there was room for so much more work. If not, the formulas are wrong, and checkWork refuses the rule.
func (t *translation) spend(work int) bool {
	t.work += work
	return t.work <= maxWork
}

func (m *matcher) checkWork() bool {
	if m.work > maxWork {
		m.refuse(m.at, "the rule has too many cases; use fewer wildcards and mergers, or split it")
	}
	return m.work <= maxWork
}

func (t *translation) scope() scope {
	return scope{knowledge: knowledge{marks: t.marks}, wishes: t.wishes, names: map[int]string{}}
}

// translated returns the rules for all cases of a rule, each under a further condition.
func (m *matcher) translated(condition formula) (rules []*rewrite.Rule) {
	var texts []notation.RuleText
	seen := map[string]bool{}
	for _, s := range m.steps(m.top, nil) {
		for _, c := range m.cases(s) {
			var possible bool
			if c.formula, possible = (knowledge{marks: m.marks}).tidied(c.formula.and(condition)); !possible || m.size > maxSize {
				continue
			}
			text := m.scope().rule(m.name, c)
			if key := fmt.Sprint(text); !seen[key] {
				texts, seen[key], m.size = append(texts, text), true, m.size+len(key)
			}
		}
	}
	if m.size > maxSize {
		m.refuse(source.Position{File: m.path}, "the rules, with their cases and priorities written out, are larger than the limit of %d MiB", maxSize>>20)
		return nil
	} else if !m.checkWork() {
		return nil
	} else if len(texts) == 0 {
		m.warn(m.at, "rule %q never fires: it contradicts itself, a wildcard has no label to match, or a rule of higher priority always applies", m.name)
	}
	for _, text := range texts {
		r, err := notation.ParseRule(text)
		if m.failed(m.at, err) {
			return nil
		}
		// One case of several need not fire. Nor need a rule that changes nothing, which is there to show an error.
		r.Case = len(texts) > 1 && m.changesFrom(m.top)
		r.MayIdle = r.Case || !m.changesFrom(m.top)
		r.Position, r.Inline, r.Context, r.Deletes = m.at, true, true, r.DeletedNodes()
		rules = append(rules, r)
	}
	return rules
}
