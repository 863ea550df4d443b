package slips

import (
	"cmp"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// label is what a model does with a label. Each item is the first that does so, or nil.
type label struct {
	name  string
	stem  string // the name without its digits
	count string // its digits
	arity int
	items int // how many mention it

	first, last            *Item
	initial, made          *Item
	needed, forbidden      *Item // by a rule or a part
	inError, inLemma, read *Item // read: by a rule, an error or a lemma, in any way
}

func newLabel(name string, arity int) *label {
	stem, count := splitDigits(name)
	return &label{name: name, stem: stem, count: count, arity: arity}
}

func (l *label) String() string { return notation.Label(l.name) }
func (l *label) arises() bool   { return l.initial != nil || l.made != nil }

// labels holds the labels of a model, in order of appearance.
type labels struct {
	*Model
	all    []*label
	byName map[string]*label
	folded map[string]*label // the first with each name in lower case
	stems  map[string]int    // how many have each stem
	told   map[*label]bool   // a warning has named it as the likely slip
}

func surveyLabels(m *Model) *labels {
	ls := &labels{Model: m, byName: map[string]*label{}, folded: map[string]*label{}, stems: map[string]int{}, told: map[*label]bool{}}
	for _, it := range m.Items {
		ls.notePattern(it, it.Pattern, true)
		if it.Rule == nil {
			continue
		}
		for _, part := range it.Rule.Forall {
			ls.notePattern(it, &rewrite.Pattern{Graph: part.Source}, true)
		}
		for _, part := range it.Rule.Each {
			ls.notePattern(it, &rewrite.Pattern{Graph: part.Morphism.Source, Guard: part.Guard}, true)
		}
		for _, f := range append(it.Rule.Parts(), it.Rule.Morphism) {
			for i, before := range f.Inverse().Edges {
				if l := ls.note(it, f.Target.Edges[i]); before == graph.Undefined {
					l.made = cmp.Or(l.made, it)
				}
			}
		}
	}
	return ls
}

func (ls *labels) note(it *Item, e graph.Edge) *label {
	l := ls.byName[e.Label]
	if l == nil {
		l = newLabel(e.Label, len(e.Nodes))
		l.first = it
		ls.stems[l.stem]++
		ls.all, ls.byName[l.name] = append(ls.all, l), l
		lower := strings.ToLower(l.name)
		ls.folded[lower] = cmp.Or(ls.folded[lower], l)
	}
	if l.last != it {
		l.last, l.items = it, l.items+1
	}
	return l
}

// notePattern notes the edges of a pattern, which is present if an even number of conditions surround it.
func (ls *labels) notePattern(it *Item, p *rewrite.Pattern, present bool) {
	for _, e := range p.Graph.Edges {
		switch l := ls.note(it, e); {
		case it.Kind == Initial:
			l.initial = cmp.Or(l.initial, it)
		case it.Kind == Lemma:
			l.inLemma, l.read = cmp.Or(l.inLemma, it), it
		case it.Rule != nil && it.Rule.MayIdle:
			l.read = it
		case !present:
			l.forbidden, l.read = cmp.Or(l.forbidden, it), it
		case it.Kind == Error:
			l.inError, l.read = cmp.Or(l.inError, it), it
		default:
			l.needed, l.read = cmp.Or(l.needed, it), it
		}
	}
	for _, condition := range p.Not {
		ls.notePattern(it, condition, !present)
	}
}
