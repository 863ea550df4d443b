package testgen

import (
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/notation"
)

// writer draws pieces of text in the notation. A node is its written name, with its "?" if it has one.
type writer struct {
	t        *rapid.T
	features Features
}

func (w *writer) below(n int) int { return enginetest.Draw(w.t, n) }

// oneIn is false for the draws that rapid shrinks to, so that a failing case loses its features.
func (w *writer) oneIn(n int) bool { return rapid.Bool().Draw(w.t, "") && w.below(n) < 2 }

// takes decides, with a chance of one in n, to use a feature that is allowed.
func (w *writer) takes(feature Features, n int) bool { return w.features&feature != 0 && w.oneIn(n) }

func (w *writer) pick(nodes []string) string { return nodes[w.below(len(nodes))] }

func join(lists ...[]string) string { return strings.Join(slices.Concat(lists...), " ") }

func (w *writer) nodes(stem string, n int, mayBeLoose bool) []string {
	names := make([]string, n)
	for i := range names {
		if names[i] = fmt.Sprint(stem, i); mayBeLoose && w.takes(Loose, 3) {
			names[i] = "?" + names[i]
		}
	}
	return names
}

// edges draws n edges between the nodes.
func (w *writer) edges(nodes []string, n int) []string {
	edges := make([]string, n)
	for i := range edges {
		label := Labels[len(Labels)-1]
		if len(nodes) > 0 && !w.oneIn(6) {
			label = Labels[w.below(len(Labels)-1)]
		}
		ends := make([]string, label.Arity)
		for k := range ends {
			ends[k] = w.pick(nodes)
		}
		edges[i] = label.Name + "(" + strings.Join(ends, ",") + ")"
	}
	return edges
}

// conditions draws the inequalities and the conditions of a graph at the given depth.
func (w *writer) conditions(scope []string, depth int) []string {
	var all []string
	if len(scope) > 1 && w.takes(Loose, 6) {
		i := 1 + w.below(len(scope)-1)
		all = append(all, scope[i]+" != "+w.pick(scope[:i]))
	}
	for len(all) < 2 && (depth == 0 && w.oneIn(2) || depth > 0 && depth < 3 && w.takes(Nested, 3)) {
		var own []string
		if w.takes(Further, 2) {
			own = w.nodes(fmt.Sprint("w", depth), 1+w.below(5)/4, true)
		}
		inner := slices.Concat(scope, own)
		all = append(all, "!( "+join(w.edges(slices.Concat(inner, own), 1+w.below(4)/3), own, w.conditions(inner, depth+1))+" )")
	}
	return all
}

// rightSide draws what becomes of a left side's own nodes and its edges. New edges may also end at the nodes around it.
// It returns the items, and the nodes that are there afterwards.
func (w *writer) rightSide(own, edges, around []string, stem string) (items, nodes []string) {
	var gone []string
	for _, name := range own {
		if name[0] != '?' && w.takes(Delete, 5) {
			gone = append(gone, name)
		} else {
			nodes = append(nodes, name)
		}
	}
	for _, e := range edges {
		if !slices.ContainsFunc(gone, func(name string) bool { return strings.Contains(e, name) }) && w.oneIn(2) {
			items = append(items, e)
		}
	}
	if w.takes(Create, 4) || len(own)+len(around) == 0 && w.takes(Create, 2) {
		nodes = append(nodes, stem)
	}
	return slices.Concat(items, w.edges(slices.Concat(around, nodes), w.below(3)), nodes), nodes
}

func (w *writer) rule(name string) notation.RuleText {
	left := w.nodes("x", (w.below(6)+1)/2, true)
	edges := w.edges(left, (w.below(4)+1)/2)
	items, right := w.rightSide(left, edges, nil, "y")
	if len(right) > 1 && w.takes(Merge, 5) {
		items = append(items, right[0]+"="+right[1])
		if w.oneIn(3) {
			edges = append(edges, "e:A("+right[0]+")", "f:A("+right[0]+")")
			if slices.Contains(left, right[1]) {
				edges[len(edges)-1] = "f:A(" + right[1] + ")"
			}
			items = append(items, "e=f:A("+right[0]+")")
		}
	}
	text := notation.RuleText{Name: name, Main: join(edges, left, w.conditions(left, 0), []string{"=>"}, items)}
	for len(text.Each) < 2 && w.takes(Each, 2) {
		own := w.nodes("q", (w.below(4)+1)/2, true)
		text.Each = append(text.Each, w.part(left, right, own, w.conditions(slices.Concat(left, own), 0)))
	}
	for len(left) > 0 && len(text.Each) == 0 && len(text.Forall) < 2 && w.takes(Forall, 3) {
		own := w.nodes("q", w.below(2), false)
		quantifier := "E(" + w.pick(left) + "," + w.pick(slices.Concat(left, own, own)) + ")"
		text.Forall = append(text.Forall, w.part(left, right, own, []string{quantifier}))
	}
	return text
}

// part draws a part of a main rule with the given nodes on its two sides.
func (w *writer) part(left, right, own, further []string) string {
	edges := w.edges(slices.Concat(left, own, own), (w.below(4)+1)/2)
	items, _ := w.rightSide(own, edges, right, "z")
	return join(edges, own, further, []string{"=>"}, items)
}
