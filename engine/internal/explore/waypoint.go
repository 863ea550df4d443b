package explore

import "slices"

// waypoint is a place on an earlier run, from which another may go on.
type waypoint struct {
	state State
	run   run
}

// remember keeps, for each rule, a few of the places to which it has led, chosen evenly among all.
func (w *Walker) remember() {
	const most, longest = 8, 500
	moves := w.run.moves
	if len(moves) == 0 || len(moves) > longest {
		return
	}
	if w.waypoints == nil {
		w.waypoints = make([][]waypoint, len(w.rules))
	}
	rule := moves[len(moves)-1].rule
	i := len(w.waypoints[rule])
	if i == 0 {
		w.remembered = append(w.remembered, rule)
	}
	if i < most {
		w.waypoints[rule] = append(w.waypoints[rule], waypoint{})
	} else if i = w.below(w.Fired[rule]); i >= most {
		return
	}
	m := &w.waypoints[rule][i]
	m.state.copyOf(&w.state)
	m.run = run{start: w.run.start, initial: w.run.initial, moves: append(m.run.moves[:0], moves...)}
	w.x.work += 5 + len(moves)/8
}

// resume starts a run at a remembered place, most likely one after a rule that seldom
// applies. It returns how many set-up steps may follow, or false if there is no such place.
func (w *Walker) resume() (setupSteps int, ok bool) {
	if len(w.remembered) == 0 {
		return 0, false
	}
	var drawn [3]int32
	for i := range drawn {
		drawn[i] = w.remembered[w.below(len(w.remembered))]
	}
	waypoints := w.waypoints[slices.MinFunc(drawn[:], func(a, b int32) int { return w.Fired[a] - w.Fired[b] })]
	m := &waypoints[w.below(len(waypoints))]
	w.state.copyOf(&m.state)
	w.run, w.Deadlock = run{start: m.run.start, initial: m.run.initial, moves: append(w.run.moves[:0], m.run.moves...)}, false
	w.x.work += 10 + len(w.rules)/4
	if w.state.setup {
		setupSteps = w.below(2*len(w.x.m.System.Setup) + 1)
	}
	return setupSteps, true
}
