package report

import (
	"cmp"
	"context"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/export/internal/figure"
	"github.com/hypercover/hypercover/export/internal/sketch"
)

// Result returns the report on a result. meaning says what its verdict shows.
func Result(ctx context.Context, r *search.Result, meaning string, limits Limits) *Page {
	p := newPage(figure.Headline(r), limits)
	verdict := cmp.Or(string(r.Verdict), "no verdict")
	p.printf("<header>\n<h1><span id=\"verdict\" class=\"verdict %s\">%s</span> %s</h1>\n", strings.ReplaceAll(verdict, " ", "-"), verdict, p.title)
	p.printf("<p class=\"reason\">%s</p>\n<p><b>What this means.</b> %s</p>\n", figure.Sentence(r.Reason), meaning)
	p.endHeader(r.System, r.Warnings)
	p.advice(r.Advice)
	if r.Trace != nil {
		p.trace(ctx, r)
	}
	if r.Proof != nil { // the patterns are part of it
		p.proof(r)
		p.basis(ctx, r)
		p.model(r.System)
	} else {
		p.model(r.System)
		p.basis(ctx, r)
	}
	p.progress(r)
	return p
}

// advice lists the sentences, in which backquotes enclose notation.
func (p *Page) advice(lines []string) {
	if len(lines) == 0 {
		return
	}
	defer p.section("advice", "Advice", "How far the check came, and what might help", "")()
	p.printf("<ul>\n")
	for _, line := range lines {
		p.printf("<li>")
		for i, piece := range strings.Split(figure.Sentence(line), "`") {
			if i%2 == 1 {
				p.printf("<code>%s</code>", piece)
			} else {
				p.printf("%s", piece)
			}
		}
		p.printf("</li>\n")
	}
	p.printf("</ul>\n")
}

func (p *Page) basis(ctx context.Context, r *search.Result) {
	if r.IsByPatterns() {
		p.patterns(ctx, r)
	} else if figure.HasBasis(r) {
		title, explanation := figure.BasisWords(r)
		link, _, _ := strings.Cut(title, ":")
		defer p.section("basis", link, title, explanation)()
		p.gallery(r.Basis, func(i int) figure.Lead { return figure.LeadOf(r, i) })
	}
}

// System returns a page with a system's rules, initial graphs and errors.
func System(s *system.System, limits Limits) *Page {
	p := newPage(cmp.Or(s.Name, "A system"), limits)
	p.printf("<header>\n<h1>%s</h1>\n", p.title)
	p.endHeader(s, s.Warnings)
	p.model(s)
	return p
}

// Rule returns a page with one rule.
func Rule(r *rewrite.Rule, limits Limits) *Page {
	p := newPage(cmp.Or(r.Name, "A rule"), limits)
	p.rules([]*rewrite.Rule{r})
	return p
}

// Pattern returns a page with one pattern.
func Pattern(pattern *rewrite.Pattern, limits Limits) *Page {
	p := newPage("A pattern", limits)
	defer p.section("pattern", "", p.title, figure.Key+" "+figure.PatternKey)()
	p.card("", figure.PatternPanel("", pattern), figure.PatternText(pattern), "")
	return p
}

// Graphs returns a page with a gallery.
func Graphs(graphs []*graph.Graph, limits Limits) *Page {
	p := newPage(figure.Count(len(graphs), "graph"), limits)
	defer p.section("basis", "", p.title, figure.Key)()
	p.gallery(graphs, func(int) figure.Lead { return figure.Lead{To: graph.Undefined} })
	return p
}

func (p *Page) endHeader(s *system.System, warnings []string) {
	p.printf("<p class=\"explanation\">%s <span class=\"key\">%s</span></p>\n", figure.Sentence(figure.Settings(s)), figure.KeyFor(s))
	for _, warning := range warnings {
		p.printf("<p class=\"notice\"><b>Warning:</b> %s</p>\n", warning)
	}
	p.printf("</header>\n")
}

func (p *Page) legend(marks sketch.Marks) {
	if legend := figure.Legend(marks); legend.Size.X > 0 {
		p.printf(`<div class="legend">`)
		p.picture(legend, "legend")
		p.printf("</div>\n")
	}
}

// cards draws the first of n things, and lists the others in a fold.
func (p *Page) cards(n int, noun string, draw func(int), list func(int) string) {
	p.printf("<div class=\"cards\">\n")
	drawn := min(n, p.limits.Drawn)
	for i := range drawn {
		draw(i)
	}
	p.printf("</div>\n")
	if n == drawn {
		return
	}
	listed := min(n, drawn+p.limits.Listed)
	p.printf("<details><summary>%s</summary><pre>", census(n, drawn, listed, noun))
	for i := drawn; i < listed; i++ {
		p.printf("%s\n", list(i))
	}
	p.printf("</pre></details>\n")
}

// census says how many of n things are drawn, and up to which they are listed.
func census(n, drawn, listed int, noun string) string {
	text := "The first " + figure.Number(drawn) + " of " + figure.Count(n, noun) + " are drawn, and "
	if listed == n {
		return text + "the other " + figure.Number(n-drawn) + " are listed."
	}
	return text + "the next " + figure.Number(listed-drawn) + " are listed. The result's JSON file has them all."
}

func (p *Page) numbered(noun string, graphs []*graph.Graph) {
	patterns := make([]*rewrite.Pattern, len(graphs))
	for i, g := range graphs {
		patterns[i] = &rewrite.Pattern{Graph: g}
	}
	p.namedPatterns(figure.Counting(noun), patterns, figure.Usual)
}

func (p *Page) namedPatterns(title func(int) string, patterns []*rewrite.Pattern, tone figure.Tone) {
	p.cards(len(patterns), "graph",
		func(i int) {
			panel := figure.PatternPanel(title(i), patterns[i])
			panel.Tone = tone
			p.card("", panel, figure.PatternText(patterns[i]), "")
		},
		func(i int) string { return title(i) + ": " + figure.PatternText(patterns[i]) })
}

func (p *Page) model(s *system.System) {
	p.rules(s.Rules)
	if len(s.Setup) > 0 {
		end := p.section("setup", "Set-up", figure.Count(len(s.Setup), "set-up rule"), figure.SetupKey)
		p.ruleCards("setup", s.Setup)
		end()
	}
	if len(s.Initial) > 0 {
		end := p.section("initial", "Initial graphs", "Initial graphs", "")
		p.numbered("Initial graph ", s.Initial)
		end()
	}
	if len(s.Errors) > 0 {
		end := p.section("errors", "Errors", "Errors", "")
		p.namedPatterns(figure.ErrorTitle(s), s.ErrorPatterns(), figure.Bad)
		end()
	}
	if len(s.Lemmas) > 0 {
		end := p.section("lemmas", "Lemmas", "Lemmas", figure.LemmaKey)
		p.namedPatterns(figure.Counting("Lemma "), s.Lemmas, figure.Usual)
		end()
	}
}

func (p *Page) rules(rules []*rewrite.Rule) {
	defer p.section("rules", "Rules", figure.Count(len(rules), "rule"), "Where the left side occurs in a graph, it may be replaced by the right side. What has no mark is kept.")()
	p.ruleCards("rule", rules)
}

// ruleCards adds a legend, and a card for each rule, whose id starts with the prefix.
func (p *Page) ruleCards(prefix string, rules []*rewrite.Rule) {
	panels := make([]figure.Panel, min(len(rules), p.limits.Drawn))
	var marks sketch.Marks
	for i := range panels {
		panels[i] = figure.RulePanel(rules[i])
		marks |= panels[i].Marks()
	}
	p.legend(marks)
	p.cards(len(rules), "rule",
		func(i int) {
			p.card(format(` id="%s-%d"`, prefix, i+1), panels[i], strings.Join(figure.RuleText(rules[i]), "\n"), "")
		},
		func(i int) string { return rules[i].Name + ": " + strings.Join(figure.RuleText(rules[i]), "; ") })
}
