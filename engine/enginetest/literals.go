package enginetest

import (
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// Graph parses a graph that is known to be well written.
func Graph(text string) *graph.Graph {
	g, err := notation.ParseGraph(text)
	if err != nil {
		panic(err)
	}
	return g
}

// Rule parses a rule that is known to be well written. Further texts are its
// forall parts if they have "=>", and otherwise its unless graphs.
func Rule(name, main string, further ...string) *rewrite.Rule {
	text := notation.RuleText{Name: name, Main: main}
	for _, t := range further {
		if strings.Contains(t, "=>") {
			text.Forall = append(text.Forall, t)
		} else {
			text.Unless = append(text.Unless, t)
		}
	}
	r, err := notation.ParseRule(text)
	if err != nil {
		panic(err)
	}
	return r
}

// Graphs parses graphs that are known to be well written.
func Graphs(texts ...string) []*graph.Graph {
	graphs := make([]*graph.Graph, len(texts))
	for i, text := range texts {
		graphs[i] = Graph(text)
	}
	return graphs
}

// Ring returns a directed ring of n nodes, whose edges take the labels in turn.
func Ring(n int, labels ...string) *graph.Graph {
	g := &graph.Graph{Nodes: graph.Letters(n)}
	for v := range n {
		g.Edges = append(g.Edges, graph.Edge{Label: labels[v%len(labels)], Nodes: []int{v, (v + 1) % n}})
	}
	return g
}
