package obligation

import (
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/verify/logic"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// moment is the graph before a step, or the one after it.
type moment string

const (
	before moment = "now"
	after  moment = "next"
)

// symbol is what a predicate says: that at least so many edges with a label join its
// arguments, or, with a count of 0, that its argument is a node.
type symbol struct {
	moment moment
	label  graph.Label
	count  int
}

// language writes patterns as formulas.
type language struct {
	logic.Vocabulary
	simple     rewrite.Facts
	sortOf     func(result.Port) *logic.Predicate // nil if sorts are not assumed
	predicates map[symbol]*logic.Predicate
	shared     *language // has further predicates, and no longer changes; may be nil
}

// branch returns a language that can grow while others use l.
func (l *language) branch() *language {
	return &language{l.Vocabulary, l.simple, l.sortOf, map[symbol]*logic.Predicate{}, l}
}

func (l *language) predicate(s symbol) *logic.Predicate {
	for known := l; known != nil; known = known.shared {
		if p := known.predicates[s]; p != nil {
			return p
		}
	}
	var p *logic.Predicate
	switch s.count {
	case 0:
		p = l.Predicate("node "+string(s.moment), 1)
	case 1:
		p = l.Predicate(fmt.Sprint(s.moment, " ", s.label.Name), s.label.Arity)
	default:
		p = l.Predicate(fmt.Sprint(s.moment, " ", s.count, " ", s.label.Name), s.label.Arity)
	}
	if s.moment == before && s.count > 1 {
		p.Implies = l.atLeast(before, s.count-1, s.label.Name, p.Params)
	} else if s.moment == before && s.count == 1 {
		var ends []*logic.Formula
		for i, x := range p.Params {
			if ends = append(ends, l.isNode(before, x)); l.sortOf != nil {
				ends = append(ends, l.sortOf(result.Port{Label: s.label.Name, End: i}).Of(x))
			}
		}
		p.Implies = logic.And(ends...)
	}
	l.predicates[s] = p
	return p
}

func (l *language) isNode(when moment, x logic.Term) *logic.Formula {
	return l.predicate(symbol{moment: when}).Of(x)
}

func (l *language) atLeast(when moment, count int, label string, ends []logic.Term) *logic.Formula {
	return l.predicate(symbol{when, graph.Label{Name: label, Arity: len(ends)}, count}).Of(ends...)
}

// scope is what has been matched around a pattern.
type scope struct {
	injective bool
	terms     []logic.Term // for the nodes
	plain     []bool       // marks the nodes that differ from each other
	counted   []graph.Edge // each has used up an edge of the graph
}

// with adds the pattern's own nodes, for which it is given terms.
func (s scope) with(p *rewrite.Pattern, own []logic.Term) scope {
	s.terms, s.plain = slices.Concat(s.terms, own), slices.Clip(s.plain)
	for v := len(s.plain); v < len(s.terms); v++ {
		s.plain = append(s.plain, s.injective && !slices.Contains(p.Loose, v))
	}
	return s
}

func mapped(terms []logic.Term, nodes []int) []logic.Term {
	ends := make([]logic.Term, len(nodes))
	for i, v := range nodes {
		ends[i] = terms[v]
	}
	return ends
}

// coincide says that two items ask for edges in the same place.
func (s scope) coincide(e, f graph.Edge) *logic.Formula {
	if e.Label != f.Label {
		return logic.False
	}
	for i, v := range e.Nodes {
		if w := f.Nodes[i]; v != w && s.plain[v] && s.plain[w] {
			return logic.False
		}
	}
	return equal(mapped(s.terms, e.Nodes), mapped(s.terms, f.Nodes))
}

func equal(xs, ys []logic.Term) *logic.Formula {
	ends := make([]*logic.Formula, len(xs))
	for i := range xs {
		ends[i] = logic.Equal(xs[i], ys[i])
	}
	return logic.And(ends...)
}

func differ(x, y logic.Term) *logic.Formula { return logic.Not(logic.Equal(x, y)) }

// demands lists what it takes for p to match with these terms for its own nodes.
// The lists for the two moments go in step.
func (l *language) demands(when moment, p *rewrite.Pattern, around scope, own []logic.Term) []*logic.Formula {
	var list []*logic.Formula
	s, touched := around.with(p, own), map[int]bool{}
	for _, e := range p.Graph.Edges {
		ends := mapped(s.terms, e.Nodes)
		var taken tally
		if s.injective && !l.simple.Has(e.Label) {
			for _, earlier := range s.counted {
				taken = taken.plus(one(s.coincide(e, earlier)), unlimited)
			}
			s.counted = append(slices.Clip(s.counted), e)
		}
		list = append(list, l.beyond(when, taken, 1, e.Label, ends))
		for _, v := range e.Nodes {
			touched[v] = true
		}
	}
	for v := len(around.terms); v < len(s.terms); v++ {
		if !touched[v] {
			list = append(list, l.isNode(when, s.terms[v]))
		}
		for w := range v {
			if s.plain[v] && s.plain[w] {
				list = append(list, differ(s.terms[v], s.terms[w]))
			}
		}
	}
	for _, pair := range p.Unequal {
		list = append(list, differ(s.terms[pair[0]], s.terms[pair[1]]))
	}
	for _, condition := range p.Not {
		list = append(list, logic.Not(l.has(when, condition, s)))
	}
	return list
}

// beyond says that there are so many edges more than are taken.
func (l *language) beyond(when moment, taken tally, count int, label string, ends []logic.Term) *logic.Formula {
	enough := []*logic.Formula{l.atLeast(when, count, label, ends)}
	for i, reached := range taken {
		enough = append(enough, logic.Implies(reached, l.atLeast(when, count+i+1, label, ends)))
	}
	return logic.And(enough...)
}

// has says that the match around p extends to p.
func (l *language) has(when moment, p *rewrite.Pattern, around scope) *logic.Formula {
	own := l.Variables(len(p.Graph.Nodes) - len(around.terms))
	return logic.Exists(own, logic.And(l.demands(when, p, around, own)...))
}
