package notation

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

// RuleText is a rule in the notation.
type RuleText struct {
	Name   string
	Main   string // LEFT => RIGHT, perhaps followed by | CONTEXT
	Unless []string
	Forall []string
	Each   []string

	Deletes []string // names of nodes: see rewrite.Rule
}

// ParseRule reads and validates a rule. Error messages start with its name.
func ParseRule(text RuleText) (*rewrite.Rule, error) {
	r, err := parseRule(text)
	if err == nil {
		return r, nil
	}
	located, ok := errors.AsType[*source.Error](err)
	if !ok {
		located = &source.Error{Message: err.Error()}
	}
	located.Message = fmt.Sprintf("rule %q: %s", text.Name, located.Message)
	return nil, located
}

func parseRule(text RuleText) (*rewrite.Rule, error) {
	p := &ruleParser{
		unnamed: &unnamed{texts: slices.Concat([]string{text.Main}, text.Unless, text.Forall, text.Each)},
		main:    graph.Identity(&graph.Graph{}),
	}
	main, rightNames, err := p.part(text.Main, mainRule)
	if err != nil {
		return nil, err
	}
	p.main, p.rightNames = main.Morphism, rightNames
	conditions := main.Not
	for _, t := range text.Unless {
		s := &scanner{text: t, unnamed: p.unnamed}
		if conditions = append(conditions, s.pattern(p.main.Source.Nodes, s.whole("a graph"))); s.err != nil {
			return nil, s.err
		}
	}
	r := &rewrite.Rule{Name: text.Name, Morphism: main.Morphism, Deletes: text.Deletes, Guard: rewrite.Guard{Loose: main.Loose, Unequal: main.Unequal}}
	for _, condition := range conditions {
		if condition.IsZero() {
			r.Unless = append(r.Unless, condition.Graph)
		} else {
			r.Guard.Not = append(r.Guard.Not, condition)
		}
	}
	r.Inline = len(r.Unless) > 0 && len(main.Not) > 0
	for _, t := range text.Forall {
		part, _, err := p.part(t, forallPart)
		if err != nil {
			return nil, err
		}
		r.Forall = append(r.Forall, part.Morphism)
	}
	for _, t := range text.Each {
		part, _, err := p.part(t, eachPart)
		if err != nil {
			return nil, err
		}
		r.Each = append(r.Each, part)
	}
	dropMarks(r.Graphs())
	return r, r.Validate()
}

// role says which text of a rule is being read, in the words of a message.
type role string

const (
	mainRule   role = "the main rule"
	forallPart role = "a forall part"
	eachPart   role = "an each part"
)

// ruleParser reads the texts of one rule.
type ruleParser struct {
	unnamed    *unnamed
	main       *graph.Morphism // empty until the main rule is read
	rightNames map[string]int  // all names for the nodes of its right side
}

// part reads LEFT => RIGHT | CONTEXT over the nodes of the main rule. It returns the names of its own right side too.
func (p *ruleParser) part(text string, as role) (*rewrite.Part, map[string]int, error) {
	s := &scanner{text: text, unnamed: p.unnamed}
	leftItems, rightItems := s.sides()
	switch as {
	case forallPart:
		s.refuseConditions(leftItems, p.main.Source.Nodes, "a forall part cannot have %s; use each instead of forall")
	case eachPart:
		s.refuseMerges(rightItems, "an each part cannot merge; merge in the main rule")
	}
	left := s.plainSide(p.main.Source.Nodes, leftItems)
	if s.err != nil {
		return nil, nil, s.err
	}
	for _, it := range flatten(leftItems) {
		for _, n := range it.mentions() {
			name := unmarked(n.all[0])
			if _, ok := p.rightNames[name]; ok && !slices.Contains(p.main.Source.Nodes, name) {
				s.fail(n.at, "the main rule creates %s, so %s cannot match it; rename it here", name, as)
			}
		}
	}
	guard := s.guard(left, len(p.main.Nodes), leftItems)
	s.checkRightSide(rightItems, left.nodes)
	if s.err != nil {
		return nil, nil, s.err
	}
	for _, v := range guard.Loose {
		rightItems = append(rightItems, &item{name: names{all: []string{left.graph.Nodes[v]}}})
	}
	right := s.rightSide(rightItems, p.main, p.rightNames)
	if s.err != nil {
		return nil, nil, s.err
	}
	f := &graph.Morphism{Source: left.graph, Target: right.graph, Nodes: graph.Unmapped(len(left.graph.Nodes))}
	for v, name := range left.graph.Nodes {
		if u, ok := right.nodes[name]; ok {
			f.Nodes[v] = u
		}
	}
	f.Edges = s.pairEdges(left, right, f.Nodes)
	s.checkCompared(leftItems, p.main.Source.Nodes)
	return &rewrite.Part{Morphism: f, Guard: guard}, right.nodes, s.err
}

// sides reads a rule's items, and adds those of its context to the sides where they belong.
func (s *scanner) sides() (left, right []*item) {
	left = s.side()
	if s.sees("|") {
		s.fail(s.at, `the context comes last, as in LEFT => RIGHT | CONTEXT`)
	} else if !s.takes("=>") {
		s.fail(len(s.text), `a rule needs "=>" between its left and its right side`)
	}
	right = s.side()
	var context []*item
	if s.takes("|") {
		context = s.side()
	}
	if s.sees("=>") {
		s.fail(s.at, `a rule has only one "=>"; write two rules`)
	} else if s.sees("|") {
		s.fail(s.at, `a rule has only one context; remove this "|"`)
	}
	s.checkArities(slices.Concat(left, right, context))
	if i := slices.IndexFunc(right, (*item).isCondition); i >= 0 {
		s.fail(right[i].at, `a condition cannot stand on the right side; put it on the left or after "|". To delete an edge, name it on the left only`)
	}
	return slices.Concat(left, context), append(right, slices.DeleteFunc(context, (*item).isCondition)...)
}

// checkRightSide refuses a "?" that the left side has not matched, and a name that has lost its "?".
func (s *scanner) checkRightSide(items []*item, left map[string]int) {
	s.checkSpelling(items, left)
	for _, it := range items {
		for _, n := range it.mentions() {
			for _, name := range n.all {
				if _, matched := left[name]; isMarked(name) && !matched {
					s.fail(n.at, `this "?" is new on the right side, where nothing is matched; match it on the left, outside any "!", or drop the "?" to create a node`)
				}
			}
		}
	}
}

// checkCompared refuses a plain name that a left side has only beside a "!=". The rule would delete some node.
func (s *scanner) checkCompared(items []*item, main []string) {
	if !slices.ContainsFunc(items, func(it *item) bool { return it.kind == unequalItem }) {
		return
	}
	known := newBuilder(main)
	s.build(known, slices.DeleteFunc(slices.Clone(items), (*item).isCondition), known.node)
	for _, it := range items {
		for _, n := range it.mentions() {
			if _, ok := known.nodes[n.all[0]]; !ok && !isMarked(n.all[0]) {
				s.fail(n.at, `%s is compared, but the left side does not match it; is the name misspelt?`, n.all[0])
			}
		}
	}
}
