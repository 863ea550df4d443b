package pattern

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/hypercover/hypercover/engine/internal/sat"
)

// A guess is a cube that the model of a question has and the sample lacks, of least cost.
// A literal that the question needs costs least, since a guess of those rules out the most models.
var (
	nodeCost   = 2
	neededCost = 2
	otherCost  = 3
	absentCost = 0
	defCost    = 1
)

// literalSet is a set of literals of a view.
type literalSet [4]uint64

const mostLiterals = 64 * len(literalSet{})

func (s *literalSet) add(i int)      { s[i/64] |= 1 << (i % 64) }
func (s *literalSet) has(i int) bool { return s[i/64]>>(i%64)&1 == 1 }

func (s *literalSet) meets(t *literalSet) bool {
	return s[0]&t[0]|s[1]&t[1]|s[2]&t[2]|s[3]&t[3] != 0
}

func (s literalSet) without(t *literalSet) literalSet {
	return literalSet{s[0] &^ t[0], s[1] &^ t[1], s[2] &^ t[2], s[3] &^ t[3]}
}

func (s *literalSet) size() int {
	return bits.OnesCount64(s[0]) + bits.OnesCount64(s[1]) + bits.OnesCount64(s[2]) + bits.OnesCount64(s[3])
}

// all yields the members in rising order.
func (s literalSet) all(yield func(int) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(64*i + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// view is all that a model says of some of its nodes. A guess on these nodes must take a literal from each
// of its demands: one that holds each node, and one that fails at each place of the sample met so far.
type view struct {
	nodes   []node
	sorts   []int
	lits    []literal // the cheapest first
	costs   []int
	demands []literalSet
	tried   int
	sampled bool // the sample is known to have the whole view
	lacking bool // it is known not to
}

// guesser makes one guess.
type guesser struct {
	*attempt
	needed map[sat.Lit]bool
	tries  int
	dearer int // what a literal that is not needed costs on top, or never
}

// never is a price that no guess pays.
const never = 1 << 20

// guess returns a cube of the attempt's language that the question's model has and no sampled graph has, or nil.
func (a *attempt) guess(dearer int) *cube {
	g := &guesser{attempt: a, needed: map[sat.Lit]bool{}, tries: 20000, dearer: dearer}
	for _, l := range a.q.needed {
		g.needed[l] = true
	}
	views := g.views()
	for bound := neededCost; g.tries > 0 && len(views) > 0 && bound <= a.nodes*nodeCost+a.literals*otherCost; bound++ {
		for _, w := range views {
			if budget := bound - nodeCost*len(w.nodes); budget >= neededCost && g.tries > 0 {
				g.fill(w)
				if c := g.cheapest(w, literalSet{}, literalSet{}, budget, a.literals); c != nil {
					return c
				}
			}
		}
		views = slices.DeleteFunc(views, func(w *view) bool { return w.sampled })
	}
	var best *cube
	for _, w := range views {
		if g.fill(w); (best == nil || len(w.nodes) == len(best.sorts)) && !g.isSampled(w) {
			if c := g.greedy(w); c != nil && len(c.lits) <= a.literals && (best == nil || len(c.lits) < len(best.lits)) {
				best = c
			}
		}
	}
	return best
}

// isNested reports whether a predicate is defined by another.
func (p *predicate) isNested() bool {
	return slices.ContainsFunc(p.cubes, func(c *cube) bool { return c.mentions(definedKind) })
}

// views returns one for each small set of the nodes that are there in the model, the smallest first.
func (g *guesser) views() []*view {
	q := g.q
	var nodes []node
	for _, x := range q.model.atoms {
		a := q.atoms[x]
		for i, sort := range a.pred.ends {
			if u := (node{sort, a.args.at(i)}); g.speaks(a.pred) && a.pred.holdsNode(i) && !slices.Contains(nodes, u) {
				nodes = append(nodes, u)
			}
		}
	}
	views, last := []*view{{}}, []int{-1}
	for i := 0; i < len(views) && len(views[i].nodes) < g.nodes; i++ {
		for next := last[i] + 1; next < len(nodes); next++ {
			views, last = append(views, &view{nodes: append(slices.Clip(views[i].nodes), nodes[next])}), append(last, next)
		}
	}
	q.work += 10 * len(views)
	return views
}

func (g *guesser) speaks(p *predicate) bool { return slices.Contains(g.words, p) }

// fill lists the literals of a view, the first time that it is needed.
func (g *guesser) fill(w *view) {
	if w.lits != nil {
		return
	}
	q, bySort := g.q, make([][]int, g.q.sorts)
	var b binding
	for u, n := range w.nodes {
		w.sorts, bySort[n.sort], b[u] = append(w.sorts, n.sort), append(bySort[n.sort], u), uint8(n.index)
	}
	type priced struct {
		literal
		cost int
	}
	var all []priced
	for _, p := range g.words {
		forTuples(p.ends, bySort, func(t tuple) {
			l, cost := literal{pred: p, args: t}, otherCost+g.dearer+min(g.misled[p]/2, 4)
			x := p.find(l.on(&b))
			l.absent = x == 0 || !q.solver.Holds(x)
			if p.kind == definedKind && bits.OnesCount(l.nodes()) < len(p.ends) || l.absent && (p.kind == setupKind || p.kind == existsKind) {
				return
			}
			if x != 0 && (g.needed[x.Lit()] || g.needed[x.Lit().Not()]) {
				cost = neededCost
			}
			if cost >= never || !l.absent && p.isNested() && cost != neededCost {
				return
			}
			if l.absent {
				cost += absentCost
			}
			if p.kind == definedKind {
				cost += defCost
			}
			all = append(all, priced{l, cost})
		})
	}
	q.work += 10 * len(all)
	slices.SortStableFunc(all, func(a, b priced) int { return cmp.Or(a.cost-b.cost, rank(a.literal)-rank(b.literal)) })
	w.lits, w.demands = []literal{}, make([]literalSet, len(w.nodes))
	for i, l := range all[:min(len(all), mostLiterals)] {
		w.lits, w.costs = append(w.lits, l.literal), append(w.costs, l.cost)
		for u := range w.nodes {
			if l.held()>>u&1 == 1 {
				w.demands[u].add(i)
			}
		}
	}
}

// rank orders literals of one cost: positive ones first, and those with repeated nodes last.
func rank(l literal) int {
	if !l.absent {
		return 0
	}
	return 1 + len(l.pred.ends) - bits.OnesCount(l.nodes())
}

// cheapest extends the chosen literals to a guess, within a budget and without the banned ones.
func (g *guesser) cheapest(w *view, chosen, banned literalSet, budget, room int) *cube {
	const long = 40
	g.tries--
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

func (w *view) cube(chosen literalSet) *cube {
	c := &cube{sorts: w.sorts, lits: make([]literal, 0, chosen.size())}
	for i := range chosen.all {
		c.lits = append(c.lits, w.lits[i])
	}
	return c
}

// test returns the cube of the chosen literals if it will do as a guess. Otherwise it adds a demand that they do not meet.
func (g *guesser) test(w *view, chosen literalSet) *cube {
	c := w.cube(chosen)
	m := g.find(newPlan(c, 0))
	if m == nil {
		if c = g.q.newCube(c.sorts, c.lits, 0); !g.refuted[c.key(0)] {
			g.idle = nil
			for i := range chosen.all {
				if w.costs[i] > neededCost+defCost || w.costs[i] > neededCost && w.lits[i].pred.kind != definedKind {
					g.idle = append(g.idle, w.lits[i].pred)
				}
			}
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
		w.sampled = g.find(newPlan(&cube{w.sorts, w.lits}, 0)) != nil
		w.lacking = !w.sampled
	}
	return w.sampled
}

// greedy returns a guess that is small, if not the cheapest, or nil.
func (g *guesser) greedy(w *view) *cube {
	for range 200 {
		chosen := w.cover()
		if chosen.size() > g.literals+2 || slices.ContainsFunc(w.demands, func(d literalSet) bool { return !d.meets(&chosen) }) {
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
