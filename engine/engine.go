// Package engine proves graph transformation systems safe, or finds the run
// that breaks them, by the backward search of König and Stückrath, "A General
// Framework for Well-Structured Graph Transformation Systems".
//
// Build a System from the graphs and rules of package notation, or read one with
// package gxl, and pass it to Check or Basis. Both return an error only for bad
// input or a failing callback. Cancelling the context stops them with what they
// have: an incomplete Result.
package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/prove"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
)

type (
	// System is a model: rules, an order, initial graphs and errors.
	System = system.System
	// Options tune a search.
	Options = search.Options
	// Result is a verdict with its evidence.
	Result = search.Result
	// Search is a backward search that its caller takes through the paper's rounds.
	Search = search.Search
)

// Basis computes the minimal graphs from which an error can be covered, and
// says what follows for the initial graphs. Without a bound it may never end.
// For a system that needs them, or with options.Patterns, it computes patterns with conditions.
func Basis(ctx context.Context, sys *System, options Options) (*Result, error) {
	return onReady(ctx, sys, options, func(ready *System, options Options) (*Result, error) {
		if options.Patterns || ready.NeedsPatterns() {
			return prove.PatternBasis(ctx, ready, options)
		}
		return prove.Basis(ctx, ready, options)
	})
}

// Check wants only the verdict. It ends whenever Basis does, often when Basis
// does not, and its verdict may be stronger. The system needs an initial graph.
func Check(ctx context.Context, sys *System, options Options) (*Result, error) {
	return onReady(ctx, sys, options, func(ready *System, options Options) (*Result, error) { return prove.Check(ctx, ready, options) })
}

// NewSearch returns a search at round 0, whose working set is the minimal error graphs.
func NewSearch(ctx context.Context, sys *System, options Options) (*Search, error) {
	sys, err := ready(ctx, sys, &options)
	if err != nil {
		return nil, err
	}
	s, err := search.New(sys, options)
	if err != nil {
		return nil, err
	}
	return s, s.Begin(ctx)
}

// Predecessors returns the minimal graphs inside the bound that rewrite in one step to above g.
func Predecessors(ctx context.Context, sys *System, g *graph.Graph) ([]*graph.Graph, error) {
	withGraph := *sys
	withGraph.Errors = append(slices.Clone(sys.Errors), g)
	sys, err := withGraph.Ready(ctx)
	if err != nil {
		return nil, err
	}
	return search.Predecessors(ctx, sys, g)
}

// Audit re-checks a result without trusting the search, on so many cores, where
// 0 means all. It says what it has confirmed, and what it has not checked. If
// the result does not hold, the error is a *trace.Gap that says where.
func Audit(ctx context.Context, r *Result, jobs int) (report prove.Report, err error) {
	if r, err = guard(ctx, r); err != nil {
		return report, err
	}
	return prove.Audit(ctx, r, jobs)
}

// Verify is Audit, but returns only a sentence for each thing that it has confirmed.
func Verify(ctx context.Context, r *Result, jobs int) (shown []string, err error) {
	report, err := Audit(ctx, r, jobs)
	return report.Shown, err
}

// onReady runs f on the ready system. A stop before that gives an empty result, which keeps what was to be resumed.
func onReady(ctx context.Context, sys *System, options Options, f func(*System, Options) (*Result, error)) (*Result, error) {
	prepared, err := ready(ctx, sys, &options)
	if err == nil {
		r, err := f(prepared, options)
		if err == nil {
			r.Warnings = slices.Concat(r.Warnings, matchingSlips(ctx, r))
		}
		return r, err
	}
	if ctx.Err() == nil || prepared == nil && order.Of(sys.Order).Declared() {
		return nil, err
	}
	if sys = cmp.Or(prepared, sys); sys.NeedsPatterns() {
		return &Result{System: sys, Verdict: search.Unknown, Reason: "the search was stopped: " + context.Cause(ctx).Error(), Warnings: slices.Clone(sys.Warnings)}, nil
	}
	s, err := search.New(sys, options)
	if err != nil {
		return nil, err
	}
	return s.Result(ctx)
}
