package pattern

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// language is what an attempt may guess.
type language struct {
	nodes, literals int
	conditions      conditions
	otherCost       int // what a literal costs that its question does not need
}

// conditions says which defined predicates a guess may have.
type conditions int

const (
	writtenOnly   conditions = iota // those of the errors and the lemmas
	absentOnly                      // the offered ones too, to say that there is no match
	neighboursToo                   // or that no neighbour has some label
	presentToo                      // or that there is one, which spares a guess the nodes of that match
)

// chooseWords settles which predicates guesses may have, and tells the question what the defined ones mean.
func (a *attempt) chooseWords() {
	words := a.landmarks()
	if a.conditions != writtenOnly {
		words = a.offered()
	}
	if a.conditions == neighboursToo {
		words = append(words, a.neighbours()...)
	}
	written := slices.Clone(a.errors)
	for _, c := range a.claims {
		written = append(written, c.cube)
	}
	known := map[*predicate]bool{}
	for _, c := range written {
		for _, l := range c.lits {
			a.q.know(l.pred, known)
		}
	}
	for _, word := range words {
		a.q.know(word, known)
	}
	for label, counted := range a.v.counted {
		for level := 1; level == 1 || counted && level <= a.runner.levels; level++ {
			known[a.v.edge(label, level)] = true
		}
	}
	known[a.v.setup], known[a.v.exists[0]] = true, a.v.bare
	for _, word := range a.v.preds {
		a.speaks = append(a.speaks, known[word])
	}
	a.misled, a.sayables = make([]int, len(a.speaks)), map[[width]int32][]literal{}
}

// landmarks returns the predicates that there is an edge with a label, for the labels
// that all initial graphs have and no rule removes. Rules may count on such an edge without matching it.
func (p *Prover) landmarks() (words []*predicate) {
	for i, label := range p.v.labels {
		if label.Arity == 1 && !slices.ContainsFunc(p.sys.Initial, func(g *graph.Graph) bool { return g.Count(label.Name) == 0 }) &&
			!slices.ContainsFunc(p.steps, func(s *step) bool { return s.loses.has(i) || s.makes.has(i) }) {
			words = p.v.offer(words, edgeWith(label))
		}
	}
	return words
}

func edgeWith(label graph.Label) *rewrite.Pattern {
	e := graph.Edge{Label: label.Name, Nodes: graph.NewPartition(label.Arity)}
	return &rewrite.Pattern{Graph: &graph.Graph{Nodes: graph.Letters(label.Arity), Edges: []graph.Edge{e}}}
}

// offered returns defined predicates that a proof may need although no error has them:
// that there is an edge with a label, at a node or at all, and what the rules test for.
func (p *Prover) offered() (words []*predicate) {
	const widest = 5 // a wider edge has too many ways for its ends to coincide
	for _, label := range p.v.labels {
		edge := edgeWith(label)
		if label.Arity == 1 {
			words = p.v.offer(words, edge)
		}
		for u := 0; label.Arity > 1 && label.Arity <= widest && u < label.Arity; u++ {
			words = p.v.offer(words, edge, u)
			for w := 0; label.Arity > 2 && w < u; w++ {
				words = p.v.offer(words, edge, w, u)
			}
		}
	}
	for _, s := range p.steps {
		for _, l := range s.guard {
			if pred := p.v.atoms[l.Var()].pred; pred.kind == definedKind && len(pred.ends) <= 2 {
				words = append(words, pred)
			}
		}
	}
	for _, r := range p.sys.AllRules() {
		// What a rule has checked of all members of some set may have to stay so for as long as an edge that it creates.
		left, origin := r.Pattern(), r.Morphism.Inverse()
		for i, e := range r.Right().Edges {
			names := slices.Compact(slices.Sorted(slices.Values(e.Mapped(origin.Nodes).Nodes)))
			if origin.Edges[i] == graph.Undefined && len(left.Graph.Nodes) <= widest && len(names) <= 2 && !slices.Contains(names, graph.Undefined) &&
				slices.ContainsFunc(left.Not, func(c *rewrite.Pattern) bool { return len(c.Not) > 0 }) {
				words = p.v.offer(words, beyond(left, names), names...)
			}
		}
	}
	return words
}

// beyond returns what a left side says of its other names than the given ones.
func beyond(left *rewrite.Pattern, names []int) *rewrite.Pattern {
	rest := &rewrite.Pattern{Graph: &graph.Graph{Nodes: left.Graph.Nodes}}
	for _, e := range left.Graph.Edges {
		if slices.ContainsFunc(e.Nodes, func(u int) bool { return !slices.Contains(names, u) }) {
			rest.Graph.Edges = append(rest.Graph.Edges, e)
		}
	}
	rest.Not = slices.DeleteFunc(slices.Clone(left.Not), func(c *rewrite.Pattern) bool { return len(c.Not) == 0 })
	return rest
}

// neighbours returns the predicates that an edge with one label leads to or from a node with another, which rules change.
func (p *Prover) neighbours() (words []*predicate) {
	const most = 64
	for m, mark := range p.v.labels {
		if mark.Arity != 1 || !slices.ContainsFunc(p.steps, func(s *step) bool { return !s.setup && (s.makes.has(m) || s.loses.has(m)) }) {
			continue
		}
		for _, link := range p.v.labels {
			for end := 0; link.Arity == 2 && end < 2 && len(words) < most; end++ {
				g := edgeWith(link).Graph.With(graph.Edge{Label: mark.Name, Nodes: []int{end}})
				words = p.v.offer(words, &rewrite.Pattern{Graph: g}, 1-end)
			}
		}
	}
	return words
}

// offer adds the predicate that a pattern has a match with some of its names at
// given nodes, unless that has many cases. Any names may coincide.
func (v *vocabulary) offer(words []*predicate, text *rewrite.Pattern, names ...int) []*predicate {
	const mostCases = 16
	loose, f := *text, frame{place: graph.Unmapped(len(text.Graph.Nodes))}
	loose.Loose = graph.NewPartition(len(f.place))
	for i, u := range names {
		if f.place[u], f.sorts = i, append(f.sorts, v.sortOf(withConditions(text), u)); f.sorts[i] == graph.Undefined {
			return words
		}
	}
	for _, lits := range v.cases(&loose, f, 0) {
		if len(lits) == 1 && lits[0].pred.kind == definedKind && len(lits[0].pred.cubes) <= mostCases {
			words = append(words, lits[0].pred)
		}
	}
	return words
}

// withConditions returns the edges of a pattern and of all its conditions, which is enough to find the sorts of its own nodes.
func withConditions(p *rewrite.Pattern) *graph.Graph {
	g := p.Graph
	for _, condition := range p.Not {
		g = g.With(withConditions(condition).Edges...)
	}
	return g
}
