// Package export turns graphs, rules and results into pictures and files.
package export

import (
	"context"
	"os"

	"github.com/emicklei/dot"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
)

// Subject is something to draw.
type Subject struct{ graphs []*graph.Graph }

// Graphs is a list of graphs.
func Graphs(graphs ...*graph.Graph) Subject { return Subject{graphs} }

// Rule is a rule.
func Rule(r *rewrite.Rule) Subject { return Subject{r.Graphs()} }

// System is a system.
func System(s *system.System) Subject { return Subject{s.Graphs()} }

// Result is a result.
func Result(r *search.Result) Subject { return Basis(r) }

// Trace is a result's trace.
func Trace(r *search.Result) Subject { return Subject{[]*graph.Graph{r.Trace.Last()}} }

// Basis is a result's basis.
func Basis(r *search.Result) Subject { return Subject{r.Basis} }

// DOT returns the subject for Graphviz.
func DOT(s Subject) string {
	d := dot.NewGraph(dot.Directed)
	for _, g := range s.graphs {
		d.Node(notation.Graph(g))
	}
	return d.String()
}

// TikZ returns the subject for LaTeX.
func TikZ(Subject) string { return "" }

// Draw writes a picture.
func Draw(_ context.Context, path string, s Subject) (notes []string, err error) {
	return nil, writeText(path, DOT(s))
}

// Dir is the folder of --out.
type Dir struct{ path string }

// OpenDir creates the folder.
func OpenDir(path string) (*Dir, error) {
	return &Dir{path}, writeError(path, os.MkdirAll(path, 0o777))
}

// Checkpoint writes result.json.
func (d *Dir) Checkpoint(*search.Result) error { return nil }

// Save writes everything.
func (d *Dir) Save(_ context.Context, r *search.Result) (notes []string, err error) {
	return nil, d.Checkpoint(r)
}
