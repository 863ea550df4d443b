// Package export turns graphs, rules and results into what people look at: DOT
// and TikZ pictures, the HTML report, and the folder that --out fills.
//
// A picture passes through the internal packages in turn: figure decides what
// it shows, sketch draws its hypergraphs with places from layout, and scene
// writes it; or plain writes the figure as structural DOT. The subpackages resultjson and luamodel write what is read again.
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

func reportLimits(style Style) report.Limits {
	return report.Limits{Drawn: drawnInReport, Listed: 100_000, Setup: style.Setup}
}

// Style holds the choices in how to draw. The zero value gives the usual, finished pictures.
type Style struct {
	Plain bool // structural DOT, which has no positions and is styled once at its top
	Tree  bool // a basis as a tree with arrows, in place of a grid
	Setup bool // the set-up steps of a trace one by one, in place of the start that they make
}

// options returns the options for a figure that draws up to limit graphs in each section.
func (s Style) options(limit int) figure.Options {
	return figure.Options{Limit: limit, Plain: s.Plain, Tree: s.Tree, Setup: s.Setup}
}

func (s Style) dot(f figure.Figure) string {
	if s.Plain {
		return f.Plain()
	}
	return f.Picture().DOT()
}

// Subject is something to draw. The functions that return one do no work yet.
type Subject struct {
	figure  func(context.Context, figure.Options) figure.Figure
	page    func(context.Context, report.Limits) *report.Page
	style   Style
	missing error // why there is nothing to draw
}

// With returns the subject in a style.
func (s Subject) With(style Style) Subject {
	s.style = style
	return s
}

// Graphs is one graph by itself, or several side by side and numbered.
func Graphs(graphs ...*graph.Graph) Subject {
	return Subject{
		figure: func(ctx context.Context, o figure.Options) figure.Figure { return figure.Graphs(ctx, graphs, o) },
		page:   func(_ context.Context, limits report.Limits) *report.Page { return report.Graphs(graphs, limits) },
	}
}

// Pattern is a graph with its conditions.
func Pattern(p *rewrite.Pattern) Subject {
	return Subject{
		figure: func(context.Context, figure.Options) figure.Figure { return figure.Pattern(p) },
		page:   func(_ context.Context, limits report.Limits) *report.Page { return report.Pattern(p, limits) },
	}
}

// Rule is a rule, with what it keeps, deletes, creates, merges, forbids and quantifies.
func Rule(r *rewrite.Rule) Subject {
	return Subject{
		figure: func(context.Context, figure.Options) figure.Figure { return figure.Rule(r) },
		page:   func(_ context.Context, limits report.Limits) *report.Page { return report.Rule(r, limits) },
	}
}

// System is the rules, the initial graphs, the errors and the lemmas of a system.
func System(s *system.System) Subject {
	return Subject{
		figure: func(ctx context.Context, o figure.Options) figure.Figure { return figure.System(ctx, s, o) },
		page:   func(_ context.Context, limits report.Limits) *report.Page { return report.System(s, limits) },
	}
}

// Result is what backs a verdict: the trace, or else the basis and the rest of
// the proof. As HTML, this and the other subjects of a result are the whole report.
func Result(r *search.Result) Subject {
	return Subject{
		figure: func(ctx context.Context, o figure.Options) figure.Figure { return figure.Result(ctx, r, o) },
		page: func(ctx context.Context, limits report.Limits) *report.Page {
			return report.Result(ctx, r, Meaning(r.Verdict), limits)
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

// Basis is a result's graphs, with the rule that leads from each towards an error, or its patterns.
func Basis(r *search.Result) Subject {
	s := Result(r)
	s.figure = func(ctx context.Context, o figure.Options) figure.Figure { return figure.Basis(ctx, r, o) }
	return s
}

// DOT returns the subject's picture for Graphviz.
func DOT(s Subject) string { return s.dot(context.Background()) }

func (s Subject) dot(ctx context.Context) string {
	return s.style.dot(s.figure(ctx, s.style.options(drawnInDOT)))
}

// TikZ returns the subject's picture as a LaTeX file, which compiles by itself
// and can also be included in a document that loads TikZ. It is never plain.
func TikZ(s Subject) string { return s.picture(context.Background(), drawnInTikZ).TikZ() }

// picture returns the finished picture, with up to limit graphs in each section.
func (s Subject) picture(ctx context.Context, limit int) scene.Picture {
	s.style.Plain = false
	return s.figure(ctx, s.style.options(limit)).Picture()
}
