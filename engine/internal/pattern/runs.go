package pattern

import (
	"cmp"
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
	walker   *explore.Walker // for runs from initial graphs
	supposer *explore.Walker // for runs from graphs that are only taken to be reachable
	levels   int             // counts are told apart up to this
	start    int             // the nodes of the largest initial graph

	draws  uint64
	visits int
	stale  [mostRoom + 1]int // by room: how little its runs bring, from 0 to 100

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

// mostRoom limits the nodes that a run may add.
const mostRoom = 14

// run takes the next run from the initial graphs, and returns a trace if it meets an error. Small graphs let runs
// go deep, and large ones show more ways for nodes to be joined. So a run has little room while that brings new graphs.
func (r *runner) run(ctx context.Context, into *sample) (*result.Trace, error) {
	const leastChance, resumed = 8, 75 // per cent
	room := 2
	for room < mostRoom && r.random(100) >= max((100-r.stale[room])/2, leastChance) {
		room++
	}
	size, visits := into.size, r.visits
	walk := explore.Walk{Steps: 30 << r.random(3), MaxNodes: r.start + room, Biased: r.random(2) == 0, Remember: true}
	if walk.Resume = r.random(100) < resumed; walk.Resume {
		walk.Steps /= 2
	}
	t, err := r.walk(ctx, r.walker, into, walk)
	const plenty = 10 // a room is as good as new while one visit in so many finds a new graph
	r.stale[room] = (r.stale[room] + 100 - min(100, 100*plenty*(into.size-size)/max(r.visits-visits, 1))) / 2
	return t, err
}

func (r *runner) random(n int) int {
	r.draws++
	return int(graph.Mix(r.draws) % uint64(n))
}

func (r *runner) walk(ctx context.Context, w *explore.Walker, into *sample, walk explore.Walk) (*result.Trace, error) {
	const mostWork = 1 << 20
	walk.Work, walk.Visit = mostWork, func(s *explore.State) bool {
		r.visits++
		r.add(s, into)
		return true
	}
	before := w.Work()
	t, err := w.Run(ctx, walk)
	r.work += 10 + w.Work() - before
	return t, err
}

// add puts a graph into a sample, or a part of it if it is large. Its nodes are
// numbered by their edges, so that most isomorphic graphs come out equal.
func (r *runner) add(s *explore.State, into *sample) {
	r.nodes, r.order, r.atoms = append(r.nodes[:0], make([]sampledNode, s.Nodes())...), r.order[:0], r.atoms[:0]
	for e := range s.Edges() {
		r.work += 2
		for i, u := range e.Nodes {
			r.nodes[u].sort = r.ends[e.Label][i]
			r.nodes[u].signature += graph.Mix(uint64(e.Label*width+i+1))>>16 | 1
		}
	}
	for u := range r.nodes {
		if r.nodes[u].index = gone; r.nodes[u].signature != 0 || r.bare {
			r.order = append(r.order, u)
		}
	}
	if len(r.order) > width {
		r.order = r.window(s)
	}
	slices.SortFunc(r.order, func(u, w int) int { return cmp.Compare(r.nodes[u].signature, r.nodes[w].signature) })
	r.count = append(r.count[:0], make([]int, r.sorts)...)
	for _, u := range r.order {
		n := &r.nodes[u]
		n.index = r.count[n.sort]
		if r.count[n.sort]++; r.bare {
			r.atoms = append(r.atoms, r.variable(r.exists[0], tuple(n.index)))
		}
	}
edges:
	for e := range s.Edges() {
		var t tuple
		for i, u := range e.Nodes {
			if r.nodes[u].index == gone {
				continue edges
			}
			t = t.with(i, r.nodes[u].index)
		}
		for level := range min(e.Count, r.levels) {
			r.atoms = append(r.atoms, r.variable(r.edge(e.Label, level+1), t))
		}
	}
	if s.InSetup() {
		r.atoms = append(r.atoms, r.variable(r.setup, 0))
	}
	r.work += 20 + 2*len(r.atoms)
	into.add(r.count, r.atoms, hashOf(r.atoms))
}

// window returns a few nodes of a large graph: some at random, and some of their neighbours.
func (r *runner) window(s *explore.State) (nodes []int) {
	const most = 12
	take := func(u int) {
		if len(nodes) < most && !slices.Contains(nodes, u) {
			nodes = append(nodes, u)
		}
	}
	for round := 0; len(nodes) < most && round < 2*most; round++ {
		take(r.order[r.random(len(r.order))])
		near, chance := len(nodes), 2
		for e := range s.Edges() {
			r.work++
			if len(e.Nodes) > 1 && slices.ContainsFunc(e.Nodes, func(u int32) bool { return slices.Contains(nodes[:near], int(u)) }) && r.random(chance) == 0 {
				for _, u := range e.Nodes {
					take(int(u))
				}
				chance += len(nodes) - near
			}
		}
	}
	return nodes
}

func hashOf(atoms []sat.Var) (hash uint64) {
	for _, x := range atoms {
		hash += graph.Mix(uint64(x))
	}
	return hash
}

// successor returns the graph that the step leaves of the question's model, as true atoms. It
// returns it as a plain graph too, unless one of the defined atoms rests on a node that is not at hand.
func (q *question) successor(levels int, spoken []bool) (atoms []sat.Var, g *graph.Graph) {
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
	for _, x := range q.ghosts(false) {
		if id := q.atoms[x].pred.id; id < len(spoken) && spoken[id] {
			atoms, g = append(atoms, x), nil
		}
	}
	return atoms, g
}

// forTuples yields each tuple whose places have one of the choices for their sort. If those are very
// many it yields none, which suits its callers, as they only steer.
func forTuples(ends []int, choices [][]int, yield func(tuple)) {
	const most = 1 << 14
	count := 1
	for _, sort := range ends {
		count = min(count*len(choices[sort]), most)
	}
	if count == most {
		return
	}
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
