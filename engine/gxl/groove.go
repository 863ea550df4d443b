package gxl

import (
	"path/filepath"
	"slices"
	"strings"
)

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
