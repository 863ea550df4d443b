package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/parallel"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/verify/logic"
	"github.com/hypercover/hypercover/engine/internal/verify/obligation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// labelsOfProof returns the labels of a system and of a proof by patterns, if the two go together.
func labelsOfProof(sys *system.System, r *result.Result) ([]graph.Label, error) {
	if !order.Of(sys.Order).OnlyDeletes() {
		return nil, Gapf("patterns say nothing about order %q, in which a graph may be above an error without containing it", sys.Order.Name())
	}
	both := *sys
	if both.Lemmas = slices.Concat(r.AllPatterns(), r.Proof.ByPatterns.Setup); both.Validate() != nil {
		return nil, Gapf("the patterns do not go with the system: one is malformed, or a label has two arities")
	}
	graphs := sys.Graphs()
	for _, p := range both.Lemmas {
		graphs = append(graphs, p.Graphs()...)
	}
	return graph.Labels(graphs...), nil
}

func (v *verifier) isByPatterns() bool {
	return v.result.Proof != nil && v.result.Proof.ByPatterns != nil
}

// byPatterns checks a proof by patterns.
func (v *verifier) byPatterns() error {
	sys, proof, patterns := v.sys, v.result.Proof.ByPatterns, v.result.AllPatterns()
	labels, err := labelsOfProof(sys, v.result)
	if err != nil {
		return err
	}
	if err := checkSorts(sys, proof.Sorts); err != nil {
		return err
	} else if len(proof.Sorts) > 0 {
		v.showf("in each initial graph every node has one sort, and no rule gives a node another")
	}
	if err := checkBalances(sys, proof); err != nil {
		return err
	} else if len(proof.Balances) > 0 {
		v.showf("each initial graph keeps to the balances, and no rule raises one")
	}
	all := slices.Concat(patterns, proof.Setup)
	for i, g := range sys.Initial {
		for k, p := range all {
			if p.First(v.ctx, g, sys.Simple) != nil {
				return Gapf("initial graph %d has %s", i+1, namePattern(all, len(patterns), k))
			}
		}
	}
	c := v.newInduction(labels, proof.Sorts, RuledOut(sys, proof.Balances), all, len(patterns))
	if err := c.keeps("set-up rule", sys.Setup, len(all)); err != nil {
		return err
	}
	if len(sys.Setup) == 0 {
		v.showf("no initial graph has a pattern")
	} else {
		v.showf("no initial graph has a pattern, and no set-up rule brings one about")
	}
	v.patternsClosed = len(proof.Sorts)+len(proof.Balances) == 0
	return c.closed()
}

// completePatterns checks a complete basis of patterns. It speaks of all graphs, so it may rest on no invariant.
func (v *verifier) completePatterns() error {
	labels, err := labelsOfProof(v.sys, v.result)
	if err != nil {
		return err
	}
	v.skipf("that each pattern of the basis leads to an error, and that none is needless")
	if v.patternsClosed {
		return nil
	}
	patterns := v.result.AllPatterns()
	return v.newInduction(labels, nil, nil, patterns, len(patterns)).closed()
}

// namePattern names one of a list that has so many patterns proper, and then those of the set-up.
func namePattern(all []*rewrite.Pattern, proper, i int) string {
	if i < proper {
		return fmt.Sprintf("pattern %d, %s", i+1, QuotePattern(all[i]))
	}
	return fmt.Sprintf("set-up pattern %d, %s", i-proper+1, QuotePattern(all[i]))
}

// induction shows that rules keep patterns absent, by refuting that they bring one about.
type induction struct {
	*verifier
	theory   *obligation.Theory
	patterns []*rewrite.Pattern
	proper   int // the other patterns are those of the set-up

	claims, errors []obligation.Claim
	given          []*logic.Formula // what holds of every reachable graph
	widest, depth  int
}

func (v *verifier) newInduction(labels []graph.Label, sorts [][]result.Port, absent, patterns []*rewrite.Pattern, proper int) *induction {
	c := &induction{verifier: v, theory: obligation.New(v.sys, labels, sorts), patterns: patterns, proper: proper}
	deepest := 0
	translate := func(list []*rewrite.Pattern) (claims []obligation.Claim) {
		for _, p := range list {
			claims = append(claims, c.theory.Claim(p))
			c.widest, deepest = max(c.widest, len(p.Graph.Nodes)), max(deepest, nesting(p.Guard))
		}
		return claims
	}
	c.claims, c.errors, c.given = translate(patterns), translate(v.sys.ErrorPatterns()), absence(translate(absent))
	for _, r := range v.sys.AllRules() {
		deepest = max(deepest, nesting(r.Guard))
		for _, part := range r.Each {
			deepest = max(deepest, nesting(part.Guard))
		}
	}
	// Beyond what the proof asks for, the conditions of a pattern and those of a rule
	// take witnesses, and so do the match of a part and the node that it makes.
	const ofParts, mostAsked = 2, 16
	c.depth = min(max(v.result.Proof.ByPatterns.Depth, 0), mostAsked) + 2*deepest + ofParts
	return c
}

func nesting(g rewrite.Guard) (depth int) {
	for _, condition := range g.Not {
		depth = max(depth, 1+nesting(condition.Guard))
	}
	return depth
}

// absence says that the graph before the step has none of the patterns.
func absence(claims []obligation.Claim) []*logic.Formula {
	facts := make([]*logic.Formula, len(claims))
	for i, claim := range claims {
		facts[i] = logic.Not(claim.Before)
	}
	return facts
}

// closed checks that the patterns proper hold the errors, and that the rules keep them absent.
func (c *induction) closed() error {
	refuter := logic.NewRefuter(c.ctx, logic.Problem{Facts: append(absence(c.claims[:c.proper]), c.given...)}, c.widest, c.depth)
	for i, claim := range c.errors {
		if doubt := refuter.Refute(claim.Before); doubt != nil {
			return Gapf("a graph may have error %d, %s, and no pattern%s", i+1, QuotePattern(c.sys.ErrorPatterns()[i]), c.example(doubt))
		}
	}
	if err := c.keeps("rule", c.sys.Rules, c.proper); err != nil {
		return err
	}
	c.showf("every graph with an error has a pattern")
	c.showf("no rule leads from a graph without the patterns to a graph with one")
	return nil
}

// keeps checks that no rule leads from a graph without the first n patterns to a graph with one of them.
func (c *induction) keeps(kind string, rules []*rewrite.Rule, n int) error {
	facts := append(absence(c.claims[:n]), c.given...)
	// The patterns are split into shares, so that a few rules keep all cores busy too.
	shares := 1 + 15/max(len(rules), 1)
	return parallel.For(c.ctx, parallel.Workers(c.options.Jobs), len(rules)*shares, func(_, task int) error {
		r, share := rules[task/shares], task%shares
		if i, doubt := c.firstCaused(r, facts, n*share/shares, n*(share+1)/shares); doubt != nil {
			return Gapf("the patterns are not closed: %s %q may lead from a graph without them to one with %s%s",
				kind, r.Name, namePattern(c.patterns, c.proper, i), c.example(doubt))
		}
		return context.Cause(c.ctx)
	})
}

// firstCaused returns a pattern in a range that the rule is not shown to keep absent.
func (c *induction) firstCaused(r *rewrite.Rule, facts []*logic.Formula, from, to int) (int, *logic.Doubt) {
	var goals []*logic.Formula
	var owners []int
	mayCause := c.theory.MayCause(r)
	for i := from; i < to; i++ {
		for _, gain := range c.claims[i].Gains {
			if mayCause(gain) {
				goals, owners = append(goals, gain.Formula), append(owners, i)
			}
		}
	}
	if len(goals) == 0 {
		return 0, nil
	}
	for problem := range c.theory.Steps(c.ctx, r) {
		problem.Facts = slices.Concat(problem.Facts, facts)
		refuter := logic.NewRefuter(c.ctx, problem, c.widest, c.depth)
		for k, goal := range goals {
			if doubt := refuter.Refute(goal); doubt != nil {
				return owners[k], doubt
			}
		}
	}
	return 0, nil
}

// example ends a sentence with the graph that was not ruled out.
func (c *induction) example(doubt *logic.Doubt) string {
	if doubt.GaveUp {
		return "; witnesses to the depth that the proof names did not rule that out"
	}
	return "; look at " + Quote(c.theory.Graph(doubt.Atoms))
}
