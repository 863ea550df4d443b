// Package audit looks for evidence against a verdict that rests on laws which
// were only sampled: those of an order that is given by its steps, and the
// downward closure of a class that is given by a function. It rewrites forwards,
// which needs no law. Its effort is counted in work, so that every run does the same.
package audit

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

// State is a reachable graph, with the way to it.
type State struct {
	Graph *graph.Graph

	parent         *State // nil for an initial graph
	rule           string
	initial, steps int
}

// trace returns the run that leads to the state, not yet replayed.
func (s *State) trace(errorGraph int) *trace.Trace {
	t := &trace.Trace{Initial: s.initial, Error: errorGraph}
	for ; s.parent != nil; s = s.parent {
		t.Steps = append(t.Steps, trace.Step{Rule: s.rule, Graph: s.Graph})
	}
	slices.Reverse(t.Steps)
	t.Start = s.Graph
	return t
}

// Reach visits graphs that runs inside the bound reach, each once up to
// isomorphism, until visit returns false.
//
// It explores twice, each time until it has built so many nodes and edges. First
// it takes only the rules that lead towards the labels of the errors, smallest
// graphs first: that goes deep, and unrelated rules take nothing from it. Then
// it takes all rules, breadth first.
func Reach(ctx context.Context, sys *system.System, bound order.Bound, work int, visit func(*State) (bool, error)) error {
	var visited graph.Set
	once := func(s *State) (bool, error) {
		if _, added := visited.Add(ctx, s.Graph); !added {
			return true, nil
		}
		return visit(s)
	}
	for _, x := range []*exploration{
		{rules: Relevant(sys), rank: func(s *State) int { return s.Graph.Size() }},
		{rules: sys.Rules, rank: func(s *State) int { return s.steps }},
	} {
		x.bound, x.work, x.visit = bound, work, once
		if more, err := x.run(ctx, sys); !more || err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

type exploration struct {
	rules []*rewrite.Rule
	rank  func(*State) int // the lowest is expanded first
	bound order.Bound
	work  int // what is left
	visit func(*State) (bool, error)
	seen  graph.Set
	open  []*State // sorted by rank
}

// run returns false if visit has.
func (x *exploration) run(ctx context.Context, sys *system.System) (more bool, err error) {
	for i, g := range sys.Initial {
		if more, err := x.reach(ctx, &State{Graph: g, initial: i}); !more || err != nil {
			return false, err
		}
	}
	for len(x.open) > 0 && x.work > 0 && ctx.Err() == nil {
		from := x.open[0]
		x.open = x.open[1:]
		for _, r := range x.rules {
			const mostMatches = 16 // so that a rule with very many leaves work for the others
			matches := 0
			for m := range r.Matches(ctx, from.Graph, sys.Matching) {
				next := &State{m.Result(), from, r.Name, from.initial, from.steps + 1}
				x.work -= 1 + next.Graph.Size()
				if more, err := x.reach(ctx, next); !more || err != nil {
					return false, err
				}
				if matches++; matches == mostMatches || x.work <= 0 {
					break
				}
			}
		}
	}
	return true, nil
}

func (x *exploration) reach(ctx context.Context, s *State) (more bool, err error) {
	if _, added := x.seen.Add(ctx, s.Graph); !added {
		return true, nil
	}
	if inside, err := x.bound.Contains(ctx, s.Graph); !inside || err != nil {
		return true, err
	}
	at, _ := slices.BinarySearchFunc(x.open, x.rank(s), func(t *State, rank int) int { return 2*(x.rank(t)-rank) - 1 })
	x.open = slices.Insert(x.open, at, s)
	return x.visit(s)
}

// Relevant returns the rules that create an edge with a label of an error, or
// with one that such a rule needs, and so on; and those that delete an edge which
// such a rule forbids. Those nearest to the errors come first.
func Relevant(sys *system.System) (rules []*rewrite.Rule) {
	wanted, unwanted, taken := map[string]bool{}, map[string]bool{}, map[*rewrite.Rule]bool{}
	note := func(labels map[string]bool, graphs ...*graph.Graph) {
		for _, label := range graph.Labels(graphs...) {
			labels[label.Name] = true
		}
	}
	// The target of f has an edge with one of the labels that comes from no edge of its source.
	brings := func(f *graph.Morphism, labels map[string]bool) bool {
		for e, origin := range f.Inverse().Edges {
			if origin == graph.Undefined && labels[f.Target.Edges[e].Label] {
				return true
			}
		}
		return false
	}
	helps := func(f *graph.Morphism) bool {
		return f.MergesNodes() || brings(f, wanted) || brings(f.Inverse(), unwanted)
	}
	note(wanted, sys.Errors...)
	for before := -1; before < len(taken); {
		before = len(taken)
		for _, r := range sys.Rules {
			if !taken[r] && (helps(r.Morphism) || slices.ContainsFunc(r.Forall, helps)) {
				taken[r], rules = true, append(rules, r)
				note(wanted, r.Left())
				note(unwanted, r.Unless...)
			}
		}
	}
	return rules
}
