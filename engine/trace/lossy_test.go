package trace_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

// oneRule follows the system's first rule from a link below the initial graph to its first error.
func oneRule(t et.Failer, sys *system.System, link *graph.Graph) *trace.Trace {
	t.Helper()
	run, err := trace.Follow(context.Background(), sys, trace.Chain{Links: []trace.Link{{Graph: link, Rule: sys.Rules[0]}, {Graph: sys.Errors[0]}}})
	if err != nil {
		t.Fatalf("%v\n%s", err, et.Describe(sys))
	}
	return run
}

func TestLossyStepsLoseLittleAndNameTheirGuard(t *testing.T) {
	for name, c := range map[string]struct {
		order             order.Order
		rule              []string
		link, start, want string
	}{
		"only the unless that blocks": {order.Subgraph, []string{"A(x) => B(x)", "Lock(x)", "Off()"}, "A(x)", "A(a) Lock(a) Lock(b)",
			`A(a) Lock(b): rule "r" is blocked by its unless Lock(x)`},
		"two of them": {order.Subgraph, []string{"A(x) => B(x)", "Lock(x)", "Off()"}, "A(x)", "A(a) Lock(a) Off()",
			`A(a): rule "r" is blocked by its unless Lock(x) and its unless Off()`},
		"another match needs less": {order.Subgraph, []string{"A(x) => B(x)", "Lock(x)", "Off()"}, "A(x)", "A(a) Lock(a) Off() A(b)",
			`A(a) Lock(a) A(b): rule "r" is blocked by its unless Off()`},
		"a part takes two edges at once": {order.Subgraph, []string{"A(x) => B(x)", "E(x,y) F(x,y) => y"}, "A(x)", "A(a) E(a,b) G(a) F(a,b)",
			`A(a) E(a,b) F(a,b): rule "r" is blocked by its forall E(x,y) F(x,y) => y`},
		"the parts are not to blame": {order.Subgraph, []string{"A(x) => B(x)", "E(x,y) => y", "E(x,y) C(y)"}, "A(x)", "A(a) E(a,b) C(b)",
			`A(a) C(b): rule "r" is blocked by its unless E(x,y) C(y)`},
		"one contraction of three": {order.Minor, []string{"A(x) C(x) => B(x)"}, "A(x) C(x)", "E(c,a) A(a) E(a,b) C(b) E(b,d)",
			`E(c,a) A(a) C(a) E(a,d): rule "r" has no match here without this step`},
		"an edge that merges two pairs": {order.Minor, []string{"A(x) C(x) => B(x)"}, "A(x) C(x) D(y) F(y)", "A(a) C(b) D(c) F(d) H(a,b,c,d)",
			`A(a) C(a) D(c) F(c): rule "r" has no match here without this step`},
	} {
		sys := &system.System{Order: c.order, Rules: []*rewrite.Rule{et.Rule("r", c.rule[0], c.rule[1:]...)}, Initial: et.Graphs(c.start), Errors: et.Graphs("B(x)")}
		if c.order == order.Subgraph {
			sys.Matching = rewrite.Injective
		}
		sys, err := sys.Ready(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, step := range oneRule(t, sys, et.Graph(c.link)).Steps {
			if step.Lossy {
				got = append(got, notation.Graph(step.Graph)+": "+step.Blocked.String())
			}
		}
		if strings.Join(got, "; ") != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

// reaches reports whether the system's first rule takes g above its first error.
func reaches(sys *system.System, g *graph.Graph) bool {
	for m := range sys.Rules[0].EveryMatch(context.Background(), g, sys.Matching) {
		if et.Leq(sys.Order, sys.Errors[0], m.Result()) {
			return true
		}
	}
	return false
}

// randomLoss draws a system whose one rule takes a link to its error, and whose initial graph is well above that link.
// The link is nil if the draw is of no use.
func randomLoss(t *rapid.T, kind et.Kind) (sys *system.System, link *graph.Graph) {
	sys = et.RandomSystem(t, kind, 1)
	r, labels := sys.Rules[0], sys.Labels()
	if len(labels) == 0 {
		return sys, nil
	}
	link = r.Left()
	start := link
	if kind.Order == order.Induced {
		// Under this order only a guard with a further node can need a loss, and few random ones do.
		far := et.WithNodes(&graph.Graph{Nodes: link.Nodes}, 1).With(graph.Edge{Label: "Far", Nodes: []int{len(link.Nodes)}})
		r.Unless = slices.Insert(r.Unless, 0, far)
	}
	if len(r.Unless) > 0 {
		start = r.Unless[0].With(link.Edges...)
	}
	start = et.Grow(t, et.WithNodes(start, 1), labels, 6)
	switch kind.Order {
	case order.Minor:
		start = split(t, start, labels)
	case order.Induced:
		link = start.Restrict(func(v int) bool { return v < len(link.Nodes) }, nil).Target
	}
	for m := range r.Matches(context.Background(), link, sys.Matching) {
		sys.Initial, sys.Errors = []*graph.Graph{et.Shuffled(t, start)}, []*graph.Graph{m.Result()}
		return sys, link
	}
	return sys, nil
}

// split moves some ends of edges to new nodes, each of which a new edge joins to the old one.
func split(t *rapid.T, g *graph.Graph, labels []graph.Label) *graph.Graph {
	const splits = 3
	joint := slices.IndexFunc(labels, func(l graph.Label) bool { return l.Arity == 2 })
	if joint < 0 || len(g.Edges) == 0 {
		return g
	}
	larger := &graph.Graph{Nodes: et.WithNodes(g, splits).Nodes, Edges: slices.Clone(g.Edges)}
	for fresh := len(g.Nodes); fresh < len(larger.Nodes); fresh++ {
		if e := &larger.Edges[et.Draw(t, min(3, len(g.Edges)))]; len(e.Nodes) > 0 {
			end, old := et.Draw(t, len(e.Nodes)), e.Nodes
			e.Nodes = slices.Clone(old)
			e.Nodes[end] = fresh
			larger.Edges = append(larger.Edges, graph.Edge{Label: labels[joint].Name, Nodes: []int{old[end], fresh}})
		}
	}
	return larger
}

func TestNoPartOfALossCanBeSpared(t *testing.T) {
	for _, kind := range et.Kinds() {
		if !kind.Unless && !kind.Forall {
			continue
		}
		t.Run(kind.String(), func(t *testing.T) {
			losses := 0
			et.Check(t, 250, func(t *rapid.T) {
				sys, link := randomLoss(t, kind)
				if link == nil {
					return
				}
				run := oneRule(t, sys, link)
				if !run.IsLossy() {
					return
				}
				losses++
				step, g := run.Steps[0], run.Start
				if len(run.Steps) != 2 || step.Blocked == nil || len(step.Blocked.Guards) == 0 {
					t.Fatalf("%d steps, the first because %v\n%s", len(run.Steps), step.Blocked, et.Describe(sys))
				}
				for less := range lesserLosses(step.Track) {
					if less.Size() > step.Graph.Size() && et.Leq(sys.Order, less, g) && reaches(sys, less) {
						t.Fatalf("the step leads to %s, but %s would do\n%s", notation.Graph(step.Graph), notation.Graph(less), et.Describe(sys))
					}
				}
			})
			if losses < 5 {
				t.Errorf("only %d cases had a lossy step", losses)
			}
		})
	}
}

// lesserLosses yields each subgraph of the source of a deletion that has all that the deletion keeps.
func lesserLosses(loss *graph.Morphism) func(func(*graph.Graph) bool) {
	g, bit, lost := loss.Source, make([]int, loss.Source.Size()), 0
	for x, image := range slices.Concat(loss.Nodes, loss.Edges) {
		if image == graph.Undefined {
			bit[x], lost = 1<<lost, lost+1
		}
	}
	return func(yield func(*graph.Graph) bool) {
		for gone := range 1 << lost {
			if !yield(g.Restrict(func(v int) bool { return gone&bit[v] == 0 }, func(e int) bool { return gone&bit[len(g.Nodes)+e] == 0 }).Target) {
				return
			}
		}
	}
}

func TestNoContractionCanBeSpared(t *testing.T) {
	several := 0
	et.Check(t, 600, func(t *rapid.T) {
		sys, link := randomLoss(t, et.Kind{Order: order.Minor})
		if link == nil || slices.ContainsFunc(sys.Labels(), func(l graph.Label) bool { return l.Arity > 2 }) {
			return
		}
		run := oneRule(t, sys, link)
		g, n := run.Start, slices.IndexFunc(run.Steps, func(s trace.Step) bool { return !s.Lossy })
		if n < 1 || n != len(run.Steps)-1 {
			return // nothing is lost, or the rule itself does some of the merging
		}
		loss := graph.Identity(g)
		for _, step := range run.Steps[:n] {
			loss = loss.Then(step.Track)
		}
		several += min(n-1, 1)
		for spared := range g.Edges {
			gone := func(e int) bool { return e != spared && loss.Edges[e] == graph.Undefined }
			merged := graph.NewPartition(len(g.Nodes))
			for e, edge := range g.Edges {
				if gone(e) {
					merged.Join(edge.Nodes[0], edge.Nodes[1])
				}
			}
			less := g.Restrict(nil, func(e int) bool { return !gone(e) }).Target.Quotient(merged, nil).Target
			if loss.Edges[spared] == graph.Undefined && reaches(sys, less) {
				t.Fatalf("%s need not be contracted\n%s", notation.Edge(g, g.Edges[spared]), et.Describe(sys))
			}
		}
	})
	if several < 5 {
		t.Errorf("only %d cases had several contractions", several)
	}
}
