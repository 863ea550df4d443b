package pattern

import (
	"slices"

	"github.com/hypercover/hypercover/engine/internal/sat"
)

// A witness is a further node at hand, taken because a defined atom is true. It
// stands for a node that makes the atom true, should none of the earlier nodes do.
// Otherwise it stands for no node and has no edges, so that no cube is true of it.
const (
	neededDepth   = 4 // of witnesses for what the question asks
	optionalDepth = 2 // of those for what only the theory implies
	mostWitnesses = 7
)

// witnesses is what a question knows of the atoms that speak of further nodes.
type witnesses struct {
	needed  []sat.Lit // literals of the model that suffice for the question's formulas
	wanting []sat.Var // the true defined atoms among them that have no match at hand

	settled map[sat.Var]bool     // the atoms whose truth has been given its consequences
	atHand  map[sat.Var]*formula // that the atom has a match at hand
	depth   map[node]int
	rounds  int // how often witnesses were taken
	walk    int
}

func (w *witnesses) forgetWitnesses() {
	if len(w.settled)+len(w.atHand)+len(w.depth) > 0 || w.settled == nil {
		w.settled, w.atHand, w.depth = map[sat.Var]bool{}, map[sat.Var]*formula{}, map[node]int{}
	}
	w.rounds = 0
}

func (w *witnesses) settle(x sat.Var) { w.settled[x] = true }

// need collects literals of the model that make a true formula true.
func (q *question) need(f *formula) {
	if f == yes || f.walked == q.walk {
		return
	}
	f.walked = q.walk
	q.work += 1 + len(f.parts)
	if f.parts == nil {
		q.needed = append(q.needed, f.lit)
	}
	for _, part := range f.parts {
		if !f.any {
			q.need(part)
		} else if part.eval(q.solver.Holds) {
			q.need(part)
			return
		}
	}
}

// spellOut finds the literals that the question needs. Where one of them denies a
// defined atom that has a match at hand, it tells the solver, and reports that.
func (q *question) spellOut() bool {
	q.serials++
	q.walk, q.needed, q.wanting = q.serials, q.needed[:0], q.wanting[:0]
	for _, f := range q.roots {
		q.need(f)
	}
	var demands []*formula
	for i := 0; i < len(q.needed); i++ {
		l := q.needed[i]
		a := q.atoms[l.Var()]
		if a.pred == nil || a.pred.cubes == nil {
			continue
		}
		switch match := q.matchAtHand(l.Var()); {
		case match.eval(q.solver.Holds) != l.Negative():
			q.need(q.signed(match, l.Negative()))
		case l.Negative():
			demands = append(demands, anyOf(q.leaf(l.Not()), q.not(match)))
		default:
			q.wanting = append(q.wanting, l.Var())
		}
		if a.pred.kind == afterKind && l.Negative() && q.allOld(a.pred, a.args) {
			// It was false before too, or the step has destroyed a witness.
			before := q.holds(a.pred.after, a.args)
			q.need(q.signed(before, !before.eval(q.solver.Holds)))
		}
	}
	for _, x := range q.model.atoms {
		if p := q.atoms[x].pred; p.kind == definedKind && p.further() == 0 && !q.settled[x] {
			q.settle(x)
			demands = append(demands, anyOf(q.leaf(x.Lit().Not()), q.matchAtHand(x)))
		}
	}
	for _, f := range demands {
		q.encode(f)
	}
	return len(demands) > 0
}

// further returns the most nodes that a match of a defined predicate has beyond its places.
func (p *predicate) further() (n int) {
	for _, c := range p.cubes {
		n = max(n, len(c.sorts)-len(p.ends))
	}
	return n
}

// matchAtHand says that a defined atom has a match among the nodes at hand.
func (q *question) matchAtHand(x sat.Var) *formula {
	if f := q.atHand[x]; f != nil {
		return f
	}
	a := q.atoms[x]
	isAfter := a.pred.kind == afterKind
	value := func(p *predicate, t tuple) *formula {
		if isAfter {
			return q.after(p, t).formula
		}
		return q.holds(p, t)
	}
	var b binding
	for i := range a.pred.ends {
		b[i] = uint8(a.args.at(i))
	}
	var ways []*formula
	var place func(c *cube, u int)
	place = func(c *cube, u int) {
		if u == len(c.sorts) {
			needs := make([]*formula, 0, len(c.lits))
			for _, l := range c.lits {
				needs = append(needs, q.signed(value(l.pred, l.on(&b)), l.absent))
			}
			for w := len(a.pred.ends); q.bare && w < u; w++ {
				needs = append(needs, value(q.exists[c.sorts[w]], tuple(b[w])))
			}
			ways, q.work = append(ways, allOf(needs...)), q.work+5*len(needs)
			return
		}
		for index, sort := 0, c.sorts[u]; index < q.count[sort] && !q.stopped(); index++ {
			if b[u] = uint8(index); !c.uses(&b, u, sort, index) && (isAfter && q.stays(sort, index) || !isAfter && q.isOld(sort, index)) {
				place(c, u+1)
			}
		}
	}
	for _, c := range a.pred.cubes {
		place(c, len(a.pred.ends))
	}
	q.atHand[x] = anyOf(ways...)
	return q.atHand[x]
}

// ghosts returns the true defined atoms of the graph before the step that have no match at hand.
// If telling is set, it returns only those of telling predicates.
func (q *question) ghosts(telling bool) (ghosts []sat.Var) {
	for _, x := range q.model.atoms {
		if p := q.atoms[x].pred; p.kind == definedKind && (!telling || p.telling) && !q.matchAtHand(x).eval(q.solver.Holds) {
			ghosts = append(ghosts, x)
		}
	}
	return ghosts
}

// takeWitnesses demands a match for each of the atoms, up to a depth, and reports whether it did so for any.
func (q *question) takeWitnesses(atoms []sat.Var, mostDepth int) (took bool) {
	for _, x := range atoms {
		a, depth := q.atoms[x], 1
		for i, sort := range a.pred.ends {
			depth = max(depth, 1+q.depth[node{sort, a.args.at(i)}])
		}
		if !q.settled[x] && depth <= mostDepth && q.addWitnesses(a.pred, depth) {
			q.settle(x)
			q.encode(anyOf(q.leaf(x.Lit().Not()), q.matchAtHand(x)))
			took = true
		}
	}
	if took {
		q.rounds++
	}
	return took
}

// addWitnesses brings enough new nodes to hand for any match of the predicate, if there is room.
func (q *question) addWitnesses(p *predicate, depth int) bool {
	type kind struct {
		sort int
		born *offspring
	}
	var kinds []kind
	for sort := range q.sorts {
		n := 0
		for _, c := range p.cubes {
			n = max(n, occurrences(c.sorts[len(p.ends):], sort))
		}
		before := len(kinds)
		kinds = append(kinds, slices.Repeat([]kind{{sort, nil}}, n)...)
		for i := 0; p.kind == afterKind && i < len(q.step.offspring); i++ {
			if born := &q.step.offspring[i]; born.sort == sort {
				kinds = append(kinds, slices.Repeat([]kind{{sort, born}}, n)...)
			}
		}
		if q.count[sort]+len(kinds)-before > width {
			return false
		}
	}
	if len(kinds) > 0 && len(q.depth)+len(kinds) > mostWitnesses {
		return false
	}
	for _, k := range kinds {
		u := node{k.sort, q.count[k.sort]}
		q.count[k.sort]++
		if q.depth[u] = depth; k.born != nil {
			q.born[u] = k.born
		} else if !q.bare {
			// Nothing but the denials of defined atoms then asks whether a node is there.
			q.solver.Assume(q.variable(q.exists[u.sort], tuple(u.index)).Lit())
		}
	}
	clear(q.atHand)
	return true
}
