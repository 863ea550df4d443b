package report

import (
	"context"
	"strconv"

	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/export/internal/figure"
)

func (p *Page) trace(ctx context.Context, r *search.Result) {
	defer p.section("trace", "Trace", "Trace: "+figure.Count(len(r.Trace.Folded().Steps), "step"), figure.TraceKey)()
	run := figure.NewRun(ctx, r, figure.Options{Limit: p.limits.Drawn, Setup: p.limits.Setup})
	p.legend(run.Marks)
	p.setup(ctx, r)
	p.printf(`<div class="controls"><button id="previous" type="button">← Previous</button><button id="next" type="button">Next →</button>` +
		`<output id="position" aria-live="polite"></output><span class="hint">Keys: <kbd>←</kbd> <kbd>→</kbd> <kbd>Home</kbd> <kbd>End</kbd></span></div>` +
		"\n<div class=\"stepper\"><ol id=\"steps\"></ol><div id=\"frames\">\n")
	rules, setup := ruleIDs("rule", r.System.Rules), ruleIDs("setup", r.System.Setup)
	for _, frame := range run.Frames {
		rule, kind := "", markup("")
		if step := frame.Step; step != nil && step.Setup {
			rule, kind = setup[step.Rule], " data-setup"
		} else if step != nil && !step.Lossy {
			rule = rules[step.Rule]
		}
		p.printf(`<figure class="frame%s" data-rule="%s"%s><figcaption>%s</figcaption>`, toneClass(frame.Tone), rule, kind, frame.Title)
		state := "A state of " + figure.Count(len(frame.State.Nodes), "node") + " and " + figure.Count(len(frame.State.Edges), "edge")
		if frame.State.Size() <= maxText/8 {
			state = figure.Notation(frame.State)
		}
		if frame.Shown {
			p.picture(frame.Body, state)
		} else {
			frame.Notes = append(frame.Notes, "This step is not drawn: the report draws up to "+figure.Count(p.limits.Drawn, "state")+".")
		}
		p.notes(frame.Notes)
		p.printf("<code class=\"caption\">%s</code></figure>\n", state)
	}
	p.printf("<div id=\"applied\"></div></div></div>\n")
}

// setup adds a fold with the steps that the trace's first frame stands for.
func (p *Page) setup(ctx context.Context, r *search.Result) {
	n := r.Trace.SetupSteps()
	if n == 0 || p.limits.Setup {
		return
	}
	frames := figure.NewRun(ctx, r, figure.Options{Limit: p.limits.Drawn, Setup: true}).Frames[:n+1]
	p.printf("<details id=\"setup-steps\"><summary>The start is set up in %s.</summary>\n", figure.Count(n, "step"))
	p.cards(len(frames), "state",
		func(i int) { p.card("", frames[i].Panel, figure.Notation(frames[i].State), "") },
		func(i int) string { return frames[i].Title })
	p.printf("</details>\n")
}

// ruleIDs returns the id of each rule's card by its name, or none for a name that several rules share.
func ruleIDs(prefix string, rules []*rewrite.Rule) map[string]string {
	ids := map[string]string{}
	for i, rule := range rules {
		if _, shared := ids[rule.Name]; shared {
			ids[rule.Name] = ""
		} else {
			ids[rule.Name] = prefix + "-" + strconv.Itoa(i+1)
		}
	}
	return ids
}
