package gxl

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
)

// parsed is a <graph>. Until they are named, its nodes go by their ids or captions.
type parsed struct {
	*graph.Graph
	items     map[string]item // by id
	edgeLines []int
}

// item is a node or an edge.
type item struct {
	isEdge      bool
	index, line int
}

// edgeDefaults is what a graph says of its edges.
type edgeDefaults struct {
	undirected bool
	label, dir string // Graphviz's "edge [label=..., dir=...]"
}

func (r *reader) graph(e *element) *parsed {
	g := &parsed{Graph: &graph.Graph{}, items: map[string]item{}}
	children := r.content(e, "role name edgeids hypergraph edgemode", "node", "edge", "rel", "attr", "type")
	r.typeName(e)
	values := r.attributes(e, "edge:label", "edge:dir")
	mode := r.choice(e, "edgemode", "directed", "undirected", "defaultdirected", "defaultundirected")
	defaults := edgeDefaults{strings.HasSuffix(mode, "undirected"), values["edge:label"], values["edge:dir"]}

	var edges []*element
	for _, child := range children {
		switch child.name {
		case "node":
			r.declare(g, child, r.required(child, "id"), item{index: len(g.Nodes)})
			g.Nodes = append(g.Nodes, strings.TrimPrefix(r.node(child), nodeID(e.attr("id"), "")))
		case "edge", "rel":
			r.declare(g, child, child.attr("id"), item{isEdge: true, index: len(edges)})
			edges = append(edges, child)
		}
	}
	for _, child := range edges {
		g.Edges, g.edgeLines = append(g.Edges, r.edge(g, child, defaults)), append(g.edgeLines, child.line)
	}
	return g
}

// choice returns an XML attribute in lower case, which is absent or has one of the given values.
func (r *reader) choice(e *element, name string, values ...string) string {
	value := strings.ToLower(e.attr(name))
	if value != "" && !slices.Contains(values, value) {
		r.fail(e.line, "%s cannot be %q; choose from %s", name, e.attr(name), strings.Join(values, ", "))
	}
	return value
}

func (r *reader) declare(g *parsed, e *element, id string, it item) {
	if earlier, ok := g.items[id]; ok {
		r.fail(e.line, "the id %q is already used in line %d of the same graph; rename one", id, earlier.line)
	} else if it.line = e.line; id != "" {
		g.items[id] = it
	}
}

// node returns what the node would like to be called.
func (r *reader) node(e *element) string {
	r.content(e, "", "attr", "type")
	values := r.attributes(e, "name", "label")
	name := cmp.Or(values["name"], e.attr("id"))
	if label := values["label"]; label != "" && label != name && label != `\N` {
		r.warn(e.line, "labels on nodes are ignored: only edges have labels; if they matter, write each as an edge with one end")
	}
	if kind := r.typeName(e); kind != "" {
		if r.nodeType = cmp.Or(r.nodeType, kind); kind != r.nodeType {
			r.fail(e.line, "nodes of different types, %q and %q, cannot be read: only edges have labels; write each type as a <rel> with one end", r.nodeType, kind)
		}
		r.warn(e.line, "the node type %q is ignored: only edges have labels", kind)
	}
	return name
}

func (r *reader) edge(g *parsed, e *element, defaults edgeDefaults) graph.Edge {
	var edge graph.Edge
	values := r.attributes(e, "label", "dir")
	if e.name == "rel" {
		edge.Nodes = r.relEnds(g, e)
	} else {
		r.content(e, "from to isdirected", "attr", "type")
		edge.Nodes = []int{r.end(g, e, "from"), r.end(g, e, "to")}
		directed := r.choice(e, "isdirected", "true", "false")
		switch dir := cmp.Or(values["dir"], defaults.dir, "forward"); {
		case edge.Nodes[0] == edge.Nodes[1]:
		case directed == "false" || directed == "" && defaults.undirected:
			r.fail(e.line, `%s is undirected, but the order of an edge's ends always matters; mark it isdirected="true", and add the opposite edge if both are meant`, describe(e))
		case dir != "forward":
			r.fail(e.line, "%s has dir=%q, so its direction is in doubt; remove that, and write an edge for each direction that is meant", describe(e), dir)
		}
	}
	label, labelled := values["label"]
	if !labelled && defaults.label != "" {
		// gv2gxl writes an edge whose label is empty just like one that has the default.
		r.warn(e.line, "edges without a label of their own get the graph's default, %q", defaults.label)
		label = defaults.label
	}
	if edge.Label = cmp.Or(label, r.typeName(e)); edge.Label == "" {
		r.fail(e.line, `%s has no label; add <attr name="label"><string>...</string></attr>`, describe(e))
	}
	if first, ok := r.labels[edge.Label]; !ok {
		r.labels[edge.Label] = firstUse{len(edge.Nodes), e.line}
	} else if first.arity != len(edge.Nodes) {
		r.fail(e.line, "%s, but %d in line %d; a label has one arity", notation.HasArity(graph.Label{Name: edge.Label, Arity: len(edge.Nodes)}), first.arity, first.line)
	}
	return edge
}

func describe(edge *element) string {
	if id := edge.attr("id"); id != "" {
		return "the edge " + strconv.Quote(id)
	}
	return "this edge"
}

// end returns the node that an attribute of e refers to.
func (r *reader) end(g *parsed, e *element, attr string) int {
	it := r.refer(g, e, attr, "this graph")
	if it.isEdge {
		r.fail(e.line, "%s=%q is an edge, but edges can only end at nodes; put a node in its place", attr, e.attr(attr))
	}
	return it.index
}

// refer returns the item of g whose id is an attribute of e.
func (r *reader) refer(g *parsed, e *element, attr, where string) item {
	id := r.required(e, attr)
	it, ok := g.items[id]
	if !ok {
		r.fail(e.line, "%s=%q is a dangling id: %s has nothing with that id; correct it, or add the item", attr, id, where)
	}
	return it
}

// relEnds returns the nodes of a <rel>, ordered by startorder.
func (r *reader) relEnds(g *parsed, rel *element) []int {
	type end struct{ order, node, line int }
	var ends []end
	unordered := 0
	for _, e := range r.content(rel, "isdirected", "relend", "attr", "type") {
		if e.name != "relend" {
			continue
		}
		r.content(e, "target role direction startorder endorder", "attr")
		r.attributes(e)
		order, err := strconv.Atoi(cmp.Or(e.attr("startorder"), "0"))
		if e.attr("startorder") == "" {
			unordered = cmp.Or(unordered, e.line)
		} else if err != nil {
			r.fail(e.line, "startorder=%q is no whole number; number the ends 0, 1, 2 and so on", e.attr("startorder"))
		}
		ends = append(ends, end{order, r.end(g, e, "target"), e.line})
	}
	if unordered > 0 && len(ends) > 1 {
		r.fail(unordered, `an end of %s has no startorder, and position in the file gives no order; number the ends from startorder="0"`, describe(rel))
	}
	slices.SortStableFunc(ends, func(a, b end) int { return cmp.Compare(a.order, b.order) })
	nodes := make([]int, len(ends))
	for i, e := range ends {
		switch nodes[i] = e.node; {
		case i == 0 || e.order == ends[i-1].order+1:
		case e.order == ends[i-1].order:
			r.fail(e.line, "two ends of %s have startorder=\"%d\"; number them 0, 1, 2 and so on", describe(rel), e.order)
		default:
			r.warn(e.line, "the startorder of an edge's ends skips a number; check that no end is missing")
		}
	}
	return nodes
}
