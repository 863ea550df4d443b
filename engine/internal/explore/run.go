package explore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/order"
)

// run is a start and the moves from it.
type run struct {
	start   *graph.Graph
	initial int // the start's place among the initial graphs, or graph.Undefined
	moves   []move

	skipsTwins bool // its moves count the matches that are listed after findTwins
}

// move is a rule, and which of the matches that the stepper lists for it.
type move struct{ rule, match int32 }

var errLost = errors.New("a run that was found cannot be taken again")

// follow carries a list with something for each node across the prepared step.
func follow[T any](x *stepper, before []T, nodes int, born func(name string) T) []T {
	if len(x.born)+len(x.image) == 0 && nodes == len(before) {
		return before
	}
	all := slices.Clip(before)
	for _, name := range x.born {
		all = append(all, born(name))
	}
	if len(x.image) == 0 {
		return all
	}
	after := make([]T, nodes)
	for v, u := range slices.Backward(x.image) {
		if u >= 0 {
			after[u] = all[v]
		}
	}
	return after
}

// trace takes a run again, names its nodes, and has the plain step replay it. The error may be graph.Undefined.
func (m *Machine) trace(ctx context.Context, r run, failure int) (*result.Trace, error) {
	var (
		s     State
		namer graph.Namer
	)
	x, names, t := newStepper(m), r.start.Nodes, &result.Trace{Initial: r.initial, Error: failure, Start: r.start}
	x.begin(ctx, math.MaxInt)
	namer.Reserve(names...)
	s.load(m, r.start)
	for _, step := range r.moves {
		if x.look(&s); r.skipsTwins {
			x.findTwins(inAnyForm)
		}
		if x.list(m.rules[step.rule]) <= int(step.match) {
			return nil, cmp.Or(context.Cause(ctx), errLost)
		}
		names = follow(x, names, x.prepare(int(step.match)), namer.Numbered)
		x.commit(&s, manyEdges)
		t.Steps = append(t.Steps, result.Step{Rule: x.rule.Name, Setup: x.rule.setup, Graph: inOrderOf(t.Last(), s.named(names), x.rule.Right())})
	}
	sys := *m.System
	if r.initial == graph.Undefined {
		sys.Initial, t.Initial = []*graph.Graph{r.start}, 0
	}
	if failure == graph.Undefined {
		sys.Order, sys.Errors, sys.ErrorGuards, t.Error = order.Subgraph, []*graph.Graph{{}}, nil, 0
	}
	t, err := verify.Replay(ctx, &sys, t)
	if err != nil {
		// Not a Gap: that would read as a verdict on the user's input.
		return nil, cmp.Or(context.Cause(ctx), fmt.Errorf("a trace that was found does not replay: %s", err.Error()))
	}
	if t.Initial, t.Error = r.initial, failure; failure == graph.Undefined {
		t.Found = nil
	}
	return t, nil
}

// inOrderOf returns g with the edges that the graph before it has too first, in their order
// and with their names. The others follow in the order of their labels on the rule's right side.
func inOrderOf(before, g, right *graph.Graph) *graph.Graph {
	sorted, kept := &graph.Graph{Nodes: g.Nodes}, make([]bool, len(g.Edges))
	for old, i := range graph.ByName(before, g).Edges {
		if i != graph.Undefined {
			e := g.Edges[i]
			e.Name, kept[i] = before.Edges[old].Name, true
			sorted.Edges = append(sorted.Edges, e)
		}
	}
	old := len(sorted.Edges)
	for i, e := range g.Edges {
		if !kept[i] {
			sorted.Edges = append(sorted.Edges, e)
		}
	}
	place := func(e graph.Edge) uint {
		return uint(slices.IndexFunc(right.Edges, func(f graph.Edge) bool { return f.Label == e.Label })) // a part's label comes last
	}
	slices.SortStableFunc(sorted.Edges[old:], func(a, b graph.Edge) int { return cmp.Compare(place(a), place(b)) })
	return sorted
}
