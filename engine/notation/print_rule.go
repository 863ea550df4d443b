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
	guard, unless := r.Guard, r.Unless
	if r.Inline || len(guard.Not) > 0 {
		guard, unless = r.Pattern().Guard, nil
	}
	main, left, right := writePart(&rewrite.Part{Morphism: r.Morphism, Guard: guard}, nil, nil, r.Context)
	noteDeletes := func(f *graph.Morphism, written []string) {
		for v, name := range f.Source.Nodes {
			if f.Nodes[v] == graph.Undefined && slices.Contains(r.Deletes, name) && !slices.Contains(text.Deletes, written[v]) {
				text.Deletes = append(text.Deletes, written[v])
			}
		}
	}
	noteDeletes(r.Morphism, left)
	for _, condition := range unless {
		text.Unless = append(text.Unless, strings.Join(patternItems(&rewrite.Pattern{Graph: condition}, left, nil), " "))
	}
	for _, part := range r.Forall {
		written, names, _ := writePart(&rewrite.Part{Morphism: part}, left, right, false)
		noteDeletes(part, names)
		text.Forall = append(text.Forall, written)
	}
	for _, part := range r.Each {
		written, names, _ := writePart(part, left, right, r.Context)
		noteDeletes(part.Morphism, names)
		text.Each = append(text.Each, written)
	}
	text.Main = main
	shorten(slices.Concat([]*string{&text.Main}, places(text.Unless), places(text.Forall), places(text.Each))...)
	return text
}

func places(texts []string) []*string {
	all := make([]*string, len(texts))
	for i := range texts {
		all[i] = &texts[i]
	}
	return all
}

// Morphism writes any partial morphism as SOURCE => TARGET, like a rule.
func Morphism(f *graph.Morphism) string {
	text, _, _ := writePart(&rewrite.Part{Morphism: f}, nil, nil, false)
	return text
}

// writePart writes a part whose sides start with the named nodes of a main
// rule, and returns the names that it gave to the nodes of each side.
func writePart(part *rewrite.Part, mainLeft, mainRight []string, withContext bool) (text string, left, right []string) {
	f, names := part.Morphism, namerBeside(mainLeft, mainRight)
	left = scopeOf(f.Source, part.Loose, mainLeft, names)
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
	before := side{graph: f.Source, nodes: left, edges: leftEdges, implied: func(v int) bool { return v < len(mainLeft) }}
	after := side{f.Target, right, first, rightEdges, func(u int) bool { return u < len(mainRight) || isMarked(right[u]) }}
	conditions := guardItems(part.Guard, left, mainRight)
	if withContext {
		return strings.Join(itemsWithContext(f, before, after, conditions), " "), left, right
	}
	return strings.Join(slices.Concat(before.items(), conditions, []string{"=>"}, after.items()), " "), left, right
}

// itemsWithContext writes LEFT => RIGHT | CONTEXT. The context takes the kept edges that have
// no name, the conditions, and the kept nodes that one of the sides would not mention.
func itemsWithContext(f *graph.Morphism, before, after side, conditions []string) []string {
	origins := f.Inverse()
	isContext := func(e int) bool {
		return e != graph.Undefined && f.Edges[e] != graph.Undefined && before.edges[e] == ""
	}
	left := before.only(func(e int) bool { return !isContext(e) }, func(v int) bool { return f.Nodes[v] != graph.Undefined })
	right := after.only(func(e int) bool { return !isContext(origins.Edges[e]) }, func(u int) bool { return origins.Nodes[u] != graph.Undefined })
	context := before.only(isContext, func(v int) bool {
		u := f.Nodes[v]
		return u == graph.Undefined || len(left.graph.Incident(v)) > 0 && (after.implied(u) || len(right.graph.Incident(u)) > 0)
	})
	items := slices.Concat(left.items(), []string{"=>"}, right.items())
	if rest := append(context.items(), conditions...); len(rest) > 0 {
		return slices.Concat(items, []string{"|"}, rest)
	}
	return items
}

// only returns the side with some of its edges, and with more nodes that need no mention.
func (s side) only(keep, implied func(int) bool) side {
	part := side{&graph.Graph{Nodes: s.graph.Nodes}, s.nodes, s.first, []string{}, func(v int) bool { return s.implied(v) || implied(v) }}
	for i, e := range s.graph.Edges {
		if keep(i) {
			part.graph.Edges, part.edges = append(part.graph.Edges, e), append(part.edges, s.edges[i])
		}
	}
	return part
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
