package report

import (
	"context"
	"fmt"
	"strings"

	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/export/internal/figure"
)

func (p *Page) proof(r *search.Result) {
	defer p.section("proof", "Proof", "Proof", "The command \"hypercover verify\" checks this proof again, without trusting the search.")()
	exhibits := figure.Exhibits(r.Proof)
	switch {
	case len(r.Proof.States) > 0:
	case r.IsByPatterns():
		p.printf("<p>No reachable graph has one of the <a href=\"#basis\">patterns below</a>, and a graph with an error has one or breaks an invariant. So no run reaches an error.</p>\n")
	case len(r.Basis) == 0:
		p.printf("<p>Every graph that contains an error breaks an invariant. So no run reaches an error.</p>\n")
	case len(exhibits) == 0:
		p.printf("<p>No reachable graph contains one of the <a href=\"#basis\">graphs below</a>, and every error contains one. So no run reaches an error.</p>\n")
	default:
		p.printf("<p>No reachable graph contains one of the <a href=\"#basis\">graphs below</a>, and every error contains one or breaks an invariant. So no run reaches an error.</p>\n")
	}
	for _, exhibit := range exhibits {
		p.printf("<h3>%s</h3>\n<p class=\"explanation\">%s</p>\n", exhibit.Title, exhibit.Explanation)
		p.numbered(exhibit.Noun, exhibit.Graphs)
		for _, formula := range exhibit.Formulas {
			p.printf("<p class=\"formula\"><code>%s</code></p>\n", formula)
		}
	}
}

// patterns adds the patterns of a result. Those that carry the idea are in view, and each obvious invariant is a line that unfolds.
func (p *Page) patterns(ctx context.Context, r *search.Result) {
	all := figure.PatternsOf(ctx, r)
	link, _, _ := strings.Cut(all.Title, ":")
	defer p.section("basis", link, all.Title, all.Explanation)()
	p.numberedPatterns(all.Idea, true)
	if len(all.Obvious) > 0 {
		p.printf("<h3>%s</h3>\n<p class=\"explanation\">%s</p>\n<div id=\"obvious\">\n", figure.ObviousTitle, figure.ObviousKey)
		room := p.limits.Drawn // for all lines together
		for _, obvious := range all.Obvious {
			if len(obvious.Patterns) == 0 {
				p.printf("<p>%s</p>\n", obvious.Line)
				continue
			}
			p.printf("<details><summary>%s <span class=\"hint\">%s</span></summary>\n", obvious.Line, figure.Count(len(obvious.Patterns), "pattern"))
			room -= len(obvious.Patterns)
			p.numberedPatterns(obvious.Patterns, room >= 0)
			p.printf("</details>\n")
		}
		p.printf("</div>\n")
	}
	if len(all.Setup) > 0 {
		p.printf("<details><summary>The set-up rules alone never make a graph with one of these %s.</summary>\n", figure.Count(len(all.Setup), "pattern"))
		p.namedPatterns(figure.Counting("Set-up pattern "), all.Setup, figure.Usual)
		p.printf("</details>\n")
	}
}

// numberedPatterns adds a card for each pattern, or only its words.
func (p *Page) numberedPatterns(patterns []figure.Numbered, drawn bool) {
	words := func(i int) string {
		return strings.TrimSpace(fmt.Sprintf("%s: %s   %s", patterns[i].Name, figure.PatternText(patterns[i].Pattern), patterns[i].Claim))
	}
	if !drawn {
		for i := range min(len(patterns), p.limits.Listed) {
			p.printf("<p class=\"note\">%s</p>\n", words(i))
		}
		return
	}
	p.cards(len(patterns), "pattern",
		func(i int) {
			n, panel := patterns[i], patterns[i].Panel()
			var claim markup
			if panel.Notes = nil; n.Claim != "" {
				claim = format(`<p class="claim">%s</p>`, unbroken(n.Claim))
			}
			p.card("", panel, figure.PatternText(n.Pattern), claim)
		}, words)
}
