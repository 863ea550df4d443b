package laws_test

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/laws"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

func TestBuiltinOrdersPass(t *testing.T) {
	for _, o := range []order.Order{order.Subgraph, order.Induced, order.Minor} {
		t.Run(o.Name(), func(t *testing.T) {
			t.Parallel()
			report, err := laws.Check(t.Context(), o, laws.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for _, o := range report.Outcomes[:6] {
				if o.Status != laws.Passed || o.UpTo < 2 || o.Random < 100 {
					t.Errorf("%s was not tried in earnest, or failed:\n%s", o.Law, report)
				}
			}
			if text := report.String(); !strings.HasPrefix(text, "PASS") || !strings.Contains(text, "no proof") {
				t.Errorf("got\n%s", text)
			}
		})
	}
}

func TestEachLawCanFail(t *testing.T) {
	failed := map[laws.Law]bool{}
	for _, b := range brokenOrders() {
		failed[b.law] = true
		t.Run(b.name, func(t *testing.T) {
			t.Parallel()
			report, err := laws.CheckOnly(t.Context(), order.New(b.definition), laws.Options{Model: b.model}, b.law)
			if err != nil {
				t.Fatal(err)
			}
			outcome := outcomeOf(t, report, b.law)
			if outcome.Status != cmp.Or(b.status, laws.Failed) || report.Passed() != (b.status == laws.Missing) {
				t.Fatalf("got\n%s", report)
			}
			corners := wellFormed(t, outcome.Counterexample)
			for name, want := range b.graphs {
				if !graph.Isomorphic(t.Context(), corners[name], enginetest.Graph(want)) {
					t.Errorf("%s is not %q in\n%s", name, want, report)
				}
			}
		})
	}
	for _, law := range laws.All() {
		if !failed[law] {
			t.Errorf("no order fails %s", law)
		}
	}
}

// wellFormed checks that each arrow is a morphism between its corners, and returns those.
func wellFormed(t *testing.T, c *laws.Counterexample) map[string]*graph.Graph {
	t.Helper()
	corners := map[string]*graph.Graph{}
	for _, corner := range c.Corners {
		corners[corner.Name] = corner.Graph
	}
	for _, a := range c.Arrows {
		if corners[a.From] == nil || corners[a.To] == nil {
			t.Fatalf("arrow %s has no corner", a.Name)
		}
		if f := a.Morphism; f != nil && (f.Validate() != nil || graph.SameByName(f.Source, corners[a.From]) == nil || graph.SameByName(f.Target, corners[a.To]) == nil) {
			t.Errorf("arrow %s is no morphism from %s to %s", a.Name, a.From, a.To)
		}
	}
	if !slices.ContainsFunc(c.Arrows, func(a laws.Arrow) bool { return a.AtFault }) {
		t.Error("no arrow is at fault")
	}
	return corners
}

// A fault beyond the small cases is found at random, and loses every item that it does not need.
func TestRandomCounterexampleIsShrunk(t *testing.T) {
	o := order.New(order.Definition{Steps: order.Subgraph.Steps, Leq: func(ctx context.Context, a, b *graph.Graph) (bool, error) {
		below, err := order.Subgraph.Leq(ctx, a, b)
		return below && b.Count("E") < 5, err
	}})
	for seed := range uint64(3) {
		report, err := laws.CheckOnly(t.Context(), o, laws.Options{Seed: seed}, laws.Leq)
		if err != nil {
			t.Fatal(err)
		}
		c := outcomeOf(t, report, laws.Leq).Counterexample
		if c == nil || c.Smallest || len(c.Corners[0].Graph.Edges) != 5 || c.Corners[1].Graph.Size() != 0 {
			t.Errorf("got\n%s", report)
		}
	}
}

// Steps that replace items are no surjections, and steps may be finer than the usual ones.
func TestUnusualOrdersPass(t *testing.T) {
	for name, steps := range map[string]stepper{
		"a label weakens":      plus(applying("A(a) => B(a)")),
		"an edge becomes node": plus(applying("Z() => a")),
		"edges before nodes":   only(order.Subgraph, func(f *graph.Morphism) bool { return f.Target.Size() == f.Source.Size()-1 }),
	} {
		t.Run(name, func(t *testing.T) {
			m := model(rule("A(x) Z() => B(x) E(x,y)"))
			m.Order, m.Matching = order.New(order.Definition{Steps: steps}), rewrite.Injective
			if warnings, err := quick(t, m); err != nil || warnings != nil {
				t.Errorf("got %q, %v", warnings, err)
			}
		})
	}
}

func TestCompatibleModels(t *testing.T) {
	closure := model(rule("A(x,y) A(y,z) => A(x,y) A(y,z) A(x,z)", "A(x,z)"))
	closure.Bound = order.Bound{Path: order.AtMost(3), Multiplicity: order.AtMost(2)}
	injective := *closure
	injective.Matching = rewrite.Injective
	contracting := model(rule("E(x,y) => x=y"), rule("E(x,x) A(x) => Done(x)"), rule("=> A(x)"))
	contracting.Bound.Multiplicity = order.AtMost(1) // which the minor order ignores
	for _, c := range []struct {
		o order.Order
		m *system.System
	}{{order.Induced, closure}, {order.Induced, &injective}, {order.Minor, contracting}, {order.Subgraph, contracting}} {
		report, err := laws.CheckOnly(t.Context(), c.o, laws.Options{Model: c.m}, laws.Compatibility, laws.Conditions, laws.DownwardClosure)
		if err != nil {
			t.Fatal(err)
		}
		if !report.Passed() || outcomeOf(t, report, laws.Compatibility).Random == 0 {
			t.Errorf("got\n%s", report)
		}
	}
}

// Where the runs have no end, a counterexample must not claim that all were seen.
func TestCompatibilityAdmitsItsLimit(t *testing.T) {
	for text, endless := range map[string]bool{"A(x) => A(x)": false, "=> A(x)": true} {
		report, err := laws.CheckOnly(t.Context(), order.Minor, laws.Options{Model: model(rule("E(x,x) => Done(x)"), rule(text))}, laws.Compatibility)
		if err != nil {
			t.Fatal(err)
		}
		if report.Passed() || strings.Contains(report.String(), "longer one") != endless {
			t.Errorf("with %s, got\n%s", text, report)
		}
	}
}

func TestQuickWarnsOfTheVerdict(t *testing.T) {
	for _, b := range brokenOrders() {
		if b.law == laws.Compatibility {
			continue
		}
		t.Run(b.name, func(t *testing.T) {
			m := cmp.Or(b.model, model(rule("E(x,y) A(x) => A(y) Z()")))
			m.Order = order.New(b.definition)
			warnings, err := quick(t, m)
			if err != nil {
				t.Fatal(err)
			}
			if !slices.ContainsFunc(warnings, func(w string) bool {
				return strings.Contains(w, b.law.Title()) && strings.Contains(w, b.law.Consequence())
			}) {
				t.Errorf("got %q", warnings)
			}
			if again, _ := quick(t, m); !slices.Equal(again, warnings) {
				t.Errorf("got %q, then %q", warnings, again)
			}
		})
	}
}

func TestSeedDecidesTheRandomCases(t *testing.T) {
	run := func(seed uint64) laws.Outcome {
		report, err := laws.CheckOnly(t.Context(), order.Induced, laws.Options{Seed: seed}, laws.Preservation)
		if err != nil {
			t.Fatal(err)
		}
		return outcomeOf(t, report, laws.Preservation)
	}
	if first := run(1); first != run(1) || first == run(2) {
		t.Errorf("got %+v, %+v and %+v", first, run(1), run(2))
	}
}

func TestErrorsAreNoFailures(t *testing.T) {
	fault := errors.New("the callback failed")
	for _, stopAt := range []int{1, 30, 300} {
		for _, cancels := range []bool{false, true} {
			ctx, cancel := context.WithCancelCause(t.Context())
			calls := 0
			o := order.New(order.Definition{Steps: func(ctx context.Context, g *graph.Graph) ([]*graph.Morphism, error) {
				if calls++; calls == stopAt {
					if !cancels {
						return nil, fault
					}
					cancel(fault)
				}
				return order.Subgraph.Steps(ctx, g)
			}})
			if report, err := laws.Check(ctx, o, laws.Options{}); !errors.Is(err, fault) || calls > stopAt+1 {
				t.Errorf("at call %d of %d, got %v, %v", stopAt, calls, report, err)
			}
			cancel(nil)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for want, options := range map[string]laws.Options{
		"size":      {Size: laws.MaxSize + 1},
		"effort":    {Effort: -1},
		"negative":  {Labels: []graph.Label{{Name: "A", Arity: -1}}},
		"one arity": {Model: model(rule("A(x) => x")), Labels: []graph.Label{{Name: "A", Arity: 2}}},
	} {
		if _, err := laws.Check(t.Context(), order.Subgraph, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a word on %s", err, want)
		}
	}
}

// Effort follows the budget, however many and wide the labels are.
func TestQuickWithAnyLabels(t *testing.T) {
	many := model()
	for _, name := range graph.Letters(1000) {
		many.Rules = append(many.Rules, rule("L"+name+"(x,y) => x"))
	}
	for _, m := range []*system.System{many, model(), model(rule("=> Z()")), model(rule("W(a,b,c,d,e,f,g,h,i,j,k,l,m,n) =>"))} {
		m.Order = order.New(order.Definition{Steps: order.Minor.Steps})
		if warnings, err := quick(t, m); err != nil || warnings != nil {
			t.Errorf("got %q, %v", warnings, err)
		}
	}
}

func TestReportIsPrintable(t *testing.T) {
	o := order.New(order.Definition{Name: "\x1b[2J", Steps: order.Induced.Steps})
	report, err := laws.CheckOnly(t.Context(), o, laws.Options{Labels: []graph.Label{{Name: "\x1b[1m\n", Arity: 1}}}, laws.Complements)
	if err != nil {
		t.Fatal(err)
	}
	if text := report.String(); strings.Contains(text, "\x1b") || !strings.HasPrefix(text, "INCOMPLETE") {
		t.Errorf("got %q", text)
	}
}

// One label in a crowd that no step deletes is enough for a wrong safe.
func TestQuickFindsTheOneLabelThatNeedsComplements(t *testing.T) {
	m := model(rule("Stuck(x,y) =>"))
	for _, name := range graph.Letters(40) {
		m.Rules = append(m.Rules, rule("N"+name+"() => L"+name+"(x,y)"))
	}
	m.Order = order.New(order.Definition{Steps: only(order.Subgraph, func(f *graph.Morphism) bool {
		return len(f.Target.Nodes) < len(f.Nodes) || f.Target.Count("Stuck") == f.Source.Count("Stuck")
	})})
	if warnings, err := quick(t, m); err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "Stuck(") {
		t.Errorf("got %q, %v", warnings, err)
	}
}

func BenchmarkCheck(b *testing.B) {
	for b.Loop() {
		if _, err := laws.Check(b.Context(), order.Minor, laws.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}

// quick returns the warnings of laws.Quick.
func quick(t *testing.T, m *system.System) (warnings []string, err error) {
	failures, err := laws.Quick(t.Context(), m)
	for _, f := range failures {
		warnings = append(warnings, f.Warning)
	}
	return warnings, err
}
