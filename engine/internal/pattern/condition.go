package pattern

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// mostVariants limits the ways in which the nodes of one rule or pattern may coincide.
const mostVariants = 5000

// frame is a match in the making: the distinct nodes that the names in scope stand for.
type frame struct {
	place   []int     // the node of each name; graph.Undefined if it is still to be chosen, or out of sight
	sorts   []int     // by node
	taken   uint      // the nodes that have a plain name
	matched []literal // one for each counted edge that is matched

	// arbitrary is set under conflict-free matching, where a condition's items may land anywhere.
	arbitrary bool
}

// cubes returns cubes such that a graph has the pattern exactly if it has one of them.
func (v *vocabulary) cubes(p *rewrite.Pattern) []*cube {
	var cubes []*cube
	v.variants(p, frame{}, 0, func(_ frame, c *cube) { cubes = append(cubes, c) })
	return distinct(cubes, 0)
}

func (v *vocabulary) allCubes(patterns []*rewrite.Pattern) (cubes []*cube) {
	for _, p := range patterns {
		cubes = append(cubes, v.cubes(p)...)
	}
	return cubes
}

func distinct(cubes []*cube, fixed int) []*cube {
	if len(cubes) < 2 {
		return cubes
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(cubes, func(c *cube) bool {
		key := c.key(fixed)
		defer func() { seen[key] = true }()
		return seen[key]
	})
}

// variants yields a cube for each way in which the names of p, from the given one on,
// can coincide with each other and with the nodes around, which are its first nodes.
func (v *vocabulary) variants(p *rewrite.Pattern, around frame, from int, yield func(frame, *cube)) {
	place, count := graph.Unmapped(len(p.Graph.Nodes)), 0
	copy(place, around.place)
	var choose func(u int, f frame)
	choose = func(u int, f frame) {
		switch {
		case v.stopped():
		case u == len(place):
			if count++; count > mostVariants {
				v.err = ErrTooWide
			}
			f.place = slices.Clone(place)
			if lits, ok := v.literals(p, &f); ok {
				if c := v.newCube(f.sorts, lits, len(around.sorts)); c != nil {
					yield(f, c)
				}
			}
		case place[u] != graph.Undefined:
			choose(u+1, f)
		case len(f.sorts) == width:
			v.err = ErrTooWide
		default:
			sort, plain := v.sortOf(p.Graph, u), !f.arbitrary && !slices.Contains(p.Loose, u)
			for node := len(f.sorts); node >= 0; node-- {
				next := f
				if node == len(f.sorts) {
					next.sorts = append(slices.Clip(f.sorts), sort)
				} else if f.sorts[node] != sort || plain && f.taken>>node&1 == 1 {
					continue
				}
				if place[u] = node; plain {
					next.taken |= 1 << node
				}
				choose(u+1, next)
			}
			place[u] = graph.Undefined
		}
	}
	choose(from, around)
}

// literals says what p asks where all its names are placed, and notes its counted
// edges in the frame. It returns false if p cannot hold there.
func (v *vocabulary) literals(p *rewrite.Pattern, f *frame) ([]literal, bool) {
	lits := make([]literal, 0, len(p.Graph.Edges)+len(p.Not))
	v.work += 20 * cap(lits)
	for _, e := range p.Graph.Edges {
		label := v.number[e.Label]
		l := literal{pred: v.edge(label, 1)}
		for i, u := range e.Nodes {
			if l.args = l.args.with(i, f.place[u]); f.sorts[f.place[u]] != v.ends[label][i] {
				return nil, false
			}
		}
		if v.counted[label] && !f.arbitrary {
			f.matched = append(slices.Clip(f.matched), l)
			l.pred = v.edge(label, occurrences(f.matched, l))
		}
		lits = append(lits, l)
	}
	return v.guarded(lits, p.Guard, len(p.Graph.Nodes), *f)
}

func occurrences[T comparable](list []T, x T) (n int) {
	for _, y := range list {
		if x == y {
			n++
		}
	}
	return n
}

// guarded adds the literals of a guard over so many names. It returns false if the guard cannot hold.
func (v *vocabulary) guarded(lits []literal, guard rewrite.Guard, names int, f frame) ([]literal, bool) {
	for _, pair := range guard.Unequal {
		if f.place[pair[0]] == f.place[pair[1]] {
			return nil, false
		}
	}
	for _, condition := range guard.Not {
		for _, c := range v.cases(condition, f, names) {
			switch len(c) {
			case 0:
				return nil, false
			case 1:
				lits = append(lits, c[0].not())
			default:
				nodes, renaming := nodesOf(c, f.sorts)
				lits = append(lits, v.define(nodes, []*cube{v.newCube(pick(f.sorts, nodes), (&cube{lits: c}).renamed(&renaming), len(nodes))}).not())
			}
		}
	}
	return lits, true
}

// nodesOf returns the nodes that occur in the literals, and the renaming that numbers them from 0.
func nodesOf(lits []literal, sorts []int) (nodes []int, renaming binding) {
	for u := range sorts {
		if slices.ContainsFunc(lits, func(l literal) bool { return l.nodes()>>u&1 == 1 }) {
			renaming[u], nodes = uint8(len(nodes)), append(nodes, u)
		}
	}
	return nodes, renaming
}

func pick(list, places []int) []int {
	picked := make([]int, len(places))
	for i, place := range places {
		picked[i] = list[place]
	}
	return picked
}

// at returns the literal that applies the predicate to the nodes.
func (p *predicate) at(nodes []int) literal {
	l := literal{pred: p}
	for i, u := range nodes {
		l.args = l.args.with(i, u)
	}
	return l
}

// cases returns lists of literals on the frame's nodes, one of which holds exactly if
// the frame extends to p. Where that may take further nodes, it defines a predicate.
func (v *vocabulary) cases(p *rewrite.Pattern, f frame, from int) [][]literal {
	inner, nodes := v.narrowed(p, f, from)
	var cubes []*cube
	v.variants(p, inner, from, func(_ frame, c *cube) { cubes = append(cubes, c) })
	if slices.ContainsFunc(cubes, func(c *cube) bool { return len(c.sorts) > len(nodes) }) {
		return [][]literal{{v.define(nodes, cubes)}}
	}
	var back binding
	for i, u := range nodes {
		back[i] = uint8(u)
	}
	cases := make([][]literal, len(cubes))
	for i, c := range cubes {
		cases[i] = c.renamed(&back)
	}
	return cases
}

// narrowed returns the frame with only those nodes on which a match of p depends: those
// that it names, that one of its plain names must avoid, or where it must avoid a counted edge.
func (v *vocabulary) narrowed(p *rewrite.Pattern, f frame, from int) (inner frame, nodes []int) {
	var needed uint
	var matched []literal
	var visit func(q *rewrite.Pattern, from int)
	visit = func(q *rewrite.Pattern, own int) {
		placed := func(u int) bool { return u < len(f.place) && f.place[u] != graph.Undefined }
		need := func(names []int) {
			for _, u := range names {
				if placed(u) {
					needed |= 1 << f.place[u]
				}
			}
		}
		for _, e := range q.Graph.Edges {
			need(e.Nodes)
			for _, l := range f.matched {
				if l.pred.label == v.number[e.Label] && occurrences(matched, l) < occurrences(f.matched, l) {
					matched, needed = append(matched, l), needed|l.nodes()
				}
			}
		}
		for _, pair := range q.Unequal {
			need(pair[:])
		}
		for u := own; u < len(q.Graph.Nodes); u++ {
			for node, sort := range f.sorts {
				if !placed(u) && !f.arbitrary && !slices.Contains(q.Loose, u) && sort == v.sortOf(q.Graph, u) {
					needed |= f.taken & (1 << node)
				}
			}
			need([]int{u})
		}
		for _, deeper := range q.Not {
			visit(deeper, len(q.Graph.Nodes))
		}
	}
	visit(p, from)
	inner = frame{place: graph.Unmapped(len(f.place)), arbitrary: f.arbitrary}
	var renaming binding
	for node, sort := range f.sorts {
		if needed>>node&1 == 1 {
			inner.taken |= f.taken >> node & 1 << len(nodes)
			renaming[node], nodes, inner.sorts = uint8(len(nodes)), append(nodes, node), append(inner.sorts, sort)
		}
	}
	for u, node := range f.place {
		if node != graph.Undefined && needed>>node&1 == 1 {
			inner.place[u] = int(renaming[node])
		}
	}
	inner.matched = (&cube{lits: matched}).renamed(&renaming)
	return inner, nodes
}
