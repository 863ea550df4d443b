package direct

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
)

// piece is the morphism of a variant, or of a forall part, in the form that overlaps need.
//
// An item of the right side touches if a graph that overlaps it may have a
// predecessor that is not above the graph itself. Overlaps that touch nothing are skipped.
type piece struct {
	morphism    *graph.Morphism
	left        []edges
	right       []rightNode
	slots       []slot
	sharedLeft  int     // for a forall part, the nodes that belong to the main rule
	sharedRight int     // likewise
	absorbing   []int32 // the shared right-side nodes into which it merges nodes of its own

	order    []int32 // the right-side nodes, in the order in which an overlap decides them
	nullary  []int32 // the slots without nodes
	touchers []int32 // the slots that touch
	lastNode int     // the place in order of the last node that touches, or -1
}

type edges struct {
	label, count int32
	nodes        []int32
}

// slot is a bundle of the right side. A bundle that the rule deletes and the
// order keeps is a slot too, with a count of 0.
type slot struct {
	edges
	before  int32 // how many of these edges the left side has as well
	kept    bool  // the order cannot delete these edges alone
	touches bool
	shared  bool // it has an end at a node of the main rule
	last    int  // the place in order of its last node
}

type rightNode struct {
	origins []int32 // the left-side nodes that it comes from; a part lists only its own
	touches bool    // it is new, or merged
	needed  bool    // a contraction made it: an overlap without it is found without that contraction
	ports   uint64
	degree  int32
	place   int     // in order
	closes  []int32 // the slots whose last node it is
	twin    int32   // an earlier node that it can swap places with in the whole rule, or None
}

func newPiece(rules *Rules, f *graph.Morphism, sharedLeft, sharedRight int) *piece {
	p := &piece{morphism: f, sharedLeft: sharedLeft, sharedRight: sharedRight, right: make([]rightNode, len(f.Target.Nodes))}
	origins := graph.Preimages(f.Nodes, len(p.right))
	contracted := deletedEdgesJoin(f, rules.order)
	for u, all := range origins {
		n := &p.right[u]
		for _, x := range all {
			if x >= sharedLeft {
				n.origins = append(n.origins, int32(x))
			}
		}
		// Nodes that the order can join by contracting deleted edges can be merged without the rule.
		merged := slices.ContainsFunc(all, func(x int) bool {
			return contracted.Find(x) != contracted.Find(all[0])
		})
		n.touches, n.twin = u >= sharedRight && (len(all) == 0 || merged), packed.None
		if u < sharedRight && len(n.origins) > 0 {
			p.absorbing = append(p.absorbing, int32(u))
		}
	}
	pack := func(e graph.Edge, count int) edges {
		b := edges{label: rules.alphabet.Number(e.Label, len(e.Nodes)), count: int32(count)}
		for _, v := range e.Nodes {
			b.nodes = append(b.nodes, int32(v))
		}
		return b
	}
	for i, e := range f.Source.Edges {
		bundle := f.Source.Find(e)
		if bundle[0] != i {
			continue
		}
		p.left = append(p.left, pack(e, len(bundle)))
		if image := e.Mapped(f.Nodes); rules.order.Keeps(e.Label) && !slices.Contains(image.Nodes, graph.Undefined) && f.Target.Find(image) == nil {
			p.slots = append(p.slots, slot{edges: pack(image, 0), before: int32(len(bundle)), kept: true, touches: true})
		}
	}
	back := f.Inverse()
	for i, e := range f.Target.Edges {
		if bundle := f.Target.Find(e); bundle[0] == i {
			s := slot{edges: pack(e, len(bundle)), before: int32(edgesBefore(back, origins, bundle)), kept: rules.order.Keeps(e.Label)}
			s.touches = s.count > s.before || s.kept && s.count != s.before
			s.shared = slices.ContainsFunc(e.Nodes, func(u int) bool { return u < sharedRight })
			p.slots = append(p.slots, s)
			for k, u := range e.Nodes {
				p.right[u].ports |= rules.alphabet.PortBit(s.label, k)
				p.right[u].degree++
			}
		}
	}
	return p
}

// deletedEdgesJoin joins the left-side nodes that f merges and that a deleted edge connects, if the order may contract it.
func deletedEdgesJoin(f *graph.Morphism, o order.Properties) graph.Partition {
	joined := graph.NewPartition(len(f.Nodes))
	for i, e := range f.Source.Edges {
		for _, x := range e.Nodes {
			if f.Edges[i] == graph.Undefined && o.Contracts(e.Label) {
				joined.Join(x, e.Nodes[slices.IndexFunc(e.Nodes, func(y int) bool { return f.Nodes[y] == f.Nodes[x] })])
			}
		}
	}
	return joined
}

// edgesBefore counts the left-side edges that can stand for those of a right-side
// bundle. Away from merged nodes, an edge that is deleted and made anew counts too.
func edgesBefore(back *graph.Morphism, origins [][]int, bundle []int) int {
	e := back.Source.Edges[bundle[0]]
	if !slices.ContainsFunc(e.Nodes, func(u int) bool { return len(origins[u]) != 1 }) {
		return len(back.Target.Find(e.Mapped(back.Nodes)))
	}
	return len(slices.DeleteFunc(slices.Clone(bundle), func(i int) bool { return back.Edges[i] == graph.Undefined }))
}

func (p *piece) canTouch() bool {
	return len(p.absorbing) > 0 || slices.ContainsFunc(p.right, func(n rightNode) bool { return n.touches }) ||
		slices.ContainsFunc(p.slots, func(s slot) bool { return s.touches })
}

// plan orders the nodes so that an overlap that will touch nothing shows early.
func (p *piece) plan(findTwins bool) {
	place := graph.Unmapped(len(p.right))
	add := func(u int32) {
		if place[u] == graph.Undefined {
			place[u], p.order = len(p.order), append(p.order, u)
		}
	}
	for u, n := range p.right {
		if n.touches {
			add(int32(u))
		}
	}
	p.lastNode = len(p.order) - 1
	for i, s := range p.slots {
		if s.touches {
			p.touchers = append(p.touchers, int32(i))
			for _, u := range s.nodes {
				add(u)
			}
		}
	}
	for u := range p.right {
		add(int32(u))
	}
	for i := range p.slots {
		s := &p.slots[i]
		s.last = -1
		for _, u := range s.nodes {
			s.last = max(s.last, place[u])
		}
		if s.last < 0 {
			p.nullary = append(p.nullary, int32(i))
		} else {
			n := &p.right[p.order[s.last]]
			n.closes = append(n.closes, int32(i))
		}
	}
	const reach = 16 // how far back to look for a twin
	for i, u := range p.order {
		p.right[u].place = i
		for k := i - 1; findTwins && k >= max(0, i-reach) && p.right[u].twin == packed.None; k-- {
			if p.swappable(u, p.order[k]) {
				p.right[u].twin = p.order[k]
			}
		}
	}
}

func (p *piece) swappable(u, w int32) bool {
	a, b := &p.right[u], &p.right[w]
	if a.ports != b.ports || a.needed != b.needed || len(a.origins) != len(b.origins) || len(a.origins) > 1 {
		return false
	}
	return symmetric(p.morphism.Target, u, w) && (len(a.origins) == 0 || symmetric(p.morphism.Source, a.origins[0], b.origins[0]))
}

// symmetric reports whether g stays the same when two nodes swap places.
func symmetric(g *graph.Graph, u, w int32) bool {
	swap := graph.Identity(g).Nodes
	swap[u], swap[w] = int(w), int(u)
	return !slices.ContainsFunc(g.Edges, func(e graph.Edge) bool { return len(g.Find(e)) != len(g.Find(e.Mapped(swap))) })
}
