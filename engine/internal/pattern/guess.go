package pattern

import "slices"

// guesser makes one guess: a cube that the model of a question has and the samples lack, of
// least cost. That is a hitting set problem, whose sets are found as guesses turn out to be sampled.
type guesser struct {
	*attempt
	needed []bool // by variable
	dearer int    // what a literal that is not needed costs on top
	tries  int    // how many more sets of literals it may try in the search for the cheapest
	end    int    // the work at which it gives up

	// Memory that each guess uses again.
	memory []*view
	used   int
	chosen cube
	plan   plan
	ranked [2 * never][]literal
}

// The limits on one guess. Half of the work may go into finding the cheapest.
const (
	mostGuessing = 4_000_000
	mostTries    = 4000
)

// guess returns a cube of the attempt's language that the question's model has and no sampled graph has, or nil.
// It also returns the predicates that the cube has although the question does not need them.
func (g *guesser) guess(dearer int) (*cube, []*predicate) {
	g.needed = append(g.needed[:0], make([]bool, len(g.v.atoms))...)
	for _, l := range g.q.needed {
		g.needed[l.Var()] = true
	}
	g.dearer, g.tries = dearer, mostTries
	g.end = g.v.work + mostGuessing
	c, w := g.search()
	if c == nil {
		return nil, nil
	}
	var b binding
	for u, n := range w.nodes {
		b[u] = uint8(n.index)
	}
	var idle []*predicate
	for _, l := range c.lits {
		if x := l.pred.find(l.on(&b)); int(x) >= len(g.needed) || !g.needed[x] {
			idle = append(idle, l.pred)
		}
	}
	return c, idle
}

// search tries all guesses by rising cost while that is little work, and then settles for a good one.
func (g *guesser) search() (*cube, *view) {
	views := g.views()
	for bound := neededCost; g.tries > 0 && len(views) > 0 && bound <= g.nodes*nodeCost+g.literals*g.otherCost; bound++ {
		for _, w := range views {
			if budget := bound - nodeCost*len(w.nodes); budget >= neededCost && g.tries > 0 {
				g.fill(w)
				if c := g.cheapest(w, literalSet{}, literalSet{}, budget, g.literals); c != nil {
					return c, w
				}
			}
		}
		views = slices.DeleteFunc(views, func(w *view) bool { return w.sampled })
	}
	var best *cube
	var in *view
	for _, w := range views {
		if best != nil && len(w.nodes) > len(best.sorts) || g.v.work > g.end {
			break
		}
		if g.fill(w); !g.isSampled(w) {
			if c := g.greedy(w); c != nil && len(c.lits) <= g.literals && (best == nil || len(c.lits) < len(best.lits)) {
				best, in = c, w
			}
		}
	}
	return best, in
}

// cheapest extends the chosen literals to a guess, within a budget and without the banned ones.
func (g *guesser) cheapest(w *view, chosen, banned literalSet, budget, room int) *cube {
	const long = 40
	if g.tries--; g.v.work > g.end-mostGuessing/2 {
		g.tries = -1
	}
	if w.tried++; w.sampled || g.tries < 0 || w.tried > long && g.isSampled(w) {
		return nil
	}
	g.q.work += 4 + len(w.demands)/2
	var options literalSet
	fewest, last := mostLiterals+1, budget < 2*neededCost || room == 1
	for i := range w.demands {
		if w.demands[i].meets(&chosen) {
			continue
		}
		open := w.demands[i].without(&banned)
		if last && fewest <= mostLiterals { // one literal must meet all that is left
			options = options.without(&literalSet{^open[0], ^open[1], ^open[2], ^open[3]})
		} else if n := open.size(); n < fewest {
			options, fewest = open, n
		}
	}
	if fewest > mostLiterals {
		if c := g.test(w, chosen); c != nil {
			return c
		}
		options = w.demands[len(w.demands)-1].without(&banned)
	}
	for i := range options.all {
		if w.costs[i] > budget || room == 0 {
			break
		}
		more := chosen
		more.add(i)
		if c := g.cheapest(w, more, banned, budget-w.costs[i], room-1); c != nil {
			return c
		}
		banned.add(i)
	}
	return nil
}

// test returns the cube of the chosen literals if it will do as a guess. Otherwise it adds a demand that they do not meet.
func (g *guesser) test(w *view, chosen literalSet) *cube {
	c := &g.chosen
	c.sorts, c.lits = w.sorts, c.lits[:0]
	for i := range chosen.all {
		c.lits = append(c.lits, w.lits[i])
	}
	m := g.find(g.plan.set(c, 0))
	if m == nil {
		if c = g.q.newCube(c.sorts, c.lits, 0); !g.refuted[c.key(0)] {
			return c
		}
	}
	var demand literalSet
	for i, l := range w.lits {
		if !chosen.has(i) && (m == nil || !m.agrees(l)) {
			demand.add(i)
		}
	}
	g.q.work += 50 + 2*len(w.lits)
	w.demands, w.sampled = append(w.demands, demand), demand.size() == 0
	return nil
}

// isSampled reports whether a sampled graph has the whole view, so that it holds no guess.
func (g *guesser) isSampled(w *view) bool {
	if !w.sampled && !w.lacking {
		w.sampled = g.find(g.plan.set(&cube{w.sorts, w.lits}, 0)) != nil
		w.lacking = !w.sampled
	}
	return w.sampled
}

// greedy returns a guess that is small, if not the cheapest, or nil.
func (g *guesser) greedy(w *view) *cube {
	for g.v.work < g.end {
		chosen := w.cover()
		if w.cost(chosen) > g.literals*g.otherCost+1 || slices.ContainsFunc(w.demands, func(d literalSet) bool { return !d.meets(&chosen) }) {
			break
		}
		g.q.work += len(w.demands) * chosen.size() * 10
		if c := g.test(w, chosen); c != nil {
			return c
		}
	}
	return nil
}

// cover meets as many demands as it can, each time by the literal that meets the most for its cost.
func (w *view) cover() (chosen literalSet) {
	for {
		var met [mostLiterals]int
		for _, demand := range w.demands {
			if !demand.meets(&chosen) {
				for i := range demand.all {
					met[i]++
				}
			}
		}
		best := 0
		for i, cost := range w.costs {
			if met[i]*w.costs[best] > met[best]*cost {
				best = i
			}
		}
		if met[best] == 0 {
			break
		}
		chosen.add(best)
	}
	for i := range chosen.all {
		var one literalSet
		one.add(i)
		if rest := chosen.without(&one); !slices.ContainsFunc(w.demands, func(d literalSet) bool { return d.has(i) && !d.meets(&rest) }) {
			chosen = rest
		}
	}
	return chosen
}
