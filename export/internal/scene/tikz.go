package scene

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// The file is a document unless TikZ is loaded already: then it is a fragment for \input.
const (
	tikzHead = `%% Compile this file with pdflatex, or \input it after \usepackage{tikz}.
\expandafter\ifx\csname tikzpicture\endcsname\relax
\documentclass{article}
\usepackage{tikz}
\begin{document}
\pdfpagewidth=%spt \pdfpageheight=%spt
\def\hypercoverfigure{\hoffset=-1in \voffset=-1in \shipout\hbox}
\def\hypercoverend{\end{document}}
\else
\def\hypercoverfigure{\leavevmode\hbox}
\def\hypercoverend{}
\fi
\hypercoverfigure{%%
`
	tikzTail = "\\end{tikzpicture}}%\n"
)

// TikZ returns the picture for LaTeX. It needs only the package tikz and the standard fonts.
func (p Picture) TikZ() string {
	const margin, largest = 6, 8000 // TeX cannot compute with lengths much above this
	page := p.Size.Add(Point{X: 2 * margin, Y: 2 * margin})
	w := tikzWriter{scale: min(1, largest/max(page.X, page.Y)), colours: map[Colour]bool{}}
	w.block(Point{X: margin, Y: margin}, p.Block)

	var out strings.Builder
	fmt.Fprintf(&out, tikzHead, w.length(page.X), w.length(page.Y))
	fmt.Fprintf(&out, "\\begin{tikzpicture}[x=1pt, y=-1pt, every node/.style={inner sep=0pt, align=center, font=\\sffamily\\fontsize{10}{12}\\selectfont}]\n")
	for _, c := range slices.Sorted(maps.Keys(w.colours)) {
		fmt.Fprintf(&out, "\\definecolor{c%s}{HTML}{%s}\n", c[1:], strings.ToUpper(string(c[1:])))
	}
	fmt.Fprintf(&out, "\\useasboundingbox (0,0) rectangle %s;\n%s%s", w.point(page), w.out.String(), tikzTail)
	WriteComments(&out, "% ", p.Listed)
	return out.String() + "\\hypercoverend\n"
}

type tikzWriter struct {
	out     strings.Builder
	scale   float64
	colours map[Colour]bool
}

func (w *tikzWriter) block(origin Point, b Block) {
	if b.Frame.Stroke != "" {
		w.outline(Shape{Form: RoundedBox, Centre: origin.Add(b.Size.Times(0.5)), Size: b.Size, Style: b.Frame})
	}
	for _, child := range b.Children {
		w.block(origin.Add(child.Corner), child.Block)
	}
	for _, l := range b.Lines {
		if l.Style.Fill != "" {
			w.line(origin, Line{Curve: l.Curve, Style: Style{Stroke: l.Style.Fill, Width: haloWidth}})
		}
	}
	for _, l := range b.Lines {
		if l.Style.Dash != Invisible {
			w.line(origin, l)
			w.text(l.Label, origin.Add(l.LabelAt), "")
		}
	}
	for _, s := range b.Shapes {
		switch s.Centre = s.Centre.Add(origin); s.Form {
		case Anchor:
		case Paragraph:
			w.text(s.Text, s.Centre.Sub(Point{X: s.Size.X / 2}), ", anchor=west, align=left")
		default:
			w.outline(s)
			w.text(s.Text, s.Centre, "")
		}
	}
}

func (w *tikzWriter) outline(s Shape) {
	options := w.pen(s.Style) + ", fill=" + w.colour(s.Style.Fill)
	switch s.Form {
	case Ellipse, DoubleEllipse:
		fmt.Fprintf(&w.out, "\\path[%s] %s ellipse (%spt and %spt);\n", options, w.point(s.Centre), w.length(s.Size.X/2), w.length(s.Size.Y/2))
		if s.Form == DoubleEllipse {
			w.outline(Shape{Form: Ellipse, Centre: s.Centre, Size: s.Size.Sub(Point{X: 8, Y: 8}), Style: s.Style})
		}
	case RoundedBox:
		options += ", rounded corners=" + w.length(5) + "pt"
		fallthrough
	default:
		fmt.Fprintf(&w.out, "\\path[%s] %s rectangle %s;\n", options, w.point(s.Bounds().Min), w.point(s.Bounds().Max))
	}
}

func (w *tikzWriter) line(origin Point, l Line) {
	for i := range l.Curve {
		l.Curve[i] = l.Curve[i].Add(origin)
	}
	path := l.path()
	curve := w.point(path[0])
	for piece := range slices.Chunk(path[1:], 3) {
		curve += fmt.Sprintf(" .. controls %s and %s .. %s", w.point(piece[0]), w.point(piece[1]), w.point(piece[2]))
	}
	fmt.Fprintf(&w.out, "\\path[%s] %s;\n", w.pen(l.Style), curve)
	if l.Arrow { // TikZ's own arrowheads overflow TeX's arithmetic on long curves
		side := l.tip().Sub(l.Curve[3]).Normal().Times(0.3 + l.Style.Width/14)
		fmt.Fprintf(&w.out, "\\fill[%s] %s -- %s -- %s -- cycle;\n", w.colour(l.Style.Stroke), w.point(l.tip()), w.point(l.Curve[3].Add(side)), w.point(l.Curve[3].Sub(side)))
	}
}

func (w *tikzWriter) text(t Text, at Point, options string) {
	if t.Content == "" {
		return
	}
	var lines []string
	for line := range strings.SplitSeq(t.Content, "\n") {
		if line = latex(line); t.Bold {
			line = `\bfseries ` + line
		}
		lines = append(lines, `{\strut `+line+`}`)
	}
	fmt.Fprintf(&w.out, "\\node[text=%s, scale=%s%s] at %s {%s};\n", w.colour(t.Colour), decimal(w.scale*t.Size/10, 1000), options, w.point(at), strings.Join(lines, `\\`))
}

func (w *tikzWriter) pen(s Style) string {
	pen := "draw=" + w.colour(s.Stroke) + ", line width=" + w.length(0.8*s.Width) + "pt"
	if s.Dash != Solid {
		pen += ", " + string(s.Dash)
	}
	return pen
}

func (w *tikzWriter) colour(c Colour) string {
	w.colours[c] = true
	return "c" + string(c[1:])
}

func (w *tikzWriter) length(x float64) string { return decimal(x*w.scale, 100) }
func (w *tikzWriter) point(p Point) string    { return "(" + w.length(p.X) + "," + w.length(p.Y) + ")" }
