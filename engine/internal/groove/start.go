package groove

import (
	"slices"
	"strings"
	"unicode"

	"github.com/hypercover/hypercover/engine/graph"
)

// startGraph unites start graphs along the nodes that have the same id.
func startGraph(drawings []*drawing, types *typeGraph) *graph.Graph {
	var ids []string
	var facts []fact
	var arrows []arrow
	var files []*drawing // that of each node
	shared, seen := map[string]int{}, map[fact]bool{}
	for _, d := range drawings {
		nodes := make([]int, d.nodes)
		for v, id := range d.names {
			if earlier, ok := shared[id]; ok && id != "" {
				nodes[v] = earlier
				continue
			}
			nodes[v], shared[id] = len(ids), len(ids)
			ids, files = append(ids, id), append(files, d)
		}
		for _, a := range d.edges {
			if f := (fact{a.text, nodes[a.from], nodes[a.to]}); !seen[f] {
				facts, arrows, seen[f] = append(facts, f), append(arrows, a), true
			}
		}
	}
	g := &graph.Graph{Nodes: nodeNames(ids, facts, &graph.Namer{})}
	if types != nil {
		checkTypes(types, facts, arrows, files)
	}
	for _, f := range facts {
		for _, each := range types.withSupertypes(f) {
			g.Edges = append(g.Edges, graph.Edge{Label: each.label, Nodes: each.ends()})
		}
	}
	slices.SortStableFunc(g.Edges, func(a, b graph.Edge) int { return a.Nodes[0] - b.Nodes[0] })
	return g
}

// withSupertypes returns the edges that stand for one edge of GROOVE's.
func (t *typeGraph) withSupertypes(f fact) []fact {
	if t == nil || t.above[f.label] == nil {
		return []fact{f}
	}
	var facts []fact
	for _, name := range t.above[f.label] {
		facts = append(facts, fact{name, f.from, f.to})
	}
	return facts
}

// checkTypes refuses a start graph that does not fit the type graph, as GROOVE does.
func checkTypes(t *typeGraph, facts []fact, arrows []arrow, files []*drawing) {
	types := make([][]string, len(files))
	for i, f := range facts {
		if kindOf(f.label) != typePrefix {
			continue
		}
		if types[f.from] = append(types[f.from], f.label); t.above[f.label] == nil || t.abstract[f.label] {
			files[f.from].refuse(arrows[i].at, "%s is abstract, or not in the type graph; no node can have it", f.label)
		} else if len(types[f.from]) > 1 {
			files[f.from].refuse(arrows[i].at, "a node has both %s and %s; under a type graph it has one type", types[f.from][0], f.label)
		}
	}
	for v, d := range files {
		if types[v] == nil && !d.hasRefusal() {
			d.refuse(d.at(""), "a node has no type; under a type graph it needs one")
		}
	}
	for i, f := range facts {
		if d := files[f.from]; !t.allows(f.label, types[f.from], types[f.to]) && !d.hasRefusal() {
			d.refuse(arrows[i].at, "the type graph does not allow %q at these nodes", f.label)
		}
	}
}

// nodeNames names each node by its id, or else by the first letter of its type, loop or flag.
func nodeNames(ids []string, facts []fact, namer *graph.Namer) []string {
	names, initials := make([]string, len(ids)), make([]string, len(ids))
	for _, kind := range []string{typePrefix, "", flagPrefix} {
		for _, f := range facts {
			if text := []rune(f.label[len(kindOf(f.label)):]); kindOf(f.label) == kind && f.from == f.to && initials[f.from] == "" && len(text) > 0 && unicode.IsLetter(text[0]) {
				initials[f.from] = strings.ToLower(string(text[0]))
			}
		}
	}
	alike := map[string]int{}
	for v, id := range ids {
		if id != "" {
			names[v] = namer.Like(id)
		} else if initials[v] == "" {
			initials[v] = "n"
		}
		if id == "" {
			alike[initials[v]]++
		}
	}
	for v, initial := range initials {
		if names[v] == "" && alike[initial] > 1 {
			names[v] = namer.Numbered(initial)
		} else if names[v] == "" {
			names[v] = namer.Like(initial)
		}
	}
	return names
}
