package search

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
	"github.com/hypercover/hypercover/engine/trace"
)

// Covered reports whether an initial graph is above a graph that was kept.
func (s *Search) Covered(ctx context.Context) (bool, error) {
	for i := 0; i < len(s.sys.Initial) && !s.covered; i++ {
		below, err := s.entryBelow(ctx, s.sys.Initial[i], s.watched)
		if err != nil {
			return false, err
		}
		s.covered = below != packed.None
	}
	s.watched = len(s.entries)
	return s.covered, nil
}

// entryBelow returns an entry, numbered since or higher, that is below g, or None.
func (s *Search) entryBelow(ctx context.Context, g *graph.Graph, since int) (int, error) {
	// The index would try each part of a large graph with each other part. The plain test sees through that.
	const small = 16
	if m, ok := s.method.(*directMethod); ok && len(g.Nodes) <= small {
		w := s.workers[0]
		w.view.LoadPlain(g)
		return w.matcher.Below(ctx, m.index, w.view, since), stopped(ctx)
	}
	for id := since; id < len(s.entries); id++ {
		if s.entries[id].stage == Dropped {
			continue
		}
		if below, err := s.sys.Order.Leq(ctx, s.plain(id), g); err != nil {
			return packed.None, err
		} else if below {
			return id, nil
		}
	}
	return packed.None, nil
}

// nearest returns up to limit entries with the fewest steps to an error, nearest first.
func (s *Search) nearest(limit int) []int {
	ids := make([]int, len(s.entries))
	for id := range ids {
		ids[id] = id
	}
	slices.SortStableFunc(ids, func(a, b int) int { return cmp.Compare(s.entries[a].steps, s.entries[b].steps) })
	return ids[:min(limit, len(ids))]
}

// chains returns a way to an error for each initial graph that is above a kept one.
func (s *Search) chains(ctx context.Context) ([]trace.Chain, error) {
	var chains []trace.Chain
	for i, initial := range s.sys.Initial {
		id, err := s.entryBelow(ctx, initial, 0)
		if err != nil {
			return nil, err
		} else if id == packed.None {
			continue
		}
		const shortcuts = 2000
		for _, near := range s.nearest(shortcuts) {
			if s.entries[near].steps >= s.entries[id].steps {
				break
			}
			if below, err := s.sys.Order.Leq(ctx, s.plain(near), initial); err != nil {
				return nil, err
			} else if below {
				id = near
			}
		}
		chain := trace.Chain{Initial: i}
		for ; id != packed.None; id = int(s.entries[id].parent) {
			link := trace.Link{Graph: s.plain(id)}
			if s.entries[id].parent != packed.None {
				link.Rule = s.sys.Rules[s.entries[id].rule]
			}
			chain.Links = append(chain.Links, link)
		}
		chains = append(chains, chain)
	}
	return chains, nil
}

// mostTraceWork is the most that Trace spends on looking for a run without lossy steps.
const mostTraceWork = 100_000

// LimitTrace keeps Trace's search for a run without lossy steps to so much work, and reports whether that is less than usual.
func (s *Search) LimitTrace(work int) bool {
	s.traceWork = work
	return work < mostTraceWork
}

// Trace returns a run from an initial graph to an error, for a search that has
// covered one without a guess. It prefers a run without lossy steps.
func (s *Search) Trace(ctx context.Context) (*trace.Trace, error) {
	chains, err := s.chains(ctx)
	if err != nil {
		return nil, err
	}
	var lossy *trace.Trace
	var marks []trace.Landmark
	for _, chain := range chains {
		t, err := trace.Follow(ctx, s.sys, chain)
		if err != nil || !t.IsLossy() {
			return t, err
		}
		lossy = cmp.Or(lossy, t)
		for i, link := range chain.Links {
			marks = append(marks, trace.Landmark{Graph: link.Graph, Steps: len(chain.Links) - 1 - i})
		}
	}
	if lossy == nil {
		return nil, nil
	}
	landmarks, budget := 200, min(cmp.Or(s.traceWork, mostTraceWork), mostTraceWork)
	if !order.Of(s.sys.Order).Declared() {
		landmarks, budget = 20, 5000 // its comparisons cost far more
	}
	for _, id := range s.nearest(landmarks) {
		marks = append(marks, trace.Landmark{Graph: s.plain(id), Steps: int(s.entries[id].steps)})
	}
	t, err := trace.NewExplorer(s.sys, marks).Run(ctx, budget)
	if errors.Is(err, context.Cause(ctx)) {
		err = nil // the lossy trace stands, though there was no time to look for a better one
	}
	return cmp.Or(t, lossy), err
}

// IsCovered is what Covered last reported; a watching search keeps it up to date.
func (s *Search) IsCovered() bool { return s.covered }

// sighted reports whether a watching search has found what it watches for.
func (s *Search) sighted() bool { return s.watch && s.covered }
