package explore

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// deed is a step that means the same when other steps are dropped: a rule, the
// lasting numbers of the nodes that it matches, and the first one of those that it makes.
type deed struct {
	rule  *rule
	nodes []int32
	born  int32
	match int32 // which listed match it was when it was last done
}

// shortener drops steps from a run to an error.
type shortener struct {
	*stepper
	start, state State
	first        []int32 // the lasting numbers of the start's nodes
	numbered     int32
}

// shorten returns a run that is r less some steps and still reaches an error, with
// that error. It tries to drop ever shorter stretches, as far as the budget goes.
func (m *Machine) shorten(ctx context.Context, r run, failure, budget int) (run, int) {
	s := shortener{stepper: newStepper(m)}
	s.begin(ctx, budget)
	s.start.load(m, r.start)
	for ; int(s.numbered) < s.start.nodes; s.numbered++ {
		s.first = append(s.first, s.numbered)
	}
	deeds := make([]deed, len(r.moves))
	for i, step := range r.moves {
		deeds[i] = deed{rule: m.rules[step.rule], match: step.match, born: none}
	}
	deeds, found := s.attempt(deeds)
	if found == graph.Undefined {
		return r, failure
	}
	for before := 0; before != len(deeds); {
		before = len(deeds)
		for stretch := max(len(deeds)/2, 1); stretch > 0; stretch -= 1 + (stretch-1)/3 {
			for at := len(deeds) - stretch; at >= 0 && !s.halted; at -= 1 + stretch/4 {
				if fewer, e := s.attempt(slices.Concat(deeds[:at], deeds[at+stretch:])); e != graph.Undefined {
					deeds, found, at = fewer, e, min(at, len(fewer)-stretch+1)
				}
			}
		}
	}
	r.moves = nil
	for _, d := range deeds {
		r.moves = append(r.moves, move{int32(d.rule.number), d.match})
	}
	return r, found
}

// attempt does those of the deeds that can be done, until an error shows. It returns them and the error.
func (s *shortener) attempt(deeds []deed) (done []deed, failure int) {
	s.state.copyOf(&s.start)
	s.look(&s.state)
	numbers, done := s.first, deeds[:0]
	for _, d := range deeds {
		if !s.choose(&d, numbers) {
			continue
		}
		nodes := s.prepare(int(d.match))
		if d.born == none {
			d.born, s.numbered = s.numbered, s.numbered+int32(len(s.born))
		}
		next := d.born - 1
		numbers = follow(s.stepper, numbers, nodes, func(string) int32 { next++; return next })
		if s.halted || !s.commit(&s.state, s.m.mostEdges+mostParallelInWalk) {
			break
		}
		done = append(done, d)
		s.look(&s.state)
		if failure, _ := s.firstError(); failure != graph.Undefined { // an order that fails does so again in the replay
			return done, failure
		}
	}
	return nil, graph.Undefined
}

// choose finds the match of a deed, and reports whether there is one. If its own
// nodes no longer match, it takes the match that has most of them.
func (s *shortener) choose(d *deed, numbers []int32) bool {
	matches := s.list(d.rule)
	if matches == 0 {
		return false
	}
	if d.born != none {
		best, most := 0, -1
		for match := range matches {
			same := 0
			for i, v := range s.match(match) {
				if numbers[v] == d.nodes[i] {
					same++
				}
			}
			if same > most || same == most && match == int(d.match) {
				best, most = match, same
			}
		}
		if d.match = int32(best); most == len(d.nodes) {
			return true
		}
	}
	d.nodes = nil
	for _, v := range s.match(int(d.match)) {
		d.nodes = append(d.nodes, numbers[v])
	}
	return true
}
