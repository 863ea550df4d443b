package search

import (
	"context"
	"errors"

	"github.com/hypercover/hypercover/engine/graph"
)

// rounds is what a search keeps to show itself in the paper's rounds.
type rounds struct {
	round      int
	begun      bool // round 0, which only minimizes the errors, is over
	admitting  bool // the current round has computed all its predecessors
	stationary bool
	previous   []int // the working set at the end of the round before
	current    []int // the working set at the end of the latest round
	graphs     map[int]*graph.Graph
	record     []Round
	ctx        context.Context
}

// policyStop is a policy's reason to stop.
type policyStop string

func (p policyStop) Error() string { return string(p) }

// Begin brings the search to round 0, whose working set is the minimal error graphs.
func (s *Search) Begin(ctx context.Context) error {
	if err := s.Prepare(ctx); s.begun || err != nil {
		return err
	}
	if err := s.closeRound(ctx); err != nil {
		return err
	}
	s.begun = true
	return nil
}

// Step takes one backward step of Procedure 1, and then asks the policy. It
// returns false once a round has changed nothing, or the policy has stopped the search.
func (s *Search) Step(ctx context.Context) (changed bool, err error) {
	if s.stationary || errors.As(s.stop, new(policyStop)) {
		return false, nil
	}
	err = s.Begin(ctx)
	for err == nil && !s.admitting && len(s.pending) > 0 {
		if err = s.expand(ctx, Forever); err == nil {
			err = s.report(ctx)
		}
	}
	if err == nil {
		err = s.closeRound(ctx)
	}
	if err != nil {
		return false, err
	}
	s.round++
	s.stationary = len(s.pending) == 0
	if s.options.Policy != nil {
		s.ctx = ctx
		reason, err := s.options.Policy(s)
		if s.ctx = nil; err != nil {
			return false, err
		}
		if reason != "" && !s.stationary {
			s.stop = policyStop(reason)
		}
	}
	return !s.stationary && s.stop == nil, nil
}

// closeRound adds the waiting graphs to the working set, and minimizes it.
func (s *Search) closeRound(ctx context.Context) (err error) {
	s.admitting = true
	for err == nil && s.waiting.len > 0 {
		if err = s.admit(ctx); err == nil {
			err = s.report(ctx)
		}
	}
	if err == nil {
		err = s.minimize(ctx)
	}
	if err != nil {
		return err
	}
	s.admitting, s.previous, s.current = false, s.current, s.sortedBasis(s.alive)
	if s.options.Rounds {
		s.record = append(s.record, Round{WorkingSet: s.WorkingSet(), Added: s.Added(), Removed: s.Removed()})
	}
	return nil
}

// Context returns the context of the Step that is asking the policy.
func (s *Search) Context() context.Context {
	if s.ctx == nil {
		return context.Background()
	}
	return s.ctx
}

// Round returns the number of rounds that are over.
func (s *Search) Round() int { return s.round }

// Size returns the number of graphs in the working set.
func (s *Search) Size() int { return s.alive }

// WorkingSet returns the working set at the end of the latest round.
func (s *Search) WorkingSet() []*graph.Graph { return s.without(s.current, nil) }

// Added returns the graphs that the latest round added.
func (s *Search) Added() []*graph.Graph { return s.without(s.current, s.previous) }

// Removed returns the graphs that the latest round removed.
func (s *Search) Removed() []*graph.Graph { return s.without(s.previous, s.current) }

// without returns the graphs of the entries in all that are not in others. An entry always gives the same pointer.
func (s *Search) without(all, others []int) []*graph.Graph {
	if s.graphs == nil {
		s.graphs = map[int]*graph.Graph{}
	}
	skip := make([]bool, len(s.entries))
	for _, id := range others {
		skip[id] = true
	}
	var graphs []*graph.Graph
	for _, id := range all {
		if skip[id] {
			continue
		}
		if s.graphs[id] == nil {
			s.graphs[id] = s.plain(id)
		}
		graphs = append(graphs, s.graphs[id])
	}
	return graphs
}
