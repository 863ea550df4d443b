package figure

import (
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// Claim says in a sentence that no graph has the pattern. One with conditions
// reads as an implication: "Whenever Dirty(c), then Copy(c)."
func Claim(p *rewrite.Pattern, simple rewrite.Facts) string {
	c := clause{simple: simple}.inner(p)
	parts := c.parts()
	switch {
	case len(p.Not) > 0 && len(parts) == 0:
		return "Always " + c.alternatives() + "."
	case len(p.Not) > 0:
		return "Whenever " + c.premise() + ", then " + c.alternatives() + "."
	case len(parts) == 0:
		return "No graph is reachable."
	case len(parts) == 1:
		return "Never " + c.premise() + "."
	}
	return "Never " + listed(parts, "and") + " together" + c.distinct(", for ") + "."
}

// clause is a pattern or a condition, while it is put into words.
type clause struct {
	*rewrite.Pattern
	simple rewrite.Facts
	names  []string     // of all its nodes
	scope  int          // how many of them are known around it
	plain  []int        // its nodes without "?", those around it included
	around []graph.Edge // what is matched around it
}

// inner returns the clause of one of c's conditions.
func (c clause) inner(p *rewrite.Pattern) clause {
	inner := clause{Pattern: p, simple: c.simple, scope: len(c.names), plain: slices.Clone(c.plain)}
	if c.Pattern != nil {
		inner.around = slices.Concat(c.around, c.Graph.Edges)
	}
	inner.names = slices.Concat(c.names, p.Graph.Nodes[inner.scope:])
	for v := inner.scope; v < len(inner.names); v++ {
		if slices.Contains(p.Loose, v) {
			inner.names[v] = "?" + inner.names[v]
		} else {
			inner.plain = append(inner.plain, v)
		}
	}
	for v, name := range writtenNames(p, c.names) { // a bare "?" stays bare where it is in a single edge
		if name == "?" && v >= inner.scope && mentions(p.Graph, v) == 1 && (c.Pattern == nil || isSingleEdge(p, inner.scope)) {
			inner.names[v] = name
		}
	}
	return inner
}

func mentions(g *graph.Graph, v int) (count int) {
	for _, e := range g.Edges {
		for _, u := range e.Nodes {
			if u == v {
				count++
			}
		}
	}
	return count
}

// parts returns the clause's edges, its own nodes without edges, and its inequalities.
func (c clause) parts() (parts []string) {
	named := &graph.Graph{Nodes: c.names}
	for i, e := range c.Graph.Edges {
		e.Name = ""
		same := func(other graph.Edge) bool { return other.Label == e.Label && slices.Equal(other.Nodes, e.Nodes) }
		text := notation.Edge(named, e)
		if !c.simple.Has(e.Label) && (slices.ContainsFunc(c.around, same) || slices.ContainsFunc(c.Graph.Edges[:i], same)) {
			text = "a further " + text
		}
		parts = append(parts, text)
	}
	for v := c.scope; v < len(c.names); v++ {
		if mentions(c.Graph, v) == 0 {
			parts = append(parts, "there is a node "+c.names[v])
		}
	}
	for _, pair := range c.Unequal {
		parts = append(parts, c.names[pair[0]]+" ≠ "+c.names[pair[1]])
	}
	return parts
}

// distinct says, after a prefix, which nodes differ, or nothing if the clause adds no such demand.
func (c clause) distinct(prefix string) string {
	if len(c.plain) < 2 || c.plain[len(c.plain)-1] < c.scope {
		return ""
	}
	names := make([]string, len(c.plain))
	for i, v := range c.plain {
		names[i] = c.names[v]
	}
	return prefix + "different " + listed(names, "and")
}

func (c clause) premise() string { return listed(c.parts(), "and") + c.distinct(", for ") }

// alternatives says that one of the clause's conditions is met.
func (c clause) alternatives() string {
	all := make([]string, len(c.Not))
	for i, condition := range c.Not {
		inner := c.inner(condition)
		parts := inner.parts()
		for _, nested := range condition.Not {
			parts = append(parts, inner.inner(nested).denied())
		}
		some := inner.quantifier("for some ")
		switch {
		case len(parts) > 1 || len(condition.Not) > 0:
			all[i] = strings.TrimPrefix(some+", ", ", ") + listed(parts, "and")
			if len(c.Not) > 1 && (some != "" || len(parts) > 1) {
				all[i] = "(" + all[i] + ")"
			}
		case some == "" && len(inner.names) > inner.scope: // it has only bare "?"s
			all[i] = "some " + listed(parts, "")
		default:
			all[i] = strings.TrimSpace(listed(parts, "") + " " + some)
		}
	}
	return listed(all, "or")
}

// denied says that the clause, a condition of a condition, is not met.
func (c clause) denied() string {
	parts, each := c.parts(), strings.TrimPrefix(c.quantifier("for every ")+", ", ", ")
	switch {
	case len(c.Not) > 0 && len(parts) == 0:
		return "(" + c.alternatives() + ")"
	case len(c.Not) > 0:
		return "(" + each + "if " + listed(parts, "and") + " then " + c.alternatives() + ")"
	case each == "" && len(parts) == 1 && len(c.names) > c.scope:
		return "no " + parts[0]
	case each == "" && len(parts) == 1:
		return "not " + parts[0]
	case len(parts) == 1:
		return "(" + each + "not " + parts[0] + ")"
	}
	return "(" + each + "not all of " + listed(parts, "and") + ")"
}

// quantifier introduces the clause's own named nodes with the given words, if it has any.
func (c clause) quantifier(words string) string {
	var own []string
	for v := c.scope; v < len(c.names); v++ {
		if slices.Index(c.plain, v) > 0 {
			own = append(own, "other "+c.names[v])
		} else if c.names[v] != "?" {
			own = append(own, c.names[v])
		}
	}
	if own == nil {
		return ""
	}
	return words + listed(own, "and")
}

// listed joins items with commas, and the last two with a word.
func listed(items []string, word string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " " + word + " " + items[last]
	}
	return strings.Join(items, "")
}
