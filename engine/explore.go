package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/internal/parallel"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/trace"
)

// ExploreOptions steer Explore. The zero value goes breadth first through all graphs, on all cores.
type ExploreOptions struct {
	MaxNodes  order.Limit // graphs with more nodes are left out
	MaxStates int         // if positive, it stops rather than reach more graphs
	Jobs      int         // the cores to use, or 0 for all; the result is the same

	Random bool   // take random runs instead
	Runs   int    // how many; 0 means 1000
	Seed   uint64 // the same seed gives the same runs

	// Keep is how many of the first graphs the result holds, with the steps between them.
	Keep int
	// Progress, if set, is told now and then how many graphs are reached, and how many wait for their successors.
	Progress func(states, waiting int)
}

// Exploration is what Explore has seen. Graphs are counted up to isomorphism.
type Exploration struct {
	System   *System // as it was run, with its warnings
	States   int     // the graphs reached
	Complete bool    // no other graph is reachable
	Reason   string  // a sentence that says how far the exploration went

	Deadlocks int            // the graphs found in which no rule applies, set-up rules aside
	Stuck     []*graph.Graph // the first 20 of them
	Failing   int            // the graphs reached that have an error
	Trace     *trace.Trace   // to one of them, or nil; unless the runs are random, a shortest one

	// Fired has a number for each rule, and then for each set-up rule: the pairs of a graph and
	// a successor by that rule, or in random runs the steps. A step to a graph that is left out counts too.
	Fired []int

	Graphs  []Reached    // the first ones, as many as ExploreOptions.Keep asks for
	Steps   []Transition // between those, set-up steps aside
	Elapsed time.Duration
}

// Firing is how often the rule with a name fired.
type Firing struct {
	Name  string
	Fired int
}

// Firings returns Fired with the names of the rules, and with the cases of one rule added up.
func (x *Exploration) Firings() (rules, setup []Firing) {
	for i, r := range x.System.Rules {
		if last := len(rules) - 1; r.Case && last >= 0 && rules[last].Name == r.Name {
			rules[last].Fired += x.Fired[i]
		} else {
			rules = append(rules, Firing{r.Name, x.Fired[i]})
		}
	}
	for i, r := range x.System.Setup {
		setup = append(setup, Firing{r.Name, x.Fired[len(x.System.Rules)+i]})
	}
	return rules, setup
}

// Reached is a graph of an exploration.
type Reached struct {
	Graph    *graph.Graph
	Initial  bool // it is an initial graph, or set-up rules make it of one
	Deadlock bool
	Failing  bool // it has an error
	Open     bool // it may have successors that are not among the exploration's Graphs
}

// Transition says that a rule rewrites one graph of an exploration to another. All three are indices.
type Transition struct{ From, Rule, To int }

// Explore runs a system forwards. The system needs an initial graph, but no error, and its bound plays
// no part. Once an error is met, Explore goes on only for about a second's work, unless MaxStates says
// how far; random runs end at once. Cancelling the context stops it with what it has.
func Explore(ctx context.Context, sys *System, options ExploreOptions) (*Exploration, error) {
	started := time.Now()
	sys, err := sys.ReadyToRun(ctx)
	if err != nil {
		return nil, err
	} else if len(sys.Initial) == 0 {
		return nil, source.Errorf(sys.Position, `the system has no initial graph, so there is nowhere to start; add initial = { "..." } to the model, or pass --initial FILE`)
	}
	e := newExplorer(sys, options)
	if options.Random {
		err = e.wander(ctx)
	} else {
		err = e.spread(ctx)
	}
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	e.conclude(ctx)
	e.Elapsed = time.Since(started)
	return e.Exploration, nil
}

// explorer is an exploration in progress.
type explorer struct {
	*Exploration
	options ExploreOptions
	machine *explore.Machine
	search  *explore.Search
	nodes   int // the cap, as package explore takes it
	runs    int
	stuck   []int
	seen    map[Transition]bool
}

func newExplorer(sys *System, options ExploreOptions) *explorer {
	e := &explorer{Exploration: &Exploration{System: sys}, options: options, machine: explore.Compile(sys), seen: map[Transition]bool{}}
	if options.MaxNodes.Set {
		e.nodes = cmp.Or(options.MaxNodes.Max, explore.NoNodes)
	}
	e.search = e.machine.NewSearch(explore.Options{MaxNodes: e.nodes, MaxStates: options.MaxStates, Workers: parallel.Workers(options.Jobs), Step: e.step, Note: e.note})
	return e
}

// kept returns the place for a graph in the result, or nil if it has none.
func (e *explorer) kept(id int) *Reached {
	if id >= e.options.Keep {
		return nil
	}
	for len(e.Graphs) <= id {
		e.Graphs = append(e.Graphs, Reached{})
	}
	return &e.Graphs[id]
}

func (e *explorer) step(from, rule, to int) {
	if from >= e.options.Keep || rule >= len(e.System.Rules) {
		return
	}
	if step := (Transition{from, rule, to}); to >= e.options.Keep {
		e.kept(from).Open = true
	} else if !e.seen[step] {
		e.seen[step], e.Steps = true, append(e.Steps, step)
	}
}

func (e *explorer) note(id int, kind explore.Kind) {
	const mostStuck = 20
	if kind == explore.Deadlock && len(e.stuck) < mostStuck {
		e.stuck = append(e.stuck, id)
	}
	if r := e.kept(id); r != nil {
		*map[explore.Kind]*bool{explore.Initial: &r.Initial, explore.Deadlock: &r.Deadlock, explore.Failing: &r.Failing, explore.Open: &r.Open}[kind] = true
	}
}

func (e *explorer) report() {
	if e.options.Progress != nil {
		e.options.Progress(e.search.States, e.search.States-e.search.Expanded)
	}
}

// spread goes breadth first, in slices of work between which it reports.
func (e *explorer) spread(ctx context.Context) error {
	const usualSlice, afterError = 1 << 22, 1 << 26
	for slice, end := usualSlice, math.MaxInt; !e.search.Ended() && e.search.Work() < end; e.report() {
		expanded := e.search.Expanded
		t, err := e.search.Run(ctx, e.search.Work()+slice)
		if err != nil {
			return err
		}
		if t != nil {
			if e.Trace = t; e.options.MaxStates <= 0 {
				end = e.search.Work() + afterError
			}
		}
		if e.search.Expanded-expanded < 16 {
			slice = min(2*slice, math.MaxInt/4) // a graph whose steps do not fit into a slice is begun again
		}
	}
	return nil
}

func (e *explorer) wander(ctx context.Context) (err error) {
	const usualRuns = 1000
	walker := e.machine.NewWalker(e.options.Seed)
	for ; e.runs < cmp.Or(max(e.options.Runs, 0), usualRuns) && e.Trace == nil && !e.search.Full() && err == nil; e.report() {
		e.Trace, err = e.search.Wander(ctx, walker, walker.Vary(e.nodes))
		e.runs++
	}
	return err
}

func (e *explorer) conclude(ctx context.Context) {
	s := e.search
	e.States, e.Deadlocks, e.Failing, e.Fired = s.States, s.Deadlocks, s.Failing, s.Fired
	e.Complete = !e.options.Random && s.Complete()
	e.Reason = e.reason(ctx)
	// Even a stopped run has a moment for the names, and for a trace that the stop cut short.
	const moment = 300 * time.Millisecond
	if ctx.Err() != nil {
		var cancel func()
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), moment)
		defer cancel()
	}
	if e.Trace == nil && s.Failing > 0 {
		e.Trace, _ = s.Trace(ctx) // without it, Failing still tells of the error
	}
	for id := range min(s.States, e.options.Keep) {
		r := e.kept(id)
		r.Graph, r.Open = s.Named(ctx, id), r.Open || !r.Deadlock && id >= s.Expanded
	}
	for _, id := range e.stuck {
		e.Stuck = append(e.Stuck, s.Named(ctx, id))
	}
}

func (e *explorer) reason(ctx context.Context) string {
	s := e.search
	switch {
	case e.Complete:
		return "no other graph is reachable"
	case s.Full():
		return "it stopped at the limit on graphs, and more are reachable"
	case ctx.Err() != nil:
		return "it was stopped: " + context.Cause(ctx).Error()
	case e.options.Random && e.runs == 1:
		return "it took 1 random run"
	case e.options.Random:
		return fmt.Sprintf("it took %d random runs", e.runs)
	case !s.Ended():
		return "it stopped some time after the first error"
	case s.Piled:
		return "graphs with over a million parallel edges were left out"
	}
	return fmt.Sprintf("larger graphs are reachable too, but were left out at the limit of %d on nodes", e.options.MaxNodes.Max)
}
