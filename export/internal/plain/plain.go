// Package plain writes structural DOT: the graphs themselves, without positions,
// for Graphviz to lay out and for people to restyle and edit.
//
// DOT has no style sheets, but an item takes the defaults of the subgraph in which
// it is first named, and a subgraph can be opened again. So the top of the file
// has a subgraph for each look, and the items with that look are declared in it.
package plain

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/export/internal/scene"
	"github.com/hypercover/hypercover/export/internal/sketch"
)

// File is the content of one DOT file.
type File struct {
	Title    string
	Clusters []Cluster // they fill a table, row by row
	Paired   bool      // its rows have an even length, so that the two sides of a rule stay together
	Links    []Link
	Comments []string
}

// Cluster is one graph. If it is the only one and has no title, it gets no frame.
type Cluster struct {
	Name    string // precedes the names of its items; letters, digits and "_"
	Title   string
	Class   string
	Diagram sketch.Diagram
	Not     []Cluster // its conditions
}

// Link is an arrow from one cluster of a file to another.
type Link struct {
	From, To int
	Label    string
}

// DOT returns the file's text.
func (f File) DOT() string {
	w := writer{ids: map[string]bool{}, looks: map[look]bool{}}
	linked := map[int]bool{}
	for _, l := range f.Links {
		linked[l.From], linked[l.To] = true, true
	}
	for i, c := range f.Clusters {
		w.body.WriteString("\n")
		w.graph(c, len(f.Clusters) > 1 || c.Title != "", linked[i])
	}
	var links []item
	for _, l := range f.Links {
		from, to := f.Clusters[l.From].Name, f.Clusters[l.To].Name
		statement := fmt.Sprintf("%s -> %s [label=%s, class=link", titleID(from), titleID(to), quoted(l.Label))
		if from != to {
			// Under dot, the label is in the middle of the link, which must be clear of the ranks that the graph takes.
			ranks := 2*min(len(f.Clusters[l.From].Diagram.Nodes), 6) + 1
			statement += fmt.Sprintf(", ltail=cluster_%s, lhead=cluster_%s, minlen=%d", from, to, 2*ranks)
		}
		links = append(links, item{look{kind: link}, statement + "]"})
	}
	w.styled(links)

	var out strings.Builder
	out.WriteString("digraph hypercover {\n")
	w.writeStyle(&out, f)
	out.WriteString(w.body.String() + "}\n")
	scene.WriteComments(&out, "// ", f.Comments)
	return out.String()
}

type writer struct {
	body  strings.Builder
	ids   map[string]bool
	looks map[look]bool // those in use
	label float64       // the width of the widest label of an arrow

	// The styled items of the graph at hand.
	nodes, edges []item
}

// item is a statement that takes its style from the subgraph of a look.
type item struct {
	look      look
	statement string
}

// graph writes a cluster, after the declarations of its styled items.
// A linked one has its title in a node, since only nodes can be linked under every engine.
func (w *writer) graph(c Cluster, framed, linked bool) {
	w.nodes, w.edges = nil, nil
	prefix := ""
	if framed {
		prefix = c.Name + "."
	}
	lines := w.contents(c, prefix)
	if linked {
		w.nodes = append(w.nodes, item{look{kind: title}, fmt.Sprintf("%s [label=%s, class=title]", titleID(c.Name), words(c.Title))})
		lines, c.Title = append(lines, titleID(c.Name)), ""
	}
	if framed {
		lines = frame(c, lines)
	}
	w.styled(w.nodes)
	w.styled(w.edges)
	for _, line := range lines {
		w.body.WriteString("\t" + line + "\n")
	}
}

func frame(c Cluster, contents []string) []string {
	head := "label=" + words(c.Title)
	if c.Class != "" {
		head += "; class=" + quoted(c.Class)
	}
	lines := []string{"subgraph cluster_" + c.Name + " {", "\t" + head}
	for _, line := range contents {
		lines = append(lines, "\t"+line)
	}
	return append(lines, "}")
}

// styled writes items into the subgraphs of their looks.
func (w *writer) styled(items []item) {
	slices.SortStableFunc(items, func(a, b item) int { return a.look.compare(b.look) })
	for i, it := range items {
		w.looks[it.look] = true
		first, last := i == 0 || items[i-1].look != it.look, i == len(items)-1 || items[i+1].look != it.look
		switch {
		case first && last:
			fmt.Fprintf(&w.body, "\tsubgraph %s { %s }\n", it.look, it.statement)
		case first:
			fmt.Fprintf(&w.body, "\tsubgraph %s {\n\t\t%s\n", it.look, it.statement)
		case last:
			fmt.Fprintf(&w.body, "\t\t%s\n\t}\n", it.statement)
		default:
			fmt.Fprintf(&w.body, "\t\t%s\n", it.statement)
		}
	}
}

// contents returns the statements inside a cluster, and keeps those that go before it.
func (w *writer) contents(c Cluster, prefix string) (lines []string) {
	d := c.Diagram
	ids := make([]string, len(d.Nodes))
	for v, node := range d.Nodes {
		ids[v] = w.id(prefix + node.Name)
		l := look{mark: node.Mark}
		if node.Quantified {
			l.kind = quantified
		}
		statement := fmt.Sprintf("%s [label=%s%s]", ids[v], quoted(scene.Legible(node.Name, sketch.MaxLabel)), class(l, ""))
		if l != (look{}) {
			w.nodes, statement = append(w.nodes, item{l, statement}), ids[v]
		}
		lines = append(lines, statement)
	}
	tags := make([]int, len(d.Nodes))
	for i, e := range d.Edges {
		label := labelClass(e)
		if len(e.Ends) != 2 {
			lines = append(lines, w.box(e, d, prefix, ids, tags)...)
			continue
		}
		ends, l := ids[e.Ends[0]]+" -> "+ids[e.Ends[1]], look{kind: arrow, mark: e.Mark}
		w.label = max(w.label, scene.Text{Content: caption(e), Size: 10}.Extent().X)
		attributes := "label=" + caption(e) + class(l, label)
		if e.Mark != sketch.Plain { // fdp heeds only the edges in a cluster; with the same key, this is the same edge
			key := "key=" + strconv.Itoa(i+1)
			w.edges, attributes = append(w.edges, item{l, ends + " [" + key + ", " + attributes + "]"}), key
		}
		lines = append(lines, ends+" ["+attributes+"]")
	}
	if len(lines)+len(c.Not) == 0 { // Graphviz leaves out an empty cluster
		id := w.id(prefix + "()")
		w.nodes, lines = append(w.nodes, item{look{kind: empty}, id + ` [label="the empty graph", class=empty]`}), []string{id}
	}
	for _, not := range c.Not {
		lines = append(lines, frame(not, w.contents(not, not.Name+"."))...)
	}
	return lines
}

// tagsInRow is how many tags of one node dot puts side by side.
const tagsInRow = 3

// box declares the node that stands for an edge that is no arrow, and returns its
// legs. tags counts the tags on each node so far.
func (w *writer) box(e sketch.Edge, d sketch.Diagram, prefix string, ids []string, tags []int) (legs []string) {
	names := make([]string, len(e.Ends))
	for k, v := range e.Ends {
		names[k] = d.Nodes[v].Name
	}
	id, l := w.id(prefix+e.Label+"("+strings.Join(names, ",")+")"), look{kind: box, mark: e.Mark}
	classes := class(look{kind: leg, mark: e.Mark}, labelClass(e))
	switch len(e.Ends) {
	case 0:
		legs = []string{id}
	case 1:
		// In one row, many tags would make the graph very wide under dot. So rows go above and below the node in turn.
		v := e.Ends[0]
		row, ends := tags[v]/tagsInRow, id+" -> "+ids[v]
		if row%2 == 1 {
			ends = ids[v] + " -> " + id
		}
		l.kind, legs = tag, []string{fmt.Sprintf("%s [dir=none, minlen=%d, len=0.5%s]", ends, 1+row/2, classes)}
		tags[v]++
	default:
		for k, v := range e.Ends {
			legs = append(legs, fmt.Sprintf("%s -> %s [dir=none, label=%d, len=0.7%s]", id, ids[v], k+1, classes))
		}
	}
	w.nodes = append(w.nodes, item{l, fmt.Sprintf("%s [label=%s%s]", id, caption(e), class(l, labelClass(e)))})
	return legs
}
