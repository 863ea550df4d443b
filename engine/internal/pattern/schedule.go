package pattern

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/internal/invariant"
)

// languages are tried in this order. A proof in a small one is found sooner, and reads better.
// The first keeps close to what each question needs, as suits a system with many labels on few nodes.
var languages = []language{
	{2, 6, writtenOnly, 6}, {3, 5, writtenOnly, 4}, {4, 5, writtenOnly, 3}, {3, 5, absentOnly, 3}, {3, 7, presentToo, 3}, {3, 9, writtenOnly, 5},
	{4, 6, absentOnly, 3}, {3, 7, neighboursToo, 3}, {5, 7, writtenOnly, 3}, {4, 8, presentToo, 3}, {5, 9, absentOnly, 3}, {6, 10, presentToo, 3},
}

// portfolio is the attempts of a Prover.
type portfolio struct {
	languages []language
	attempts  []*attempt // those that are under way
	next      int        // the first language that has had none
	furthest  *attempt   // the one that failed last
	proved    []*cube    // what the failed ones had closed
	retries   []retry
	rounds    int // how often all languages have failed
}

// retry is a language that has failed. That may have been bad luck, as guessing is cut short
// and the sample was smaller, so it is tried again, with longer guesses, once that costs little beside all other work.
type retry struct {
	language
	due int
}

// schedule returns the attempt whose turn it is, or nil if there is no hope left. An attempt may take
// long to fail, so the next one starts beside it after a while, and the one that has had least goes on.
func (p *Prover) schedule(ctx context.Context) *attempt {
	const alone, aloneForStep, mostRounds = 1_500_000, 10_000, 3
	n, start := len(p.attempts), func(l language) {
		p.attempts = append(p.attempts, p.newAttempt(l))
	}
	if n == 0 && p.next == len(p.languages) && p.rounds < mostRounds {
		p.next, p.rounds, p.retries = 0, p.rounds+1, nil
		p.sampled.owed = p.v.work / 2
	}
	if i := slices.IndexFunc(p.retries, func(r retry) bool { return r.due < p.v.work }); i >= 0 {
		start(p.retries[i].language)
		p.retries = slices.Delete(p.retries, i, i+1)
	} else if p.next < len(p.languages) && !slices.ContainsFunc(p.attempts, func(a *attempt) bool { return a.spent <= (alone+aloneForStep*len(p.steps))*n*n }) {
		if p.next > 0 && !p.balanced && len(p.sys.Rules) > 0 {
			p.balances, p.balanced = invariant.Balances(ctx, p.sys, p.v.ports()), true
		}
		start(p.languages[p.next].longer(p.rounds))
		p.next++
	}
	if len(p.attempts) == 0 {
		return nil
	}
	return slices.MinFunc(p.attempts, func(a, b *attempt) int { return a.spent - b.spent })
}

// retire takes a failed attempt out of the portfolio.
func (p *Prover) retire(a *attempt) {
	p.attempts, p.furthest = slices.DeleteFunc(p.attempts, func(other *attempt) bool { return other == a }), a
	p.proved = minimal(append(p.proved, a.closed()...))
	p.retries = append(p.retries, retry{a.longer(1), 4*p.v.work + 8*a.spent + 4_000_000})
}

// longer returns the language for a later try.
func (l language) longer(tries int) language {
	l.literals += 3 * tries
	return l
}
