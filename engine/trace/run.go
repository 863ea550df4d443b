package trace

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/system"
)

// FromRun makes a replayed trace of a run that a search has found, from the given initial graph of
// a ready system. A step needs only Rule, Setup and Graph, and the graph only up to isomorphism.
// The trace ends at the first graph that has an error.
func FromRun(ctx context.Context, sys *system.System, initial int, steps []Step) (*Trace, error) {
	t := &Trace{Initial: initial, Start: sys.Initial[initial]}
	for i := 0; ; i++ {
		var err error
		if t.Error, err = sys.FirstError(ctx, t.Last()); err != nil {
			return nil, err
		} else if t.Error != graph.Undefined {
			return finish(ctx, sys, t)
		} else if i == len(steps) {
			return nil, fmt.Errorf("a run that was found ends in %s, which has no error", Quote(t.Last()))
		}
		step := steps[i]
		if step.Track = trackTo(ctx, sys, t.Last(), step); step.Track == nil {
			return nil, cmp.Or(context.Cause(ctx), fmt.Errorf(
				"a run that was found does not replay: no match of a rule %q turns %s into %s", step.Rule, Quote(t.Last()), Quote(step.Graph)))
		}
		step.Graph = step.Track.Target
		t.Steps = append(t.Steps, step)
	}
}

// trackTo applies the step's rule to g so that the result is isomorphic to the step's graph, or returns nil.
func trackTo(ctx context.Context, sys *system.System, g *graph.Graph, step Step) *graph.Morphism {
	for m := range sys.MatchesOf(ctx, g, sys.RulesNamed(step.Rule, step.Setup)...) {
		if _, track := m.Apply(); graph.Isomorphic(ctx, track.Target, step.Graph) {
			return track
		}
	}
	return nil
}
