package pattern

import (
	"github.com/hypercover/hypercover/engine/internal/sat"
)

// mostConflicts is where one call of the solver gives up.
const mostConflicts = 20_000

// question asks whether some graph that has none of the theory's cubes satisfies
// given formulas. It looks only at the nodes at hand: those of a step, those of a
// cube, and witnesses. So "no" is certain, and "yes" comes with a small graph
// that may be part of such a graph. One value asks many questions in turn.
type question struct {
	*vocabulary
	theory []*exclusion
	solver sat.Solver

	step  *step // nil if the question is about one graph alone
	count []int // by sort: the nodes at hand
	born  map[node]*offspring
	roots []*formula

	serial int
	gates  []sat.Var // variables for formulas, used again by each question
	used   int
	model  model
	witnesses
}

// exclusion is a cube that no graph of interest has.
type exclusion struct {
	*cube
	source *sat.Source // nil for what holds by definition
}

func newQuestion(v *vocabulary) *question {
	return &question{vocabulary: v, count: make([]int, v.sorts), born: map[node]*offspring{}}
}

// begin starts a question about the nodes at hand.
func (q *question) begin() {
	q.serials++
	q.serial, q.used, q.roots = q.serials, 0, q.roots[:0]
	q.work += 10
	q.solver.Reset()
	q.forgetWitnesses()
	for sort, n := range q.count {
		for index := range n {
			if q.isOld(sort, index) {
				q.solver.Assume(q.variable(q.exists[sort], tuple(index)).Lit())
			}
		}
	}
	if q.step != nil {
		for _, l := range q.step.guard {
			q.assert(q.leaf(l))
		}
	}
}

// beginWith starts the question whether a graph has a cube, after the set-up.
func (q *question) beginWith(c *cube) {
	q.step = nil
	clear(q.count)
	clear(q.born)
	for _, sort := range c.sorts {
		q.count[sort]++
	}
	q.begin()
	b := indices(c.sorts)
	for _, l := range c.lits {
		q.assert(q.leaf(q.lit(l, &b)))
	}
	q.assert(q.not(q.holds(q.setup, 0)))
}

func (q *question) assert(f *formula) {
	q.roots = append(q.roots, f)
	q.encode(f)
}

func (q *question) encode(f *formula) {
	switch {
	case f.parts == nil:
		q.solver.Assume(f.lit)
	case f.any:
		q.solver.Add(q.gatesOf(f.parts)...)
	default:
		for _, part := range f.parts {
			q.encode(part)
		}
	}
}

// gatesOf returns literals that imply the formulas.
func (q *question) gatesOf(parts []*formula) []sat.Lit {
	lits := make([]sat.Lit, len(parts), len(parts)+1)
	q.work += 8 * len(parts)
	for i, f := range parts {
		if lits[i] = f.lit; f.parts == nil {
			continue
		}
		if f.question != q.serial {
			if q.used == len(q.gates) {
				q.gates = append(q.gates, q.fresh())
			}
			f.question, f.gate = q.serial, q.gates[q.used].Lit()
			q.used++
			if inner := q.gatesOf(f.parts); f.any {
				q.solver.Add(append(inner, f.gate.Not())...)
			} else {
				for _, l := range inner {
					q.solver.Add(l, f.gate.Not())
				}
			}
		}
		lits[i] = f.gate
	}
	return lits
}

// solve answers the question. The theory, the conditions and the witnesses are
// brought in only where a model of what the solver has so far goes against them.
func (q *question) solve() sat.Answer {
	for !q.stopped() {
		before := q.solver.Work
		answer := q.solver.Solve(mostConflicts)
		if q.work += (q.solver.Work - before) / 2; answer != sat.Satisfied && q.err == nil {
			return answer
		}
		q.readModel()
		if !q.spellOut() && !q.instantiate() && !q.coverNeighbours() && !q.takeWitnesses(q.wanting, neededDepth) && q.err == nil {
			return answer
		}
	}
	return sat.GaveUp
}

// overlaps asks a question for each way in which a cube can lie on the graph after
// a step, unless the cube must then have been there before. It ends, and returns
// false, when ask does.
func (q *question) overlaps(s *step, c *cube, ask func() bool) bool {
	q.step = s
	clear(q.born)
	count := make([]int, q.sorts)
	for sort, nodes := range s.becomes {
		count[sort] = len(nodes)
	}
	var b binding
	var place func(u int) bool
	place = func(u int) bool {
		if q.stopped() {
			return false
		} else if u == len(c.sorts) {
			copy(q.count, count)
			return !q.beginAfter(c, &b) || ask()
		}
		sort := c.sorts[u]
		for index := range s.becomes[sort] {
			if b[u] = uint8(index); q.stays(sort, index) && !c.uses(&b, u, sort, index) && !place(u+1) {
				return false
			}
		}
		next := node{sort, count[sort]}
		if next.index == width {
			q.err = ErrTooWide
			return false
		}
		b[u] = uint8(next.index)
		count[sort]++
		ok := place(u + 1)
		for i := range s.offspring {
			if ok && s.offspring[i].sort == sort {
				q.born[next] = &s.offspring[i]
				ok = place(u + 1)
				delete(q.born, next)
			}
		}
		count[sort]--
		return ok
	}
	return place(0)
}

// beginAfter starts the question whether the step can bring about a cube at a binding, unless it plainly cannot.
func (q *question) beginAfter(c *cube, b *binding) bool {
	q.step.forget()
	for u := range q.born {
		if u.index >= q.count[u.sort] {
			delete(q.born, u) // a witness of the last question
		}
	}
	var buffer [32]*formula
	needs, changes := buffer[:0], false
	q.work += len(c.lits)
	for _, l := range c.lits {
		after := q.after(l.pred, l.on(b))
		f := q.signed(after.formula, l.absent)
		if f == no {
			return false
		}
		needs, changes = append(needs, f), changes || after.made && !l.absent || after.lost && l.absent
	}
	if changes {
		q.begin()
		for _, f := range needs {
			q.assert(f)
		}
	}
	return changes
}

// reach is what a step must do to bring about a cube.
type reach struct {
	makes, loses labelSet
	anyChange    bool // any step that deletes or merges nodes may do so too
	inSetup      bool
}

func (v *vocabulary) reachOf(c *cube) (r reach) {
	for _, l := range c.lits {
		switch {
		case l.pred.kind == setupKind:
			r.inSetup = true
		case l.pred.kind == definedKind:
			r.makes.addAll(l.pred.support)
			r.loses.addAll(l.pred.support)
			r.anyChange = true
		case l.absent:
			v.addSupport(&r.loses, l.pred)
		default:
			v.addSupport(&r.makes, l.pred)
		}
	}
	return r
}

func (r *reach) by(s *step) bool {
	return (s.setup || !r.inSetup) && (r.makes.meets(s.makes) || r.loses.meets(s.loses) || r.anyChange && (s.deletesNodes || s.merges))
}
