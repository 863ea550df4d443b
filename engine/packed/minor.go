package packed

import (
	"context"
	"math/bits"

	"github.com/hypercover/hypercover/engine/graph"
)

// minorPattern is a graph of the index, ready for the minor test.
type minorPattern struct {
	counts               uint64 // of its features
	nodes, edges, cycles int32
	bare                 int
	program              []int32 // for each edge: its label, then its nodes
	graph                Graph
}

func newMinorPattern(g Graph, v *View, f features, withEdges int32) minorPattern {
	p := minorPattern{counts: f.counts, nodes: int32(len(v.Nodes)), edges: v.Edges, cycles: v.cycles(), bare: len(v.Nodes) - int(withEdges), graph: g}
	for i, b := range v.Bundles {
		for range b.Count {
			p.program = append(append(p.program, b.Label), v.Ends(int32(i))...)
		}
	}
	return p
}

// cycles returns the number of independent cycles in the incidence graph, which no step down raises.
func (v *View) cycles() int32 {
	v.joined = v.joined[:0]
	for n := range v.Nodes {
		v.joined = append(v.joined, n)
	}
	var cycles int32
	for i, b := range v.Bundles {
		ends := v.Ends(int32(i))
		for _, n := range ends[min(1, len(ends)):] {
			if cycles += b.Count; v.joined.Join(int(ends[0]), int(n)) {
				cycles--
			}
		}
	}
	return cycles
}

// minorMatcher is the minor test of package order, with sets of nodes as bits.
// It hands larger graphs to that package.
type minorMatcher struct {
	ctx     context.Context
	view    *View
	pattern *minorPattern
	spare   []int32  // for each bundle, its unmapped edges
	touches []uint64 // for each bundle, its nodes if it may be contracted
	colours [64]uint64
	all     uint64
}

// below looks only for graphs that need a contraction: the trie has found the others.
func (m *minorMatcher) below(ctx context.Context, x *Index, v *View, has features, since int) int32 {
	nodes, cycles := int32(len(v.Nodes)), v.cycles()
	var plain *graph.Graph
	if nodes > 64 {
		plain = v.Plain()
	} else if !m.load(ctx, x, v) {
		return None
	}
	for i := since; i < len(x.minors); i++ {
		p := &x.minors[i]
		if p.counts&^has.counts != 0 || p.nodes >= nodes || p.edges >= v.Edges || p.cycles > cycles {
			continue
		}
		var found bool
		if m.pattern = p; plain != nil {
			found, _ = x.plain.Leq(ctx, v.Alphabet.Unpack(p.graph), plain)
		} else {
			clear(m.colours[:p.nodes])
			found = m.mapEdges(p.program, 0)
		}
		if found {
			return int32(i)
		}
	}
	return None
}

// load takes in a view, and reports whether it has anything to contract.
func (m *minorMatcher) load(ctx context.Context, x *Index, v *View) (contractible bool) {
	m.ctx, m.view, m.all = ctx, v, upTo(int32(len(v.Nodes)), 64)
	m.spare, m.touches = Filled(m.spare, len(v.Bundles), 0), Filled(m.touches, len(v.Bundles), 0)
	for i, b := range v.Bundles {
		if m.spare[i] = b.Count; b.to-b.from < 2 || !x.contracts(b.Label) {
			continue
		}
		for _, n := range v.Ends(int32(i)) {
			m.touches[i] |= 1 << uint(n)
		}
		contractible = true
	}
	return contractible
}

// mapEdges maps the rest of the program, given the nodes that have a colour so far.
func (m *minorMatcher) mapEdges(program []int32, coloured uint64) bool {
	if len(program) == 0 {
		return m.connect(0, coloured, 0)
	}
	v := m.view
	for bundle := v.first[program[0]]; bundle != None && m.ctx.Err() == nil; bundle = v.Bundles[bundle].next {
		if m.spare[bundle] == 0 {
			continue
		}
		ends, now, fits := v.Ends(bundle), coloured, true
		colours := program[1 : 1+len(ends)]
		for i, n := range ends {
			if bit := uint64(1) << uint(n); now&bit == 0 {
				now |= bit
				m.colours[colours[i]] |= bit
			} else if m.colours[colours[i]]&bit == 0 {
				fits = false
			}
		}
		m.spare[bundle]--
		for _, c := range colours {
			own := m.colours[c]
			fits = fits && (own&(own-1) == 0 || own&^m.reach(own&-own, own|m.all&^now) == 0)
		}
		if fits && m.mapEdges(program[1+len(ends):], now) {
			return true
		}
		m.spare[bundle]++
		for _, c := range colours {
			m.colours[c] &= coloured
		}
	}
	return false
}

// reach returns the nodes that unmapped edges join to from, within allowed.
func (m *minorMatcher) reach(from, allowed uint64) uint64 {
	for {
		next := from | m.around(from)&allowed
		if next == from {
			return from
		}
		from = next
	}
}

func (m *minorMatcher) around(nodes uint64) (near uint64) {
	for i, touches := range m.touches {
		if touches&nodes != 0 && m.spare[i] > 0 {
			near |= touches
		}
	}
	return near
}

// connect connects the colours from c on. The nodes in tried stay out of colour c.
func (m *minorMatcher) connect(c int32, coloured, tried uint64) bool {
	if bits.OnesCount64(m.all&^coloured) < m.pattern.bare || m.ctx.Err() != nil {
		return false
	}
	if c == m.pattern.nodes {
		return true
	}
	own, free := m.colours[c], m.all&^coloured&^tried
	if own&(own-1) == 0 {
		return m.connect(c+1, coloured, 0)
	}
	piece := m.reach(own&-own, own)
	if piece == own {
		return m.connect(c+1, coloured, 0)
	}
	if own&^m.reach(piece, own|free) != 0 {
		return false
	}
	for near := m.around(piece) & free; near != 0; near &= near - 1 {
		bit := near & -near
		if m.colours[c] = own | bit; m.connect(c, coloured|bit, tried) {
			return true
		}
		tried |= bit
	}
	m.colours[c] = own
	return false
}
