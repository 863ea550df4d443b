package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// A graph T is a type graph if, wherever a rule's left side maps into T, its
// right side does too, with the kept nodes in the same places. Then a graph that
// maps into T rewrites only to graphs that do. Conditions are ignored, which can
// only make T larger.

// Demand is what one morphism asks of a type graph.
type Demand struct {
	Rule  *rewrite.Rule
	Left  *graph.Graph
	Right *graph.Graph // with the kept nodes first
	Kept  [][]int      // the left-side nodes that each of those comes from
}

// Demands returns those of each main rule, alone and with one copy of each
// forall part. It returns false if a copy uses a node that the main rule creates,
// since all copies would then have to agree on its place.
func Demands(sys *system.System) ([]Demand, bool) {
	var all []Demand
	for _, r := range sys.Rules {
		all = append(all, newDemand(r, r.Morphism))
		for i, part := range r.Forall {
			for u, origin := range r.Morphism.Inverse().Nodes {
				if origin == graph.Undefined && (len(part.Target.Incident(u)) > 0 || slices.Contains(part.Nodes, u)) {
					return nil, false
				}
			}
			all = append(all, newDemand(r, r.Instance([]int{i})))
		}
	}
	return all, true
}

func newDemand(r *rewrite.Rule, f *graph.Morphism) Demand {
	d := Demand{Rule: r, Left: f.Source, Right: &graph.Graph{Nodes: f.Target.Nodes}}
	origins := graph.Preimages(f.Nodes, len(f.Target.Nodes))
	place, last := make([]int, len(origins)), len(origins)
	for u, from := range origins {
		if len(from) > 0 {
			place[u], d.Kept = len(d.Kept), append(d.Kept, from)
		} else {
			last--
			place[u] = last
		}
	}
	for _, e := range f.Target.Edges {
		d.Right.Edges = append(d.Right.Edges, e.Mapped(place))
	}
	return d
}

// Met reports whether t meets the demand where the left side's nodes have the
// given images. It returns the images of the kept nodes.
func (d *Demand) Met(ctx context.Context, t *graph.Graph, match []int) (kept []int, ok bool) {
	ok = true
	for _, from := range d.Kept {
		kept = append(kept, match[from[0]])
		ok = ok && !slices.ContainsFunc(from, func(v int) bool { return match[v] != match[from[0]] })
	}
	return kept, ok && graph.Query{Pattern: d.Right, Host: t, Fixed: kept}.Exists(ctx)
}

// FoldedIfLarge merges the nodes of a large graph that have the same kinds of edges.
func FoldedIfLarge(g *graph.Graph) *graph.Graph {
	const large = 24
	if len(g.Nodes) <= large {
		return g
	}
	alike, first := graph.NewPartition(len(g.Nodes)), map[string]int{}
	for v := range g.Nodes {
		var ports []string
		for _, e := range g.Incident(v) {
			ports = append(ports, fmt.Sprint(slices.Index(g.Edges[e].Nodes, v), g.Edges[e].Label))
		}
		slices.Sort(ports)
		kind := fmt.Sprint(slices.Compact(ports))
		if _, ok := first[kind]; !ok {
			first[kind] = v
		}
		alike.Join(first[kind], v)
	}
	return g.Quotient(alike, nil).Target
}

// TypeGraphsApply is false for the minor order: a graph that maps into a type graph may have minors that do not.
func TypeGraphsApply(o order.Order) bool { return o == order.Subgraph || o == order.Induced }

// ExcludingTypeGraphs returns the first list that has no graph which g maps into, or -1.
func ExcludingTypeGraphs(ctx context.Context, lists [][]*graph.Graph, g *graph.Graph) int {
	if len(lists) == 0 {
		return -1
	}
	parts := g.Components()
	return slices.IndexFunc(lists, func(list []*graph.Graph) bool {
		return !slices.ContainsFunc(list, func(t *graph.Graph) bool {
			return !slices.ContainsFunc(parts, func(part *graph.Graph) bool { return !graph.Query{Pattern: part, Host: t}.Exists(ctx) })
		})
	})
}

func (v *verifier) typeGraphs(sys *system.System, list []*graph.Graph, number int) error {
	all, ok := Demands(sys)
	if !ok {
		return Gapf("type graphs do not apply to this system: a forall part uses a node that its rule creates")
	}
	for i, g := range sys.Initial {
		// Whatever folding a graph maps into, the graph maps into; and the folded one is quick to try.
		if only := [][]*graph.Graph{list}; ExcludingTypeGraphs(v.ctx, only, FoldedIfLarge(g)) >= 0 && ExcludingTypeGraphs(v.ctx, only, g) >= 0 {
			return Gapf("initial graph %d maps into no type graph of list %d", i+1, number)
		}
	}
	for _, t := range list {
		for _, d := range all {
			for match := range (graph.Query{Pattern: d.Left, Host: t}).NodeMaps(v.ctx) {
				if _, ok := d.Met(v.ctx, t, match); !ok {
					return Gapf("rule %q leads out of the type graph %s", d.Rule.Name, Quote(t))
				}
			}
		}
	}
	return nil
}
