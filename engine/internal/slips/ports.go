package slips

import (
	"cmp"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// port is an end of an edge with some label, as the node at that end sees it.
type port struct {
	label           string
	position, arity int
}

// compare puts first the ports that say most plainly what a node is.
func (p port) compare(q port) int {
	return cmp.Or(cmp.Compare(p.arity, q.arity), cmp.Compare(p.label, q.label), cmp.Compare(p.position, q.position))
}

// portsAt returns the ports of each node of g, as often as it has them, counting the edges that pass the test, unless that is nil.
func portsAt(g *graph.Graph, test func(edge int) bool) [][]port {
	ports := make([][]port, len(g.Nodes))
	for i, e := range g.Edges {
		for position, v := range e.Nodes {
			if test == nil || test(i) {
				ports[v] = append(ports[v], port{e.Label, position, len(e.Nodes)})
			}
		}
	}
	return ports
}

// Company estimates which two ports a node of a reachable graph can have at once.
// It applies each rule to each node by itself, until no pair is added. So it knows
// that a process is never idle and busy, but not that only one process is busy.
type Company struct {
	model    *Model
	coincide bool                   // two kept nodes of a rule may be one
	labels   map[string]bool        // those that arise
	with     map[port]map[port]bool // a port is with itself if a node can have it twice
	learnt   int                    // labels and pairs
	work     int
}

// NewCompany returns the estimate for a model. With coincide, it supposes that any
// two kept nodes of a rule land on one node if their ports allow it.
func NewCompany(m *Model, coincide bool) *Company {
	c := &Company{model: m, coincide: coincide, labels: map[string]bool{}, with: map[port]map[port]bool{}}
	var steps []*step
	anyStart := !m.hasInitial()
	for _, it := range m.Items {
		if it.Kind == Initial || anyStart && it.Kind == Rule {
			c.arise(it.Pattern.Graph)
			for _, ports := range portsAt(it.Pattern.Graph, nil) {
				c.gather(ports)
			}
		}
		if it.isSmallRule() {
			steps = append(steps, stepsOf(it.Rule)...)
		}
	}
	const mostWork = 1 << 20 // to stop early only loses warnings
	for before := -1; before != c.learnt; slices.Reverse(steps) {
		before = c.learnt
		for i := 0; i < len(steps) && c.work < mostWork; i++ {
			c.apply(steps[i])
		}
	}
	return c
}

// isSmallRule reports whether the item is a rule whose nodes and edges are few enough to be compared in pairs.
func (it *Item) isSmallRule() bool {
	const largest = 1000
	return it.Rule != nil && it.Rule.Left().Size()+it.Rule.Right().Size() <= largest
}

// Folds reports whether each node of g has an edge, and one node can have the edges of two.
func (c *Company) Folds(g *graph.Graph) (folds bool) {
	ports := portsAt(g, nil)
	for v, these := range ports {
		if len(these) == 0 {
			return false
		}
		folds = folds || slices.ContainsFunc(ports[:v], func(those []port) bool { return c.together(these, those) })
	}
	return folds
}

func (c *Company) together(these, those []port) bool {
	return !slices.ContainsFunc(these, func(p port) bool {
		return slices.ContainsFunc(those, func(q port) bool { return !c.with[p][q] })
	})
}

// step is a rule, alone or with one copy of a part.
type step struct {
	*graph.Morphism
	left, right, made [][]port // by node
	absent            [][]port // of a left-side node: ruled out by a condition, or taken away by a part
	whole             []bool   // the left-side node has no edges but those matched
}

func stepsOf(r *rewrite.Rule) []*step {
	nodes := len(r.Left().Nodes)
	absent := make([][]port, nodes)
	for _, condition := range r.Pattern().Not {
		if len(condition.Graph.Edges) == 1 && len(condition.Not) == 0 {
			extend(absent, portsAt(condition.Graph, nil))
		}
	}
	instances := []*graph.Morphism{r.Morphism}
	for i, part := range r.Parts() {
		extend(absent, portsAt(part.Source, func(e int) bool { return part.Edges[e] == graph.Undefined }))
		instances = append(instances, r.Instance([]int{i}))
	}
	steps := make([]*step, len(instances))
	for i, f := range instances {
		further := len(f.Nodes) - nodes
		steps[i] = &step{
			f, portsAt(f.Source, nil), portsAt(f.Target, nil), portsAt(f.Target, func(e int) bool { return !slices.Contains(f.Edges, e) }),
			slices.Concat(absent, make([][]port, further)), append(r.Quantified(), make([]bool, further)...),
		}
	}
	return steps
}

// extend adds ports to those of each node in all, and ignores further nodes.
func extend(all, more [][]port) {
	for v := range all {
		all[v] = append(all[v], more[v]...)
	}
}

func (c *Company) enables(s *step) bool {
	c.work += 1 + len(s.Edges)
	for _, ports := range s.left {
		for i, p := range ports {
			if c.work += i; slices.ContainsFunc(ports[:i], func(q port) bool { return p != q && !c.with[p][q] }) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(s.Source.Edges, func(e graph.Edge) bool { return !c.labels[e.Label] })
}

// others returns, in no order, the ports that the image of a left-side node can have beyond those matched.
func (c *Company) others(s *step, v int) (others []port) {
	consider := func(q port) {
		first := slices.Index(s.left[v], q)
		twice := first >= 0 && slices.Contains(s.left[v][first+1:], q) // nothing is known of a third
		if c.work++; !twice && !slices.Contains(s.absent[v], q) && c.together(s.left[v], []port{q}) {
			others = append(others, q)
		}
	}
	switch {
	case s.whole[v]:
	case len(s.left[v]) == 0:
		for q := range c.with {
			consider(q)
		}
	default:
		for q := range c.with[s.left[v][0]] {
			consider(q)
		}
	}
	return others
}

func (c *Company) apply(s *step) {
	if !c.enables(s) {
		return
	}
	// All that the nodes had is read first, so that none seems to have had what the step makes.
	had := make([][]port, len(s.Nodes))
	for v, u := range s.Nodes {
		if u != graph.Undefined {
			had[v] = c.others(s, v)
		}
	}
	c.arise(s.Target)
	for _, ports := range s.right {
		c.gather(ports)
	}
	for v, u := range s.Nodes {
		if u == graph.Undefined {
			continue
		}
		c.meet(s.made[u], had[v])
		for w, other := range s.Nodes[:v] {
			if other == u {
				c.meet(had[v], slices.Concat(had[w], s.right[u]))
				c.meet(had[w], s.right[u])
			} else if c.coincide && other != graph.Undefined && c.together(s.left[v], s.left[w]) {
				c.meet(s.right[u], s.right[other])
			}
		}
	}
}

func (c *Company) arise(g *graph.Graph) {
	for _, e := range g.Edges {
		if !c.labels[e.Label] {
			c.labels[e.Label], c.learnt = true, c.learnt+1
		}
	}
}

// gather notes the ports of one node, or the first so many of them.
func (c *Company) gather(ports []port) {
	const most = 256
	var distinct []port
	for _, p := range ports {
		if len(distinct) == most {
			return
		}
		if c.with[p] == nil {
			c.with[p] = map[port]bool{}
		}
		if c.meet([]port{p}, distinct); !slices.Contains(distinct, p) {
			distinct = append(distinct, p)
		}
	}
}

// meet notes that a node can have each of these ports beside each of those.
func (c *Company) meet(these, those []port) {
	c.work += len(these) * len(those)
	for _, p := range these {
		for _, q := range those {
			if !c.with[p][q] && (p != q || p.arity > 1 || !c.model.Simple.Has(p.label)) {
				c.with[p][q], c.with[q][p], c.learnt = true, true, c.learnt+1
			}
		}
	}
}
