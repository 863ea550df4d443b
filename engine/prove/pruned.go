package prove

import (
	"context"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/search"
)

// pruned is the strategy that searches backwards and drops each graph that
// breaks an invariant. It takes first the graphs that are most like an initial
// one, so it finds long traces as well as proofs.
type pruned struct {
	guided
	search *search.Search // nil before the first turn
}

func newPruned(known *knowledge) strategy {
	if known.backward == nil {
		return nil
	}
	return &pruned{guided: newGuided(known)}
}

func (p *pruned) turn(ctx context.Context, budget int) (outcome, error) {
	if p.known.lossy {
		return outcome{over: true}, nil
	}
	if ready, err := p.prepare(ctx); !ready {
		return outcome{over: true}, err
	}
	if p.search == nil {
		p.search = p.base.Guided(p.sys.Errors, p.guide)
		p.search.Direct()
	}
	done, err := run(ctx, p.search, budget/4, func() int { return p.invariants.Work })
	if err != nil {
		return outcome{}, err
	}
	return p.conclude(ctx, p.search, done)
}

func (p *pruned) guide(ctx context.Context, g, _ *graph.Graph) (*graph.Graph, error) {
	if p.invariants.Find(ctx, g) != nil {
		return nil, context.Cause(ctx)
	}
	return g, nil
}
