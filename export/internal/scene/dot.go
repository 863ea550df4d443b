package scene

import (
	"math"
	"strconv"
	"strings"

	"github.com/emicklei/dot"

	"github.com/hypercover/hypercover/engine/source"
)

// Graphviz knows these two PostScript names, and writes them into SVG as a family
// with a fallback and a weight. It copies any other name unchanged, and bold is lost.
const (
	Font     = "Helvetica"
	boldFont = "Helvetica-Bold"
)

// dotDefaults follows the opening brace; the library cannot write such statements.
// They describe a plain node and a plain arrow, which then need few attributes of their own.
const dotDefaults = `
	node [shape=ellipse,fixedsize=shape,width=0.29,height=0.29,margin=0,style="filled",fillcolor="` + string(White) + `",color="` + string(Ink) + `",fontcolor="` + string(Ink) + `",fontname="` + Font + `",fontsize=10];
	edge [arrowsize=0.7,color="` + string(Ink) + `",fontcolor="` + string(Ink) + `",fontname="` + Font + `",fontsize=11];`

// DOT returns the picture for Graphviz. It selects the layout engine nop2,
// which draws everything where it is given, in linear time.
func (p Picture) DOT() string {
	root := dot.NewGraph(dot.Directed).ID("hypercover")
	w := dotWriter{height: p.Size.Y}
	root.Attrs("layout", dot.Literal("nop2"), "outputorder", dot.Literal("edgesfirst"), "pad", dot.Literal("0.12"), "bb", w.box(Point{}, p.Size))
	w.block(root, Point{}, p.Block)

	var body, out strings.Builder
	body.Grow(160 * w.items)
	root.Write(&body)
	head, rest, _ := strings.Cut(body.String(), "{")
	out.Grow(body.Len() + len(dotDefaults))
	out.WriteString(head + "{" + dotDefaults + "\n")
	for line := range strings.Lines(rest) {
		if strings.TrimSpace(line) != "" {
			out.WriteString(line)
		}
	}
	WriteComments(&out, "// ", p.Listed)
	return out.String()
}

// WriteComments writes a comment for each line, cut to what Graphviz and TeX can read.
func WriteComments(out *strings.Builder, prefix string, lines []string) {
	for _, line := range lines {
		out.WriteString(prefix + source.Printable(Legible(line, 1000)) + "\n")
	}
}

type dotWriter struct {
	height float64
	items  int
}

// key returns a new name. The library writes items in the order of their names.
func (w *dotWriter) key() string {
	w.items++
	return strconv.Itoa(100_000_000 + w.items)
}

func (w *dotWriter) block(into *dot.Graph, origin Point, b Block) {
	if b.Frame.Stroke != "" {
		into = into.Subgraph(w.key(), dot.ClusterOption{})
		into.Delete("label")
		into.Attr("bb", w.box(origin, b.Size))
		// A cluster inherits from the one around it, so nothing is left to defaults.
		into.Attrs("penwidth", number(b.Frame.Width), "color", quoted(string(b.Frame.Stroke)), "fillcolor", quoted(string(b.Frame.Fill)), "style", styles(b.Frame, "rounded"))
	}
	nodes := make([]dot.Node, len(b.Shapes))
	for i, s := range b.Shapes {
		nodes[i] = w.shape(into, origin, s)
	}
	for _, l := range b.Lines {
		w.line(into, origin, l, nodes[l.From], nodes[l.To])
	}
	for _, child := range b.Children {
		w.block(into, origin.Add(child.Corner), child.Block)
	}
}

func (w *dotWriter) shape(into *dot.Graph, origin Point, s Shape) dot.Node {
	node := into.Node(w.key())
	set := node.AttributesMap
	set.Attr("pos", quoted(w.point(origin.Add(s.Centre))))
	lineEnd, corners := `\n`, ""
	switch s.Form {
	case Anchor:
		set.Attrs("shape", dot.Literal("point"), "style", dot.Literal("invis"))
	case Paragraph:
		set.Attrs("shape", dot.Literal("plaintext"), "style", dot.Literal("solid"))
		lineEnd = `\l`
	case DoubleEllipse:
		set.Attr("peripheries", dot.Literal("2"))
		s.Size = s.Size.Sub(Point{X: 8, Y: 8}) // Graphviz adds the second outline outside
	case RoundedBox:
		corners = "rounded"
		fallthrough
	case Box:
		set.Attr("shape", dot.Literal("box"))
	}
	setUnless(set, "width", inches(s.Size.X), "0.29")
	setUnless(set, "height", inches(s.Size.Y), "0.29")
	setText(set, s.Text, lineEnd, 10)
	if s.Style.Stroke != "" {
		setPen(set, s.Style)
		setColour(set, "fillcolor", s.Style.Fill, White)
		setUnless(set, "style", styles(s.Style, corners), `"filled"`)
	}
	return node
}

func (w *dotWriter) line(into *dot.Graph, origin Point, l Line, from, to dot.Node) {
	points := make([]string, 0, 7)
	for _, p := range l.path() {
		points = append(points, w.point(origin.Add(p)))
	}
	curve := strings.Join(points, " ")
	if l.Style.Fill != "" {
		halo := into.Edge(from, to)
		halo.Attrs("class", dot.Literal("halo"), "pos", quoted(curve), "dir", dot.Literal("none"))
		setPen(halo.AttributesMap, Style{Stroke: l.Style.Fill + "c0", Width: haloWidth}) // translucent: it may lie on other lines
	}
	set := into.Edge(from, to).AttributesMap
	if l.Arrow {
		curve = "e," + w.point(origin.Add(l.tip())) + " " + curve
	} else {
		set.Attr("dir", dot.Literal("none"))
	}
	set.Attr("pos", quoted(curve))
	setPen(set, l.Style)
	if l.Style.Dash != Solid {
		set.Attr("style", dot.Literal(l.Style.Dash))
	}
	if l.Label.Content != "" {
		setText(set, l.Label, `\n`, 11)
		set.Attr("lp", quoted(w.point(origin.Add(l.LabelAt))))
	}
}

func setUnless(set dot.AttributesMap, name string, value, usual dot.Literal) {
	if value != usual {
		set.Attr(name, value)
	}
}

func setColour(set dot.AttributesMap, name string, colour, usual Colour) {
	if colour != usual && colour != "" {
		set.Attr(name, quoted(string(colour)))
	}
}

func setPen(set dot.AttributesMap, s Style) {
	setColour(set, "color", s.Stroke, Ink)
	setUnless(set, "penwidth", number(s.Width), "1")
}

// Escaped writes text for a quoted label, with lineEnd for each line break.
// The library's own quoting is Go's, which Graphviz reads differently.
func Escaped(text, lineEnd string) string {
	var label strings.Builder
	for _, r := range text {
		switch r {
		case '"', '\\':
			label.WriteString(`\` + string(r))
		case '&':
			label.WriteString("&amp;")
		case '\n':
			label.WriteString(lineEnd)
		default:
			label.WriteRune(r)
		}
	}
	return label.String()
}

func setText(set dot.AttributesMap, t Text, lineEnd string, usualSize float64) {
	label := Escaped(t.Content, lineEnd)
	if lineEnd == `\l` {
		label += lineEnd
	}
	set.Attr("label", quoted(label))
	setColour(set, "fontcolor", t.Colour, Ink)
	if t.Size != usualSize && t.Size != 0 {
		set.Attr("fontsize", number(t.Size))
	}
	if t.Bold {
		set.Attr("fontname", quoted(boldFont))
	}
}

func styles(s Style, corners string) dot.Literal {
	list := "filled"
	for _, more := range []string{corners, string(s.Dash)} {
		if more != "" {
			list += "," + more
		}
	}
	return quoted(list)
}

// point writes a place in Graphviz's coordinates, in which Y grows upwards.
func (w *dotWriter) point(p Point) string {
	return string(appendDecimal(append(appendDecimal(make([]byte, 0, 24), p.X, 10), ','), w.height-p.Y, 10))
}

func (w *dotWriter) box(corner, size Point) dot.Literal {
	return quoted(w.point(corner.Add(Point{Y: size.Y})) + "," + w.point(corner.Add(Point{X: size.X})))
}

func quoted(text string) dot.Literal { return dot.Literal(`"` + text + `"`) }
func number(x float64) dot.Literal   { return dot.Literal(decimal(x, 10)) }
func inches(x float64) dot.Literal   { return dot.Literal(decimal(max(x/72, 0.01), 100)) }

// decimal writes x rounded to a multiple of 1/parts, which is a power of ten.
func decimal(x float64, parts int64) string {
	return string(appendDecimal(make([]byte, 0, 16), x, parts))
}

// appendDecimal is much faster than strconv, and pictures are mostly numbers.
func appendDecimal(text []byte, x float64, parts int64) []byte {
	n := int64(math.Round(x * float64(parts)))
	if n < 0 {
		text, n = append(text, '-'), -n
	}
	text = strconv.AppendInt(text, n/parts, 10)
	if n %= parts; n > 0 {
		text = append(text, '.')
	}
	for ; n > 0; n = n * 10 % parts {
		text = append(text, byte('0'+n*10/parts))
	}
	return text
}
