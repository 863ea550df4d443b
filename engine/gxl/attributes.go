package gxl

import (
	"net/url"
	"slices"
	"strings"
)

// attributes returns the values of the <attr> children of e that have one of the
// wanted names. It warns of all others, unless they only describe or draw e.
func (r *reader) attributes(e *element, wanted ...string) map[string]string {
	var values map[string]string
	for _, a := range e.children {
		if a.name != "attr" {
			continue
		}
		name := strings.ToLower(r.required(a, "name"))
		if !slices.Contains(wanted, name) {
			if !isDecoration(name, e.name) {
				r.warn(a.line, "the attr %q of <%s> is ignored: only nodes and labelled edges count; write it as an edge if it matters", a.attr("name"), e.name)
			}
			r.refuseStructure(a)
			continue
		}
		value := r.value(a)
		if earlier, ok := values[name]; ok && earlier != value {
			r.fail(a.line, "<%s> has the %s %q and also %q; remove one", e.written, name, earlier, value)
		} else if values == nil {
			values = map[string]string{}
		}
		values[name] = value
	}
	return values
}

// scalars are the elements that hold one value: those of GXL, then the spellings of other programs, such as gedlib.
var scalars = []string{"string", "int", "float", "bool", "enum", "integer", "long", "short", "double", "real", "boolean"}

// refuseStructure makes sure that an ignored <attr> holds values only, and hides no node or edge.
func (r *reader) refuseStructure(a *element) {
	for _, child := range a.children {
		if !slices.Contains(scalars, child.name) && !slices.Contains([]string{"attr", "type", "locator", "seq", "set", "bag", "tup"}, child.name) {
			r.fail(child.line, "<%s> inside <%s> cannot be read, since only values belong there; move it out", child.written, a.written)
		}
		r.refuseStructure(child)
	}
}

// value returns the text of an <attr>. A type and further attrs inside it only describe that value.
func (r *reader) value(a *element) string {
	children := r.content(a, "name kind", append([]string{"attr", "type"}, scalars...)...)
	values := slices.DeleteFunc(slices.Clone(children), func(child *element) bool { return !slices.Contains(scalars, child.name) })
	r.attributes(a)
	r.typeName(a)
	switch {
	case len(values) == 0:
		return ""
	case len(values) > 1:
		r.fail(values[1].line, "the attr %q has several values; keep one", a.attr("name"))
	case len(values[0].children) > 0:
		r.fail(values[0].line, `<%s> inside <%s> cannot be read; write &lt; for "<" in text`, values[0].children[0].written, values[0].written)
	}
	return strings.Trim(string(values[0].text), space)
}

// typeName returns the name that the <type> link of e points to, or "". The link is never followed.
func (r *reader) typeName(e *element) string {
	if !slices.ContainsFunc(e.children, func(child *element) bool { return child.name == "type" }) {
		return ""
	}
	link := r.one(e, "type")
	r.content(link, "href type")
	name := r.required(link, "href")
	if _, fragment, ok := strings.Cut(name, "#"); ok {
		name = fragment
	}
	if unescaped, err := url.PathUnescape(name); err == nil && strings.ToValidUTF8(unescaped, "") == unescaped {
		name = unescaped
	}
	return strings.Trim(name, space)
}

// isDecoration knows the attributes by which Uncover, GROOVE and Graphviz describe or draw an element.
func isDecoration(name, owner string) bool {
	const (
		anywhere = " id name remark comment description layout pos lp xlp color fillcolor fontcolor fontname fontsize style shape " +
			"width height penwidth arrowhead arrowtail arrowsize constraint tooltip peripheries fixedsize margin "
		onGraphs = " $version label node:label strict bb rankdir ranksep nodesep size ratio splines overlap bgcolor charset lheight lwidth " +
			"enabled priority transitionlabel printformat "
	)
	_, defaultOf, _ := strings.Cut(name, ":")
	return strings.Contains(anywhere, " "+name+" ") ||
		owner == "graph" && (strings.Contains(onGraphs, " "+name+" ") || strings.Contains(anywhere, " "+defaultOf+" "))
}
