// Package export turns graphs, rules and results into what people look at: DOT
// and TikZ pictures, the HTML report, and the folder that --out fills.
//
// A picture passes through the internal packages in turn: figure decides what
// it shows, sketch draws its hypergraphs with places from layout, and scene
// writes it. The subpackages resultjson and luamodel write what is read again.
package export

import (
	"context"
	"errors"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/export/internal/figure"
	"github.com/hypercover/hypercover/export/internal/report"
	"github.com/hypercover/hypercover/export/internal/scene"
)

// How many graphs, rules or states a file draws. It says so, and lists the others.
const (
	drawnInDOT    = 1000
	drawnInRound  = 300 // a search has many rounds
	drawnInTikZ   = 100 // TeX's memory is small
	drawnInReport = 240
)

func reportLimits() report.Limits { return report.Limits{Drawn: drawnInReport, Listed: 100_000} }

// Subject is something to draw. The functions that return one do no work yet.
type Subject struct {
	picture func(ctx context.Context, limit int) scene.Picture
	page    func(ctx context.Context) *report.Page
	missing error // why there is nothing to draw
}

// Graphs is one graph by itself, or several side by side and numbered.
func Graphs(graphs ...*graph.Graph) Subject {
	return Subject{
		picture: func(ctx context.Context, limit int) scene.Picture { return figure.Graphs(ctx, graphs, limit) },
		page:    func(context.Context) *report.Page { return report.Graphs(graphs, reportLimits()) },
	}
}

// Rule is a rule, with what it keeps, deletes, creates, merges, forbids and quantifies.
func Rule(r *rewrite.Rule) Subject {
	return Subject{
		picture: func(context.Context, int) scene.Picture { return figure.Rule(r) },
		page:    func(context.Context) *report.Page { return report.Rule(r, reportLimits()) },
	}
}

// System is the rules, the initial graphs and the errors of a system.
func System(s *system.System) Subject {
	return Subject{
		picture: func(ctx context.Context, limit int) scene.Picture { return figure.System(ctx, s, limit) },
		page:    func(context.Context) *report.Page { return report.System(s, reportLimits()) },
	}
}

// Result is what backs a verdict: the trace, or else the basis and the rest of
// the proof. As HTML, this and the other subjects of a result are the whole report.
func Result(r *search.Result) Subject {
	return Subject{
		picture: func(ctx context.Context, limit int) scene.Picture { return figure.Result(ctx, r, limit) },
		page: func(ctx context.Context) *report.Page {
			return report.Result(ctx, r, Meaning(r.Verdict), reportLimits())
		},
	}
}

// Trace is a result's trace. If there is none, Draw fails, and DOT and TikZ show the result.
func Trace(r *search.Result) Subject {
	s := Result(r)
	if r.Trace == nil {
		s.missing = errors.New("the result has no trace to draw: only the verdicts unsafe and unsafe-if-lossy come with one")
	}
	return s
}

// Basis is a result's graphs, with the rule that leads from each towards an error.
func Basis(r *search.Result) Subject {
	s := Result(r)
	s.picture = func(ctx context.Context, limit int) scene.Picture { return figure.Basis(ctx, r, limit) }
	return s
}

// DOT returns the subject's picture for Graphviz.
func DOT(s Subject) string { return s.picture(context.Background(), drawnInDOT).DOT() }

// TikZ returns the subject's picture as a LaTeX file, which compiles by itself
// and can also be included in a document that loads TikZ.
func TikZ(s Subject) string { return s.picture(context.Background(), drawnInTikZ).TikZ() }
