package notation

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// atBreak reports whether the scanner stands at "=>", at "|" or at the end.
func (s *scanner) atBreak() bool { return s.at == len(s.text) || s.sees("=>") || s.sees("|") }

// side reads items up to a break or, inside a condition, up to its ")".
func (s *scanner) side() []*item {
	var items []*item
	for s.skip(true); !s.atBreak() && (s.depth == 0 || !s.sees(")")); s.skip(true) {
		items = append(items, s.item())
	}
	return items
}

func (s *scanner) item() *item {
	switch {
	case s.sees("!="):
		s.fail(s.at, `"!=" stands between two nodes, as in ?a != b`)
		return &item{}
	case s.sees("!"):
		return s.condition()
	case s.sees("'"):
		return s.edge(names{})
	}
	start := s.at
	if s.run(graph.IsNameRune) != "" && s.sees("(") {
		s.at = start
		return s.edge(names{})
	}
	s.at = start
	name := s.names()
	if at := s.at; s.takes("!=") {
		s.skip(false)
		return &item{kind: unequalItem, ends: []names{name, s.names()}, at: at}
	}
	if name.isMarked() && (s.sees(":") || s.sees("(")) {
		s.fail(name.at, `"?" marks a node, and cannot start a label or the name of an edge`)
	}
	if s.takes(":") {
		s.skip(false)
		return s.edge(name)
	}
	return &item{name: name}
}

// condition reads "!" with the edge or the brackets after it.
func (s *scanner) condition() *item {
	it := &item{kind: notItem, at: s.at}
	s.depth++
	defer func() { s.depth-- }()
	if s.at++; s.depth > rewrite.MaxRuleSize {
		s.fail(it.at, "conditions are nested more than %d deep; split the rule", rewrite.MaxRuleSize)
	}
	s.skip(false)
	if open := s.at; s.takes("(") {
		if it.inside = s.side(); !s.takes(")") {
			s.fail(open, `this "(" is never closed; add ")"`)
		}
		return it
	}
	if !s.atBreak() {
		it.inside = []*item{s.item()}
	}
	if len(it.inside) == 0 || it.inside[0].kind == nodeItem || it.inside[0].kind == unequalItem {
		s.fail(it.at, `"!" needs an edge or brackets after it, as in !Link(a,b) or !( Link(a,b) Up(b) )`)
	}
	return it
}

// names reads a=b=c and the space after it.
func (s *scanner) names() names {
	n := names{at: s.at}
	for {
		loose := s.takes(mark)
		name := s.run(graph.IsNameRune)
		switch {
		case loose && name == "":
			name = mark + s.unnamed.next()
		case loose:
			name = mark + name
		case name == "":
			s.unexpected("a name")
			return n
		}
		n.all = append(n.all, name)
		if s.sees(mark) {
			s.fail(s.at, `"?" comes before a name, as in ?a`)
		}
		if s.skip(false); s.sees("=>") || s.sees("==>") || !s.takes("=") {
			return n
		}
		s.skip(false)
	}
}

func (s *scanner) edge(name names) *item {
	it := &item{kind: edgeItem, name: name, at: s.at}
	if s.sees("'") {
		it.label = s.quoted()
	} else if it.label = s.run(graph.IsNameRune); it.label == "" {
		s.unexpected("a label")
	}
	open := s.at
	if !s.takes("(") {
		s.fail(s.at, "a label needs its nodes right after it, as in %s(x), or %[1]s() for none", Label(it.label))
	}
	for s.skip(false); s.err == nil && !s.takes(")"); s.skip(false) {
		if len(it.ends) > 0 && s.takes(",") {
			s.skip(false)
		}
		if !s.atBreak() && !s.sees("!") {
			it.ends = append(it.ends, s.names())
		}
		if s.atBreak() || s.sees("(") || s.sees("!") {
			s.fail(open, `this "(" is never closed; add ")"`)
		}
	}
	return it
}

// isCondition reports whether the item only tests something.
func (it *item) isCondition() bool { return it.kind == notItem || it.kind == unequalItem }

// flatten returns the items together with those inside their conditions, in the order of the text.
func flatten(items []*item) []*item {
	if !slices.ContainsFunc(items, (*item).isCondition) {
		return items
	}
	all := make([]*item, 0, len(items))
	var add func([]*item)
	add = func(items []*item) {
		for _, it := range items {
			all = append(all, it)
			add(it.inside)
		}
	}
	add(items)
	return all
}
