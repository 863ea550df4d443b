package notation

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// Rule writes a rule so that ParseRule reads the same rule back.
func Rule(r *rewrite.Rule) RuleText {
	text := RuleText{Name: r.Name}
	var left, right []string
	text.Main, left, right = writeMorphism(r.Morphism, nil, nil)
	for _, condition := range r.Unless {
		var names graph.Namer
		names.Reserve(left...)
		nodes := slices.Concat(left, rename(condition.Nodes[len(left):], &names))
		text.Unless = append(text.Unless, writeSide(condition, nodes, nil, make([]string, len(condition.Edges)), len(left)))
	}
	for _, part := range r.Forall {
		written, _, _ := writeMorphism(part, left, right)
		text.Forall = append(text.Forall, written)
	}
	return text
}

// Morphism writes any partial morphism as SOURCE => TARGET, like a rule.
func Morphism(f *graph.Morphism) string {
	text, _, _ := writeMorphism(f, nil, nil)
	return text
}

// writeMorphism writes f, whose sides start with the named nodes of a main
// rule, and returns the names that it gave to the nodes of each side.
func writeMorphism(f *graph.Morphism, mainLeft, mainRight []string) (text string, left, right []string) {
	var names graph.Namer
	names.Reserve(mainLeft...)
	names.Reserve(mainRight...)
	left = slices.Concat(mainLeft, rename(f.Source.Nodes[len(mainLeft):], &names))
	right = make([]string, len(f.Target.Nodes))
	first := make([]string, len(right))
	for u, origins := range graph.Preimages(f.Nodes, len(right)) {
		var all []string
		if u < len(mainRight) {
			all = append(all, mainRight[u])
		}
		for _, v := range origins {
			if v >= len(mainLeft) {
				all = append(all, left[v])
			}
		}
		if len(all) == 0 {
			all = append(all, names.Like(f.Target.Nodes[u]))
		}
		right[u], first[u] = all[0], strings.Join(all, "=")
	}
	leftEdges, rightEdges := edgeNames(f)
	text = writeSide(f.Source, left, nil, leftEdges, len(mainLeft)) + " => " + writeSide(f.Target, right, first, rightEdges, len(mainRight))
	return strings.TrimSpace(text), left, right
}

// edgeNames keeps the names that edges have, and names further edges only
// where pairing in order of appearance would give another morphism.
func edgeNames(f *graph.Morphism) (left, right []string) {
	origins := graph.Preimages(f.Edges, len(f.Target.Edges))
	named := make([]bool, len(origins)) // right-side edges
	for j, e := range f.Target.Edges {
		named[j] = e.Name != "" || len(origins[j]) > 1 || len(origins[j]) == 1 && f.Source.Edges[origins[j][0]].Name != ""
	}
	var names graph.Namer
	left, right = make([]string, len(f.Edges)), make([]string, len(origins))
	paired := make([]bool, len(origins))
	for i, e := range f.Source.Edges {
		partners := f.Target.Find(e.Mapped(f.Nodes))
		partner := graph.Undefined
		if k := slices.IndexFunc(partners, func(j int) bool { return !named[j] && !paired[j] }); k >= 0 {
			partner = partners[k]
		}
		j := f.Edges[i]
		if e.Name != "" || partner != j || j != graph.Undefined && named[j] {
			left[i] = names.Like(cmp.Or(e.Name, "e"))
		}
		if j != graph.Undefined {
			named[j], paired[j] = left[i] != "", true
		}
	}
	for j, e := range f.Target.Edges {
		all := make([]string, len(origins[j]))
		for k, i := range origins[j] {
			all[k] = left[i]
		}
		if right[j] = strings.Join(all, "="); len(all) == 0 && e.Name != "" {
			right[j] = names.Like(e.Name)
		}
	}
	return left, right
}
