package prove

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/internal/pattern"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// idleByPatterns returns those of the rules whose left sides, with their conditions, the search by
// patterns can prove unreachable. It starts from that search's proof of safety, which often says so already.
// The rules that its runs apply go into known.fired.
func idleByPatterns(ctx context.Context, known *knowledge, rules []*rewrite.Rule, budget int) (idle []*rewrite.Rule) {
	sys := withErrors(known.sys)
	// A lemma is matched injectively. Without any condition, the search over graphs says as much.
	hasConditions := known.backward == nil || known.lemmas != nil || slices.ContainsFunc(sys.Rules, func(r *rewrite.Rule) bool { return len(r.Unless) > 0 })
	if len(rules) == 0 || sys.Matching != rewrite.Injective || !patternsApply(sys) || !hasConditions {
		return nil
	}
	sys.Lemmas = nil
	for _, rule := range rules {
		sys.Lemmas = append(sys.Lemmas, rule.Pattern())
	}
	prover, err := pattern.New(ctx, explore.Compile(sys))
	if err != nil {
		return nil
	} else if known.lemmas != nil {
		prover.Assume(known.lemmas.Patterns)
	}
	const rate = 20                                      // the search's work for each unit of the budget
	_, _ = prover.Run(ctx, prover.Work()+rate*budget, 1) // however it ends, its best proof holds
	known.noteFired(prover.Fired())
	for i, rule := range rules {
		if proof := prover.Best(); proof != nil && !slices.Contains(proof.Unproved, i) {
			idle = append(idle, rule)
		}
	}
	return idle
}

// idleProver shows that left sides are unreachable, by invariants and by guessing.
type idleProver struct {
	guessing
	budget int // what is left for all rules together
}

// neverMatches reports whether it can prove that no reachable graph holds an image of the rule's left side.
func (p *idleProver) neverMatches(ctx context.Context, r *rewrite.Rule) bool {
	before := p.invariants.Work
	images, ok := p.images(ctx, r)
	if p.budget -= p.invariants.Work - before; !ok || ctx.Err() != nil {
		return false
	} else if len(images) == 0 {
		return true
	}
	if p.known.backward == nil {
		return false
	} else if ready, _ := p.prepare(ctx); !ready {
		return false
	}
	before = p.work()
	_, done, err := p.search(ctx, images, min(p.budget, idleEachRule))
	p.budget -= p.work() - before
	return done && err == nil && ctx.Err() == nil
}

// images returns the graphs that a match of the rule can have as its image, but
// for those that break an invariant. It reports false if it cannot list them.
func (p *idleProver) images(ctx context.Context, r *rewrite.Rule) (images []*graph.Graph, ok bool) {
	sys, left := p.known.sys, r.Left()
	if !order.Of(sys.Order).Proved() || len(r.Guard.Loose) > 0 || !sys.Simple.IsZero() && left.Multiplicity() > 1 {
		return nil, false // its items may coincide in ways that the quotients do not list
	}
	const most = 256
	count := 0
	for quotient := range rewrite.Quotients(ctx, r.Morphism, sys.Matching) {
		if count++; count > most {
			return nil, false
		}
		if p.invariants.Find(ctx, quotient.Target) == nil {
			images = append(images, quotient.Target)
		}
	}
	return images, true
}
