package prove

import (
	"context"
	"errors"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/search"
)

// guessing is the strategy that searches backwards and keeps, in place of each
// graph, a smallest part that the sample lacks. It finds proofs with few, small
// patterns. The method is that of Conchon et al., "Invariants for Finite Instances and Beyond".
type guessing struct {
	guided
	sample   *sample // nil before the first search
	searched int     // the work of the searches that have ended
}

func newGuessing(known *knowledge) strategy {
	if known.backward == nil {
		return nil
	}
	return &guessing{guided: newGuided(known)}
}

func (g *guessing) turn(ctx context.Context, budget int) (outcome, error) {
	if g.known.lossy {
		return outcome{over: true}, nil
	}
	if ready, err := g.prepare(ctx); !ready {
		return outcome{over: true}, err
	}
	s, done, err := g.search(ctx, g.sys.Errors, budget/4)
	if err != nil {
		return outcome{}, err
	}
	return g.conclude(ctx, s, done)
}

var errWrongGuess = errors.New("a guess is reachable")

// search goes back from the given graphs, and reports whether it came to an end.
// When a guess proves reachable after all, it joins the sample and the search starts again.
func (g *guessing) search(ctx context.Context, from []*graph.Graph, budget int) (s *search.Search, done bool, err error) {
	if g.sample == nil {
		g.sample = newSample(g.sys)
	}
	g.sample.update(g.known.reached)
	for end := g.work() + budget; ; {
		s = g.base.Guided(from, g.guide)
		done, err = run(ctx, s, end-g.work(), g.work)
		if g.searched += s.Work() + 1; !errors.Is(err, errWrongGuess) {
			return s, done, err
		}
	}
}

// work is all the effort so far, but for that of a running search itself.
func (g *guessing) work() int {
	if g.sample == nil {
		return g.invariants.Work
	}
	return g.searched + g.invariants.Work + g.sample.work
}

func (g *guessing) guide(ctx context.Context, candidate, origin *graph.Graph) (*graph.Graph, error) {
	switch reachable := g.sample.covers(ctx, candidate); {
	case ctx.Err() != nil:
	case reachable && origin != nil:
		g.sample.add(origin)
		return nil, errWrongGuess
	case reachable:
		return candidate, nil
	case g.invariants.Find(ctx, candidate) == nil:
		return g.sample.smallestUncovered(ctx, candidate), context.Cause(ctx)
	}
	return nil, context.Cause(ctx)
}
