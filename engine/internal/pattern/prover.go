package pattern

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Prover looks for a proof by patterns. It is for one goroutine.
type Prover struct {
	sys    *system.System
	v      *vocabulary
	steps  []*step
	errors []*cube
	lemmas [][]*cube
	given  []*cube      // known to be unreachable
	words  []*predicate // what offered has returned

	runner   *runner
	reached  sample
	sampling int // the work spent on it

	attempts []*attempt // those that are under way
	next     int        // the first language without one
	furthest *attempt   // the one that failed last

	best     *Proof // it may lack lemmas that are worth some more work,
	deadline int    // up to this much
}

// Outcome is what a Prover has found. The zero value is nothing yet.
type Outcome struct {
	Proof  *Proof
	Trace  *result.Trace // a replayed run to an error
	GaveUp bool          // no language has a proof
}

// New prepares the search for a ready system, whose errors it reads as subgraphs. It
// takes the given patterns to be unreachable. An error means that it cannot serve the system.
func New(ctx context.Context, m *explore.Machine, given []*rewrite.Pattern) (*Prover, error) {
	return newProver(ctx, m, given, true)
}

func newProver(ctx context.Context, m *explore.Machine, given []*rewrite.Pattern, sorted bool) (*Prover, error) {
	sys := m.System
	v := newVocabulary(sys, sorted)
	if v.err != nil {
		return nil, v.err
	}
	p := &Prover{sys: sys, v: v, reached: sample{vocabulary: v}, errors: v.allCubes(sys.ErrorPatterns()), given: v.allCubes(given)}
	for _, lemma := range sys.Lemmas {
		p.lemmas = append(p.lemmas, v.cubes(lemma))
	}
	p.steps = v.steps(ctx, sys, sys.Setup)
	p.runner = &runner{vocabulary: v, walker: m.NewWalker(uint64(0)), levels: 2}
	for _, levels := range v.edges {
		p.runner.levels = max(p.runner.levels, len(levels))
	}
	for _, g := range sys.Initial {
		p.runner.start = max(p.runner.start, len(g.Nodes))
	}
	return p, v.err
}

// Work returns the effort so far.
func (p *Prover) Work() int { return p.v.work }

// isInitial reports whether an initial graph has a cube. Most are in the sample, but large ones do not fit.
func (p *Prover) isInitial(ctx context.Context, c *cube) bool {
	written := p.v.pattern(c)
	return slices.ContainsFunc(p.sys.Initial, func(g *graph.Graph) bool { return written.First(ctx, g, p.sys.Simple) != nil })
}

// Run searches until it has an outcome, or so much work is done in all. After an error the prover is of no more use.
func (p *Prover) Run(ctx context.Context, until int) (Outcome, error) {
	v := p.v
	for v.work < until && ctx.Err() == nil && v.err == nil {
		if t, err := p.sampleMore(ctx); t != nil || err != nil {
			return Outcome{Trace: t}, err
		}
		a := p.schedule()
		if a == nil || p.best != nil && v.work > p.deadline {
			return Outcome{Proof: p.best, GaveUp: p.best == nil}, nil
		}
		before := v.work
		closed := a.advance(ctx, before+max(100_000, before/16))
		if a.spent += v.work - before; closed && v.err == nil && ctx.Err() == nil {
			if p.conclude(ctx, a) {
				return Outcome{Proof: p.best}, nil
			}
		}
		if a.failed {
			p.attempts, p.furthest = slices.DeleteFunc(p.attempts, func(other *attempt) bool { return other == a }), a
		}
	}
	if v.err != nil {
		return Outcome{}, v.err
	}
	return Outcome{}, context.Cause(ctx)
}

// Best returns the proof that Run would settle for if it were stopped now, or nil.
func (p *Prover) Best() *Proof { return p.best }

// conclude takes the proof of an attempt whose claims are all closed, and reports whether there is
// no better one to wait for. If lemmas are left over, the attempt turns to them, or yields to the next.
func (p *Prover) conclude(ctx context.Context, a *attempt) bool {
	if a.dropInitial(ctx) || ctx.Err() != nil {
		return false
	}
	proof := a.proof()
	if p.best == nil {
		const atLeast = 30_000_000
		p.deadline = 3*p.v.work + atLeast
	}
	if p.best == nil || len(proof.Unproved) < len(p.best.Unproved) {
		p.best = proof
	}
	if !slices.ContainsFunc(p.best.Unproved, p.mayHold) {
		return true
	}
	if a.failed = a.wantsLemmas; !a.failed {
		a.wantsLemmas = true
		a.review()
	}
	return false
}

// mayHold reports whether no run has been seen to reach a lemma.
func (p *Prover) mayHold(lemma int) bool {
	return !slices.ContainsFunc(p.lemmas[lemma], func(c *cube) bool { return p.reached.find(newPlan(c, 0), 0) != nil })
}

// sampleMore keeps the work on the sample at a fixed share of all work. It returns a trace if a run meets an error.
func (p *Prover) sampleMore(ctx context.Context) (*result.Trace, error) {
	want := 200_000 + (p.v.work-p.sampling)/4
	if p.sampling >= want {
		return nil, nil
	}
	for goal := max(want, p.sampling+p.sampling/4); p.sampling < goal && p.reached.size < mostSampled; {
		before := p.v.work
		if t, err := p.runner.run(ctx, &p.reached); t != nil || err != nil {
			return t, err
		}
		p.sampling += p.v.work - before
	}
	for _, a := range p.attempts {
		a.review()
	}
	return nil, nil
}

// mostSampled keeps the sample to about a hundred megabytes.
const mostSampled = 1 << 19

// languages are tried in this order. A proof in a small one is found sooner, and reads better.
var languages = []language{{2, 6, false}, {3, 6, false}, {3, 7, true}, {4, 7, false}, {4, 8, true}, {5, 8, false}, {5, 9, true}, {6, 10, true}}

// schedule returns the attempt whose turn it is, or nil if all have failed. An attempt may take
// long to fail, so the next one starts beside it after a while, and the one that has had least goes on.
func (p *Prover) schedule() *attempt {
	if n := len(p.attempts); p.next < len(languages) && (n == 0 || p.attempts[n-1].spent > 2_000_000<<(2*n-2)) {
		p.attempts, p.next = append(p.attempts, p.newAttempt(languages[p.next])), p.next+1
	}
	if len(p.attempts) == 0 {
		return nil
	}
	return slices.MinFunc(p.attempts, func(a, b *attempt) int { return a.spent - b.spent })
}
