package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/export/internal/figure"
)

// series is a line of the chart. Its class gives it a dash pattern as well as a colour.
type series struct {
	name, class string
	values      []int
}

// progress adds the counts of the search, and a chart of the working set.
func (p *Page) progress(r *search.Result) {
	defer p.section("search", "Search", "The search", "")()
	p.printf(`<dl class="stats">`)
	for _, stat := range []struct {
		name  string
		value int
	}{
		{"graphs kept", len(r.Basis)}, {"rounds", r.Stats.Rounds}, {"graphs expanded", r.Stats.Expanded}, {"predecessors looked at", r.Stats.Candidates},
		{"nodes and edges of the largest graph", r.Stats.Largest}, {"states explored forwards", r.Stats.Explored},
	} {
		if stat.value > 0 {
			p.printf("<div><dt>%s</dt><dd>%s</dd></div>", stat.name, figure.Number(stat.value))
		}
	}
	p.printf("</dl>\n")

	var xs []int
	kept := series{name: "working set", class: "kept"}
	switch {
	case len(r.Rounds) > 0:
		added := series{name: "added", class: "other"}
		for i, round := range r.Rounds {
			xs, kept.values, added.values = append(xs, i), append(kept.values, len(round.WorkingSet)), append(added.values, len(round.Added))
		}
		p.chart("round", xs, kept, added)
	case len(r.Stats.History) > 0:
		waiting := series{name: "waiting", class: "other"}
		for _, sample := range r.Stats.History {
			xs, kept.values, waiting.values = append(xs, sample.Expanded), append(kept.values, sample.Kept), append(waiting.values, sample.Waiting)
		}
		p.chart("graphs expanded", xs, kept, waiting)
	default:
		p.printf("<p class=\"explanation\">There is no chart, because this result records no backward search.</p>\n")
	}
}

func (p *Page) chart(xName string, xs []int, lines ...series) {
	const left, top, width, height = 64, 30, 660, 210
	highest := 0
	for _, line := range lines {
		highest = max(highest, slices.Max(line.values))
	}
	xTicks, yTicks := ticks(slices.Max(xs)), ticks(highest)
	x := func(value int) float64 { return left + width*float64(value)/float64(xTicks[len(xTicks)-1]) }
	y := func(value int) float64 { return top + height - height*float64(value)/float64(yTicks[len(yTicks)-1]) }

	p.printf(`<svg id="chart" viewBox="0 0 760 286" role="img" aria-label="The size of the working set over the search">`)
	for _, tick := range yTicks {
		p.printf(`<path class="grid" d="M%d %.1fh%d"/><text x="%d" y="%.1f" text-anchor="end">%s</text>`, left, y(tick), width, left-8, y(tick)+4, figure.Number(tick))
	}
	for _, tick := range xTicks {
		p.printf(`<text x="%.1f" y="%d" text-anchor="middle">%s</text>`, x(tick), top+height+18, figure.Number(tick))
	}
	p.printf(`<text x="%d" y="%d" text-anchor="middle">%s</text><text x="%d" y="14" text-anchor="end">graphs</text>`, left+width/2, top+height+38, xName, left-8)
	for i, line := range lines {
		var points strings.Builder
		for k, value := range line.values {
			fmt.Fprintf(&points, "%.1f,%.1f ", x(xs[k]), y(value))
		}
		last := len(xs) - 1
		p.printf(`<g class="%s"><polyline points="%s"/><circle cx="%.1f" cy="%.1f" r="3"/>`, line.class, markup(points.String()), x(xs[last]), y(line.values[last]))
		p.printf(`<path d="M%d 10h26"/></g><text x="%d" y="14">%s</text>`, left+20+130*i, left+52+130*i, line.name)
	}
	p.printf("</svg>\n")
}

// ticks returns a few round numbers, from 0 to at least highest and at least 1.
func ticks(highest int) []int {
	step := 1
	for i := 0; highest/step > 6; i++ {
		step = [...]int{2 * step, 5 * (step / 2), 2 * step}[i%3] // 1, 2, 5, 10, ...
	}
	values := []int{0, step}
	for values[len(values)-1] < highest && len(values) < 9 {
		values = append(values, step*len(values))
	}
	return values
}
