package groove

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/engine/source"
)

// typeGraph is the union of a grammar's active type graphs. Types go by their labels, such as "type:A".
type typeGraph struct {
	parents  map[string][]string // of every type
	above    map[string][]string // the type itself, and then its supertypes
	abstract map[string]bool
	declared map[string]bool // and not only imported
	edges    []edgeType
}

// edgeType allows a label between two types and their subtypes. Those of a flag are the same.
type edgeType struct {
	label, from, to string
	abstract        bool
	counts          [2]multiplicity // of the edges that leave a source, and of those that reach a target
	at              source.Position
}

// multiplicity is a range of counts. The zero value allows any.
type multiplicity struct {
	least, most int
	bounded     bool
}

const (
	maxTypes        = 1000
	maxMultiplicity = 8
)

// newTypeGraph unites type graphs. Checked says that GROOVE would test the constraints that they put on every state.
func newTypeGraph(drawings []*drawing, checked bool) *typeGraph {
	t := &typeGraph{parents: map[string][]string{}, above: map[string][]string{}, abstract: map[string]bool{}, declared: map[string]bool{}}
	for _, d := range drawings {
		if t.add(d, checked); len(t.parents) > maxTypes {
			d.refuse(d.at(""), "there are more than the limit of %d types", maxTypes)
			return t
		}
	}
	for _, name := range sortedKeys(t.parents) {
		if !t.declared[name] {
			drawings[0].refuse(drawings[0].at(""), "%s is imported, but no active type graph declares it; add that one to typeGraph", name)
		}
		above, seen := []string{name}, map[string]bool{name: true}
		for i := 0; i < len(above); i++ {
			for _, parent := range t.parents[above[i]] {
				if parent == name {
					drawings[0].refuse(drawings[0].at(""), "%s is its own supertype; break the cycle", name)
				} else if !seen[parent] {
					above, seen[parent] = append(above, parent), true
				}
			}
		}
		t.above[name] = above
	}
	return t
}

func (t *typeGraph) add(d *drawing, checked bool) {
	types := make([]string, d.nodes)
	for _, a := range d.edges {
		if kindOf(a.text) != typePrefix {
			continue
		} else if types[a.from] != "" && types[a.from] != a.text {
			d.refuse(a.at, "a node has both %s and %s; draw a node for each, and join them by sub:", types[a.from], a.text)
		}
		types[a.from] = a.text
		t.parents[a.text] = slices.Clip(t.parents[a.text])
		t.abstract[a.text] = t.abstract[a.text] || a.has("abs")
	}
	imported := make([]bool, d.nodes)
	for _, a := range d.marks {
		imported[a.from] = imported[a.from] || a.has("import")
		t.abstract[types[a.from]] = t.abstract[types[a.from]] || a.has("abs")
	}
	for v, name := range types {
		t.declared[name] = t.declared[name] || !imported[v]
	}
	for _, a := range d.edges {
		from, to := types[a.from], types[a.to]
		switch {
		case from == "" || to == "":
			if !d.hasRefusal() { // the node of a data type has no name either
				d.refuse(a.at, "the edge %q has an end without a type; give it one", a.written)
			}
		case a.has("sub"):
			t.parents[from] = append(t.parents[from], to)
		case kindOf(a.text) != typePrefix:
			e := edgeType{label: a.text, from: from, to: to, abstract: a.has("abs"), at: a.at}
			if checked {
				e.counts = [2]multiplicity{d.multiplicity(a, "out"), d.multiplicity(a, "in")}
			}
			if t.edges = append(t.edges, e); checked && a.has("part") {
				d.refuse(a.at, "a composite edge (%s) forbids cycles of any length, a closure that cannot be read; remove part:, or set typePolicy=off", a.written)
			}
		}
	}
}

// hasRefusal reports whether something in the file has been refused.
func (p properties) hasRefusal() bool {
	return slices.ContainsFunc(p.refusals, func(e *source.Error) bool { return e.File == p.file })
}

// multiplicity reads "2", "0..1", "1..*" or "*".
func (d *drawing) multiplicity(a arrow, prefix string) multiplicity {
	text := a.prefixes[prefix]
	if !a.has(prefix) || text == "*" {
		return multiplicity{}
	}
	count := func(text string) int {
		n, err := strconv.Atoi(text)
		if err != nil || n < 0 || n > maxMultiplicity {
			d.refuse(a.at, "the multiplicity in %q cannot be read; write numbers up to %d, as in 0..1, or set typePolicy=off", a.written, maxMultiplicity)
			return 0
		}
		return n
	}
	least, most, isRange := strings.Cut(text, "..")
	if !isRange {
		most = least
	} else if most == "*" {
		return multiplicity{least: count(least)}
	}
	return multiplicity{count(least), count(most), true}
}

// is reports whether a type is another or one of its subtypes.
func (t *typeGraph) is(name, super string) bool { return slices.Contains(t.above[name], super) }

// below returns a type and all its subtypes.
func (t *typeGraph) below(name string) []string {
	return filtered(sortedKeys(t.above), func(other string) bool { return t.is(other, name) })
}

// children returns the direct subtypes.
func (t *typeGraph) children(name string) []string {
	return slices.DeleteFunc(sortedKeys(t.parents), func(other string) bool { return !slices.Contains(t.parents[other], name) })
}

// declarations returns the edge types that allow a label between nodes of some of these types and some of those. Nil stands for all types.
func (t *typeGraph) declarations(label string, these, those []string) (found []edgeType) {
	fits := func(types []string, super string) bool {
		return types == nil || slices.ContainsFunc(types, func(name string) bool { return t.is(name, super) })
	}
	for _, e := range t.edges {
		if e.label == label && fits(these, e.from) && fits(those, e.to) {
			found = append(found, e)
		}
	}
	return found
}

// allows reports whether a graph can have the label between nodes of such types. Without a type graph it always can.
func (t *typeGraph) allows(label string, these, those []string) bool {
	if t == nil {
		return true
	} else if kindOf(label) == typePrefix {
		return these == nil || slices.Contains(these, label)
	}
	return len(t.declarations(label, these, those)) > 0
}

// admits reports whether a wildcard ranges over the label. A listed type stands for its subtypes too.
func (t *typeGraph) admits(e *expr, label string) bool {
	listed := slices.ContainsFunc(e.listed, func(other string) bool { return other == label || t != nil && t.is(label, other) })
	return kindOf(label) == e.label && listed != e.excludes
}
