package verify

import (
	"context"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// states checks that a list holds the initial graphs and all their successors, and no error.
func (v *verifier) states(states []*graph.Graph) error {
	var listed graph.Set
	for _, g := range states {
		listed.Add(v.ctx, v.sys.Simple.Collapse(g).Target)
	}
	// starts is the initial graphs, and all that set-up rules make of them.
	var starts graph.Set
	for i, g := range v.sys.Initial {
		if starts.Add(v.ctx, g); listed.Index(v.ctx, g) == graph.Undefined {
			return Gapf("initial graph %d is not among the listed states", i+1)
		}
	}
	follow := func(g *graph.Graph, rules []*rewrite.Rule, reached *graph.Set) error {
		for m := range v.sys.MatchesOf(v.ctx, g, rules...) {
			next := m.Result()
			if listed.Index(v.ctx, next) == graph.Undefined {
				return Gapf("rule %q leads from the state %s to %s, which is not listed", m.Rule.Name, Quote(g), Quote(next))
			} else if reached != nil {
				reached.Add(v.ctx, next)
			}
		}
		return context.Cause(v.ctx)
	}
	for i := 0; i < len(starts.Graphs); i++ {
		if err := follow(starts.Graphs[i], v.sys.Setup, &starts); err != nil {
			return err
		}
	}
	for _, g := range listed.Graphs {
		if e, err := v.sys.FirstError(v.ctx, g); err != nil {
			return err
		} else if e != graph.Undefined {
			return Gapf("the state %s is above error %d", Quote(g), e+1)
		}
		if err := follow(g, v.sys.Rules, nil); err != nil {
			return err
		}
	}
	v.showf("the listed states hold the initial graphs and every successor of a listed state, and none is above an error")
	return nil
}
