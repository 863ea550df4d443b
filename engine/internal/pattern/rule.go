package pattern

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/sat"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// gone is what becomes of a node that is deleted.
const gone = -1

// step is a rule with one way for its names to coincide. Within each sort, the
// left side's nodes have the first indices, and those that it creates the next.
type step struct {
	*effects
	frame frame
	index binding // of the frame's nodes
	guard []sat.Lit

	old     []int   // by sort: how many nodes the left side has
	becomes [][]int // by sort and index, for old and created nodes: the index afterwards, or gone
	right   []int   // the index of each node of the right side

	// The edges that the main rule matches and removes, and those that it adds, as literals on indices.
	matched, removed, added []literal

	merges bool
	after  map[sat.Var]change // what is known so far of the graph afterwards

	// choices says, for a node at hand and each forall part, that a copy of that part holds the node.
	choices map[node][]*formula
}

// effects is what all steps of one rule share.
type effects struct {
	rule         *rewrite.Rule
	setup        bool
	parts        []*part
	makes, loses labelSet // among nodes that stay
	deletesNodes bool
	partsDelete  bool // nodes
	offspring    []offspring
}

// part is an each part or a forall part.
type part struct {
	left         *rewrite.Pattern
	f            *graph.Morphism
	origin       *graph.Morphism // the inverse of f
	makes, loses labelSet

	// single is set for a forall part whose copies have one node of their own and create none.
	single bool
}

// offspring is a kind of node that a part creates: one of its right side.
type offspring struct {
	part       *part
	node, sort int
}

// steps returns those of all rules, the set-up rules first.
func (v *vocabulary) steps(ctx context.Context, sys *system.System, setup []*rewrite.Rule) []*step {
	var steps []*step
	for i, r := range slices.Concat(setup, sys.Rules) {
		fx := v.effectsOf(r, i < len(setup))
		add := func(f *graph.Morphism, at frame, lits []literal) {
			if s := v.newStep(fx, f, at, lits); s != nil {
				steps = append(steps, s)
			}
		}
		left := r.Pattern()
		if sys.Matching == rewrite.Injective {
			v.variants(left, frame{}, 0, func(at frame, c *cube) { add(r.Morphism, at, c.lits) })
			continue
		}
		count := 0
		for quotient := range rewrite.Quotients(ctx, r.Morphism, sys.Matching) {
			if count++; count > mostVariants {
				v.err = ErrTooWide
				return nil
			}
			_, folded := rewrite.Pushout(r.Morphism, quotient)
			v.variants(&rewrite.Pattern{Graph: quotient.Target}, frame{}, 0, func(at frame, c *cube) {
				named := frame{place: pick(at.place, quotient.Nodes), sorts: at.sorts, arbitrary: true}
				if lits, ok := v.guarded(c.lits, left.Guard, len(named.place), named); ok {
					add(folded, at, lits)
				}
			})
		}
	}
	if ctx.Err() != nil {
		v.err = context.Cause(ctx)
	}
	return steps
}

func (v *vocabulary) effectsOf(r *rewrite.Rule, setup bool) *effects {
	fx := &effects{rule: r, setup: setup, deletesNodes: slices.Contains(r.Morphism.Nodes, graph.Undefined)}
	fx.makes, fx.loses = v.changes(r.Morphism, r.Morphism.Inverse(), 0)
	names := len(r.Left().Nodes)
	for _, written := range partsOf(r) {
		f := written.Morphism
		p := &part{left: &rewrite.Pattern{Graph: f.Source, Guard: written.Guard}, f: f, origin: f.Inverse()}
		p.makes, p.loses = v.changes(f, p.origin, len(r.Right().Nodes))
		p.single = len(r.Forall) > 0 && len(f.Nodes) == names+1 && !p.makes.has(v.nodesLabel())
		for u := len(r.Right().Nodes); u < len(f.Target.Nodes); u++ {
			if sort := v.sortOf(f.Target, u); p.origin.Nodes[u] == graph.Undefined && sort != graph.Undefined {
				fx.offspring = append(fx.offspring, offspring{p, u, sort})
			}
		}
		for u := names; u < len(f.Nodes); u++ {
			if f.Nodes[u] == graph.Undefined {
				fx.partsDelete, fx.deletesNodes = true, true
			} else if f.Nodes[u] < len(r.Right().Nodes) || slices.Index(f.Nodes, f.Nodes[u]) < u {
				v.err = ErrMerges
			}
		}
		if mergesEdges(f) || mergesEdges(r.Morphism) || fx.partsDelete && r.Morphism.MergesNodes() {
			v.err = ErrMerges
		}
		fx.parts = append(fx.parts, p)
		fx.makes.addAll(p.makes)
		fx.loses.addAll(p.loses)
	}
	for label := 0; r.Morphism.MergesNodes() && label < len(v.labels); label++ {
		fx.makes.add(label)
	}
	return fx
}

func mergesEdges(f *graph.Morphism) bool {
	return (&graph.Morphism{Nodes: f.Edges, Source: f.Source, Target: f.Target}).MergesNodes()
}

// changes returns the labels of which f creates edges, and those of which it removes
// some. The nodes count as made if it creates one of its right side from the given one on.
func (v *vocabulary) changes(f, inverse *graph.Morphism, from int) (makes, loses labelSet) {
	for i, e := range f.Target.Edges {
		if inverse.Edges[i] == graph.Undefined {
			makes.add(v.number[e.Label])
		}
	}
	for i, e := range f.Source.Edges {
		if removes(f, i) {
			loses.add(v.number[e.Label])
		}
	}
	if slices.Contains(inverse.Nodes[from:], graph.Undefined) {
		makes.add(v.nodesLabel())
	}
	return makes, loses
}

// removes reports whether f deletes its i-th edge, or merges it into an earlier one.
func removes(f *graph.Morphism, i int) bool {
	return f.Edges[i] == graph.Undefined || slices.Index(f.Edges, f.Edges[i]) < i
}

// newStep returns the step that applies f at a frame, or nil if a name that stays lies on a node that goes.
func (v *vocabulary) newStep(fx *effects, f *graph.Morphism, at frame, guard []literal) *step {
	s := &step{effects: fx, frame: at, index: indices(at.sorts), old: make([]int, v.sorts), becomes: make([][]int, v.sorts), after: map[sat.Var]change{}}
	origin, merged, deleted := f.Inverse(), graph.NewPartition(len(at.sorts)), make([]bool, len(at.sorts))
	for u, image := range f.Nodes {
		if image == graph.Undefined {
			deleted[at.place[u]] = true
		} else if merged.Join(at.place[u], at.place[origin.Nodes[image]]) {
			s.merges = true
		}
	}
	for u, image := range f.Nodes {
		if image != graph.Undefined && deleted[at.place[u]] {
			return nil
		}
	}
	for node, sort := range at.sorts {
		s.old[sort]++
		if s.becomes[sort] = append(s.becomes[sort], int(s.index[merged.Find(node)])); deleted[node] {
			s.becomes[sort][s.index[node]] = gone
		}
	}
	for u, from := range origin.Nodes {
		index := gone // stays so for a new node that never has an edge, which nothing can see
		if from != graph.Undefined {
			index = int(s.index[merged.Find(at.place[from])])
		} else if sort := v.sortOfNew(fx, f, u); sort != graph.Undefined {
			index = len(s.becomes[sort])
			s.becomes[sort] = append(s.becomes[sort], index)
		}
		if s.right = append(s.right, index); index >= width {
			v.err = ErrTooWide
			return nil
		}
	}
	for i, e := range f.Source.Edges {
		l := v.edge(v.number[e.Label], 1).at(pick(at.place, e.Nodes))
		l.args = l.on(&s.index)
		if s.matched = append(s.matched, l); f.Edges[i] == graph.Undefined || removes(f, i) && v.counted[l.pred.label] {
			s.removed = append(s.removed, l)
		}
	}
	for i, e := range f.Target.Edges {
		if origin.Edges[i] == graph.Undefined {
			s.added = append(s.added, v.edge(v.number[e.Label], 1).at(pick(s.right, e.Nodes)))
		}
	}
	for _, l := range append(slices.Clip(guard), literal{pred: v.setup, absent: !fx.setup}) {
		s.guard = append(s.guard, v.lit(l, &s.index))
	}
	return s
}

// sortOfNew returns the sort of a node that the main rule creates. Its edges may come from parts.
func (v *vocabulary) sortOfNew(fx *effects, f *graph.Morphism, u int) int {
	sort := v.sortOf(f.Target, u)
	for i := 0; sort == graph.Undefined && i < len(fx.parts); i++ {
		sort = v.sortOf(fx.parts[i].f.Target, u)
	}
	return sort
}

// lit returns a literal under a binding, for the solver.
func (v *vocabulary) lit(l literal, b *binding) sat.Lit {
	lit := v.variable(l.pred, l.on(b)).Lit()
	if l.absent {
		return lit.Not()
	}
	return lit
}
