package pattern

import (
	"context"
	"slices"
	"sync"

	"github.com/hypercover/hypercover/engine/internal/parallel"
)

// pairFrom is the work after which a search is long enough to be shared. It is a variable so that a test can get there soon.
var pairFrom = 8_000_000

// Run searches until it has an outcome, or so much work is done in all. After an error the prover is of no more use.
//
// A long search hands every other language to a partner, which shares nothing with it. The two then take short
// turns side by side. They do so on one core too, so that the outcome is the same for any number of cores.
func (p *Prover) Run(ctx context.Context, until, jobs int) (Outcome, error) {
	for p.Work() < until {
		if p.partner == nil && p.best == nil && p.v.work >= pairFrom && len(p.given) == 0 {
			p.pair(ctx)
		}
		team := slices.DeleteFunc([]*Prover{p, p.partner}, func(member *Prover) bool {
			return member == nil || member.over || p.Best() != nil && member.best == nil
		})
		if len(team) == 0 {
			return Outcome{GaveUp: true}, p.v.err
		}
		turn := min(max(p.Work()/16, pairFrom/4), until-p.Work())/len(team) + 1
		outcomes, errs := make([]Outcome, len(team)), make([]error, len(team))
		take := func(i int) { outcomes[i], errs[i] = team[i].search(ctx, team[i].v.work+turn) }
		if len(team) == 2 && parallel.Workers(jobs) > 1 {
			var other sync.WaitGroup
			other.Go(func() { take(1) })
			take(0)
			other.Wait()
		} else {
			for i := range team {
				take(i)
			}
		}
		for i, o := range outcomes {
			if team[i].over = o.GaveUp || errs[i] != nil; o.Proof != nil || o.Trace != nil {
				return o, nil
			}
		}
		if ctx.Err() != nil {
			return Outcome{}, context.Cause(ctx)
		}
	}
	return Outcome{}, nil
}

// pair makes the partner.
func (p *Prover) pair(ctx context.Context) {
	partner, err := newProver(ctx, p.machine, p.sorted)
	p.partner, partner.over = partner, err != nil
	if err != nil {
		return
	}
	partner.languages, partner.balances, partner.balanced = nil, p.balances, p.balanced
	partner.runner.walker, partner.sampled.owed = p.machine.NewWalker(2), pairFrom/8
	var attempts []*attempt
	for i, a := range p.attempts {
		if i%2 == 0 {
			attempts = append(attempts, a)
		} else {
			partner.languages = append(partner.languages, a.language)
		}
	}
	kept := slices.Clone(p.languages[:p.next])
	for i, l := range p.languages[p.next:] {
		if (len(p.attempts)+i)%2 == 0 {
			kept = append(kept, l)
		} else {
			partner.languages = append(partner.languages, l)
		}
	}
	p.attempts, p.languages = attempts, kept
}

// Work returns the effort so far.
func (p *Prover) Work() int {
	if p.partner == nil {
		return p.v.work
	}
	return p.v.work + p.partner.v.work
}

// Best returns the proof that Run would settle for if it were stopped now, or nil.
func (p *Prover) Best() *Proof {
	if p.best == nil && p.partner != nil {
		return p.partner.best
	}
	return p.best
}
