package search

import (
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// state returns all that the search has found, the entries first.
func (s *Search) state() *State {
	if s.method == nil || s.restoring {
		if s.options.Resume != nil {
			return s.options.Resume.State
		}
		return nil
	}
	// Of an entry, only the stage ever changes; a waiting graph does not change at all.
	entries, waiting, stages := s.entries, slices.Clone(s.waiting.bySize), make([]Stage, len(s.entries))
	for i := range entries {
		stages[i] = entries[i].stage
	}
	found := func(text []byte, c *candidate, stage Stage) ([]byte, Found) {
		return s.alphabet.AppendText(text, c.graph), Found{Parent: int(c.parent), Rule: int(c.rule), Stage: stage}
	}
	return &State{Round: s.round, Len: len(entries) + s.waiting.len, At: func(i int, text []byte) ([]byte, Found) {
		if i < len(entries) {
			return found(text, &entries[i].candidate, stages[i])
		}
		size := 0
		for i -= len(entries); i >= len(waiting[size]); size++ {
			i -= len(waiting[size])
		}
		return found(text, &waiting[size][i], Waiting)
	}}
}

// damaged is the error for a saved search that cannot be taken up. It says what is wrong with it.
type damaged string

func (d damaged) Error() string {
	return "cannot resume: the saved search " + string(d) + "; start again without resuming"
}

const errDamaged = damaged("is damaged")

// restore takes up a saved state of the same system.
func (s *Search) restore(ctx context.Context, saved *Result) error {
	s.restoring = true
	found := make([]entry, saved.State.Len)
	err := s.inParallel(ctx, len(found), func(w *worker, i int) error {
		text, f := saved.State.At(i, nil)
		g, err := notation.ParseGraph(string(text))
		if err != nil || !s.fits(g, f) {
			return errDamaged
		}
		found[i] = entry{candidate: candidate{graph: w.view.Pack(g), parent: int32(f.Parent), rule: int32(f.Rule)}, stage: f.Stage}
		return nil
	})
	if len(found) == 0 {
		err = errDamaged
	}
	for i := 0; err == nil && i < len(found); i++ {
		if int(found[i].parent) >= len(s.entries) || found[i].stage != Waiting && i > len(s.entries) {
			err = errDamaged
		} else if saved.State.Unsealed {
			err = s.recheck(ctx, &found[i])
		}
		switch {
		case err != nil:
		case found[i].stage == Waiting:
			err = s.waiting.push(ctx, found[i].candidate)
		default:
			s.keep(found[i])
			err = stopped(ctx)
		}
	}
	if err == nil && saved.State.Unsealed {
		err = s.recheckDone(ctx)
	}
	s.restoring, s.cut, s.round = err != nil, true, saved.State.Round
	s.stats.Expanded, s.stats.Candidates, s.sampled = saved.Stats.Expanded, saved.Stats.Candidates, saved.Stats.Expanded
	s.stats.History = slices.Clone(saved.Stats.History)
	return err
}

// sameSystem refuses to resume a result that was computed for something else.
func sameSystem(sys *system.System, saved *Result) error {
	old := saved.System
	sameGraph := func(a, b *graph.Graph) bool { return graph.Isomorphic(context.Background(), a, b) }
	sameRule := func(a, b *rewrite.Rule) bool { return reflect.DeepEqual(normalText(a), normalText(b)) }
	samePattern := func(a, b *rewrite.Pattern) bool {
		return a.IsZero() && b.IsZero() && sameGraph(a.Graph, b.Graph) || notation.Pattern(a) == notation.Pattern(b)
	}
	var differs string
	switch {
	case old == nil || !slices.EqualFunc(sys.Rules, old.Rules, sameRule):
		differs = "rules differ"
	case !slices.EqualFunc(sys.Setup, old.Setup, sameRule):
		differs = "set-up rules differ"
	case slices.ContainsFunc(sys.Labels(), func(l graph.Label) bool { return sys.Simple.Has(l.Name) != old.Simple.Has(l.Name) }):
		differs = "simple labels differ"
	case !slices.EqualFunc(sys.ErrorPatterns(), old.ErrorPatterns(), samePattern):
		differs = "error graphs differ"
	case !slices.EqualFunc(sys.Initial, old.Initial, sameGraph):
		differs = "initial graphs differ"
	case old.Order == nil || !order.Same(order.On(sys.Order, sys.Labels()), order.On(old.Order, sys.Labels())):
		differs = "order differs"
	case sys.Matching != old.Matching:
		differs = "matching differs"
	case sys.Bound.String() != old.Bound.String():
		differs = fmt.Sprintf("bound was %s, and is now %s", old.Bound, sys.Bound)
	case !sameCode(sys.Code, old.Code):
		differs = "scripts for the order or the bound differ"
	default:
		return nil
	}
	return fmt.Errorf("cannot resume: the result is for another model (its %s); use the model and the flags that it was made with", differs)
}

// normalText writes a rule as it would be written after having been stored.
func normalText(r *rewrite.Rule) notation.RuleText {
	text := notation.Rule(r)
	if read, err := notation.ParseRule(text); err == nil {
		return notation.Rule(read)
	}
	return text
}

// sameCode compares the scripts' text and how they were run, but not what their files are called.
func sameCode(a, b *system.Code) bool {
	if a == nil || b == nil {
		return a == b
	}
	settings := func(c *system.Code) map[string]string {
		all := maps.Clone(c.Settings)
		maps.DeleteFunc(all, func(key, _ string) bool { return strings.HasSuffix(key, ".file") })
		return all
	}
	return slices.Equal(slices.Sorted(maps.Values(a.Files)), slices.Sorted(maps.Values(b.Files))) && maps.Equal(settings(a), settings(b))
}

// fits reports whether a saved graph can be one of this search.
func (s *Search) fits(g *graph.Graph, f Found) bool {
	rules := len(s.sys.Rules)
	if f.Parent == graph.Undefined {
		rules = len(s.sys.Errors)
	}
	return f.Parent >= graph.Undefined && f.Rule >= 0 && f.Rule < rules && f.Stage <= Dropped && !slices.ContainsFunc(g.Edges, func(e graph.Edge) bool {
		arity, known := s.alphabet.Arity(e.Label)
		return known && arity != len(e.Nodes) || !known && s.tuned != nil
	})
}
