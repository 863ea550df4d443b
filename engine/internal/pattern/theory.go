package pattern

import (
	"math/bits"

	"github.com/hypercover/hypercover/engine/internal/sat"
)

// model lists the atoms that are true in the solver's model.
type model struct {
	tuples [][]tuple // by predicate
	atoms  []sat.Var
	found  []instance
}

// instance is a clause that says that a cube is not at one place.
type instance struct {
	source *sat.Source
	lits   []sat.Lit
}

func (q *question) readModel() {
	m := &q.model
	for _, x := range m.atoms {
		id := q.atoms[x].pred.id
		m.tuples[id] = m.tuples[id][:0]
	}
	m.atoms, m.tuples = m.atoms[:0], append(m.tuples, make([][]tuple, len(q.preds)-len(m.tuples))...)
	for _, l := range q.solver.Trail() {
		if a := q.atoms[l.Var()]; !l.Negative() && a.pred != nil {
			m.atoms, m.tuples[a.pred.id] = append(m.atoms, l.Var()), append(m.tuples[a.pred.id], a.args)
		}
	}
	q.work += len(q.solver.Trail())
}

// isTrue reports whether an atom is true in the model.
func (q *question) isTrue(p *predicate, t tuple) bool {
	x := p.find(t)
	return x != 0 && q.solver.Holds(x)
}

// instantiate gives the solver a lasting clause for each place where the model has a
// cube of the theory, or a count without the next lower one. It reports whether there was any.
func (q *question) instantiate() bool {
	m := &q.model
	m.found = m.found[:0]
	for _, x := range m.atoms {
		if a := q.atoms[x]; a.pred.level > 1 {
			if lower := q.variable(q.edge(a.pred.label, a.pred.level-1), a.args); !q.solver.Holds(lower) {
				m.found = append(m.found, instance{nil, []sat.Lit{x.Lit().Not(), lower.Lit()}})
			}
		}
	}
	var b binding
	q.work += len(q.theory)
theory:
	for _, e := range q.theory {
		for _, l := range e.lits {
			if !l.absent && (l.pred.id >= len(m.tuples) || len(m.tuples[l.pred.id]) == 0) {
				continue theory
			}
		}
		q.join(e, &b, 0, len(m.found)+mostInstances)
	}
	for _, found := range m.found {
		q.solver.Keep(found.source, found.lits...)
	}
	return len(m.found) > 0
}

// mostInstances limits the clauses that one cube adds at a time.
const mostInstances = 8

// join extends a binding of some nodes of a cube to matches in the model, until so many instances are known.
func (q *question) join(e *exclusion, b *binding, bound uint, enough int) {
	m := &q.model
	if q.stopped() {
		return
	}
	next, fewest := -1, 0
	q.work += len(e.lits)
	for i, l := range e.lits {
		if open := l.nodes() &^ bound; open == 0 {
			if q.isTrue(l.pred, l.on(b)) == l.absent {
				return
			}
		} else if n := len(m.tuplesOf(l.pred)) * bits.OnesCount(open); !l.absent && (next < 0 || n < fewest) {
			next, fewest = i, n
		}
	}
	if next < 0 {
		lits := make([]sat.Lit, len(e.lits))
		for i, l := range e.lits {
			lits[i] = q.lit(l, b).Not()
		}
		m.found = append(m.found, instance{e.source, lits})
		q.work += 20
		return
	}
	l := e.lits[next]
	for _, t := range m.tuplesOf(l.pred) {
		if now, ok := e.bindTo(l, t, b, bound); ok && len(m.found) < enough {
			q.join(e, b, now, enough)
		}
	}
}

func (m *model) tuplesOf(p *predicate) []tuple {
	if p.id < len(m.tuples) {
		return m.tuples[p.id]
	}
	return nil
}

// bindTo lays a literal on a tuple, keeping the cube's nodes distinct. It returns the nodes that are then bound.
func (c *cube) bindTo(l literal, t tuple, b *binding, bound uint) (uint, bool) {
	for i, sort := range l.pred.ends {
		u, index := l.args.at(i), uint8(t.at(i))
		if bound>>u&1 == 1 {
			if b[u] != index {
				return 0, false
			}
			continue
		}
		for rest := bound; rest != 0; rest &= rest - 1 {
			if w := bits.TrailingZeros(rest); b[w] == index && c.sorts[w] == sort {
				return 0, false
			}
		}
		b[u], bound = index, bound|1<<u
	}
	return bound, true
}

// know adds to the theory that a defined predicate, like those that it is defined by, is true wherever one of its cubes is.
func (q *question) know(p *predicate, known map[*predicate]bool) {
	if p.kind != definedKind || known[p] {
		return
	}
	known[p] = true
	places := make([]int, len(p.ends))
	for i := range places {
		places[i] = i
	}
	for _, c := range p.cubes {
		if denial := q.newCube(c.sorts, append([]literal{p.at(places).not()}, c.lits...), 0); denial != nil {
			q.theory = append(q.theory, &exclusion{cube: denial})
		}
		for _, l := range c.lits {
			q.know(l.pred, known)
		}
	}
}

// coverNeighbours demands that the copies of forall parts match the model's edges at quantified nodes.
func (q *question) coverNeighbours() bool {
	if q.step == nil || len(q.step.rule.Forall) == 0 {
		return false
	}
	var demands []*formula
	for _, x := range q.model.atoms {
		if a := q.atoms[x]; a.pred.kind == edgeKind && !q.settled[x] {
			q.settle(x)
			if f := q.covered(a); f != yes {
				demands = append(demands, anyOf(q.leaf(x.Lit().Not()), f))
			}
		}
	}
	for _, f := range demands {
		q.assert(f)
	}
	return len(demands) > 0
}
