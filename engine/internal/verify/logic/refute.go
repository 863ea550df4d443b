package logic

import (
	"context"
	"slices"
)

// Problem is what may be assumed while goals are refuted. It is read over an
// infinite universe; a finite graph fits into one, with elements that are no nodes.
type Problem struct {
	Constants int
	Facts     []*Formula // without free variables

	// Define returns what a predicate stands for, over its Params, or nil if it stands for itself.
	// No definition may lead back to its predicate. Define may be nil.
	Define func(*Predicate) *Formula
}

// Refuter shows that goals contradict a problem's facts. It gives a SAT solver only those instances
// of the facts that the solver's latest model breaks, and keeps them from one goal to the next.
type Refuter struct {
	ctx      context.Context
	problem  Problem
	spares   int
	maxDepth int

	// A universal formula that no element at hand breaks may hold at each stage only for want of the next
	// witness. A wary refuter does not count that as true. It misses less, but takes more witnesses.
	wary bool

	solver    *solver
	meanings  []meaning   // by propositional variable
	relations []*relation // by predicate
	formulas  map[*Formula]*table
	values    []int      // by variable
	depths    []int      // by element: 0, or for a witness one more than the elements that it is a witness for
	laws      []*Formula // the facts that are universal, or disjunctions
	work      int        // on the present placement: the elements that were tried, and the sizes of the models
	model     model
}

// Doubt says why a goal was not refuted.
type Doubt struct {
	// Atoms are those that are true in the last model, with one number for elements that are equal.
	Atoms []Atom
	// GaveUp says that they are no real model, since that would take more witnesses than are allowed.
	GaveUp bool
}

// Atom is a predicate with elements for its arguments. The first elements are the constants.
type Atom struct {
	Predicate *Predicate
	Elements  []int
}

// Witnesses may multiply with each step in depth. These limits end the work on one placement of a goal.
const (
	maxWitnesses = 150
	maxWork      = 50_000_000
)

// NewRefuter returns a refuter for goals with up to so many leading variables, which follows
// witnesses of witnesses to the given depth. It is for one goroutine.
func NewRefuter(ctx context.Context, problem Problem, variables, depth int) *Refuter {
	r := &Refuter{
		ctx: ctx, problem: problem, spares: variables, maxDepth: depth, solver: newSolver(), meanings: []meaning{{}},
		formulas: map[*Formula]*table{}, depths: make([]int, problem.Constants+variables),
	}
	for _, fact := range problem.Facts {
		for _, f := range fact.Conjuncts() {
			if f.operator == forall || f.operator == or {
				r.laws = append(r.laws, f)
			} else {
				r.solver.add(r.ground(f))
			}
		}
	}
	return r
}

// Refute returns nil if a formula without free variables contradicts the facts. A cancelled context leaves a doubt.
func (r *Refuter) Refute(goal *Formula) *Doubt {
	doubt := r.refute(goal)
	if doubt == nil || !doubt.GaveUp {
		return doubt
	}
	second := NewRefuter(r.ctx, r.problem, r.spares, r.maxDepth)
	second.wary = true
	return second.refute(goal)
}

func (r *Refuter) refute(goal *Formula) *Doubt {
	if goal.operator != exists || len(goal.bound) > r.spares {
		return r.contradict([]literal{r.ground(goal)})
	}
	return r.place(goal, nil, 0, nil)
}

// place tries each value for the next variable of an existential goal: a constant,
// one of the spare elements that earlier variables have used, or a further one.
func (r *Refuter) place(goal *Formula, placed []int, used int, assumptions []literal) *Doubt {
	r.bind(goal.bound[:len(placed)], placed)
	for _, part := range goal.stage(len(placed)) {
		if l := r.ground(part); l == no || slices.Contains(assumptions, l.not()) {
			return nil
		} else if l != yes {
			assumptions = append(assumptions, l)
		}
	}
	if len(placed) == len(goal.bound) {
		return r.contradict(assumptions)
	}
	if r.solver.plainlyRefutes(assumptions) {
		return nil
	} else if r.ctx.Err() != nil {
		return &Doubt{GaveUp: true}
	}
	for e := range r.problem.Constants + used + 1 {
		if doubt := r.place(goal, append(placed, e), max(used, e+1-r.problem.Constants), assumptions); doubt != nil {
			return doubt
		}
	}
	return nil
}

// contradict adds clauses until the assumptions have no model, or the model has no fault.
func (r *Refuter) contradict(assumptions []literal) *Doubt {
	lastWitness := len(r.depths) + maxWitnesses
	for r.work = 0; r.findModel(assumptions); r.work += len(r.meanings) {
		if r.work > maxWork || r.ctx.Err() != nil {
			return &Doubt{GaveUp: true}
		} else if r.congruence() || r.instances() {
			continue
		}
		lacking, depth := r.shallowestWithoutWitness()
		if lacking == 0 || depth > r.maxDepth || len(r.depths) > lastWitness {
			return &Doubt{Atoms: r.trueAtoms(), GaveUp: lacking != 0 || r.work > maxWork}
		}
		r.witness(lacking, depth)
	}
	return nil
}

// congruence adds that what holds of an element holds of an equal one, where the model says otherwise.
func (r *Refuter) congruence() (added bool) {
	var moved []int
	for _, equal := range r.model.equalities {
		pair := r.meanings[equal].elements
		for _, v := range r.model.atoms {
			m := r.meanings[v]
			for i, e := range m.elements {
				side := slices.Index(pair, e)
				if side < 0 {
					continue
				}
				moved = append(moved[:0], m.elements...)
				moved[i] = pair[1-side]
				if l := r.atom(m.predicate, moved); !r.model.has(l) {
					r.solver.add(literal(2*equal).not(), literal(2*v).not(), l)
					added = true
				}
			}
		}
	}
	return added
}

// instances adds instances of universal formulas that are false in the model, a few of each.
func (r *Refuter) instances() (added bool) {
	const few = 32
	var clause []literal
	instantiate := func(f *Formula, premise literal) {
		left := few
		r.search(f, 0, func() bool {
			clause = append(clause[:0], premise.not())
			for _, part := range f.parts {
				clause = append(clause, r.ground(part))
			}
			r.solver.add(clause...)
			added, left = true, left-1
			return left > 0
		})
	}
	for _, v := range r.model.quantified {
		if m := r.meanings[v]; m.formula.operator == forall {
			r.bind(m.formula.free, m.elements)
			instantiate(m.formula, literal(2*v))
		}
	}
	for _, f := range r.laws {
		instantiate(f, yes)
	}
	return added
}

// shallowestWithoutWitness returns a variable that the model makes true though it has no elements as its
// existential formula demands, or 0 if there is none. It is one whose witnesses would have the least depth.
func (r *Refuter) shallowestWithoutWitness() (variable, least int) {
	for _, v := range r.model.quantified {
		m := r.meanings[v]
		depth := 1
		for _, e := range m.elements {
			depth = max(depth, r.depths[e]+1)
		}
		if m.formula.operator == exists && !m.witnessed && (variable == 0 || depth < least) {
			if r.bind(m.formula.free, m.elements); !r.found(m.formula) {
				variable, least = v, depth
			}
		}
	}
	return variable, least
}

// witness names elements as the existential formula of a variable demands them.
func (r *Refuter) witness(v, depth int) {
	r.meanings[v].witnessed = true
	m := r.meanings[v]
	r.bind(m.formula.free, m.elements)
	for i := range m.formula.bound {
		r.bind(m.formula.bound[i:i+1], []int{len(r.depths)})
		r.depths = append(r.depths, depth)
	}
	r.require(literal(2*v), m.formula.parts)
}
