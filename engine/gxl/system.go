package gxl

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

func (r *reader) system(e *element) *system.System {
	if e.name == "gtxl" {
		r.approach(e)
		r.content(e, "approach", "gts")
		e = r.one(e, "gts")
	}
	r.approach(e)
	children := r.content(e, "name approach", "rule", "initial", "attr", "type")
	sys := &system.System{Name: r.title(e, r.attributes(e, "name", "approach")), Position: r.at(e.line)}
	for _, child := range children {
		switch child.name {
		case "rule":
			sys.Rules = append(sys.Rules, r.rule(child, len(sys.Rules)+1))
		case "initial":
			for _, g := range r.content(child, "", "graph") {
				sys.Initial = append(sys.Initial, r.graph(g).named())
			}
		case "type":
			for _, g := range r.content(child, "href type", "graph") {
				r.warn(g.line, "the type graph is ignored: rules apply wherever they match")
			}
		}
	}
	return sys
}

// title returns the name of a <gts> or a <rule>, given its attrs. A system may say that its name is empty.
func (r *reader) title(e *element, values map[string]string) string {
	r.refuseApproach(e, values["approach"])
	if name, given := values["name"]; given && e.name == "gts" {
		return name
	}
	return cmp.Or(values["name"], e.attr("name"), e.attr("id"))
}

// approach is checked before the content, which in such files is foreign too.
func (r *reader) approach(e *element) { r.refuseApproach(e, e.attr("approach")) }

func (r *reader) refuseApproach(e *element, approach string) {
	if approach != "" && !strings.EqualFold(approach, "SPO") {
		r.fail(e.line, "approach=%q cannot be read: rules are applied by single pushout, which deletes dangling edges where DPO would block; "+
			`write approach="SPO" if that is meant`, approach)
	}
}

// side is the <lhs> or the <rhs> of a rule.
type side struct {
	*parsed
	what            string
	quantifications []*element
}

func (r *reader) rule(e *element, number int) *rewrite.Rule {
	r.approach(e)
	r.content(e, "name approach", "lhs", "rhs", "mapping", "attr")
	values := r.attributes(e, "name", "approach", "deletes", "may_idle")
	rule := &rewrite.Rule{Name: cmp.Or(r.title(e, values), fmt.Sprintf("rule %d", number)), MayIdle: values["may_idle"] == "true", Position: r.at(e.line)}
	left, right := r.side(r.one(e, "lhs"), "the left side"), r.side(r.one(e, "rhs"), "the right side")
	whole, lines := r.mapping(rule.Name, r.one(e, "mapping"), left, right)
	if r.err != nil {
		return rule
	}
	nameSides(whole)
	for id := range strings.FieldsSeq(values["deletes"]) {
		if it, ok := left.items[id]; !ok || it.isEdge {
			r.fail(e.line, "rule %q: the attr deletes names %q, which is no node of the left side; list ids of nodes, with spaces between them", rule.Name, id)
		} else {
			rule.Deletes = append(rule.Deletes, left.Nodes[it.index])
		}
	}
	if r.split(rule, whole, lines, left, right); r.err == nil {
		if err := rule.Validate(); err != nil {
			r.fail(e.line, "rule %q: %v", rule.Name, err)
		}
	}
	return rule
}

func (r *reader) side(e *element, what string) side {
	r.content(e, "", "rulegraph")
	e = r.one(e, "rulegraph")
	s := side{what: what}
	for _, child := range r.content(e, "name", "graph", "quantification") {
		if child.name == "quantification" {
			s.quantifications = append(s.quantifications, child)
		}
	}
	s.parsed = r.graph(r.one(e, "graph"))
	return s
}

// perItem holds a number for each node and each edge of a graph.
type perItem struct{ nodes, edges []int }

func newPerItem(g *graph.Graph) perItem {
	return perItem{make([]int, len(g.Nodes)), make([]int, len(g.Edges))}
}

func (p perItem) of(it item) *int {
	if it.isEdge {
		return &p.edges[it.index]
	}
	return &p.nodes[it.index]
}

// mapping returns the morphism between the sides, and the line in which each item is mapped.
func (r *reader) mapping(rule string, e *element, left, right side) (*graph.Morphism, perItem) {
	f := &graph.Morphism{Source: left.Graph, Target: right.Graph, Nodes: graph.Unmapped(len(left.Nodes)), Edges: graph.Unmapped(len(left.Edges))}
	images, lines := perItem{f.Nodes, f.Edges}, newPerItem(left.Graph)
	r.attributes(e)
	for _, pair := range r.content(e, "name", "mapelem", "attr") {
		if pair.name != "mapelem" {
			continue
		}
		r.content(pair, "from to")
		from, to := r.refer(left.parsed, pair, "from", left.what), r.refer(right.parsed, pair, "to", right.what)
		switch {
		case r.err != nil:
			return f, lines
		case from.isEdge != to.isEdge:
			r.fail(pair.line, "rule %q: the mapping is no morphism: of %q and %q, one is a node and one an edge; map nodes to nodes and edges to edges", rule, pair.attr("from"), pair.attr("to"))
		case *images.of(from) != graph.Undefined && *images.of(from) != to.index:
			r.fail(pair.line, "rule %q: the mapping is no morphism: %q already has another image in line %d; keep one", rule, pair.attr("from"), *lines.of(from))
		}
		*images.of(from), *lines.of(from) = to.index, pair.line
	}
	for i := 0; i < len(f.Edges) && r.err == nil; i++ {
		if j := f.Edges[i]; j != graph.Undefined && !graph.Parallel(left.Edges[i].Mapped(f.Nodes), right.Edges[j]) {
			r.fail(lines.edges[i], "rule %q: %v", rule, f.Validate())
		}
	}
	return f, lines
}
