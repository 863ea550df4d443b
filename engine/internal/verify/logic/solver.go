package logic

import (
	"context"
	"slices"
)

// literal is twice a propositional variable, plus one if it is negated. Variable 0 is always true.
type literal int32

const (
	yes literal = 0
	no  literal = 1
)

func (l literal) not() literal  { return l ^ 1 }
func (l literal) variable() int { return int(l >> 1) }

// solver is a plain SAT solver that learns a clause from each conflict. It guesses only
// "false", so all that is true in its models has a reason, and the refuter has little to look at.
type solver struct {
	assigned []bool        // by literal
	watches  [][][]literal // by literal: the clauses that have it in one of their first two places
	level    []int         // by variable
	reason   [][]literal   // by variable: the clause that forced it, with it in the first place
	seen     []bool        // by variable, while a conflict is analysed

	trail      []literal
	guesses    []int // where on the trail each level starts
	propagated int
	refuted    bool // the clauses have no model, whatever is assumed
}

func newSolver() *solver {
	s := &solver{}
	s.assign(s.fresh(), nil)
	return s
}

// fresh returns the positive literal of a further variable.
func (s *solver) fresh() literal {
	s.assigned, s.watches = append(s.assigned, false, false), append(s.watches, nil, nil)
	s.level, s.reason, s.seen = append(s.level, 0), append(s.reason, nil), append(s.seen, false)
	return literal(len(s.assigned) - 2)
}

// settled returns yes or no if the clauses are known to force that value on l, and otherwise l.
func (s *solver) settled(l literal) literal {
	switch {
	case s.assigned[l]:
		return yes
	case s.assigned[l.not()]:
		return no
	}
	return l
}

// add takes a clause for good.
func (s *solver) add(literals ...literal) {
	clause := make([]literal, 0, len(literals))
	for _, l := range literals {
		if s.assigned[l] || slices.Contains(clause, l.not()) {
			return
		} else if !s.assigned[l.not()] && !slices.Contains(clause, l) {
			clause = append(clause, l)
		}
	}
	switch len(clause) {
	case 0:
		s.refuted = true
	case 1:
		s.assign(clause[0], nil)
		s.refuted = s.refuted || s.propagate() != nil
	default:
		s.watch(clause)
	}
}

func (s *solver) watch(clause []literal) {
	for _, l := range clause[:2] {
		s.watches[l] = append(s.watches[l], clause)
	}
}

func (s *solver) assign(l literal, reason []literal) {
	s.assigned[l], s.level[l.variable()], s.reason[l.variable()] = true, len(s.guesses), reason
	s.trail = append(s.trail, l)
}

// propagate assigns what the clauses force, and returns a clause that has become false, or nil.
func (s *solver) propagate() []literal {
	for ; s.propagated < len(s.trail); s.propagated++ {
		lost := s.trail[s.propagated].not()
		list := s.watches[lost]
		for i := 0; i < len(list); i++ {
			clause := list[i]
			if clause[0] == lost {
				clause[0], clause[1] = clause[1], lost
			}
			if s.assigned[clause[0]] {
				continue
			}
			k := 2
			for k < len(clause) && s.assigned[clause[k].not()] {
				k++
			}
			switch {
			case k < len(clause):
				clause[1], clause[k] = clause[k], lost
				s.watches[clause[1]] = append(s.watches[clause[1]], clause)
				list[i] = list[len(list)-1]
				list = list[:len(list)-1]
				s.watches[lost] = list
				i--
			case s.assigned[clause[0].not()]:
				return clause
			default:
				s.assign(clause[0], clause)
			}
		}
	}
	return nil
}

func (s *solver) backtrack(level int) {
	if level < len(s.guesses) {
		start := s.guesses[level]
		for _, l := range s.trail[start:] {
			s.assigned[l] = false
		}
		s.trail, s.guesses, s.propagated = s.trail[:start], s.guesses[:level], start
	}
}

// learn resolves a conflict until one literal of the latest level is left, jumps
// back to where the resulting clause forces that literal, and assigns it.
func (s *solver) learn(conflict []literal) {
	learnt, open, at := []literal{no}, 0, len(s.trail)
	for {
		for _, l := range conflict {
			if v := l.variable(); !s.seen[v] && s.level[v] > 0 {
				if s.seen[v] = true; s.level[v] == len(s.guesses) {
					open++
				} else {
					learnt = append(learnt, l)
				}
			}
		}
		for at--; !s.seen[s.trail[at].variable()]; {
			at--
		}
		s.seen[s.trail[at].variable()] = false
		if open--; open == 0 {
			break
		}
		conflict = s.reason[s.trail[at].variable()][1:]
	}
	learnt[0] = s.trail[at].not()
	level := 0
	for i := 1; i < len(learnt); i++ {
		v := learnt[i].variable()
		if s.seen[v] = false; s.level[v] > level {
			level, learnt[1], learnt[i] = s.level[v], learnt[i], learnt[1]
		}
	}
	if s.backtrack(level); len(learnt) > 1 {
		s.watch(learnt)
	}
	s.assign(learnt[0], learnt)
}

// assume opens a level for each assumption that has none yet, until a clause is false.
// It reports false if an assumption is.
func (s *solver) assume(assumptions []literal) (conflict []literal, ok bool) {
	for conflict = s.propagate(); conflict == nil && len(s.guesses) < len(assumptions); conflict = s.propagate() {
		l := assumptions[len(s.guesses)]
		if s.assigned[l.not()] {
			return nil, false
		}
		if s.guesses = append(s.guesses, len(s.trail)); !s.assigned[l] {
			s.assign(l, nil)
		}
	}
	return conflict, true
}

// plainlyRefutes reports whether propagation alone shows that the assumptions cannot all hold.
func (s *solver) plainlyRefutes(assumptions []literal) bool {
	if s.refuted {
		return true
	}
	defer s.backtrack(0)
	conflict, ok := s.assume(assumptions)
	return !ok || conflict != nil
}

// solve appends the true variables of a model in which the assumptions hold, or reports that there
// is none. If the context is cancelled, it reports an empty model.
func (s *solver) solve(ctx context.Context, assumptions []literal, model []int) ([]int, bool) {
	defer s.backtrack(0)
	for next := yes; !s.refuted; {
		conflict, ok := s.assume(assumptions)
		switch {
		case !ok:
			return model, false
		case conflict != nil && len(s.guesses) == 0:
			s.refuted = true
		case conflict != nil:
			if ctx.Err() != nil {
				return model, true
			}
			s.learn(conflict)
			next = yes
		default:
			for int(next) < len(s.assigned) && (s.assigned[next] || s.assigned[next.not()]) {
				next += 2
			}
			if int(next) == len(s.assigned) {
				return s.appendTrue(model), true
			}
			s.guesses = append(s.guesses, len(s.trail))
			s.assign(next.not(), nil)
		}
	}
	return model, false
}

func (s *solver) appendTrue(variables []int) []int {
	for _, l := range s.trail {
		if l&1 == 0 {
			variables = append(variables, l.variable())
		}
	}
	return variables
}
