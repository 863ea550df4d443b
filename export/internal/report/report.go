package report

import (
	"cmp"
	"context"
	"strconv"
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
	p.endHeader(figure.Sentence(figure.Settings(r.System)), r.Warnings)
	if r.Trace != nil {
		p.trace(ctx, r)
	}
	if r.Proof != nil { // the patterns are part of it
		p.proof(r)
		p.basis(r)
		p.model(r.System)
	} else {
		p.model(r.System)
		p.basis(r)
	}
	p.progress(r)
	return p
}

func (p *Page) basis(r *search.Result) {
	if figure.HasBasis(r) {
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
	p.endHeader(figure.Sentence(figure.Settings(s)), s.Warnings)
	p.model(s)
	return p
}

// Rule returns a page with one rule.
func Rule(r *rewrite.Rule, limits Limits) *Page {
	p := newPage(cmp.Or(r.Name, "A rule"), limits)
	p.rules([]*rewrite.Rule{r})
	return p
}

// Graphs returns a page with a gallery.
func Graphs(graphs []*graph.Graph, limits Limits) *Page {
	p := newPage(figure.Count(len(graphs), "graph"), limits)
	defer p.section("basis", "", p.title, figure.Key)()
	p.gallery(graphs, func(int) figure.Lead { return figure.Lead{To: graph.Undefined} })
	return p
}

func (p *Page) endHeader(settings string, warnings []string) {
	p.printf("<p class=\"explanation\">%s <span class=\"key\">%s</span></p>\n", settings, figure.Key)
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

func (p *Page) numbered(noun string, graphs []*graph.Graph, tone figure.Tone) {
	title := func(i int) string { return noun + strconv.Itoa(i+1) }
	p.cards(len(graphs), "graph",
		func(i int) {
			panel := figure.GraphPanel(title(i), graphs[i])
			panel.Tone = tone
			p.card("", panel, figure.Notation(graphs[i]), "")
		},
		func(i int) string { return title(i) + ": " + figure.Notation(graphs[i]) })
}

func (p *Page) model(s *system.System) {
	p.rules(s.Rules)
	if len(s.Initial) > 0 {
		end := p.section("initial", "Initial graphs", "Initial graphs", "")
		p.numbered("Initial graph ", s.Initial, figure.Usual)
		end()
	}
	if len(s.Errors) > 0 {
		end := p.section("errors", "Errors", "Errors", "")
		p.numbered("Error ", s.Errors, figure.Bad)
		end()
	}
}

func (p *Page) rules(rules []*rewrite.Rule) {
	defer p.section("rules", "Rules", figure.Count(len(rules), "rule"), "Where the left side occurs in a graph, it may be replaced by the right side. What has no mark is kept.")()
	panels := make([]figure.Panel, min(len(rules), p.limits.Drawn))
	var marks sketch.Marks
	for i := range panels {
		var more sketch.Marks
		panels[i], more = figure.RulePanel(rules[i])
		marks |= more
	}
	p.legend(marks)
	p.cards(len(rules), "rule",
		func(i int) {
			p.card(format(` id="rule-%d"`, i+1), panels[i], strings.Join(figure.RuleText(rules[i]), "\n"), "")
		},
		func(i int) string { return rules[i].Name + ": " + strings.Join(figure.RuleText(rules[i]), "; ") })
}

func (p *Page) proof(r *search.Result) {
	defer p.section("proof", "Proof", "Proof", "The command \"hypercover verify\" checks this proof again, without trusting the search.")()
	exhibits := figure.Exhibits(r.Proof)
	switch {
	case len(r.Proof.States) > 0:
	case len(r.Basis) == 0:
		p.printf("<p>Every graph that contains an error breaks an invariant. So no run reaches an error.</p>\n")
	case len(exhibits) == 0:
		p.printf("<p>No reachable graph contains one of the <a href=\"#basis\">graphs below</a>, and every error contains one. So no run reaches an error.</p>\n")
	default:
		p.printf("<p>No reachable graph contains one of the <a href=\"#basis\">graphs below</a>, and every error contains one or breaks an invariant. So no run reaches an error.</p>\n")
	}
	for _, exhibit := range exhibits {
		p.printf("<h3>%s</h3>\n<p class=\"explanation\">%s</p>\n", exhibit.Title, exhibit.Explanation)
		p.numbered(exhibit.Noun, exhibit.Graphs, figure.Usual)
		for _, formula := range exhibit.Formulas {
			p.printf("<p class=\"formula\"><code>%s</code></p>\n", formula)
		}
	}
}

func (p *Page) trace(ctx context.Context, r *search.Result) {
	defer p.section("trace", "Trace", "Trace: "+figure.Count(len(r.Trace.Steps), "step"), figure.TraceKey)()
	run := figure.NewRun(ctx, r, p.limits.Drawn)
	p.legend(run.Marks)
	p.printf(`<div class="controls"><button id="previous" type="button">← Previous</button><button id="next" type="button">Next →</button>` +
		`<output id="position" aria-live="polite"></output><span class="hint">Keys: <kbd>←</kbd> <kbd>→</kbd> <kbd>Home</kbd> <kbd>End</kbd></span></div>` +
		"\n<div class=\"stepper\"><ol id=\"steps\"></ol><div id=\"frames\">\n")
	rules := map[string]int{} // from 1; 0 for a name that several rules share
	for i, rule := range r.System.Rules {
		if _, shared := rules[rule.Name]; shared {
			i = -1
		}
		rules[rule.Name] = i + 1
	}
	for i, frame := range run.Frames {
		rule := 0
		if i > 0 && i <= len(r.Trace.Steps) && !r.Trace.Steps[i-1].Lossy {
			rule = rules[r.Trace.Steps[i-1].Rule]
		}
		p.printf(`<figure class="frame%s" data-rule="rule-%d"><figcaption>%s</figcaption>`, toneClass(frame.Tone), rule, frame.Title)
		state := "A state of " + figure.Count(len(frame.State.Nodes), "node") + " and " + figure.Count(len(frame.State.Edges), "edge")
		if frame.State.Size() <= maxText/8 {
			state = figure.Notation(frame.State)
		}
		if frame.Drawn {
			p.picture(frame.Body, state)
		} else {
			frame.Notes = append(frame.Notes, "This step is not drawn: the report draws up to "+figure.Count(p.limits.Drawn, "state")+".")
		}
		p.notes(frame.Notes)
		p.printf("<code class=\"caption\">%s</code></figure>\n", state)
	}
	p.printf("<div id=\"applied\"></div></div></div>\n")
}
