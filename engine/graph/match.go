package graph

import (
	"cmp"
	"context"
	"iter"
	"slices"
)

// Query asks for the total morphisms from Pattern into Host.
type Query struct {
	Pattern, Host *Graph
	Injective     bool
	Induced       bool                   // with Injective: the host has no further edge between the images
	InducedLabels []string               // if not nil, Induced holds only for edges with these labels
	Fixed         []int                  // the images of the pattern's first nodes
	Accept        func(v, host int) bool // if set, which images a node may have

	// Without Injective, these mark the nodes and the edges of the pattern that
	// must still have different images. Only Morphisms and First look at ApartEdges.
	ApartNodes, ApartEdges []bool
}

// NodeMaps yields each map of the pattern's nodes that is part of a morphism. The slice is reused.
func (q Query) NodeMaps(ctx context.Context) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		if q.hopeless(ctx) {
			return
		}
		m := matcher{Query: q, ctx: ctx, pattern: q.Pattern.index(), host: q.Host.index(), yield: yield}
		m.image, m.taken = Unmapped(len(q.Pattern.Nodes)), make([]bool, len(q.Host.Nodes))
		for v, h := range q.Fixed {
			if !m.bind(v, h) {
				return
			}
		}
		m.plan = m.planned()
		m.extend(0)
	}
}

// Exists reports whether there is a morphism.
func (q Query) Exists(ctx context.Context) bool {
	for range q.NodeMaps(ctx) {
		return true
	}
	return false
}

// First returns a morphism, or nil.
func (q Query) First(ctx context.Context) *Morphism {
	for f := range q.Morphisms(ctx, false) {
		return f
	}
	return nil
}

// hopeless makes the tests that spare backtracking over unrelated choices.
func (q Query) hopeless(ctx context.Context) bool {
	if q.Injective && !q.Host.Outnumbers(q.Pattern) {
		return true
	}
	for _, r := range q.Pattern.index().labels {
		if q.Host.Count(r.label) == 0 {
			return true
		}
	}
	if q.Induced {
		for _, b := range q.Host.index().bundles {
			if len(b.nodes) == 0 && q.induces(b.label) && q.Pattern.Count(b.label) != len(b.edges) {
				return true
			}
		}
	}
	const small = 8 // below this many nodes, backtracking is cheaper than the test
	if len(q.Host.Nodes) < small && len(q.Pattern.Nodes) < small || len(q.Fixed) > 0 || q.Accept != nil {
		return false
	}
	return slices.ContainsFunc(q.Pattern.apart(), func(part *Graph) bool {
		return !Query{Pattern: part, Host: q.Host, Injective: q.Injective}.Exists(ctx)
	})
}

type matcher struct {
	Query
	ctx           context.Context
	pattern, host *index
	plan          []int // the pattern's bundles, in the order of matching
	image         []int
	taken         []bool // the images of the nodes that must have one of their own
	trail         []int  // the nodes that have an image, oldest first
	yield         func([]int) bool
}

// planned starts each connected part at its rarest label, spreads from there,
// and takes a bundle as soon as all its nodes are known.
func (m *matcher) planned() []int {
	bundles := m.pattern.bundles
	starts := count(len(bundles))
	slices.SortStableFunc(starts, func(a, b int) int {
		return cmp.Compare(m.host.labelled(bundles[a].label).edges, m.host.labelled(bundles[b].label).edges)
	})
	plan, done, known := make([]int, 0, len(bundles)), make([]bool, len(bundles)), make([]bool, len(m.image))
	var near []int
	reach := func(v int) {
		known[v] = true
		for _, b := range m.pattern.at[v] {
			if !done[b] && !slices.ContainsFunc(bundles[b].nodes, func(u int) bool { return !known[u] }) {
				done[b], plan = true, append(plan, b)
			}
			near = append(near, b)
		}
	}
	for v := range m.Fixed {
		reach(v)
	}
	for len(plan) < len(bundles) {
		var b int
		if len(near) > 0 {
			b, near = near[0], near[1:]
		} else {
			b, starts = starts[0], starts[1:]
		}
		if done[b] {
			continue
		}
		done[b], plan = true, append(plan, b)
		for _, v := range bundles[b].nodes {
			if !known[v] {
				reach(v)
			}
		}
	}
	return plan
}

// extend matches the plan from the given step on, and returns false to end the search.
func (m *matcher) extend(step int) bool {
	if m.ctx.Err() != nil {
		return false
	}
	if step == len(m.plan) {
		return m.placeBare(0)
	}
	want := &m.pattern.bundles[m.plan[step]]
	all := m.host.labelled(want.label)
	var near []int
	anchored := false
	for _, v := range want.nodes {
		if h := m.image[v]; h != Undefined && (!anchored || len(m.host.at[h]) < len(near)) {
			near, anchored = m.host.at[h], true
		}
	}
	if anchored {
		from, _ := slices.BinarySearch(near, all.from)
		for _, b := range near[from:] {
			if b >= all.to {
				break
			}
			if !m.try(step, want, &m.host.bundles[b]) {
				return false
			}
		}
		return true
	}
	for b := all.from; b < all.to; b++ {
		if !m.try(step, want, &m.host.bundles[b]) {
			return false
		}
	}
	return true
}

func (m *matcher) try(step int, want, have *bundle) bool {
	if len(want.nodes) != len(have.nodes) || m.Injective && len(have.edges) < len(want.edges) {
		return true
	}
	defer m.undo(len(m.trail))
	for i, v := range want.nodes {
		if !m.bind(v, have.nodes[i]) {
			return true
		}
	}
	return m.extend(step + 1)
}

// placeBare places the nodes without edges, from node v on.
func (m *matcher) placeBare(v int) bool {
	for v < len(m.image) && m.image[v] != Undefined {
		v++
	}
	if v == len(m.image) {
		return m.yield(m.image)
	}
	mark := len(m.trail)
	for h := range m.Host.Nodes {
		if m.ctx.Err() != nil || m.bind(v, h) && !m.placeBare(v+1) {
			return false
		}
		m.undo(mark)
	}
	return true
}

// bind sends v to h if it can. The caller undoes it either way.
func (m *matcher) bind(v, h int) bool {
	if m.image[v] != Undefined {
		return m.image[v] == h
	}
	apart := m.apart(m.ApartNodes, v)
	if apart && m.taken[h] || m.Accept != nil && !m.Accept(v, h) {
		return false
	}
	m.image[v], m.taken[h], m.trail = h, m.taken[h] || apart, append(m.trail, v)
	return !m.Induced ||
		m.edgesWithin(m.pattern, v, func(u int) bool { return m.image[u] == Undefined }) ==
			m.edgesWithin(m.host, h, func(u int) bool { return !m.taken[u] })
}

func (m *matcher) undo(mark int) {
	for _, v := range m.trail[mark:] {
		if m.apart(m.ApartNodes, v) {
			m.taken[m.image[v]] = false
		}
		m.image[v] = Undefined
	}
	m.trail = m.trail[:mark]
}

// apart reports whether an item needs an image of its own.
func (q *Query) apart(marks []bool, item int) bool { return q.Injective || marks != nil && marks[item] }

func (q *Query) induces(label string) bool {
	return q.InducedLabels == nil || slices.Contains(q.InducedLabels, label)
}

// edgesWithin counts the edges at v for which Induced holds and that have no end outside.
func (m *matcher) edgesWithin(x *index, v int, outside func(int) bool) int {
	n := 0
	for _, b := range x.at[v] {
		if !slices.ContainsFunc(x.bundles[b].nodes, outside) && m.induces(x.bundles[b].label) {
			n += len(x.bundles[b].edges)
		}
	}
	return n
}
