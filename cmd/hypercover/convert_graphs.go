package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/terminal"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// listWriter writes a list of graphs, which may have conditions, in one format.
type listWriter func(io.Writer, []*rewrite.Pattern) error

// toGraphs writes the list of graphs that the document stands for, or the one that --graphs picks.
func (c *converter) toGraphs(done *conversion, doc document, write listWriter) error {
	patterns, kind := asPatterns(doc.graphs), "graph"
	switch {
	case c.graphs == "initial", c.graphs == "" && doc.system != nil && doc.result == nil && len(doc.system.Errors) == 0:
		if patterns, kind = asPatterns(doc.system.Initial), "initial graph"; len(doc.system.Setup) > 0 {
			done.warnings = append(done.warnings, "the graphs that the set-up rules make from these are initial too, and are left out")
		}
	case c.graphs == "" && doc.result != nil:
		if patterns, kind = doc.result.AllPatterns(), "basis graph"; !doc.result.Complete {
			done.warnings = append(done.warnings, "the graphs of this result are not the whole basis")
		}
	case doc.system != nil:
		patterns, kind = doc.system.ErrorPatterns(), "error graph"
	}
	if len(patterns) == 0 {
		return fmt.Errorf("%s has no %s to write; a model keeps its rules in .gtxl or .lua", c.in, kind)
	}
	return done.add(c.out, terminal.Count(len(patterns), kind), func(w io.Writer) error { return write(w, patterns) })
}

func asPatterns(graphs []*graph.Graph) []*rewrite.Pattern {
	patterns := make([]*rewrite.Pattern, len(graphs))
	for i, g := range graphs {
		patterns[i] = &rewrite.Pattern{Graph: g}
	}
	return patterns
}

// withoutConditions returns the writer for a format that holds only plain graphs.
func withoutConditions(format string, write func(io.Writer, []*graph.Graph) error) listWriter {
	return func(w io.Writer, patterns []*rewrite.Pattern) error {
		graphs := make([]*graph.Graph, len(patterns))
		for i, p := range patterns {
			if graphs[i] = p.Graph; !p.IsZero() {
				return fmt.Errorf(`%s cannot hold the conditions or the "?" of graph %d, %s; write .txt`, format, i+1, notation.Pattern(p))
			}
		}
		return write(w, graphs)
	}
}

func writeGraphList(w io.Writer, patterns []*rewrite.Pattern) error {
	for i, p := range patterns {
		text := cmp.Or(notation.Pattern(p), ",") // a blank line would be taken for spacing
		if strings.ContainsAny(text, "\r\n") {
			return fmt.Errorf("graph %d has a label with a line break, which a list of one graph a line cannot hold; write .gxl", i+1)
		}
		fmt.Fprintln(w, text)
	}
	return nil
}
