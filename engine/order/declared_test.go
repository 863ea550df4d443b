package order_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
)

// byDefinition spells out the steps of a declaration, and compares by searching through them.
func byDefinition(d order.Declaration) order.Order {
	return order.New(order.Definition{Steps: func(_ context.Context, g *graph.Graph) (steps []*graph.Morphism, _ error) {
		for i, e := range g.Edges {
			if slices.Contains(d.Contract, e.Label) {
				steps = slices.AppendSeq(append(steps, g.DeleteEdge(i)), g.Contractions(i))
			} else if !slices.Contains(d.Keep, e.Label) {
				steps = append(steps, g.DeleteEdge(i))
			}
		}
		for v := range g.Nodes {
			steps = append(steps, g.DeleteNode(v))
		}
		return steps, nil
	}})
}

func TestDeclaredOrdersFollowTheirDefinition(t *testing.T) {
	outcomes := map[bool]int{}
	et.Check(t, 300, func(t *rapid.T) {
		labels := [][]graph.Label{et.Labels, et.Labels[:4], {et.Labels[0], et.Labels[1], et.Labels[5]}}[et.Draw(t, 3)]
		var d order.Declaration
		kind := et.Draw(t, 3)
		for _, label := range labels {
			if kind != 0 && et.Draw(t, 2) == 0 {
				d.Keep = append(d.Keep, label.Name)
			}
			if kind != 1 && et.Draw(t, 2) == 0 {
				d.Contract = append(d.Contract, label.Name)
			}
		}
		o, definition, large := order.On(order.Declare(d), labels), byDefinition(d), et.Grow(t, et.WithNodes(et.RandomGraph(t, labels, 3, 2), 2), labels, 5)
		for range 8 {
			small := large
			for range 1 + et.Draw(t, 3) { // steps that some of the orders have and others lack
				if steps, _ := order.Minor.Steps(t.Context(), small); len(steps) > 0 {
					small = steps[et.Draw(t, len(steps))].Target
				}
			}
			if small = et.Shuffled(t, small); et.Draw(t, 3) == 0 {
				small = et.NearlyBelow(t, small)
			}
			want := et.Leq(definition, small, large)
			outcomes[want]++
			f, _ := order.Morphism(t.Context(), o, large, small)
			if got := et.Leq(o, small, large); got != want || (f != nil) != want || f != nil && (f.Validate() != nil || !f.IsSurjective()) {
				t.Fatalf("%s: %q below %q: got %v", o.Name(), notation.Graph(small), notation.Graph(large), got)
			}
			if !order.Of(o).Proved() {
				continue
			}
			alphabet := packed.NewAlphabet(labels)
			index, view := packed.NewIndexFor(alphabet, o), packed.NewView(alphabet)
			index.Insert(view.Pack(small))
			if view.LoadPlain(large); (new(packed.Matcher).Below(t.Context(), index, view, 0) == 0) != want {
				t.Fatalf("%s: the index is wrong about %q below %q", o.Name(), notation.Graph(small), notation.Graph(large))
			}
		}
	})
	if min(outcomes[true], outcomes[false]) < 500 {
		t.Errorf("the cases are one-sided: %v", outcomes)
	}
}

func TestListsNarrowToTheBuiltinOrders(t *testing.T) {
	labels := et.Labels[:2] // A and E
	for _, c := range []struct {
		d    order.Declaration
		want order.Order
	}{
		{order.Declaration{}, order.Subgraph},
		{order.Declaration{Keep: []string{"Absent"}, Contract: []string{"Missing", "A"}}, order.Subgraph},
		{order.Declaration{Keep: []string{"E", "Absent", "A"}}, order.Induced},
		{order.Declaration{Keep: []string{"E"}, Contract: []string{"E", "A"}}, order.Minor},
	} {
		declared := order.Declare(c.d)
		if o := order.On(declared, labels); !order.Same(o, c.want) || o.Name() != declared.Name() || order.On(o, labels) != o {
			t.Errorf("%s is not %s there", declared.Name(), c.want.Name())
		}
	}
	if some := order.On(order.Declare(order.Declaration{Keep: []string{"A"}}), labels); order.Same(some, order.Induced) || order.Same(some, order.Subgraph) {
		t.Error("keeping one label of two is no built-in order")
	}
}

// Only the chains of a label that may be contracted are shortened.
func TestLongChainsOfTwoKinds(t *testing.T) {
	o := order.Declare(order.Declaration{Contract: []string{"E"}})
	for _, c := range []struct {
		small string
		ring  *graph.Graph
		want  bool
	}{
		{"E(a,a)", et.Ring(5000, "E"), true},
		{"F(a,b) F(b,a)", et.Ring(4, "E", "F"), true},
		{"F(a,b) F(b,a)", et.Ring(40, "E", "F"), false},
		{"F(a,a)", et.Ring(200, "F"), false},
	} {
		if got := et.Leq(o, et.Graph(c.small), c.ring); got != c.want {
			t.Errorf("%s in a ring of %d: got %v", c.small, len(c.ring.Nodes), got)
		}
	}
}
