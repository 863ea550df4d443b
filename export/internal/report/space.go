package report

import (
	"cmp"
	"context"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/export/internal/figure"
)

// Exploration returns a page with the trace of an exploration, its state space, how often each rule fired, and the model.
func Exploration(ctx context.Context, x *engine.Exploration, limits Limits) *Page {
	p := newPage(cmp.Or(x.System.Name, "An exploration"), limits)
	p.printf("<header>\n<h1>%s</h1>\n<p class=\"reason\">%s: %s.</p>\n", p.title, figure.Census(x), x.Reason)
	p.endHeader(x.System, x.System.Warnings)
	if x.Trace != nil {
		p.trace(ctx, &engine.Result{System: x.System, Trace: x.Trace})
	}
	space := figure.Space(ctx, x, figure.Options{Limit: limits.Drawn})[0]
	end := p.section("states", "State space", "State space", space.Explanation+" "+space.Census)
	picture := space.Arrange(space.Panels)
	// Shrunk to the width of the page, a wide picture could not be read.
	p.printf(`<div style="overflow: auto; max-height: 85vh"><div style="width: %.0fpt">`, picture.Size.X+10)
	p.picture(picture, "The state space")
	p.printf("</div></div>\n<details><summary>The graphs as text</summary><pre>")
	for i, r := range x.Graphs {
		p.printf("#%d: %s\n", i+1, figure.Notation(r.Graph))
	}
	p.printf("</pre></details>\n")
	end()
	end = p.section("fired", "Fired", "How often each rule fired", "")
	p.printf("<table>\n")
	rules, setup := x.Firings()
	for _, r := range append(rules, setup...) {
		p.printf("<tr><td style=\"text-align: right; padding-right: 1em\">%s</td><td>%s</td></tr>\n", figure.Number(r.Fired), r.Name)
	}
	p.printf("</table>\n")
	end()
	p.model(x.System)
	return p
}
