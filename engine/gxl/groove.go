package gxl

import (
	"path/filepath"
	"slices"
	"strings"
)

// Groove is a rule, a start graph or a type graph of GROOVE, as it is stored.
type Groove struct {
	Attributes map[string]string // of the graph, such as a rule's priority
	Lines      map[string]int    // where each of those stands
	Nodes      int
	Edges      []GrooveEdge
}

// GrooveEdge is an edge whose label still has its prefixes, and any white space around it.
type GrooveEdge struct {
	Label          string
	From, To, Line int
}

// ParseGroove reads a file of a grammar, and gives its labels no meaning.
func ParseGroove(file string, data []byte) (stored *Groove, warnings []string, err error) {
	r, root := open(file, data, false)
	e := r.content(root, "", "graph")
	if len(e) != 1 {
		r.fail(root.line, "a file of a grammar holds one <graph>, and this one has %d", len(e))
		return nil, nil, r.err
	}
	stored = &Groove{Attributes: map[string]string{}, Lines: map[string]int{}}
	g := &parsed{items: map[string]item{}}
	children := r.content(e[0], "role name edgeids hypergraph edgemode", "node", "edge", "attr", "type")
	for _, child := range children {
		switch child.name {
		case "attr":
			name := r.required(child, "name")
			stored.Attributes[name], stored.Lines[name] = r.value(child), child.line
		case "node":
			r.content(child, "", "attr", "type")
			r.attributes(child)
			r.declare(g, child, r.required(child, "id"), item{index: stored.Nodes})
			stored.Nodes++
		}
	}
	for _, child := range children {
		if child.name != "edge" {
			continue
		}
		r.content(child, "from to isdirected", "attr", "type")
		label, ok := r.attributes(child, "label")["label"]
		if !ok {
			r.fail(child.line, "%s has no label; give it one", describe(child))
		} else if values := attrNamed(child, "label").children; len(values) == 1 {
			label = string(values[0].indent) + string(values[0].text)
		}
		stored.Edges = append(stored.Edges, GrooveEdge{label, r.end(g, child, "from"), r.end(g, child, "to"), child.line})
	}
	return stored, r.warnings, r.err
}

// isGroove reports whether GROOVE wrote a <graph>. Its oldest files show that only by their extension.
func (r *reader) isGroove(g *element) bool {
	return strings.EqualFold(g.attr("role"), "graph") || strings.EqualFold(filepath.Ext(r.file), ".gst") || attrNamed(g, "$version") != nil
}

// dropRemarks takes out of a <graph> what GROOVE stores and does not count: loops with an
// empty label, edges marked "rem:", and nodes marked so together with their edges.
func (r *reader) dropRemarks(g *element) {
	const mark = "rem:"
	remarks := map[string]bool{} // the ids of nodes
	dropped := map[*element]bool{}
	for _, e := range g.children {
		if a := attrNamed(e, "label"); e.name == "edge" && a != nil {
			label, isLoop := r.value(a), e.attr("from") == e.attr("to")
			dropped[e] = isLoop && label == "" || strings.HasPrefix(label, mark)
			if isLoop && label == mark {
				remarks[r.required(e, "from")] = true
			}
		}
	}
	g.children = slices.DeleteFunc(g.children, func(e *element) bool {
		return dropped[e] || e.name == "node" && remarks[e.attr("id")] || e.name == "edge" && (remarks[e.attr("from")] || remarks[e.attr("to")])
	})
}

// attrNamed returns the first <attr> of e with the name, or nil.
func attrNamed(e *element, name string) *element {
	for _, a := range e.children {
		if a.name == "attr" && strings.EqualFold(a.attr("name"), name) {
			return a
		}
	}
	return nil
}
