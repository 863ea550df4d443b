// Package trace turns what a backward search found into a run of the system,
// by applying its rules forwards, and checks runs that come from elsewhere.
package trace

import (
	"context"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/system"
)

type (
	// Trace is a run from an initial graph to a graph above an error: a Start and its Steps.
	Trace = result.Trace
	// Step is one step of a trace: a Rule's name or the mark Lossy, and the Graph that it leads to.
	Step = result.Step
	// Blocked says which Rule could not be applied without a lossy step, and which Guards stood in its way.
	Blocked = result.Blocked
	// Gap is an error that says where a trace or a proof fails to hold.
	Gap = verify.Gap
)

// Gapf returns a *Gap.
func Gapf(format string, args ...any) error { return verify.Gapf(format, args...) }

// Replay checks a trace against a ready system, trusting only its graphs, rule
// names and marks. It returns a copy with all morphisms and the cause of each lossy step, or a *Gap.
func Replay(ctx context.Context, sys *system.System, t *Trace) (*Trace, error) {
	replayed, err := verify.Replay(ctx, sys, t)
	if err == nil {
		explainLosses(ctx, sys, replayed)
	}
	return replayed, err
}

// Quote writes a graph for a message, shortened if it is long.
func Quote(g *graph.Graph) string { return verify.Quote(g) }
