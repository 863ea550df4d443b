package slips

import (
	"slices"
	"strings"
)

// alike warns of two labels that differ in letter case, or by a slip of the finger.
func (ls *labels) alike(r *report) {
	warn := func(a, b *label, how string) {
		if a.name > b.name {
			a, b = b, a
		}
		rare := a
		if b.items < a.items {
			rare = b
		}
		ls.told[rare] = true
		r.add(rare.first.At, "labels %s and %s differ only %s, and are different labels; if they are one, mend %s in %s", a, b, how, rare, rare.first)
	}
	for _, l := range ls.all {
		if other := ls.folded[strings.ToLower(l.name)]; other != l {
			warn(l, other, "in letter case")
			continue
		}
		for variant := range slipsOf(l.name) {
			if other := ls.byName[variant]; other != nil && other.arity == l.arity && !ls.told[l] && !ls.told[other] {
				warn(l, other, "by a letter")
			}
		}
	}
}

// missing warns of labels that are asked for and never arise. Without an initial graph any label may be there at the start.
func (ls *labels) missing(r *report) {
	const never = "which no rule creates and no initial graph has"
	if !ls.hasInitial() {
		return
	}
	for _, s := range ls.suspects(func(l *label) bool { return !l.arises() && (l.inError != nil || !ls.told[l]) }, (*label).arises) {
		if s.twin != nil && s.twin.read == nil {
			ls.told[s.twin] = true // the two are one slip
		}
		switch cure := s.cure("is the label misspelt?"); {
		case s.inError != nil:
			r.add(s.inError.At, "%s has label %s, %s, so it can never occur; %s", s.inError, s, never, cure)
		case s.needed != nil:
			r.add(s.needed.At, "%s needs label %s, %s, so that never matches; %s", s.needed, s, never, cure)
		case s.forbidden != nil:
			r.add(s.forbidden.At, "%s forbids label %s, %s, so that forbids nothing; %s", s.forbidden, s, never, cure)
		case s.inLemma != nil:
			r.add(s.inLemma.At, "%s has label %s, %s; %s", s.inLemma, s, never, cure)
		}
	}
}

// unused warns of labels that arise and that nothing asks for. Two kinds need a likely twin for that: one
// that only stands in an initial graph is often there for the reader, and a numbered series has to end somewhere.
// So does every label of a model that has no errors yet.
func (ls *labels) unused(r *report) {
	const never = "which no rule and no error asks for"
	isRead := func(l *label) bool { return l.read != nil }
	for _, s := range ls.suspects(func(l *label) bool { return !isRead(l) && !ls.told[l] && !ls.needsNoReader(l.name) }, isRead) {
		switch {
		case s.made != nil && (s.twin != nil || ls.count[Error] > 0 && (s.count == "" || ls.stems[s.stem] == 1)):
			r.add(s.made.At, "%s creates label %s, %s; %s", s.made, s, never, s.cure("is the label misspelt? If it is only for the reader, start its name with _"))
		case s.twin != nil:
			r.add(s.initial.At, "%s has label %s, %s; %s", s.initial, s, never, s.cure(""))
		}
	}
}

// needsNoReader reports whether a label need not be asked for. The types of a GROOVE grammar are among those, since every node has one.
func (ls *labels) needsNoReader(name string) bool {
	return strings.HasPrefix(name, "_") || strings.HasPrefix(name, "type:") || slices.Contains(ls.Watched, name)
}

// notSimple warns of a label that is declared simple and occurs nowhere.
func (ls *labels) notSimple(r *report) {
	for _, name := range ls.Simple.Labels {
		if ls.byName[name] == nil && r.room() {
			s := suspect{label: newLabel(name, -1)}
			s.twin = ls.nearest(s.label, func(*label) bool { return true })
			r.add(ls.At, "simple lists label %s, which the system does not have; %s", s, s.cure("is the label misspelt? If not, take it out"))
		}
	}
}

// suspect is a label that may be a slip.
type suspect struct {
	*label
	twin *label // the one that was probably meant, or nil
}

func (s suspect) cure(otherwise string) string {
	if s.twin != nil {
		return "did you mean " + s.twin.String() + "?"
	}
	return otherwise
}

// suspects returns the labels that pass a test: first those of errors, then those with a twin that fits, then the others.
func (ls *labels) suspects(test, fits func(*label) bool) []suspect {
	searches := 50 // each looks at every label
	var ranks [3][]suspect
	for _, l := range ls.all {
		if !test(l) {
			continue
		}
		s, rank := suspect{label: l}, 2
		if searches--; searches >= 0 {
			s.twin = ls.nearest(l, fits)
		}
		if l.inError != nil {
			rank = 0
		} else if s.twin != nil {
			rank = 1
		}
		ranks[rank] = append(ranks[rank], s)
	}
	return slices.Concat(ranks[:]...)
}

// nearest returns the label that fits and of which l is most likely a misspelling, or nil.
// Labels that differ in their digits, as Line1 and Line2 do, are meant to.
func (ls *labels) nearest(l *label, fits func(*label) bool) (nearest *label) {
	fewest := 0
	for _, other := range ls.all {
		if other.count != l.count || l.arity >= 0 && other.arity != l.arity || !fits(other) {
			continue
		}
		if edits, likely := misspelling(l.stem, other.stem); likely && (nearest == nil || edits < fewest) {
			nearest, fewest = other, edits
		}
	}
	return nearest
}
