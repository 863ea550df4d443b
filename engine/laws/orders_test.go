package laws_test

import (
	"context"
	"slices"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/laws"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

type stepper = func(context.Context, *graph.Graph) ([]*graph.Morphism, error)

// plus returns the steps of the subgraph order, and further ones.
func plus(more func(*graph.Graph) []*graph.Morphism) stepper {
	return func(ctx context.Context, g *graph.Graph) ([]*graph.Morphism, error) {
		steps, err := order.Subgraph.Steps(ctx, g)
		return append(steps, more(g)...), err
	}
}

// only returns those steps of an order that pass a test.
func only(o order.Order, keep func(*graph.Morphism) bool) stepper {
	return func(ctx context.Context, g *graph.Graph) ([]*graph.Morphism, error) {
		steps, err := o.Steps(ctx, g)
		return slices.DeleteFunc(steps, func(f *graph.Morphism) bool { return !keep(f) }), err
	}
}

// applying returns the steps that a rule takes at injective matches.
func applying(text string) func(*graph.Graph) []*graph.Morphism {
	r := rule(text)
	return func(g *graph.Graph) (steps []*graph.Morphism) {
		for m := range r.EveryMatch(context.Background(), g, rewrite.Injective) {
			_, track := m.Apply()
			steps = append(steps, track)
		}
		return steps
	}
}

func rule(text string, unless ...string) *rewrite.Rule {
	r, err := notation.ParseRule(notation.RuleText{Name: text, Main: text, Unless: unless})
	if err != nil {
		panic(err)
	}
	return r
}

func model(rules ...*rewrite.Rule) *system.System {
	return &system.System{Rules: rules, Errors: []*graph.Graph{enginetest.Graph("x y")}}
}

func outcomeOf(t *testing.T, r *laws.Report, law laws.Law) laws.Outcome {
	t.Helper()
	i := slices.IndexFunc(r.Outcomes, func(o laws.Outcome) bool { return o.Law == law })
	if i < 0 {
		t.Fatalf("the report lacks %s:\n%s", law, r)
	}
	return r.Outcomes[i]
}

// broken is an order with a known fault.
type broken struct {
	name       string
	definition order.Definition
	model      *system.System
	law        laws.Law
	status     laws.Status
	graphs     map[string]string // of the smallest counterexample
}

func brokenOrders() []broken {
	subgraph := order.Subgraph.Steps
	injective := model(rule("A(x) A(y) E(x,y) =>"))
	injective.Matching = rewrite.Injective
	simple := model(rule("E(x,y) => x y"))
	simple.Bound.Multiplicity = order.AtMost(1)
	return []broken{
		{name: "a step leads up", law: laws.Steps, graphs: map[string]string{"G": "", "H": "a"},
			definition: order.Definition{Steps: plus(applying("=> a"))}},
		{name: "only the first edge can go", law: laws.Steps,
			definition: order.Definition{Steps: only(order.Subgraph, func(f *graph.Morphism) bool {
				return len(f.Target.Nodes) < len(f.Nodes) || f.Edges[0] == graph.Undefined
			})}},
		{name: "edges turn round", law: laws.Antisymmetry,
			definition: order.Definition{Steps: plus(applying("E(a,b) => E(b,a)"))}},
		{name: "leq counts edges", law: laws.Leq,
			definition: order.Definition{Steps: subgraph, Leq: func(_ context.Context, a, b *graph.Graph) (bool, error) { return b.Outnumbers(a), nil }}},
		{name: "leq forgets contraction", law: laws.Leq,
			definition: order.Definition{Steps: order.Minor.Steps, Leq: order.Subgraph.Leq}},
		{name: "leq contracts", law: laws.Leq,
			definition: order.Definition{Steps: subgraph, Leq: order.Minor.Leq}},
		{name: "leq is strict", law: laws.Leq, graphs: map[string]string{"G": "", "H": ""},
			definition: order.Definition{Steps: subgraph, Leq: func(ctx context.Context, a, b *graph.Graph) (bool, error) {
				below, err := order.Subgraph.Leq(ctx, a, b)
				return below && a.Size() < b.Size(), err
			}}},
		{name: "only bare nodes can go", law: laws.Preservation, graphs: map[string]string{"G0": "a", "G1": "", "G3": ""},
			definition: order.Definition{Steps: only(order.Induced, func(f *graph.Morphism) bool { return len(f.Target.Edges) == len(f.Edges) })}},
		{name: "any two nodes merge", law: laws.Closure,
			definition: order.Definition{Steps: plus(applying("a b => a=b"))}},
		{name: "contraction under injective matching", law: laws.Closure, model: injective, graphs: map[string]string{"G": "E(a,b)", "L": "a b", "S": "a"},
			definition: order.Definition{Steps: order.Minor.Steps}},
		{name: "induced without complements", law: laws.Complements, status: laws.Missing, graphs: map[string]string{"L": "a", "G": "E(a,a)"},
			definition: order.Definition{Steps: order.Induced.Steps}},
		{name: "complements forget loops", law: laws.Complements, graphs: map[string]string{"G": "E(a,a)"},
			definition: order.Definition{Steps: order.Induced.Steps,
				Complements: func(ctx context.Context, c rewrite.Complement, b order.Bound, labels []graph.Label, yield func(*graph.Graph) error) error {
					return order.Induced.Complements(ctx, c, b, labels, func(g *graph.Graph) error {
						if e := g.Edges[len(g.Edges)-1]; e.Label == "E" && e.Nodes[0] == e.Nodes[1] {
							return nil
						}
						return yield(g)
					})
				}}},
		{name: "complements add what stays", law: laws.Complements, graphs: map[string]string{"G": "Z()", "H": ""},
			definition: order.Definition{Steps: subgraph,
				Complements: func(_ context.Context, c rewrite.Complement, _ order.Bound, _ []graph.Label, yield func(*graph.Graph) error) error {
					return yield(c.Graph().With(graph.Edge{Label: "Z"}))
				}}},
		{name: "Q is the connected graphs", law: laws.DownwardClosure, graphs: map[string]string{"H": "a b"},
			definition: order.Definition{Steps: subgraph, Within: func(_ context.Context, g *graph.Graph) (bool, error) { return len(g.Components()) <= 1, nil }}},
		{name: "Q ends at a large size", law: laws.DownwardClosure,
			definition: order.Definition{Steps: subgraph, Within: func(_ context.Context, g *graph.Graph) (bool, error) { return len(g.Edges) != 9, nil }}},
		{name: "contraction leaves the model's bound", law: laws.DownwardClosure, model: simple, graphs: map[string]string{"H": "E(a,a) E(a,a)"},
			definition: order.Definition{Steps: order.Minor.Steps}},
		{name: "a step makes what is forbidden", law: laws.Conditions, model: model(rule("x => Done(x)", "B(x)"), rule("A(x) => B(x)")), graphs: map[string]string{"G": "A(a)", "H": "B(a)"},
			definition: order.Definition{Steps: plus(applying("A(a) => B(a)"))}},
		{name: "a condition under the subgraph order", law: laws.Compatibility, model: model(rule("A(x) => B(x)", "Lock()")), graphs: map[string]string{"t1": "A(a) Lock()", "s2": "B(a)"},
			definition: order.Definition{Steps: subgraph}},
		{name: "no rule contracts", law: laws.Compatibility, model: model(rule("E(x,x) => Done(x)")), graphs: map[string]string{"s1": "E(a,a)", "s2": "Done(a)"},
			definition: order.Definition{Steps: order.Minor.Steps}},
	}
}
