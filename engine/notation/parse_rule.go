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
	Main   string // LEFT => RIGHT
	Unless []string
	Forall []string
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
	empty := graph.Identity(&graph.Graph{})
	main, rightNames, err := parseMorphism(text.Main, empty, nil)
	if err != nil {
		return nil, err
	}
	r := &rewrite.Rule{Name: text.Name, Morphism: main}
	for _, t := range text.Unless {
		condition, err := parseGraphOver(main.Source.Nodes, t)
		if err != nil {
			return nil, err
		}
		r.Unless = append(r.Unless, condition)
	}
	for _, t := range text.Forall {
		part, _, err := parseMorphism(t, main, rightNames)
		if err != nil {
			return nil, err
		}
		r.Forall = append(r.Forall, part)
	}
	return r, r.Validate()
}

// parseMorphism reads LEFT => RIGHT over the nodes of a main rule, whose right
// side goes by mainNames. It returns the names of its own right side too.
func parseMorphism(text string, main *graph.Morphism, mainNames map[string]int) (*graph.Morphism, map[string]int, error) {
	s := &scanner{text: text}
	leftItems := s.side()
	if !s.takes("=>") {
		s.fail(len(text), `a rule needs "=>" between its left and its right side`)
	}
	rightItems := s.side()
	if s.sees("=>") {
		s.fail(s.at, `a rule has only one "=>"; write two rules`)
	}
	s.checkArities(slices.Concat(leftItems, rightItems))
	left := s.plainSide(main.Source.Nodes, leftItems)
	if s.err != nil {
		return nil, nil, s.err
	}
	for _, it := range leftItems {
		for _, n := range it.mentions() {
			if _, ok := mainNames[n.all[0]]; ok && left.nodes[n.all[0]] >= len(main.Nodes) {
				s.fail(n.at, "the main rule creates %s, so a forall part cannot match it; rename it here", n.all[0])
			}
		}
	}
	right := s.rightSide(rightItems, main, mainNames)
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
	return f, right.nodes, s.err
}

// rightSide builds a right side, in which all names joined by "=" mean one node.
func (s *scanner) rightSide(items []item, main *graph.Morphism, mainNames map[string]int) *builder {
	var mentions []names
	written := newBuilder(nil)
	for _, it := range items {
		for _, n := range it.mentions() {
			mentions = append(mentions, n)
			for _, name := range n.all {
				written.node(name)
			}
		}
	}
	merged := graph.NewPartition(len(written.graph.Nodes))
	for _, n := range mentions {
		for _, name := range n.all {
			merged.Join(written.nodes[n.all[0]], written.nodes[name])
		}
	}
	class := func(name string) int { return merged.Find(written.nodes[name]) }

	b := newBuilder(main.Target.Nodes)
	for name, v := range mainNames {
		b.nodes[name] = v
	}
	// The main rule alone decides what becomes of its nodes: a node that it deletes is Undefined.
	decided := map[int]int{}
	for _, n := range mentions {
		for _, name := range n.all {
			v, ok := mainNames[name]
			if !ok && !slices.Contains(main.Source.Nodes, name) {
				continue
			} else if !ok {
				v = graph.Undefined
			}
			if earlier, ok := decided[class(name)]; ok && earlier != v {
				s.fail(n.at, "a forall part cannot merge two nodes of the main rule; merge them in the main rule")
			}
			decided[class(name)] = v
		}
	}
	for _, name := range written.graph.Nodes {
		v, ok := decided[class(name)]
		if !ok {
			v = b.node(name)
			decided[class(name)] = v
		}
		if v != graph.Undefined {
			b.nodes[name] = v
		}
	}
	s.build(b, items, func(name string) int { return decided[class(name)] })
	return b
}

// pairEdges maps named edges by name, and unnamed ones in order of appearance.
func (s *scanner) pairEdges(left, right *builder, nodes []int) []int {
	edges, paired := graph.Unmapped(len(left.graph.Edges)), make([]bool, len(right.graph.Edges))
	for i, e := range left.graph.Edges {
		image := e.Mapped(nodes)
		if j, ok := right.edges[e.Name]; ok {
			if !graph.Parallel(image, right.graph.Edges[j]) {
				s.fail(right.items[j].name.at, "edge %s is %s on the left, and a kept edge keeps its label and nodes; give the new edge another name",
					e.Name, Edge(left.graph, graph.Edge{Label: e.Label, Nodes: e.Nodes}))
			}
			edges[i] = j
		} else if e.Name == "" {
			for _, j := range right.graph.Find(image) {
				if !paired[j] && right.graph.Edges[j].Name == "" {
					edges[i], paired[j] = j, true
					break
				}
			}
		}
	}
	return edges
}
