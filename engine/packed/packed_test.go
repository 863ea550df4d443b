package packed_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
)

func TestPackingKeepsTheGraph(t *testing.T) {
	alphabet := packed.NewAlphabet(et.Labels)
	view := packed.NewView(alphabet)
	cases, canonical := 0, 0
	et.Check(t, 3000, func(t *rapid.T) {
		g := et.RandomGraph(t, et.Labels[:2+et.Draw(t, 5)], 7, 10)
		code := view.Pack(g)
		view.Load(code)
		if !graph.Isomorphic(t.Context(), alphabet.Unpack(code), g) || !graph.Isomorphic(t.Context(), view.Plain(), g) || code.Size() != g.Size() {
			t.Fatalf("%q has changed", notation.Graph(g))
		}
		if got := string(alphabet.AppendText([]byte("."), code)); got != "."+notation.Graph(alphabet.Unpack(code)) {
			t.Fatalf("%q is written as %q", notation.Graph(g), got)
		}
		k := et.Draw(t, 5)
		if view.HasPathLongerThan(t.Context(), k) != g.HasPathLongerThan(t.Context(), k) || view.Multiplicity() != g.Multiplicity() {
			t.Fatalf("%q is bounded differently", notation.Graph(g))
		}
		if cases++; view.Pack(et.Shuffled(t, g)) == code {
			canonical++
		}
	})
	if canonical*1000 < cases*999 {
		t.Errorf("the normal form is canonical for only %d of %d graphs", canonical, cases)
	}
}

func agrees(t et.Failer, o order.Builtin, small []*graph.Graph, large *graph.Graph, since int, ask func(*packed.Matcher, *packed.Index, *packed.View) int) {
	alphabet := packed.NewAlphabet(graph.Labels(append(slices.Clone(small), large)...))
	index, view := packed.NewIndex(alphabet, o), packed.NewView(alphabet)
	for _, g := range small {
		index.Insert(view.Pack(g))
	}
	view.LoadPlain(large)
	got := ask(&packed.Matcher{}, index, view)
	if want := et.Above(o, small[since:], large); (got != packed.None) != want || want && (got < since || !et.Leq(o, small[got], large)) {
		t.Fatalf("%s, %q: got %d, the first of %d is %q", o.Name(), notation.Graph(large), got, len(small), notation.Graph(small[0]))
	}
}

func TestIndexAgreesWithThePlainOrders(t *testing.T) {
	et.Check(t, 12_000, func(t *rapid.T) {
		o, labels := order.Builtin(et.Draw(t, 3)), [][]graph.Label{et.Labels, et.Labels[:2], {et.Labels[0], et.Labels[5]}}[et.Draw(t, 3)]
		large := et.RandomGraph(t, labels, 7, 8)
		var small []*graph.Graph
		for range 1 + et.Draw(t, 3) {
			small = append(small, et.NearlyBelow(t, et.Grow(t, large, labels, et.Draw(t, 2))))
		}
		since := et.Draw(t, len(small))
		agrees(t, o, small, large, since, func(m *packed.Matcher, x *packed.Index, v *packed.View) int { return m.Below(t.Context(), x, v, since) })
	})
}

// Many nodes that are alike make the matcher skip twins.
func TestIndexAmongTwins(t *testing.T) {
	et.Check(t, 150, func(t *rapid.T) {
		o := order.Builtin(et.Draw(t, 2))
		large := et.Grow(t, et.Graph("E(h,a) E(h,b) E(h,c) E(h,d) E(h,e) E(h,f) E(h,g) A(i) A(j)"), et.Labels[:2], et.Draw(t, 4))
		small := []*graph.Graph{et.Grow(t, et.Graph("E(h,a) E(h,b) E(h,c) E(h,d) E(h,e) A(i)"), et.Labels[:2], et.Draw(t, 3))}
		agrees(t, o, small, large, 0, func(m *packed.Matcher, x *packed.Index, v *packed.View) int { return m.Below(t.Context(), x, v, 0) })
	})
}

func TestNoCeilingOnNodesLabelsOrCounts(t *testing.T) {
	var labels []string
	for i := range 300 {
		labels = append(labels, fmt.Sprint("L", i))
	}
	ring := et.Ring(300, labels...)
	view := packed.NewView(packed.NewAlphabet(nil))
	if view.LoadPlain(graph.Union(ring, et.Graph("alone"))); !view.HasPathLongerThan(t.Context(), 298) || view.HasPathLongerThan(t.Context(), 299) {
		t.Error("the ring's longest path is not 299")
	}
	many := et.Graph(strings.Repeat("Z() ", 300))
	for _, o := range []order.Builtin{order.Subgraph, order.Induced, order.Minor} {
		for _, pair := range [][2]*graph.Graph{
			{ring.DeleteNode(7).Target, ring}, {ring.DeleteEdge(299).Target, ring}, {ring.Contract(280, [][]int{{280, 281}}).Target, ring},
			{et.Graph("L299(a,b) L43(b,a)"), ring}, {et.Graph("L299(a,b) L43(a,b)"), ring}, {many.DeleteEdge(0).Target, many}, {many, many.DeleteEdge(0).Target},
		} {
			agrees(t, o, pair[:1], pair[1], 0, func(m *packed.Matcher, x *packed.Index, v *packed.View) int { return m.Below(t.Context(), x, v, 0) })
		}
	}
}
