// Package sat is a small clause-learning solver for the search over patterns,
// which asks very many easy questions of one slowly changing theory.
//
// It differs from a general solver in three ways. A variable that nothing forces
// is false, so a model names only the few edges that must be there, and a question
// costs nothing for variables that it does not touch. Clauses are lasting or belong
// to one question. And a lasting clause has a Source, which can be withdrawn, and
// which is named when a refutation rests on it.
package sat

import "slices"

// Var is a variable. The caller numbers them from 1.
type Var int32

// Lit is a variable or its negation.
type Lit int32

// True is a literal that always holds.
const True Lit = 0

// Lit returns the literal that says that v is true.
func (v Var) Lit() Lit { return Lit(v << 1) }

// Var returns the literal's variable.
func (l Lit) Var() Var { return Var(l >> 1) }

// Not returns the opposite literal.
func (l Lit) Not() Lit { return l ^ 1 }

// Negative reports whether the literal says that its variable is false.
func (l Lit) Negative() bool { return l&1 == 1 }

// Source is what some lasting clauses follow from.
type Source struct {
	ID        int  // for the caller
	Withdrawn bool // set between questions, to retire the clauses
}

type clause struct {
	lits    []Lit
	source  *Source
	parents []*clause // those that a learnt clause was resolved from
	visited int
}

func (c *clause) withdrawn() bool { return c.source != nil && c.source.Withdrawn }

// A clause is lasting, or passes with the question.
const (
	lasting = iota
	passing
)

type variable struct {
	level   int32
	reason  *clause
	visited int
	watches [2][2][]*clause // by sign of the watched literal, and by lifetime
	choices [2][]*clause    // by lifetime: clauses with this variable negated and several positive literals
}

// Solver holds the lasting clauses and one question. The zero value needs a Reset.
type Solver struct {
	Work int // grows with the effort spent

	vars       []variable
	holds      []bool // by literal
	trail      []Lit
	levels     []int // where each decision stands in the trail
	propagated int
	chosen     int   // the choices of the trail before this are all made
	touched    []Var // those with passing clauses
	conflict   *clause
	visit      int
}

// Reset starts the next question.
func (s *Solver) Reset() {
	s.undo(0)
	for _, v := range s.touched {
		x := &s.vars[v]
		x.watches[0][passing], x.watches[1][passing], x.choices[passing] = x.watches[0][passing][:0], x.watches[1][passing][:0], x.choices[passing][:0]
	}
	s.touched, s.levels, s.conflict = s.touched[:0], s.levels[:0], nil
	s.Assume(True)
}

// Assume makes a literal true for this question.
func (s *Solver) Assume(l Lit) {
	s.backtrack(0)
	if s.reserve(l.Var()); s.holds[l.Not()] {
		s.Add(l)
	} else if !s.holds[l] {
		s.assign(l, nil)
	}
}

// Add adds a clause for this question.
func (s *Solver) Add(lits ...Lit) { s.add(&clause{lits: slices.Clone(lits)}, passing) }

// Keep adds a lasting clause. The source may be nil.
func (s *Solver) Keep(source *Source, lits ...Lit) {
	s.add(&clause{lits: slices.Clone(lits), source: source}, lasting)
}

// Holds reports whether a variable is true in the model that Solve has found.
func (s *Solver) Holds(v Var) bool { return int(v) < len(s.vars) && s.holds[v.Lit()] }

// Trail returns the literals that are forced or chosen. It holds all true variables.
func (s *Solver) Trail() []Lit { return s.trail }

func (s *Solver) reserve(v Var) {
	if more := int(v) + 1 - len(s.vars); more > 0 {
		s.vars, s.holds = append(s.vars, make([]variable, more)...), append(s.holds, make([]bool, 2*more)...)
	}
}

func (s *Solver) add(c *clause, lifetime int) {
	s.backtrack(0)
	slices.Sort(c.lits)
	for c.lits = slices.Compact(c.lits); len(c.lits) < 2; {
		c.lits = append(c.lits, True.Not())
	}
	open, positive := 0, 0
	for i, l := range c.lits {
		if s.reserve(l.Var()); !s.holds[l.Not()] {
			c.lits[open], c.lits[i] = l, c.lits[open]
			open++
		}
		if !l.Negative() {
			positive++
		}
	}
	s.watch(c, 0, lifetime)
	s.watch(c, 1, lifetime)
	if positive > 1 {
		s.noteChoice(c, positive == len(c.lits), lifetime)
	}
	if open == 0 && s.conflict == nil {
		s.conflict = c
	} else if open == 1 && !s.holds[c.lits[0]] {
		s.assign(c.lits[0], c)
	}
}

func (s *Solver) watch(c *clause, i, lifetime int) {
	l := c.lits[i]
	list := &s.vars[l.Var()].watches[l&1][lifetime]
	if *list = append(*list, c); lifetime == passing {
		s.touched = append(s.touched, l.Var())
	}
}

// noteChoice files a clause under each variable whose truth may leave it unsatisfied.
func (s *Solver) noteChoice(c *clause, always bool, lifetime int) {
	under := c.lits
	if always {
		under = []Lit{True.Not()}
	}
	for _, l := range under {
		if list := &s.vars[l.Var()].choices[lifetime]; l.Negative() {
			if *list = append(*list, c); lifetime == passing {
				s.touched = append(s.touched, l.Var())
			}
		}
	}
	s.chosen = 0
}

func (s *Solver) assign(l Lit, reason *clause) {
	x := &s.vars[l.Var()]
	x.level, x.reason, s.holds[l], s.trail = int32(len(s.levels)), reason, true, append(s.trail, l)
}

func (s *Solver) backtrack(level int) {
	if level < len(s.levels) {
		s.undo(s.levels[level])
		s.levels = s.levels[:level]
	}
}

func (s *Solver) undo(to int) {
	for _, l := range s.trail[to:] {
		s.holds[l] = false
	}
	s.trail, s.propagated, s.chosen = s.trail[:to], min(s.propagated, to), 0
}
