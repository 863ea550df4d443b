package gxl

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
)

// WriteGraphs writes GXL. It writes nothing if it refuses a label.
func WriteGraphs(w io.Writer, graphs []*graph.Graph) error {
	if err := refuseLabels(graphs, source.Position{}); err != nil {
		return err
	}
	out := newWriter(w)
	out.open("gxl", "")
	for i, g := range graphs {
		out.graph(fmt.Sprintf("graph%d", i+1), g)
	}
	out.close()
	return out.Flush()
}

// WriteSystem writes the name, the rules and the initial graphs as GTXL. The
// errors, the order, the matching and the bound have no place there, and are the
// caller's to pass on. It writes nothing if it refuses a label or a rule.
//
// The file is valid against Uncover's DTD but for one thing: Uncover pairs the two
// sides of a forall part by giving them one id, which that DTD forbids.
func WriteSystem(w io.Writer, sys *system.System) error {
	if feature, at := sys.Feature(); feature != "" {
		return source.Errorf(at, "%s cannot be written as GTXL, which has no place for it; keep the model in Lua", feature)
	}
	if len(sys.Lemmas) > 0 {
		return source.Errorf(sys.Position, "GTXL cannot hold lemmas; keep the model in Lua, or remove them")
	}
	for _, r := range sys.Rules {
		if len(r.Unless) > 0 {
			return source.Errorf(r.Position, "rule %q: GTXL cannot hold unless or a \"!\" condition; keep the model in Lua, or remove the condition", r.Name)
		}
		inMain := func(u int) bool { return u != graph.Undefined && u < len(r.Right().Nodes) }
		for _, part := range r.Forall {
			if slices.ContainsFunc(part.Nodes[len(r.Left().Nodes):], inMain) {
				return source.Errorf(r.Position, "rule %q: GTXL cannot hold a forall part that merges a node into one of the main rule; keep the model in Lua", r.Name)
			}
		}
		if err := refuseLabels(r.Graphs(), r.Position); err != nil {
			return err
		}
	}
	if err := refuseLabels(sys.Initial, sys.Position); err != nil {
		return err
	}
	out := newWriter(w)
	out.open("gts", ` id="system"`)
	out.attr("name", sys.Name)
	out.open("initial", "")
	for i, g := range sys.Initial {
		out.graph(fmt.Sprintf("initial%d", i+1), g)
	}
	out.close()
	for i, r := range sys.Rules {
		out.rule(fmt.Sprintf("rule%d", i+1), r)
	}
	out.close()
	return out.Flush()
}

// refuseLabels finds a label that would not be read back as it is.
func refuseLabels(graphs []*graph.Graph, at source.Position) error {
	notXML := func(r rune) bool { return r < ' ' && !strings.ContainsRune(space, r) || r == 0xFFFE || r == 0xFFFF }
	for _, label := range graph.Labels(graphs...) {
		switch name := label.Name; {
		case name == "":
			return source.Errorf(at, "GXL cannot hold the empty label, which reads as no label; rename it")
		case strings.Trim(name, space) != name:
			return source.Errorf(at, "GXL cannot hold the label %q, since white space around a label is dropped; rename it", name)
		case !utf8.ValidString(name) || strings.ContainsFunc(name, notXML):
			return source.Errorf(at, "GXL cannot hold the label %q, which has a character that XML forbids; rename it", name)
		}
	}
	return nil
}

// writer writes indented XML. Flush reports the first error.
type writer struct {
	*bufio.Writer
	inside []string
}

func newWriter(w io.Writer) *writer {
	out := &writer{Writer: bufio.NewWriter(w)}
	out.line(`<?xml version="1.0" encoding="UTF-8"?>`)
	return out
}

func (w *writer) line(format string, args ...any) {
	fmt.Fprintf(w, "%*s", 2*len(w.inside), "")
	fmt.Fprintf(w, format+"\n", args...)
}

func (w *writer) open(name, attrs string) {
	w.line("<%s%s>", name, attrs)
	w.inside = append(w.inside, name)
}

func (w *writer) close() {
	name := w.inside[len(w.inside)-1]
	w.inside = w.inside[:len(w.inside)-1]
	w.line("</%s>", name)
}

func (w *writer) attr(name, value string) { w.line("%s", attr(name, value)) }

func attr(name, value string) string {
	return fmt.Sprintf(`<attr name="%s"><string>%s</string></attr>`, name, escape(value))
}

// escape also writes as numbers the characters that a terminal would obey.
func escape(text string) string {
	var plain, b strings.Builder
	_ = xml.EscapeText(&plain, []byte(text)) // a Builder does not fail
	for _, r := range plain.String() {
		if source.Printable(string(r)) != string(r) || r == utf8.RuneError {
			fmt.Fprintf(&b, "&#x%X;", r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// ids are those of a graph's items. They start with the graph's, since a DTD wants them unique in the file.
type ids struct{ nodes, edges []string }

// graph writes an edge with two ends as an <edge>, which every reader of GXL knows, and
// any other as a <rel>. Uncover insists on edgeids.
func (w *writer) graph(id string, g *graph.Graph) ids {
	given := ids{nodes: nodeIDs(id, g)}
	hyper := slices.ContainsFunc(g.Edges, func(e graph.Edge) bool { return len(e.Nodes) != 2 })
	w.open("graph", fmt.Sprintf(` id="%s" edgeids="true" hypergraph="%t" edgemode="directed"`, id, hyper))
	for _, node := range given.nodes {
		w.line(`<node id="%s"/>`, node)
	}
	for i, e := range g.Edges {
		given.edges = append(given.edges, fmt.Sprintf("%s-e%d", id, i+1))
		if len(e.Nodes) == 2 {
			w.line(`<edge id="%s" from="%s" to="%s">%s</edge>`, given.edges[i], given.nodes[e.Nodes[0]], given.nodes[e.Nodes[1]], attr("label", e.Label))
			continue
		}
		w.open("rel", fmt.Sprintf(` id="%s"`, given.edges[i]))
		w.attr("label", e.Label)
		for k, v := range e.Nodes {
			w.line(`<relend target="%s" role="vertex" startorder="%d"/>`, given.nodes[v], k)
		}
		w.close()
	}
	w.close()
	return given
}

// rule writes the main rule with one copy of each forall part.
func (w *writer) rule(id string, r *rewrite.Rule) {
	var copies []int
	var lefts, rights []*graph.Graph
	for i, part := range r.Forall {
		copies, lefts, rights = append(copies, i), append(lefts, part.Source), append(rights, part.Target)
	}
	whole := r.Instance(copies)
	w.open("rule", fmt.Sprintf(` id="%s"`, id))
	w.attr("name", r.Name)
	if len(r.Deletes) > 0 {
		w.attr("deletes", strings.Join(meantDeletions(id+"_lhs", r, whole.Source), " "))
	}
	if r.MayIdle {
		w.attr("may_idle", "true")
	}
	from, to := w.side(id, "lhs", whole.Source, r.Left(), lefts), w.side(id, "rhs", whole.Target, r.Right(), rights)
	w.open("mapping", fmt.Sprintf(` id="%s_mapping"`, id))
	pairs := func(images []int, from, to []string) {
		for x, y := range images {
			if y != graph.Undefined {
				w.line(`<mapelem from="%s" to="%s"/>`, from[x], to[y])
			}
		}
	}
	pairs(whole.Nodes, from.nodes, to.nodes)
	pairs(whole.Edges, from.edges, to.edges)
	w.close()
	w.close()
}

// side writes a graph that has the items of main, and then those of each part in turn.
func (w *writer) side(rule, name string, whole, main *graph.Graph, parts []*graph.Graph) ids {
	w.open(name, "")
	w.open("rulegraph", fmt.Sprintf(` id="%s_%s_side"`, rule, name))
	given := w.graph(rule+"_"+name, whole)
	nodes, edges := given.nodes[len(main.Nodes):], given.edges[len(main.Edges):]
	list := func(rest []string, n int) []string {
		for _, id := range rest[:n] {
			w.line(`<elem ref="%s"/>`, id)
		}
		return rest[n:]
	}
	for i, part := range parts {
		if name == "rhs" && part.Size() == len(main.Nodes) {
			continue // An empty one may be left out, and then its id stands only once.
		}
		w.open("quantification", fmt.Sprintf(` id="%s_forall%d"`, rule, i+1))
		nodes = list(nodes, len(part.Nodes)-len(main.Nodes))
		edges = list(edges, len(part.Edges))
		w.close()
	}
	w.close()
	w.close()
	return given
}
