// Package search is the loop of Procedure 1 of the paper, in both variants, and
// the verdicts of Theorem 1.
//
// The basis is unique, so the loop is free to choose its way there. It takes
// the smallest graphs first, in batches of one size. Within a batch the workers
// only read, and their findings are merged in a fixed order; so the outcome is
// the same for any number of workers. Graphs of one size cannot be below each
// other, so a batch needs no comparisons of its own.
//
// A graph that a later one makes redundant is not looked for at once. It stays
// in the working set, where it does no harm, until the next minimize.
package search

import (
	"context"
	"slices"
	"time"

	"github.com/hypercover/hypercover/engine/direct"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
	"github.com/hypercover/hypercover/engine/system"
)

// Search is a backward search in progress. It is not safe for concurrent use.
type Search struct {
	model   *system.System // as it was given, for the result
	sys     *system.System // the same, with its order guided by its likeness
	bound   order.Bound
	options Options
	guide   Guide

	alphabet *packed.Alphabet
	tuned    order.Order   // the order that the tuned step works with, or nil for the literal step
	rules    *direct.Rules // for the tuned step, once prepared
	method   method        // nil until the rules are prepared
	workers  []*worker

	entries   []entry // every graph that was ever kept, numbered as method numbers them
	pending   []int32 // the entries at stage Kept
	waiting   queue
	alive     int            // entries that are not Dropped
	cut       bool           // the bound may have left something out
	dropped   []*graph.Graph // the first graphs that Within has left out
	watch     bool           // stop as soon as an initial graph is covered
	watched   int            // the entries that were compared with the initial graphs
	covered   bool
	restoring bool  // a saved state is only half taken up
	stop      error // why the search must not go on, apart from its context
	stats     Stats
	sampled   int // Stats.Expanded at the latest sample
	effort    int // see direct.Stepper.Effort
	lastCost  int // the work for each graph in the latest batch that was expanded
	traceWork int // see LimitTrace; 0 is no limit
	started   time.Time
	nextSave  time.Time
	rounds
}

// candidate is a graph on its way into the working set.
type candidate struct {
	graph  packed.Graph
	parent int32 // the entry that it is a predecessor of, or None
	rule   int32 // without a parent, the index of the error graph
	since  int32 // it is above no entry before this one, itself aside
}

// entry is a graph that was kept.
type entry struct {
	candidate
	steps, error int32
	stage        Stage
	guess        bool
}

// Run searches until the working set is stationary, and reports whether it is.
// It returns earlier once Work has reached until, or a watched initial graph is covered.
func (s *Search) Run(ctx context.Context, until int) (done bool, err error) {
	for err = s.Prepare(ctx); err == nil && s.Work() < until && !s.sighted(); err = s.report(ctx) {
		switch {
		case len(s.pending) > 0:
			err = s.expand(ctx, until-s.Work())
		case s.waiting.len > 0:
			err = s.admit(ctx)
		default:
			err = s.minimize(ctx)
			return err == nil, err
		}
		if err != nil {
			break
		}
	}
	return false, err
}

// Work measures the effort so far, in a way that does not depend on the machine.
func (s *Search) Work() int {
	const perUnit = 64 // so many small steps take about as long as a candidate
	return s.stats.Candidates + s.stats.Expanded + s.effort/perUnit
}

// expand computes the predecessors of a batch of kept graphs, and queues those that may be new.
// The batch is to take no more than so much work, going by the last one.
func (s *Search) expand(ctx context.Context, work int) error {
	batch, before := s.pending[:min(len(s.pending), s.batchSize(), max(1, work/(1+s.lastCost)))], s.Work()
	found, since := make([][]candidate, len(batch)), int32(len(s.entries))
	err := s.inParallel(ctx, len(batch), func(w *worker, i int) error {
		from := len(w.found)
		err := s.method.predecessors(ctx, w, s.entries[batch[i]].graph, s.bound, func(rule int, p *packed.View) bool {
			if code := p.Normal(); !s.waiting.has(code) {
				w.found = packed.Append(w.found, candidate{packed.Graph(code), batch[i], int32(rule), since})
			}
			return true
		})
		found[i] = w.found[from:]
		return err
	})
	for i := 0; err == nil && i < len(batch); i++ {
		if err = s.waiting.push(ctx, found[i]...); err == nil {
			s.entries[batch[i]].stage = Expanded
			s.pending = s.pending[1:]
			s.stats.Expanded++
		}
	}
	for _, w := range s.workers {
		s.stats.Candidates, s.cut = s.stats.Candidates+w.candidates, s.cut || w.cut
		s.effort += w.effort
		w.found, w.candidates, w.effort = w.found[:0], 0, 0
	}
	s.lastCost = (s.Work() - before) / len(batch)
	return err
}

// admit takes a batch of the smallest waiting graphs, and keeps those that are above nothing kept.
func (s *Search) admit(ctx context.Context) error {
	batch := s.waiting.smallest(s.batchSize())
	redundant := make([]bool, len(batch))
	err := s.inParallel(ctx, len(batch), func(w *worker, i int) error {
		below, err := s.method.below(ctx, w, batch[i].graph, int(batch[i].since))
		redundant[i] = below != packed.None
		return err
	})
	for i := 0; err == nil && i < len(batch); i++ {
		if !redundant[i] {
			err = s.consider(ctx, batch[i])
		}
		if err == nil {
			s.waiting.pop()
		}
	}
	if err == nil && s.watch {
		_, err = s.Covered(ctx)
	}
	return err
}

// consider keeps a new graph unless the class Q or the guide has something against it.
func (s *Search) consider(ctx context.Context, c candidate) error {
	e := entry{candidate: c, stage: Kept}
	if s.bound.Within != nil && c.parent != packed.None {
		g := s.alphabet.Unpack(c.graph)
		if inside, err := s.bound.Within(ctx, g); !inside || err != nil {
			if s.cut = true; len(s.dropped) < mostDropped {
				s.dropped = append(s.dropped, g)
			}
			return err
		}
	}
	if s.guide != nil {
		g := s.alphabet.Unpack(c.graph)
		part, err := s.guide(ctx, g, s.nearestGuess(c.parent))
		if part == nil || err != nil {
			return err
		}
		if part != g {
			e.graph, e.guess = s.workers[0].view.Pack(part), true
		}
	}
	s.keep(e)
	return nil
}

func (s *Search) nearestGuess(id int32) *graph.Graph {
	for ; id != packed.None; id = s.entries[id].parent {
		if s.entries[id].guess {
			return s.plain(int(id))
		}
	}
	return nil
}

func (s *Search) keep(e entry) {
	id := int32(len(s.entries))
	e.since, e.error = id+1, e.rule
	if e.parent != packed.None {
		e.steps, e.error = s.entries[e.parent].steps+1, s.entries[e.parent].error
	}
	s.entries = packed.Append(s.entries, e)
	s.method.insert(e.graph)
	s.stats.Largest = max(s.stats.Largest, e.graph.Size())
	if e.stage == Kept {
		s.pending = append(s.pending, id)
	}
	if e.stage != Dropped {
		s.alive++
	}
}

// minimize drops each graph that is above a later one. Those above an earlier one were never kept.
func (s *Search) minimize(ctx context.Context) error {
	err := s.inParallel(ctx, len(s.entries), func(w *worker, i int) error {
		e := &s.entries[i]
		if e.stage == Dropped || int(e.since) == len(s.entries) {
			return nil
		}
		below, err := s.method.below(ctx, w, e.graph, int(e.since))
		if below != packed.None {
			e.stage = Dropped
		} else if err == nil {
			e.since = int32(len(s.entries))
		}
		return err
	})
	s.alive = 0
	for i := range s.entries {
		if s.entries[i].stage != Dropped {
			s.alive++
		}
	}
	s.pending = slices.DeleteFunc(s.pending, func(id int32) bool { return s.entries[id].stage == Dropped })
	return err
}

// batchSize is 1 where graphs of one size may be comparable after all: under an
// order of the literal step, and where a guide replaces them.
func (s *Search) batchSize() int {
	if s.guide != nil || s.tuned == nil {
		return 1
	}
	return 2048
}

// plain returns an entry's graph. An error graph is returned as it was written.
func (s *Search) plain(id int) *graph.Graph {
	if e := &s.entries[id]; e.parent != packed.None || e.guess {
		return s.alphabet.Unpack(e.graph)
	}
	return s.sys.Errors[s.entries[id].rule]
}
