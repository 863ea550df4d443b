package order_test

import (
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
)

// An order made from steps alone compares by searching through them, which is the definition.
func TestLeqFollowsTheDefinition(t *testing.T) {
	for _, o := range []order.Builtin{order.Subgraph, order.Induced, order.Minor} {
		t.Run(o.Name(), func(t *testing.T) {
			definition := order.New(order.Definition{Name: "definition", Steps: o.Steps})
			et.Check(t, 400, func(t *rapid.T) {
				labels := [][]graph.Label{et.Labels, et.Labels[:2], {et.Labels[0], et.Labels[5]}}[et.Draw(t, 3)]
				large := et.RandomGraph(t, labels, 5, 6)
				for range 8 {
					small := et.NearlyBelow(t, large)
					want := et.Leq(definition, small, large)
					if got := et.Leq(o, small, large); got != want {
						t.Fatalf("%q below %q: got %v", notation.Graph(small), notation.Graph(large), got)
					}
					for _, each := range []order.Order{o, definition} {
						if f, _ := order.Morphism(t.Context(), each, large, small); (f != nil) != want || f != nil && (f.Validate() != nil || !f.IsSurjective()) {
							t.Fatalf("%s: no fitting morphism from %q to %q", each.Name(), notation.Graph(large), notation.Graph(small))
						}
					}
				}
			})
		})
	}
}

func TestMinorCorners(t *testing.T) {
	for _, c := range []struct {
		small, large string
		want         bool
	}{
		{"A(x) B(x) C(y) D(y)", "W(a,b,c,d) A(a) B(b) C(c) D(d)", true},
		{"E(x,x) A(x)", "E(a,b) A(b)", false},
		{"A(x) B(x) C(y) D(y)", "A(a) B(b) C(c) D(d) E(a,m) E(m,b) E(c,m) E(m,d)", false},
		// The shortest way from a to b takes the node that c and d need.
		{"A(x) B(x) C(y) D(y)", "A(a) B(b) C(c) D(d) E(a,m) E(m,b) E(c,m) E(m,d) E(a,p) E(p,q) E(q,b)", true},
		{"A(x) B(x) y", "A(a) E(a,m) E(m,b) B(b)", false},
	} {
		if got := et.Leq(order.Minor, et.Graph(c.small), et.Graph(c.large)); got != c.want {
			t.Errorf("%s below %s: got %v", c.small, c.large, got)
		}
	}
}

// A ring with a long repetition has the small minors of one with a repetition that is surely long enough.
func TestShorteningChainsKeepsSmallMinors(t *testing.T) {
	et.Check(t, 150, func(t *rapid.T) {
		labels := []string{"E", "F", "E"}[:1+et.Draw(t, 3)]
		ring := func(repetitions int) *graph.Graph {
			return et.Ring(repetitions*len(labels), labels...).With(graph.Edge{Label: "A", Nodes: []int{0}}, graph.Edge{Label: "F", Nodes: []int{0, 1}})
		}
		small := et.RandomGraph(t, et.Labels[:4], 6, 3)
		long := ring(60)
		shorter := order.ShortenChains(long, small)
		if shorter.Validate() != nil || len(shorter.Target.Nodes) > 25*len(labels) {
			t.Fatalf("%d nodes are left", len(shorter.Target.Nodes))
		}
		if got, want := et.Leq(order.Minor, small, long), order.IsMinorOfWhole(small, ring(14)); got != want {
			t.Fatalf("%q: got %v", notation.Graph(small), got)
		}
	})
}

func TestMinorsOfALargeRing(t *testing.T) {
	ring := et.Ring(10_000, "E", "F")
	for text, want := range map[string]bool{"E(a,b) E(b,c) F(c,a)": true, "E(a,b) E(c,b) F(c,d)": false, "E(a,a) F(b,b)": false} {
		if got := et.Leq(order.Minor, et.Graph(text), ring); got != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

func TestMinimize(t *testing.T) {
	got, err := order.Minimize(t.Context(), order.Subgraph, et.Graphs("A(x) B(x)", "E(x,y)", "A(y)", "E(a,b)", "E(a,a)"))
	if err != nil {
		t.Fatal(err)
	}
	et.SameGraphs(t, got, et.Graphs("E(x,y)", "A(x)", "E(a,a)"))
}
