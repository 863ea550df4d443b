package notation

import (
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// ParsePattern reads a graph that may have conditions, "?" and "!=".
func ParsePattern(text string) (*rewrite.Pattern, error) {
	s := newScanner(text)
	p := s.pattern(nil, s.whole("a graph"))
	if s.err != nil {
		return nil, s.err
	}
	dropMarks(p.Graphs())
	return p, nil
}

// pattern builds the pattern that starts with the nodes in scope.
func (s *scanner) pattern(scope []string, items []*item) *rewrite.Pattern {
	b := s.plainSide(scope, items)
	return &rewrite.Pattern{Graph: b.graph, Guard: s.guard(b, len(scope), items)}
}

// guard collects the conditions among the items that b was built from. So many of its nodes belong to the scope around it.
func (s *scanner) guard(b *builder, around int, items []*item) (g rewrite.Guard) {
	for v := around; v < len(b.graph.Nodes); v++ {
		if isMarked(b.graph.Nodes[v]) {
			g.Loose = append(g.Loose, v)
		}
	}
	for _, it := range items {
		switch {
		case s.err != nil:
		case it.kind == unequalItem:
			g.Unequal = append(g.Unequal, [2]int{b.nodes[it.ends[0].all[0]], b.nodes[it.ends[1].all[0]]})
		case it.kind == notItem:
			condition := s.pattern(b.graph.Nodes, it.inside)
			if condition.IsZero() && condition.Graph.Size() == len(b.graph.Nodes) {
				s.fail(it.at, "this condition has no edge and no further node, so it never holds; say what it forbids")
			}
			g.Not = append(g.Not, condition)
		}
	}
	return g
}

// refuseConditions fails at the first "!", "!=" or "?" that is not in scope. The format takes its description.
func (s *scanner) refuseConditions(items []*item, scope []string, format string) {
	for _, it := range items {
		if it.isCondition() {
			s.fail(it.at, format, "a condition")
		}
		for _, n := range it.mentions() {
			if n.isMarked() && !slices.Contains(scope, n.all[0]) {
				s.fail(n.at, format, `a "?"`)
			}
		}
	}
}

// Pattern writes a pattern so that ParsePattern reads the same pattern back. One without conditions is written as its graph.
func Pattern(p *rewrite.Pattern) string {
	if p.IsZero() {
		return Graph(p.Graph)
	}
	text := strings.Join(patternItems(p, nil, nil), " ")
	shorten(&text)
	return text
}

// Inline writes a main rule with all its conditions on the left side, those of Unless included.
// Together with the parts that Rule writes, it is the same rule.
func Inline(r *rewrite.Rule) string {
	inline := *r
	inline.Inline = true
	return Rule(&inline).Main
}

// Conditions writes each inequality and each condition of a guard, given names for the nodes of its graph.
func Conditions(g rewrite.Guard, nodes []string) []string {
	items := guardItems(g, nodes, nil)
	shorten(places(items)...)
	return items
}

// patternItems writes a pattern whose first nodes have the names in scope. Its own nodes avoid the taken names too.
func patternItems(p *rewrite.Pattern, scope, taken []string) []string {
	nodes := scopeOf(p.Graph, p.Loose, scope, namerBeside(scope, taken))
	items := side{graph: p.Graph, nodes: nodes, implied: func(v int) bool { return v < len(scope) }}.items()
	return append(items, guardItems(p.Guard, nodes, taken)...)
}

func guardItems(g rewrite.Guard, scope, taken []string) []string {
	var items []string
	for _, pair := range g.Unequal {
		items = append(items, scope[pair[0]]+" != "+scope[pair[1]])
	}
	for _, condition := range g.Not {
		if inside := patternItems(condition, scope, taken); len(inside) == 1 && len(condition.Graph.Edges) == 1 {
			items = append(items, "!"+inside[0])
		} else {
			items = append(items, "!( "+strings.Join(inside, " ")+" )")
		}
	}
	return items
}

// namerBeside returns a namer that avoids the given names, with and without their marks.
func namerBeside(lists ...[]string) *graph.Namer {
	namer := &graph.Namer{}
	for _, name := range slices.Concat(lists...) {
		namer.Reserve(unmarked(name))
	}
	return namer
}

// scopeOf returns the written names of all nodes of g, given those of its first nodes.
func scopeOf(g *graph.Graph, loose []int, around []string, namer *graph.Namer) []string {
	nodes := slices.Concat(around, rename(g.Nodes[len(around):], namer))
	for _, v := range loose {
		nodes[v] = mark + nodes[v]
	}
	return nodes
}
