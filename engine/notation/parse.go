package notation

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

// ParseGraph reads a graph.
func ParseGraph(text string) (*graph.Graph, error) {
	s := newScanner(text)
	items := s.whole("a graph")
	s.refuseConditions(items, nil, "a graph says only what is there; %s may stand in an error, in a lemma and on the left side of a rule")
	b := s.plainSide(nil, items)
	if s.err != nil {
		return nil, s.err
	}
	return b.graph, nil
}

// whole reads a text that is no rule.
func (s *scanner) whole(wanted string) []*item {
	items := s.side()
	if s.sees("=>") {
		s.fail(s.at, `this is a rule, but %s belongs here; remove "=>"`, wanted)
	} else if s.sees("|") {
		s.fail(s.at, `only a rule has a context; remove "|"`)
	}
	s.checkArities(items)
	return items
}

// ParseGraphList reads one graph a line from the named file. Lines that hold
// only a comment are skipped. A blank line is the empty graph only in a list
// without any other graph: among others, it is taken as spacing, and a line
// with a lone comma stands for the empty graph.
func ParseGraphList(file, text string) ([]*graph.Graph, error) {
	return parseList(file, text, ParseGraph)
}

// ParsePatternList is ParseGraphList for patterns.
func ParsePatternList(file, text string) ([]*rewrite.Pattern, error) {
	return parseList(file, text, ParsePattern)
}

func parseList[T any](file, text string, parse func(string) (T, error)) ([]T, error) {
	var graphs []T
	number, blank := 0, false
	for line := range strings.Lines(text) {
		number++
		trimmed := strings.TrimSpace(line)
		if blank = blank || trimmed == ""; trimmed == "" || trimmed[0] == '#' {
			continue
		}
		g, err := parse(strings.TrimSuffix(line, "\n"))
		if located, ok := errors.AsType[*source.Error](err); ok {
			located.Position = source.Position{File: file, Line: number}
			return nil, located
		}
		graphs = append(graphs, g)
	}
	if len(graphs) == 0 && blank {
		empty, err := parse("")
		return []T{empty}, err
	}
	return graphs, nil
}

// builder makes one side's graph from names.
type builder struct {
	graph *graph.Graph
	nodes map[string]int
	edges map[string]int
	items []*item // the item of each edge
}

func newBuilder(nodes []string) *builder {
	b := &builder{graph: &graph.Graph{}, nodes: map[string]int{}, edges: map[string]int{}}
	b.graph.Nodes = slices.Grow(b.graph.Nodes, len(nodes))
	for _, name := range nodes {
		b.node(name)
	}
	return b
}

func (b *builder) node(name string) int {
	v, ok := b.nodes[name]
	if !ok {
		v = len(b.graph.Nodes)
		b.nodes[name], b.graph.Nodes = v, append(b.graph.Nodes, name)
	}
	return v
}

// mentions returns the nodes that an item names, apart from those inside a condition.
func (it *item) mentions() []names {
	if it.kind == nodeItem {
		return []names{it.name}
	}
	return it.ends
}

// build adds the items to b. node gives the node for a name, or Undefined for
// one that does not exist on this side; an edge at such a node is left out.
func (s *scanner) build(b *builder, items []*item, node func(name string) int) {
	if s.err != nil {
		return
	}
	for i, it := range items {
		ends := make([]int, 0, len(it.ends))
		for _, n := range it.mentions() {
			ends = append(ends, node(n.all[0]))
		}
		if it.kind != edgeItem || slices.Contains(ends, graph.Undefined) {
			continue
		}
		e := graph.Edge{Label: it.label, Nodes: ends}
		for _, name := range slices.Backward(it.name.all) {
			if _, taken := b.edges[name]; taken {
				s.fail(it.name.at, "two edges are named %s; rename one", name)
			}
			b.edges[name], e.Name = len(b.graph.Edges), name
		}
		if b.items == nil {
			b.graph.Edges, b.items = make([]graph.Edge, 0, len(items)-i), make([]*item, 0, len(items)-i)
		}
		b.graph.Edges, b.items = append(b.graph.Edges, e), append(b.items, it)
	}
}

// plainSide builds a graph or a left side, where nothing may be merged.
func (s *scanner) plainSide(nodes []string, items []*item) *builder {
	s.refuseMerges(items, `"=" merges only on the right side of a rule; use one name here`)
	b := newBuilder(nodes)
	s.checkSpelling(items, b.nodes)
	s.build(b, items, b.node)
	return b
}

func (s *scanner) refuseMerges(items []*item, message string) {
	refuse := func(n names) {
		if len(n.all) > 1 {
			s.fail(n.at, "%s", message)
		}
	}
	for _, it := range items {
		refuse(it.name)
		for _, n := range it.ends {
			refuse(n)
		}
	}
}

func (s *scanner) checkArities(items []*item) {
	arity := map[string]int{}
	for _, it := range flatten(items) {
		if it.kind != edgeItem {
			continue
		}
		if known, ok := arity[it.label]; ok && known != len(it.ends) {
			s.fail(it.at, "%s, but %d before; a label has one arity", HasArity(graph.Label{Name: it.label, Arity: len(it.ends)}), known)
		}
		arity[it.label] = len(it.ends)
	}
}

// HasArity starts a message about a label with two arities: "label Link has 3 nodes here".
func HasArity(label graph.Label) string {
	if label.Arity == 1 {
		return fmt.Sprintf("label %s has 1 node here", Label(label.Name))
	}
	return fmt.Sprintf("label %s has %d nodes here", Label(label.Name), label.Arity)
}

// ErrorAtLabel returns an error that points at the first edge with the label in the text of a graph, a pattern or a rule.
func ErrorAtLabel(text string, label graph.Label, message string) *source.Error {
	s := newScanner(text)
	items := s.side()
	for s.takes("=>") || s.takes("|") {
		items = append(items, s.side()...)
	}
	for _, it := range flatten(items) {
		if it.kind == edgeItem && it.label == label.Name && len(it.ends) == label.Arity {
			return errorAt(text, it.at, message)
		}
	}
	return &source.Error{Message: message}
}
