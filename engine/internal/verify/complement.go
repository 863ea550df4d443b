package verify

import (
	"cmp"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// complements yields the pushout complements of the overlap that is chosen.
func (o *overlap) complements() error {
	track, edges := o.leftSides()
	for v, taken := range o.nodeTaken {
		if !taken {
			track = append(track, v)
		}
	}
	// An end of the context at v may be at any node that becomes v, unless that is quantified.
	// Those form a list that starts at first[v] and goes on by next.
	room := graph.Unmapped(len(o.g.Nodes) + len(track))
	first, next := room[:len(o.g.Nodes)], room[len(o.g.Nodes):]
	for x, v := range slices.Backward(track) {
		if v != graph.Undefined && (len(o.form.parts) == 0 || x >= len(o.form.quantified) || !o.form.quantified[x]) {
			first[v], next[x] = x, first[v]
		}
	}
	context, ends := o.context[:0], o.ends[:0] // the ends of all edges of the context, one after the other
	for i, e := range o.g.Edges {
		if !o.edgeTaken[i] {
			context, ends = append(context, e), append(ends, e.Nodes...)
		}
	}
	if o.context, o.ends = context, ends; slices.ContainsFunc(ends, func(v int) bool { return first[v] == graph.Undefined }) {
		return nil
	}
	attached := make([]int, len(ends))
	var attach func(k int) error
	attach = func(k int) error {
		if k == len(ends) {
			return o.emit(track, edges, context, slices.Clone(attached))
		}
		for attached[k] = first[ends[k]]; attached[k] != graph.Undefined; attached[k] = next[attached[k]] {
			if err := attach(k + 1); err != nil {
				return err
			}
		}
		return nil
	}
	return attach(0)
}

// leftSides glues the left sides of the main rule and the copies. It returns
// the node of g that each of their nodes becomes, if any, and their edges.
func (o *overlap) leftSides() (track []int, edges []graph.Edge) {
	track = make([]int, 0, len(o.chosen[0].Nodes)+len(o.g.Nodes))
	edges = slices.Clip(o.chosen[0].Source.Edges)
	for i, p := range o.chosen {
		offset := len(track) - p.sharedLeft
		for _, u := range p.Nodes[p.sharedLeft:] {
			if u != graph.Undefined {
				u = p.images[u]
			}
			track = append(track, u)
		}
		for k := 0; i > 0 && k < len(p.Source.Edges); k++ {
			e := graph.Edge{Label: p.Source.Edges[k].Label, Nodes: slices.Clone(p.Source.Edges[k].Nodes)}
			for end, x := range e.Nodes {
				if x >= p.sharedLeft {
					e.Nodes[end] += offset
				}
			}
			edges = append(edges, e)
		}
	}
	return track, edges
}

// emit builds one complement, and yields it if the rule applies.
func (o *overlap) emit(track []int, left, context []graph.Edge, ends []int) error {
	g := &graph.Graph{Nodes: graph.Letters(len(track)), Edges: append(make([]graph.Edge, 0, len(left)+len(context)), left...)}
	for _, e := range context {
		n := len(e.Nodes)
		g.Edges, ends = append(g.Edges, graph.Edge{Label: e.Label, Nodes: ends[:n:n]}), ends[n:]
	}
	if o.form.rule.Forbids(o.ctx, g, o.form.quotient.Nodes, o.sys.Matching) {
		return nil
	}
	return cmp.Or(o.yield(predecessor{o.form.rule, g, o.form.quotient, &graph.Morphism{Source: g, Target: o.g, Nodes: track}}), o.ctx.Err())
}
