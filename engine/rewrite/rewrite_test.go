package rewrite_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

func TestRewriting(t *testing.T) {
	const free, injective = rewrite.ConflictFree, rewrite.Injective
	for _, c := range []struct {
		name     string
		matching rewrite.Matching
		rule     []string
		graph    string
		want     []string
	}{
		{"a deleted node takes its edges", injective, []string{"A(x) =>"}, "A(a) E(a,b) B(b)", []string{"B(b)"}},
		{"merged nodes pool their edges", injective, []string{"E(x,y) => x=y"}, "E(a,b) F(a,b) A(b)", []string{"F(a,a) A(a)"}},
		{"edges merge", injective, []string{"e:A(x) f:A(x) => e=f:A(x)"}, "A(a) A(a) A(a)", []string{"A(a) A(a)"}},
		{"kept items may coincide", free, []string{"A(x) A(y) => A(x) A(y) E(x,y)"}, "A(a)", []string{"A(a) E(a,a)"}},
		{"deleted items may coincide", free, []string{"Z() Z() => A(x)"}, "Z() Z()", []string{"Z() A(a)", "A(a)"}},
		{"kept and deleted never do", free, []string{"A(x) A(y) => A(x) y"}, "A(a)", nil},
		{"nothing coincides", injective, []string{"A(x) B(y) =>"}, "A(a) B(a)", nil},
		{"unless needs a further edge", injective, []string{"A(x) => B(x)", "A(x)"}, "A(a) A(b) A(b)", []string{"B(a) A(b) A(b)"}},
		{"unless may reuse an edge", free, []string{"A(x) => B(x)", "A(x)"}, "A(a)", nil},
		{"unless needs a further node", injective, []string{"A(x) => B(x)", "E(x,y)"}, "A(a) E(a,a)", []string{"B(a) E(a,a)"}},
		{"unless may reuse a node", free, []string{"A(x) => B(x)", "E(x,y)"}, "A(a) E(a,a)", nil},
		{"forall takes every neighbour", injective, []string{"A(x) => x", "E(x,y) => F(x,y)"}, "A(a) E(a,b) E(a,c)", []string{"F(a,b) F(a,c)"}},
		{"forall takes none", injective, []string{"A(x) => x", "E(x,y) => F(x,y)"}, "A(a)", []string{"a"}},
		{"another edge blocks forall", injective, []string{"A(x) => x", "E(x,y) => F(x,y)"}, "A(a) B(a)", nil},
		{"copies are disjoint", injective, []string{"A(x) => x", "E(x,y) => F(x,y)"}, "A(a) E(a,b) E(a,b)", nil},
		{"parts may compete", injective, []string{"A(x) => x", "B(x) =>", "B(x) => Z()"}, "A(a) B(a) B(a)", []string{"a", "a Z()", "a Z() Z()"}},
		{"copies merge into the main rule", injective, []string{"A(x) => x", "E(x,y) => x=y"}, "A(a) E(a,b) E(a,c) F(b,c)", []string{"F(a,a)"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			var got graph.Set
			for m := range et.Rule("r", c.rule[0], c.rule[1:]...).Matches(t.Context(), et.Graph(c.graph), c.matching) {
				got.Add(t.Context(), m.Result())
			}
			et.SameGraphs(t, got.Graphs, et.Graphs(c.want...))
		})
	}
}

func TestPushoutCommutesAndIsSymmetric(t *testing.T) {
	et.Check(t, 2000, func(t *rapid.T) {
		g := et.RandomGraph(t, et.Labels, 4, 5)
		f1, f2 := et.RandomMorphism(t, g, et.Labels), et.RandomMorphism(t, g, et.Labels)
		from1, from2 := rewrite.Pushout(f1, f2)
		a, b := f1.Then(from1), f2.Then(from2)
		other, _ := rewrite.Pushout(f2, f1)
		if from1.Validate() != nil || from2.Validate() != nil || from1.Target.Validate() != nil || !slices.Equal(a.Nodes, b.Nodes) || !slices.Equal(a.Edges, b.Edges) ||
			!graph.Isomorphic(t.Context(), from1.Target, other.Target) {
			t.Fatalf("the square is no pushout")
		}
	})
}

// Rewriting and taking pushout complements undo each other.
func TestPushoutComplements(t *testing.T) {
	et.Check(t, 1500, func(t *rapid.T) {
		ctx, matching := t.Context(), rewrite.Matching(et.Draw(t, 2))
		r := et.RandomRule(t, et.Kind{}, et.Labels, "r")
		g := et.Grow(t, et.WithNodes(et.RandomQuotient(t, r.Left()), 1), et.Labels, 2)
		for m := range r.Matches(ctx, g, matching) {
			comatch, track := m.Apply()
			// Edges that only vanish with their node are in no minimal complement.
			least := g.Restrict(nil, func(e int) bool { return track.Edges[e] != graph.Undefined || slices.Contains(m.Morphism.Edges, e) }).Target
			found := false
			for c := range rewrite.PushoutComplements(ctx, r.Morphism, comatch, matching) {
				result, _ := rewrite.Pushout(r.Morphism, c.Match)
				if !matching.Allows(r.Morphism, c.Match) || c.Track.Validate() != nil || !graph.Isomorphic(ctx, result.Target, comatch.Target) {
					t.Fatalf("a complement does not rewrite to the result")
				}
				found = found || graph.Isomorphic(ctx, c.Graph(), least)
			}
			if !found {
				t.Fatalf("the rewritten graph is no complement")
			}
			break
		}
	})
}

// The exact cover finds what trying every instance with every match finds.
func TestForallAgainstEveryInstance(t *testing.T) {
	et.Check(t, 600, func(t *rapid.T) {
		ctx, labels := t.Context(), et.Labels[:2]
		r := et.RandomRule(t, et.Kind{Forall: true}, labels, "r")
		if len(r.Forall) == 0 {
			return
		}
		g := et.Grow(t, r.Instance([]int{0, len(r.Forall) - 1}[:et.Draw(t, 3)]).Source, labels, et.Draw(t, 2))
		var got, want graph.Set
		for m := range r.Matches(ctx, g, rewrite.Injective) {
			got.Add(ctx, m.Result())
		}
		for n := range len(g.Edges) + 1 {
			for copies := range order.Tuples(len(r.Forall), n) {
				if !slices.IsSorted(copies) {
					continue
				}
				instance := r.Instance(copies)
				for m := range (graph.Query{Pattern: instance.Source, Host: g, Injective: true}).Morphisms(ctx, false) {
					if len(r.Unmatched(m)) == 0 {
						want.Add(ctx, rewrite.Match{Instance: instance, Morphism: m}.Result())
					}
				}
			}
		}
		et.SameGraphs(t, got.Graphs, want.Graphs)
	})
}
