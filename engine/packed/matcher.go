package packed

import (
	"context"
	"math"
)

// Matcher is one goroutine's memory for asking an Index.
type Matcher struct {
	ctx     context.Context
	index   *Index
	view    *View
	induced bool // the order keeps some labels
	has     features
	since   int32
	image   []int32 // the view's node for each known number
	state   []nodeState
	free    int32   // the nodes that are not hidden
	twins   []int32 // nil until the walk has proved long
	steps   int
	surplus int32 // induced: the kept edges among the images that the program has not matched
	minor   minorMatcher
}

type nodeState uint8

const (
	unused nodeState = iota
	taken
	hidden
)

// Below returns a graph of the index, numbered since or higher, that is below
// the view, or None. Once ctx is cancelled, None means nothing.
func (m *Matcher) Below(ctx context.Context, x *Index, v *View, since int) int {
	found := m.search(ctx, x, v, since, nil)
	if found == None && x.order.ContractsSome() && since < x.Len() {
		found = m.minor.below(ctx, x, v, m.has, since)
	}
	return int(found)
}

// BelowPart is Below for an order that keeps edges, and for the part of the view on the marked nodes.
func (m *Matcher) BelowPart(ctx context.Context, x *Index, v *View, part []bool) int {
	return int(m.search(ctx, x, v, 0, part))
}

func (m *Matcher) search(ctx context.Context, x *Index, v *View, since int, part []bool) int32 {
	if since >= x.Len() {
		return None
	}
	m.ctx, m.index, m.view, m.since, m.induced = ctx, x, v, int32(since), x.order.KeepsSome()
	m.has, m.free = v.features(x.levels), int32(len(v.Nodes))
	m.image, m.state = Filled(m.image, len(v.Nodes), None), Filled(m.state, len(v.Nodes), unused)
	m.twins, m.steps, m.surplus = nil, 0, 0
	for n, inside := range part {
		if !inside {
			m.state[n] = hidden
			m.free--
		}
	}
	if m.induced {
		for i := range v.Bundles {
			if b := &v.Bundles[i]; b.from == b.to {
				m.surplus += x.keeps(b)
			}
		}
	}
	return m.walk(&x.root)
}

// walk goes on from a branch that has matched.
func (m *Matcher) walk(at *branch) int32 {
	if at.entry >= m.since && m.surplus == 0 {
		return at.entry
	}
	if m.steps++; m.steps%256 == 0 {
		m.pause()
	}
	v, has := m.view, m.has
	for i := range at.children {
		b := &at.children[i]
		if !b.needs.within(has) || b.newest < m.since {
			continue
		}
		switch {
		case b.anchor != None:
			node := &v.Nodes[m.image[b.anchor]]
			if node.Ports&(1<<(uint32(b.port)%64)) == 0 {
				continue
			}
			for end := node.first; end != None; end = v.links[end].next {
				if v.links[end].port == b.port {
					if found := m.try(b, v.links[end].bundle); found != None {
						return found
					}
				}
			}
		case b.label != None:
			for bundle := v.first[b.label]; bundle != None; bundle = v.Bundles[bundle].next {
				if found := m.try(b, bundle); found != None {
					return found
				}
			}
		case b.known+b.count <= m.free && (!m.induced || m.surplus == 0 && m.placeApart(b.count, 0)):
			return b.entry
		}
	}
	return None
}

// pause looks at the context and, since the walk has proved long, starts to skip twins.
func (m *Matcher) pause() {
	if m.ctx.Err() != nil {
		m.since = math.MaxInt32 // nothing is that new, so the walk ends
	}
	if m.twins == nil {
		m.twins = m.view.Twins()
	}
}

// try matches a branch to a bundle of the view, and walks on.
func (m *Matcher) try(b *branch, bundle int32) int32 {
	have := &m.view.Bundles[bundle]
	if have.Count < b.count {
		return None
	}
	nodes, known, found := m.view.ends[have.from:have.to], b.known, int32(None)
	for i, number := range m.index.operands[b.from:b.to] {
		n := nodes[i]
		if number < known {
			if m.image[number] != n {
				goto undo
			}
		} else {
			if !m.available(n) {
				goto undo
			}
			m.image[known], m.state[n] = n, taken
			known++
		}
	}
	if m.induced {
		found = m.walkInduced(b, have, known)
	} else {
		found = m.walk(b)
	}
undo:
	for _, n := range m.image[b.known:known] {
		m.state[n] = unused
	}
	return found
}

// walkInduced keeps count of the surplus. A program binds a node only once it
// has matched all the edges among the earlier ones, so by then there must be none.
func (m *Matcher) walkInduced(b *branch, have *Bundle, known int32) int32 {
	before, bound, kept := m.surplus, m.image[b.known:known], m.index.keeps(have)
	if kept > b.count || len(bound) > 0 && before != 0 {
		return None
	}
	for _, n := range bound {
		m.state[n] = unused
	}
	for _, n := range bound {
		m.state[n] = taken
		m.surplus += m.edgesAmongTaken(n)
	}
	m.surplus -= kept
	found := m.walk(b)
	m.surplus = before
	return found
}

// available reports whether n is unused, and the first unused one among its twins.
func (m *Matcher) available(n int32) bool {
	return m.state[n] == unused && (m.twins == nil || m.twins[n] == None || m.state[m.twins[n]] != unused)
}

// edgesAmongTaken counts the kept edges at n whose nodes are all taken.
func (m *Matcher) edgesAmongTaken(n int32) int32 {
	v := m.view
	count, last := int32(0), int32(None)
ends:
	for end := v.Nodes[n].first; end != None; end = v.links[end].next {
		bundle := v.links[end].bundle
		if bundle == last {
			continue
		}
		last = bundle
		for _, other := range v.Ends(bundle) {
			if m.state[other] != taken {
				continue ends
			}
		}
		count += m.index.keeps(&v.Bundles[bundle])
	}
	return count
}

// placeApart reports whether so many more nodes, from the given one on, bring no kept edge with them.
func (m *Matcher) placeApart(count, from int32) bool {
	if count == 0 {
		return true
	}
	for n := from; n+count <= int32(len(m.state)) && m.ctx.Err() == nil; n++ {
		if m.state[n] != unused {
			continue
		}
		m.state[n] = taken
		placed := m.edgesAmongTaken(n) == 0 && m.placeApart(count-1, n+1)
		if m.state[n] = unused; placed {
			return true
		}
	}
	return false
}
