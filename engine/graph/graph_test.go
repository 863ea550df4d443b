package graph_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
)

// everyMorphism tries every map of nodes with every map of edges.
func everyMorphism(pattern, host *graph.Graph) []*graph.Morphism {
	var all []*graph.Morphism
	for nodes := range order.Tuples(len(host.Nodes), len(pattern.Nodes)) {
		for edges := range order.Tuples(len(host.Edges), len(pattern.Edges)) {
			if f := (&graph.Morphism{Source: pattern, Target: host, Nodes: nodes, Edges: edges}); f.Validate() == nil {
				all = append(all, f.Then(graph.Identity(host)))
			}
		}
	}
	return all
}

func TestMatchingFindsEveryMorphismOnce(t *testing.T) {
	et.Check(t, 1500, func(t *rapid.T) {
		labels := et.Labels[:2+et.Draw(t, 5)]
		host := et.RandomGraph(t, labels, 3, 5)
		pattern := et.RandomMorphism(t, host, labels).Target.Restrict(func(v int) bool { return v < 3 }, func(e int) bool { return e < 3 }).Target
		mode := et.Draw(t, 3)
		q := graph.Query{Pattern: pattern, Host: host, Injective: mode > 0, Induced: mode == 2}
		var want, got []string
		for _, f := range everyMorphism(pattern, host) {
			induced := host.Restrict(func(v int) bool { return slices.Contains(f.Nodes, v) }, nil).Target
			if (!q.Injective || f.IsInjective()) && (!q.Induced || len(induced.Edges) == len(pattern.Edges)) {
				want = append(want, fmt.Sprint(f.Nodes, f.Edges))
			}
		}
		for f := range q.Morphisms(t.Context(), true) {
			got = append(got, fmt.Sprint(f.Nodes, f.Edges))
		}
		slices.Sort(want)
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestIsomorphismIgnoresNamesAndOrderAndNothingElse(t *testing.T) {
	et.Check(t, 1000, func(t *rapid.T) {
		g, h := et.RandomGraph(t, et.Labels[:2], 3, 3), et.RandomGraph(t, et.Labels[:2], 3, 3)
		want := slices.ContainsFunc(everyMorphism(g, h), func(f *graph.Morphism) bool { return f.IsInjective() && f.IsSurjective() })
		if got := graph.Isomorphic(t.Context(), g, h); got != want {
			t.Fatalf("got %v", got)
		}
		g = et.RandomGraph(t, et.Labels, 9, 12)
		if f := graph.Isomorphism(t.Context(), g, et.Shuffled(t, g)); f == nil || f.Validate() != nil {
			t.Fatalf("a shuffled graph is not isomorphic")
		}
	})
}

func TestSetTellsApartWhatColourRefinementCannot(t *testing.T) {
	var set graph.Set
	for i, g := range et.Graphs("E(a,b) E(b,c) E(c,d) E(d,e) E(e,f) E(f,a)", "E(a,b) E(b,c) E(c,a) E(d,e) E(e,f) E(f,d)") {
		if place, added := set.Add(t.Context(), g); place != i || !added {
			t.Errorf("graph %d: got %d, %v", i, place, added)
		}
	}
}

func longestFrom(g *graph.Graph, nodes, edges []int) int {
	longest := len(edges)
	for i, e := range g.Edges {
		for _, v := range e.Nodes {
			if slices.Contains(e.Nodes, nodes[len(nodes)-1]) && !slices.Contains(edges, i) && !slices.Contains(nodes, v) {
				longest = max(longest, longestFrom(g, append(nodes, v), append(edges, i)))
			}
		}
	}
	return longest
}

func TestLongestPathFollowsItsDefinition(t *testing.T) {
	et.Check(t, 2000, func(t *rapid.T) {
		g, want := et.RandomGraph(t, et.Labels, 7, 9), 0
		for v := range g.Nodes {
			want = max(want, longestFrom(g, []int{v}, nil))
		}
		ctx := t.Context()
		if got := g.LongestPath(ctx); got != want || g.HasPathLongerThan(ctx, want) || want > 0 && !g.HasPathLongerThan(ctx, want-1) {
			t.Fatalf("got %d, want %d", got, want)
		}
	})
}

func TestLargeRings(t *testing.T) {
	ring := et.Ring(10_000, "E")
	if got := ring.LongestPath(t.Context()); got != 9999 {
		t.Errorf("longest path %d", got)
	}
	if !graph.Isomorphic(t.Context(), ring, &graph.Graph{Nodes: slices.Concat(ring.Nodes[1:2], ring.Nodes[:1], ring.Nodes[2:]), Edges: ring.Edges}) {
		t.Error("renaming changed the ring")
	}
	if (graph.Query{Pattern: et.Graph("E(a,b) E(c,d) E(e,f) E(x,y) E(x,z)"), Host: ring, Injective: true}).Exists(t.Context()) {
		t.Error("found a fork in a ring")
	}
}

func TestMatchingEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	found := 0
	for range (graph.Query{Pattern: et.Graph("a b c d e f"), Host: et.Ring(100, "E")}).NodeMaps(ctx) {
		if found++; found == 3 {
			cancel()
		}
	}
	if found != 3 {
		t.Errorf("found %d", found)
	}
}

func TestNamerNeverRepeats(t *testing.T) {
	var n graph.Namer
	n.Reserve("p", "p1")
	if got := []string{n.Like("p"), n.Like("a b"), n.Like("a b"), n.Numbered("q7"), n.Like("")}; !slices.Equal(got, []string{"p2", "a_b", "a_b1", "q1", "n"}) {
		t.Errorf("got %q", got)
	}
}
