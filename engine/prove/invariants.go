package prove

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
)

// invariants tells graphs that no reachable graph is above.
type invariants struct {
	sys        *system.System
	typeGraphs [][]*graph.Graph
	counts     []search.Count
	counter    *counter
	work       int
}

func newInvariants(ctx context.Context, sys *system.System) *invariants {
	in := &invariants{sys: sys, typeGraphs: findTypeGraphs(ctx, sys)}
	in.counter = newCounter(sys, slices.DeleteFunc(slices.Clone(sys.Rules), func(r *rewrite.Rule) bool {
		return verify.ExcludingTypeGraphs(ctx, in.typeGraphs, r.Left()) >= 0
	}))
	return in
}

// exclude reports whether no reachable graph is above g. It looks for a new count if the known ones do not show it.
func (in *invariants) exclude(ctx context.Context, g *graph.Graph) bool {
	in.work += 1 + len(in.typeGraphs)
	if verify.TypeGraphsApply(in.sys.Order) && verify.ExcludingTypeGraphs(ctx, in.typeGraphs, g) >= 0 || verify.ExcludingCount(in.counts, g) >= 0 {
		return true
	}
	count, ok := in.counter.separate(ctx, g, &in.work)
	if ok {
		in.counts = append(in.counts, count)
	}
	return ok
}

// use notes which of the invariants found so far a proof needs.
type use struct {
	*invariants
	needsTypeGraphs, needsCount []bool
}

func (in *invariants) newUse() *use {
	return &use{in, make([]bool, len(in.typeGraphs)), make([]bool, len(in.counts))}
}

func (u *use) exclude(ctx context.Context, g *graph.Graph) bool {
	if verify.TypeGraphsApply(u.sys.Order) {
		if i := verify.ExcludingTypeGraphs(ctx, u.typeGraphs, g); i >= 0 {
			u.needsTypeGraphs[i] = true
			return true
		}
	}
	i := verify.ExcludingCount(u.counts, g)
	if i >= 0 {
		u.needsCount[i] = true
	}
	return i >= 0
}

func (u *use) proof(ctx context.Context) *search.Proof {
	proof := &search.Proof{Order: u.sys.Order.Name()}
	for i, count := range u.counts {
		if !u.needsCount[i] {
			continue
		}
		proof.Counts = append(proof.Counts, count)
		for _, r := range u.sys.Rules {
			// A rule may raise the count only if a type graph shows that it never fires.
			if verify.Raises(r, u.sys.Matching, count) {
				if k := verify.ExcludingTypeGraphs(ctx, u.typeGraphs, r.Left()); k >= 0 {
					u.needsTypeGraphs[k] = true
				}
			}
		}
	}
	for i, list := range u.typeGraphs {
		if u.needsTypeGraphs[i] {
			proof.TypeGraphs = append(proof.TypeGraphs, list)
		}
	}
	return proof
}
