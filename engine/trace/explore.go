package trace

import (
	"cmp"
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Landmark is a graph above which an error is about so many steps away.
type Landmark struct {
	Graph *graph.Graph
	Steps int
}

// Explorer searches forwards from the initial graphs, with the system's own
// rules and regardless of the bound. Without landmarks it goes breadth first,
// so that its trace is a shortest one.
type Explorer struct {
	sys       *system.System
	landmarks []Landmark // nearest first
	reached   graph.Set
	origins   []origin
	open      [][]int // by the estimated length of a trace through them
	lowest    int
	started   int // the initial graphs that were reached
	fired     map[*rewrite.Rule]bool
	view      *packed.View
	work      int
}

// origin is how a graph was first reached.
type origin struct {
	parent, initial, steps int
	match                  rewrite.Match
}

// NewExplorer returns an explorer of a ready system that has not begun.
func NewExplorer(sys *system.System, landmarks []Landmark) *Explorer {
	slices.SortStableFunc(landmarks, func(a, b Landmark) int { return cmp.Compare(a.Steps, b.Steps) })
	return &Explorer{sys: sys, landmarks: landmarks, fired: map[*rewrite.Rule]bool{}, view: packed.NewView(packed.NewAlphabet(nil))}
}

// Reached returns the graphs that were reached, each once up to isomorphism.
func (x *Explorer) Reached() []*graph.Graph { return x.reached.Graphs }

// Fired reports whether the rule was seen to apply.
func (x *Explorer) Fired(r *rewrite.Rule) bool { return x.fired[r] }

// Depth returns, for an explorer without landmarks, a number of steps that no trace is shorter than.
func (x *Explorer) Depth() int { return x.lowest + 1 }

// Exhausted reports whether Reached is all reachable graphs.
func (x *Explorer) Exhausted() bool {
	return x.started == len(x.sys.Initial) && x.lowest == len(x.open)
}

// Run explores until so much work is done since its start, a unit for each match
// and for each node and edge built. It returns a trace if it meets an error, and must not
// be called again after that, or after an error.
func (x *Explorer) Run(ctx context.Context, until int) (*Trace, error) {
	for ; x.started < len(x.sys.Initial); x.started++ {
		if t, err := x.reach(ctx, x.sys.Initial[x.started], origin{parent: graph.Undefined, initial: x.started}); t != nil || err != nil {
			return t, err
		}
	}
	for x.lowest < len(x.open) {
		rank := x.lowest
		if len(x.open[rank]) == 0 {
			x.lowest++
			continue
		}
		if t, whole, err := x.expand(ctx, x.open[rank][0], until); !whole {
			return t, err // the next run takes this graph up again
		}
		x.open[rank] = x.open[rank][1:]
	}
	return nil, nil
}

// expand reaches the successors of a graph, and reports whether it came to their end.
func (x *Explorer) expand(ctx context.Context, id, until int) (t *Trace, whole bool, err error) {
	g, from := x.reached.Graphs[id], x.origins[id]
	x.view.LoadPlain(g)
	twins := x.view.Twins()
	for _, r := range x.sys.Rules {
		for main := range (graph.Query{Pattern: r.Left(), Host: g, Injective: x.sys.Matching == rewrite.Injective}).Morphisms(ctx, false) {
			if x.work++; x.work >= until {
				return nil, false, nil
			}
			if skipsTwin(main.Nodes, twins) {
				continue
			}
			for m := range r.MatchesAt(ctx, main, x.sys.Matching) {
				x.fired[r] = true
				if t, err := x.reach(ctx, m.Result(), origin{id, from.initial, from.steps + 1, m}); t != nil || err != nil || x.work >= until {
					return t, false, err
				}
			}
		}
	}
	x.work += len(x.sys.Rules) / 4
	return nil, ctx.Err() == nil, context.Cause(ctx)
}

// skipsTwin reports whether a match uses a node before its earlier twin: another match then has an isomorphic result.
func skipsTwin(nodes []int, twins []int32) bool {
	for i, v := range nodes {
		if twins[v] != packed.None && !slices.Contains(nodes[:i], int(twins[v])) {
			return true
		}
	}
	return false
}

func (x *Explorer) reach(ctx context.Context, g *graph.Graph, from origin) (*Trace, error) {
	x.work += 1 + g.Size()
	id, added := x.reached.Add(ctx, g)
	if !added {
		return nil, nil
	}
	x.origins = append(x.origins, from)
	if e, err := order.FirstBelow(ctx, x.sys.Order, x.sys.Errors, g); err != nil {
		return nil, err
	} else if e != graph.Undefined {
		return finish(ctx, x.sys, x.traceTo(id, e))
	}
	distance, err := x.distance(ctx, g)
	rank := from.steps + 2*distance
	for len(x.open) <= rank {
		x.open = append(x.open, nil)
	}
	x.open[rank], x.lowest = append(x.open[rank], id), min(x.lowest, rank)
	return nil, err
}

// distance estimates the steps from g to an error.
func (x *Explorer) distance(ctx context.Context, g *graph.Graph) (int, error) {
	distance := 0
	for _, mark := range x.landmarks {
		if below, err := x.sys.Order.Leq(ctx, mark.Graph, g); below || err != nil {
			return mark.Steps, err
		}
		distance = mark.Steps + 1
	}
	return distance, nil
}

func (x *Explorer) traceTo(id, errorGraph int) *Trace {
	t := &Trace{Initial: x.origins[id].initial, Error: errorGraph}
	for ; x.origins[id].parent != graph.Undefined; id = x.origins[id].parent {
		_, track := x.origins[id].match.Apply()
		t.Steps = append(t.Steps, Step{Rule: x.origins[id].match.Rule.Name, Graph: track.Target, Track: track})
	}
	slices.Reverse(t.Steps)
	t.Start = x.reached.Graphs[id]
	return t
}
