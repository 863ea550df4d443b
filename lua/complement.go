package lua

import (
	"slices"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// complementValue is a pushout complement. It has the methods of its graph, and stands for it wherever one is expected.
type complementValue struct{ match, track *morphismValue }

func complementOf(c rewrite.Complement) *complementValue {
	match, track := morphismOf(c.Match), morphismOf(c.Track)
	track.source = match.target
	return &complementValue{match, track}
}

func (*complementValue) kind() string { return "complement" }

func (p *complementValue) String() string { return p.match.target.String() }

func (*complementValue) class() class {
	ofGraph := new(graphValue).class().members
	for i, m := range ofGraph {
		ofGraph[i].get = func(c call, p object) glua.LValue { return m.get(c, p.(*complementValue).match.target) }
	}
	return class{
		members: append([]member{
			field("graph", func(c call, p *complementValue) glua.LValue { return c.wrap(p.match.target) }),
			field("match", func(c call, p *complementValue) glua.LValue { return c.wrap(p.match) }),
			field("track", func(c call, p *complementValue) glua.LValue { return c.wrap(p.track) }),
			method("lost", 0, func(c call, p *complementValue) glua.LValue {
				var lost []string
				for v, name := range p.track.Source.Nodes {
					if p.track.Nodes[v] == graph.Undefined {
						lost = append(lost, name)
					}
				}
				return c.strings(lost)
			}),
		}, ofGraph...),
		operators: map[string]func(call) glua.LValue{"__add": union},
		equalsAs:  &graphValue{},
	}
}

// pushoutComplements is hc.pushout_complements.
func pushoutComplements(c call) glua.LValue {
	r, given := c.morphism(c.arg(1), "the rule"), c.morphism(c.arg(2), "the co-match")
	comatch := given.from(r.target)
	if comatch == nil {
		c.fail("the co-match must start at the rule's right side, %s, but starts at %s", brief(r.target), brief(given.source))
	}
	if !comatch.IsTotal() {
		c.fail("the co-match must be total; give every node and edge of the right side an image")
	}
	complements := slices.Collect(rewrite.PushoutComplements(c.context(), r.Morphism, comatch, c.matching(c.arg(3))))
	c.check(nil)
	return list(c.script, complements, func(found rewrite.Complement) glua.LValue {
		p := complementOf(found)
		p.match.source, p.track.target = r.source, given.target
		return c.wrap(p)
	})
}

// extension reads a graph that has the nodes and edges of p's graph, by name,
// and further ones. It returns it with those of p first, as the engine wants it.
func (c call) extension(p *complementValue, value glua.LValue, what string) *graph.Graph {
	small, large := p.match.Target, c.plainGraph(value, what)
	inclusion := graph.ByName(small, large)
	if !inclusion.IsTotal() {
		c.fail("%s must have all nodes and edges of the complement's graph %s, under the same node names; add to it with +", what, brief(p.match.target))
	}
	back := inclusion.Inverse()
	extended := &graph.Graph{Nodes: slices.Clone(small.Nodes), Edges: slices.Clone(small.Edges)}
	for v, name := range large.Nodes {
		if back.Nodes[v] == graph.Undefined {
			back.Nodes[v], extended.Nodes = len(extended.Nodes), append(extended.Nodes, name)
		}
	}
	for i, e := range large.Edges {
		if back.Edges[i] == graph.Undefined {
			e.Name = ""
			extended.Edges = append(extended.Edges, e.Mapped(back.Nodes))
		}
	}
	return extended
}
