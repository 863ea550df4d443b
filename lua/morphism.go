package lua

import (
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/lua/vm"
)

// morphismValue is a partial morphism between two graphs as Lua sees them.
type morphismValue struct {
	*graph.Morphism
	source, target *graphValue
}

func morphismOf(f *graph.Morphism) *morphismValue {
	return &morphismValue{f, &graphValue{Graph: f.Source}, &graphValue{Graph: f.Target}}
}

func (*morphismValue) kind() string { return "morphism" }

// String writes f as a rule, in which an image goes by the name of its origin.
// A comment gives the target's own names where they differ, as those of a match do.
func (f *morphismValue) String() string {
	var renamed []string
	for v, image := range f.Nodes {
		if image != graph.Undefined && f.Source.Nodes[v] != f.Target.Nodes[image] {
			renamed = append(renamed, f.Source.Nodes[v]+" to "+f.Target.Nodes[image])
		}
	}
	if len(renamed) == 0 {
		return notation.Morphism(f.Morphism)
	}
	return notation.Morphism(f.Morphism) + "  # " + strings.Join(renamed, ", ")
}

func (*morphismValue) class() class {
	return class{
		members: []member{
			field("source", func(c call, f *morphismValue) glua.LValue { return c.wrap(f.source) }),
			field("target", func(c call, f *morphismValue) glua.LValue { return c.wrap(f.target) }),
			method("node", 1, func(c call, f *morphismValue) glua.LValue {
				return image(f.Target.Nodes, f.Nodes[c.node(f.source, c.arg(1))])
			}),
			method("edge", 1, func(c call, f *morphismValue) glua.LValue {
				return image(f.target.edgeNames(), f.Edges[c.edge(f.source, c.arg(1))])
			}),
			method("is_total", 0, func(_ call, f *morphismValue) glua.LValue { return glua.LBool(f.IsTotal()) }),
			method("is_injective", 0, func(_ call, f *morphismValue) glua.LValue { return glua.LBool(f.IsInjective()) }),
			method("is_surjective", 0, func(_ call, f *morphismValue) glua.LValue { return glua.LBool(f.IsSurjective()) }),
		},
		operators: map[string]func(call) glua.LValue{"__mul": compose, "__eq": sameMorphism},
	}
}

func image(names []string, i int) glua.LValue {
	if i == graph.Undefined {
		return glua.LNil
	}
	return glua.LString(names[i])
}

// morphism reads a morphism, a rule without forall parts, or the text of one.
func (c call) morphism(value glua.LValue, what string) *morphismValue {
	if f, ok := as[*morphismValue](value); ok {
		return f
	}
	if r, ok := as[*ruleValue](value); ok {
		if len(r.Parts()) > 0 {
			kind := "each"
			if len(r.Forall) > 0 {
				kind = "forall"
			}
			c.fail("%s is a rule with %s parts, which no one morphism stands for; for its main part, pass .morphism", what, kind)
		}
		return r.morphism
	}
	text, ok := value.(glua.LString)
	if !ok {
		c.wrongType(value, what, "a morphism")
	}
	r, err := notation.ParseRule(notation.RuleText{Name: what, Main: string(text)})
	if err != nil {
		c.failIn("", err)
	}
	if r.NeedsPatterns() || len(r.Unless) > 0 {
		c.fail(`%s has a condition or a "?", which a morphism cannot have; make it a rule, with hc.rule`, what)
	}
	return morphismOf(r.Morphism)
}

// newMorphism is hc.morphism.
func newMorphism(c call) glua.LValue {
	if c.arg(1).Type() != glua.LTTable {
		return c.wrap(c.morphism(c.arg(1), "the mapping"))
	}
	get := c.options(c.arg(1), "the morphism", "source", "target", "nodes", "edges")
	from, to := c.graph(get("source"), "source"), c.graph(get("target"), "target")
	f := &morphismValue{&graph.Morphism{Source: from.Graph, Target: to.Graph}, from, to}
	if nodes := get("nodes"); nodes != glua.LNil {
		f.Nodes = c.mapping(f, nodes, "nodes", len(from.Nodes), call.node)
	} else {
		for _, name := range from.Nodes {
			f.Nodes = append(f.Nodes, to.nodeNamed(name))
		}
	}
	if edges := get("edges"); edges != glua.LNil {
		f.Edges = c.mapping(f, edges, "edges", len(from.Edges), call.edge)
	} else {
		f.Edges = pairEdges(from, to, f.Nodes)
	}
	c.check(f.Validate())
	return c.wrap(f)
}

// mapping reads a table from n items of f's source to items of its target.
func (c call) mapping(f *morphismValue, value glua.LValue, what string, n int, item func(call, *graphValue, glua.LValue) int) []int {
	inSource, inTarget := c, c
	inSource.name, inTarget.name = c.name+": "+what+": source", c.name+": "+what+": target"
	images := graph.Unmapped(n)
	for key, image := range vm.Pairs(c.table(value, what)) {
		x, y := item(inSource, f.source, key), item(inTarget, f.target, image)
		if images[x] != graph.Undefined && images[x] != y {
			c.fail("%s gives one item two images; keep one", what)
		}
		images[x] = y
	}
	return images
}

// pairEdges maps as many edges as the map of nodes allows, one to one: those of the same name first.
func pairEdges(from, to *graphValue, nodes []int) []int {
	edges, taken := graph.Unmapped(len(from.Edges)), make([]bool, len(to.Edges))
	for i, name := range from.edgeNames() {
		if j := to.edgeNamed(name); j != graph.Undefined && graph.Parallel(from.Edges[i].Mapped(nodes), to.Edges[j]) {
			edges[i], taken[j] = j, true
		}
	}
	for i, e := range from.Edges {
		if edges[i] != graph.Undefined {
			continue
		}
		parallel := to.Find(e.Mapped(nodes))
		if k := slices.IndexFunc(parallel, func(j int) bool { return !taken[j] }); k >= 0 {
			edges[i], taken[parallel[k]] = parallel[k], true
		}
	}
	return edges
}

// from returns f as a morphism that starts at g, or nil unless g has the nodes and edges of f's source.
func (f *morphismValue) from(g *graphValue) *graph.Morphism {
	if g.Graph == f.Source {
		return f.Morphism
	}
	same := graph.SameByName(g.Graph, f.Source)
	if same == nil {
		return nil
	}
	same.Edges = pairEdges(g, f.source, same.Nodes)
	return same.Then(f.Morphism)
}

// compose is g * f, the paper's g ∘ f.
func compose(c call) glua.LValue {
	g, f := c.morphism(c.arg(1), "the left operand of *"), c.morphism(c.arg(2), "the right operand of *")
	second := g.from(f.target)
	if second == nil && f.from(g.target) != nil {
		c.fail("g * f applies f first, and these two fit only the other way round; swap them")
	} else if second == nil {
		c.fail("in g * f, g must start where f ends, with the same node names; f ends at %s and g starts at %s", brief(f.target), brief(g.source))
	}
	return c.wrap(&morphismValue{f.Then(second), f.source, g.target})
}

func brief(g *graphValue) string { return quote(glua.LString(g.String())) }

func sameMorphism(c call) glua.LValue {
	f, g := c.morphism(c.arg(1), ""), c.morphism(c.arg(2), "")
	fromSource := g.from(f.source)
	toTarget := (&morphismValue{Morphism: graph.Identity(f.Target), source: f.target}).from(g.target)
	if fromSource == nil || toTarget == nil {
		return glua.LFalse
	}
	aligned := fromSource.Then(toTarget)
	return glua.LBool(slices.Equal(aligned.Nodes, f.Nodes) && slices.Equal(aligned.Edges, f.Edges))
}

// pushout is hc.pushout. It returns the graph, and the morphisms into it from the targets of f and g.
func pushout(c call) glua.LValue {
	f, g := c.morphism(c.arg(1), "f"), c.morphism(c.arg(2), "g")
	aligned := g.from(f.source)
	if aligned == nil {
		c.fail("f and g must start at one graph, with the same node names; f starts at %s and g at %s", brief(f.source), brief(g.source))
	}
	fromF, fromG := rewrite.Pushout(f.Morphism, aligned)
	c.check(fromG.Target.Validate())
	track := g.target.step(fromG)
	c.l.Push(c.wrap(track.target))
	c.l.Push(c.wrap(&morphismValue{fromF, f.target, track.target}))
	return c.wrap(track)
}
