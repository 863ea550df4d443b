package lua

import (
	"slices"
	"strconv"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/source"
)

func edgeFields() []string { return []string{"name", "label", "nodes"} }

// edgeNames returns the name of each edge. One that was given none keeps the
// name it had in the graph that g was made from, or else is e1, e2 and so on.
// Such names are not part of the graph, and are never printed.
func (g *graphValue) edgeNames() []string {
	var unnamed []*graphValue // a loop, since the line of ancestors can be long
	for h := g; h.names == nil; h = h.origin.source {
		if unnamed = append(unnamed, h); h.origin == nil {
			break
		}
	}
	for _, h := range slices.Backward(unnamed) {
		h.nameEdges()
	}
	return g.names
}

func (g *graphValue) nameEdges() {
	names, taken := make([]string, len(g.Edges)), map[string]bool{}
	for i, e := range g.Edges {
		if e.Name != "" {
			names[i], taken[e.Name] = e.Name, true
		}
	}
	if g.origin != nil {
		for i, j := range g.origin.Edges {
			name := g.origin.source.names[i]
			if j != graph.Undefined && names[j] == "" && !taken[name] {
				names[j] = name
			}
			taken[name] = true
		}
	}
	for i, next := 0, 1; i < len(names); i++ {
		for ; names[i] == ""; next++ {
			if name := "e" + strconv.Itoa(next); !taken[name] {
				names[i] = name
			}
		}
	}
	g.names, g.origin = names, nil
}

// edges returns the tables that show some edges of g to Lua.
func (s *script) edges(g *graphValue, which []int) *glua.LTable {
	names, fields := g.edgeNames(), edgeFields()
	return list(s, which, func(i int) glua.LValue {
		ends := list(s, g.Edges[i].Nodes, func(v int) glua.LValue { return glua.LString(g.Nodes[v]) })
		return s.record("an edge", fields, glua.LString(names[i]), glua.LString(g.Edges[i].Label), ends)
	})
}

// lookUp returns the place of a name, or graph.Undefined. For a long list it keeps an index.
func lookUp(names []string, index *map[string]int, name string) int {
	const short = 32
	if len(names) <= short {
		return slices.Index(names, name)
	}
	if *index == nil {
		*index = make(map[string]int, len(names))
		for i, each := range names {
			(*index)[each] = i
		}
	}
	if i, ok := (*index)[name]; ok {
		return i
	}
	return graph.Undefined
}

func (g *graphValue) nodeNamed(name string) int { return lookUp(g.Nodes, &g.nodeIndex, name) }

func (g *graphValue) edgeNamed(name string) int { return lookUp(g.edgeNames(), &g.edgeIndex, name) }

// node reads the name of a node of g.
func (c call) node(g *graphValue, value glua.LValue) int {
	name := c.word(value, "a node's name")
	v := g.nodeNamed(name)
	if v == graph.Undefined {
		c.fail("the graph has no node %q%s", name, suggestItem(name, g.Nodes))
	}
	return v
}

// edge reads an edge of g: its name, or a table such as :edges() gives.
func (c call) edge(g *graphValue, value glua.LValue) int {
	t, ok := value.(*glua.LTable)
	if !ok {
		if value.Type() != glua.LTString && value.Type() != glua.LTNumber {
			c.wrongType(value, "the edge", "a name or an item of :edges()")
		}
		name := c.word(value, "an edge's name")
		e := g.edgeNamed(name)
		if e == graph.Undefined {
			c.fail("the graph has no edge named %q%s", name, suggestItem(name, g.edgeNames()))
		}
		return e
	}
	// The table may come from another graph, where the same name means another edge.
	wanted := graph.Edge{Label: c.word(t.RawGetString("label"), "the edge's label")}
	for _, end := range c.items(t.RawGetString("nodes"), "the edge's nodes") {
		wanted.Nodes = append(wanted.Nodes, c.node(g, end))
	}
	if name, ok := t.RawGetString("name").(glua.LString); ok {
		if e := g.edgeNamed(string(name)); e != graph.Undefined && graph.Parallel(g.Edges[e], wanted) {
			return e
		}
	}
	parallel := g.Find(wanted)
	if len(parallel) == 0 {
		c.fail("the graph has no edge labelled %q at those nodes; take the edge from this graph's :edges()", wanted.Label)
	}
	return parallel[0]
}

// suggestItem lists a few names, but not the thousands of a large graph.
func suggestItem(name string, known []string) string {
	const few = 12
	if _, likely := source.Nearest(name, known); !likely && len(known) > few {
		return ""
	}
	return source.Suggest(name, known)
}
