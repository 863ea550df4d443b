package explore

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
)

const (
	// mostParallelInWalk ends a run that piles up so many more parallel edges than an initial graph has.
	mostParallelInWalk = 1 << 10
	shorteningWork     = 4_000_000
)

// Walk describes one random run.
type Walk struct {
	Steps    int // the most steps to take, set-up steps aside
	MaxNodes int // if positive, no step is taken that leads to more nodes than this and than before; NoNodes allows none
	Work     int // if positive, the run ends after about so much work

	// From, if set, is the graph to start at, in place of an initial graph and set-up
	// steps. A trace then starts there too, and its Initial is graph.Undefined.
	From *graph.Graph

	// Biased gives each rule a random weight for this run. Runs then differ more, and reach
	// graphs that take many steps by some rules and none by others.
	Biased bool

	// Curious prefers the rules that this walker has never fired. When one fires, Steps counts
	// from there, and the node that it may make is allowed beyond MaxNodes.
	Curious bool

	// Remember lets later runs go on from places on this one, which must not have a From. Resume
	// makes it such a later run. Together they spend more steps behind the rules that seldom apply.
	Remember, Resume bool

	// Visit is called for the start and after each step. It returns false to end the run.
	Visit func(*State) bool
}

// Walker takes random runs: at each step it chooses a rule that applies, then one
// of its matches. The runs depend only on the seed and on the walks asked for.
type Walker struct {
	// Fired counts the steps by each rule, and then each set-up rule.
	Fired []int
	// Deadlock says that the last run ended where no rule applies, not even one that would pass MaxNodes.
	Deadlock bool
	// LeftOut counts the steps that were not taken for their size.
	LeftOut int

	x       *stepper
	random  uint64
	state   State
	starts  []State
	run     run
	rules   []*rule // in an order that changes as they are drawn
	bias    uint64  // unless it is 0, it gives the rules their weights in this run
	curious bool
	runs    uint // how many Vary has described
	grows   bool // some rule other than a set-up rule makes nodes

	waypoints  [][]waypoint // by rule
	remembered []int32      // the rules that have any
}

// NewWalker returns a walker, which is for one goroutine.
func (m *Machine) NewWalker(seed uint64) *Walker {
	w := &Walker{x: newStepper(m), random: graph.Mix(seed + 1), rules: slices.Clone(m.rules), Fired: make([]int, len(m.rules))}
	w.starts = make([]State, len(m.System.Initial))
	for i, g := range m.System.Initial {
		w.starts[i].load(m, g)
	}
	w.grows = slices.ContainsFunc(m.rules[:m.main], (*rule).grows)
	return w
}

// Work returns the work of all runs so far.
func (w *Walker) Work() int { return w.x.work }

// below returns a random number below n.
func (w *Walker) below(n int) int {
	w.random += 0x9E3779B97F4A7C15
	high, _ := bits.Mul64(graph.Mix(w.random), uint64(n))
	return int(high)
}

// Vary describes the next of an endless series of runs, with up to so many nodes if that is
// positive. Most are short and keep the graph small, as most faults show there; a few go far.
func (w *Walker) Vary(maxNodes int) Walk {
	const usualSteps, usualRoom = 48, 7
	w.runs++
	rarity, start := min(bits.TrailingZeros(w.runs), 24), 0
	for i := range w.starts {
		start = max(start, w.starts[i].nodes)
	}
	nodes := start + 2 + w.below(usualRoom+(1<<(rarity/2)&^3))
	if maxNodes != 0 && (nodes > maxNodes || rarity > 1) {
		nodes = maxNodes
	}
	return Walk{Steps: usualSteps << (2 * rarity / 3), MaxNodes: nodes, Biased: w.below(3) == 0}
}

// Run takes one run. If that meets an error, it ends there, and Run returns a trace to an error, less needless steps.
func (w *Walker) Run(ctx context.Context, walk Walk) (*result.Trace, error) {
	x, m, nodes := w.x, w.x.m, nodeCap(walk.MaxNodes)
	x.begin(ctx, cmp.Or(max(walk.Work, 0), math.MaxInt))
	setupSteps, setupNodes := w.start(walk, nodes)
	if w.bias, w.curious = 0, walk.Curious; walk.Biased {
		w.bias = w.random | 1
	}
	for steps, moves := 0, len(w.run.moves); w.run.start != nil; {
		if walk.Remember && len(w.run.moves) > moves {
			w.remember()
		}
		x.look(&w.state)
		failure, err := x.firstError()
		if err != nil {
			return nil, err
		}
		goOn := walk.Visit == nil || walk.Visit(&w.state)
		if failure != graph.Undefined {
			shorter, failure := m.shorten(ctx, w.run, failure, shorteningWork)
			return m.trace(ctx, shorter, failure)
		}
		if goOn && setupSteps > 0 && w.step(true, setupNodes) {
			setupSteps--
		} else if setupSteps, steps = 0, steps+1; !goOn || steps > walk.Steps || !w.step(false, nodes) {
			break
		} else if w.curious && w.Fired[x.rule.number] == 1 {
			steps = 0
		}
	}
	return nil, context.Cause(ctx)
}

// start chooses where a run starts, how many set-up steps it takes, and how many nodes those may lead to.
func (w *Walker) start(walk Walk, nodes int) (setupSteps, setupNodes int) {
	if walk.Resume {
		if setupSteps, ok := w.resume(); ok {
			return setupSteps, nodes
		}
	}
	m := w.x.m
	w.run, w.Deadlock = run{start: walk.From, initial: graph.Undefined, moves: w.run.moves[:0]}, false
	if walk.From != nil {
		w.state.load(m, walk.From)
		w.state.setup = false
	}
	if w.x.work += 10; walk.From != nil || len(w.starts) == 0 {
		return 0, 0
	}
	w.run.initial = w.below(len(w.starts))
	w.run.start = m.System.Initial[w.run.initial]
	w.state.copyOf(&w.starts[w.run.initial])
	w.x.work += (len(w.state.bits) + len(w.state.links)) / 16
	if w.state.setup = len(m.System.Setup) > 0; !w.state.setup {
		return 0, 0
	}
	const usual = 8 // nodes, where there is no cap
	room := max(nodes-w.state.nodes, 0)
	if nodes == math.MaxInt {
		room = usual
	}
	if setupNodes = nodes; w.grows && w.below(4) > 0 {
		setupNodes = w.state.nodes + max(w.below(room+1), w.below(room+1)) // leaves room for what the other rules make
	}
	most := 2*min(room, 1<<16) + 2*len(m.System.Setup)
	return max(w.below(most+1), w.below(most+1)), setupNodes
}

// step applies a set-up rule or one of the others, and reports whether the run can go on.
func (w *Walker) step(setup bool, mostNodes int) bool {
	x, blocked, rules := w.x, false, w.rules[:w.x.m.main]
	if setup {
		rules = w.rules[x.m.main:]
	} else if x.m.index != nil {
		rules = x.candidates()
	}
	// What one rare rule has made is often what the next one needs, and is soon undone by others.
	if moves := w.run.moves; w.curious && len(moves) > 0 && w.Fired[moves[len(moves)-1].rule] == 1 {
		for _, r := range rules {
			if x.work++; w.Fired[r.number] > 0 || x.halted {
				continue
			}
			if matches := x.list(r); matches > 0 {
				match := w.below(matches)
				x.prepare(match)
				return !x.halted && w.fire(r, match)
			}
		}
	}
	for left := len(rules); left > 0 && !x.halted; {
		i := w.below(left)
		r := rules[i]
		if (w.bias != 0 || w.curious) && left > 1 && w.putsOff(r) {
			x.work++
			continue
		}
		if matches := x.list(r); matches > 0 {
			match := w.below(matches)
			if nodes := x.prepare(match); x.halted {
				break
			} else if nodes <= max(mostNodes, w.state.nodes) || w.curious && w.Fired[r.number] == 0 {
				return w.fire(r, match)
			}
			blocked = true
			w.LeftOut++
		}
		left--
		rules[i], rules[left] = rules[left], r
	}
	w.Deadlock = !blocked && !x.halted && !setup
	return false
}

// fire takes the step that has been prepared, and reports whether the run can go on.
func (w *Walker) fire(r *rule, match int) bool {
	w.Fired[r.number]++
	w.run.moves = append(w.run.moves, move{int32(r.number), int32(match)})
	return w.x.commit(&w.state, w.x.m.mostEdges+mostParallelInWalk) || w.overflow()
}

// putsOff reports whether a rule that was drawn is put back. In a biased run, half of the rules have
// the weights 1, 1/2 and so on, down to 1/32. In one that is only curious, those that have fired have 1/4.
func (w *Walker) putsOff(r *rule) bool {
	if w.curious && w.Fired[r.number] == 0 {
		return false
	} else if w.bias == 0 {
		return w.below(4) > 0
	}
	rarity := graph.Mix(w.bias+uint64(r.number)) % 12
	return rarity < 6 && w.below(1<<rarity) > 0
}

// overflow ends a run whose last step made too many parallel edges.
func (w *Walker) overflow() bool {
	w.LeftOut++
	w.run.moves, w.x.halted = w.run.moves[:len(w.run.moves)-1], true
	return false
}

// Trace returns the replayed run to the state that was visited last. It may be
// called during a visit. Its Error is graph.Undefined, and it has no Found.
func (w *Walker) Trace(ctx context.Context) (*result.Trace, error) {
	return w.x.m.trace(ctx, w.run, graph.Undefined)
}
