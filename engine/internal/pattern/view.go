package pattern

import (
	"math/bits"
	"slices"
)

// The cost of a guess is that of its nodes and its literals. A literal that the question
// needs costs least, since a guess made of those rules out the most models.
const (
	nodeCost    = 2
	neededCost  = 2
	definedCost = 1  // on top
	mostMisled  = 12 // on top, for a predicate that has been in wrong guesses without need
	never       = 24 // no guess pays this much for a literal
)

// view is all that a model says of some of its nodes. A guess on these nodes must take a literal from each
// of its demands: one that holds each node, and one that fails at each place of the sample met so far.
type view struct {
	nodes   []node
	sorts   []int
	lits    []literal // the cheapest first
	costs   []int
	demands []literalSet
	filled  bool
	tried   int
	sampled bool // the sample is known to have the whole view
	lacking bool // it is known not to
}

// views returns one for each small set of the nodes that are there in the model, the smallest first.
func (g *guesser) views() []*view {
	q := g.q
	var nodes []node
	for _, x := range q.model.atoms {
		a := q.atoms[x]
		for i, sort := range a.pred.ends {
			if u := (node{sort, a.args.at(i)}); a.pred.holdsNode(i) && !slices.Contains(nodes, u) && g.price(a.pred, false, g.needed[x]) < never {
				nodes = append(nodes, u)
			}
		}
	}
	slices.SortStableFunc(nodes, func(u, w node) int { return u.sort - w.sort })
	g.used = 0
	views, last := []*view{g.newView(nil)}, []int{-1}
	for i := 0; i < len(views) && len(views[i].nodes) < g.nodes; i++ {
		for next := last[i] + 1; next < len(nodes); next++ {
			w := g.newView(views[i].nodes)
			w.nodes, views, last = append(w.nodes, nodes[next]), append(views, w), append(last, next)
		}
	}
	q.work += 10 * len(views)
	return views
}

// newView returns an empty view of the nodes, in the memory of one from the last guess.
func (g *guesser) newView(nodes []node) *view {
	if g.used == len(g.memory) {
		g.memory = append(g.memory, &view{})
	}
	w := g.memory[g.used]
	*w, g.used = view{nodes: append(w.nodes[:0], nodes...), sorts: w.sorts[:0], lits: w.lits[:0], costs: w.costs[:0], demands: w.demands[:0]}, g.used+1
	return w
}

// price returns what a literal costs.
func (g *guesser) price(p *predicate, absent, needed bool) int {
	if p.id >= len(g.speaks) || !g.speaks[p.id] || absent && (p.kind == setupKind || p.kind == existsKind) {
		return never
	}
	cost := neededCost
	if !needed {
		// A label that has often been in wrong guesses without being needed has little to do with the proof.
		cost = g.otherCost + g.dearer + min(g.misled[p.id], mostMisled)
	}
	if p.kind != definedKind {
		return min(cost, never)
	} else if !absent && !needed && (g.conditions != presentToo || p.nested) {
		return never // it would have to be kept true by witnesses of witnesses
	}
	return min(cost+definedCost, never)
}

// fill lists the literals of a view, the first time that it is needed.
func (g *guesser) fill(w *view) {
	if w.filled {
		return
	}
	var b binding
	for u, n := range w.nodes {
		w.sorts, b[u] = append(w.sorts, n.sort), uint8(n.index)
	}
	all, n := g.sayable(w.sorts), 0
	for _, l := range all {
		x := l.pred.find(l.on(&b))
		l.absent = x == 0 || !g.q.solver.Holds(x)
		if cost := g.price(l.pred, l.absent, int(x) < len(g.needed) && g.needed[x]); cost < never {
			rank := 2 * cost
			if l.absent {
				rank++
			}
			g.ranked[rank], n = append(g.ranked[rank], l), n+1
		}
	}
	n, g.q.work = min(n, mostLiterals), g.q.work+20+2*len(all)
	w.lits, w.costs, w.filled = slices.Grow(w.lits, n), slices.Grow(w.costs, n), true
	w.demands = append(w.demands, make([]literalSet, len(w.nodes))...)
	for rank, lits := range g.ranked {
		for _, l := range lits[:min(len(lits), n-len(w.lits))] {
			for held := l.held(); held != 0; held &= held - 1 {
				w.demands[bits.TrailingZeros(held)].add(len(w.lits))
			}
			w.lits, w.costs = append(w.lits, l), append(w.costs, rank/2)
		}
		g.ranked[rank] = lits[:0]
	}
}

// sayable returns the atoms of the attempt's language on nodes of the given sorts, those with repeated nodes last.
func (a *attempt) sayable(sorts []int) []literal {
	var key [width]int32
	bySort := make([][]int, a.v.sorts)
	for u, sort := range sorts {
		key[u] = int32(sort + 1)
	}
	if lits, ok := a.sayables[key]; ok {
		return lits
	}
	for u, sort := range sorts {
		bySort[sort] = append(bySort[sort], u)
	}
	repeats := func(l literal) int { return len(l.pred.ends) - bits.OnesCount(l.nodes()) }
	var lits []literal
	for id, spoken := range a.speaks {
		if p := a.v.preds[id]; spoken {
			forTuples(p.ends, bySort, func(t tuple) {
				if l := (literal{pred: p, args: t}); p.kind != definedKind || repeats(l) == 0 {
					lits = append(lits, l)
				}
			})
		}
	}
	slices.SortStableFunc(lits, func(l, m literal) int { return repeats(l) - repeats(m) })
	a.sayables[key], a.v.work = lits, a.v.work+10*len(lits)
	return lits
}

func (w *view) cost(chosen literalSet) (sum int) {
	for i := range chosen.all {
		sum += w.costs[i]
	}
	return sum
}
