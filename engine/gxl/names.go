package gxl

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// nodeID is the id under which a node is written, and from which the reader takes its name again.
// An attr cannot carry the name, since gxl2gv crashes on that.
func nodeID(graphID, name string) string { return graphID + "." + name }

func nodeIDs(graphID string, g *graph.Graph) (ids []string) {
	var names graph.Namer
	for _, name := range g.Nodes {
		ids = append(ids, nodeID(graphID, names.Like(strings.Map(nameRune, name))))
	}
	return ids
}

// meantDeletions returns the ids of the nodes in r.Deletes, given its left side with one copy of each part.
func meantDeletions(graphID string, r *rewrite.Rule, left *graph.Graph) (meant []string) {
	names, images := slices.Clone(r.Left().Nodes), slices.Clone(r.Morphism.Nodes)
	for _, part := range r.Forall {
		main := len(r.Morphism.Nodes)
		names, images = append(names, part.Source.Nodes[main:]...), append(images, part.Nodes[main:]...)
	}
	for v, id := range nodeIDs(graphID, left) {
		if images[v] == graph.Undefined && slices.Contains(r.Deletes, names[v]) {
			meant = append(meant, id)
		}
	}
	return meant
}

// nameRune drops the three letters that XML does not allow in an id.
func nameRune(r rune) rune {
	if strings.ContainsRune("ªµº", r) {
		return -1
	}
	return r
}

// named returns the graph with node names that the notation can write.
func (g *parsed) named() *graph.Graph {
	giveNames(g.Nodes, map[string]bool{})
	return g.Graph
}

// giveNames replaces ids by names that are not taken, and takes them. An id
// that a person seems to have chosen is kept; the others become letters.
func giveNames(ids []string, taken map[string]bool) {
	joined := strings.NewReplacer(" ", "_", "-", "_", ".", "_")
	for v, id := range ids {
		name := joined.Replace(id)
		if ids[v] = ""; isReadable(name) && !taken[name] {
			ids[v], taken[name] = name, true
		}
	}
	letters := graph.Letters(len(ids) + len(taken))
	for v := range ids {
		for ; ids[v] == ""; letters = letters[1:] {
			if !taken[letters[0]] {
				ids[v], taken[letters[0]] = letters[0], true
			}
		}
	}
}

// isReadable accepts "n0", "alice" and "left_fork", but not "_0", "hg1n4" or "add_lg_n1".
func isReadable(name string) bool {
	const longest = 16
	stem := strings.TrimRightFunc(name, unicode.IsDigit)
	return graph.IsName(name) && utf8.RuneCountInString(name) <= longest &&
		name[0] != '_' && strings.Count(name, "_") <= 1 && !strings.ContainsFunc(stem, unicode.IsDigit)
}

// nameSides names the nodes of a rule: a kept node like its first origin, a new one unlike all others.
func nameSides(f *graph.Morphism) {
	taken := map[string]bool{}
	giveNames(f.Source.Nodes, taken)
	origins := f.Inverse().Nodes
	var created []string
	for u, v := range origins {
		if v == graph.Undefined {
			created = append(created, f.Target.Nodes[u])
		}
	}
	giveNames(created, taken)
	for u, v := range origins {
		if v == graph.Undefined {
			f.Target.Nodes[u], created = created[0], created[1:]
		} else {
			f.Target.Nodes[u] = f.Source.Nodes[v]
		}
	}
}
