package report

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/export/internal/figure"
	"github.com/hypercover/hypercover/export/internal/scene"
	"github.com/hypercover/hypercover/export/internal/sketch"
)

// galleryData is what the script needs to filter a gallery. The graphs that are
// only listed are data too, since tens of thousands of elements make a page slow.
type galleryData struct {
	Labels []string `json:"labels"`
	Uses   [][]int  `json:"uses"` // the labels of each graph, drawn or listed
	Texts  []string `json:"texts"`
	Leads  []string `json:"leads"`
}

// maxChips is how many labels get a button. The others can be typed.
const maxChips = 60

// gallery adds graphs that can be filtered by label.
func (p *Page) gallery(graphs []*graph.Graph, leadOf func(int) figure.Lead) {
	drawn := min(len(graphs), p.limits.Drawn)
	shown := graphs[:min(len(graphs), drawn+p.limits.Listed)]
	data := galleryData{Labels: []string{}, Uses: make([][]int, len(shown)), Texts: []string{}, Leads: []string{}}
	index := map[string]int{}
	p.printf(`<div class="controls"><input id="filter" type="search" placeholder="Filter by label" aria-label="Filter by label" autocomplete="off">`)
	for _, label := range slices.CompactFunc(graph.Labels(shown...), func(a, b graph.Label) bool { return a.Name == b.Name }) {
		if index[label.Name] = len(data.Labels); len(data.Labels) < maxChips {
			p.printf(`<button class="chip" type="button" aria-pressed="false" value="%d" style="color:%s">%s</button>`, len(data.Labels), sketch.LabelColour(label.Name), scene.Legible(label.Name, 40))
		}
		data.Labels = append(data.Labels, label.Name)
	}
	p.printf("<output id=\"matches\" aria-live=\"polite\"></output></div>\n")
	if drawn < len(graphs) {
		p.printf("<p id=\"census\" class=\"explanation\">%s</p>\n", census(len(graphs), drawn, len(shown), "graph"))
	}

	p.printf("<div id=\"gallery\" class=\"cards\">\n")
	for i, g := range shown {
		data.Uses[i] = []int{}
		for _, e := range g.Edges {
			data.Uses[i] = append(data.Uses[i], index[e.Label])
		}
		slices.Sort(data.Uses[i])
		data.Uses[i] = slices.Compact(data.Uses[i])
		if lead := leadOf(i); i < drawn {
			p.member(i, g, lead, drawn)
		} else {
			data.Texts = append(data.Texts, scene.Legible(figure.Notation(g), maxText))
			data.Leads = append(data.Leads, scene.Legible(strings.TrimPrefix(lead.Way()+"; "+lead.Goal, "; "), maxText))
		}
	}
	encoded, _ := json.Marshal(data) // cannot fail on these types; escapes "<", so no label ends the script
	p.printf("</div>\n<ol id=\"listed\"></ol>\n<button id=\"more\" type=\"button\" hidden>List more</button>\n")
	p.printf("<script id=\"gallery-data\" type=\"application/json\">%s</script>\n", markup(encoded))
}

func (p *Page) member(i int, g *graph.Graph, lead figure.Lead, drawn int) {
	panel := figure.GraphPanel("#"+strconv.Itoa(i+1), g)
	way := format("%s", lead.Way())
	if lead.To != graph.Undefined && lead.To < drawn {
		way = format(`<a href="#graph-%d">%s</a>`, lead.To+1, way)
	}
	footer := format(`<p class="note">%s</p><p class="note">%s</p>`, way, lead.Goal)
	if lead.IsError {
		panel.Title, panel.Tone, footer = panel.Title+": "+lead.Goal, figure.Bad, ""
	}
	p.card(format(` id="graph-%d"`, i+1), panel, figure.Notation(g), footer)
}
