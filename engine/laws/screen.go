package laws

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/system"
)

// Failure is a law that Screen saw fail.
type Failure struct {
	Law     Law
	Warning string
}

// Screening is what a search needs to know of its order before it starts.
type Screening struct {
	Failures []Failure

	// Beyond, unless empty, is a law that fails only outside the bound. A search
	// inside is right, but cannot show anything of the runs that leave it.
	Beyond Law

	// Likeness is set if the order seems to keep the laws.
	Likeness order.Likeness
}

// Quick returns the failures of Screen.
func Quick(ctx context.Context, model *system.System) (failures []Failure, err error) {
	screening, err := Screen(ctx, model)
	return screening.Failures, err
}

// Screen runs a short round of the laws for the system's order and bound. Every
// label and every rule has cases of its own, so others cannot crowd it out. It
// leaves out what holds by argument, and compatibility, because a search marks
// each step of a trace that the rules cannot take.
func Screen(ctx context.Context, model *system.System) (Screening, error) {
	const size = 6
	o := cmp.Or[order.Order](model.Order, order.Subgraph)
	does, class := order.Of(o), model.Class()
	if does.Proved() && class.Within == nil && (!does.ContractsSome() || !class.IsSet()) {
		return Screening{}, nil
	}
	s, err := newSuite(ctx, o, Options{Model: model, Size: size}, quickBudget)
	if err != nil {
		return Screening{}, err
	}
	s.quick = true
	report, err := s.run(s.openLaws)
	if err != nil {
		return Screening{}, err
	}
	var found Screening
	for _, outcome := range report.Outcomes {
		if outcome.Counterexample == nil {
			continue
		}
		law, why := outcome.Law, outcome.Counterexample.Summary
		warning := fmt.Sprintf("order %q fails the law of %s, so %s. %s See hypercover laws with --model.", report.Order, law.Title(), law.Consequence(), why)
		if does.Proved() {
			warning = fmt.Sprintf("the bound is not downward closed under %s, so %s. %s Choose a bound that holds all that is below each of its graphs.", order.Phrase(o), law.Consequence(), why)
		}
		if found.Failures = append(found.Failures, Failure{law, warning}); law != DownwardClosure {
			s.likeness = order.Likeness{}
		}
	}
	if !does.Proved() {
		found.Likeness = s.likeness
		if report.Outcomes[0].Status != Failed {
			found.Beyond, err = s.failsBeyond()
		}
	}
	return found, err
}

// openLaws returns the laws, with those skipped that follow from what is known of the order.
func (s *suite) openLaws() []law {
	laws, does := s.laws(), order.Of(s.order)
	if !s.likeness.Exact {
		return laws
	}
	like := order.Of(s.likeness.Envelope)
	for i := range laws {
		l := &laws[i]
		switch {
		case l.Law == DownwardClosure && s.class.Within == nil:
			l.small, l.always, l.random = nil, nil, nil // the argument decides
		case l.Law == DownwardClosure:
		case does.Proved():
			l.skip = "holds by argument"
		case l.Law == Leq && !order.SearchesSteps(s.order):
		case l.Law == Complements && (like.KeepsSome() || order.HasComplements(s.order)):
		case like.ContractsSome() && (l.Law == Closure && s.injective() || l.Law == Conditions):
		default:
			l.skip = "holds for the declared order with the same steps"
		}
	}
	return laws
}

// failsBeyond tries the law of complements without the bound. No other law's cases are kept to it.
func (s *suite) failsBeyond() (Law, error) {
	if !s.class.IsSet() || order.HasComplements(s.order) || s.likeness.Exact && order.Of(s.likeness.Envelope).DeletesAll() {
		return "", nil // with further complements, a search never speaks of what is outside
	}
	s.class = order.Bound{}
	for _, t := range slices.Concat(s.danglingEdges(), s.suspectRewritings()) {
		if c, err := s.complemented(t); c != nil || errors.As(err, new(*badStep)) {
			return Complements, nil
		} else if err != nil && !errors.Is(err, errTooLarge) {
			return "", err
		}
	}
	return "", context.Cause(s.ctx)
}
