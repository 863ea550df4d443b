package prove

import (
	"container/heap"
	"context"
	"math"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/invariant"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/trace"
)

// directed is the strategy that searches forwards, taking first the steps that the state
// equation puts nearest to an error. It finds deep faults of Petri nets, and of systems in which
// the numbers of edges say much. The idea is that of Blondin, Haase and Offtermatt,
// "Directed Reachability for Infinite-State Systems".
type directed struct {
	known    *knowledge
	byLabel  map[string][]*rewrite.Rule // each rule under the rarest label that it needs, or under ""
	searches []*aim                     // one for each error that may still be reached
}

func newDirected(known *knowledge) strategy {
	if known.backward == nil {
		return nil
	}
	return &directed{known: known}
}

func (d *directed) turn(ctx context.Context, budget int) (outcome, error) {
	if budget < 4*firstTurn || d.known.finite {
		return outcome{over: d.known.finite}, nil // a simple model is decided before it has paid for the equation
	}
	if d.byLabel == nil {
		d.begin(ctx)
	}
	for _, a := range d.searches {
		if t, err := a.run(ctx, a.spent()+budget/len(d.searches)); t != nil {
			return outcome{result: d.known.traceResult(t)}, nil
		} else if err != nil {
			return outcome{}, err
		}
	}
	d.searches = slices.DeleteFunc(d.searches, (*aim).over)
	return outcome{over: len(d.searches) == 0}, context.Cause(ctx)
}

func (d *directed) begin(ctx context.Context) {
	sys, needed := d.known.sys, map[string]int{}
	live := slices.DeleteFunc(slices.Clone(sys.Rules), func(r *rewrite.Rule) bool { return d.known.invariants.Idle(ctx, r) })
	for _, r := range live {
		for _, e := range r.Left().Edges {
			needed[e.Label]++
		}
	}
	d.byLabel = map[string][]*rewrite.Rule{}
	for _, r := range live {
		rarest := ""
		for _, e := range r.Left().Edges {
			if rarest == "" || needed[e.Label] < needed[rarest] {
				rarest = e.Label
			}
		}
		d.byLabel[rarest] = append(d.byLabel[rarest], r)
	}
	for _, target := range sys.Errors {
		d.searches = append(d.searches, &aim{directed: d, target: target})
	}
}

// aim is the search for one error. A step is queued by the estimate for the
// graph that it starts from, and is only taken when its turn comes.
type aim struct {
	*directed
	target    *graph.Graph
	estimator *invariant.Estimator // nil before the first run
	reached   graph.Set
	origins   []move // how each graph was reached
	queue     moves
	work      int
	misled    int // graphs that have all the edges of the error, but not the error
}

// move is the application of a rule to a graph that was reached. Without a rule, from is an initial graph.
type move struct {
	rule        *rewrite.Rule
	from, depth int
	rank        int // the lowest goes first
}

func (a *aim) spent() int {
	if a.estimator == nil {
		return 0
	}
	return a.work + a.estimator.Work()
}

// over reports whether nothing is left to try, or the estimate has proved useless, or the graphs take too much memory.
func (a *aim) over() bool {
	const mostMisled, mostQueued = 50, 4 << 20
	return len(a.queue) == 0 || a.misled > mostMisled || len(a.queue)+16*len(a.origins) > mostQueued
}

func (a *aim) run(ctx context.Context, until int) (*trace.Trace, error) {
	sys := a.known.sys
	if a.estimator == nil {
		a.estimator = a.known.invariants.Equation(ctx).NewEstimator()
		for i, g := range sys.Initial {
			if t, err := a.reach(ctx, g, move{from: i}); t != nil || err != nil {
				return t, err
			}
		}
	}
	for a.spent() < until && !a.over() && ctx.Err() == nil {
		next, tries := heap.Pop(&a.queue).(move), 16
		for m := range sys.MatchesOf(ctx, a.reached.Graphs[next.from], next.rule) {
			if t, err := a.reach(ctx, m.Result(), next); t != nil || err != nil {
				return t, err
			}
			if tries--; tries == 0 {
				break
			}
		}
		a.work += 2
	}
	return nil, context.Cause(ctx)
}

// reach takes in a graph, and queues the rules for which it has the edges.
func (a *aim) reach(ctx context.Context, g *graph.Graph, by move) (*trace.Trace, error) {
	a.work += 8 + g.Size()
	id, added := a.reached.Add(ctx, g)
	if !added {
		return nil, nil
	}
	a.origins = append(a.origins, by)
	distance, ok := a.estimator.Distance(ctx, g, a.target)
	if !ok {
		return nil, nil
	}
	if distance < 0.01 {
		if e, err := a.known.sys.FirstError(ctx, g); err != nil {
			return nil, err
		} else if e != graph.Undefined {
			return a.traceTo(ctx, id)
		}
		a.misled++
	}
	for _, label := range append(graph.Labels(g), graph.Label{}) {
		a.work += len(a.byLabel[label.Name]) / 16
		for _, r := range a.byLabel[label.Name] {
			if slices.ContainsFunc(r.Left().Edges, func(e graph.Edge) bool { return g.Count(e.Label) == 0 }) {
				continue
			}
			detour, used := a.estimator.Detour(r)
			// Among equals, the rules of the solution go first, and of those the ones that take nothing
			// away: the equation does not know what they need, and another rule might remove it.
			rank := 3 * int(math.Round(float64(by.depth)+float64(greed*(distance+detour))))
			if !used {
				rank += 2
			} else if !r.Morphism.IsTotal() {
				rank++
			}
			heap.Push(&a.queue, move{r, id, by.depth + 1, rank})
			a.work++
		}
	}
	return nil, nil
}

// greed is how much more the steps that are still to go count than those that were taken.
const greed = 2

func (a *aim) traceTo(ctx context.Context, id int) (*trace.Trace, error) {
	var steps []trace.Step
	for ; a.origins[id].rule != nil; id = a.origins[id].from {
		steps = append(steps, trace.Step{Rule: a.origins[id].rule.Name, Graph: a.reached.Graphs[id]})
	}
	slices.Reverse(steps)
	return trace.FromRun(ctx, a.known.sys, a.origins[id].from, steps)
}

// moves is a heap with the lowest rank on top, and among those the deepest move.
type moves []move

func (q moves) Len() int      { return len(q) }
func (q moves) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *moves) Push(m any)   { *q = append(*q, m.(move)) }

func (q moves) Less(i, j int) bool {
	return q[i].rank < q[j].rank || q[i].rank == q[j].rank && q[i].depth > q[j].depth
}

func (q *moves) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
