package laws_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/laws"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

func TestDeclaredOrdersKeepTheLaws(t *testing.T) {
	et.Check(t, 12, func(t *rapid.T) {
		var d order.Declaration
		labels, kind := et.Labels[et.Draw(t, 3):][:4], et.Draw(t, 3)
		for _, label := range labels {
			if choice := et.Draw(t, 3); choice == 0 && kind != 0 {
				d.Keep = append(d.Keep, label.Name)
			} else if choice == 1 && kind != 1 {
				d.Contract = append(d.Contract, label.Name)
			}
		}
		options := laws.Options{Labels: labels, Size: 6, Seed: uint64(et.Draw(t, 1000))}
		if len(d.Contract) == 0 {
			options.Matching = rewrite.Matching(et.Draw(t, 2))
		}
		if report, err := laws.CheckBriefly(t.Context(), order.Declare(d), options); err != nil || report.Answer() != "pass" {
			t.Fatalf("got %v, %v", report, err)
		}
	})
}

// crowded returns a model about E, F, A, B and Lock, among so many rules that have nothing to do with those.
func crowded(noise int, rules ...*rewrite.Rule) *system.System {
	m := model(append(rules, rule("T(a) => A(c) E(c,a)"), rule("Lock(x) F(x,y) => B(y) x"))...)
	m.Initial, m.Errors = et.Graphs("T(a) E(a,b) F(b,c) Lock(b)"), et.Graphs("A(c) E(c,b) B(b)")
	for i := range noise {
		m.Rules = append(m.Rules, rule(fmt.Sprintf("S%d(x) => S%d(x) L%[1]d(x,y)", i, i+1)))
	}
	return m
}

// contracting returns the steps of the subgraph order, and the contractions of the binary edges that pass a test.
func contracting(may func(g *graph.Graph, e graph.Edge) bool) stepper {
	return plus(func(g *graph.Graph) (steps []*graph.Morphism) {
		for i, e := range g.Edges {
			if len(e.Nodes) == 2 && may(g, e) {
				steps = slices.AppendSeq(steps, g.Contractions(i))
			}
		}
		return steps
	})
}

func has(g *graph.Graph, label string, v int) bool {
	return g.Find(graph.Edge{Label: label, Nodes: []int{v}}) != nil
}

func fails(t *testing.T, m *system.System, law laws.Law) {
	t.Helper()
	failures, err := laws.Quick(t.Context(), m)
	if err != nil || !slices.ContainsFunc(failures, func(f laws.Failure) bool { return f.Law == law }) {
		t.Errorf("with %d rules, want %s to fail; got %v, %v", len(m.Rules), law, failures, err)
	}
}

func TestStepsThatDependOnTheirSurroundingsFailInAnyCrowd(t *testing.T) {
	for name, steps := range map[string]stepper{
		"dissolve a node":          contracting(func(g *graph.Graph, e graph.Edge) bool { return e.Label == "E" && len(g.Incident(e.Nodes[1])) == 2 }),
		"dissolve between E and F": plus(applying("E(a,b) F(b,c) => E(a,b=c)")),
		"a lock forbids":           contracting(func(g *graph.Graph, e graph.Edge) bool { return e.Label == "E" && !has(g, "Lock", e.Nodes[0]) }),
		"a lock allows":            contracting(func(g *graph.Graph, e graph.Edge) bool { return e.Label == "F" && has(g, "Lock", e.Nodes[0]) }),
		"a mark anywhere allows":   contracting(func(g *graph.Graph, e graph.Edge) bool { return e.Label == "E" && g.Count("B") > 0 }),
		"only in large graphs":     contracting(func(g *graph.Graph, e graph.Edge) bool { return e.Label == "E" && g.Size() > 12 }),
		"only in small graphs":     contracting(func(g *graph.Graph, e graph.Edge) bool { return e.Label == "E" && g.Size() <= 12 }),
		"two labels of no error":   plus(applying("F(a,b) T(b) => a=b")),
		"twins merge":              plus(applying("A(a) A(b) => A(a=b)")),
		"two edges make a third":   plus(applying("E(a,b) E(b,c) => E(a,c) b")),
		"only a second edge goes": only(order.Subgraph, func(f *graph.Morphism) bool {
			gone := slices.Index(f.Edges, graph.Undefined)
			return len(f.Target.Nodes) < len(f.Nodes) || f.Source.Edges[gone].Label != "B" || len(f.Source.Find(f.Source.Edges[gone])) > 1
		}),
	} {
		t.Run(name, func(t *testing.T) {
			for _, noise := range []int{0, 12} {
				m := crowded(noise)
				m.Order = order.New(order.Definition{Steps: steps})
				fails(t, m, laws.Closure)
			}
		})
	}
}

func TestOtherFaultsShowInAnyCrowd(t *testing.T) {
	keeping := order.Declare(order.Declaration{Keep: []string{"Lock"}})
	atMost := func(n int) func(context.Context, rewrite.Complement, order.Bound, []graph.Label, func(*graph.Graph) error) error {
		return func(ctx context.Context, c rewrite.Complement, b order.Bound, labels []graph.Label, yield func(*graph.Graph) error) error {
			b.Multiplicity = order.AtMost(min(n, b.Multiplicity.Max))
			return keeping.Complements(ctx, c, b, labels, yield)
		}
	}
	for name, c := range map[string]struct {
		definition order.Definition
		bound      order.Bound
		law        laws.Law
	}{
		"complements stop short of the bound": {order.Definition{Steps: keeping.Steps, Complements: atMost(3)}, order.Bound{Multiplicity: order.AtMost(4)}, laws.Complements},
		"complements do nothing without one":  {order.Definition{Steps: keeping.Steps, Complements: atMost(9)}, order.Bound{}, laws.Complements},
		"a step creates what is forbidden":    {order.Definition{Steps: plus(applying("A(a) => Lock(a)"))}, order.Bound{}, laws.Conditions},
		"merging leaves a high multiplicity":  {order.Definition{Steps: order.Declare(order.Declaration{Contract: []string{"F"}}).Steps}, order.Bound{Multiplicity: order.AtMost(500)}, laws.DownwardClosure},
		"renaming leaves a high multiplicity": {order.Definition{Steps: plus(applying("A(a) => B(a)"))}, order.Bound{Multiplicity: order.AtMost(500)}, laws.DownwardClosure},
		"leq takes one label for another": {order.Definition{Steps: order.Subgraph.Steps, Leq: func(ctx context.Context, a, b *graph.Graph) (bool, error) {
			below, err := order.Subgraph.Leq(ctx, a, b)
			return below && b.Count("Lock") <= a.Count("Lock"), err
		}}, order.Bound{}, laws.Leq},
	} {
		t.Run(name, func(t *testing.T) {
			m := crowded(12, rule("B(x) => Done(x)", "Lock(x)"))
			m.Order, m.Bound = order.New(c.definition), c.bound
			fails(t, m, c.law)
		})
	}
}

func TestOneShapeOfAWideEdgeThatNoStepDeletes(t *testing.T) {
	m := crowded(0, rule("W(a,b,c,d,e,f,g) =>"))
	m.Order = order.New(order.Definition{Steps: only(order.Subgraph, func(f *graph.Morphism) bool {
		gone := slices.Index(f.Edges, graph.Undefined)
		return len(f.Target.Nodes) < len(f.Nodes) || len(slices.Compact(slices.Sorted(slices.Values(f.Source.Edges[gone].Nodes)))) < 7
	})})
	fails(t, m, laws.Complements)
}

// A system is refused if a plain edge of it can be contracted. This order contracts only in a shape that escapes that.
func TestMergingInOneShapeOnly(t *testing.T) {
	m := crowded(12, rule("W(a,b,c) => Done(a)", "Lock(a)"))
	m.Order = order.New(order.Definition{Steps: plus(applying("W(a,a,b) => a=b"))})
	fails(t, m, laws.Conditions)
	m.Matching = rewrite.Injective
	fails(t, m, laws.Closure)
}

func TestWhichContractionsKeepTheBoundOnPaths(t *testing.T) {
	for text, keeps := range map[string]bool{"W(a,b) =>": true, "W(a,b,c) =>": true, "W(a,b,c,d) =>": false} {
		m := model(rule(text))
		m.Order, m.Bound.Path = order.Declare(order.Declaration{Contract: []string{"W"}}), order.AtMost(40)
		m.Rules = append(m.Rules, rule("E(a,b) =>"))
		if failures, err := laws.Quick(t.Context(), m); err != nil || (len(failures) == 0) != keeps {
			t.Errorf("%s: got %v, %v", text, failures, err)
		}
	}
	// What the argument says of four ends.
	g := et.Graph("W(a,b,c,d) E(p,q) E(q,a) E(b,r) E(r,c) E(d,s) E(s,t)")
	if after := g.Contract(0, [][]int{{0, 1}, {2, 3}}).Target; after.LongestPath(t.Context()) <= g.LongestPath(t.Context()) {
		t.Error("the contraction has made no path longer")
	}
}

func TestWithinIsTestedUnderABuiltinOrder(t *testing.T) {
	for name, c := range map[string]struct {
		within func(*graph.Graph) bool
		closed bool
	}{
		"a lock is there":       {func(g *graph.Graph) bool { return g.Count("Lock") > 0 }, false},
		"A needs B":             {func(g *graph.Graph) bool { return g.Count("A") == 0 || g.Count("B") > 0 }, false},
		"as many A as E":        {func(g *graph.Graph) bool { return g.Count("A") == g.Count("E") }, false},
		"at least sixty nodes":  {func(g *graph.Graph) bool { return len(g.Nodes) >= 60 }, false},
		"not just three F":      {func(g *graph.Graph) bool { return g.Count("F") != 3 }, false},
		"at most one lock":      {func(g *graph.Graph) bool { return g.Count("Lock") <= 1 }, true},
		"never A and B at once": {func(g *graph.Graph) bool { return g.Count("A") == 0 || g.Count("B") == 0 }, true},
	} {
		t.Run(name, func(t *testing.T) {
			m := crowded(12)
			m.Initial = append(m.Initial, et.Ring(200, "E"))
			m.Bound.Within = func(_ context.Context, g *graph.Graph) (bool, error) { return c.within(g), nil }
			if failures, err := laws.Quick(t.Context(), m); err != nil || (len(failures) == 0) != c.closed {
				t.Errorf("got %v, %v", failures, err)
			}
		})
	}
}

// These orders keep the laws and are no declared ones, so their likeness only narrows down what they are asked.
func TestAGuidedOrderComparesAsItsStepsDo(t *testing.T) {
	labels := et.Labels[:4]
	inducedMinor := func(ctx context.Context, g *graph.Graph) ([]*graph.Morphism, error) {
		steps, err := order.Induced.Steps(ctx, g)
		for i, e := range g.Edges {
			if len(e.Nodes) == 2 {
				steps = append(steps, g.Contract(i, [][]int{e.Nodes}))
			}
		}
		return steps, err
	}
	for name, steps := range map[string]stepper{
		"a label weakens":       plus(applying("A(a) => B(a)")),
		"a mark becomes a node": plus(applying("A(a) => a b")),
		"an edge leaves a mark": plus(func(g *graph.Graph) []*graph.Morphism {
			return slices.Concat(applying("E(a,b) => A(a) b")(g), applying("E(a,a) => A(a)")(g))
		}),
		"the induced minor order": inducedMinor,
	} {
		t.Run(name, func(t *testing.T) {
			m := model(rule("A(x) E(x,y) => B(x) F(x,y)"))
			m.Order = order.New(order.Definition{Steps: steps, Complements: order.Induced.Complements})
			if name != "the induced minor order" {
				m.Matching = rewrite.Injective // two replacements are not preserved where a match folds their edges into one
			}
			found, err := laws.Screen(t.Context(), m)
			if err != nil || found.Likeness.Floor == nil || found.Likeness.Exact {
				t.Fatalf("got %+v, %v", found, err)
			}
			guided, beyondFloor := found.Likeness.Guide(m.Order), 0
			et.Check(t, 60, func(t *rapid.T) {
				large := et.Grow(t, et.WithNodes(&graph.Graph{}, 3), labels, 4)
				small := large
				for range 3 {
					if down, _ := steps(t.Context(), small); len(down) > 0 {
						small = down[len(down)-1-et.Draw(t, len(down))*et.Draw(t, 2)].Target
					}
					for _, g := range []*graph.Graph{small, et.NearlyBelow(t, small)} {
						want := et.Leq(m.Order, g, large)
						if et.Leq(guided, g, large) != want {
							t.Fatalf("%q below %q: want %v", notation.Graph(g), notation.Graph(large), want)
						} else if want && !et.Leq(found.Likeness.Floor, g, large) {
							beyondFloor++
						}
					}
				}
			})
			if beyondFloor < 20 {
				t.Errorf("the floor left only %d pairs to the steps", beyondFloor)
			}
		})
	}
}
