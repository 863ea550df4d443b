package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/verify/logic"
	"github.com/hypercover/hypercover/engine/internal/verify/obligation"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

var legend = []string{
	"A proof that no run reaches an error, written by Hypercover. Each (check-sat) must answer unsat.",
	"",
	"|node now| holds of the nodes of the graph before a step, and |now L| of the ends of its edges labelled L.",
	"|node next| and |next L| say the same of the graph after it. For each graph or rule, the constants are",
	"the nodes of the initial graph, or those of the rule's left side and then those that it creates.",
}

// Certificate writes a proof by patterns in SMT-LIB, for a solver to check: each (check-sat) must answer
// unsat. It does not check the proof itself. If the result has no such proof, the error says what it has instead.
func Certificate(ctx context.Context, r *result.Result) ([]byte, error) {
	sys, err := r.System.Ready(ctx)
	if err != nil {
		return nil, err
	}
	if err := certifiable(sys, r); err != nil {
		return nil, err
	}
	labels, err := labelsOfProof(sys, r)
	if err != nil {
		return nil, err
	}
	for _, label := range labels {
		if !sys.Simple.Has(label.Name) {
			return nil, fmt.Errorf("the label %s is counted, and a certificate covers only simple labels; use hypercover verify", notation.Label(label.Name))
		}
	}
	c := &certificate{theory: obligation.New(sys, labels, nil), script: logic.NewScript(legend...)}
	proof := r.Proof.ByPatterns
	proper := c.patterns("pattern", r.AllPatterns())
	if len(proof.Sorts) > 0 {
		proper = append(proper, c.name("a node of two sorts", "some node is at ends of two sorts", c.theory.SortClash(proof.Sorts)))
	}
	all := slices.Concat(proper, c.patterns("set-up pattern", proof.Setup))
	errs := c.patterns("error", sys.ErrorPatterns())
	none := logic.And(absence(proper)...)
	c.script.Name("no pattern now", none)

	for i, g := range sys.Initial {
		c.script.Check(fmt.Sprintf("Initial graph %d has no pattern: %s", i+1, notation.Graph(g)), c.theory.Start(g), presence(all)...)
	}
	c.keeps(ctx, "Set-up rule", sys.Setup, append(absence(all[len(proper):]), none), all)
	c.keeps(ctx, "Rule", sys.Rules, []*logic.Formula{none}, proper)
	for i, claim := range errs {
		c.script.Check(fmt.Sprintf("A graph with error %d has a pattern.", i+1), logic.Problem{Facts: []*logic.Formula{none}}, claim.Before)
	}
	return c.script.Bytes(), context.Cause(ctx)
}

// certifiable names what a result has in place of a proof by patterns and sorts.
func certifiable(sys *system.System, r *result.Result) error {
	var kind string
	switch proof := r.Proof; {
	case r.Verdict == result.NoVerdict:
		return errors.New("the result has no verdict, and only a safe one has a certificate")
	case r.Verdict != result.Safe:
		return fmt.Errorf("the verdict is %s, and only a safe one has a certificate", r.Verdict)
	case proof != nil && len(proof.States) > 0:
		kind = "a list of all reachable graphs"
	case proof != nil && proof.ByPatterns != nil && len(proof.ByPatterns.Balances) > 0:
		kind = "balances"
	case proof != nil && proof.ByPatterns != nil:
		return nil
	case proof != nil && len(proof.Counts) > 0:
		kind = "weighted counts"
	case proof != nil && len(proof.TypeGraphs) > 0:
		kind = "type graphs"
	case proof != nil && proof.Order != "":
		kind = fmt.Sprintf("a basis in the order %q", proof.Order)
	default:
		kind = fmt.Sprintf("a basis in the order %q", sys.Order.Name())
	}
	return fmt.Errorf("this proof rests on %s, and a certificate covers only patterns and sorts over simple labels; use hypercover verify", kind)
}

type certificate struct {
	theory *obligation.Theory
	script *logic.Script
}

// patterns defines each pattern, before and after a step.
func (c *certificate) patterns(kind string, list []*rewrite.Pattern) (claims []obligation.Claim) {
	for i, p := range list {
		claims = append(claims, c.name(fmt.Sprint(kind, " ", i+1), notation.Pattern(p), c.theory.Claim(p)))
	}
	return claims
}

func (c *certificate) name(name, meaning string, claim obligation.Claim) obligation.Claim {
	c.script.Declare(claim.Before, claim.After)
	c.script.Comment(meaning)
	c.script.Name(name+" now", claim.Before)
	c.script.Name(name+" next", claim.After)
	return claim
}

// presence says of each pattern that the graph after the step has it.
func presence(claims []obligation.Claim) []*logic.Formula {
	goals := make([]*logic.Formula, len(claims))
	for i, claim := range claims {
		goals[i] = claim.After
	}
	return goals
}

// keeps asks about each pattern apart, which solvers answer far sooner than one question about all.
func (c *certificate) keeps(ctx context.Context, kind string, rules []*rewrite.Rule, assumed []*logic.Formula, claims []obligation.Claim) {
	for _, r := range rules {
		for problem := range c.theory.Steps(ctx, r) {
			problem.Facts = append(problem.Facts, assumed...)
			c.script.Check(fmt.Sprintf("%s %q brings no pattern about: %s", kind, r.Name, notation.Inline(r)), problem, presence(claims)...)
		}
	}
}
