package laws

import (
	"hash/fnv"
	"math/rand/v2"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/audit"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
)

// Probes are graphs on which the order is always tried, whatever the budget.
// Each label, rule, error and initial graph brings its own, from dice that only
// it seeds. So a further rule or label adds probes, and takes none away.

// largestProbe is the size up to which all steps of a graph are listed, which costs its square.
const largestProbe = 40

// prober collects probes, each once up to isomorphism.
type prober struct {
	*suite
	found graph.Set
	vital []graph.Label // those of the errors: a wrong safe is about graphs that have them
}

func (s *suite) makeProbes() error {
	p := &prober{suite: s}
	p.add(&graph.Graph{})
	if s.model != nil {
		p.vital = graph.Labels(s.model.Errors...)
	}
	for _, label := range s.labels {
		p.ofLabel(label)
	}
	var err error
	if s.model != nil {
		err = p.ofModel()
	}
	s.probes = p.found.Graphs
	return err
}

func (p *prober) add(g *graph.Graph) {
	tooWide := func(e graph.Edge) bool {
		return len(e.Nodes) > widest && p.conductOf[e.Label].merges && len(slices.Compact(slices.Sorted(slices.Values(e.Nodes)))) > widest
	}
	if p.ctx.Err() == nil && !slices.ContainsFunc(g.Edges, tooWide) {
		p.found.Add(p.ctx, g)
	}
}

// diceFor returns dice that depend on nothing but the suite's seed, a text and the given labels.
func (p *prober) diceFor(text string, labels ...[]graph.Label) *dice {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(text)) // a hash never fails
	all := slices.Concat(labels...)
	return &dice{Rand: rand.New(rand.NewPCG(p.seed, hash.Sum64())), alphabet: all, labels: slices.Clone(all)}
}

// ofLabel adds a label's edges alone, in twos, beside each label of the errors, in stars, lines and rings, and at random.
func (p *prober) ofLabel(label graph.Label) {
	own := []graph.Label{label}
	for _, e := range shapes(label) {
		p.add(spanned(e))
		p.add(spanned(e, e))
	}
	first := edgeFrom(label, 0)
	for _, other := range append(own, p.vital...) {
		p.add(spanned(first, edgeFrom(other, label.Arity)))
		p.meeting(label, other)
	}
	if last := label.Arity - 1; last > 0 {
		star, line := []graph.Edge{first}, []graph.Edge{first}
		for i := 1; i < 4; i++ {
			next := edgeFrom(label, i*label.Arity)
			star, line = append(star, moved(next, 0, 0)), append(line, moved(next, 0, line[i-1].Nodes[last]))
			p.add(spanned(star...))
			p.add(spanned(line...))
			p.add(spanned(append(slices.Clone(line[:i]), moved(line[i], last, 0))...))
		}
	}
	// An order may give up on large graphs, to save time.
	var long []graph.Edge
	for stride := max(1, label.Arity-1); (len(long)+1)*(stride+1) < largestProbe; {
		long = append(long, edgeFrom(label, len(long)*stride))
	}
	p.add(spanned(long...))
	d := p.diceFor(label.Name, own, own, p.vital)
	for _, size := range []int{5, 8, 12} {
		p.add(d.graph(size))
	}
}

// meeting adds the graphs of two edges that share one node.
func (p *prober) meeting(a, b graph.Label) {
	for i := range min(a.Arity, widest) {
		for k := range min(b.Arity, widest) {
			p.add(spanned(edgeFrom(a, 0), moved(edgeFrom(b, a.Arity), k, i)))
		}
	}
}

// nearErrors adds the meetings of any two of the labels that are the fewest rules
// away from an error, followed by those of the initial graphs. All pairs would be too many.
func (p *prober) nearErrors() {
	const most = 24
	var graphs []*graph.Graph
	for _, r := range audit.Relevant(p.model) {
		graphs = append(graphs, r.Graphs()...)
	}
	var near []graph.Label
	for _, g := range append(graphs, p.model.Initial...) {
		for _, label := range graph.Labels(g) {
			if label.Arity == 0 || len(near) == most || slices.Contains(near, label) {
				continue
			}
			for _, other := range near {
				p.meeting(label, other)
			}
			near = append(near, label)
		}
	}
}

// ofModel adds the graphs of the model, some that are close to them, and some that runs reach.
func (p *prober) ofModel() error {
	p.nearErrors()
	for _, r := range p.model.Rules {
		d := p.diceFor(notation.Morphism(r.Morphism), graph.Labels(r.Graphs()...), p.vital)
		for _, g := range r.Graphs() {
			p.withParts(d, g, 0)
		}
		for range 2 {
			p.add(d.grow(lettered(r.Right()), 1+d.IntN(4)).Target)
		}
	}
	for _, g := range p.model.Errors {
		p.withParts(p.diceFor(notation.Graph(g)), g, 2)
		// What a step could turn into the error, for each label that the step might remove.
		for _, label := range p.labels {
			d := p.diceFor(label.Name+notation.Graph(g), []graph.Label{label})
			p.add(d.split(lettered(g)))
			p.add(d.grow(lettered(g), 1).Target)
		}
	}
	for _, g := range p.model.Initial {
		p.withParts(p.diceFor(notation.Graph(g)), g, 8)
	}
	const work, most = 1000, 24
	var reached []*graph.Graph
	err := audit.Reach(p.ctx, p.model, order.Bound{}, work, func(s *audit.State) (bool, error) {
		reached = append(reached, s.Graph)
		return true, nil
	})
	for i := len(reached) - 1; i >= 0; i -= 1 + len(reached)/most {
		p.withParts(p.diceFor(notation.Graph(reached[i])), reached[i], 1)
	}
	return err
}

// withParts adds g and so many of its connected parts, at random.
func (p *prober) withParts(d *dice, g *graph.Graph, parts int) {
	p.add(g)
	for i := 0; i < parts && len(g.Edges) > 1; i++ {
		taken := []int{d.IntN(len(g.Edges))}
		nodes := slices.Clone(g.Edges[taken[0]].Nodes)
		for n := 2 + d.IntN(6); n > 0 && len(nodes) > 0; n-- {
			if e := pick(d, g.Incident(pick(d, nodes))); !slices.Contains(taken, e) {
				taken, nodes = append(taken, e), append(nodes, g.Edges[e].Nodes...)
			}
		}
		p.add(g.Restrict(func(v int) bool { return slices.Contains(nodes, v) }, func(e int) bool { return slices.Contains(taken, e) }).Target)
	}
}

// edgeFrom returns an edge whose nodes are numbered from the given one on.
func edgeFrom(label graph.Label, first int) graph.Edge {
	e := graph.Edge{Label: label.Name}
	for k := range label.Arity {
		e.Nodes = append(e.Nodes, first+k)
	}
	return e
}

// moved returns e with one end at another node.
func moved(e graph.Edge, end, node int) graph.Edge {
	e.Nodes = slices.Clone(e.Nodes)
	e.Nodes[end] = node
	return e
}

// spanned returns the graph of the edges, with just the nodes that they touch.
func spanned(edges ...graph.Edge) *graph.Graph {
	var nodes []int
	for _, e := range edges {
		nodes = append(nodes, e.Nodes...)
	}
	g := &graph.Graph{Nodes: graph.Letters(1 + slices.Max(append(nodes, -1))), Edges: edges}
	return lettered(g.Restrict(func(v int) bool { return slices.Contains(nodes, v) }, nil).Target)
}

// probeGraphs returns the probes whose steps can be listed.
func (s *suite) probeGraphs() (all []trial) {
	for _, g := range s.probes {
		if g.Size() <= largestProbe {
			all = append(all, ofGraph(g))
		}
	}
	return all
}

// probePairs returns each small probe with a graph that is below it or nearly, and with the first errors.
func (s *suite) probePairs() (all []trial) {
	if order.SearchesSteps(s.order) || order.Of(s.order).Declared() {
		return nil // its leq is its steps
	}
	largest := s.size
	if s.likeness.Exact {
		largest = max(largest, MaxSize) // the envelope knows the answer
	}
	p := &prober{suite: s}
	for _, g := range s.probes {
		if g.Size() > largest || len(g.Nodes) > s.size { // a plain leq may try every map of the nodes
			continue
		}
		all = append(all, p.diceFor(notation.Graph(g), graph.Labels(g)).pairBelow(g))
		for i := 0; s.model != nil && i < min(2, len(s.model.Errors)); i++ {
			if e := s.model.Errors[i]; g.Outnumbers(e) {
				all = append(all, ofMorphism(nowhere(e, g)))
			}
		}
	}
	return all
}
