package lua

import (
	"slices"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
)

// graphValue is a graph in which every edge has a name. See edge.go for those that were not given one.
type graphValue struct {
	*graph.Graph
	origin    *morphismValue // how it was made from another graph, until names is set
	names     []string       // of the edges, once asked for
	nodeIndex map[string]int // for large graphs, once asked for
	edgeIndex map[string]int
}

func (*graphValue) kind() string { return "graph" }

func (g *graphValue) String() string { return notation.Graph(g.Graph) }

func (*graphValue) class() class {
	return class{
		members: append([]member{
			method("nodes", 0, func(c call, g *graphValue) glua.LValue { return c.strings(g.Nodes) }),
			method("edges", 0, func(c call, g *graphValue) glua.LValue { return c.edges(g, graph.Identity(g.Graph).Edges) }),
			method("incident", 1, func(c call, g *graphValue) glua.LValue { return c.edges(g, g.Incident(c.node(g, c.arg(1)))) }),
			method("size", 0, func(_ call, g *graphValue) glua.LValue { return glua.LNumber(g.Size()) }),
			method("count", 1, func(c call, g *graphValue) glua.LValue { return glua.LNumber(g.Count(c.word(c.arg(1), "the label"))) }),
			method("components", 0, func(c call, g *graphValue) glua.LValue { return c.graphList(g.Components()) }),
			method("longest_path", 0, func(c call, g *graphValue) glua.LValue {
				length := g.LongestPath(c.context())
				c.check(nil)
				return glua.LNumber(length)
			}),
			method("multiplicity", 0, func(_ call, g *graphValue) glua.LValue { return glua.LNumber(g.Multiplicity()) }),
			method("delete_edge", 1, func(c call, g *graphValue) glua.LValue { return c.wrap(g.step(g.DeleteEdge(c.edge(g, c.arg(1))))) }),
			method("delete_node", 1, func(c call, g *graphValue) glua.LValue { return c.wrap(g.step(g.DeleteNode(c.node(g, c.arg(1))))) }),
			method("contract", 2, contract),
			method("contractions", 1, contractions),
		}, pictureMethods()...),
		operators: map[string]func(call) glua.LValue{"__eq": isomorphic, "__add": union},
	}
}

// step returns f, which starts at g, with a target whose edges keep the names that they have in g.
func (g *graphValue) step(f *graph.Morphism) *morphismValue {
	step := &morphismValue{Morphism: f, source: g}
	step.target = &graphValue{Graph: f.Target, origin: step}
	return step
}

func (s *script) wrapGraph(g *graph.Graph) glua.LValue { return s.wrap(&graphValue{Graph: g}) }

func (s *script) graphList(graphs []*graph.Graph) *glua.LTable { return list(s, graphs, s.wrapGraph) }

// newGraph is hc.graph.
func newGraph(c call) glua.LValue { return c.wrap(c.graph(c.arg(1), "")) }

// graph reads a graph, its text, a table of nodes and edges, or a complement.
func (c call) graph(value glua.LValue, what string) *graphValue {
	switch v := value.(type) {
	case glua.LString:
		g, err := notation.ParseGraph(string(v))
		if err != nil {
			c.failIn(what, err)
		}
		return &graphValue{Graph: g}
	case *glua.LTable:
		return &graphValue{Graph: c.graphTable(v, what)}
	}
	if complement, ok := as[*complementValue](value); ok {
		return complement.match.target
	}
	g, ok := as[*graphValue](value)
	if !ok {
		c.wrongType(value, orGraph(what), "a graph or its text")
	}
	return g
}

func orGraph(what string) string {
	if what == "" {
		return "the graph"
	}
	return what
}

func (c call) plainGraph(value glua.LValue, what string) *graph.Graph {
	return c.graph(value, what).Graph
}

// graphTable reads { nodes = { "a" }, edges = { { label = "E", nodes = { "a", "b" } } } }.
func (c call) graphTable(t *glua.LTable, what string) *graph.Graph {
	get := c.options(t, orGraph(what), "nodes", "edges")
	if get("nodes") == glua.LNil && get("edges") == glua.LNil && what != "" {
		// A list that came out empty is far likelier than the empty graph, which is below everything.
		c.fail(`%s is an empty table, not a graph; the empty graph is written ""`, what)
	}
	g, index := &graph.Graph{}, map[string]int{}
	if nodes := get("nodes"); nodes != glua.LNil {
		g.Nodes = each(c, nodes, "nodes", c.identifier)
	}
	for v, name := range g.Nodes {
		index[name] = v
	}
	node := func(value glua.LValue, what string) int {
		name := c.identifier(value, what)
		if _, known := index[name]; !known {
			index[name], g.Nodes = len(g.Nodes), append(g.Nodes, name)
		}
		return index[name]
	}
	if edges := get("edges"); edges != glua.LNil {
		g.Edges = each(c, edges, "edges", func(value glua.LValue, what string) graph.Edge {
			get := c.options(value, what, edgeFields()...)
			e := graph.Edge{Label: c.word(get("label"), what+".label")}
			if nodes := get("nodes"); nodes != glua.LNil {
				e.Nodes = each(c, nodes, what+".nodes", node)
			}
			if name := get("name"); name != glua.LNil {
				e.Name = c.identifier(name, what+".name")
			}
			return e
		})
	}
	if err := g.Validate(); err != nil {
		c.failIn(what, err)
	}
	return g
}

// identifier reads the name of a new node or edge.
func (c call) identifier(value glua.LValue, what string) string {
	name := c.word(value, what)
	if !graph.IsName(name) {
		c.wrongType(value, what, "a name made of letters, digits and _")
	}
	return name
}

func isomorphic(c call) glua.LValue {
	same := graph.Isomorphic(c.context(), c.plainGraph(c.arg(1), ""), c.plainGraph(c.arg(2), ""))
	c.check(nil)
	return glua.LBool(same)
}

func union(c call) glua.LValue {
	g := c.graph(c.arg(1), "the left operand of +")
	sum := graph.Union(g.Graph, c.plainGraph(c.arg(2), "the right operand of +"))
	if err := sum.Validate(); err != nil {
		c.failIn("+", err)
	}
	return c.wrap(g.step(graph.Inclusion(g.Graph, sum)).target)
}

func contract(c call, g *graphValue) glua.LValue {
	e := c.edge(g, c.arg(1))
	ends := g.Edges[e].Nodes
	if c.arg(2) == glua.LNil {
		return c.wrap(g.step(g.Contract(e, [][]int{ends})))
	}
	blockOf := map[int]string{}
	blocks := each(c, c.arg(2), "blocks", func(value glua.LValue, block string) []int {
		return each(c, value, block, func(value glua.LValue, _ string) int {
			v := c.node(g, value)
			if !slices.Contains(ends, v) {
				c.fail("node %s is not on the edge %s; a contraction merges only the edge's own nodes", g.Nodes[v], notation.Edge(g.Graph, g.Edges[e]))
			}
			if earlier, ok := blockOf[v]; ok && earlier != block {
				c.fail("node %s is in two blocks; join them into one", g.Nodes[v])
			}
			blockOf[v] = block
			return v
		})
	})
	return c.wrap(g.step(g.Contract(e, blocks)))
}

func contractions(c call, g *graphValue) glua.LValue {
	const widest = 10 // 115,975 partitions
	e := c.edge(g, c.arg(1))
	if n := len(slices.Compact(slices.Sorted(slices.Values(g.Edges[e].Nodes)))); n > widest {
		c.fail("the edge has %d nodes, and above %d there are too many contractions to list; pick some with :contract", n, widest)
	}
	return list(c.script, slices.Collect(g.Contractions(e)), func(f *graph.Morphism) glua.LValue { return c.wrap(g.step(f)) })
}
