package verify

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// A graph T is a type graph if, wherever a rule's left side maps into T, its
// right side does too, with the kept nodes in the same places, and so that the
// same holds for each of the rule's parts around that place. Then a graph that
// maps into T rewrites only to graphs that do. Conditions are ignored, which can
// only make T larger.

// Demand is what a rule, or one of its parts, asks of a type graph.
type Demand struct {
	Left  *graph.Graph
	Right *graph.Graph // with the nodes first whose places are given: the main rule's, then the kept ones
	Parts []*Demand

	given int   // how many nodes of Right have their place before it is matched
	kept  []int // the node of Right for each node of Left, or graph.Undefined
}

// NewDemand returns the demand of a rule.
func NewDemand(r *rewrite.Rule) *Demand {
	d, place := newDemand(r.Morphism, nil)
	for _, part := range r.Parts() {
		p, _ := newDemand(part, place)
		d.Parts = append(d.Parts, p)
	}
	return d
}

// newDemand also returns the number in Right of each node of f's target. For a
// part, main is those numbers of the main rule.
func newDemand(f *graph.Morphism, main []int) (*Demand, []int) {
	d := &Demand{Left: f.Source, Right: &graph.Graph{Nodes: f.Target.Nodes}, given: len(main)}
	place, last := slices.Clone(main), len(f.Target.Nodes)
	for u := len(main); u < len(f.Target.Nodes); u++ {
		if slices.Contains(f.Nodes, u) {
			place = append(place, d.given)
			d.given++
		} else {
			last--
			place = append(place, last)
		}
	}
	for _, e := range f.Target.Edges {
		d.Right.Edges = append(d.Right.Edges, e.Mapped(place))
	}
	d.kept = slices.Clone(f.Nodes)
	for v, u := range f.Nodes {
		if u != graph.Undefined {
			d.kept[v] = place[u]
		}
	}
	return d, place
}

// Given returns the places that Right's first nodes must take, where Left has
// the given match and, for a part, the main rule's right side has the places
// main. It also returns the pairs of different nodes that the rule would merge.
func (d *Demand) Given(match, main []int) (places []int, merged [][2]int) {
	places = graph.Unmapped(d.given)
	copy(places, main)
	for v, u := range d.kept {
		switch {
		case u == graph.Undefined:
		case places[u] == graph.Undefined:
			places[u] = match[v]
		case places[u] != match[v]:
			merged = append(merged, [2]int{places[u], match[v]})
		}
	}
	return places, merged
}

// Matches yields the maps of Left into t that extend a match of the main rule, or all if that is nil.
func (d *Demand) Matches(ctx context.Context, t *graph.Graph, main []int) iter.Seq[[]int] {
	return graph.Query{Pattern: d.Left, Host: t, Fixed: main}.NodeMaps(ctx)
}

// Met reports whether t meets the demand at a match. The arguments are those of Given.
func (d *Demand) Met(ctx context.Context, t *graph.Graph, match, main []int) bool {
	given, merged := d.Given(match, main)
	if len(merged) > 0 {
		return false
	}
	for places := range (graph.Query{Pattern: d.Right, Host: t, Fixed: given}).NodeMaps(ctx) {
		unmet := func(part *Demand) bool {
			for around := range part.Matches(ctx, t, match) {
				if !part.Met(ctx, t, around, places) {
					return true
				}
			}
			return false
		}
		if !slices.ContainsFunc(d.Parts, unmet) {
			return true
		}
	}
	return false
}

// MapsIntoNone reports whether g maps into no graph of the list, where nodes may coincide.
func MapsIntoNone(ctx context.Context, g *graph.Graph, list []*graph.Graph) bool {
	var parts []*graph.Graph // taking these one by one spares backtracking over unrelated choices
	return !slices.ContainsFunc(list, func(t *graph.Graph) bool {
		if slices.ContainsFunc(g.Edges, func(e graph.Edge) bool { return t.Count(e.Label) == 0 }) {
			return false
		}
		if parts == nil && len(g.Nodes) > 0 {
			parts = g.Components()
		}
		return !slices.ContainsFunc(parts, func(part *graph.Graph) bool { return !graph.Query{Pattern: part, Host: t}.Exists(ctx) })
	})
}

// ExcludingTypeGraphs returns the first list that has no graph which g maps into, or -1.
func ExcludingTypeGraphs(ctx context.Context, lists [][]*graph.Graph, g *graph.Graph) int {
	return slices.IndexFunc(lists, func(list []*graph.Graph) bool { return MapsIntoNone(ctx, g, list) })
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

// typeGraphs checks that every reachable graph maps into a graph of the list.
func (v *verifier) typeGraphs(sys *system.System, list []*graph.Graph, number int) error {
	for i, g := range sys.Initial {
		// Whatever a folding of a graph maps into, the graph maps into; and the folded one is quick to try.
		if MapsIntoNone(v.ctx, FoldedIfLarge(g), list) && MapsIntoNone(v.ctx, g, list) {
			return Gapf("initial graph %d maps into no type graph of list %d", i+1, number)
		}
	}
	for _, r := range sys.AllRules() {
		d := NewDemand(r)
		for _, t := range list {
			for match := range d.Matches(v.ctx, t, nil) {
				if !d.Met(v.ctx, t, match, nil) {
					return Gapf("rule %q leads out of the type graph %s", r.Name, Quote(t))
				}
			}
		}
	}
	return nil
}
