package slips

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/hypercover/hypercover/engine/graph"
)

// words are those that people write between edges, or for no edges, as if the notation knew them.
const words = " all also and any both but del delete each either else empty every except exists false for forall has if iff implies in is " +
	"minus neither never new nil no none nor not nothing null only or plus remove skip some such that then true unless until void when where while with without xor "

// nodeNames returns the names of an item's nodes in order of appearance, and which of them have an edge somewhere in it.
func (it *Item) nodeNames() (names []string, attached map[string]bool) {
	for _, g := range it.graphs() {
		if attached == nil && len(g.Nodes) > 0 {
			attached = map[string]bool{}
		}
		for _, name := range g.Nodes {
			if _, known := attached[name]; !known {
				names, attached[name] = append(names, name), false
			}
		}
		for _, e := range g.Edges {
			for _, v := range e.Nodes {
				attached[g.Nodes[v]] = true
			}
		}
	}
	return names, attached
}

// loneNodes warns of a node without edges whose name suggests that no node was meant.
func (ls *labels) loneNodes(r *report) {
	hasEdges := sync.OnceValue(ls.attachedNames)
	for _, it := range ls.Items {
		names, attached := it.nodeNames()
		// Where other nodes are named alike, as in "E(1,2) 3", that is the author's habit.
		unusual := func(like func(string) bool) func(string) bool {
			var known, habit bool
			return func(name string) bool {
				if !known && like(name) {
					known, habit = true, slices.ContainsFunc(names, func(other string) bool { return attached[other] && like(other) })
				}
				return !habit && like(name)
			}
		}
		oddCapital, oddCount, oddWord := unusual(isCapitalised), unusual(isCount), unusual(isWord)
		for _, name := range names {
			if attached[name] {
				continue
			}
			var cure string
			lower := strings.ToLower(name)
			l := ls.byName[name]
			if l == nil && len(name) > 2 {
				l = ls.folded[lower]
			}
			switch {
			case l != nil && (len(name) > 1 || l.arity == 0 || oddCapital(name)):
				cure = fmt.Sprintf("for an edge write %s(%s)", l, strings.Join(graph.Letters(l.arity), ","))
			case oddCount(name):
				cure = "the notation has no counts, so write an edge as often as it is there"
			case strings.Contains(words, " "+lower+" "):
				cure = `the notation has no such word: items side by side must all be there, "!" says what must not, and the empty graph is written as nothing`
			case len(name) > 2 && (oddCapital(name) || oddWord(name)) && !hasEdges()[name]:
				cure = fmt.Sprintf("for an edge write %s()", name)
			default:
				continue
			}
			it.misread = append(it.misread, name)
			r.add(it.At, "%s: %s is read as a node without edges; %s. If a node is meant, give it a name such as x", it, name, cure)
		}
	}
}

// attachedNames returns the names of the nodes that have an edge in some item.
func (m *Model) attachedNames() map[string]bool {
	all := map[string]bool{}
	for _, it := range m.Items {
		_, attached := it.nodeNames()
		for name, hasEdge := range attached {
			all[name] = all[name] || hasEdge
		}
	}
	return all
}

// isWord accepts "lock" and "is_free", but not "p", "old" or "cell2".
func isWord(name string) bool {
	const shortest = 4
	return utf8.RuneCountInString(name) >= shortest && name[0] != '_' && !strings.ContainsFunc(name, unicode.IsDigit)
}

func isCapitalised(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first)
}

// isCount accepts "2" and "2x".
func isCount(name string) bool {
	stem, digits := splitDigits(strings.TrimSuffix(name, "x"))
	return stem == "" && digits != ""
}

// nodesAlike warns of two nodes of one item whose names suggest that they are to be one.
func (m *Model) nodesAlike(r *report) {
	for _, it := range m.Items {
		names, _ := it.nodeNames()
		if a, b := alikeNames(it, names); a != "" {
			r.add(it.At, "%s: %s and %s are different nodes%s; spell them alike if they are one", it, a, b, fateOf(it, a, b))
		}
	}
}

// alikeNames returns two names that differ in letter case, or a deleted and a new node that differ by a letter.
func alikeNames(it *Item, names []string) (a, b string) {
	if len(names) < 2 {
		return "", ""
	}
	folded := make(map[string]string, len(names))
	for _, name := range names {
		lower := strings.ToLower(name)
		if other, ok := folded[lower]; ok {
			return other, name
		}
		folded[lower] = name
	}
	if it.Rule == nil {
		return "", ""
	}
	// Of numbered names, one stands for all. Beyond so many others, a rule was not typed by hand.
	const shortest, most = 4, 64
	f := it.Rule.Morphism
	unmapped := func(names []string, images []int, spared []string) (stems, first []string) {
		for v, name := range names {
			if images[v] != graph.Undefined || len(name) < shortest-1 || len(stems) == most {
				continue
			}
			if stem, _ := splitDigits(name); !slices.Contains(stems, stem) && !slices.Contains(spared, name) {
				stems, first = append(stems, stem), append(first, name)
			}
		}
		return stems, first
	}
	goneStems, gone := unmapped(f.Source.Nodes, f.Nodes, it.Rule.Deletes)
	if len(gone) == 0 {
		return "", ""
	}
	madeStems, made := unmapped(f.Target.Nodes, f.Inverse().Nodes, nil)
	for i, a := range goneStems {
		for j, b := range madeStems {
			if edits, likely := misspelling(a, b); likely && edits > 0 && max(len(a), len(b)) >= shortest {
				return gone[i], made[j]
			}
		}
	}
	return "", ""
}

func fateOf(it *Item, a, b string) string {
	switch {
	case it.deletes(a) && it.creates(b):
		return fmt.Sprintf(", so it deletes %s and creates %s", a, b)
	case it.creates(b):
		return ", so it creates " + b
	}
	return ""
}

func (it *Item) deletes(name string) bool {
	v := slices.Index(it.Pattern.Graph.Nodes, name)
	return it.Rule != nil && v >= 0 && it.Rule.Morphism.Nodes[v] == graph.Undefined
}

func (it *Item) creates(name string) bool {
	if it.Rule == nil {
		return false
	}
	u := slices.Index(it.Rule.Right().Nodes, name)
	return u >= 0 && !slices.Contains(it.Rule.Morphism.Nodes, u)
}
