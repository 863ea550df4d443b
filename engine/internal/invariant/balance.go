package invariant

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/system"
)

// Limits of the search for balances.
const (
	balanceLabels = 5       // in one balance
	balanceCount  = 64      // in one answer
	balanceWork   = 200_000 // tests of a rule against a balance
)

// Balances returns small balances of a ready system whose graphs obey the sorts, which may be nil.
// Each weighs a few counted labels with 1 or -1, at least one with each, as in "#Reading - #Cnt <= 0".
// None contains another. verify.RuledOut turns them into patterns.
//
// A balance rules out nothing above a graph, so it is no Invariant: it serves only the search over patterns.
func Balances(ctx context.Context, sys *system.System, sorts [][]result.Port) []result.Balance {
	b := &balancer{ctx: ctx, initial: sys.Initial}
	b.labels = slices.DeleteFunc(sys.Labels(), func(l graph.Label) bool { return sys.Simple.Has(l.Name) })
	if len(b.labels) < 2 {
		return nil
	}
	sortOf := result.SortOf(sorts)
	for _, r := range sys.AllRules() {
		b.shifts = append(b.shifts, verify.Shifts(sys, r, sortOf)...)
	}
	for size := 2; size <= balanceLabels; size++ {
		b.seen = map[string]bool{}
		for _, label := range b.labels {
			b.grow([]result.Weight{{Label: label.Name, Weight: 1}}, size)
		}
	}
	return slices.DeleteFunc(b.found, func(found result.Balance) bool {
		return !slices.ContainsFunc(found.Weights, func(w result.Weight) bool { return w.Weight < 0 })
	})
}

type balancer struct {
	ctx     context.Context
	initial []*graph.Graph
	labels  []graph.Label // the counted ones
	shifts  []verify.Shift

	seen  map[string]bool
	found []result.Balance
	work  int
}

// grow takes a rule that raises the sum, and tries each further label that makes up for some of that.
func (b *balancer) grow(weights []result.Weight, size int) {
	key := fmt.Sprint(weights)
	contains := func(found result.Balance) bool {
		return !slices.ContainsFunc(found.Weights, func(w result.Weight) bool { return !slices.Contains(weights, w) })
	}
	if b.seen[key] || b.work > balanceWork || len(b.found) == balanceCount || b.ctx.Err() != nil || slices.ContainsFunc(b.found, contains) {
		return
	}
	b.seen[key] = true
	raising := slices.IndexFunc(b.shifts, func(s verify.Shift) bool { b.work++; return s.Adds(weights...) > 0 })
	if raising < 0 {
		b.found = append(b.found, result.Balance{Weights: weights, Limit: b.limit(weights)})
		return
	}
	for i := 0; i < len(b.labels) && len(weights) < size; i++ {
		label := b.labels[i]
		at, taken := slices.BinarySearchFunc(weights, label.Name, func(w result.Weight, name string) int { return strings.Compare(w.Label, name) })
		for _, w := range []result.Weight{{Label: label.Name, Weight: 1}, {Label: label.Name, Weight: -1}} {
			if b.work++; !taken && b.shifts[raising].Adds(w) < 0 && (w.Weight > 0 || !b.drops(label)) {
				b.grow(slices.Insert(slices.Clone(weights), at, w), size)
			}
		}
	}
}

func (b *balancer) drops(label graph.Label) bool {
	return slices.ContainsFunc(b.shifts, func(s verify.Shift) bool { b.work++; return s.Drops(label) })
}

// limit returns the most that an initial graph weighs.
func (b *balancer) limit(weights []result.Weight) (most int) {
	for i, g := range b.initial {
		if weight := int(verify.Weigh(result.Count{Weights: weights}, g)); i == 0 || weight > most {
			most = weight
		}
	}
	return most
}
