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
	machine  *explore.Machine
	sorted   bool
	sys      *system.System
	v        *vocabulary
	steps    []*step
	errors   []*cube
	lemmas   [][]*cube
	given    []*cube          // known to be unreachable
	balances []result.Balance // found for the second attempt
	balanced bool             // they were looked for

	runner  *runner
	reached sample
	sampled growth

	portfolio
	partner *Prover
	over    bool // it has given up

	best     *Proof // it may lack lemmas that are worth some more work,
	deadline int    // up to this much
}

// Outcome is what a Prover has found. The zero value is nothing yet.
type Outcome struct {
	Proof  *Proof
	Trace  *result.Trace // a replayed run to an error
	GaveUp bool          // no language has a proof
}

// New prepares the search for a compiled system, whose errors it reads as subgraphs.
// An error means that it cannot serve the system.
func New(ctx context.Context, m *explore.Machine) (*Prover, error) {
	p, err := newProver(ctx, m, true)
	if err != nil {
		return nil, err
	}
	return p, nil
}

func newProver(ctx context.Context, m *explore.Machine, sorted bool) (*Prover, error) {
	sys := m.System
	v := newVocabulary(sys, sorted)
	p := &Prover{machine: m, sorted: sorted, sys: sys, v: v, reached: sample{vocabulary: v}, portfolio: portfolio{languages: languages}}
	if v.err != nil {
		return p, v.err
	}
	v.watch(ctx, mostOverrun+100_000*len(sys.Rules))
	p.errors = v.allCubes(sys.ErrorPatterns())
	for _, lemma := range sys.Lemmas {
		p.lemmas = append(p.lemmas, v.cubes(lemma))
	}
	p.steps = v.steps(ctx, sys, sys.Setup)
	p.runner = &runner{vocabulary: v, walker: m.NewWalker(0), supposer: m.NewWalker(1), levels: 2}
	for _, levels := range v.edges {
		p.runner.levels = max(p.runner.levels, len(levels))
	}
	for _, g := range sys.Initial {
		p.runner.start = max(p.runner.start, len(g.Nodes))
	}
	return p, v.err
}

// Assume takes patterns to be unreachable, before the first Run. A proof then rests on them without listing them.
// It leaves out those that it has no words for, as when a label occurs only in an error of the system that they come from.
func (p *Prover) Assume(patterns []*rewrite.Pattern) {
	foreign := func(label graph.Label) bool {
		_, known := p.v.number[label.Name]
		return !known
	}
	for _, given := range patterns {
		if (p.v.bare || !hasBareNode(given, 0)) && !slices.ContainsFunc(graph.Labels(given.Graphs()...), foreign) {
			p.given = append(p.given, p.v.cubes(given)...)
		}
	}
}

// Fired counts the steps of its runs by each rule, and then by each set-up rule.
func (p *Prover) Fired() []int { return p.runner.walker.Fired }

// isInitial reports whether an initial graph has a cube. Most are in the sample, but large ones do not fit.
func (p *Prover) isInitial(ctx context.Context, c *cube) bool {
	written := p.v.pattern(c)
	return slices.ContainsFunc(p.sys.Initial, func(g *graph.Graph) bool { return written.First(ctx, g, p.sys.Simple) != nil })
}

// search is Run for one prover alone.
func (p *Prover) search(ctx context.Context, until int) (Outcome, error) {
	v := p.v
	v.watch(ctx, until+until+mostOverrun)
	for v.work < until && !v.stopped() {
		if t, err := p.sampleMore(ctx); t != nil || err != nil {
			return Outcome{Trace: t}, err
		}
		a := p.schedule(ctx)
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
			p.retire(a)
		}
	}
	return Outcome{}, v.err
}

// mostOverrun is how long one question may go on, beyond as much again as all work before it.
const mostOverrun = 30_000_000

// conclude takes the proof of an attempt whose claims are all closed, and reports whether there is
// no better one to wait for. If lemmas are left over, the attempt turns to them, or yields to the next.
func (p *Prover) conclude(ctx context.Context, a *attempt) bool {
	if a.dropInitial(ctx) || ctx.Err() != nil || p.v.err != nil {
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
