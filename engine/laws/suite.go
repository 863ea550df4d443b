package laws

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math/rand/v2"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// What a call costs, in units of work. One unit is about one pushout of small graphs.
const (
	stepsCost = 20
	leqCost   = 6
)

// errTooLarge leaves a case out: it would cost too much.
var errTooLarge = errors.New("the case is too large")

// law is how one Law is tried.
type law struct {
	Law
	skip   string                         // why there is nothing to try
	small  func(size int) iter.Seq[trial] // the cases whose largest graph has the size
	always func() []trial                 // tried after those, whatever they cost
	random func() trial
	test   func(trial) (*Counterexample, error)
	argue  func() (*Counterexample, error) // asked last, for a failure that no case of a testable size may show
}

// suite is one run of the laws.
type suite struct {
	ctx      context.Context
	order    order.Order
	written  order.Definition // the order as its author gave it, without the checks of order.New
	model    *system.System   // or nil
	matching rewrite.Matching
	class    order.Bound
	labels   []graph.Label
	seed     uint64
	size     int
	quick    bool // the suite guards a search

	budget, work int // for each of a law's two phases, and how much of it is spent
	dice         dice
	levels       [][]*graph.Graph // all graphs, by size
	known        graph.Set
	entries      []*entry // for each known graph

	// What observe, survey and liken have found.
	lones         map[string]*lone
	conducts      []*conduct // for each label
	conductOf     map[string]*conduct
	likeness      order.Likeness
	unusual       []*graph.Graph // the lone edges on which the order differs from the nearest declared one
	probes        []*graph.Graph
	suspects      []*graph.Graph  // the smallest graphs on which the order is not local
	tooLargeToTry *Counterexample // another such graph
}

func newSuite(ctx context.Context, o order.Order, options Options, budget int) (*suite, error) {
	o = order.Unguided(o)
	s := &suite{ctx: ctx, order: o, lones: map[string]*lone{}, conductOf: map[string]*conduct{}, model: options.Model, matching: options.Matching, seed: options.Seed, size: cmp.Or(options.Size, DefaultSize), budget: budget}
	s.written = order.Definition{Steps: o.Steps}
	if defined, ok := o.(interface{ Written() order.Definition }); ok {
		s.written = defined.Written()
	}
	if s.model != nil {
		if err := s.model.Validate(); err != nil {
			return nil, err
		}
		s.matching, s.class = s.model.Matching, order.Of(order.On(o, s.model.Labels())).Uses(s.model.Bound)
		s.dice.patterns = s.model.Graphs()
	}
	s.class = s.class.And(o.Class())
	var err error
	s.labels, err = options.labels()
	s.dice.alphabet = s.labels
	return s, err
}

// laws returns every law but compatibility.
func (s *suite) laws() []law {
	laws := []law{
		{Law: Steps, small: s.graphs, always: s.suspectGraphs, random: s.randomGraph, test: s.stepsAreWellDefined},
		{Law: Antisymmetry, small: s.graphs, always: s.suspectGraphs, random: s.randomGraph, test: s.antisymmetric},
		{Law: Leq, small: s.pairs, always: s.probePairs, random: s.randomPair, test: s.leqAgrees},
		{Law: Preservation, small: s.totalMorphisms, always: s.suspectMorphisms, random: s.randomTotalMorphism, test: s.preserved},
		{Law: Closure, small: s.rewritings, always: s.suspectRewritings, random: s.randomRewriting, test: s.closed,
			argue: func() (*Counterexample, error) { return s.tooLargeToTry, nil }},
		{Law: Complements, small: s.rewritings, random: s.randomRewriting, test: s.complemented,
			always: func() []trial { return append(s.danglingEdges(), s.suspectRewritings()...) }},
		s.downwardClosure(),
	}
	return append(laws, s.conditions()...)
}

// run surveys the order, and then tries the laws that choose returns.
func (s *suite) run(choose func() []law) (*Report, error) {
	var bad *badStep
	err := s.observe()
	if err == nil {
		err = s.survey()
	}
	if err == nil {
		err = s.liken()
	}
	if errors.As(err, &bad) {
		s.likeness = order.Likeness{}
	} else if err != nil {
		return nil, err
	}
	report := &Report{Order: s.order.Name(), Labels: s.labels, Matching: s.matching, Seed: s.seed, Size: s.size}
	for i, l := range choose() {
		outcome := Outcome{Law: l.Law, Status: Skipped, Reason: l.skip}
		if i == 0 && bad != nil {
			report.Outcomes = []Outcome{{Law: l.Law, Status: Failed, Small: 1, Counterexample: bad.Counterexample}}
			continue
		} else if i > 0 && report.Outcomes[0].Status == Failed {
			outcome.Reason = "needs well-defined steps"
		}
		var err error
		if outcome.Reason == "" {
			s.dice.Rand = rand.New(rand.NewPCG(s.seed, uint64(i)))
			outcome, err = s.try(l)
		}
		report.Outcomes = append(report.Outcomes, outcome)
		// A bad step may turn up under any law.
		if errors.As(err, &bad) {
			report.Outcomes[i] = Outcome{Law: l.Law, Status: Skipped, Reason: "needs well-defined steps"}
			report.Outcomes[0].Status, report.Outcomes[0].Reason, report.Outcomes[0].Counterexample = Failed, "", bad.Counterexample
		} else if err != nil {
			return nil, err
		}
	}
	return report, context.Cause(s.ctx)
}

// attempt is a law being tried.
type attempt struct {
	Outcome
	gapless bool // no case that is smaller than the current one was left out
	err     error
}

func (a *attempt) isOpen() bool { return a.err == nil && a.Status == Passed }

// try spends one budget on small cases and one on random ones.
func (s *suite) try(l law) (Outcome, error) {
	a := &attempt{Outcome: Outcome{Law: l.Law, Status: Passed}, gapless: true}
	goOn := func() bool { return a.isOpen() && s.work < s.budget }
	s.work = 0
	for size := 0; l.small != nil && size <= s.size && goOn() && s.level(size) != nil; size++ {
		for t := range l.small(size) {
			if a.Small += s.tryCase(l, a, t); !goOn() {
				break
			}
		}
		if goOn() && a.gapless {
			a.UpTo = size
		}
	}
	a.gapless = false
	if l.always != nil && a.isOpen() {
		for _, t := range l.always() {
			if a.Small += s.tryCase(l, a, t); !a.isOpen() {
				break
			}
		}
	}
	for s.work = 0; l.random != nil && goOn(); {
		a.Random += s.tryCase(l, a, l.random())
	}
	if l.argue != nil && a.isOpen() {
		if a.Counterexample, a.err = l.argue(); a.Counterexample != nil {
			a.Status, a.Counterexample.argued = Failed, true
		}
	}
	return a.Outcome, a.err
}

// tryCase returns 1, or 0 for a case that was left out.
func (s *suite) tryCase(l law, a *attempt, t trial) int {
	s.work++
	c, err := s.test(l, t)
	if errors.Is(err, errTooLarge) {
		a.gapless = false
		return 0
	}
	if c != nil {
		c, err = s.shrink(l, t)
	}
	if a.err = err; c != nil {
		a.Status, a.Counterexample, c.Smallest = Failed, c, a.gapless
		if c.missing {
			a.Status = Missing
		}
	}
	return 1
}

// test trusts no answer that was given after the context ended.
func (s *suite) test(l law, t trial) (*Counterexample, error) {
	c, err := l.test(t)
	if cause := context.Cause(s.ctx); cause != nil {
		return nil, cause
	}
	return c, err
}

// shrink takes items out of a failing case for as long as it fails, and returns its counterexample.
func (s *suite) shrink(l law, t trial) (*Counterexample, error) {
	for shrunk := true; shrunk; {
		shrunk = false
		for _, smaller := range t.smaller() {
			if c, err := s.test(l, smaller); c != nil {
				t, shrunk = smaller, true
				break
			} else if err != nil && !errors.Is(err, errTooLarge) {
				return nil, err
			}
		}
	}
	// Only an order that goes by names or by chance can pass on a second try.
	for _, last := range []trial{t.named(), t} {
		if c, err := s.test(l, last); c != nil || err != nil {
			return c, err
		}
	}
	return nil, errors.New("the order gave two answers to one question; its functions must depend on their arguments alone")
}
