package slips

import (
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// deletions warns of a rule that deletes a node, and with it edges that the rule does not mention.
// Most often the node was to stay, and is only missing from the right side.
func (m *Model) deletions(r *report) {
	var company *Company
	for _, it := range m.Items {
		if !it.isSmallRule() {
			continue
		}
		unmeant := func(name string) bool {
			return !slices.Contains(it.Rule.Deletes, name) && !slices.Contains(it.misread, name)
		}
		if !slices.ContainsFunc(it.Rule.DeletedNodes(), unmeant) {
			continue
		}
		if company == nil {
			company = NewCompany(m, false)
		}
		own := 0 // the first node of the step that no earlier step has
		for i, s := range stepsOf(it.Rule) {
			written := append([]*graph.Morphism{it.Rule.Morphism}, it.Rule.Parts()...)[i].Source
			for v := own; v < len(s.Nodes) && company.enables(s); v++ {
				name := written.Nodes[v]
				if s.Nodes[v] != graph.Undefined || !unmeant(name) {
					continue
				}
				if lost := unmentioned(it.Rule, v, company.others(s, v)); len(lost) > 0 {
					r.add(it.At, "%s deletes node %s, and with it any edges that the rule does not mention, such as %s; "+
						"to keep the node write %[2]s on the right side, or else say { deletes = { %[2]q } }", it, name, edgeAt(slices.MinFunc(lost, port.compare), name))
				}
			}
			own = len(it.Rule.Morphism.Nodes)
		}
	}
}

// unmentioned drops the ports that a condition or a part of the rule has at a node of the main rule.
func unmentioned(r *rewrite.Rule, v int, ports []port) []port {
	if v >= len(r.Left().Nodes) {
		return ports
	}
	graphs := r.Pattern().Graphs()[1:]
	for _, part := range r.Parts() {
		graphs = append(graphs, part.Source)
	}
	for _, g := range graphs {
		mentioned := portsAt(g, nil)[v]
		ports = slices.DeleteFunc(ports, func(p port) bool { return slices.Contains(mentioned, p) })
	}
	return ports
}

// edgeAt writes an edge that has the named node at the port.
func edgeAt(p port, name string) string {
	ends := slices.Repeat([]string{"?"}, p.arity)
	ends[p.position] = name
	return notation.Label(p.label) + "(" + strings.Join(ends, ",") + ")"
}
