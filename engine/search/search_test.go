package search_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hypercover/hypercover/engine"
	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/literal"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
)

func basis(t et.Failer, sys *engine.System, options engine.Options) *engine.Result {
	t.Helper()
	r, err := engine.Basis(context.Background(), sys, options)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return r
}

// smallSystems tries a property on random systems of every kind whose search is short.
func smallSystems(t *testing.T, n, work int, property func(*rapid.T, *engine.System, *engine.Result)) {
	for _, kind := range et.Kinds() {
		t.Run(kind.String(), func(t *testing.T) {
			et.Check(t, n, func(t *rapid.T) {
				sys := et.RandomSystem(t, kind, 3)
				if kind.Order == order.Subgraph && et.Draw(t, 3) > 0 {
					sys.Bound.Path = order.AtMost(1 + et.Draw(t, 3))
				}
				if et.Draw(t, 2) == 0 { // an initial graph in which the first rule may fire
					sys.Initial[0] = et.Grow(t, et.WithNodes(sys.Rules[0].Left(), 1), append(sys.Labels(), et.Labels[0]), 3)
				}
				if !et.EndsWithin(sys, work) {
					t.Skip()
				}
				property(t, sys, basis(t, sys, engine.Options{}))
			})
		})
	}
}

func TestEachRoundIsABackwardStepOfProcedure1(t *testing.T) {
	smallSystems(t, 25, 100, func(t *rapid.T, sys *engine.System, smallestFirst *engine.Result) {
		ctx := t.Context()
		r := basis(t, sys, engine.Options{Rounds: true})
		et.SameGraphs(t, r.Basis, smallestFirst.Basis)
		step, _ := literal.Prepare(ctx, sys)
		want := sys.Errors
		for i, round := range r.Rounds[:min(3, len(r.Rounds))] {
			want, _ = order.Minimize(ctx, sys.Order, want)
			et.SameGraphs(t, round.WorkingSet, want)
			if i > 0 && len(round.WorkingSet) != len(r.Rounds[i-1].WorkingSet)+len(round.Added)-len(round.Removed) {
				t.Fatalf("round %d does not add up", i)
			}
			for _, g := range round.WorkingSet {
				if step.Predecessors(et.Budget(20_000), g, sys.Bound, func(_ int, p *graph.Graph) error {
					if want = append(want, p); len(want) > 2000 {
						return errors.New("too many to compare")
					}
					return nil
				}) != nil {
					t.Skip()
				}
			}
		}
	})
}

func TestVerdictsHoldAgainstForwardRuns(t *testing.T) {
	verdicts := map[search.Verdict]int{}
	smallSystems(t, 80, 1000, func(t *rapid.T, sys *engine.System, r *engine.Result) {
		verdicts[r.Verdict]++
		within := order.Bound{}
		if r.Verdict == search.SafeWithinBound {
			within = sys.Bound
		}
		if r.Trace == nil && et.ReachesError(sys, within, 40) {
			t.Fatalf("%s, but a run reaches an error", r.Verdict)
		}
		exact := sys.Order != order.Minor && !slices.ContainsFunc(sys.Rules, func(r *rewrite.Rule) bool {
			return len(r.Forall) > 0 || slices.ContainsFunc(r.Unless, func(g *graph.Graph) bool { return sys.Order == order.Subgraph || len(g.Nodes) > len(r.Left().Nodes) })
		})
		if r.Verdict == search.UnsafeIfLossy && (exact || et.ReachesError(sys, within, 10)) {
			t.Fatalf("a lossy trace where there is a true one")
		}
	})
	for _, v := range []search.Verdict{search.Safe, search.SafeWithinBound, search.Unsafe, search.UnsafeIfLossy} {
		if verdicts[v] < 3 {
			t.Errorf("too few systems were %s: %v", v, verdicts)
		}
	}
}

// Every graph of a basis is the start of a trace, so this replays every kind of backward step.
func TestEveryBasisGraphHasATrace(t *testing.T) {
	smallSystems(t, 25, 300, func(t *rapid.T, sys *engine.System, r *engine.Result) {
		for range 3 {
			from := *sys
			g := r.Basis[et.Draw(t, len(r.Basis))]
			if labels := sys.Labels(); len(labels) > 0 {
				if above := et.Grow(t, et.WithNodes(g, 1), labels, 2); et.Leq(sys.Order, g, above) {
					g = above
				}
			}
			from.Initial = []*graph.Graph{g, sys.Initial[0]} // the second keeps the system's labels
			if basis(t, &from, engine.Options{}).Trace == nil {
				t.Fatalf("no trace from %q", notation.Graph(g))
			}
		}
	})
}

func rules(texts ...string) []*rewrite.Rule {
	var all []*rewrite.Rule
	for i, text := range texts {
		parts := strings.Split(text, "|")
		all = append(all, et.Rule(fmt.Sprint("r", i+1), parts[0], parts[1:]...))
	}
	return all
}

func TestTraces(t *testing.T) {
	for name, c := range map[string]struct {
		sys  engine.System
		want string // the steps, with ~ for a lossy one, and the last graph
	}{
		"only the edge in the way is lost": {engine.System{Rules: rules("A(x) => B(x) | Lock(x)"), Initial: et.Graphs("A(a) Lock(a) Lock(b) E(a,b)")}, "~ r1: Lock(b) E(a,b) B(a)"},
		"another match needs no loss":      {engine.System{Rules: rules("A(x) => B(x) | Lock(x)"), Initial: et.Graphs("A(a) Lock(a) A(b)")}, "r1: A(a) Lock(a) B(b)"},
		"another rule clears the way":      {engine.System{Rules: rules("A(x) => B(x) | Lock(x)", "Lock(x) => Key(x)"), Initial: et.Graphs("A(a) Lock(a)")}, "r2 r1: Key(a) B(a)"},
		"neighbours that fit stay": {engine.System{Matching: rewrite.Injective, Rules: rules("A(x) => B(x) | E(x,y) C(y) => F(x,y)"),
			Initial: et.Graphs("A(a) E(a,b) C(b) E(a,c)")}, "~ r1: B(a) F(a,b) c"},
		"the induced order loses a node": {engine.System{Order: order.Induced, Bound: order.Bound{Multiplicity: order.AtMost(1)}, Matching: rewrite.Injective,
			Rules: rules("A(x) => B(x) | A(y)"), Initial: et.Graphs("A(a) A(b) c")}, "~ r1: B(a) c"},
		"a rule contracts":         {engine.System{Order: order.Minor, Rules: rules("A(x) C(x) => B(x)", "E(x,y) => x=y"), Initial: et.Graphs("A(a) E(a,b) E(b,c) C(c) E(c,d)")}, "r2 r2 r1: E(a,d) B(a)"},
		"two rules contract":       {engine.System{Order: order.Minor, Rules: rules("A(x) C(x) => B(x)", "E(x,y) => F(x,y)", "F(x,y) => x=y"), Initial: et.Graphs("A(a) E(a,b) C(b)")}, "r2 r3 r1: B(a)"},
		"no rule contracts":        {engine.System{Order: order.Minor, Rules: rules("A(x) C(x) => B(x)"), Initial: et.Graphs("A(a) E(a,b) C(b) E(b,c)")}, "~ r1: E(a,c) B(a)"},
		"a name is not used again": {engine.System{Rules: rules("A(x) => C(y)", "C(y) => B(x)"), Initial: et.Graphs("A(x1)")}, "r1 r2: B(x2)"},
	} {
		c.sys.Errors = et.Graphs("B(x)")
		r := basis(t, &c.sys, engine.Options{})
		var steps []string
		for _, step := range r.Trace.Steps {
			steps = append(steps, map[bool]string{false: step.Rule, true: "~"}[step.Lossy])
		}
		if got := strings.Join(steps, " ") + ": " + notation.Graph(r.Trace.Last()); got != c.want || (r.Verdict == search.UnsafeIfLossy) != strings.Contains(got, "~") {
			t.Errorf("%s: got %s, %s", name, r.Verdict, got)
		}
	}
}

// walkers has a basis of some thousand graphs.
func walkers() *engine.System {
	return &engine.System{
		Matching: rewrite.Injective, Bound: order.Bound{Path: order.AtMost(5)},
		Rules:   rules("A(x) E(x,y) => E(x,y) A(y)", "A(y) E(x,y) => E(x,y) A(x)", "A(x) F(x,y) => F(x,y) A(y)", "A(y) F(x,y) => F(x,y) A(x)", "A(x) G(x,y) => G(x,y) A(y)"),
		Initial: et.Graphs("A(a) E(a,b) E(c,b) F(c,d) E(d,e) B(e)"), Errors: et.Graphs("A(x) B(x)"),
	}
}

func TestTheResultIsTheSameForAnyNumberOfWorkers(t *testing.T) {
	outline := func(jobs int) []string {
		r := basis(t, walkers(), engine.Options{Jobs: jobs})
		r.Stats.Elapsed = 0
		lines := []string{fmt.Sprint(r.Links, r.Stats)}
		for _, g := range r.Basis {
			lines = append(lines, notation.Graph(g))
		}
		for _, step := range r.Trace.Steps {
			lines = append(lines, step.Rule, notation.Graph(step.Graph))
		}
		return lines
	}
	one := outline(1)
	for _, jobs := range []int{2, 3, 8} {
		if len(one) < 1000 || !reflect.DeepEqual(outline(jobs), one) {
			t.Errorf("%d workers differ from one, in %d lines", jobs, len(one))
		}
	}
}

func TestAStoppedSearchResumesToTheSameBasis(t *testing.T) {
	want := basis(t, walkers(), engine.Options{})
	for _, inRounds := range []bool{false, true} {
		var r *engine.Result
		stops := -1
		for ; r == nil || !r.Complete; stops++ {
			ctx, cancel := context.WithCancelCause(t.Context())
			calls := 0
			options := engine.Options{Resume: r, Rounds: inRounds, Progress: func(search.Progress) {
				if calls++; calls == 7 {
					cancel(errors.New("enough"))
				}
			}}
			var err error
			if r, err = engine.Basis(ctx, walkers(), options); err != nil || !r.Complete && !strings.HasSuffix(r.Reason, "enough") || stops > 100 {
				t.Fatalf("%v, %v", r, err)
			}
			cancel(nil)
		}
		if et.SameGraphs(t, r.Basis, want.Basis); stops < 2 || r.Verdict != search.Unsafe {
			t.Errorf("%s after %d stops", r.Verdict, stops)
		}
	}
	other := walkers()
	other.Rules = other.Rules[1:]
	if _, err := engine.Basis(t.Context(), other, engine.Options{Resume: want}); err == nil || !strings.Contains(err.Error(), "rules differ") {
		t.Errorf("got %v", err)
	}
}

func TestAStopAtAnyMomentNeverGivesAWrongVerdict(t *testing.T) {
	for _, o := range []order.Order{order.Subgraph, order.Induced, order.Minor} {
		sys := &engine.System{Order: o, Bound: order.Bound{Path: order.AtMost(1), Multiplicity: order.AtMost(1)},
			Rules: rules("A(x) => B(x)", "B(x) => C(x)"), Initial: et.Graphs("A(a) A(b)"), Errors: et.Graphs("C(x) C(y)")}
		for _, run := range []func(context.Context, *engine.System, engine.Options) (*engine.Result, error){engine.Basis, engine.Check} {
			for n, stopped := 0, true; stopped; n++ {
				ctx := et.Budget(n)
				r, err := run(ctx, sys, engine.Options{Jobs: 1})
				if stopped = ctx.Spent(); err != nil || r.Verdict != search.Unsafe && (r.Verdict != search.Unknown || !stopped) || r.Complete && len(r.Basis) != 6 {
					t.Fatalf("%s, stopped after %d: %+v, %v", o.Name(), n, r, err)
				}
			}
		}
	}
}

func TestAPolicyStopsTheSearch(t *testing.T) {
	r := basis(t, walkers(), engine.Options{Policy: func(s *engine.Search) (string, error) { return strings.Repeat("two rounds", s.Round()-1), nil }})
	if r.Verdict != search.Unknown || r.Complete || r.Stats.Rounds != 2 || !strings.Contains(r.Reason, "two rounds") {
		t.Errorf("%s after %d rounds: %s", r.Verdict, r.Stats.Rounds, r.Reason)
	}
	failure := errors.New("broken")
	if _, err := engine.Basis(t.Context(), walkers(), engine.Options{Policy: func(*engine.Search) (string, error) { return "", failure }}); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}

func TestWithinIsABound(t *testing.T) {
	byPath, byFunction := walkers(), walkers()
	byPath.Bound.Path, byPath.Initial = order.AtMost(2), et.Graphs("A(a) E(b,c) E(c,d) E(d,e)")
	byFunction.Bound, byFunction.Initial = order.Bound{Within: byPath.Bound.Contains}, byPath.Initial
	r := basis(t, byFunction, engine.Options{})
	if et.SameGraphs(t, r.Basis, basis(t, byPath, engine.Options{}).Basis); r.Verdict != search.SafeWithinBound || !strings.Contains(strings.Join(r.Warnings, ""), "itself outside the bound") {
		t.Errorf("%s, %q", r.Verdict, r.Warnings)
	}
}

func TestLargeModels(t *testing.T) {
	ring := et.Ring(10_000, "E").With(graph.Edge{Label: "A", Nodes: []int{5000}}, graph.Edge{Label: "B", Nodes: []int{5003}})
	var steps, chain, tags []string
	for i := range 1000 {
		steps = append(steps, fmt.Sprintf("S%d(x) => S%d(x)", i, i+1))
	}
	for i := range 12 {
		chain, tags = append(chain, fmt.Sprintf("E(x%d,x%d)", i, (i+1)%12)), append(tags, fmt.Sprintf("A(x%d)", i))
	}
	round, dozen := strings.Join(chain, " "), strings.Join(tags, " ")
	walk := rules("A(x) E(x,y) => E(x,y) A(y)")
	for name, c := range map[string]struct {
		sys  engine.System
		want search.Verdict
	}{
		"a ring":                {engine.System{Rules: walk, Initial: []*graph.Graph{ring}, Errors: et.Graphs("A(x) B(x)"), Bound: order.Bound{Path: order.AtMost(4)}}, search.Unsafe},
		"a safe ring":           {engine.System{Rules: walk, Initial: []*graph.Graph{ring}, Errors: et.Graphs("A(x) A(y)"), Matching: rewrite.Injective}, search.Safe},
		"a ring and its minors": {engine.System{Order: order.Minor, Rules: walk, Initial: []*graph.Graph{ring}, Errors: et.Graphs("A(x) E(x,y) E(x,z) E(y,w) E(z,w)")}, search.Safe},
		"1,000 rules":           {engine.System{Rules: rules(steps...), Initial: et.Graphs("S0(a)"), Errors: et.Graphs("S1000(a)")}, search.Unsafe},
		"a side of 12 nodes":    {engine.System{Matching: rewrite.Injective, Rules: rules(round + " => Z() " + round), Initial: et.Graphs(round), Errors: et.Graphs("Z()")}, search.Unsafe},
		"12 nodes alike": {engine.System{Matching: rewrite.Injective, Rules: rules(dozen + " => " + strings.ReplaceAll(dozen, "A", "B")),
			Initial: et.Graphs(dozen), Errors: et.Graphs("B(x) B(y) B(z)")}, search.Unsafe},
		"12 nodes that may coincide": {engine.System{Rules: rules(round + " => Z() " + round), Initial: et.Graphs("A(x)"), Errors: et.Graphs("Z()")}, search.Unknown},
	} {
		t.Run(name, func(t *testing.T) {
			if r := basis(t, &c.sys, engine.Options{}); r.Verdict != c.want {
				t.Errorf("basis: %s, %s", r.Verdict, r.Reason)
			}
			if r, err := engine.Check(t.Context(), &c.sys, engine.Options{}); err != nil || r.Verdict != c.want && c.want != search.Unknown {
				t.Errorf("check: %v, %v", r, err)
			}
		})
	}
}

func TestLinksLeadTowardsAnError(t *testing.T) {
	smallSystems(t, 25, 300, func(t *rapid.T, _ *engine.System, r *engine.Result) {
		for _, link := range r.Links {
			rest := 0
			if link.To != graph.Undefined {
				rest = r.Links[link.To].Steps
			}
			if link.Steps != len(link.Rules)+rest || link.To != graph.Undefined && len(link.Rules) == 0 {
				t.Fatalf("%+v does not add up", link)
			}
		}
	})
}

func TestPreparingAWideEdgeCanBeStopped(t *testing.T) {
	sys := &engine.System{Order: order.Minor, Rules: rules("=> W(a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p) A(a)"), Errors: et.Graphs("A(x)")}
	if r, err := engine.Basis(et.Budget(500), sys, engine.Options{}); err != nil || r.Complete {
		t.Errorf("got %v, %v", r, err)
	}
}
