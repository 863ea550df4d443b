package prove

import (
	"context"
	"math"
	"slices"

	"github.com/hypercover/hypercover/engine/direct"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
)

// minors is the strategy that computes the basis of a system that can do more, under the minor
// order: see verify.ForMinors. One minor stands for rings or lists of every length, of
// which a search over subgraphs finds one after another. It can only answer safe.
type minors struct {
	known   *knowledge
	start   int // the budget that it waits for
	relaxed *system.System
	search  *search.Search
}

func newMinors(known *knowledge) strategy {
	// If all labels are simple, a proof by patterns gets a long head start, since only that has a certificate.
	sys := known.sys
	if !sys.Simple.IsZero() && !slices.ContainsFunc(sys.Labels(), func(l graph.Label) bool { return !sys.Simple.Has(l.Name) }) {
		return &minors{known: known, start: 4 * patience}
	}
	return &minors{known: known}
}

func (m *minors) turn(ctx context.Context, budget int) (outcome, error) {
	// These count variants of rules. Beyond those that are prepared at once, it waits until the budget pays for them.
	const atOnce, mostPreparation, perVariant = 3000, 1e8, 5
	if budget < m.start {
		return outcome{}, nil
	}
	if m.search == nil {
		if m.relaxed = verify.ForMinors(m.known.sys); m.relaxed == nil || preparation(m.relaxed) > mostPreparation {
			return outcome{over: true}, nil
		}
		m.start = perVariant * (int(preparation(m.relaxed)) - atOnce)
		m.search, _ = search.New(m.relaxed, search.Options{Jobs: 1}) // only resuming can fail
		m.search.Watch()
		return m.turn(ctx, budget)
	}
	done, err := run(ctx, m.search, budget/16, func() int { return 0 })
	if err != nil || !done || m.search.IsCovered() {
		if err != nil && m.search.IsStop(context.Background(), err) {
			return outcome{over: true}, context.Cause(ctx)
		}
		return outcome{over: m.search.IsCovered()}, err
	}
	found, r := m.search.Snapshot(), m.known.newResult()
	r.Verdict, r.Reason, r.Proof = search.Safe, safeAtAnySize, &search.Proof{Order: order.Minor.Name()}
	r.Basis, r.Stats = found.Basis, found.Stats
	if len(m.known.sys.Setup) == 0 && len(m.relaxed.Errors) == len(m.known.sys.Errors) {
		r.Links = found.Links // they count rules and errors as the model does
	}
	return outcome{result: r, over: true}, context.Cause(ctx)
}

// preparation estimates the work that no budget can cut short: the nodes of a left side
// may coincide in any way, and each end of each edge on a right side may be contracted or not.
func preparation(sys *system.System) (work float64) {
	for _, r := range sys.Rules {
		ends := 0
		for _, e := range r.Right().Edges {
			ends += max(len(e.Nodes), 1)
		}
		work += direct.NodeQuotients(r.Morphism) * math.Exp2(float64(ends))
	}
	return work
}
