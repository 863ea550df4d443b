package logic

import "slices"

// The refuter numbers the elements at hand: first the problem's constants, which may be equal;
// then the spare elements, which differ from those and from each other; then the witnesses, which may be equal to any.

// meaning is what a propositional variable stands for: an atom, or a formula that holds if the variable is true.
type meaning struct {
	predicate *Predicate
	formula   *Formula
	elements  []int // the atom's arguments, or the values of the formula's free variables
	witnessed bool
}

// table maps tuples of elements to literals.
type table struct {
	literal literal
	set     bool
	next    []*table
}

// at returns the entry for a tuple, and makes it if need be.
func (t *table) at(elements []int) *table {
	for _, e := range elements {
		if t.next = reaching(t.next, e); t.next[e] == nil {
			t.next[e] = &table{}
		}
		t = t.next[e]
	}
	return t
}

// reaching returns the list, long enough to have the index i.
func reaching[T any](list []T, i int) []T {
	if i < len(list) {
		return list
	}
	return append(list, make([]T, i+1-len(list))...)
}

// relation is what a refuter knows of a predicate.
type relation struct {
	definition *Formula // nil if there is none
	atoms      table
	ends       []uint64 // for each argument, a bit for each element that is there in the latest model
}

func (r *Refuter) relation(p *Predicate) *relation {
	if p.id < len(r.relations) && r.relations[p.id] != nil {
		return r.relations[p.id]
	}
	rel := &relation{ends: make([]uint64, len(p.Params))}
	if p != equality && r.problem.Define != nil {
		rel.definition = r.problem.Define(p)
	}
	r.relations = reaching(r.relations, p.id)
	r.relations[p.id] = rel
	return rel
}

func (r *Refuter) value(t Term) int {
	if t < 0 {
		return int(-1 - t)
	}
	return r.values[t]
}

func (r *Refuter) appendValues(elements []int, terms []Term) []int {
	for _, t := range terms {
		elements = append(elements, r.value(t))
	}
	return elements
}

func (r *Refuter) bind(variables []Term, elements []int) {
	for i, v := range variables {
		r.values = reaching(r.values, int(v))
		r.values[v] = elements[i]
	}
}

// unfold binds the parameters of a defined predicate to the arguments of f, and returns what f then says.
func (r *Refuter) unfold(f, definition *Formula) *Formula {
	var buffer [8]int
	if r.bind(f.predicate.Params, r.appendValues(buffer[:0], f.args)); f.operator == negatedAtom {
		return definition.negation
	}
	return definition
}

func (r *Refuter) fresh(m meaning) literal {
	r.meanings = append(r.meanings, m)
	return r.solver.fresh()
}

// atom returns the literal for a predicate without a definition.
func (r *Refuter) atom(p *Predicate, elements []int) literal {
	if p == equality {
		slices.Sort(elements)
		if elements[0] == elements[1] {
			return yes
		} else if r.problem.Constants <= elements[1] && elements[1] < r.problem.Constants+r.spares {
			return no
		}
	}
	entry := r.relation(p).atoms.at(elements)
	if !entry.set {
		entry.literal, entry.set = r.fresh(meaning{predicate: p, elements: slices.Clone(elements)}), true
		if p.Implies != nil {
			r.bind(p.Params, elements)
			r.require(entry.literal, p.Implies.Conjuncts())
		}
	}
	return r.solver.settled(entry.literal)
}

// require adds that each formula holds if l does.
func (r *Refuter) require(l literal, list []*Formula) {
	for _, f := range list {
		r.solver.add(l.not(), r.ground(f))
	}
}

// ground returns a literal for f with the present values of its variables. All clauses
// that are ever added hold if each such literal is read as the truth of its formula.
func (r *Refuter) ground(f *Formula) literal {
	var buffer [8]int
	if f.predicate != nil {
		if definition := r.relation(f.predicate).definition; definition != nil {
			return r.ground(r.unfold(f, definition))
		}
		return r.atom(f.predicate, r.appendValues(buffer[:0], f.args)) ^ literal(f.operator)
	}
	if r.formulas[f] == nil {
		r.formulas[f] = &table{}
	}
	elements := r.appendValues(buffer[:0], f.free)
	entry := r.formulas[f].at(elements)
	if !entry.set {
		if entry.set = true; len(f.bound) > 0 {
			entry.literal = r.fresh(meaning{formula: f, elements: slices.Clone(elements)})
			if opposite := r.formulas[f.negation]; opposite != nil && opposite.at(elements).set {
				r.solver.add(entry.literal.not(), opposite.at(elements).literal.not())
			}
		} else {
			entry.literal = r.gate(f)
		}
	}
	return r.solver.settled(entry.literal)
}

// gate grounds a conjunction or a disjunction.
func (r *Refuter) gate(f *Formula) literal {
	neutral := yes
	if f.operator == or {
		neutral = no
	}
	var inputs []literal
	for _, part := range f.parts {
		if l := r.ground(part); l == neutral.not() || slices.Contains(inputs, l.not()) {
			return neutral.not()
		} else if l != neutral && !slices.Contains(inputs, l) {
			inputs = append(inputs, l)
		}
	}
	switch len(inputs) {
	case 0:
		return neutral
	case 1:
		return inputs[0]
	}
	gate := r.fresh(meaning{})
	if f.operator == or {
		r.solver.add(append(inputs, gate.not())...)
		return gate
	}
	for _, l := range inputs {
		r.solver.add(gate.not(), l)
	}
	return gate
}
