package terminal

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

const lossyMark = "~ lossy"

// trace writes the first graph, what each step changes, the last graph and the error in it.
// Set-up steps have no number, and are folded into the first graph unless they were asked for.
func (t *Terminal) trace(sys *system.System, whole *trace.Trace) {
	run := whole
	if !t.Setup {
		run = whole.Folded()
	}
	setup := run.SetupSteps()
	widestName := 48
	if width := t.out.width(); width > 0 {
		widestName = min(widestName, width/2)
	}
	errorName := "error " + sys.ErrorName(run.Error)
	names := make([]string, len(run.Steps))
	nameWidth := max(len("initial"), min(columns(errorName), widestName))
	for i, step := range run.Steps {
		if names[i] = source.Printable(step.Rule); step.Lossy {
			names[i] = lossyMark
		} else if step.Setup {
			names[i] = "set-up: " + names[i]
		}
		nameWidth = max(nameWidth, min(columns(names[i]), widestName))
	}
	digits := len(strconv.Itoa(len(run.Steps) - setup))
	row := func(number, name string, style Style, list []word) {
		indent := digits + nameWidth + 6
		head := fmt.Sprintf("  %*s  %s", digits, number, t.Paint(style, name))
		if wide := columns(name); wide > nameWidth {
			head += "\n" + spaces(indent)
		} else {
			head += spaces(nameWidth - wide + 2)
		}
		t.flow(head, indent, list)
	}

	fmt.Fprintln(t.Out)
	if setup > 0 {
		row("", "initial", Faint, styled(Plain, shown(run.Start)))
	}
	for i, step := range run.Steps[:setup] {
		row("", names[i], Faint, changes(step.Track))
	}
	run, names = run.Folded(), names[setup:]
	row("", "start", Faint, styled(Plain, shown(run.Start)))
	for i, step := range run.Steps {
		style := Strong
		if step.Lossy {
			style = Doubtful
		}
		row(strconv.Itoa(i+1), names[i], style, changes(step.Track))
		if step.Blocked != nil {
			row("", "", Plain, words("since "+step.Blocked.String()))
		}
	}
	if len(run.Steps) > 0 {
		row("", "end", Faint, styled(Plain, shown(run.Last())))
	}
	row("", errorName, Bad, foundError(sys, run))

	if run.IsLossy() {
		t.Paragraph("No rule makes a step marked " + lossyMark + ": there the graph just loses or contracts what is shown. " +
			"So the error is real if the system can do that; if it cannot, this run alone shows neither that it is unsafe nor that it is safe.")
	}
}

// changes describes a step by what it deletes, merges and creates.
func changes(track *graph.Morphism) []word {
	var list []word
	list = appendGroup(list, removed, "-", deleted(track))
	list = appendGroup(list, merged, "merge", merges(track))
	list = appendGroup(list, added, "+", created(track))
	if len(list) == 0 {
		return []word{{text: "(no change)", style: Faint}}
	}
	return list
}

func appendGroup(list []word, style Style, sign string, texts []string) []word {
	if len(texts) == 0 {
		return list
	}
	group := styled(style, abbreviated(texts))
	group[0].text, group[0].gap = sign+" "+group[0].text, 2
	return append(list, group...)
}

// deleted lists the edges that vanish, and then the nodes.
func deleted(track *graph.Morphism) (list []string) {
	for i, e := range track.Source.Edges {
		if track.Edges[i] == graph.Undefined {
			list = append(list, edge(track.Source, e))
		}
	}
	for v, image := range track.Nodes {
		if image == graph.Undefined {
			list = append(list, node(track.Source, v))
		}
	}
	return list
}

// merges lists the nodes that become one, led by the name that stays, and then the edges.
func merges(track *graph.Morphism) []string {
	list := mergedNodes(track, func(v int) string { return node(track.Target, v) })
	for _, block := range graph.Preimages(track.Edges, len(track.Target.Edges)) {
		if len(block) > 1 {
			texts := make([]string, len(block))
			for i, e := range block {
				texts[i] = edge(track.Source, track.Source.Edges[e])
			}
			list = append(list, strings.Join(texts, "="))
		}
	}
	return list
}

// mergedNodes writes a=b for the nodes that share an image. lead, unless nil, gives the first name for an image.
func mergedNodes(f *graph.Morphism, lead func(image int) string) (list []string) {
	for image, block := range graph.Preimages(f.Nodes, len(f.Target.Nodes)) {
		var names []string
		if lead != nil && len(block) > 0 {
			names = append(names, lead(image))
		}
		for _, v := range block {
			if name := node(f.Source, v); !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		if len(names) > 1 {
			list = append(list, strings.Join(names, "="))
		}
	}
	return list
}

// created lists the new edges, and the new nodes that none of them touches.
func created(track *graph.Morphism) (list []string) {
	after, origin := track.Target, track.Inverse()
	touched := make([]bool, len(after.Nodes))
	for i, e := range after.Edges {
		if origin.Edges[i] == graph.Undefined {
			list = append(list, edge(after, e))
			for _, v := range e.Nodes {
				touched[v] = true
			}
		}
	}
	for v, from := range origin.Nodes {
		if from == graph.Undefined && !touched[v] {
			list = append(list, node(after, v))
		}
	}
	return list
}

// foundError writes the error in the last graph. One with conditions is written as in the model, with the names of that graph.
func foundError(sys *system.System, run *trace.Trace) []word {
	p := sys.ErrorPatterns()[run.Error]
	if p.IsZero() {
		return pattern(run.Found)
	}
	match := p.First(context.Background(), run.Last(), sys.Simple)
	if match == nil {
		return pattern(run.Found)
	}
	names := make([]string, len(match.Nodes))
	for v, image := range match.Nodes {
		names[v] = run.Last().Nodes[image]
	}
	var list []string
	if p.Graph.Size() > 0 {
		list = items(run.Last().Restrict(
			func(v int) bool { return slices.Contains(match.Nodes, v) }, func(e int) bool { return slices.Contains(match.Edges, e) }).Target)
	}
	return styled(Plain, abbreviated(append(list, pieces(strings.Join(notation.Conditions(p.Guard, names), " "))...)))
}

// pattern writes the part of the last graph that is the error, and what has to be contracted to see it.
func pattern(found *graph.Morphism) []word {
	part := found.Source.Restrict(
		func(v int) bool { return found.Nodes[v] != graph.Undefined },
		func(e int) bool { return found.Edges[e] != graph.Undefined },
	).Target
	return appendGroup(styled(Plain, shown(part)), merged, "as a minor, with", mergedNodes(found, nil))
}
