// Package logic is first-order logic with equality, as far as the checker needs
// it: formulas, a refuter that shows them unsatisfiable, and a printer for SMT-LIB.
// It knows nothing of graphs.
//
// What the refuter confirms rests on formula.go, solver.go, ground.go and
// refute.go. The code in model.go only chooses which instances to look at.
package logic

import "slices"

// Term is a variable, from 0 up, or a constant, from -1 down.
type Term int

// Constant returns the constant with a number from 0.
func Constant(i int) Term { return Term(-1 - i) }

// Predicate is a relation symbol.
type Predicate struct {
	Name   string
	Params []Term // the variables over which Implies and a definition are written

	// Implies, unless nil, holds wherever the predicate does. It must not lead back to the predicate.
	Implies *Formula

	id int
}

// equality is the one predicate with a fixed meaning.
var equality = &Predicate{Name: "=", Params: make([]Term, 2)}

// Vocabulary hands out variables and predicates. A copy goes on by itself: what
// it makes can be used with all that came before, but not with that of another copy.
type Vocabulary struct{ variables, predicates int }

// Variables returns n variables that nothing has used.
func (v *Vocabulary) Variables(n int) []Term {
	terms := make([]Term, n)
	for i := range terms {
		terms[i] = Term(v.variables)
		v.variables++
	}
	return terms
}

// Predicate returns a predicate that nothing has used.
func (v *Vocabulary) Predicate(name string, arity int) *Predicate {
	v.predicates++
	return &Predicate{Name: name, Params: v.Variables(arity), id: v.predicates}
}

// An operator and its dual differ in the lowest bit.
type operator uint8

const (
	atom operator = iota
	negatedAtom
	and
	or
	exists // of a conjunction
	forall // of a disjunction
)

// Formula is in negation normal form, and never changes. No quantifier may bind
// a variable that one around it binds.
type Formula struct {
	operator  operator
	predicate *Predicate
	args      []Term
	parts     []*Formula
	bound     []Term
	ready     []int  // the first ready[i] parts speak only of the first i bound variables
	free      []Term // sorted
	negation  *Formula
}

// The constant formulas. A formula that plainly has one of these values is that pointer.
var (
	True  = paired(Formula{operator: and, ready: []int{0}})
	False = True.negation
)

// paired makes a formula together with its negation.
func paired(f Formula) *Formula {
	mentioned := slices.Clone(f.args)
	for _, part := range f.parts {
		mentioned = append(mentioned, part.free...)
	}
	slices.Sort(mentioned)
	f.free = slices.DeleteFunc(slices.Compact(mentioned), func(t Term) bool { return t < 0 || slices.Contains(f.bound, t) })
	pair := &[2]Formula{f, f}
	pair[0].negation, pair[1].negation = &pair[1], &pair[0]
	pair[1].operator, pair[1].parts = f.operator^1, negations(f.parts)
	return &pair[0]
}

func negations(list []*Formula) []*Formula {
	negated := make([]*Formula, len(list))
	for i, f := range list {
		negated[i] = f.negation
	}
	return negated
}

// Of returns the atom with these arguments.
func (p *Predicate) Of(args ...Term) *Formula {
	if len(args) != len(p.Params) {
		panic("logic: " + p.Name + " has another arity")
	}
	return paired(Formula{operator: atom, predicate: p, args: slices.Clone(args)})
}

// Equal says that two terms are the same element.
func Equal(a, b Term) *Formula {
	if a == b {
		return True
	}
	return equality.Of(a, b)
}

// Not returns the negation.
func Not(f *Formula) *Formula { return f.negation }

// And returns the conjunction.
func And(list ...*Formula) *Formula {
	var parts []*Formula
	for _, f := range list {
		if f == False {
			return False
		}
		parts = append(parts, f.Conjuncts()...)
	}
	switch len(parts) {
	case 0:
		return True
	case 1:
		return parts[0]
	}
	return paired(Formula{operator: and, parts: parts, ready: []int{len(parts)}})
}

// Or returns the disjunction.
func Or(list ...*Formula) *Formula { return Not(And(negations(list)...)) }

// Implies returns the implication.
func Implies(premise, conclusion *Formula) *Formula { return Or(Not(premise), conclusion) }

// Conjuncts returns formulas, none of them a conjunction, that together say what f says.
func (f *Formula) Conjuncts() []*Formula {
	if f.operator == and {
		return f.parts
	}
	return []*Formula{f}
}

// Exists binds variables. They are searched for in the order in which the body's conjuncts mention them.
func Exists(variables []Term, body *Formula) *Formula {
	parts := body.Conjuncts()
	var bound []Term
	for _, part := range parts {
		for _, v := range part.free {
			if slices.Contains(variables, v) && !slices.Contains(bound, v) {
				bound = append(bound, v)
			}
		}
	}
	if len(bound) == 0 {
		return body
	}
	stages := make([][]*Formula, len(bound)+1)
	for _, part := range parts {
		stage := 0
		for _, v := range part.free {
			stage = max(stage, slices.Index(bound, v)+1)
		}
		stages[stage] = append(stages[stage], part)
	}
	f := Formula{operator: exists, bound: bound}
	for _, stage := range stages {
		f.parts = append(f.parts, stage...)
		f.ready = append(f.ready, len(f.parts))
	}
	return paired(f)
}

// Forall binds variables.
func Forall(variables []Term, body *Formula) *Formula { return Not(Exists(variables, Not(body))) }

// stage returns the parts that can first be judged when i bound variables have a value.
func (f *Formula) stage(i int) []*Formula {
	if i == 0 {
		return f.parts[:f.ready[0]]
	}
	return f.parts[f.ready[i-1]:f.ready[i]]
}

// MayRise reports whether f can turn from false to true when only the given
// predicates change: whether they may gain tuples, or lose them.
func (f *Formula) MayRise(changes func(p *Predicate, gain bool) bool) bool {
	if f.predicate != nil {
		return changes(f.predicate, f.operator == atom)
	}
	return slices.ContainsFunc(f.parts, func(part *Formula) bool { return part.MayRise(changes) })
}
