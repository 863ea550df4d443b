package search

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/packed"
)

// Snapshot returns a result with the working set as it is, and no verdict.
func (s *Search) Snapshot() *Result {
	r := &Result{System: s.model, Rounds: slices.Clip(s.record), Warnings: slices.Clone(s.sys.Warnings), Stats: s.stats}
	r.Stats.Rounds, r.Stats.Elapsed = s.round, s.Elapsed()
	r.Stats.History = append(slices.Clip(s.stats.History), s.sample())
	if s.method == nil { // the search has not begun, so it knows only the errors
		for i, g := range s.sys.Errors {
			r.Basis, r.Links = append(r.Basis, g), append(r.Links, Link{Error: i, To: graph.Undefined})
		}
		return r
	}
	limit := s.alive
	if s.waiting.len+len(s.pending) > 0 && limit > MaxPartial {
		limit = MaxPartial
		r.Warnings = append(r.Warnings, fmt.Sprintf("the search had kept %d graphs when it ended, of which the basis lists the first %d", s.alive, limit))
	}
	ids := s.sortedBasis(limit)
	place := graph.Unmapped(len(s.entries))
	for i, id := range ids {
		place[id] = i
	}
	r.Basis, r.Links = make([]*graph.Graph, len(ids)), make([]Link, len(ids))
	_ = s.inParallel(context.Background(), len(ids), func(_ *worker, i int) error {
		e := &s.entries[ids[i]]
		if r.Basis[i] = s.graphs[ids[i]]; r.Basis[i] == nil {
			r.Basis[i] = s.plain(ids[i])
		}
		link := Link{Error: int(e.error), Steps: int(e.steps), To: graph.Undefined, Guess: e.guess}
		for ; e.parent != packed.None && link.To == graph.Undefined; e = &s.entries[e.parent] {
			link.Rules, link.To = append(link.Rules, int(e.rule)), place[e.parent]
		}
		r.Links[i] = link
		return nil
	})
	return r
}

// sortedBasis returns the oldest n entries of the working set, in an order that does not depend on the way to it.
func (s *Search) sortedBasis(n int) []int {
	type key struct {
		graph packed.Graph
		id    int
	}
	bySize := make([][]key, s.stats.Largest+1)
	ids := make([]int, 0, n)
	for id := 0; n > 0; id++ {
		e := &s.entries[id]
		if e.stage == Dropped {
			continue
		}
		if n--; e.parent == packed.None {
			ids = append(ids, id)
		} else {
			size := e.graph.Size()
			bySize[size] = packed.Append(bySize[size], key{e.graph, id})
		}
	}
	slices.SortFunc(ids, func(a, b int) int { return cmp.Compare(s.entries[a].rule, s.entries[b].rule) })
	_ = s.inParallel(context.Background(), len(bySize), func(_ *worker, size int) error {
		slices.SortFunc(bySize[size], func(a, b key) int { return cmp.Or(strings.Compare(string(a.graph), string(b.graph)), a.id-b.id) })
		return nil
	})
	for _, keys := range bySize {
		for _, k := range keys {
			ids = append(ids, k.id)
		}
	}
	return ids
}
