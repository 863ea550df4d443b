package logic

import "slices"

// model is the solver's latest answer. What has no variable is false in it.
// A mistake in this file can lose a refutation, but cannot make one.
type model struct {
	variables []int  // the true ones
	isTrue    []bool // by variable

	atoms, equalities, quantified []int // the true variables of each kind; equalities are atoms too
	elements                      []int // those that occur in a true atom
}

func (m *model) has(l literal) bool {
	return (l.variable() < len(m.isTrue) && m.isTrue[l.variable()]) == (l&1 == 0)
}

func bit(element int) uint64 { return 1 << (element % 64) }

// findModel replaces the model, and reports whether there is one.
func (r *Refuter) findModel(assumptions []literal) bool {
	m := &r.model
	for _, v := range m.variables {
		m.isTrue[v] = false
	}
	for _, v := range m.atoms {
		clear(r.relation(r.meanings[v].predicate).ends)
	}
	m.atoms, m.equalities, m.quantified, m.elements = m.atoms[:0], m.equalities[:0], m.quantified[:0], m.elements[:0]
	var found bool
	m.variables, found = r.solver.solve(r.ctx, assumptions, m.variables[:0])
	m.isTrue = reaching(m.isTrue, len(r.meanings))
	for _, v := range m.variables {
		m.isTrue[v] = true
		switch meaning := &r.meanings[v]; {
		case meaning.formula != nil:
			m.quantified = append(m.quantified, v)
		case meaning.predicate != nil:
			if m.atoms = append(m.atoms, v); meaning.predicate == equality {
				m.equalities = append(m.equalities, v)
			}
			ends := r.relation(meaning.predicate).ends
			for i, e := range meaning.elements {
				if ends[i] |= bit(e); !slices.Contains(m.elements, e) {
					m.elements = append(m.elements, e)
				}
			}
		}
	}
	for c := range r.problem.Constants {
		if !slices.Contains(m.elements, c) {
			m.elements = append(m.elements, c)
		}
	}
	return found
}

// lookUp reports whether the table has a literal for the values of the terms, and the model makes it true.
func (r *Refuter) lookUp(t *table, terms []Term) bool {
	for _, term := range terms {
		e := r.value(term)
		if t == nil || e >= len(t.next) {
			return false
		}
		t = t.next[e]
	}
	return t != nil && t.set && r.model.has(t.literal)
}

// holds judges f in the model. It takes the model's word that a quantified formula is true, since that is tested by itself.
func (r *Refuter) holds(f *Formula) bool {
	switch f.operator {
	case and:
		return r.found(f)
	case or:
		return !r.found(f)
	case exists:
		return r.found(f) || r.lookUp(r.formulas[f], f.free)
	case forall:
		return !r.wary && !r.found(f) || r.lookUp(r.formulas[f], f.free)
	}
	rel, args := r.relation(f.predicate), f.args
	if rel.definition != nil {
		return r.holds(r.unfold(f, rel.definition))
	}
	if f.predicate == equality {
		if a, b := r.value(args[0]), r.value(args[1]); a == b || len(r.model.equalities) == 0 {
			return (a == b) == (f.operator == atom)
		} else if a > b {
			args = []Term{args[1], args[0]}
		}
	}
	return r.lookUp(&rel.atoms, args) == (f.operator == atom)
}

// found reports whether search finds anything.
func (r *Refuter) found(f *Formula) bool { return !r.search(f, 0, func() bool { return false }) }

// search binds the variables of f from the i-th on, and yields whenever all parts of a conjunction
// are true, or all parts of a disjunction are false. It returns false once yield has.
func (r *Refuter) search(f *Formula, i int, yield func() bool) bool {
	wanted := f.operator == and || f.operator == exists
	for _, part := range f.stage(i) {
		if r.holds(part) != wanted {
			return true
		}
	}
	if i == len(f.bound) {
		return yield()
	}
	v := f.bound[i]
	candidates := r.candidates(f.parts[f.ready[i]:], v, wanted)
	if candidates == 0 || r.work > maxWork {
		return true
	}
	r.work += len(r.model.elements)
	r.values = reaching(r.values, int(v))
	for _, e := range r.model.elements {
		if r.values[v] = e; candidates&bit(e) != 0 && !r.search(f, i+1, yield) {
			return false
		}
	}
	return true
}

// candidates has the bit of each element that v can be, if all the parts are to have the wanted value.
func (r *Refuter) candidates(parts []*Formula, v Term, wanted bool) uint64 {
	candidates := ^uint64(0)
	for _, part := range parts {
		if part.predicate == nil || part.predicate == equality || (part.operator == atom) != wanted {
			continue
		}
		rel := r.relation(part.predicate)
		for k, arg := range part.args {
			if rel.definition != nil {
				break
			} else if arg == v {
				candidates &= rel.ends[k]
			}
			if rel.ends[k] == 0 || candidates == 0 {
				return 0
			}
		}
	}
	return candidates
}

// trueAtoms lists the atoms of the model, each once, on the least of the elements that are equal.
func (r *Refuter) trueAtoms() []Atom {
	later := map[int]bool{}
	for _, v := range r.model.equalities {
		later[r.meanings[v].elements[1]] = true
	}
	var atoms []Atom
	for _, v := range r.model.atoms {
		if m := r.meanings[v]; !slices.ContainsFunc(m.elements, func(e int) bool { return later[e] }) {
			atoms = append(atoms, Atom{m.predicate, m.elements})
		}
	}
	return atoms
}
