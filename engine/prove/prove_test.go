package prove_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hypercover/hypercover/engine"
	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/prove"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/trace"
)

func check(t et.Failer, sys *engine.System) *engine.Result {
	t.Helper()
	r, err := engine.Check(context.Background(), sys, engine.Options{})
	if err != nil {
		t.Fatalf("%v", err)
	}
	return r
}

func refuted(t et.Failer, r engine.Result) bool {
	t.Helper()
	_, err := engine.Verify(context.Background(), &r, 1)
	if _, gap := errors.AsType[*trace.Gap](err); err != nil && !gap {
		t.Fatalf("%v", err)
	}
	return err != nil
}

func without[T any](list []T, i int) []T { return slices.Delete(slices.Clone(list), i, i+1) }

// needsEveryPart fails unless verify confirms r, and refutes it with any one graph or the last step taken out.
func needsEveryPart(t *rapid.T, r *engine.Result) {
	// The literal step takes for ever on a few systems. rapid fails if too many are skipped.
	ctx := et.Budget(50_000)
	if _, err := engine.Verify(ctx, r, 1); ctx.Spent() {
		t.Skip()
	} else if err != nil {
		t.Fatalf("verify refutes %q: %v", r.Reason, err)
	}
	if cut := *r; len(r.Basis) > 0 && (r.Complete || r.Verdict == search.Safe && len(r.Basis) < 40) {
		if cut.Basis = without(r.Basis, et.Draw(t, len(r.Basis))); !refuted(t, cut) {
			t.Fatalf("verify confirms a result without one of its graphs")
		}
	}
	if padded := *r; r.Complete {
		if padded.Basis = append(slices.Clone(r.Basis), et.WithNodes(r.Basis[0], et.Draw(t, 2))); !refuted(t, padded) {
			t.Fatalf("verify confirms a basis with a graph that is not minimal")
		}
	}
	if cut := *r; r.Trace != nil && len(r.Trace.Steps) > 0 {
		shorter := *r.Trace
		shorter.Steps = shorter.Steps[:len(shorter.Steps)-1]
		if cut.Trace = &shorter; !refuted(t, cut) {
			t.Fatalf("verify confirms a trace without its last step")
		}
	}
}

func TestCheckNeverContradictsBasisOrAForwardRun(t *testing.T) {
	prove.BeImpatient(t)
	for _, kind := range et.Kinds() {
		t.Run(kind.String(), func(t *testing.T) {
			et.Check(t, 30, func(t *rapid.T) {
				sys := et.RandomSystem(t, kind, 3)
				if kind.Order == order.Subgraph && et.Draw(t, 2) > 0 {
					sys.Bound.Path = order.AtMost(1 + et.Draw(t, 2))
				}
				if !et.EndsWithin(sys, 100) {
					t.Skip()
				}
				basis, err := engine.Basis(t.Context(), sys, engine.Options{})
				if err != nil {
					t.Fatalf("%v", err)
				}
				ctx := et.Budget(500_000)
				r, err := engine.Check(ctx, sys, engine.Options{Jobs: 1})
				if ctx.Spent() {
					t.Skip()
				} else if err != nil {
					t.Fatalf("%v", err)
				}
				stronger := map[search.Verdict][]search.Verdict{search.SafeWithinBound: {search.Safe, search.Unsafe}, search.UnsafeIfLossy: {search.Safe, search.Unsafe}}
				if r.Verdict != basis.Verdict && !slices.Contains(stronger[basis.Verdict], r.Verdict) || r.Verdict == search.Safe && et.ReachesError(sys, order.Bound{}, 40) {
					t.Fatalf("check says %s, basis %s", r.Verdict, basis.Verdict)
				}
				needsEveryPart(t, basis)
				needsEveryPart(t, r)
			})
		})
	}
}

// In check the plain search settles most small systems first, so this runs the prover alone.
func TestProofsHoldAgainstForwardRuns(t *testing.T) {
	proofs, withTypeGraphs, withCounts, withGuesses := 0, 0, 0, 0
	for _, kind := range et.Kinds() {
		t.Run(kind.String(), func(t *testing.T) {
			et.Check(t, 80, func(t *rapid.T) {
				sys := et.RandomSystem(t, kind, 3)
				// An initial graph in which rules fire.
				sys.Initial = append(sys.Initial, et.RandomQuotient(t, graph.Union(sys.Rules[0].Left(), sys.Rules[len(sys.Rules)-1].Left())))
				ctx := et.Budget(200_000)
				r, idle, err := prove.ProveAlone(ctx, sys)
				if ctx.Spent() {
					t.Skip()
				} else if err != nil {
					t.Fatalf("%v", err)
				}
				for _, rule := range idle {
					fires := *sys
					if fires.Errors = []*graph.Graph{rule.Left()}; len(rule.Unless)+len(rule.Forall) == 0 && sys.Order != order.Minor && et.ReachesError(&fires, order.Bound{}, 40) {
						t.Fatalf("rule %s does fire", rule.Name)
					}
				}
				if r == nil {
					return
				}
				if et.ReachesError(sys, order.Bound{}, 40) {
					t.Fatalf("a wrong proof")
				}
				needsEveryPart(t, r)
				proofs++
				withTypeGraphs += min(1, len(r.Proof.TypeGraphs))
				withCounts += min(1, len(r.Proof.Counts))
				if slices.ContainsFunc(r.Links, func(l search.Link) bool { return l.Guess }) {
					withGuesses++
				}
			})
		})
	}
	if min(withTypeGraphs, withCounts, withGuesses) < 20 {
		t.Errorf("of %d proofs, %d have type graphs, %d counts and %d guesses", proofs, withTypeGraphs, withCounts, withGuesses)
	}
}

// Each of these would be a wrong safe if verify took it for a proof.
func TestVerifyRefutesFalseProofs(t *testing.T) {
	count := func(limit int, weights ...search.Weight) search.Proof {
		return search.Proof{Counts: []search.Count{{Weights: weights, Limit: limit}}}
	}
	typeGraph := func(text string) search.Proof { return search.Proof{TypeGraphs: [][]*graph.Graph{et.Graphs(text)}} }
	a, b := search.Weight{Label: "A", Weight: 1}, search.Weight{Label: "B", Weight: 1}
	for name, c := range map[string]struct {
		order          order.Builtin
		matching       rewrite.Matching
		rule           []string
		initial, error string
		proof          search.Proof
	}{
		"the rule raises the count":       {rule: []string{"A(x) => A(x) B(x)"}, initial: "A(x)", error: "B(x)", proof: count(0, b)},
		"the initial graph is over it":    {rule: []string{"A(x) => B(x)"}, initial: "A(x)", error: "B(x)", proof: count(0, a, b)},
		"two deleted edges may be one":    {rule: []string{"A(x) A(y) => B(x) B(y)"}, initial: "A(x)", error: "B(x) B(x)", proof: count(1, a, b)},
		"each copy raises the count":      {matching: rewrite.Injective, rule: []string{"A(x) => x", "E(x,y) => B(y)"}, initial: "A(x) E(x,y) E(x,z)", error: "B(x) B(y)", proof: count(1, a, b)},
		"a weight is negative":            {rule: []string{"=> A(x) B(x)"}, error: "B(x)", proof: count(0, search.Weight{Label: "A", Weight: -1}, b)},
		"the rule leaves the type graph":  {rule: []string{"A(x) => B(x)"}, initial: "A(x)", error: "B(x)", proof: typeGraph("A(x)")},
		"the initial graph is not in it":  {rule: []string{"A(x) => B(x)"}, initial: "A(x)", error: "B(x)", proof: typeGraph("x")},
		"the rule merges its nodes":       {rule: []string{"E(x,y) => x=y"}, initial: "A(x) E(x,y) B(y)", error: "A(x) B(x)", proof: typeGraph("A(x) E(x,y) B(y)")},
		"a copy leaves the type graph":    {matching: rewrite.Injective, rule: []string{"A(x) => x", "E(x,y) => B(y)"}, initial: "A(x) E(x,y)", error: "B(x)", proof: typeGraph("A(x) E(x,y)")},
		"a minor leaves the type graph":   {order: order.Minor, rule: []string{"Z() =>"}, initial: "A(x) E(x,y) B(y)", error: "A(x) B(x)", proof: typeGraph("A(x) E(x,y) B(y)")},
		"a state is missing":              {rule: []string{"A(x) => B(x)"}, initial: "A(x)", error: "B(x)", proof: search.Proof{States: et.Graphs("A(x)")}},
		"a state is an error":             {rule: []string{"A(x) => B(x)"}, initial: "A(x)", error: "B(x)", proof: search.Proof{States: et.Graphs("A(x)", "B(x)")}},
		"the initial state is not listed": {rule: []string{"A(x) => B(x)"}, initial: "A(x)", error: "B(x)", proof: search.Proof{States: et.Graphs("x")}},
	} {
		sys := &engine.System{Order: c.order, Matching: c.matching, Rules: []*rewrite.Rule{et.Rule("r", c.rule[0], c.rule[1:]...)}, Initial: et.Graphs(c.initial), Errors: et.Graphs(c.error)}
		if !refuted(t, engine.Result{System: sys, Verdict: search.Safe, Proof: &c.proof}) {
			t.Errorf("%s: confirmed", name)
		}
		if r := check(t, sys); r.Verdict != search.Unsafe {
			t.Errorf("%s: check says %s", name, r.Verdict)
		}
	}
}

func TestVerifyRefutesAnotherVerdictThanWasShown(t *testing.T) {
	for _, c := range []struct {
		sys      engine.System
		is, told search.Verdict
	}{
		{engine.System{Bound: order.Bound{Path: order.AtMost(1)}, Rules: []*rewrite.Rule{et.Rule("r", "A(x) E(x,y) => A(y) x")}, Initial: et.Graphs("A(a) E(a,b) E(b,c) B(c)")}, search.SafeWithinBound, search.Safe},
		{engine.System{Rules: []*rewrite.Rule{et.Rule("r", "A(x) => A(x) B(x)", "C(x)")}, Initial: et.Graphs("A(a) C(a)")}, search.UnsafeIfLossy, search.Unsafe},
		{engine.System{Rules: []*rewrite.Rule{et.Rule("r", "A(x) => A(x) B(x)")}, Initial: et.Graphs("A(a)")}, search.Unsafe, search.UnsafeIfLossy},
		{engine.System{Order: order.Induced, Bound: order.Bound{Multiplicity: order.AtMost(1)}, Matching: rewrite.Injective,
			Rules: []*rewrite.Rule{et.Rule("r", "A(x) C(y) => A(x) B(x)")}, Initial: et.Graphs("A(a) C(b) C(b)")}, search.SafeWithinBound, search.Safe},
	} {
		c.sys.Errors = et.Graphs("A(x) B(x)")
		r, err := engine.Basis(t.Context(), &c.sys, engine.Options{})
		if err != nil || r.Verdict != c.is || refuted(t, *r) {
			t.Fatalf("got %v, %v", r, err)
		}
		if r.Verdict = c.told; !refuted(t, *r) {
			t.Errorf("%s was confirmed as %s", c.is, c.told)
		}
	}
}

// The induced order forbids the further edge that the subgraph order would overlook, so only the states prove this.
func TestAFiniteSystemIsProvedByItsStates(t *testing.T) {
	r := check(t, &engine.System{Order: order.Induced, Bound: order.Bound{Multiplicity: order.AtMost(1)}, Matching: rewrite.Injective,
		Rules: []*rewrite.Rule{et.Rule("r", "A(x) y => B(x) y"), et.Rule("idle", "A(x) A(y) => x y")}, Initial: et.Graphs("A(a) C(a) b"), Errors: et.Graphs("B(x)")})
	if r.Verdict != search.Safe || len(r.Proof.States) != 2 || refuted(t, *r) || !strings.Contains(strings.Join(r.Warnings, ""), `"idle" never fires`) {
		t.Errorf("%s: %s, %q", r.Verdict, r.Reason, r.Warnings)
	}
}

func TestHeavyTransitionsAreVerified(t *testing.T) {
	many := strings.Repeat("A() ", 40)
	r := check(t, &engine.System{Matching: rewrite.Injective, Rules: []*rewrite.Rule{et.Rule("take", many+"=> B()"), et.Rule("give", "B() => "+many)},
		Initial: et.Graphs(many), Errors: et.Graphs("B() B()")})
	if r.Verdict != search.Safe || refuted(t, *r) {
		t.Errorf("%s: %s", r.Verdict, r.Reason)
	}
}

func TestParallelVerifyNamesTheSameGap(t *testing.T) {
	r, err := engine.Basis(t.Context(), &engine.System{Matching: rewrite.Injective, Bound: order.Bound{Path: order.AtMost(4)}, Errors: et.Graphs("A(x) B(x)"),
		Rules: []*rewrite.Rule{et.Rule("e", "A(x) E(x,y) => E(x,y) A(y)"), et.Rule("f", "A(x) F(x,y) => F(x,y) A(y)")}}, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r.Basis = r.Basis[:len(r.Basis)-10]
	_, one := engine.Verify(t.Context(), r, 1)
	if _, four := engine.Verify(t.Context(), r, 4); one == nil || four == nil || one.Error() != four.Error() || !strings.Contains(one.Error(), "not closed") {
		t.Errorf("one worker: %v\nfour: %v", one, four)
	}
}
