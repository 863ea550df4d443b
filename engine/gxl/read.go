package gxl

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
)

// ReadSystem reads a GTXL file: rules and initial graphs. The format has no
// place for errors, an order, a matching or a bound.
func ReadSystem(path string) (*system.System, error) {
	data, err := source.ReadFile(path, source.MaxFileSize)
	if err != nil {
		return nil, err
	}
	return ParseSystem(path, data)
}

// ParseSystem is ReadSystem for the bytes of the named file.
func ParseSystem(file string, data []byte) (*system.System, error) {
	r, root := open(file, data, false)
	if root.name == "gxl" {
		r.fail(root.line, "this is a GXL file, which holds graphs but no rules; name a GTXL or Lua model here, and pass this file to --errors or --initial")
	}
	sys := r.system(root)
	if r.err != nil {
		return nil, r.err
	}
	sys.Warnings = r.warnings
	return sys, nil
}

// ParseGraphs reads the bytes of the named GXL file, which must hold a graph or more.
func ParseGraphs(file string, data []byte) (graphs []*graph.Graph, warnings []string, err error) {
	r, root := open(file, data, false)
	if root.name != "gxl" {
		r.fail(root.line, "this is a GTXL file, which holds rules, but graphs belong here; name a GXL file or a list of graphs")
	}
	for _, e := range r.content(root, "", "graph") {
		if role := strings.ToLower(e.attr("role")); role == "rule" || role == "type" {
			r.fail(e.line, "this is a %s graph of GROOVE (role=%[1]q), whose labels are instructions; only plain graphs can be read", role)
		}
		if r.isGroove(e) {
			r.dropRemarks(e)
		}
		graphs = append(graphs, r.graph(e).named())
	}
	if len(graphs) == 0 {
		r.fail(root.line, "the file holds no graph; put a <graph> inside <gxl>")
	}
	if r.err != nil {
		return nil, nil, r.err
	}
	return graphs, r.warnings, nil
}

// HoldsRules tells GTXL from GXL by the root element, and refuses other XML.
func HoldsRules(file string, data []byte) (bool, error) {
	r, root := open(file, data, true)
	return root.name != "gxl", r.err
}

// reader reads one file. It keeps the first mistake, and what it builds after that is never used.
type reader struct {
	file     string
	text     string
	xml      *xml.Decoder
	err      error
	warnings []string
	warned   map[string]bool
	labels   map[string]firstUse
	nodeType string // the type of the nodes that have one
}

type firstUse struct{ arity, line int }

// open returns a reader and the root element, which is <gxl> or GTXL's unless the reader has failed.
func open(file string, data []byte, rootOnly bool) (*reader, *element) {
	text, err := decode(file, data)
	r := &reader{file: file, text: text.Content, err: err, warned: map[string]bool{}, labels: map[string]firstUse{}}
	if text.Warning != "" {
		r.warnings = append(r.warnings, text.Warning)
	}
	root := r.tree(rootOnly)
	switch root.name {
	case "gxl", "gts", "gtxl":
	case "graphml":
		r.fail(root.line, "this is GraphML, which cannot be read; convert it to GXL, as with Graphviz's graphml2gv and gv2gxl")
	case "document":
		r.fail(root.line, "the root element is <%s>, as in AGG's GGX files, which cannot be read; GTXL starts with <gts>, and GXL with <gxl>", root.written)
	default:
		r.fail(root.line, "the root element is <%s>; GTXL starts with <gts>, and GXL with <gxl>", root.written)
	}
	return r, root
}

func (r *reader) at(line int) source.Position { return source.Position{File: r.file, Line: line} }

func (r *reader) fail(line int, format string, args ...any) {
	if r.err == nil {
		r.err = source.Errorf(r.at(line), format, args...)
	}
}

// warn gives each message once, at its first line, and only the first few.
func (r *reader) warn(line int, format string, args ...any) {
	const most = 20
	message := fmt.Sprintf(format, args...)
	if r.warned[message] || len(r.warned) > most {
		return
	}
	if r.warned[message] = true; len(r.warned) > most {
		message = "there is more to warn of from here on"
	}
	r.warnings = append(r.warnings, fmt.Sprintf("%s: %s", r.at(line), message))
}

// content returns the children of e, and is the only way to get at them. It refuses text and
// children with other names than the given ones, and warns of XML attributes beyond those listed in attrs.
func (r *reader) content(e *element, attrs string, names ...string) []*element {
	for _, a := range e.attrs {
		known := a.Name.Space != "" || a.Name.Local == "xmlns" || strings.EqualFold(a.Name.Local, "id")
		for name := range strings.FieldsSeq(attrs) {
			known = known || strings.EqualFold(name, a.Name.Local)
		}
		if !known {
			r.warn(e.line, "the attribute %s of <%s> has no meaning here and is ignored", a.Name.Local, e.name)
		}
	}
	if len(e.text) > 0 {
		r.fail(e.textLine, `<%s> holds text, but only elements belong in it; add a missing "<" or tag, or make the text a <!-- comment -->`, e.written)
	}
	for _, child := range e.children {
		if !slices.Contains(names, child.name) {
			r.fail(child.line, "<%s> inside <%s> cannot be read%s", child.written, e.written, cmp.Or(unsupported(child.name, e.name), source.Suggest(child.name, names), "; remove it"))
		}
	}
	if r.err != nil {
		return nil
	}
	return e.children
}

// unsupported ends the refusal of an element that GXL or GTXL has and we lack, or is empty.
func unsupported(name, parent string) string {
	switch name {
	case "graph":
		if slices.Contains([]string{"node", "edge", "rel", "graph"}, parent) {
			return ": nested graphs, such as Graphviz's subgraphs and clusters, are not supported; move their items into the outer graph"
		}
	case "graphcondition", "attrcondition", "condition", "precondition", "postcondition", "nac", "pac":
		return ": conditions in GTXL are not supported; remove them, convert the file to Lua, and write them there with unless"
	case "transformationunit", "controlstructure":
		return ": control structures are not supported; let an edge hold the control state"
	case "parameter", "variable", "embedding":
		return ": rules have no parameters, variables or embeddings; write one rule for each case"
	case "preserved", "deleted", "created":
		return ": that is a later dialect of GTXL; give each rule an <lhs>, an <rhs> and a <mapping>"
	case "include":
		return ": other files are never opened; paste their content in"
	}
	return ""
}

// one returns the only element with the name among the children of parent. If it has to fail, it returns an empty one.
func (r *reader) one(parent *element, name string) *element {
	var found *element
	for _, e := range parent.children {
		if e.name == name && found != nil {
			r.fail(e.line, "<%s> has a second <%s>, and takes only one; join them", parent.written, e.written)
		} else if e.name == name {
			found = e
		}
	}
	if found == nil {
		r.fail(parent.line, "<%s> has no <%s>; add one, even if it is empty", parent.written, name)
		return &element{}
	}
	return found
}

// required returns an XML attribute that must be there.
func (r *reader) required(e *element, name string) string {
	value := e.attr(name)
	if value == "" {
		r.fail(e.line, `<%s> has no %s; add %[2]s="..."`, e.written, name)
	}
	return value
}
