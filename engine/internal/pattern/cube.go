package pattern

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// literal says that a predicate holds on nodes of a cube, or that it does not.
type literal struct {
	pred   *predicate
	args   tuple
	absent bool
}

// on returns the literal's nodes under a binding.
func (l literal) on(b *binding) tuple {
	var t tuple
	for i := range l.pred.ends {
		t |= tuple(b[l.args>>(4*i)&15]) << (4 * i)
	}
	return t
}

// nodes returns the literal's nodes as a bit set.
func (l literal) nodes() (set uint) {
	for i := range l.pred.ends {
		set |= 1 << l.args.at(i)
	}
	return set
}

// held returns the nodes that must be there for the literal to be true.
func (l literal) held() (set uint) {
	for i := range l.pred.ends {
		if !l.absent && l.pred.holdsNode(i) {
			set |= 1 << l.args.at(i)
		}
	}
	return set
}

// implies reports whether l says at least what m does, by the levels of counted edges alone.
func (l literal) implies(m literal) bool {
	if l.args != m.args || l.absent != m.absent {
		return false
	}
	return l.pred == m.pred || l.pred.kind == edgeKind && m.pred.kind == edgeKind && l.pred.label == m.pred.label && l.absent == (l.pred.level < m.pred.level)
}

func (l literal) not() literal { return literal{l.pred, l.args, !l.absent} }

func compareLiterals(a, b literal) int {
	if a.absent != b.absent {
		if a.absent {
			return 1
		}
		return -1
	}
	return cmp.Or(a.pred.id-b.pred.id, cmp.Compare(a.args, b.args))
}

// cube is a pattern in the search's own form: distinct nodes, and literals that all
// hold. Each node is held by a literal, so no cube is true of a node that is not there.
type cube struct {
	sorts []int
	lits  []literal // the positive ones first
}

// newCube returns a cube without repeated literals, in which the nodes from the given
// one on are held. It returns nil if two literals contradict each other.
func (v *vocabulary) newCube(sorts []int, lits []literal, from int) *cube {
	c, held := &cube{sorts: slices.Clone(sorts), lits: make([]literal, 0, len(lits))}, uint(0)
	for i, l := range lits {
		needed := true
		for j, other := range lits {
			if other.implies(l.not()) {
				return nil
			}
			needed = needed && (!other.implies(l) || other == l && i <= j)
		}
		if needed {
			c.lits, held = append(c.lits, l), held|l.held()
		}
	}
	for u := from; u < len(sorts); u++ {
		if held>>u&1 == 0 {
			c.lits = append(c.lits, literal{pred: v.exists[sorts[u]], args: tuple(u)})
		}
	}
	slices.SortFunc(c.lits, compareLiterals)
	return c
}

// renamed returns the literals with their nodes replaced.
func (c *cube) renamed(b *binding) []literal {
	lits := make([]literal, len(c.lits))
	for i, l := range c.lits {
		lits[i] = literal{l.pred, l.on(b), l.absent}
	}
	return lits
}

// key is equal for two cubes only if they differ at most in the order of their nodes
// from the given one on. For up to five such nodes the converse holds too.
func (c *cube) key(fixed int) string {
	b, best := identity(), ""
	var permute func(from int)
	permute = func(from int) {
		if from < len(c.sorts)-1 && len(c.sorts)-fixed <= 5 {
			for i := from; i < len(c.sorts); i++ {
				b[from], b[i] = b[i], b[from]
				permute(from + 1)
				b[from], b[i] = b[i], b[from]
			}
			return
		}
		lits := c.renamed(&b)
		slices.SortFunc(lits, compareLiterals)
		text := []byte{byte(len(c.sorts)), byte(len(lits)), byte(len(lits) >> 8)}
		for _, l := range lits {
			id := uint64(l.pred.id) << 1
			if l.absent {
				id++
			}
			text = binary.AppendUvarint(binary.AppendUvarint(text, id), uint64(l.args))
		}
		if best == "" || string(text) < best {
			best = string(text)
		}
	}
	permute(fixed)
	return best
}

func identity() (b binding) {
	for i := range b {
		b[i] = uint8(i)
	}
	return b
}

// indices returns the binding that numbers the nodes of each sort from 0.
func indices(sorts []int) (b binding) {
	for u, sort := range sorts {
		for _, earlier := range sorts[:u] {
			if earlier == sort {
				b[u]++
			}
		}
	}
	return b
}

// uses reports whether one of the first n nodes of the cube lies on the given node.
func (c *cube) uses(b *binding, n, sort, index int) bool {
	for u, s := range c.sorts[:n] {
		if s == sort && int(b[u]) == index {
			return true
		}
	}
	return false
}

// mentions reports whether a literal of the cube is of the given kind.
func (c *cube) mentions(kind predicateKind) bool {
	return slices.ContainsFunc(c.lits, func(l literal) bool { return l.pred.kind == kind })
}

// subsumes reports whether c is plainly part of d, so that every graph with d has c.
func (c *cube) subsumes(d *cube) bool {
	for _, l := range c.lits {
		if !slices.ContainsFunc(d.lits, func(m literal) bool { return m.implies(literal{l.pred, m.args, l.absent}) }) {
			return false
		}
	}
	var b binding
	var place func(u int, used uint) bool
	place = func(u int, used uint) bool {
		for _, l := range c.lits {
			if image := (literal{l.pred, l.on(&b), l.absent}); l.nodes()>>u == 0 && (u == 0 || l.nodes()>>(u-1) == 1) &&
				!slices.ContainsFunc(d.lits, func(m literal) bool { return m.implies(image) }) {
				return false
			}
		}
		for w := 0; u < len(c.sorts) && w < len(d.sorts); w++ {
			if b[u] = uint8(w); used>>w&1 == 0 && d.sorts[w] == c.sorts[u] && place(u+1, used|1<<w) {
				return true
			}
		}
		return u == len(c.sorts)
	}
	return place(0, 0)
}
