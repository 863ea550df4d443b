package prove

import (
	"context"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
)

// Report says how far a result was confirmed: Shown has a sentence for each
// thing that holds, and Unchecked one for each that was taken on trust.
type Report = verify.Report

// Audit checks all that a result claims: a trace by rewriting forwards, a basis or
// a proof by the paper's step. If the result does not hold, the error is a *trace.Gap.
func Audit(ctx context.Context, r *search.Result, jobs int) (Report, error) {
	report, err := verify.Verify(ctx, r, verify.Options{Jobs: jobs, Hints: indexHints})
	if sampled := r.Sampled(); err == nil && len(sampled) > 0 {
		report.Unchecked = slices.Insert(report.Unchecked, 0, strings.Join(sampled, " and ")+", except on samples; the verdict rests on that")
	}
	return report, err
}

// Verify is Audit, but returns only what it has confirmed.
func Verify(ctx context.Context, r *search.Result, jobs int) (shown []string, err error) {
	report, err := Audit(ctx, r, jobs)
	return report.Shown, err
}

// indexHints lets the search's index suggest to the checker which graph to try first.
func indexHints(sys *system.System, graphs []*graph.Graph) func() verify.Hint {
	floor := order.LikenessOf(sys.Order).Floor
	if floor == nil {
		return func() verify.Hint { return nil }
	}
	alphabet := search.Alphabet(sys)
	for _, label := range graph.Labels(graphs...) {
		alphabet.Number(label.Name, label.Arity)
	}
	index, view := packed.NewIndexFor(alphabet, floor), packed.NewView(alphabet)
	for _, g := range graphs {
		index.Insert(view.Pack(g))
	}
	return func() verify.Hint {
		view, matcher := packed.NewView(alphabet), new(packed.Matcher)
		return func(ctx context.Context, g *graph.Graph) int {
			view.LoadPlain(g)
			if i := matcher.Below(ctx, index, view, 0); i != packed.None {
				return i
			}
			return graph.Undefined
		}
	}
}
