package system

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

// Ready returns the system as a search sees it: validated, with an order, without
// a bound that the order ignores, and with warnings of likely slips. It refuses,
// with a *source.Error, a system that the theory does not cover.
func (s *System) Ready(ctx context.Context) (*System, error) { return s.ready(ctx, (*System).refusal) }

// ReadyToRun is Ready for running forwards only. That needs no error and no bound, and takes rules that the order is not fit for.
func (s *System) ReadyToRun(ctx context.Context) (*System, error) {
	return s.ready(ctx, func(s *System, _ context.Context) error {
		for _, r := range s.AllRules() {
			if len(r.Forall) > 0 && s.Matching != rewrite.Injective {
				return source.Errorf(s.positionOf(r), "rule %q: %s", r.Name, forallNeedsInjective)
			}
		}
		return s.CheckLanguage()
	})
}

const forallNeedsInjective = `forall cannot be used with conflict-free matching, since its copies must be disjoint; set matching = "injective", or pass --matching injective`

func (s *System) ready(ctx context.Context, refusal func(*System, context.Context) error) (*System, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	ready := *s
	ofOrder := ready.fitOrder()
	if err := refusal(&ready, ctx); err != nil {
		return nil, err
	}
	ready.Initial = s.Starts()
	warnings := append(s.slips(ctx), ofOrder...)
	ready.Warnings = slices.Clone(s.Warnings)
	for _, w := range warnings {
		if !slices.Contains(ready.Warnings, w) {
			ready.Warnings = append(ready.Warnings, w)
		}
	}
	ready.examined = &ready
	return &ready, nil
}

func (s *System) refusal(ctx context.Context) error {
	if len(s.Errors) == 0 {
		return source.Errorf(s.Position, "the system has no error graph, so there is nothing to look for; %s",
			cmp.Or(s.Advice, `add errors = { "..." } to the model, or pass --errors FILE`))
	}
	if err := s.CheckLanguage(); err != nil {
		return err
	}
	does, name := order.Of(s.Order), order.Phrase(s.Order)
	if does.KeepsSome() && !s.Bound.Multiplicity.Set {
		return source.Errorf(s.Position, "%s needs a bound on multiplicity, or one backward step has infinitely many results; "+
			"add bound = { multiplicity = 2 } to the model, or pass --max-multiplicity 2", name)
	}
	merges, err := s.orderMerges(ctx)
	if err != nil {
		return err
	}
	if merges && s.Matching == rewrite.Injective {
		return source.Errorf(s.Position, "%s cannot be used with injective matching: a contraction may merge two matched nodes, so runs would be missed; "+
			"use conflict-free matching or the subgraph order", name)
	}
	for _, r := range s.AllRules() {
		refuse := func(format string, args ...any) error {
			return source.Errorf(s.positionOf(r), "rule %q: %s", r.Name, fmt.Sprintf(format, args...))
		}
		switch {
		case len(r.Unless) > 0 && merges:
			return refuse("unless cannot be used with %s: a contraction may create what the condition forbids, so runs would be missed; use the induced or the subgraph order", name)
		case len(r.Forall) == 0:
		case merges || does.KeepsSome():
			return refuse("forall cannot be used with %s: the backward step for whole neighbourhoods holds only for subgraphs; use the subgraph order with injective matching", name)
		case s.Matching != rewrite.Injective:
			return refuse(forallNeedsInjective)
		case !does.Declared():
			if same, err := stepsLikeSubgraph(ctx, s.Order, r); err != nil {
				return err
			} else if !same {
				return refuse("forall cannot be used with %s, whose steps are not those of the subgraph order; use the subgraph order", name)
			}
		}
	}
	return nil
}
