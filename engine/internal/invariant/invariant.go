// Package invariant finds statements that hold in every reachable graph, so
// that a backward search can drop the candidates which break one. Each kind
// has a file here, with a finder and a type that implements Invariant.
//
// Nothing here is trusted: what an invariant means is defined in package
// verify, which checks it again. All kinds ignore the conditions of rules and
// treat set-up rules like any other, so they hold for every system.
package invariant

import (
	"context"
	"iter"
	"slices"
	"sync"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Invariant holds in every reachable graph. It never changes, so goroutines may share it.
type Invariant interface {
	// Excludes reports whether the invariant shows that no reachable graph is above g.
	Excludes(ctx context.Context, g *graph.Graph) bool
	// Describe adds the invariant to a proof, in the form that the checker reads.
	Describe(proof *result.Proof)
}

// finder returns a new invariant that excludes g, or nil. It adds its effort to work.
type finder func(ctx context.Context, g *graph.Graph, work *int) Invariant

// finders lists the kinds that are looked for on demand, once a pool has
// started. Type graphs come first and unasked, as they say which rules may fire.
var finders = []func(context.Context, *Pool) finder{findCounts}

// Pool holds the invariants of one system, for searches that may run at the same time.
type Pool struct {
	sys   *system.System
	sets  []*Set
	found []Invariant // what the sets had found at the latest Share

	mutex      sync.Mutex
	started    bool
	typeGraphs []*typeGraphs
	live       []*rewrite.Rule
	idle       map[*rewrite.Rule]Invariant // for each other rule, why it never fires
	equation   *Equation                   // nil until it is asked for
}

// NewPool returns the pool of a ready system. It does no work until it is asked something.
func NewPool(sys *system.System) *Pool { return &Pool{sys: sys} }

// start finds the type graphs. It reports false, and keeps nothing, if it was stopped.
func (p *Pool) start(ctx context.Context) bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.started {
		return true
	}
	p.typeGraphs, p.live, p.idle = findTypeGraphs(ctx, p.sys), nil, map[*rewrite.Rule]Invariant{}
	for _, r := range p.sys.AllRules() {
		if i := slices.IndexFunc(p.typeGraphs, func(t *typeGraphs) bool { return verify.MapsIntoNone(ctx, r.Left(), t.list) }); i >= 0 {
			p.idle[r] = p.typeGraphs[i]
		} else {
			p.live = append(p.live, r)
		}
	}
	p.started = ctx.Err() == nil
	return p.started
}

// Idle reports whether a type graph shows that the rule never fires.
func (p *Pool) Idle(ctx context.Context, r *rewrite.Rule) bool {
	return p.start(ctx) && p.idle[r] != nil
}

// Equation returns the state equation of the rules that may fire.
func (p *Pool) Equation(ctx context.Context) *Equation {
	if !p.start(ctx) {
		return newEquation(p.sys, nil) // nobody will use it for long
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.equation == nil {
		p.equation = newEquation(p.sys, p.live)
	}
	return p.equation
}

// NewSet returns a view of the pool for one search. No set may be in use meanwhile.
func (p *Pool) NewSet() *Set {
	s := &Set{pool: p}
	p.sets = append(p.sets, s)
	return s
}

// Share lets every set know what the others have found. No set may be in use
// meanwhile. So what a search knows never depends on how fast another one is.
func (p *Pool) Share() {
	for _, s := range p.sets {
		p.found, s.fresh = append(p.found, s.fresh...), nil
	}
}

// Set is the invariants that one search knows. Different sets may be used at the same time.
type Set struct {
	// Work is the effort so far, in the units of a search's work.
	Work int

	pool    *Pool
	started bool
	finders []finder
	fresh   []Invariant // found since the latest Share
}

// all returns the known invariants, the cheapest and oldest first.
func (s *Set) all(ctx context.Context) iter.Seq[Invariant] {
	return func(yield func(Invariant) bool) {
		if s.started = s.started || s.pool.start(ctx); !s.started {
			return
		}
		for _, t := range s.pool.typeGraphs {
			if !yield(t) {
				return
			}
		}
		for _, list := range [][]Invariant{s.pool.found, s.fresh} {
			for _, in := range list {
				if !yield(in) {
					return
				}
			}
		}
	}
}

// Known returns an invariant that was found earlier and excludes g, or nil.
func (s *Set) Known(ctx context.Context, g *graph.Graph) Invariant {
	for in := range s.all(ctx) {
		if in.Excludes(ctx, g) {
			return in
		}
	}
	return nil
}

// Find returns an invariant that excludes g, or nil. It looks for a new one if
// none is known. The edges of g count as different edges, also with a simple
// label. If ctx is cancelled, the answer means nothing.
func (s *Set) Find(ctx context.Context, g *graph.Graph) Invariant {
	in := s.Known(ctx, g)
	if !s.started {
		return nil
	}
	s.Work += 1 + len(s.pool.typeGraphs)
	for i := 0; in == nil && i < len(finders); i++ {
		if i == len(s.finders) {
			s.finders = append(s.finders, finders[i](ctx, s.pool))
		}
		if in = s.finders[i](ctx, g, &s.Work); in != nil {
			s.fresh = append(s.fresh, in)
		}
	}
	return in
}

// Describe adds to a proof the invariants that it has used, and the type graphs
// of the idle rules, which the counts and the searches leave out.
func (s *Set) Describe(ctx context.Context, used map[Invariant]bool, proof *result.Proof) {
	s.pool.start(ctx)
	rulesOut := map[Invariant]bool{}
	for _, in := range s.pool.idle {
		rulesOut[in] = true
	}
	for in := range s.all(ctx) {
		if used[in] || rulesOut[in] {
			in.Describe(proof)
		}
	}
}
