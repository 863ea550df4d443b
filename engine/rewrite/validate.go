package rewrite

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// MaxRuleSize is the limit on the nodes and edges of each graph in a rule.
const MaxRuleSize = 1000

// Validate reports what is wrong with the rule, without naming it.
func (r *Rule) Validate() error {
	for _, g := range r.Graphs() {
		if g.Size() > MaxRuleSize {
			return fmt.Errorf("a side has %d nodes and edges, above the limit of %d; split the rule", g.Size(), MaxRuleSize)
		}
		if err := g.Validate(); err != nil {
			return err
		}
	}
	if err := (&Part{r.Morphism, r.Guard}).validate(0); err != nil {
		return err
	}
	main := len(r.Left().Nodes)
	for _, condition := range r.Unless {
		if len(condition.Nodes) < main {
			return errors.New("an unless graph must start with the nodes of the left side")
		}
		if condition.Size() == main {
			return errors.New("an unless graph has no edge and no further node, so the rule could never apply; say what it forbids")
		}
	}
	if err := r.validateParts(); err != nil {
		return err
	}
	for _, name := range r.Deletes {
		if !slices.Contains(r.DeletedNodes(), name) {
			return fmt.Errorf("deletes names %q, which is no node that the rule deletes; a node is deleted by naming it on the left side only", name)
		}
	}
	return nil
}

func (r *Rule) validateParts() error {
	if len(r.Forall) > 0 && len(r.Each) > 0 {
		return errors.New("a rule has forall or each, not both, since their copies are found in different ways; write all its parts with each")
	}
	main := len(r.Left().Nodes)
	for _, part := range r.Parts() {
		if err := part.Validate(); err != nil {
			return err
		}
		if len(part.Nodes) < main || len(part.Target.Nodes) < len(r.Right().Nodes) || !slices.Equal(part.Nodes[:main], r.Morphism.Nodes) {
			return errors.New("a part must start with the nodes of the main rule, mapped alike")
		}
	}
	for _, part := range r.Forall {
		if !slices.Contains(touched(part.Source)[:main], true) {
			return errors.New("a forall part has no left-side edge at a node of the main rule, so it quantifies nothing; connect it to such a node")
		}
	}
	for _, part := range r.Each {
		own := &graph.Morphism{Nodes: part.Morphism.Nodes[main:], Edges: part.Morphism.Edges}
		if !own.IsInjective() || slices.ContainsFunc(own.Nodes, func(u int) bool { return u != graph.Undefined && u < len(r.Right().Nodes) }) {
			return errors.New("an each part cannot merge; merge in the main rule")
		}
		if err := part.validate(main); err != nil {
			return err
		}
	}
	return nil
}

// validate checks a part, so many of whose left-side nodes are the main rule's.
func (p *Part) validate(around int) error {
	if err := p.Morphism.Validate(); err != nil {
		return err
	}
	if err := p.Guard.validate(around, len(p.Morphism.Nodes)); err != nil {
		return err
	}
	if slices.ContainsFunc(p.Loose, func(v int) bool { return p.Morphism.Nodes[v] == graph.Undefined }) {
		return errors.New("a loose node must be kept")
	}
	return nil
}

// Validate reports what is wrong with an error or a lemma.
func (p *Pattern) Validate() error {
	for _, g := range p.Graphs() {
		if err := g.Validate(); err != nil {
			return err
		}
	}
	return p.validate(0, len(p.Graph.Nodes))
}

// validate checks the guard of a graph with so many nodes, of which the first belong to the scope around it.
func (g Guard) validate(around, nodes int) error {
	for i, v := range g.Loose {
		if v < around || v >= nodes || i > 0 && v <= g.Loose[i-1] {
			return errors.New("the loose nodes must be nodes of their own graph, in rising order")
		}
	}
	for _, pair := range g.Unequal {
		if min(pair[0], pair[1]) < 0 || max(pair[0], pair[1]) >= nodes {
			return errors.New("an inequality names a node that is not in its graph")
		}
	}
	for _, condition := range g.Not {
		if len(condition.Graph.Nodes) < nodes {
			return errors.New("a condition must start with the nodes around it")
		}
		if err := condition.validate(nodes, len(condition.Graph.Nodes)); err != nil {
			return err
		}
	}
	return nil
}
