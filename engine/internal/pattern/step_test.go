package pattern

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/internal/sat"
	"github.com/hypercover/hypercover/engine/internal/testgen"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

var ctx = context.Background()

func has(sys *system.System, g *graph.Graph, patterns ...*rewrite.Pattern) bool {
	return slices.ContainsFunc(patterns, func(p *rewrite.Pattern) bool { return p.First(ctx, g, sys.Simple) != nil })
}

func ready(t *rapid.T, sys *system.System) *system.System {
	sys, err := sys.Ready(ctx)
	if err != nil {
		t.Skip(err)
	}
	return sys
}

// around draws a graph in which a rule of the system is likely to apply.
func around(t *rapid.T, sys *system.System) *graph.Graph {
	g := testgen.Graph(t, sys, 4, 5)
	r := sys.Rules[et.Draw(t, len(sys.Rules))]
	pieces, place := []*graph.Graph{r.Left()}, []int{}
	for _, part := range partsOf(r) {
		pieces = append(pieces, slices.Repeat([]*graph.Graph{part.Morphism.Source}, et.Draw(t, 3))...)
	}
	nodes, edges := max(len(g.Nodes), len(r.Left().Nodes), 1), slices.Clone(g.Edges[:et.Draw(t, len(g.Edges)+1)])
	for i, piece := range pieces {
		for place = place[:min(len(place), len(r.Left().Nodes))]; len(place) < len(piece.Nodes); {
			u := len(place)
			if i > 0 || et.Draw(t, 6) == 0 {
				u = et.Draw(t, nodes+1)
			}
			place, nodes = append(place, u), max(nodes, u+1)
		}
		for _, e := range piece.Edges {
			edges = append(edges, graph.Edge{Label: e.Label, Nodes: e.Mapped(place).Nodes})
		}
	}
	return sys.Simple.Collapse(&graph.Graph{Nodes: graph.Letters(nodes), Edges: edges}).Target
}

// cutFrom draws a pattern that g has: a few of its nodes and edges, perhaps with conditions.
func cutFrom(t *rapid.T, sys *system.System, g *graph.Graph, features testgen.Features) *rewrite.Pattern {
	for range 6 * et.Draw(t, 2) {
		if p := testgen.Pattern(t, features); has(sys, g, p) {
			return p
		}
	}
	nodes, edges := et.Draw(t, 1<<16), et.Draw(t, 1<<16)
	edges |= et.Draw(t, 1<<16) // three in four stay
	kept := 0
	p := &rewrite.Pattern{Graph: g.Restrict(func(v int) bool { return nodes>>(v%16)&1 == 1 }, func(e int) bool { return edges>>(e%16)&1 == 1 }).Target}
	p.Graph = p.Graph.Restrict(func(int) bool { kept++; return kept <= 3 }, nil).Target
	for range 3 {
		label := testgen.Labels[et.Draw(t, len(testgen.Labels))]
		if e := (graph.Edge{Label: label.Name}); len(p.Graph.Nodes) > 0 || label.Arity == 0 {
			for range label.Arity {
				e.Nodes = append(e.Nodes, et.Draw(t, len(p.Graph.Nodes)))
			}
			if p.Not = append(p.Not, &rewrite.Pattern{Graph: &graph.Graph{Nodes: p.Graph.Nodes, Edges: []graph.Edge{e}}}); !has(sys, g, p) {
				p.Not = p.Not[:len(p.Not)-1]
			}
		}
	}
	return p
}

// stepBack returns the errors of a system and their predecessors, or nil if they are too many.
func stepBack(sys *system.System) (patterns []*rewrite.Pattern) {
	v := newVocabulary(sys, false)
	v.watch(ctx, 300_000)
	b := &backwards{question: newQuestion(v), steps: v.steps(ctx, sys, nil)}
	for _, c := range v.allCubes(sys.ErrorPatterns()) {
		b.keep(c)
	}
	for _, c := range slices.Clone(b.found) {
		reach := v.reachOf(c)
		for _, s := range b.steps {
			if reach.by(s) && !b.overlaps(s, c, b.exhaust) {
				return nil
			}
		}
	}
	if v.err != nil {
		return nil
	}
	for _, c := range b.found {
		patterns = append(patterns, v.pattern(c))
	}
	return patterns
}

func TestTheStepMissesNoPredecessor(t *testing.T) {
	cases, told := 0, 0
	et.Check(t, 1200, func(t *rapid.T) {
		sys := ready(t, testgen.System(t, testgen.All&^testgen.Setup, 1))
		g := around(t, sys)
		cases++
		for m := range sys.Matches(ctx, g) {
			next := m.Result()
			p := cutFrom(t, sys, next, testgen.All)
			for tries := 0; tries < 8 && has(sys, g, p); tries++ {
				p = cutFrom(t, sys, next, testgen.All)
			}
			sys.SetErrors([]*rewrite.Pattern{p})
			if before := stepBack(sys); before != nil && !has(sys, g, p) {
				if told++; !has(sys, g, before...) {
					t.Fatalf("%s rewrites to %s, which has %s, yet it has no predecessor of that", notation.Graph(g), notation.Graph(next), notation.Pattern(p))
				}
			}
			return
		}
	})
	if told < cases/5 {
		t.Errorf("only %d of %d cases had a step to miss", told, cases)
	}
}

func TestTheStepIsExactWithoutFurtherNodesAndParts(t *testing.T) {
	const features = testgen.All &^ (testgen.Setup | testgen.Further | testgen.Each | testgen.Forall)
	et.Check(t, 300, func(t *rapid.T) {
		sys := ready(t, testgen.System(t, features, 2))
		before := stepBack(sys)
		for i := 0; i < 10 && before != nil; i++ {
			g := around(t, sys)
			successors, _ := sys.Successors(ctx, g)
			want := slices.ContainsFunc(append(successors, g), func(h *graph.Graph) bool { return has(sys, h, sys.ErrorPatterns()...) })
			if has(sys, g, before...) != want {
				t.Fatalf("%s has an error now or after one step: %v; but the predecessors say otherwise", notation.Graph(g), want)
			}
		}
	})
}

// The cubes of a pattern, their text, and their matches in a sample must all say what the pattern says.
func TestCubesSayWhatTheirPatternSays(t *testing.T) {
	et.Check(t, 500, func(t *rapid.T) {
		sys := testgen.System(t, testgen.All&^testgen.Setup, 1)
		sys.Initial = []*graph.Graph{testgen.Graph(t, sys, 4, 9)}
		sys.Lemmas = []*rewrite.Pattern{{Graph: et.Graph("x")}} // with a bare node, all nodes are of one sort
		sys = ready(t, sys)
		g, p := sys.Initial[0], sys.ErrorPatterns()[0]
		v := newVocabulary(sys, true)
		cubes, s := v.cubes(p), &sample{vocabulary: v}
		r := &runner{vocabulary: v, walker: explore.Compile(sys).NewWalker(1), levels: 9}
		_, _ = r.walk(ctx, r.walker, s, explore.Walk{})
		some := false
		for _, c := range cubes {
			written, err := notation.ParsePattern(notation.Pattern(v.pattern(c)))
			if err != nil {
				t.Fatal(err)
			}
			found := has(sys, g, written)
			if some = some || found; found != (s.find(newPlan(c, 0), 0) != nil) {
				t.Fatalf("the graph has %s: %v; but the sample says otherwise", notation.Pattern(written), found)
			}
		}
		if some != has(sys, g, p) {
			t.Fatalf("the graph has a cube of the error: %v; but it is otherwise for the error", some)
		}
	})
}

func TestAQuestionIsOpenOnlyWhereAGuardAllows(t *testing.T) {
	sys := &system.System{Matching: rewrite.Injective, Simple: rewrite.Facts{All: true}, Errors: []*graph.Graph{et.Graph("In(p) In(q)")}}
	for text, want := range map[string]sat.Answer{"Out(p) !In(?) => In(p)": sat.Refuted, "Out(p) !In(p) => In(p)": sat.Satisfied} {
		rule, err := notation.ParseRule(notation.RuleText{Main: text})
		if err != nil {
			t.Fatal(err)
		}
		sys.Rules = []*rewrite.Rule{rule}
		v := newVocabulary(sys, true)
		q, c, got := newQuestion(v), v.cubes(sys.ErrorPatterns()[0])[0], sat.Refuted
		q.theory = []*exclusion{{cube: c}}
		q.overlaps(v.steps(ctx, sys, nil)[0], c, func() bool {
			got = q.solve()
			return got == sat.Refuted
		})
		if got != want {
			t.Errorf("%s: the answer is %v, want %v", text, got, want)
		}
	}
}
