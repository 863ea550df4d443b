package pattern

import (
	"cmp"
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// Proof is a closed set of patterns that no initial graph has, and that excludes the errors.
type Proof struct {
	Patterns []*rewrite.Pattern
	result.ByPatterns

	Unproved []int // the lemmas that it does not show

	lines []line
}

// Fill makes the proof that of a result.
func (p *Proof) Fill(r *result.Result) {
	by := p.ByPatterns
	r.Basis, r.Links, r.Patterns, r.Proof = nil, nil, nil, &result.Proof{Order: order.Subgraph.Name(), ByPatterns: &by}
	place := make([]int, len(p.Patterns))
	for i, pattern := range p.Patterns {
		if place[i] = len(r.Patterns); pattern.IsZero() {
			place[i] = len(r.Basis)
			r.Basis, r.Links = append(r.Basis, pattern.Graph), append(r.Links, result.Link{To: graph.Undefined, Guess: true})
		} else {
			r.Patterns = append(r.Patterns, pattern)
		}
	}
	for _, l := range p.lines {
		obvious := result.Obvious{Line: l.text}
		for _, i := range l.cubes {
			if p.Patterns[i].IsZero() {
				obvious.Basis = append(obvious.Basis, place[i])
			} else {
				obvious.Patterns = append(obvious.Patterns, place[i])
			}
		}
		by.Obvious = append(by.Obvious, obvious)
	}
}

// dropInitial withdraws the claims of the proof that an initial graph has, and reports whether there were any.
func (a *attempt) dropInitial(ctx context.Context) (dropped bool) {
	for _, c := range a.queue[1:] {
		if a.isInitial(ctx, c.cube) {
			a.withdraw(c)
			dropped = true
		}
	}
	if dropped {
		a.review()
	}
	return dropped
}

// proof returns the claims that the goal rests on, which must all be closed.
func (a *attempt) proof() *Proof {
	proof := &Proof{ByPatterns: result.ByPatterns{Sorts: a.v.ports(), Depth: a.depth}}
	var cubes, always []*cube
	for _, c := range a.queue[1:] {
		if !c.given {
			cubes = append(cubes, c.cube)
		}
	}
	for i := range a.balances {
		if slices.ContainsFunc(a.queue, func(c *claim) bool { return c.balance == &a.balances[i] }) {
			proof.Balances = append(proof.Balances, a.balances[i])
		}
	}
	for i, lemma := range a.lemmas {
		if slices.ContainsFunc(lemma, func(c *cube) bool { return !slices.Contains(cubes, c) }) {
			proof.Unproved = append(proof.Unproved, i)
		}
	}
	cubes = minimal(cubes)
	rank := map[*cube]int{} // the errors come first, and then what is nearest to them
	for _, c := range cubes {
		if !slices.ContainsFunc(a.errors, c.subsumes) {
			rank[c] = 1
		}
	}
	slices.SortStableFunc(cubes, func(c, d *cube) int { return rank[c] - rank[d] })
	for _, c := range cubes {
		if c.mentions(setupKind) {
			proof.Setup = append(proof.Setup, a.v.pattern(c))
		} else {
			always, proof.Patterns = append(always, c), append(proof.Patterns, a.v.pattern(c))
		}
	}
	proof.lines = a.obvious(always)
	return proof
}

// minimal returns the cubes, in their order, without those of which another is plainly a part.
func minimal(cubes []*cube) []*cube {
	bySize := slices.SortedStableFunc(slices.Values(cubes), func(c, d *cube) int {
		return cmp.Or(len(c.lits)-len(d.lits), len(c.sorts)-len(d.sorts))
	})
	var kept []*cube
	keeps := map[*cube]bool{}
	for _, c := range bySize {
		if !slices.ContainsFunc(kept, func(small *cube) bool { return small.subsumes(c) }) {
			kept, keeps[c] = append(kept, c), true
		}
	}
	return slices.DeleteFunc(slices.Clone(cubes), func(c *cube) bool { return !keeps[c] })
}
