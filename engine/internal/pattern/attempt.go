package pattern

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/sat"
	"github.com/hypercover/hypercover/engine/internal/verify"
)

// claim is a cube that an attempt takes to be unreachable, until it is refuted.
type claim struct {
	exclusion
	plan *plan
	idle []*predicate // those that it has although its question did not need them

	given   bool            // it needs no proof
	balance *result.Balance // what it then follows from, if not from Assume

	open    []int // the steps that are not yet shown to keep it away
	reasons []reason
	checked [2]int // how much of the two samples is known to lack it
	visited int
}

// reason lists the claims by which a step is shown to keep a claim away.
type reason struct {
	step   int
	claims []*claim
}

func (c *claim) refuted() bool { return c.source.Withdrawn }

// attempt looks for a proof in one language. It blocks each predecessor of a claim by a guess. Where
// the language has none, no proof in it can exclude that predecessor, nor what follows from it. Those
// graphs join the attempt's own sample, and the claims that they have are withdrawn.
type attempt struct {
	*Prover
	language
	speaks   []bool // by predicate: whether guesses may have it
	misled   []int  // by predicate: the wrong guesses that had it without need
	sayables map[[width]int32][]literal
	guesser  guesser
	q        *question

	claims   []*claim
	goal     claim // its steps are the errors, which the claims must exclude
	supposed sample
	refuted  map[string]bool
	failed   bool
	spent    int

	queue []*claim // the claims that the goal rests on so far
	done  int      // how many of them are closed
	depth int

	lemmaClaims []*claim
	wantsLemmas bool // they count as part of the goal
	setbacks
}

func (p *Prover) newAttempt(l language) *attempt {
	a := &attempt{Prover: p, language: l, q: newQuestion(p.v), supposed: sample{vocabulary: p.v}, refuted: map[string]bool{}}
	a.guesser.attempt, a.goal.source = a, &sat.Source{}
	a.assume(p.given, nil)
	for i := range p.balances {
		a.assume(p.v.allCubes(verify.RuledOut(p.sys, p.balances[i:i+1])), &p.balances[i])
	}
	for _, c := range slices.Concat(p.lemmas...) {
		a.lemmaClaims = append(a.lemmaClaims, a.claim(c))
	}
	for i := range p.errors {
		a.goal.open = append(a.goal.open, i)
	}
	a.chooseWords()
	a.review()
	return a
}

// assume makes claims that need no proof.
func (a *attempt) assume(cubes []*cube, from *result.Balance) {
	for _, c := range cubes {
		made := a.claim(c)
		made.open, made.given, made.balance = nil, true, from
		for _, l := range c.lits {
			l.pred.telling = true
		}
	}
}

func (a *attempt) claim(c *cube) *claim {
	made := &claim{exclusion: exclusion{c, &sat.Source{ID: len(a.claims)}}, plan: newPlan(c, 0)}
	reach := a.v.reachOf(c)
	for i, s := range a.steps {
		if reach.by(s) {
			made.open = append(made.open, i)
		}
	}
	a.v.work += len(a.steps)
	a.claims, a.q.theory = append(a.claims, made), append(a.q.theory, &made.exclusion)
	return made
}

// find looks for a cube in both samples.
func (a *attempt) find(p *plan) *matcher {
	if m := a.supposed.find(p, 0); m != nil {
		return m
	}
	return a.reached.find(p, 0)
}

// review withdraws the claims that the samples have come to contradict, and starts again from the goal.
func (a *attempt) review() {
	for _, c := range a.claims {
		for i, s := range []*sample{&a.reached, &a.supposed} {
			if c.refuted() || c.given {
				break
			} else if m := s.find(c.plan, c.checked[i]); m != nil {
				m.block.useful = true
				a.withdraw(c)
			}
			c.checked[i] = s.size
		}
	}
	a.q.theory = slices.DeleteFunc(a.q.theory, func(e *exclusion) bool { return e.source != nil && e.source.Withdrawn })
	a.v.serials++
	a.queue, a.done, a.goal.visited = append(a.queue[:0], &a.goal), 0, a.v.serials
	if a.wantsLemmas {
		a.enqueue(slices.DeleteFunc(slices.Clone(a.lemmaClaims), (*claim).refuted))
	}
}

func (a *attempt) withdraw(c *claim) {
	c.source.Withdrawn, a.refuted[c.key(0)] = true, true
	a.noteFailure(c.cube)
	for _, p := range c.idle {
		a.misled[p.id]++
	}
}

// advance closes claims, nearest to the goal first, until so much work is done. It reports whether all are closed.
func (a *attempt) advance(ctx context.Context, until int) bool {
	for !a.failed && a.v.work < until && !a.v.stopped() {
		if a.done == len(a.queue) {
			return true
		}
		c := a.queue[a.done]
		c.reasons = slices.DeleteFunc(c.reasons, func(r reason) bool {
			lost := slices.ContainsFunc(r.claims, (*claim).refuted)
			if lost {
				c.open = append(c.open, r.step)
			}
			return lost
		})
		a.v.work += len(c.reasons)
		if !a.close(ctx, c, until) {
			continue
		}
		for _, r := range c.reasons {
			a.enqueue(r.claims)
		}
		a.done++
	}
	return false
}

func (a *attempt) enqueue(claims []*claim) {
	for _, c := range claims {
		if c.visited != a.goal.visited {
			c.visited, a.queue = a.goal.visited, append(a.queue, c)
		}
	}
}

// close shows that no step brings about a claim. It returns false if it has not come to the end of that.
func (a *attempt) close(ctx context.Context, c *claim, until int) bool {
	for ; len(c.open) > 0; c.open = c.open[1:] {
		r := reason{step: c.open[0]}
		ask := func() bool { return a.block(ctx, c, &r, until) }
		if c == &a.goal {
			if a.q.beginWith(a.errors[r.step]); !ask() {
				return false
			}
		} else if !a.q.overlaps(a.steps[r.step], c.cube, ask) {
			return false
		}
		if len(r.claims) > 0 {
			c.reasons = append(c.reasons, r)
		}
	}
	return true
}

// block guesses until the question is refuted, and notes the claims that do so.
func (a *attempt) block(ctx context.Context, c *claim, r *reason, until int) bool {
	for guesses := 0; ; guesses++ {
		switch a.q.solve() {
		case sat.Refuted:
			a.depth = max(a.depth, a.q.rounds)
			a.q.solver.Sources(func(s *sat.Source) {
				if a.claims[s.ID] != c && !slices.Contains(r.claims, a.claims[s.ID]) {
					r.claims = append(r.claims, a.claims[s.ID])
				}
			})
			return true
		case sat.GaveUp:
			if a.v.err == nil {
				a.giveUp(c)
			}
			return false
		}
		// Each guess that leaves the question open makes the next keep closer to what is needed. An error needs nothing else.
		dearer := min(guesses/3, 4)
		if c == &a.goal {
			dearer = never
		}
		guess, idle := a.guesser.guess(dearer)
		if c != &a.goal && (guess == nil || len(guess.lits) > 2) && a.q.takeWitnesses(a.q.ghosts(true), optionalDepth) {
			continue // the claims may settle the question once it has the nodes that they speak of
		}
		if guess != nil {
			made := a.claim(guess)
			made.idle, made.checked = idle, [2]int{a.reached.size, a.supposed.size}
		} else if c != &a.goal && a.q.takeWitnesses(a.q.ghosts(false), optionalDepth) {
			continue
		} else if c != &a.goal {
			a.suppose(ctx, c)
			return false
		} else if e := a.errors[r.step]; a.refuted[e.key(0)] || a.find(newPlan(e, 0)) != nil {
			a.failed = true
			return false
		} else {
			a.claim(e)
		}
		if a.v.work >= until || a.v.stopped() {
			return false
		}
	}
}

func (a *attempt) giveUp(c *claim) {
	if a.failed = a.failed || c == &a.goal; !a.failed {
		a.withdraw(c)
		a.review()
	}
}

// suppose gives up a claim, and takes the graph in which the question's step has brought it about to be reachable.
func (a *attempt) suppose(ctx context.Context, c *claim) {
	a.noteStuck(c)
	atoms, g := a.q.successor(a.runner.levels, a.speaks)
	a.supposed.add(a.q.count, atoms, hashOf(atoms))
	const runs, steps = 4, 16
	for i := 0; g != nil && i < runs && !a.failed; i++ {
		t, _ := a.runner.walk(ctx, a.runner.supposer, &a.supposed, explore.Walk{From: g, Steps: steps, MaxNodes: len(g.Nodes) + i%2})
		a.failed = t != nil
	}
	a.giveUp(c)
}
