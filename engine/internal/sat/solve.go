package sat

// Answer is the outcome of Solve.
type Answer int

const (
	// Refuted means that the clauses have no model.
	Refuted Answer = iota
	// Satisfied means that Holds describes a model.
	Satisfied
	// GaveUp means that the question was too hard.
	GaveUp
)

// Solve looks for a model, through at most so many conflicts.
func (s *Solver) Solve(conflicts int) Answer {
	for s.conflict == nil {
		if c := s.propagate(); c == nil {
			if !s.decide() {
				return Satisfied
			}
		} else if len(s.levels) == 0 {
			s.conflict = c
		} else if conflicts--; conflicts < 0 {
			s.backtrack(0)
			return GaveUp
		} else {
			s.learn(c)
		}
	}
	return Refuted
}

// propagate assigns what is forced, and returns a clause that has become false, if any.
func (s *Solver) propagate() *clause {
	for ; s.propagated < len(s.trail); s.propagated++ {
		failed := s.trail[s.propagated].Not()
		for lifetime := range 2 {
			list := s.vars[failed.Var()].watches[failed&1][lifetime]
			if len(list) == 0 {
				continue
			}
			s.Work += len(list)
			kept, conflict := s.visitWatches(list, failed, lifetime)
			if s.vars[failed.Var()].watches[failed&1][lifetime] = kept; conflict != nil {
				return conflict
			}
		}
	}
	return nil
}

// visitWatches moves on the watches of a literal that has become false, and returns those that stay.
func (s *Solver) visitWatches(list []*clause, failed Lit, lifetime int) (kept []*clause, conflict *clause) {
	n := 0
clauses:
	for i, c := range list {
		if c.withdrawn() {
			continue
		}
		lits := c.lits
		if lits[0] == failed {
			lits[0], lits[1] = lits[1], failed
		}
		if !s.holds[lits[0]] {
			for k := 2; k < len(lits); k++ {
				if !s.holds[lits[k].Not()] {
					lits[1], lits[k] = lits[k], failed
					s.watch(c, 1, lifetime)
					continue clauses
				}
			}
			if s.holds[lits[0].Not()] {
				return list[:n+copy(list[n:], list[i:])], c
			}
			s.assign(lits[0], c)
		}
		list[n] = c
		n++
	}
	return list[:n], nil
}

// decide makes a variable true for a clause that fails if all open variables are
// false. After propagation only a clause with several positive literals can.
func (s *Solver) decide() bool {
	for ; s.chosen < len(s.trail); s.chosen++ {
		l := s.trail[s.chosen]
		if l.Negative() {
			continue
		}
		for _, list := range s.vars[l.Var()].choices {
			s.Work += len(list)
			for _, c := range list {
				if choice := s.choice(c); choice != True {
					s.levels = append(s.levels, len(s.trail))
					s.assign(choice, nil)
					return true
				}
			}
		}
	}
	return false
}

// choice returns the open variable of lowest number in a clause that needs one to be true, or else True.
func (s *Solver) choice(c *clause) Lit {
	choice := True
	for _, l := range c.lits {
		switch {
		case s.holds[l.Not()]:
		case s.holds[l] || l.Negative():
			return True
		case choice == True || l < choice:
			choice = l
		}
	}
	if c.withdrawn() {
		return True
	}
	return choice
}

// learn resolves a conflict up to its first unique implication point, and jumps
// back. Literals of level 0 stay in the clause, so that Sources finds their reasons.
func (s *Solver) learn(conflict *clause) {
	s.visit++
	learnt := &clause{lits: []Lit{True, True.Not()}}
	s.vars[True.Var()].visited = s.visit
	back, open, at := 0, 0, len(s.trail)
	for c := conflict; ; c = s.vars[s.trail[at].Var()].reason {
		learnt.parents = append(learnt.parents, c)
		s.Work += len(c.lits)
		for _, l := range c.lits {
			x := &s.vars[l.Var()]
			if x.visited == s.visit {
				continue
			}
			if x.visited = s.visit; int(x.level) == len(s.levels) {
				open++
			} else if learnt.lits = append(learnt.lits, l); int(x.level) > back {
				back, learnt.lits[1], learnt.lits[len(learnt.lits)-1] = int(x.level), l, learnt.lits[1]
			}
		}
		for at--; s.vars[s.trail[at].Var()].visited != s.visit; {
			at--
		}
		if open--; open == 0 {
			break
		}
	}
	learnt.lits[0] = s.trail[at].Not()
	s.backtrack(back)
	s.watch(learnt, 0, passing)
	s.watch(learnt, 1, passing)
	s.assign(learnt.lits[0], learnt)
}

// Sources calls yield, perhaps repeatedly, with each source that the refutation rests on.
func (s *Solver) Sources(yield func(*Source)) {
	s.visit++
	s.explain(s.conflict, yield)
}

func (s *Solver) explain(c *clause, yield func(*Source)) {
	s.credit(c, yield)
	for _, l := range c.lits {
		if x := &s.vars[l.Var()]; x.visited != s.visit {
			if x.visited = s.visit; x.reason != nil {
				s.explain(x.reason, yield)
			}
		}
	}
}

func (s *Solver) credit(c *clause, yield func(*Source)) {
	if c.visited == s.visit {
		return
	}
	if c.visited = s.visit; c.source != nil {
		yield(c.source)
	}
	for _, parent := range c.parents {
		s.credit(parent, yield)
	}
}
