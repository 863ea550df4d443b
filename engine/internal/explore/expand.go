package explore

import (
	"context"

	"github.com/hypercover/hypercover/engine/graph"
)

// mostParallel is the most parallel edges that a search lets a step make, beyond those of the initial graphs.
const mostParallel = 1 << 20

// worker finds the successors of a search's graphs, for one goroutine.
type worker struct {
	*stepper
	tester *stepper // for errors, so that the matches of a rule stay listed
	normalizer
	state, next State
	text        []byte
	successors  []successor
	spent       int // the work in this batch
	_           [64]byte
}

// successor is a step to a graph that is either stored or a part of the worker's text.
type successor struct {
	rule, id   int32
	failure    int32 // its error, or graph.Undefined, or untested
	start, end int
	hash       uint64
}

const (
	untested = -2
	piled    = -3 // in place of the error of a successor that is left out for its parallel edges
	leftOut  = -2 // in place of a successor's number
)

// expansion is the successors of one graph, as a range of a worker's list.
type expansion struct {
	by         *worker
	start, end int
	work       int
	whole      bool // the budget allowed for all of them
}

func newWorker(m *Machine) *worker { return &worker{stepper: newStepper(m), tester: newStepper(m)} }

// expand lists the successors of a visit, as far as the budget goes. It only reads the search.
func (w *worker) expand(ctx context.Context, s *Search, v visit, budget int) expansion {
	e, before := expansion{by: w, start: len(w.successors)}, w.stepper.work
	w.begin(ctx, budget)
	w.state.decode(w.m, s.graphs.text(int(v.id)))
	w.look(&w.state)
	w.findTwins(inNormalForm)
	rules := w.m.rules
	switch {
	case v.again:
		rules = rules[w.m.main:]
	case !v.setup && w.m.index != nil:
		rules = w.candidates()
	case !v.setup:
		rules = rules[:w.m.main]
	}
	for _, r := range rules {
		for move := range w.list(r) {
			next := w.step(s, move)
			if w.halted {
				break
			}
			w.successors = append(w.successors, next)
		}
	}
	e.end, e.work, e.whole = len(w.successors), w.stepper.work-before, !w.halted
	w.spent += e.work
	return e
}

func (w *worker) step(s *Search, move int) successor {
	next := successor{rule: int32(w.rule.number), id: leftOut}
	if nodes := w.prepare(move); w.halted || nodes > s.options.MaxNodes {
		return next
	}
	if w.next.copyOf(&w.state); !w.commit(&w.next, w.m.mostEdges+mostParallel) {
		next.failure = piled
		return next
	}
	next.start, next.failure, w.normalizer.work = len(w.text), untested, 0
	w.text, next.hash = w.encode(w.text, &w.next)
	id, work := s.graphs.find(w.ctx, w.text[next.start:], next.hash)
	next.end, next.id, work = len(w.text), int32(id), work+w.normalizer.work
	if next.id != none {
		w.text, next.end = w.text[:next.start], next.start
	} else if w.m.order.Declared() { // any other order may be a script, which only one goroutine can run
		w.tester.work = 0
		w.tester.begin(w.ctx, w.limit-w.stepper.work)
		w.tester.look(&w.next)
		if failure, err := w.tester.firstError(); err == nil && (failure != graph.Undefined || !w.tester.halted) {
			next.failure = int32(failure)
		} else {
			w.halted = true
		}
		work += w.tester.work
	}
	w.spend(work)
	return next
}
