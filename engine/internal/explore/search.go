package explore

import (
	"context"
	"math"

	"github.com/hypercover/hypercover/engine/internal/parallel"
	"github.com/hypercover/hypercover/engine/internal/result"
)

// Options steer a Search. The zero value explores everything, on one goroutine.
type Options struct {
	MaxNodes  int // if positive, graphs with more nodes are left out; NoNodes allows none
	MaxStates int // if positive, the search stops rather than keep more graphs
	Workers   int // the number of goroutines, which changes no result

	// Width, if positive, keeps only graphs in which some set of up to so many traits occurs for the
	// first time; see novelty. The search then gets much deeper, and its trace may not be a shortest one.
	Width int

	// Visit is called once for each graph, in the order of their numbers.
	Visit func(*State)
	// Step is called once for each graph, rule and successor. The rules are numbered as in Counts.Fired.
	Step func(from, rule, to int)
	// Note is called when a graph turns out to be of some kind.
	Note func(id int, kind Kind)
}

// NoNodes is the cap on nodes that allows none, since 0 stands for no cap.
const NoNodes = -1

func nodeCap(option int) int {
	if option == 0 {
		return math.MaxInt
	}
	return max(option, 0)
}

// Kind is something that sets a graph apart.
type Kind int

// The kinds of graph.
const (
	Initial  Kind = iota // it is an initial graph, or set-up rules make it from one
	Deadlock             // no rule applies, set-up rules aside
	Failing              // it has an error
	Open                 // it has a successor that was left out
)

// Counts is what a search has seen so far.
type Counts struct {
	States, Deadlocks, Failing int
	Expanded                   int  // the graphs whose successors are known
	LeftOut                    int  // the initial graphs and the steps that were left out
	Piled                      bool // some of those had too many parallel edges, not too many nodes
	Depth                      int  // no graph that has not been reached is so few steps away

	// Fired counts, for each rule and then each set-up rule, the pairs of a graph and a
	// successor by that rule. All successors of a graph that are left out count as one.
	Fired []int
}

// Search explores breadth first, up to isomorphism. Set-up steps count as steps.
type Search struct {
	Counts
	m       *Machine
	options Options
	graphs  store
	visits  queue
	next    int // the first visit that was not expanded
	level   int // the first visit that is more than Depth steps away
	started int // the initial graphs that were taken in
	full    bool
	work    int
	failure failure

	novelty    *novelty // nil without Options.Width
	workers    []*worker
	expansions []expansion
	targets    []int32
	state      State
	named      map[int32]*namedState // by visit
}

type failure struct{ visit, error int }

// NewSearch returns a search that has not begun.
func (m *Machine) NewSearch(options Options) *Search {
	options.MaxNodes = nodeCap(options.MaxNodes)
	if options.MaxStates <= 0 || options.MaxStates > math.MaxInt32/2 {
		options.MaxStates = math.MaxInt32 / 2
	}
	s := &Search{m: m, options: options, graphs: store{m: m}, Counts: Counts{Fired: make([]int, len(m.rules))}}
	s.workers = make([]*worker, max(options.Workers, 1))
	s.workers[0] = newWorker(m)
	if options.Width > 0 {
		s.novelty = newNovelty(options.Width)
	}
	return s
}

// Work returns the work that the search has done.
func (s *Search) Work() int { return s.work }

// Ended reports whether Run has no more to do.
func (s *Search) Ended() bool {
	return s.full || s.started == len(s.m.System.Initial) && s.next == s.visits.count
}

// Full reports whether the search has ended at MaxStates.
func (s *Search) Full() bool { return s.full }

// Complete reports whether every reachable graph has been reached.
func (s *Search) Complete() bool { return s.Ended() && !s.full && s.LeftOut == 0 }

// Run explores until about so much work is done since the search began. When it
// first meets an error, it returns a shortest trace to one; it may then be called
// again, to go on. It must not be called after it has returned an error.
func (s *Search) Run(ctx context.Context, until int) (*result.Trace, error) {
	failing := s.Failing
	err := s.start(ctx)
	for stuck := false; err == nil && !stuck && !s.Ended() && s.work < until && (failing > 0 || s.Failing == 0); {
		stuck, err = s.batch(ctx, until)
	}
	if err != nil || failing > 0 || s.Failing == 0 {
		return nil, err
	}
	return s.Trace(ctx)
}

func (s *Search) start(ctx context.Context) error {
	w := s.workers[0]
	for ; s.started < len(s.m.System.Initial) && !s.full; s.started++ {
		if w.next.load(s.m, s.m.System.Initial[s.started]); w.next.nodes > s.options.MaxNodes {
			s.LeftOut++
			continue
		}
		first := successor{id: none, failure: untested}
		w.text, first.hash = w.encode(w.text[:0], &w.next)
		if _, err := s.reach(ctx, first, w.text, visit{parent: none, rule: int32(s.started), setup: true}); err != nil {
			return err
		}
		s.level = s.visits.count
	}
	return nil
}

// batch expands some visits side by side and takes in their successors in order.
// It reports whether it met one that the budget does not allow for.
func (s *Search) batch(ctx context.Context, until int) (stuck bool, err error) {
	const largest, mostWork = 1024, 1 << 21
	budget := until - s.work
	size := min(s.visits.count-s.next, 1+s.next/8, largest, 1+min(budget, mostWork)/(1+s.work/(1+s.next)))
	s.expansions = append(s.expansions[:0], make([]expansion, size)...)
	for _, w := range s.workers {
		if w != nil {
			w.text, w.successors, w.spent = w.text[:0], w.successors[:0], 0
		}
	}
	err = parallel.For(ctx, len(s.workers), size, func(worker, i int) error {
		if s.workers[worker] == nil {
			s.workers[worker] = newWorker(s.m)
		}
		// Once one worker has spent the budget, the loop below ends before it comes to that worker's later visits.
		if w := s.workers[worker]; w.spent < budget {
			s.expansions[i] = w.expand(ctx, s, s.visits.at(s.next+i), budget)
		}
		return nil
	})
	for i := 0; err == nil && i < size && s.work < until && !s.full; i++ {
		if err = s.takeIn(ctx, s.expansions[i]); !s.expansions[i].whole {
			return true, err // the next run takes this visit up again
		}
	}
	return false, err
}
