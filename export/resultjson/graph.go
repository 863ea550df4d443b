package resultjson

import (
	"errors"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/source"
)

// graph reads a graph in the form with "nodes" and "edges".
func (d *decoder) graph() *graph.Graph {
	g := &graph.Graph{}
	start, edgesAt := d.next(), 0
	for key := range d.object("nodes", "edges") {
		switch {
		case key == "nodes":
			g.Nodes = listOf(d, d.string)
		case key == "edges" && g.Nodes != nil:
			d.edges(g, start)
		case key == "edges": // the nodes may follow, as in JSON with sorted keys
			edgesAt = d.next()
			d.skip()
		default:
			d.unknown("nodes", "edges")
		}
	}
	if end := d.at; edgesAt > 0 {
		d.at = edgesAt
		d.edges(g, start)
		d.at = end
	}
	return g
}

// edges reads the edges of a graph that has its nodes, and starts at the given offset.
func (d *decoder) edges(g *graph.Graph, start int) {
	find := finder(g.Nodes)
	for v, name := range g.Nodes {
		if find(name) != v {
			d.fail(start, "two nodes of this graph are named %q; rename one", name)
		}
	}
	end := func() int {
		name := d.string()
		v := find(name)
		if v == graph.Undefined {
			d.fail(d.at, `an edge ends at the dangling node %q; add it to the graph's "nodes", or remove the edge`, name)
		}
		return v
	}
	named := false
	for range d.list() {
		var e graph.Edge
		at := d.next()
		for key := range d.object("label", "nodes") {
			switch key {
			case "label":
				e.Label = d.string()
			case "nodes":
				e.Nodes = listOf(d, end)
			case "name":
				e.Name, named = d.string(), true
			default:
				d.unknown("label", "nodes", "name")
			}
		}
		d.checkArity(e, at)
		g.Edges = append(g.Edges, e)
	}
	if named && d.err == nil {
		if err := g.Validate(); err != nil {
			d.fail(start, "%v", err)
		}
	}
}

// finder returns a function that gives the index of a name, or graph.Undefined.
func finder(names []string) func(string) int {
	const few = 32 // where a scan beats a map
	if len(names) <= few {
		return func(name string) int { return slices.Index(names, name) }
	}
	index := make(map[string]int, len(names))
	for v, name := range names {
		index[name] = v + 1
	}
	return func(name string) int { return index[name] - 1 }
}

func (d *decoder) checkArity(e graph.Edge, at int) {
	if first, ok := d.arity[e.Label]; !ok {
		d.arity[e.Label] = firstUse{len(e.Nodes), at}
	} else if first.arity != len(e.Nodes) && d.err == nil {
		d.fail(at, "%s, but %d in line %d; a label has one arity", notation.HasArity(graph.Label{Name: e.Label, Arity: len(e.Nodes)}), first.arity, d.line(first.at))
	}
}

// notation reads a graph that is a string in the notation.
func (d *decoder) notation() *graph.Graph {
	at := d.next()
	return d.parseGraph(d.string(), at)
}

func (d *decoder) parseGraph(text string, at int) *graph.Graph {
	g, err := notation.ParseGraph(text)
	if err != nil {
		d.failWith(at, err)
		return nil
	}
	for _, e := range g.Edges {
		d.checkArity(e, at)
	}
	return g
}

// failWith moves an error of the notation to its place in the file.
func (d *decoder) failWith(at int, err error) {
	if located, ok := errors.AsType[*source.Error](err); ok && d.err == nil {
		located.Position, d.err = source.Position{File: d.file, Line: d.line(at)}, located
	}
	d.fail(at, "%v", err)
}
