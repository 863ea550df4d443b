package gxl

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// mainPart is the number of the main rule among the parts. Quantifications count from 1.
const mainPart = 0

// split cuts a rule as GTXL writes it, with one copy of each quantification, into its main rule and its forall parts.
func (r *reader) split(rule *rewrite.Rule, whole *graph.Morphism, mapped perItem, left, right side) {
	if len(left.quantifications)+len(right.quantifications) == 0 {
		rule.Morphism = whole
		return
	}
	if count := max(len(left.quantifications), len(right.quantifications)); count > rewrite.MaxRuleSize {
		r.fail(rule.Position.Line, "rule %q has %d quantifications, above the limit of %d; split the rule", rule.Name, count, rewrite.MaxRuleSize)
		return
	}
	ids := r.pairQuantifications(rule.Name, left, right)
	from, to := r.owners(rule.Name, left, ids), r.owners(rule.Name, right, ids)
	sameOwners := func(images, from, to, lines []int) {
		for x, y := range images {
			if y != graph.Undefined && from[x] != to[y] {
				r.fail(lines[x], "rule %q: this item and its image are not in the same quantification; list both in it, or neither", rule.Name)
			}
		}
	}
	sameOwners(whole.Nodes, from.nodes, to.nodes, mapped.nodes)
	sameOwners(whole.Edges, from.edges, to.edges, mapped.edges)
	for part := 0; part <= len(ids) && r.err == nil; part++ {
		source, target := from.cut(whole.Source, part), to.cut(whole.Target, part)
		f := source.Inverse().Then(whole).Then(target)
		if part == mainPart {
			rule.Morphism = f
			continue
		}
		if f.Source.Size() == len(rule.Left().Nodes) && f.Target.Size() == len(rule.Right().Nodes) {
			continue // it lists nothing on either side
		}
		rule.Forall = append(rule.Forall, f)
		if f.Source.Size() > rewrite.MaxRuleSize || f.Target.Size() > rewrite.MaxRuleSize {
			return // for Validate to refuse
		}
	}
}

// pairQuantifications returns the ids of the quantifications. One that the right side lacks is empty there.
func (r *reader) pairQuantifications(rule string, left, right side) []string {
	var ids []string
	for _, q := range left.quantifications {
		if id := r.required(q, "id"); !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	for _, q := range right.quantifications {
		if id := r.required(q, "id"); !slices.Contains(ids, id) {
			r.fail(q.line, "rule %q: quantification %q is missing from the left side; list there what each copy matches", rule, id)
		}
	}
	return ids
}

// owners returns the part to which each item of a side belongs.
func (r *reader) owners(rule string, s side, ids []string) perItem {
	owner := newPerItem(s.Graph)
	for _, q := range s.quantifications {
		part := 1 + slices.Index(ids, q.attr("id"))
		for _, e := range r.content(q, "", "elem") {
			r.content(e, "ref")
			it := r.refer(s.parsed, e, "ref", s.what)
			if r.err != nil {
				return owner
			}
			if earlier := *owner.of(it); earlier != mainPart && earlier != part {
				r.fail(e.line, "rule %q: %q is also in quantification %q; give each its own copy of the item", rule, e.attr("ref"), ids[earlier-1])
			}
			*owner.of(it) = part
		}
	}
	for i, e := range s.Edges {
		for _, v := range e.Nodes {
			if part := owner.nodes[v]; part != mainPart && part != owner.edges[i] {
				r.fail(s.edgeLines[i], "rule %q: this edge ends at a node of quantification %q, but is not listed there; add an <elem> for it", rule, ids[part-1])
			}
		}
	}
	return owner
}

// cut returns the morphism from g onto one part: the main rule's nodes, then the part's own nodes and edges.
func (owner perItem) cut(g *graph.Graph, part int) *graph.Morphism {
	piece := &graph.Graph{}
	f := &graph.Morphism{Source: g, Target: piece, Nodes: graph.Unmapped(len(g.Nodes)), Edges: graph.Unmapped(len(g.Edges))}
	for _, wanted := range slices.Compact([]int{mainPart, part}) {
		for v, name := range g.Nodes {
			if owner.nodes[v] == wanted {
				f.Nodes[v], piece.Nodes = len(piece.Nodes), append(piece.Nodes, name)
			}
		}
	}
	for i, e := range g.Edges {
		if owner.edges[i] == part {
			f.Edges[i], piece.Edges = len(piece.Edges), append(piece.Edges, e.Mapped(f.Nodes))
		}
	}
	return f
}
