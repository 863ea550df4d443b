package prove

import (
	"context"
	"slices"
	"time"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/pattern"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

// PatternBasis computes patterns such that a graph has one of them if it has an error of a
// ready system, or rewrites to a graph that has one, and says what follows for the initial graphs.
func PatternBasis(ctx context.Context, sys *system.System, options search.Options) (*search.Result, error) {
	switch {
	case !order.Of(sys.Order).IsInclusion():
		return nil, source.Errorf(sys.Position, "a basis of patterns needs the subgraph order, since a pattern says for itself which edges are absent; "+
			"pass --order subgraph, or ask check for the verdict")
	case options.InRounds() || options.Resume != nil:
		return nil, source.Errorf(sys.Position, "the search for a basis of patterns has no rounds and keeps no state; leave out --steps, --resume and any policy")
	}
	started, r := time.Now(), &search.Result{System: sys, Warnings: slices.Clone(sys.Warnings)}
	if sys.Bound.IsSet() {
		r.Warnings = append(r.Warnings, "the bound ("+sys.Bound.String()+") is ignored: a basis of patterns speaks of all graphs")
	}
	basis, stop := pattern.FindBasis(ctx, sys, func(done, found int) {
		if r.Stats.Expanded, r.Stats.Candidates = done, found; options.Progress != nil {
			options.Progress(search.Progress{Sample: search.Sample{Expanded: done, Kept: found, Waiting: found - done}})
		}
	})
	basis.Fill(r)
	r.Links, r.Complete = nil, stop == nil
	switch {
	case !r.Complete:
		r.Verdict, r.Reason, r.Proof = search.Unknown, "the search was stopped: "+stop.Error(), nil
	case len(sys.Initial) == 0:
		r.Reason = "the basis is complete, and there is no initial graph to judge"
	default:
		if err := judgeInitial(ctx, r, basis); err != nil && ctx.Err() == nil {
			return nil, err
		}
	}
	if r.Stats.Elapsed = time.Since(started); r.Verdict == search.Safe {
		return reviewBasis(ctx, bareKnowledge(sys, options), r)
	}
	return r, nil
}

// judgeInitial gives a complete basis its verdict.
func judgeInitial(ctx context.Context, r *search.Result, basis *pattern.Basis) error {
	sys := r.System
	r.Verdict, r.Reason = search.Unknown, "the basis is complete, but it was not settled whether an initial graph has one of its patterns"
	start := &trace.Trace{Initial: slices.IndexFunc(sys.Initial, func(g *graph.Graph) bool { return firstPattern(ctx, sys, basis.Patterns, g) >= 0 })}
	if start.Initial >= 0 {
		start.Start = sys.Initial[start.Initial]
	} else if len(sys.Setup) == 0 || len(basis.Patterns) == 0 {
		start = nil
	} else if o, err := pattern.KeepsAway(ctx, sys, basis.Patterns, 4*patternRate*patience); o.Proof != nil {
		by := r.Proof.ByPatterns
		start, by.Setup, by.Depth = nil, o.Proof.Setup, max(by.Depth, o.Proof.Depth)
	} else if start = o.Trace; err != nil || start == nil {
		return context.Cause(ctx)
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	} else if start == nil {
		r.Verdict, r.Reason = search.Safe, safeAtAnySize
		return nil
	}
	steps, ok := follow(ctx, sys, basis.Found, start.Last())
	if !ok {
		r.Reason = "an initial graph has a pattern of the basis, but no run leads on from there to an error, " +
			"since the patterns leave out further nodes; ask check for the verdict"
		return nil
	}
	t, err := trace.FromRun(ctx, sys, start.Initial, append(start.Steps, steps...))
	if err == nil {
		r.SetTrace(t)
	}
	return err
}

func firstPattern(ctx context.Context, sys *system.System, patterns []*rewrite.Pattern, g *graph.Graph) int {
	return slices.IndexFunc(patterns, func(p *rewrite.Pattern) bool { return p.First(ctx, g, sys.Simple) != nil })
}

// follow returns a run from g to an error, each step of which leads to an earlier one of the patterns, if there is one.
func follow(ctx context.Context, sys *system.System, patterns []*rewrite.Pattern, g *graph.Graph) (steps []trace.Step, ok bool) {
	if e, _ := sys.FirstError(ctx, g); e != graph.Undefined {
		return nil, true
	}
	patterns = patterns[:max(firstPattern(ctx, sys, patterns, g), 0)]
	for m := range sys.Matches(ctx, g) {
		next := m.Result()
		if i := firstPattern(ctx, sys, patterns, next); i >= 0 {
			if rest, ok := follow(ctx, sys, patterns[:i+1], next); ok {
				return append([]trace.Step{{Rule: m.Rule.Name, Graph: next}}, rest...), true
			}
			patterns = patterns[:i] // or the tries would multiply along the run
		}
	}
	return nil, false
}
