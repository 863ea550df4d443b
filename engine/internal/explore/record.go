package explore

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// takeIn records the successors of the next visit.
func (s *Search) takeIn(ctx context.Context, e expansion) error {
	from, successors := s.visits.at(s.next), e.by.successors[e.start:e.end]
	s.work += e.work
	for i := range successors {
		next := &successors[i]
		if next.id == leftOut {
			s.Piled = s.Piled || next.failure == piled
			continue
		}
		id, err := s.reach(ctx, *next, e.by.text[next.start:next.end], visit{parent: int32(s.next), rule: next.rule, setup: int(next.rule) >= s.m.main})
		if next.id = int32(id); err != nil || s.full {
			s.count(from, successors[:i])
			return err
		}
	}
	if !e.whole {
		return nil
	}
	s.count(from, successors)
	if !from.again {
		if s.Expanded++; len(successors) == 0 || int(successors[0].rule) >= s.m.main {
			s.Deadlocks++
			s.note(from.id, Deadlock)
		}
	}
	if s.next++; s.next == s.level && s.next < s.visits.count {
		s.Depth, s.level = s.Depth+1, s.visits.count
	}
	return nil
}

// count counts the different successors by each rule.
func (s *Search) count(from visit, successors []successor) {
	for i, next := range successors {
		if s.targets = append(s.targets, next.id); i+1 < len(successors) && successors[i+1].rule == next.rule {
			continue
		}
		slices.Sort(s.targets)
		for _, to := range slices.Compact(s.targets) {
			if s.Fired[next.rule]++; to == leftOut {
				s.LeftOut++
				if int(next.rule) < s.m.main {
					s.note(from.id, Open)
				}
			} else if s.options.Step != nil {
				s.options.Step(int(from.id), int(next.rule), int(to))
			}
		}
		s.targets = s.targets[:0]
	}
}

func (s *Search) note(id int32, kind Kind) {
	if s.options.Note != nil {
		s.options.Note(int(id), kind)
	}
}

// reach returns the number of a successor, which it stores and queues if it is new.
func (s *Search) reach(ctx context.Context, next successor, text []byte, v visit) (int, error) {
	id := int(next.id)
	if id == none {
		var work int
		id, work = s.graphs.find(ctx, text, next.hash)
		s.work += work
	}
	if v.id, v.again = int32(id), id != none; v.again {
		if v.setup && !s.graphs.at(id).setup {
			s.graphs.at(id).setup = true
			s.visits.add(v)
			s.note(v.id, Initial)
		}
		return id, nil
	}
	if s.full = s.States == s.options.MaxStates; s.full || ctx.Err() != nil {
		return none, context.Cause(ctx)
	}
	if next.failure == untested || s.options.Visit != nil || s.novelty != nil {
		s.state.decode(s.m, text)
		s.state.setup = v.setup && len(s.m.System.Setup) > 0
	}
	if next.failure == untested {
		x := s.workers[0].tester
		x.work = 0
		x.begin(ctx, math.MaxInt)
		x.look(&s.state)
		found, err := x.firstError()
		if err != nil || x.halted {
			return none, cmp.Or(err, context.Cause(ctx))
		}
		next.failure, s.work = int32(found), s.work+x.work
	}
	if s.novelty != nil && next.failure == graph.Undefined {
		novel, work := s.novelty.isNew(&s.state)
		if s.work += work; !novel && v.parent != none {
			return leftOut, nil
		}
	}
	id = s.graphs.add(text, next.hash)
	v.id, s.graphs.at(id).setup = int32(id), v.setup
	s.visits.add(v)
	s.States++
	if s.options.Visit != nil {
		s.options.Visit(&s.state)
	}
	if v.setup {
		s.note(v.id, Initial)
	}
	if next.failure != graph.Undefined {
		if s.Failing++; s.Failing == 1 {
			s.failure = failure{s.visits.count - 1, int(next.failure)}
		}
		s.note(v.id, Failing)
	}
	return id, nil
}
