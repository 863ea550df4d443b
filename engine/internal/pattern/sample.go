package pattern

import (
	"math/bits"
	"slices"

	"github.com/hypercover/hypercover/engine/internal/sat"
)

// column has a bit for each graph of a block.
type column [4]uint64

const blockSize = 64 * len(column{})

func (c *column) isEmpty() bool { return c[0]|c[1]|c[2]|c[3] == 0 }

// restrict keeps the graphs that are in d, or those that are not.
func (c *column) restrict(d *column, not bool) {
	if not {
		c[0], c[1], c[2], c[3] = c[0]&^d[0], c[1]&^d[1], c[2]&^d[2], c[3]&^d[3]
	} else {
		c[0], c[1], c[2], c[3] = c[0]&d[0], c[1]&d[1], c[2]&d[2], c[3]&d[3]
	}
}

var nowhere column

// block holds some graphs as a column for each atom, so that a cube is matched in all of them at once.
type block struct {
	hashes  []uint64 // of its graphs
	useful  bool     // it has refuted a claim
	all     column
	nodes   []int     // by sort: the most that a graph has
	columns []*column // by variable
	defined []*column // by variable: defined atoms, computed when first needed
}

// sample is a set of graphs that no true claim may exclude.
type sample struct {
	*vocabulary
	blocks []*block
	size   int
	known  map[uint64]struct{}

	last     matcher
	matching int // the work spent on looking for cubes
}

// add takes in the graph with these true atoms, unless it is known. The hash tells graphs apart.
func (s *sample) add(nodes []int, atoms []sat.Var, hash uint64) {
	if _, ok := s.known[hash]; ok {
		return
	} else if s.known == nil {
		s.known = map[uint64]struct{}{}
	}
	s.known[hash] = struct{}{}
	if s.size%blockSize == 0 {
		s.blocks = append(s.blocks, &block{nodes: make([]int, s.sorts)})
	}
	b := s.blocks[len(s.blocks)-1]
	word, bit := len(b.hashes)/64, uint64(1)<<(len(b.hashes)%64)
	b.all[word] |= bit
	for sort, n := range nodes {
		b.nodes[sort] = max(b.nodes[sort], n)
	}
	for _, x := range atoms {
		if int(x) >= len(b.columns) {
			b.columns = append(b.columns, make([]*column, int(x)+1-len(b.columns))...)
		}
		if b.columns[x] == nil {
			b.columns[x] = new(column)
		}
		b.columns[x][word] |= bit
	}
	b.hashes, b.defined, s.size = append(b.hashes, hash), nil, s.size+1
}

// thin drops the full blocks, from the given one on, that have refuted nothing.
func (s *sample) thin(from int) {
	kept := slices.DeleteFunc(s.blocks[from:], func(b *block) bool {
		if b.useful || len(b.hashes) < blockSize {
			return false
		}
		for _, hash := range b.hashes {
			delete(s.known, hash)
		}
		s.size -= blockSize
		return true
	})
	s.blocks = s.blocks[:from+len(kept)]
}

// column returns the graphs of a block in which an atom is true.
func (s *sample) column(b *block, p *predicate, t tuple) *column {
	if p.kind == definedKind {
		return s.definedColumn(b, p, t)
	}
	return b.stored(p.find(t))
}

func (b *block) stored(x sat.Var) *column {
	if int(x) < len(b.columns) && b.columns[x] != nil {
		return b.columns[x]
	}
	return &nowhere
}

func (s *sample) definedColumn(b *block, p *predicate, t tuple) *column {
	x := s.variable(p, t)
	if int(x) < len(b.defined) && b.defined[x] != nil {
		return b.defined[x]
	}
	holds := *b.stored(x) // where it is taken to have a witness outside the graph
	if p.plans == nil {
		for _, c := range p.cubes {
			p.plans = append(p.plans, newPlan(c, len(p.ends)))
		}
	}
	for _, plan := range p.plans {
		m := matcher{sample: s, block: b, plan: plan, collect: &holds}
		for i := range p.ends {
			m.binding[i] = uint8(t.at(i))
		}
		m.extend(0, b.all)
	}
	if int(x) >= len(b.defined) {
		b.defined = append(b.defined, make([]*column, int(x)+1-len(b.defined))...)
	}
	b.defined[x] = &holds
	return &holds
}

// plan is the order in which to place the nodes of a cube.
type plan struct {
	sorts []int
	fixed int         // the first nodes are placed already
	order []int       // the others
	tests [][]literal // by the number of those that must be placed first
	lits  []literal   // the memory of tests
}

func newPlan(c *cube, fixed int) *plan { return new(plan).set(c, fixed) }

// set makes p the plan for a cube. It places next the node that lets the most literals be tested, the positive ones above all.
func (p *plan) set(c *cube, fixed int) *plan {
	*p = plan{c.sorts, fixed, p.order[:0], p.tests[:0], slices.Grow(p.lits[:0], len(c.lits))}
	placed, lits := uint(1)<<fixed-1, p.lits
	for last := ^uint(0); ; {
		from := len(lits)
		for _, l := range c.lits {
			if nodes := l.nodes(); nodes&^placed == 0 && (len(p.tests) == 0 || nodes&last != 0) {
				lits = append(lits, l)
			}
		}
		if p.tests = append(p.tests, lits[from:]); bits.OnesCount(placed) == len(c.sorts) {
			return p
		}
		var scores [width]int
		for _, l := range c.lits {
			if open := l.nodes() &^ placed; bits.OnesCount(open) == 1 && !l.absent {
				scores[bits.TrailingZeros(open)] += 4
			} else if open != 0 {
				scores[bits.TrailingZeros(open)]++
			}
		}
		best := bits.TrailingZeros(^placed)
		for u := range c.sorts {
			if placed>>u&1 == 0 && scores[u] > scores[best] {
				best = u
			}
		}
		p.order, last = append(p.order, best), 1<<best
		placed |= last
	}
}

// matcher looks for a cube in a block.
type matcher struct {
	sample  *sample
	block   *block
	plan    *plan
	binding binding
	found   column  // the graphs that have the cube at the binding
	collect *column // if set, gets all graphs that have it anywhere
}

// extend reports whether one of the graphs has the cube, once so many of its nodes are placed.
func (m *matcher) extend(placed int, graphs column) bool {
	p := m.plan
	for _, l := range p.tests[placed] {
		m.sample.work++
		if graphs.restrict(m.sample.column(m.block, l.pred, l.on(&m.binding)), l.absent); graphs.isEmpty() {
			return false
		}
	}
	if placed == len(p.order) {
		if m.found = graphs; m.collect != nil {
			for i, word := range graphs {
				m.collect[i] |= word
			}
		}
		return m.collect == nil
	}
	if m.sample.stopped() {
		return false
	}
	u := p.order[placed]
	free := uint(1)<<m.block.nodes[p.sorts[u]] - 1
	for w := range p.fixed {
		if p.sorts[w] == p.sorts[u] {
			free &^= 1 << m.binding[w]
		}
	}
	for _, w := range p.order[:placed] {
		if p.sorts[w] == p.sorts[u] {
			free &^= 1 << m.binding[w]
		}
	}
	for ; free != 0; free &= free - 1 {
		if m.binding[u] = uint8(bits.TrailingZeros(free)); m.extend(placed+1, graphs) {
			return true
		}
	}
	return false
}

// find returns a match of a cube, which is valid until the next call, or nil. It may skip the graphs before the given one.
func (s *sample) find(p *plan, from int) *matcher {
	if from == s.size {
		return nil
	}
	m := &s.last
	*m = matcher{sample: s, plan: p}
	defer func(before int) { s.matching += s.work - before }(s.work)
	for _, m.block = range s.blocks[from/blockSize:] {
		if m.extend(0, m.block.all) {
			return m
		}
	}
	return nil
}

// agrees narrows a match down to the graphs in which one more literal holds, unless there are none.
func (m *matcher) agrees(l literal) bool {
	graphs := m.found
	if graphs.restrict(m.sample.column(m.block, l.pred, l.on(&m.binding)), l.absent); graphs.isEmpty() {
		return false
	}
	m.found = graphs
	return true
}
