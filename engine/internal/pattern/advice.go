package pattern

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hypercover/hypercover/engine/notation"
)

// setbacks is what an attempt remembers of its failures, to tell a user.
type setbacks struct {
	stuck  *claim // the earliest claim for one of whose predecessors there was no guess
	rule   string // the rule that leads from that predecessor to it
	beyond *cube  // that predecessor

	failures []failure
}

// failure counts the guesses that were withdrawn and start alike.
type failure struct {
	first *cube
	n     int
}

func (s *setbacks) noteFailure(c *cube) {
	i := slices.IndexFunc(s.failures, func(f failure) bool {
		return len(c.lits) > 0 && len(f.first.lits) > 0 && f.first.lits[0].pred == c.lits[0].pred
	})
	if i < 0 {
		i, s.failures = len(s.failures), append(s.failures, failure{first: c})
	}
	s.failures[i].n++
}

// noteStuck is told of a claim for whose predecessor, the question's model, there is no guess.
func (a *attempt) noteStuck(c *claim) {
	if a.stuck == nil || c.source.ID < a.stuck.source.ID {
		if beyond := a.q.predecessor(); beyond != nil {
			a.stuck, a.rule, a.beyond = c, a.q.step.rule.Name, beyond
		}
	}
}

// Advice says, in a few sentences, how far the search has come and what might help it.
func (p *Prover) Advice() (advice []string) {
	// It is asked for after a stop too, and then takes a little more work.
	defer func(before meter) { p.v.meter = before }(p.v.meter)
	p.v.err = nil
	p.v.watch(context.Background(), p.v.work+mostOverrun/4)
	all := slices.Clone(p.attempts)
	if p.furthest != nil {
		all = append(all, p.furthest)
	}
	if len(all) == 0 {
		return nil
	}
	var failures []failure
	proved := slices.Clone(p.proved)
	for _, a := range all {
		proved, failures = append(proved, a.closed()...), append(failures, a.failures...)
	}
	advice = append(advice, p.provedSoFar(proved))
	if len(failures) > 0 {
		worst := slices.MaxFunc(failures, func(f, g failure) int { return f.n - g.n })
		advice = append(advice, fmt.Sprintf("guesses like %s kept failing (%d in all)", p.v.quote(worst.first), worst.n))
	}
	i := slices.IndexFunc(all, func(a *attempt) bool { return a.stuck != nil })
	if i < 0 {
		return advice
	}
	a := all[i]
	advice = append(advice, fmt.Sprintf("%s kept growing, by rule %q", p.v.quote(a.stuck.cube), a.rule))
	lemma := p.shrunk(a.beyond)
	hasFailed := func(b *attempt) bool {
		return slices.ContainsFunc(b.claims, func(c *claim) bool { return c.refuted() && c.subsumes(lemma) && lemma.subsumes(c.cube) })
	}
	switch {
	case p.v.err != nil:
		return advice
	case lemma == nil || a.stuck.subsumes(lemma) || slices.ContainsFunc(all, hasFailed):
		return append(advice, "no plain lemma is seen to cut that off: try one with a condition that says what must be there elsewhere, or record that in a ghost edge")
	default:
		return append(advice, fmt.Sprintf("if no graph can have %s, add that to lemmas", p.v.quote(lemma)))
	}
}

// provedSoFar names a few of the closed cubes, from the smallest to the largest.
func (p *Prover) provedSoFar(closed []*cube) string {
	// A closed set is unreachable only if no initial graph has any of it.
	const patience, none = time.Second, "no pattern is proved unreachable so far"
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	closed = minimal(closed)
	if len(closed) == 0 || slices.ContainsFunc(closed, func(c *cube) bool { return p.isInitial(ctx, c) }) || ctx.Err() != nil {
		return none
	}
	if closed = slices.DeleteFunc(closed, func(c *cube) bool { return c.mentions(setupKind) }); len(closed) == 0 {
		return none
	}
	slices.SortStableFunc(closed, func(c, d *cube) int { return len(c.lits) - len(d.lits) })
	var named []string
	for _, c := range slices.Compact([]*cube{closed[0], closed[len(closed)/2], closed[len(closed)-1]}) {
		named = append(named, p.v.quote(c))
	}
	return fmt.Sprintf("patterns proved unreachable so far: %d, such as %s", len(closed), strings.Join(named, " and "))
}

func (v *vocabulary) quote(c *cube) string { return "`" + notation.Pattern(v.pattern(c)) + "`" }

// closed returns the claims that are closed, as are all that they rest on. Those of the set-up are included.
func (a *attempt) closed() (cubes []*cube) {
	doubtful := map[*claim]bool{}
	for changed := true; changed; {
		changed = false
		for _, c := range a.claims {
			restsOnDoubt := func(r reason) bool {
				return slices.ContainsFunc(r.claims, func(other *claim) bool { return doubtful[other] })
			}
			if !doubtful[c] && (c.refuted() || len(c.open) > 0 || slices.ContainsFunc(c.reasons, restsOnDoubt)) {
				doubtful[c], changed = true, true
			}
		}
	}
	for _, c := range a.claims {
		if !doubtful[c] && !c.given {
			cubes = append(cubes, c.cube)
		}
	}
	return cubes
}

// shrunk returns a part of a cube that no sampled run reaches, and from which no literal can go. It returns nil if runs reach all of it.
func (p *Prover) shrunk(c *cube) *cube {
	part := func(lits []literal) *cube {
		nodes, renaming := nodesOf(lits, c.sorts)
		smaller := p.v.newCube(pick(c.sorts, nodes), (&cube{lits: lits}).renamed(&renaming), 0)
		if !p.v.bare && smaller.mentions(existsKind) || p.reached.find(newPlan(smaller, 0), 0) != nil || p.v.err != nil {
			return nil
		}
		return smaller
	}
	lits := slices.DeleteFunc(slices.Clone(c.lits), func(l literal) bool { return l.pred.level > p.runner.levels })
	best := part(lits)
	for i := len(lits) - 1; best != nil && i >= 0; i-- {
		fewer := slices.Delete(slices.Clone(lits), i, i+1)
		if smaller := part(fewer); smaller != nil {
			best, lits = smaller, fewer
		}
	}
	return best
}
