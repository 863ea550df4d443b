package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/internal/slips"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/trace"
)

// matchingSlips warns where a verdict rests on what conflict-free matching does and its user may not expect.
func matchingSlips(ctx context.Context, r *Result) []string {
	var slip *source.Error
	switch {
	case r.System.Matching != rewrite.ConflictFree:
	case r.Trace != nil:
		slip = sharingStep(ctx, r.System, r.Trace)
	case r.Verdict == search.Safe || r.Verdict == search.SafeWithinBound:
		slip = coincidingError(ctx, r.System)
	}
	if slip == nil || ctx.Err() != nil {
		return nil
	}
	return []string{slip.Error()}
}

// sharingStep finds a step of the trace that is possible only because two items of its rule share one of the graph.
// An order that merges nodes needs nodes to be shared, so there only edges count.
func sharingStep(ctx context.Context, sys *System, t *trace.Trace) *source.Error {
	merges := order.Of(sys.Order).ContractsSome()
	cure := `conflict-free matching allows that; if they must differ, set matching = "injective"`
	if merges {
		cure += " under the subgraph order"
	}
	for i, step := range t.Steps {
		if step.Match == nil {
			continue
		}
		var shared string
		left := step.Match.Source
		if x, y := sharing(step.Match.Edges); x != y {
			shared = fmt.Sprintf("%s and %s on one edge", notation.Edge(left, left.Edges[x]), notation.Edge(left, left.Edges[y]))
		} else if x, y := sharing(step.Match.Nodes); x != y && !merges {
			shared = fmt.Sprintf("%s and %s on one node", left.Nodes[x], left.Nodes[y])
		} else {
			continue
		}
		rules := slices.DeleteFunc(sys.AllRules(), func(r *rewrite.Rule) bool { return r.Name != step.Rule })
		if len(rules) > 0 && !leadsApart(ctx, rules, step) {
			return source.Errorf(rules[0].Position, "step %d of the trace, by rule %q, matches %s; %s", i+1, step.Rule, shared, cure)
		}
	}
	return nil
}

// sharing returns two items with one image, or two zeros.
func sharing(images []int) (x, y int) {
	for y, image := range images {
		if x := slices.Index(images, image); x < y {
			return x, y
		}
	}
	return 0, 0
}

// leadsApart reports whether one of the first injective matches of the rules has the same result as the step.
func leadsApart(ctx context.Context, rules []*rewrite.Rule, step trace.Step) bool {
	tries := 100
	for _, r := range rules {
		for m := range r.Matches(ctx, step.Match.Target, rewrite.Injective) {
			if tries--; tries < 0 {
				return false
			} else if graph.Isomorphic(ctx, m.Result(), step.Graph) {
				return true
			}
		}
	}
	return false
}

// coincidingError looks, briefly, for a reachable graph that would have an error if
// its names could coincide as those of a rule can. Each edge still needs one of its own.
func coincidingError(ctx context.Context, sys *System) *source.Error {
	const work, mostGraphs = 50_000, 300
	errs, suspects := sys.ErrorPatterns(), suspectErrors(sys)
	if len(suspects) == 0 {
		return nil
	}
	forward := explore.Compile(sys).NewSearch(explore.Options{MaxStates: mostGraphs})
	_, _ = forward.Run(ctx, work) // what it has reached counts, however it ends
	for id := range forward.States {
		g := forward.Graph(id)
		for _, i := range suspects {
			loosened := *errs[i]
			loosened.Loose = graph.Identity(loosened.Graph).Nodes
			if e, f := loosened.Graph, loosened.First(ctx, g, sys.Simple); f != nil {
				if x, y := sharing(f.Nodes); x != y {
					return source.Errorf(sys.PlaceOf(e), "error graph %d is reached if %s and %s are one node, but the names of an error never coincide, as those of a rule may; "+
						`if that is an error too, add it to the list; if not, say "%[2]s != %[3]s", or match injectively`, i+1, e.Nodes[x], e.Nodes[y])
				}
			}
		}
	}
	return nil
}

// suspectErrors returns the small errors in which, for all that the rules show, two nodes with edges can be one.
func suspectErrors(sys *System) (suspects []int) {
	const largest = 24
	var company *slips.Company
	for i, p := range sys.ErrorPatterns() {
		g := p.Graph
		if len(g.Nodes)-len(p.Loose) < 2 || g.Size() > largest {
			continue
		}
		if company == nil {
			model := slips.NewModel(sys.Semantics(), sys.AllRules(), sys.Position)
			for _, start := range sys.Initial {
				model.Add(slips.Initial, &rewrite.Pattern{Graph: start}, sys.Position)
			}
			company = slips.NewCompany(model, true)
		}
		if company.Folds(g) {
			suspects = append(suspects, i)
		}
	}
	return suspects
}
