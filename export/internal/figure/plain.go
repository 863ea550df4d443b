package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/hypercover/hypercover/export/internal/plain"
	"github.com/hypercover/hypercover/export/internal/scene"
)

// Plain returns the figure as structural DOT, with a cluster for each graph and each side of a rule.
func (f Figure) Plain() string {
	var file plain.File
	var heading []string
	names := map[string]bool{}
	for i, s := range f {
		if i == 0 || len(s.Lines) > 0 {
			heading = append(heading, s.Title)
		}
		heading = append(append(heading, s.Lines...), s.Census)
		first := make([]int, len(s.Panels)) // the first cluster of each
		for k, p := range s.Panels {
			name := cmp.Or(p.name, clusterName(p.Title))
			for names[name] {
				name += fmt.Sprint("_", k+1)
			}
			names[name], first[k] = true, len(file.Clusters)
			file.Clusters = append(file.Clusters, p.clusters(name)...)
			file.Paired = file.Paired || len(file.Clusters) > first[k]+1
		}
		for _, l := range s.Links {
			file.Links = append(file.Links, Link{From: first[l.From], To: first[l.To], Label: wrapped(l.Label, 160)})
		}
		file.Comments = append(file.Comments, s.Listed...)
	}
	heading = sentences(heading...)
	for i, line := range heading {
		heading[i] = wrapped(line, scene.PageWidth)
	}
	file.Title = strings.Join(heading, "\n")
	return file.DOT()
}

// clusterName makes a name of a title, up to its colon: "Error 1" gives error1, and "#12" gives g12.
func clusterName(title string) string {
	title, _, _ = strings.Cut(strings.Replace(title, "#", "g", 1), ":")
	return cmp.Or(strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, title), "g")
}

func wrapped(text string, width float64) string {
	return scene.Text{Content: scene.Legible(text, maxText), Size: 11}.Wrapped(width).Content
}

func (p Panel) clusters(name string) (clusters []plain.Cluster) {
	if len(p.rows) == 0 {
		return nil
	}
	if len(p.rows[0].sides) == 1 {
		c := p.rows[0].sides[0].cluster(name, slices.Concat([]string{p.Title}, p.Notes)...)
		c.Class = p.Tone.Class()
		return []plain.Cluster{c}
	}
	for i, r := range p.rows {
		name, title := name, p.Title
		if i > 0 {
			name, title = fmt.Sprintf("%s_%s%d", name, r.part, i), fmt.Sprintf("%s, %s part %d", title, r.part, i)
		}
		for k, side := range []string{"left", "right"} {
			c := r.sides[k].cluster(name+"_"+side, title, side+" side")
			c.Class = strings.TrimSpace(side + " " + r.part)
			clusters = append(clusters, c)
		}
	}
	return clusters
}

// cluster has the whole view, unless that is too large for any picture.
func (v view) cluster(name string, title ...string) plain.Cluster {
	c := plain.Cluster{Name: name, Diagram: v.Diagram}
	if len(v.Nodes) > maxNodesAlone || len(v.Edges) > 4*maxNodesAlone {
		var omitted string
		c.Diagram, omitted = v.Fit(maxNodesAlone, maxNodesAlone/4, v.focus...)
		title = append(title, omitted)
	}
	c.Title = wrapped(strings.Join(sentences(title...), "\n"), 220)
	for i, condition := range v.not {
		not := condition.cluster(fmt.Sprintf("%s_not%d", name, i+1), conditionTitle)
		not.Class = "condition"
		c.Not = append(c.Not, not)
	}
	return c
}
