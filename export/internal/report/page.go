// Package report writes report.html: one file, with its style, its script and
// its pictures inside, that asks nothing of the network.
//
// It builds the page by hand, because html/template would slow every start of
// the command. All text from a model goes through page.printf, which escapes it.
package report

import (
	"context"
	_ "embed" // for the style and the script
	"errors"
	"fmt"
	"html"
	"strings"
	"time"

	"github.com/hypercover/hypercover/export/internal/figure"
	"github.com/hypercover/hypercover/export/internal/graphviz"
	"github.com/hypercover/hypercover/export/internal/scene"
)

var (
	//go:embed report.css
	style string
	//go:embed report.js
	script string
)

// Limits say how much a page shows.
type Limits struct {
	Setup  bool // a trace has its set-up steps among the others, and not in a fold
	Drawn  int  // pictures in each section
	Listed int  // graphs in the notation, after those that are drawn
}

// patience is how long Graphviz may take for a page.
const patience = 20 * time.Second

// Page is a report before its pictures are rendered.
type Page struct {
	title    string
	limits   Limits
	draws    bool // Graphviz is installed
	text     strings.Builder
	pictures []picture
	sections []string // the links to them
}

// picture is a drawing that belongs at an offset of the page's text.
type picture struct {
	offset   int
	dot      string
	notation string // describes it to a screen reader
}

func newPage(title string, limits Limits) *Page {
	return &Page{title: title, limits: limits, draws: graphviz.IsInstalled()}
}

// markup is text that is HTML already.
type markup string

// maxText is how many characters of one text a page shows.
const maxText = 4000

func escape(text string) string { return html.EscapeString(scene.Legible(text, maxText)) }

// format is fmt.Sprintf for HTML: it escapes the arguments that are strings.
func format(template markup, args ...any) markup {
	for i, arg := range args {
		if text, ok := arg.(string); ok {
			args[i] = escape(text)
		}
	}
	return markup(fmt.Sprintf(string(template), args...))
}

func (p *Page) printf(template markup, args ...any) {
	p.text.WriteString(string(format(template, args...)))
}

// section starts a part of the page, and returns what ends it.
func (p *Page) section(id, link, title, explanation string) (end func()) {
	if link != "" {
		p.sections = append(p.sections, string(format(`<a href="#%s">%s</a>`, id, link)))
	}
	p.printf("<section id=\"%s\">\n<h2>%s</h2>\n", id, title)
	if explanation != "" {
		p.printf("<p class=\"explanation\">%s</p>\n", explanation)
	}
	return func() { p.printf("</section>\n") }
}

// picture adds a drawing. Its caller also writes the notation, which is all there is without Graphviz.
func (p *Page) picture(b scene.Block, notation string) {
	drawing := picture{offset: p.text.Len(), notation: notation}
	if p.draws {
		drawing.dot = scene.Picture{Block: scene.Uncropped(b)}.DOT()
	}
	p.pictures = append(p.pictures, drawing)
}

func (p *Page) notes(notes []string) {
	for _, note := range notes {
		p.printf(`<p class="note">%s</p>`, note)
	}
}

// card adds a panel of a gallery.
func (p *Page) card(attributes markup, panel figure.Panel, notation string, footer markup) {
	panel = panel.Drawn()
	p.printf(`<figure class="card%s"%s><figcaption>%s</figcaption>`, toneClass(panel.Tone), attributes, panel.Title)
	p.picture(panel.Body, notation)
	p.printf(`<code class="caption">%s</code>`, unbroken(notation))
	p.notes(panel.Notes)
	p.printf("%s</figure>\n", footer)
}

// unbroken keeps a browser from breaking a line between a "?" and its name.
func unbroken(text string) markup {
	words := strings.Split(escape(text), " ")
	for i, word := range words {
		if strings.Contains(word, "?") && !strings.Contains(word, "\n") {
			words[i] = `<span class="word">` + word + "</span>"
		}
	}
	return markup(strings.Join(words, " "))
}

func toneClass(tone figure.Tone) string { return strings.TrimRight(" "+tone.Class(), " ") }

// HTML renders the pictures and returns the page. If Graphviz is missing, fails
// or is stopped, the page shows the notation instead, and note says why.
func (p *Page) HTML(ctx context.Context) (page, note string) {
	svgs, err := p.render(ctx)
	switch {
	case errors.Is(err, graphviz.ErrMissing):
		note = "the report shows graphs as text; for pictures, " + graphviz.Install()
	case ctx.Err() != nil && err != nil:
		note = "the report shows graphs as text, because the run was stopped; hypercover draw makes it again, with pictures"
	case err != nil:
		note = "the report shows graphs as text, because " + err.Error()
	}

	var out strings.Builder
	out.WriteString(string(format(`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>%s · Hypercover</title>
<style>
%s</style>
</head>
<body class="%s">
<nav><b>Hypercover</b>%s</nav>
<main>
`, p.title, markup(style), map[bool]string{true: "drawn", false: "undrawn"}[err == nil], markup(strings.Join(p.sections, "")))))
	if note != "" {
		out.WriteString(string(format("<p class=\"notice\">%s</p>\n", figure.Sentence(note))))
	}
	text, done := p.text.String(), 0
	for i, picture := range p.pictures {
		out.WriteString(text[done:picture.offset])
		if done = picture.offset; err == nil {
			out.WriteString(string(format(`<div class="picture" role="img" aria-label="%s">%s</div>`, picture.notation, markup(svgs[i]))))
		}
	}
	out.WriteString(text[done:] + "</main>\n<script>\n" + script + "</script>\n</body>\n</html>\n")
	return out.String(), note
}

func (p *Page) render(ctx context.Context) ([]string, error) {
	if !p.draws {
		return nil, graphviz.ErrMissing
	}
	dots := make([]string, len(p.pictures))
	for i, picture := range p.pictures {
		dots[i] = picture.dot
	}
	return graphviz.InlineSVG(ctx, patience, dots)
}
