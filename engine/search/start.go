package search

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/hypercover/hypercover/engine/direct"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/parallel"
	"github.com/hypercover/hypercover/engine/literal"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Forever is more work than any search does.
const Forever = math.MaxInt

// Guide sees each graph before it is kept. It returns that graph, or one below
// it to keep instead (a guess), or nil for a graph that no run can reach. origin
// is the nearest guess that g leads to, or nil if it leads to an error without one.
type Guide func(ctx context.Context, g, origin *graph.Graph) (*graph.Graph, error)

// New returns a search of a ready system that has not begun. It refuses to resume another system.
func New(sys *system.System, options Options) (*Search, error) {
	if err := sys.CheckPlain(); err != nil {
		return nil, err
	}
	guided := *sys
	guided.Order = options.Likeness.Guide(sys.Order)
	s := &Search{model: sys, sys: &guided, tuned: tunedOrder(&guided, options.Broken), bound: sys.Class(), options: options, alphabet: Alphabet(sys), started: time.Now()}
	s.nextSave = s.started.Add(options.SaveEvery)
	workers := 1
	if s.tuned != nil {
		workers = parallel.Workers(options.Jobs)
	}
	for range workers {
		s.workers = append(s.workers, &worker{view: packed.NewView(s.alphabet)})
	}
	if options.Resume != nil {
		return s, sameSystem(sys, options.Resume)
	}
	return s, nil
}

// tunedOrder returns an order with the steps of the system's for which the tuned step is right, or nil.
func tunedOrder(sys *system.System, broken Broken) order.Order {
	like := order.LikenessOf(sys.Order)
	does := order.Of(like.Envelope)
	switch {
	case !like.Exact:
		return nil
	case does.ContractsSome() && broken.Bound != "":
		return nil // it builds only the most contracted predecessors, which alone may be outside the bound
	case order.Of(sys.Order).Proved():
	case does.KeepsSome() && !sys.Bound.Multiplicity.Set:
		return nil // only the order's own complements know where to stop
	case does.KeepsSome() && slices.ContainsFunc(sys.Rules, func(r *rewrite.Rule) bool { return len(r.Forall) > 0 }):
		return nil
	}
	return like.Envelope
}

// Guided returns a search with the same rules, which need not be prepared
// again, from other error graphs and without a bound. It watches the initial
// graphs. What it finds is no basis, but may be a proof.
func (s *Search) Guided(errors []*graph.Graph, guide Guide) *Search {
	sys := *s.sys
	sys.Errors, sys.Bound = errors, order.Bound{}
	return &Search{model: &sys, sys: &sys, tuned: tunedOrder(&sys, Broken{}), guide: guide, watch: true, alphabet: s.alphabet, rules: s.rules, started: s.started,
		workers: []*worker{{view: packed.NewView(s.alphabet)}}}
}

// Direct makes a guided search take first the graphs that exceed an initial graph
// by the fewest nodes and edges, not the smallest. It then finds long traces sooner.
func (s *Search) Direct() {
	view := packed.NewView(s.alphabet)
	counts := make([][]int32, len(s.sys.Initial))
	for i, g := range s.sys.Initial {
		for _, label := range s.alphabet.Labels() {
			counts[i] = append(counts[i], int32(g.Count(label.Name)))
		}
	}
	s.waiting.measure = func(g packed.Graph) int {
		view.Load(g)
		least := g.Size()
		for i, spare := range counts {
			excess := max(0, len(view.Nodes)-len(s.sys.Initial[i].Nodes))
			for _, b := range view.Bundles {
				excess += int(max(0, b.Count-max(0, spare[b.Label])))
				spare[b.Label] -= b.Count
			}
			for _, b := range view.Bundles {
				spare[b.Label] += b.Count
			}
			least = min(least, excess)
		}
		return least
	}
}

// Watch makes the search end as soon as an initial graph is above a kept one.
func (s *Search) Watch() { s.watch = true }

// Alphabet numbers the labels of a system, the likely rare ones first, as they
// make good places to start matching. A backward step adds what a rule deletes,
// and may add what it keeps.
func Alphabet(sys *system.System) *packed.Alphabet {
	deleted, matched := map[string]int{}, map[string]int{}
	for _, r := range sys.Rules {
		for _, label := range graph.Labels(r.Left()) {
			n := r.Left().Count(label.Name)
			deleted[label.Name] += max(0, n-r.Right().Count(label.Name))
			matched[label.Name] += n
		}
	}
	labels := sys.Labels()
	slices.SortStableFunc(labels, func(a, b graph.Label) int {
		return cmp.Or(deleted[a.Name]-deleted[b.Name], matched[a.Name]-matched[b.Name])
	})
	return packed.NewAlphabet(labels)
}

// Prepare prepares the rules and fills the queue, the first time that it is called.
func (s *Search) Prepare(ctx context.Context) error {
	if s.method != nil || s.stop != nil {
		return s.stop
	}
	m, err := s.newMethod(ctx)
	if tooMany, ok := errors.AsType[*direct.TooManyVariants](err); ok {
		s.stop = tooMany
	}
	if err != nil {
		return err
	}
	if s.method = m; s.options.Resume != nil && s.options.Resume.State != nil {
		s.stop = s.restore(ctx, s.options.Resume)
		return s.stop
	}
	s.pushErrors()
	return nil
}

// pushErrors queues the error graphs.
func (s *Search) pushErrors() {
	for i, g := range s.sys.Errors {
		// The context that never ends: a search must not go on with half its errors.
		_ = s.waiting.push(context.Background(), candidate{graph: s.workers[0].view.Pack(g), parent: packed.None, rule: int32(i)})
	}
}

func (s *Search) newMethod(ctx context.Context) (method, error) {
	if s.tuned == nil {
		return s.newLiteralMethod(ctx)
	}
	if s.rules == nil {
		sys := *s.sys
		sys.Order = s.tuned
		rules, err := direct.PrepareFor(ctx, &sys, s.alphabet)
		if _, tooMany := errors.AsType[*direct.TooManyVariants](err); tooMany && !order.Of(s.sys.Order).Proved() {
			s.tuned, s.workers = nil, s.workers[:1]
			return s.newLiteralMethod(ctx)
		} else if err != nil {
			return nil, err
		}
		s.rules = rules
	}
	return &directMethod{s.rules, packed.NewIndexFor(s.alphabet, s.tuned)}, nil
}

// Predecessors returns the minimal graphs inside the bound that rewrite in one step to above g, in a ready system.
func Predecessors(ctx context.Context, sys *system.System, g *graph.Graph) ([]*graph.Graph, error) {
	if err := sys.CheckPlain(); err != nil {
		return nil, err
	}
	// The direct step leaves out predecessors above g, so this takes the literal one.
	var found graph.Set
	step, err := literal.PrepareAll(ctx, sys)
	if err == nil {
		err = step.Predecessors(ctx, g, sys.Class(), func(_ int, p *graph.Graph) error {
			found.Add(ctx, p)
			return nil
		})
	}
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(found.Graphs, func(a, b *graph.Graph) int { return cmp.Compare(a.Size(), b.Size()) })
	return order.Minimize(ctx, sys.Order, found.Graphs)
}

// System returns the system as the search sees it.
func (s *Search) System() *system.System { return s.model }

// Elapsed returns the time since the search was made.
func (s *Search) Elapsed() time.Duration { return time.Since(s.started) }
