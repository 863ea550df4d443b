package notation

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/hypercover/hypercover/engine/graph"
)

// mark starts the name of a loose node in the text. In a graph the node has its
// name without the mark, and a node that was written as a bare "?" is named _1, _2, ...
const mark = "?"

func isMarked(name string) bool { return strings.HasPrefix(name, mark) }

func unmarked(name string) string { return strings.TrimPrefix(name, mark) }

func (n names) isMarked() bool { return slices.ContainsFunc(n.all, isMarked) }

// dropMarks finishes graphs that were built with marked names.
func dropMarks(graphs []*graph.Graph) {
	for _, g := range graphs {
		for v, name := range g.Nodes {
			g.Nodes[v] = unmarked(name)
		}
	}
}

// unnamed gives each bare "?" a name that none of the texts has.
type unnamed struct {
	texts []string
	namer graph.Namer
}

func (u *unnamed) next() string {
	for _, text := range u.texts {
		u.namer.Reserve(strings.FieldsFunc(text, func(r rune) bool { return !graph.IsNameRune(r) })...)
	}
	u.texts = nil
	return u.namer.Numbered("_")
}

// looseOrLabel matches a whole marked name, or a quoted label, in which a "?" means nothing.
var looseOrLabel = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?s)'(?:[^'\\]|\\.)*'|\?[^\s,()=]+`)
})

// shorten writes a bare "?" again for each node that was one, if the texts mention it only once.
func shorten(texts ...*string) {
	const start = mark + "_"
	if !slices.ContainsFunc(texts, func(text *string) bool { return strings.Contains(*text, start) }) {
		return
	}
	mentions := map[string]int{}
	for _, text := range texts {
		for _, word := range looseOrLabel().FindAllString(*text, -1) {
			mentions[word]++
		}
	}
	for _, text := range texts {
		*text = looseOrLabel().ReplaceAllStringFunc(*text, func(word string) string {
			if mentions[word] == 1 && strings.TrimRight(word, "0123456789") == start {
				return mark
			}
			return word
		})
	}
}

// checkSpelling refuses a name that is written both with and without "?", among the items or in the scope around them.
func (s *scanner) checkSpelling(items []*item, scope map[string]int) {
	if !strings.Contains(s.text, mark) && len(scope) == 0 {
		return
	}
	seen := map[string]bool{}
	for _, it := range items {
		for _, n := range it.mentions() {
			for _, name := range n.all {
				other := mark + name
				if isMarked(name) {
					other = unmarked(name)
				}
				if _, around := scope[other]; around || seen[other] {
					s.fail(n.at, "%s and %s are both in use here; write one node the same way each time, or rename the other", other, name)
				}
				seen[name] = true
			}
		}
	}
}
