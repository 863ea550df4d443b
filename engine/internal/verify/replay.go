package verify

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Gap says where a trace or a proof fails to hold.
type Gap struct{ Message string }

func (g *Gap) Error() string { return g.Message }

// Gapf returns a *Gap.
func Gapf(format string, args ...any) error { return &Gap{fmt.Sprintf(format, args...)} }

// Replay checks a trace against a ready system, trusting only its graphs, rule
// names and marks. It returns a copy with all morphisms, or a *Gap.
func Replay(ctx context.Context, sys *system.System, t *result.Trace) (*result.Trace, error) {
	replayed, err := replay(ctx, sys, t)
	if err = cmp.Or(context.Cause(ctx), err); err != nil {
		return nil, err
	}
	return replayed, nil
}

func replay(ctx context.Context, sys *system.System, t *result.Trace) (*result.Trace, error) {
	if t.Initial < 0 || t.Initial >= len(sys.Initial) || !graph.Isomorphic(ctx, t.Start, sys.Initial[t.Initial]) {
		return nil, Gapf("the trace does not start at initial graph %d", t.Initial+1)
	}
	if t.Error < 0 || t.Error >= len(sys.Errors) {
		return nil, Gapf("the trace ends at error %d, which the system does not have", t.Error+1)
	}
	replayed := &result.Trace{Initial: t.Initial, Error: t.Error, Start: t.Start}
	for i, step := range t.Steps {
		before := replayed.Last()
		if step.Setup && (step.Lossy || i > t.SetupSteps()) {
			return nil, Gapf("step %d of the trace is marked as set-up, but only set-up rules that come before all other steps are", i+1)
		}
		if step.Lossy {
			down, err := stepDown(ctx, sys.Order, before, step)
			if err != nil {
				return nil, err
			}
			if step.Match, step.Track = nil, down; down == nil {
				return nil, Gapf("step %d of the trace is marked lossy, but its graph is not below the one before", i+1)
			}
		} else if step.Match, step.Track = application(ctx, sys, before, step); step.Match == nil {
			return nil, Gapf("step %d of the trace does not follow: no match of a rule %q turns %s into %s", i+1, step.Rule, Quote(before), Quote(step.Graph))
		}
		replayed.Steps = append(replayed.Steps, step)
	}
	var err error
	if replayed.Found, err = sys.FindError(ctx, t.Last(), t.Error); err == nil && replayed.Found == nil {
		err = Gapf("the last graph of the trace, after step %d, is not above error %d, %s", len(t.Steps), t.Error+1, QuotePattern(sys.ErrorPatterns()[t.Error]))
	}
	return replayed, err
}

// Quote writes a graph for a message, shortened if it is long.
func Quote(g *graph.Graph) string { return QuotePattern(&rewrite.Pattern{Graph: g}) }

// QuotePattern is Quote for a graph with conditions.
func QuotePattern(p *rewrite.Pattern) string {
	const longest = 300
	text := []rune(notation.Pattern(p))
	switch {
	case len(text) == 0:
		return "the empty graph"
	case len(text) > longest:
		return string(text[:longest]) + " ..."
	}
	return string(text)
}

// stepDown returns the order morphism of a lossy step: one that keeps names, where there is one.
func stepDown(ctx context.Context, o order.Order, before *graph.Graph, step result.Step) (*graph.Morphism, error) {
	if kept := graph.ByName(step.Graph, before); kept.IsTotal() && order.Of(o).DeletesAll() {
		return kept.Inverse(), nil
	}
	const small = 200 // listing all steps costs the square of the size
	if before.Size() <= small {
		steps, err := o.Steps(ctx, before)
		if err != nil {
			return nil, err
		}
		for _, down := range steps {
			if same := graph.SameByName(down.Target, step.Graph); same != nil {
				return down.Then(same), nil
			}
		}
	}
	return order.Morphism(ctx, o, before, step.Graph)
}

// application finds the match by which a rule with the step's name gives the step's graph.
func application(ctx context.Context, sys *system.System, before *graph.Graph, step result.Step) (match, track *graph.Morphism) {
	changed := changedNodes(before, step.Graph)
	anywhere := !slices.Contains(changed, true)
	touches := func(m rewrite.Match) bool {
		return anywhere || len(m.Morphism.Nodes) == 0 || slices.ContainsFunc(m.Morphism.Nodes, func(v int) bool { return changed[v] })
	}
	// Trying first the matches near the change keeps this quick on large graphs.
	for _, near := range []bool{true, false} {
		for m := range sys.MatchesOf(ctx, before, sys.RulesNamed(step.Rule, step.Setup)...) {
			if touches(m) != near {
				continue
			}
			_, applied := m.Apply()
			if same := sameGraph(ctx, applied, step.Graph); same != nil {
				return m.Morphism, applied.Then(same)
			} else if track == nil {
				if same = graph.Isomorphism(ctx, applied.Target, step.Graph); same != nil {
					match, track = m.Morphism, applied.Then(same)
				}
			}
		}
		if track != nil {
			break
		}
	}
	return match, track
}

// sameGraph returns an isomorphism from the track's target to g under which every node keeps its name.
func sameGraph(ctx context.Context, track *graph.Morphism, g *graph.Graph) *graph.Morphism {
	if len(track.Target.Nodes) != len(g.Nodes) || len(track.Target.Edges) != len(g.Edges) {
		return nil
	}
	origin := track.Inverse().Nodes
	keepsName := func(v, u int) bool { return origin[v] == graph.Undefined || track.Target.Nodes[v] == g.Nodes[u] }
	return graph.Query{Pattern: track.Target, Host: g, Injective: true, Accept: keepsName}.First(ctx)
}

// changedNodes marks the nodes of before that, going by names, vanish or gain or lose an edge.
func changedNodes(before, after *graph.Graph) []bool {
	changed := make([]bool, len(before.Nodes))
	forth := graph.ByName(before, after)
	back := forth.Inverse()
	for v, u := range forth.Nodes {
		changed[v] = u == graph.Undefined
	}
	for i, e := range before.Edges {
		for _, v := range e.Nodes {
			changed[v] = changed[v] || forth.Edges[i] == graph.Undefined
		}
	}
	for i, e := range after.Edges {
		for _, u := range e.Nodes {
			if v := back.Nodes[u]; v != graph.Undefined && back.Edges[i] == graph.Undefined {
				changed[v] = true
			}
		}
	}
	return changed
}
