package groove

import (
	"slices"
	"strings"
	"unicode"

	"github.com/hypercover/hypercover/engine/gxl"
	"github.com/hypercover/hypercover/engine/source"
)

// The prefixes that stay part of a label. Edges that have one get a single end.
const (
	typePrefix = "type:"
	flagPrefix = "flag:"
)

// kindOf returns the prefix of a type or a flag, and "" for the label of an edge with two ends.
func kindOf(label string) string {
	for _, prefix := range []string{typePrefix, flagPrefix} {
		if strings.HasPrefix(label, prefix) {
			return prefix
		}
	}
	return ""
}

// label is a stored label, taken apart.
type label struct {
	prefixes map[string]string // each with what follows its "=", or with the rest of the label if that is its content
	text     string
}

// literal is the empty prefix, after which nothing has a special meaning.
const literal = ""

func among(word, words string) bool { return slices.Contains(strings.Fields(words), word) }

// The prefixes by what may follow them.
const (
	beforePrefix  = "use del new cnew not in out part mult"
	beforeText    = "rem path abs sub import or forall forallx exists existsx"
	beforeContent = "id color edge nested par parin parout " + ofAttributes
	ofAttributes  = "bool int real string user arg prod test let ask"
)

// parseLabel peels the prefixes off a label. It returns the first that GROOVE does not know, if there is one.
func parseLabel(text string) (l label, unknown string) {
	l = label{map[string]string{}, text}
	for {
		head, rest, found := strings.Cut(l.text, ":")
		name, value, _ := strings.Cut(head, "=")
		switch {
		case !found || head != "" && !unicode.IsLetter([]rune(head)[0]):
			return l, ""
		case head == "type" && among(rest, "bool int real string user"):
			l.prefixes[rest], l.text = "", ""
			return l, ""
		case kindOf(l.text) != "":
			return l, ""
		case among(name, beforeContent):
			l.prefixes[name], l.text = rest, ""
			return l, ""
		case name != literal && !among(name, beforePrefix+" "+beforeText):
			return l, head
		}
		if l.prefixes[name], l.text = value, rest; !among(name, beforePrefix) {
			return l, ""
		}
	}
}

func (l label) has(prefix string) bool {
	_, ok := l.prefixes[prefix]
	return ok
}

// drawing is a stored graph without its remarks and without what only says how to show it.
type drawing struct {
	properties
	nodes int
	names []string // the id: of each node, or ""
	marks []arrow  // the loops that say something of their node
	edges []arrow

	coloured bool
}

// arrow is an edge of a drawing.
type arrow struct {
	label
	from, to int
	written  string
	at       source.Position
}

// newDrawing parses the labels of a stored graph. It refuses attributes, and prefixes other than the allowed ones.
func newDrawing(r *report, file string, stored *gxl.Groove, what, allowed string) *drawing {
	d := &drawing{properties: properties{r, file, stored.Attributes, stored.Lines}}
	remarks := make([]bool, stored.Nodes)
	for _, e := range stored.Edges {
		remarks[e.From] = remarks[e.From] || e.From == e.To && e.Label == "rem:"
	}
	numbers := make([]int, stored.Nodes)
	for v, isRemark := range remarks {
		if numbers[v] = d.nodes; !isRemark {
			d.nodes++
		}
	}
	d.names = make([]string, d.nodes)
	for _, e := range stored.Edges {
		l, unknown := parseLabel(e.Label)
		a := arrow{l, numbers[e.From], numbers[e.To], e.Label, source.Position{File: file, Line: e.Line}}
		switch {
		case remarks[e.From] || remarks[e.To] || l.has("rem"):
		case unknown != "":
			r.refuse(a.at, `the label %q has the unknown prefix %q; put ":" before literal text, or "path:" before an expression`, e.Label, unknown)
		case a.allows(r, what, allowed+" id color edge"):
			d.add(a)
		}
	}
	return d
}

func (a arrow) allows(r *report, what, allowed string) bool {
	before := r.count
	for _, prefix := range sortedKeys(a.prefixes) {
		switch {
		case among(prefix, ofAttributes):
			r.refuse(a.at, "attributes (%s) cannot be read; use flags for a few values, and nodes or edges for a count", a.written)
		case prefix == "mult":
			r.refuse(a.at, "parallel edges (%s) cannot be read; give each copy a node of its own", a.written)
		case prefix != literal && !among(prefix, allowed):
			r.refuse(a.at, "the prefix %s: has no meaning in %s", prefix, what)
		}
	}
	if a.has(literal) && kindOf(a.text) != "" {
		r.refuse(a.at, "the literal label %q would be taken for a type or a flag; rename it", a.text)
	} else if kindOf(a.text) != "" && a.from != a.to && !a.has("path") && !strings.ContainsAny(a.text, ".|") {
		r.refuse(a.at, "%q stands between two nodes, but a type or a flag belongs to one", a.written)
	}
	return r.count == before
}

func (d *drawing) add(a arrow) {
	switch {
	case a.text != "" || a.has(literal) || a.has("sub") || a.has("or") || a.has("nested"):
		d.edges = append(d.edges, a)
	case a.from != a.to:
		d.refuse(a.at, "an edge between two nodes needs a label, and has only %q", a.written)
	default:
		if a.has("id") {
			d.names[a.from] = a.prefixes["id"]
		}
		d.marks, d.coloured = append(d.marks, a), d.coloured || a.has("color")
	}
}
