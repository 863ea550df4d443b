package groove

import (
	"fmt"
	"maps"
	"slices"
)

// checkEdge refuses an edge whose role does not go with its ends or with its label, as GROOVE does.
func (b *ruleBuilder) checkEdge(e *edge) {
	from, to := b.nodes[e.from].role, b.nodes[e.to].role
	for _, end := range []role{from, to} {
		if end != reader && end != e.role && (e.role != embargo || end == creator) && (e.role != creator || end != adder) {
			b.refuse(e.at, "the edge %q cannot have the role %s: at a node with the role %s:", e.written, e.role, end)
		}
	}
	switch named := e.path.op != wildcard || e.path.variable != ""; {
	case e.role.isCreated() && e.path.op != empty && (!e.path.isSingle() || !named):
		b.refuse(e.at, "%q does not say which edge to create; write a label, or a wildcard with a name", e.written)
	case e.role == eraser && !e.path.isSingle() && from != eraser && to != eraser:
		b.refuse(e.at, "%q does not say which edge to erase; write a label or a wildcard", e.written)
	case e.isMerger() && e.level != b.top:
		b.refuse(e.at, "a merger under a quantifier cannot be read; merge one pair in each step")
	}
}

// checkLevel refuses the quantifiers that an each part cannot stand for.
func (b *ruleBuilder) checkLevel(l *level, s settings) {
	for _, child := range l.children {
		if l.isUniversal() && b.changesFrom(child) {
			b.refuse(child.at, "changes on a quantifier nested in forall: cannot be read; only one level of forall: may change the graph")
		}
		b.checkLevel(child, s)
	}
	for _, e := range l.edges {
		outer := func(v int) bool { return b.nodes[v].role == creator && b.nodes[v].level != l }
		if s.rhsIsNAC && (outer(e.from) || outer(e.to)) {
			b.refuse(e.at, "under rhsIsNAC, an edge on a quantifier cannot be read at a node that is created above it; write the embargoes out")
		}
	}
}

// bindVariables gives each named wildcard to the outermost level that has it, where an edge must give it a value.
// The kinds are those of the variables around the level.
func (b *ruleBuilder) bindVariables(l *level, kinds map[string]string) {
	for i, e := range l.edges {
		if e.role == eraser && e.path.op == wildcard && e.path.variable == "" { // which label it erases must be known
			e.path.variable = fmt.Sprintf("#%d.%d", l.depth(), i)
		}
		e.path.walk(func(part *expr) {
			name := part.variable
			if kind, known := kinds[name]; name == "" || known && kind == part.label {
				return
			} else if known {
				b.refuse(e.at, "the wildcard ?%s stands for labels of two kinds; rename one", name)
			} else if !slices.ContainsFunc(l.edges, func(other *edge) bool { return other.role.isMatched() && other.path.binds(name) }) {
				b.refuse(e.at, "no matched edge gives the wildcard ?%s a value", name)
			}
			kinds[name], l.variables = part.label, append(l.variables, name)
		})
	}
	for _, child := range l.children {
		b.bindVariables(child, maps.Clone(kinds))
	}
}

// checkTypes finds the types that each node can have, and refuses a rule that could lead out of the type graph.
func (b *ruleBuilder) checkTypes(t *typeGraph) {
	for v := range b.nodes {
		if b.nodes[v].level != nil {
			b.typeNode(t, v)
		}
	}
	if b.drawing.hasRefusal() {
		return
	}
	uses := map[string]int{}
	for _, e := range b.edges {
		b.shareTypes(e)
		e.path.walk(func(part *expr) { uses[part.variable]++ })
	}
	for _, e := range b.edges {
		from, to := b.nodes[e.from], b.nodes[e.to]
		e.path.walk(func(part *expr) {
			switch {
			case part.op == wildcard && part.variable != "" && uses[part.variable] > 1:
				b.checkRepeated(t, e, part)
			case (part.op == atom || part.op == sharp) && t.above[part.label] == nil && !t.allows(part.label, nil, nil):
				b.refuse(e.at, "the type graph has no label %q", part.label)
			}
		})
		switch {
		case e.isMerger():
			if slices.ContainsFunc(from.types, func(general string) bool {
				return slices.ContainsFunc(to.types, func(special string) bool { return !t.is(special, general) })
			}) {
				b.refuse(e.at, "the target of a merger must have the type of its source, or a subtype, whatever they match; write type:#A at the source")
			}
		case e.path.op == negation && e.path.parts[0].isSingle() && kindOf(e.path.parts[0].label) == typePrefix,
			e.path.op == sharp && (e.level != from.level || e.role == embargo && from.role != embargo):
			b.refuse(e.at, "under a type graph, GROOVE does not test %q as it is written; use type:A or not:type:A, or put type:#A on the node itself", e.written)
		case e.path.isSingle() && kindOf(e.path.label) == typePrefix:
			if e.role.changes() && from.role != e.role {
				b.refuse(e.at, "%q changes the type of a node, which a type graph forbids", e.written)
			}
		case e.path.op == atom && (!t.allows(e.path.label, from.types, to.types) || e.role.isCreated() && !t.allowsAll(e.path.label, from.types, to.types)):
			b.refuse(e.at, "the type graph does not allow %q at these nodes", e.path.label)
		}
	}
}

// typeNode narrows a node's types by its type labels. A created node has exactly the one that it names.
func (b *ruleBuilder) typeNode(t *typeGraph, v int) {
	n, at := &b.nodes[v], b.at
	for _, e := range n.level.edges {
		if alike := e.role == n.role || e.role.isMatched() && n.role.isMatched(); !alike || e.from != v || !e.path.isSingle() || kindOf(e.path.label) != typePrefix {
			continue
		}
		if at = e.at; n.types == nil {
			n.types = sortedKeys(t.above)
		}
		n.types = slices.DeleteFunc(n.types, func(name string) bool {
			switch {
			case e.path.op == wildcard:
				return !t.admits(e.path, name)
			case e.path.op == sharp || n.role.isCreated():
				return name != e.path.label || n.role.isCreated() && t.abstract[name]
			}
			return !t.is(name, e.path.label)
		})
	}
	if len(n.types) == 0 {
		b.refuse(at, "a node has no type of the type graph, or two, or is created with an abstract one; give it one type")
	}
}

// shareTypes narrows the types of a node that is created with a wildcard to those of the nodes that give it its value.
func (b *ruleBuilder) shareTypes(e *edge) {
	if !e.role.isCreated() || e.path.variable == "" || e.path.label != typePrefix {
		return
	}
	for _, other := range b.edges {
		if other.path.variable == e.path.variable && other.role.isMatched() && e.level.within(other.level) {
			b.nodes[e.from].types = slices.DeleteFunc(b.nodes[e.from].types, func(name string) bool { return !slices.Contains(b.nodes[other.from].types, name) })
		}
	}
}

// checkRepeated refuses a wildcard that must match the same label twice, where the type graph declares a label twice.
// GROOVE compares the declarations, and the translation could compare only the labels.
func (b *ruleBuilder) checkRepeated(t *typeGraph, e *edge, part *expr) {
	first := map[string]edgeType{}
	for _, declared := range t.edges {
		if other, ok := first[declared.label]; ok && (other.from != declared.from || other.to != declared.to) && t.admits(part, declared.label) {
			b.refuse(e.at, "the wildcard ?%s is used twice, and ranges over %q, which the type graph declares twice; exclude or rename that label", part.variable, declared.label)
		}
		first[declared.label] = declared
	}
}

// allowsAll reports whether the label may be created between nodes of any of these types and any of those.
func (t *typeGraph) allowsAll(label string, these, those []string) bool {
	declared := t.declarations(label, these, those)
	return slices.ContainsFunc(declared, func(e edgeType) bool {
		return !e.abstract && !slices.ContainsFunc(these, func(name string) bool { return !t.is(name, e.from) }) &&
			!slices.ContainsFunc(those, func(name string) bool { return !t.is(name, e.to) })
	})
}
