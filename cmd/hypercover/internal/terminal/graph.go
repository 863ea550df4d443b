package terminal

import (
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

// longestGraph is how many items of a graph are shown.
const longestGraph = 60

// items returns the edges of g, then its nodes without edges, in the notation.
func items(g *graph.Graph) []string {
	list := make([]string, 0, len(g.Edges))
	touched := make([]bool, len(g.Nodes))
	for _, e := range g.Edges {
		list = append(list, edge(g, e))
		for _, v := range e.Nodes {
			touched[v] = true
		}
	}
	for v := range g.Nodes {
		if !touched[v] {
			list = append(list, node(g, v))
		}
	}
	return list
}

// edge leaves out the edge's name, which means nothing outside a rule.
func edge(g *graph.Graph, e graph.Edge) string {
	e.Name = ""
	return source.Printable(notation.Edge(g, e))
}

func node(g *graph.Graph, v int) string { return source.Printable(g.Nodes[v]) }

// abbreviated cuts a list of items that is too long to read.
func abbreviated(list []string) []string {
	if len(list) <= longestGraph {
		return list
	}
	const kept = longestGraph * 2 / 3
	return append(list[:kept:kept], "... and "+Number(len(list)-kept)+" more")
}

// shown returns the items of g as a person gets to see them.
func shown(g *graph.Graph) []string {
	if g.Size() == 0 {
		return []string{"(the empty graph)"}
	}
	return abbreviated(items(g))
}

// shownPattern is shown for a graph with conditions.
func shownPattern(p *rewrite.Pattern) []string {
	if p.IsZero() {
		return shown(p.Graph)
	}
	return abbreviated(pieces(notation.Pattern(p)))
}

// pieces splits text in the notation where a line may break.
func pieces(text string) []string {
	if text == "" {
		return nil
	}
	return strings.Split(source.Printable(text), " ")
}

// graphs writes a numbered list, cut after most graphs. comment may be nil.
func (t *Terminal) graphs(list []*graph.Graph, most int, comment func(i int) string) (cut bool) {
	return t.numbered(len(list), func(i int) []string { return shown(list[i]) }, most, comment)
}

// patternList is graphs for patterns.
func (t *Terminal) patternList(list []*rewrite.Pattern, most int) (cut bool) {
	return t.numbered(len(list), func(i int) []string { return shownPattern(list[i]) }, most, nil)
}

func (t *Terminal) numbered(n int, entry func(i int) []string, most int, comment func(i int) string) (cut bool) {
	const commentColumn = 56 // comments line up, unless a graph is wider than this
	if cut = n > most; !cut {
		most = n
	}
	texts, widths, widest := make([][]string, most), make([]int, most), 0
	for i := range most {
		texts[i] = entry(i)
		for _, item := range texts[i] {
			widths[i] += columns(item) + 1
		}
		widest = max(widest, min(widths[i], commentColumn))
	}
	indent := len(strconv.Itoa(most)) + 4
	for i := range texts {
		line := styled(Plain, texts[i])
		if comment != nil {
			line = append(line, word{"# " + source.Printable(comment(i)), Faint, max(widest-widths[i], 0) + 1})
		}
		number := strconv.Itoa(i + 1)
		t.flow(spaces(indent-2-len(number))+t.Paint(Faint, number)+"  ", indent, line)
	}
	if cut {
		t.flow(spaces(indent), indent, styled(Faint, strings.Fields("... and "+Number(n-most)+" more")))
	}
	return cut
}
