package explore_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/internal/testgen"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

var ctx = context.Background()

// forEachKind tries a property on random systems of every kind.
func forEachKind(t *testing.T, cases int, property func(*rapid.T, *system.System)) {
	for _, kind := range enginetest.Kinds() {
		t.Run(kind.String(), func(t *testing.T) {
			enginetest.Check(t, cases, func(t *rapid.T) {
				sys := enginetest.RandomSystem(t, kind, 4)
				sys.Initial = append(sys.Initial, enginetest.Grow(t, enginetest.WithNodes(sys.Rules[0].Left(), 1), sys.Labels(), 4))
				property(t, sys)
			})
		})
	}
	for _, features := range []testgen.Features{testgen.All, testgen.All &^ testgen.Merge &^ testgen.Forall, testgen.All&^testgen.Merge | testgen.OnlySimple} {
		t.Run(fmt.Sprint(features), func(t *testing.T) {
			enginetest.Check(t, 6*cases, func(t *rapid.T) {
				sys := testgen.System(t, features, 4)
				sys.Initial = append(sys.Starts(), testgen.Graph(t, sys, 4, 9))
				property(t, sys)
			})
		})
	}
}

func hasError(sys *system.System, g *graph.Graph) bool {
	e, _ := sys.FirstError(ctx, g)
	return e != graph.Undefined
}

// space is all that a search reports.
type space struct {
	*explore.Search
	graphs graph.Set
	steps  map[[2]int][]int // by graph and rule
	kinds  map[explore.Kind][]int
	length int // of the trace, or -1
}

// explored runs a search to its end, in turns that start small enough to cut steps short.
func explored(t enginetest.Failer, sys *system.System, options explore.Options) *space {
	s := &space{steps: map[[2]int][]int{}, kinds: map[explore.Kind][]int{}, length: -1}
	options.Visit = func(state *explore.State) {
		if id, added := s.graphs.Add(ctx, state.Graph()); !added {
			t.Fatalf("graph %d, %s, is reached twice", id, notation.Graph(state.Graph()))
		}
	}
	options.Step = func(from, rule, to int) { s.steps[[2]int{from, rule}] = append(s.steps[[2]int{from, rule}], to) }
	options.Note = func(id int, kind explore.Kind) { s.kinds[kind] = append(s.kinds[kind], id) }
	s.Search = explore.Compile(sys).NewSearch(options)
	for until := 10; !s.Ended(); until = min(2*until, math.MaxInt/4) {
		if trace, err := s.Run(ctx, until); err != nil {
			t.Fatalf("%v", err)
		} else if trace != nil {
			s.length = len(trace.Steps)
		}
	}
	return s
}

func TestSearchAgreesWithThePlainStep(t *testing.T) {
	steps, traces := 0, 0
	forEachKind(t, 16, func(t *rapid.T, sys *system.System) {
		const mostNodes = 5
		s := explored(t, sys, explore.Options{MaxNodes: mostNodes, MaxStates: 25})
		fired := make([]int, len(s.Fired))
		for id, g := range s.graphs.Graphs {
			if got := slices.Contains(s.kinds[explore.Failing], id); got != hasError(sys, g) {
				t.Fatalf("%s has an error: %t", notation.Graph(g), got)
			}
			if id >= s.Expanded {
				continue
			}
			alive, initial := false, slices.Contains(s.kinds[explore.Initial], id)
			for i, r := range sys.AllRules() {
				if i >= len(sys.Rules) && (!initial || s.Full()) {
					break // a search that is cut short may still have had to come back to this graph
				}
				alone := *sys
				alone.Rules = append(alone.Rules[:0:0], r)
				all, _ := alone.Successors(ctx, g)
				alive = alive || len(all) > 0 && i < len(sys.Rules)
				want := slices.DeleteFunc(slices.Clone(all), func(h *graph.Graph) bool { return len(h.Nodes) > mostNodes })
				var got []*graph.Graph
				for _, to := range s.steps[[2]int{id, i}] {
					if got = append(got, s.Graph(to)); i >= len(sys.Rules) && !slices.Contains(s.kinds[explore.Initial], to) {
						t.Fatalf("set-up rules make %s, which is not noted as initial", notation.Graph(s.Graph(to)))
					}
				}
				t.Logf("%s by %s", notation.Graph(g), r.Name)
				enginetest.SameGraphs(t, got, want)
				steps, fired[i] = steps+len(got), fired[i]+len(want)+min(len(all)-len(want), 1)
			}
			if alive == slices.Contains(s.kinds[explore.Deadlock], id) {
				t.Fatalf("%s is a deadlock: %t", notation.Graph(g), alive)
			}
		}
		if !s.Full() && !slices.Equal(fired, s.Fired) {
			t.Fatalf("the rules fired %v times, want %v", s.Fired, fired)
		}
		if (s.length >= 0) != (s.Failing > 0) {
			t.Fatalf("%d graphs have an error, and the trace has length %d", s.Failing, s.length)
		}
		traces += min(max(s.length, 0), 1)
	})
	if steps < 2000 || traces < 10 {
		t.Errorf("only %d steps and %d traces were compared", steps, traces)
	}
}

func TestWalksFollowThePlainStep(t *testing.T) {
	steps := 0
	forEachKind(t, 6, func(t *rapid.T, sys *system.System) {
		w := explore.Compile(sys).NewWalker(uint64(enginetest.Draw(t, 100)))
		for run := range 2 {
			var last *graph.Graph
			visits := 0
			found, err := w.Run(ctx, explore.Walk{Steps: 6, MaxNodes: 6, Biased: run == 1, Visit: func(s *explore.State) bool {
				if last != nil && hasError(sys, last) {
					t.Fatalf("the run went on from the error in %s", notation.Graph(last))
				}
				last, visits = s.Graph(), visits+1
				return last.Size() < 30
			}})
			if err != nil || (found != nil) != hasError(sys, last) || found != nil && len(found.Steps) >= visits {
				t.Fatalf("the run of %d steps to %s gave %v, %v", visits-1, notation.Graph(last), found, err)
			}
			whole, err := w.Trace(ctx) // which replays it
			if err != nil || len(whole.Steps) != visits-1 || !graph.Isomorphic(ctx, whole.Last(), last) {
				t.Fatalf("the trace to %s is %v, %v", notation.Graph(last), whole, err)
			}
			if next, _ := sys.Successors(ctx, last); w.Deadlock && len(next) > 0 {
				t.Fatalf("%s is no deadlock", notation.Graph(last))
			}
			steps += len(whole.Steps)
		}
	})
	if steps < 300 {
		t.Errorf("only %d steps were taken", steps)
	}
}

// Colour refinement cannot tell unions of rings apart, so these counts need the plain test behind it.
func TestGraphsAreCountedUpToIsomorphism(t *testing.T) {
	for _, c := range []struct {
		name, initial string
		rules         []string
		want          int
	}{
		{"partitions of 8", notation.Graph(enginetest.Ring(8, "E")), []string{
			"E(a,b) E(c,d) => E(a,d) E(c,b)", "E(a,b) E(b,c) => E(a,c) E(b,b)", "E(a,b) E(b,a) => E(a,a) E(b,b)"}, 22},
		{"simple graphs on 5 nodes", "a b c d e", []string{"a b => E(a,b) E(b,a)"}, 34},
		{"directed graphs on 4 nodes", "a b c d", []string{"a b => E(a,b)"}, 218},
	} {
		sys := &system.System{Order: order.Subgraph, Matching: rewrite.Injective, Initial: enginetest.Graphs(c.initial)}
		for i, text := range c.rules {
			unless := []string{"E(a,b)"}
			if len(c.rules) > 1 {
				unless = nil
			}
			sys.Rules = append(sys.Rules, enginetest.Rule(fmt.Sprint(i), text, unless...))
		}
		one, three := explored(t, sys, explore.Options{}), explored(t, sys, explore.Options{Workers: 3})
		if one.States != c.want || !one.Complete() {
			t.Errorf("%s: %d graphs, want %d", c.name, one.States, c.want)
		}
		if fmt.Sprint(one.Counts, one.steps, one.Work()) != fmt.Sprint(three.Counts, three.steps, three.Work()) {
			t.Errorf("%s: three goroutines give %v, and one gives %v", c.name, three.Counts, one.Counts)
		}
	}
}

// A net with many transitions has its rules looked up, and has more places than a word has bits.
func TestLargeNetsAgreeWithThePlainStep(t *testing.T) {
	enginetest.Check(t, 3, func(t *rapid.T) {
		places := func(most int) (text string) {
			for range 1 + enginetest.Draw(t, most) {
				text += fmt.Sprintf("P%d() Q%d(x) ", enginetest.Draw(t, 70), enginetest.Draw(t, 2)*enginetest.Draw(t, 200))
			}
			return text
		}
		sys := &system.System{Order: order.Subgraph, Matching: rewrite.Injective, Rules: []*rewrite.Rule{enginetest.Rule("idle", "x => x")}}
		for i := range 150 {
			sys.Rules = append(sys.Rules, enginetest.Rule(fmt.Sprint(i), places(2)+"=> "+places(3)))
		}
		sys.Initial = enginetest.Graphs(places(1) + notation.Graph(sys.Rules[1].Left()) + " " + notation.Graph(sys.Rules[2].Left()))
		s := explored(t, sys, explore.Options{MaxStates: 60})
		for id, g := range s.graphs.Graphs[:s.Expanded] {
			var got graph.Set
			for i := range sys.Rules {
				for _, to := range s.steps[[2]int{id, i}] {
					got.Add(ctx, s.Graph(to))
				}
			}
			want, _ := sys.Successors(ctx, g)
			enginetest.SameGraphs(t, got.Graphs, want)
		}
		if s.Expanded < 2 {
			t.Fatalf("only %d graphs were expanded", s.Expanded)
		}
	})
}

// Two counters have too many pairs of values for a narrow search, which must not pass for a complete one.
func TestNarrowSearchGetsDeepAndKnowsThatItLeftOut(t *testing.T) {
	const length = 40
	sys := &system.System{Order: order.Subgraph, Initial: enginetest.Graphs("A0() B0()")}
	for i := range length {
		for _, counter := range []string{"A", "B"} {
			sys.Rules = append(sys.Rules, enginetest.Rule("count", fmt.Sprintf("%s%d() => %[1]s%[3]d()", counter, i, i+1)))
		}
	}
	if s := explored(t, sys, explore.Options{Width: 1}); s.Complete() || s.States > 2*length+1 || s.Depth < length-1 {
		t.Errorf("at width 1, the search is complete: %t, with %+v", s.Complete(), s.Counts)
	}
	sys.Errors = enginetest.Graphs(fmt.Sprintf("A%d() B%[1]d()", length))
	if s := explored(t, sys, explore.Options{Width: 2}); s.length != 2*length {
		t.Errorf("at width 2, the trace has length %d", s.length)
	}
}

// The work on a graph must follow its size, however symmetric or long it is.
func TestLargeGraphsTakeLittleWork(t *testing.T) {
	const n = 3000
	for _, c := range []struct {
		name, each, once string
		perItem          int
	}{
		{"star", "L(hub,v%[1]d)", "T(hub)", 50},
		{"pairs", "L(v%[1]d,w%[1]d)", "T(v0)", 100},
		{"chain", "L(v%[1]d,v%[2]d)", "T(v0)", 4000},
	} {
		var text strings.Builder
		for i := range n {
			fmt.Fprintf(&text, c.each+" ", i, i+1)
		}
		sys := &system.System{Order: order.Subgraph, Matching: rewrite.Injective, Initial: enginetest.Graphs(text.String() + c.once),
			Rules: []*rewrite.Rule{enginetest.Rule("pass", "T(a) L(a,b) => L(a,b) T(b)")}}
		s := explore.Compile(sys).NewSearch(explore.Options{MaxStates: 2})
		if _, err := s.Run(ctx, c.perItem*n); err != nil || !s.Ended() || s.States != 2 {
			t.Errorf("%s: %d graphs after %d work, %v", c.name, s.States, s.Work(), err)
		}
	}
}
