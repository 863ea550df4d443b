// Package slips finds what a model may say and rarely means. One slip, such as a
// misspelt label, can make a model safe for a reason that has nothing to do with
// what it describes. Nothing here bears on a verdict, so the tests are heuristics:
// they aim at few false alarms, and take time in proportion to the model's size.
package slips

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

// Kind says what an item of a model is, in the words of a message.
type Kind string

// The kinds of item.
const (
	Rule    Kind = "rule"
	Initial Kind = "initial graph"
	Error   Kind = "error graph"
	Lemma   Kind = "lemma"
)

// Item is a rule, a set-up rule, an initial graph, an error or a lemma.
type Item struct {
	Kind    Kind
	Number  int // among the initial graphs, errors or lemmas, from 1
	At      source.Position
	Rule    *rewrite.Rule    // nil unless it is one
	Pattern *rewrite.Pattern // of a rule, the left side

	misread []string // nodes that were probably not meant as nodes, and have had their warning
}

func (it *Item) String() string {
	if it.Rule != nil {
		return fmt.Sprintf("rule %q", it.Rule.Name)
	}
	return fmt.Sprintf("%s %d", it.Kind, it.Number)
}

func (it *Item) graphs() []*graph.Graph {
	if it.Rule != nil {
		return it.Rule.Graphs()
	}
	return it.Pattern.Graphs()
}

// Model is a valid system, as the list of what is written in it.
type Model struct {
	rewrite.Semantics
	Items   []*Item
	Watched []string // labels that something outside the items asks for
	At      source.Position
	count   map[Kind]int
}

// NewModel returns a model with the given rules, which was written at the given place.
func NewModel(sem rewrite.Semantics, rules []*rewrite.Rule, at source.Position) *Model {
	m := &Model{Semantics: sem, At: at, count: map[Kind]int{}}
	for _, r := range rules {
		m.Items = append(m.Items, &Item{Kind: Rule, At: cmp.Or(r.Position, at), Rule: r, Pattern: r.Pattern()})
	}
	return m
}

// Add adds an initial graph, an error or a lemma.
func (m *Model) Add(kind Kind, p *rewrite.Pattern, at source.Position) {
	m.count[kind]++
	m.Items = append(m.Items, &Item{Kind: kind, Number: m.count[kind], At: at, Pattern: p})
}

func (m *Model) hasInitial() bool { return m.count[Initial] > 0 }

// Find returns the warnings for a model: each has a place, the cause and the cure.
func Find(ctx context.Context, m *Model) []*source.Error {
	labels := surveyLabels(m)
	var found []*source.Error
	for _, find := range []func(*report){
		labels.alike, labels.missing, labels.unused, labels.notSimple,
		labels.loneNodes, m.nodesAlike, m.ruleNames, m.deletions,
		func(r *report) { m.contradictions(ctx, r) },
	} {
		var r report
		find(&r)
		found = append(found, r.finish()...)
	}
	return found
}

// report collects the warnings of one kind. A generated model may repeat a slip a thousand times.
type report struct {
	warnings []*source.Error
	more     int
}

const mostOfAKind = 3

// room reports whether another warning would be shown, and counts it if not.
func (r *report) room() bool {
	if len(r.warnings) == mostOfAKind {
		r.more++
	}
	return len(r.warnings) < mostOfAKind
}

func (r *report) add(at source.Position, format string, args ...any) {
	if r.room() {
		r.warnings = append(r.warnings, source.Errorf(at, format, args...))
	}
}

func (r *report) finish() []*source.Error {
	if r.more > 0 {
		r.warnings[mostOfAKind-1].Message += fmt.Sprintf(" (and %d more like this)", r.more)
	}
	return r.warnings
}

// ruleNames warns of rules that a trace would not tell apart. Rules that may be idle can share a name, as the cases of one.
func (m *Model) ruleNames(r *report) {
	first, warned := map[string]*Item{}, map[string]bool{}
	for _, it := range m.Items {
		if it.Rule == nil {
			continue
		}
		name := it.Rule.Name
		if earlier := first[name]; earlier == nil {
			first[name] = it
		} else if cases := earlier.Rule != it.Rule && earlier.Rule.MayIdle && it.Rule.MayIdle; !cases && !warned[name] {
			warned[name] = true
			cure := "a trace cannot tell them apart; rename one"
			if earlier.Rule == it.Rule {
				cure = "they are the same rule; was another meant?"
			}
			r.add(it.At, "two rules are named %q%s, and %s", name, alsoIn(earlier, it), cure)
		}
	}
}

// alsoIn names the line of another item, if that adds anything.
func alsoIn(other, it *Item) string {
	if other.At.Line == 0 || other.At.File != it.At.File || other.At.Line == it.At.Line {
		return ""
	}
	return fmt.Sprintf(" (the other in line %d)", other.At.Line)
}
