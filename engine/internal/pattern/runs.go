package pattern

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/sat"
)

// runner fills samples with the graphs of random runs.
type runner struct {
	*vocabulary
	walker *explore.Walker
	levels int // counts are told apart up to this
	start  int // the nodes of the largest initial graph
	runs   int

	// Memory for the graph at hand.
	nodes []sampledNode
	order []int
	count []int
	atoms []sat.Var
}

type sampledNode struct {
	sort, index int
	signature   uint64
}

// run takes the next run from the initial graphs. Small graphs let runs go deep, and large ones show
// more ways for nodes to be joined, so the room for nodes varies. It returns a trace if it meets an error.
func (r *runner) run(ctx context.Context, into *sample) (*result.Trace, error) {
	r.runs++
	random := graph.Mix(uint64(r.runs + 0<<20))
	most := uint64(min(2*r.sorts+2, 10))
	room := 2 + int(min(random%most, random>>16%most))
	return r.walk(ctx, into, explore.Walk{Steps: 30 << (random >> 32 % 3), MaxNodes: r.start + room, Biased: random>>40&1 == 1})
}

func (r *runner) walk(ctx context.Context, into *sample, walk explore.Walk) (*result.Trace, error) {
	const mostWork, stale = 1 << 20, 24
	known := 0
	walk.Work, walk.Visit = mostWork, func(s *explore.State) bool {
		if known++; r.add(s, into) {
			known = 0
		}
		return known < 1000
	}
	before := r.walker.Work()
	t, err := r.walker.Run(ctx, walk)
	r.work += 2 * (r.walker.Work() - before)
	return t, err
}

// add puts a graph into a sample, and reports whether it is new. Its nodes are
// numbered by their edges, so that most isomorphic graphs come out equal.
func (r *runner) add(s *explore.State, into *sample) bool {
	r.nodes, r.order, r.atoms = append(r.nodes[:0], make([]sampledNode, s.Nodes())...), r.order[:0], r.atoms[:0]
	hash := uint64(s.Nodes())
	for e := range s.Edges() {
		for i, u := range e.Nodes {
			r.nodes[u].sort = r.ends[e.Label][i]
			r.nodes[u].signature += graph.Mix(uint64(e.Label*width+i+1)) | 1
		}
	}
	for u, n := range r.nodes {
		if n.signature != 0 || r.bare {
			r.order = append(r.order, u)
		}
	}
	slices.SortFunc(r.order, func(u, w int) int { return int(r.nodes[u].signature>>1) - int(r.nodes[w].signature>>1) })
	r.count = append(r.count[:0], make([]int, r.sorts)...)
	for _, u := range r.order {
		n := &r.nodes[u]
		if n.index = r.count[n.sort]; n.index == width {
			return false
		}
		if r.count[n.sort]++; r.bare {
			r.atoms = append(r.atoms, r.variable(r.exists[0], tuple(n.index)))
		}
	}
	for e := range s.Edges() {
		var t tuple
		for i, u := range e.Nodes {
			t = t.with(i, r.nodes[u].index)
		}
		for level := range min(e.Count, r.levels) {
			r.atoms = append(r.atoms, r.variable(r.edge(e.Label, level+1), t))
		}
	}
	if s.InSetup() {
		r.atoms = append(r.atoms, r.variable(r.setup, 0))
	}
	r.work += 20 + 5*len(r.atoms)
	return into.add(r.count, r.atoms, hash+hashOf(r.atoms))
}

func hashOf(atoms []sat.Var) (hash uint64) {
	for _, x := range atoms {
		hash += graph.Mix(uint64(x))
	}
	return hash
}

// successor returns the graph that the step leaves of the question's model, as true atoms. It
// returns it as a plain graph too, unless one of the defined atoms rests on a node that is not at hand.
func (q *question) successor(levels int, defined []*predicate) (atoms []sat.Var, g *graph.Graph) {
	var value func(x sat.Var) bool
	value = func(x sat.Var) bool {
		p := q.atoms[x].pred
		return q.solver.Holds(x) || p != nil && p.cubes != nil && q.matchAtHand(x).eval(value)
	}
	g, place := &graph.Graph{}, map[node]int{}
	staying := make([][]int, q.sorts)
	for sort, n := range q.count {
		for index := range n {
			if q.stays(sort, index) && q.after(q.exists[sort], tuple(index)).eval(value) {
				place[node{sort, index}], staying[sort] = len(place), append(staying[sort], index)
				atoms = append(atoms, q.variable(q.exists[sort], tuple(index)))
			}
		}
	}
	g.Nodes = graph.Letters(len(place))
	for label, ends := range q.ends {
		forTuples(ends, staying, func(t tuple) {
			for level := 1; level <= levels && (level == 1 || q.counted[label]) && q.after(q.edge(label, level), t).eval(value); level++ {
				e := graph.Edge{Label: q.labels[label].Name}
				for i, sort := range ends {
					e.Nodes = append(e.Nodes, place[node{sort, t.at(i)}])
				}
				atoms, g.Edges = append(atoms, q.variable(q.edge(label, level), t)), append(g.Edges, e)
			}
			q.work += 5
		})
	}
	if q.step.setup {
		atoms = append(atoms, q.variable(q.setup, 0))
	}
	for _, x := range q.ghosts() {
		if a := q.atoms[x]; slices.Contains(defined, a.pred) {
			atoms, g = append(atoms, x), nil
		}
	}
	return atoms, g
}

// forTuples yields each tuple whose places have one of the choices for their sort.
func forTuples(ends []int, choices [][]int, yield func(tuple)) {
	var fill func(i int, t tuple)
	fill = func(i int, t tuple) {
		if i == len(ends) {
			yield(t)
			return
		}
		for _, x := range choices[ends[i]] {
			fill(i+1, t.with(i, x))
		}
	}
	fill(0, 0)
}
