package prove

import (
	"context"
	"fmt"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// idleRules warns of each rule that provably never fires: a system may be safe
// only because it is stuck. It gives up on a rule that is much work to settle.
func (c *checker) idleRules(ctx context.Context) []string {
	var warnings []string
	work := 32 * firstTurn
	for _, r := range c.sys.Rules {
		if c.forward.Fired(r) {
			continue
		}
		if !c.forward.Exhausted() {
			// Seeing the rule fire is the cheapest way to settle it.
			if t, err := c.forward.Run(ctx, 16*firstTurn); t != nil || err != nil {
				break // stopped, or at an error outside the bound: the exploration cannot go on
			}
			if c.forward.Fired(r) || c.prover.start(ctx) != nil {
				continue
			}
		}
		if (c.forward.Exhausted() || c.prover.neverMatches(ctx, r, &work)) && ctx.Err() == nil {
			warnings = append(warnings, fmt.Sprintf("rule %q never fires: it applies to no reachable graph, so the system may be safe for the wrong reason", r.Name))
		}
	}
	return warnings
}

// neverMatches reports whether it can prove that no reachable graph holds an image of the rule's left side.
func (p *prover) neverMatches(ctx context.Context, r *rewrite.Rule, work *int) bool {
	if verify.ExcludingTypeGraphs(ctx, p.invariants.typeGraphs, r.Left()) >= 0 {
		return true
	}
	const mostImages = 256
	var images []*graph.Graph
	count := 0
	for quotient := range rewrite.Quotients(ctx, r.Morphism, p.sys.Matching) {
		if count++; count > mostImages {
			return false
		}
		if !p.invariants.exclude(ctx, quotient.Target) {
			images = append(images, quotient.Target)
		}
	}
	if len(images) == 0 {
		return true
	}
	if *work <= 0 {
		return false
	}
	before := p.invariants.work + p.sample.work
	s, done, err := p.guess(ctx, images, 8*firstTurn)
	*work -= s.Work() + p.invariants.work + p.sample.work - before
	return done && err == nil
}
