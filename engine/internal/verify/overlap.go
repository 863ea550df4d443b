package verify

import (
	"cmp"
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// An overlap of a rule with a graph g is an injective partial map from the rule's
// right side into g. Its pushout complement is the rule's left side together
// with what the overlap leaves of g, the context. An end of the context at a
// merged node goes to each node that was merged, in turn; one at a new node, or
// at a quantified node, has nowhere to go.
//
// Three kinds of overlap are left out, as their complements are above others:
//   - those that leave out an edge which they could map: that only adds it to the context;
//   - those that map nothing created or merged, unless the order can merge it too: the complement is then above g;
//   - those with a copy of a forall part that maps nothing but nodes which it keeps as they are.

// placed is a side with the images of its right side's nodes.
type placed struct {
	*side
	images []int
}

// overlap enumerates the overlaps with one graph.
type overlap struct {
	*step
	ctx   context.Context
	g     *graph.Graph
	yield func(predecessor) error

	form      *form
	chosen    []placed // the main rule, and then the copies of parts
	nodeTaken []bool
	edgeTaken []bool
	taken     []int        // the edges of g that are images, oldest first
	spare     int          // how many more copies there may be that map no item of their own
	ends      []int        // room that is used again and again
	context   []graph.Edge // likewise
}

func newOverlap(ctx context.Context, s *step, g *graph.Graph, yield func(predecessor) error) *overlap {
	o := &overlap{step: s, ctx: ctx, g: g, yield: yield, nodeTaken: make([]bool, len(g.Nodes)), edgeTaken: make([]bool, len(g.Edges))}
	for _, e := range g.Edges {
		o.spare += len(e.Nodes)
	}
	return o
}

// all yields the complements of all overlaps with a form.
func (o *overlap) all(f *form) error {
	parts := slices.DeleteFunc(slices.Clone(f.parts), func(part *side) bool { return !part.mayChange(o.g, true) })
	if o.order.DeletesAll() && !f.main.mayChange(o.g, false) && !slices.ContainsFunc(parts, func(part *side) bool { return part.mayChange(o.g, false) }) {
		return nil
	}
	o.form = f
	main := placed{f.main, graph.Unmapped(len(f.main.origins))}
	return o.placeNodes(main, 0, func() error {
		var copies []placed
		for _, part := range parts {
			p := placed{part, append(slices.Clone(main.images), graph.Unmapped(len(part.origins)-part.shared)...)}
			_ = o.placeNodes(p, part.shared, func() error {
				if taken, _, _ := o.takeEdges(p); taken > 0 || p.changesNode(p.images) {
					copies = append(copies, placed{part, slices.Clone(p.images)})
					o.release(taken)
				}
				return nil
			})
		}
		taken, changes, ok := o.takeEdges(main)
		defer o.release(taken)
		if o.chosen = append(o.chosen[:0], main); !ok {
			return nil
		}
		return o.addCopies(copies, changes || main.changesNode(main.images))
	})
}

// placeNodes calls then for each way to map the nodes from u on, or to leave them out.
func (o *overlap) placeNodes(p placed, u int, then func() error) error {
	if u == len(p.images) {
		return cmp.Or(then(), o.ctx.Err())
	}
	if p.images[u] = graph.Undefined; p.side != o.form.main || !o.form.contracted[u] {
		if err := o.placeNodes(p, u+1, then); err != nil {
			return err
		}
	}
	for v := range o.g.Nodes {
		if o.nodeTaken[v] || len(p.origins[u]) == 0 && !o.canBeNew(p.side, u, v) {
			continue
		}
		p.images[u], o.nodeTaken[v] = v, true
		err := o.placeNodes(p, u+1, then)
		if o.nodeTaken[v] = false; err != nil {
			return err
		}
	}
	return nil
}

// canBeNew is a quick test that the new node u may come with all the edges of the node v of g.
func (o *overlap) canBeNew(s *side, u, v int) bool {
	if s == o.form.main && len(o.form.parts) > 0 {
		return true // a part may bring them
	}
	return !slices.ContainsFunc(o.g.Edges, func(e graph.Edge) bool {
		end := slices.Index(e.Nodes, v)
		return end >= 0 && !slices.ContainsFunc(s.Target.Edges, func(made graph.Edge) bool { return made.Label == e.Label && made.Nodes[end] == u })
	})
}

// takeEdges maps each edge of a side that it can. It returns their number, whether
// one is created or merged, and whether the order may delete all the others.
func (o *overlap) takeEdges(p placed) (taken int, changes, ok bool) {
	ok = true
	for i, e := range p.Target.Edges {
		o.ends = o.ends[:0]
		for _, u := range e.Nodes {
			o.ends = append(o.ends, p.images[u])
		}
		if slices.Contains(o.ends, graph.Undefined) {
			continue
		}
		parallel := o.g.Find(graph.Edge{Label: e.Label, Nodes: o.ends})
		if k := slices.IndexFunc(parallel, func(e int) bool { return !o.edgeTaken[e] }); k >= 0 {
			o.edgeTaken[parallel[k]], o.taken = true, append(o.taken, parallel[k])
			taken, changes = taken+1, changes || p.changedEdge[i]
		} else if o.order.Keeps(e.Label) {
			ok = false
		}
	}
	return taken, changes, ok
}

// release undoes the latest call of takeEdges.
func (o *overlap) release(taken int) {
	for _, e := range o.taken[len(o.taken)-taken:] {
		o.edgeTaken[e] = false
	}
	o.taken = o.taken[:len(o.taken)-taken]
}

// addCopies yields the complements of the overlap so far, and of each extension by copies
// from the list, in its order. changes says whether something created or merged is mapped.
func (o *overlap) addCopies(copies []placed, changes bool) error {
	if changes || !o.order.DeletesAll() {
		if err := o.complements(); err != nil {
			return err
		}
	}
	for i, p := range copies {
		own := slices.DeleteFunc(slices.Clone(p.images[p.shared:]), func(v int) bool { return v == graph.Undefined })
		if slices.ContainsFunc(own, func(v int) bool { return o.nodeTaken[v] }) || o.ctx.Err() != nil {
			continue
		}
		taken, changesEdge, _ := o.takeEdges(p)
		// A copy that only merges a node of its own into the main rule's is there to
		// take an end of the context. So there are never more of those than g has ends.
		if taken == 0 && (!p.changesNode(p.images) || len(own) == 0 && o.spare == 0) {
			continue
		}
		spare := o.spare
		if taken == 0 && len(own) == 0 {
			o.spare--
		}
		o.chosen = append(o.chosen, p)
		mark(o.nodeTaken, own, true)
		err := o.addCopies(copies[i:], changes || changesEdge || p.changesNode(p.images))
		mark(o.nodeTaken, own, false)
		o.chosen, o.spare = o.chosen[:len(o.chosen)-1], spare
		if o.release(taken); err != nil {
			return err
		}
	}
	return nil
}

func mark(marks []bool, items []int, as bool) {
	for _, x := range items {
		marks[x] = as
	}
}
