package plain

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/hypercover/hypercover/export/internal/scene"
	"github.com/hypercover/hypercover/export/internal/sketch"
)

// kind is what an item stands for. It is empty for a node.
type kind string

const (
	quantified kind = "quantified"
	tag        kind = "tag"
	box        kind = "box"
	arrow      kind = "arrow"
	leg        kind = "leg"
	empty      kind = "empty"
	title      kind = "title"
	link       kind = "link"
)

// look is all that decides the style of an item.
type look struct {
	kind kind
	mark sketch.Mark
}

// String names the look's subgraph.
func (l look) String() string { return strings.Join(l.words(), "_") }

func (l look) words() []string { return strings.Fields(l.mark.Look().Name + " " + string(l.kind)) }

func (l look) compare(other look) int {
	return cmp.Or(cmp.Compare(l.mark, other.mark), cmp.Compare(l.kind, other.kind))
}

// class returns the class attribute, with a comma before it, or nothing.
func class(l look, label string) string {
	classes := strings.TrimSpace(label + " " + strings.Join(l.words(), " "))
	if classes == "" {
		return ""
	}
	return ", class=" + quoted(classes)
}

// labelClass returns the class of an edge's label. A label that starts with a capital
// is its own class; the prefix keeps any other apart from the classes of marks and kinds.
func labelClass(e sketch.Edge) string {
	if !e.IsArrow() { // it is no edge of the graph
		return ""
	}
	var name strings.Builder
	for i, r := range scene.Legible(e.Label, sketch.MaxLabel) {
		if i == 0 && !unicode.IsUpper(r) {
			name.WriteString("label-")
		}
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' {
			r = '-'
		}
		name.WriteRune(r)
	}
	return cmp.Or(name.String(), "label-")
}

// writeStyle writes the top of the file.
func (w *writer) writeStyle(out *strings.Builder, f File) {
	fmt.Fprintf(out, "\tgraph [fontname=%s, fontsize=11, labelloc=t, style=rounded, color=%q, nodesep=0.35, ranksep=0.15, K=0.6]\n", scene.Font, "#8c959f")
	if len(f.Links) > 0 {
		out.WriteString("\tgraph [compound=true, rankdir=RL]\n")
	} else if len(f.Clusters) > 1 {
		fmt.Fprintf(out, "\tgraph [pack=12, packmode=array_i%d] // a table, with so many graphs in a row\n", f.columns())
	}
	fmt.Fprintf(out, "\tnode [fontname=%s, fontsize=10, shape=ellipse, width=0.3, height=0.3, margin=0.02]\n", scene.Font)
	length := min(3, 0.7+w.label/72) // in inches, for fdp, which leaves no room for a label by itself
	fmt.Fprintf(out, "\tedge [fontname=%s, fontsize=10, arrowsize=0.7, len=%.1f, minlen=2] // in a table, dot drops the labels of shorter edges\n", scene.Font, length)
	for _, l := range slices.SortedFunc(maps.Keys(w.looks), look.compare) {
		fmt.Fprintf(out, "\tsubgraph %s { %s }\n", l, l.defaults())
	}
	if f.Title != "" {
		fmt.Fprintf(out, "\tlabel=%s\n", words(f.Title))
	}
}

// columns is how many clusters stand in a row of the table, so that it is about as wide as high.
func (f File) columns() int {
	abreast := 0 // about how many boxes dot puts side by side, in all clusters together
	for _, c := range f.Clusters {
		tags := make([]int, len(c.Diagram.Nodes))
		for _, e := range c.Diagram.Edges {
			if len(e.Ends) == 0 {
				abreast++
			} else if v := e.Ends[0]; len(e.Ends) == 1 && tags[v] < tagsInRow {
				tags[v], abreast = tags[v]+1, abreast+1
			}
		}
	}
	n := float64(len(f.Clusters))
	columns := int(math.Ceil(math.Sqrt(0.7 * n * min(1, tagsInRow*n/float64(abreast+1)))))
	if f.Paired {
		return max(2, columns/2*2)
	}
	return columns
}

// defaults returns the statements that give the items of a look their style.
func (l look) defaults() string {
	var attributes, styles []string
	switch l.kind {
	case link:
		return fmt.Sprintf("edge [color=%q, penwidth=1.5, len=4]", scene.Muted)
	case title:
		return "node [shape=plaintext, fontsize=11]"
	case empty:
		return fmt.Sprintf("node [shape=plaintext, fontcolor=%q]", scene.Muted)
	case quantified:
		attributes = []string{"peripheries=2"}
	case tag:
		styles = []string{"rounded"}
		fallthrough
	case box:
		attributes = []string{`shape=box, height=0.25, margin="0.1,0.03"`}
	}
	item, style, text := "node", l.mark.Look().Style, pen(l.mark)
	switch {
	case l.kind == arrow:
		if item, style.Fill = "edge", ""; !(sketch.Edge{Mark: l.mark}).IsArrow() {
			attributes = append(attributes, "dir=none")
		}
	case l.mark == sketch.Forbidden: // a negative, as in a finished picture
		style, text = scene.Style{Fill: sketch.Dark, Width: 1}, scene.White
	}
	if text != "" {
		attributes = append(attributes, fmt.Sprintf("color=%q, fontcolor=%q", pen(l.mark), text))
	}
	if style.Fill != "" {
		attributes, styles = append(attributes, fmt.Sprintf("fillcolor=%q", style.Fill)), append(styles, "filled")
	}
	if style.Width != 1 {
		attributes = append(attributes, fmt.Sprint("penwidth=", style.Width))
	}
	if style.Dash != scene.Solid {
		styles = append(styles, string(style.Dash))
	}
	if styles != nil {
		attributes = append(attributes, "style="+quoted(strings.Join(styles, ",")))
	}
	return item + " [" + strings.Join(attributes, ", ") + "]"
}

// pen is the colour of a mark's lines and text. In a finished picture those have the colour of the label.
func pen(m sketch.Mark) scene.Colour {
	return map[sketch.Mark]scene.Colour{
		sketch.Matched: "#7d5c00", sketch.New: "#116329", sketch.Deleted: "#b3261e", sketch.Merged: "#6f36b5", sketch.Absorbed: "#6f36b5",
		sketch.Forbidden: sketch.Dark, sketch.Error: "#953800", sketch.Faded: "#8c959f",
	}[m]
}
