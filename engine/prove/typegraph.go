package prove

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

// demand is what one morphism asks of a type graph.
type demand struct {
	rule  *rewrite.Rule
	left  *graph.Graph
	right *graph.Graph // with the kept nodes first
	kept  [][]int      // the left-side nodes that each of those comes from
}

// demands returns those of each main rule, alone and with one copy of each
// forall part. It returns false if a copy uses a node that the main rule creates,
// since all copies would then have to agree on its place.
func demands(sys *system.System) ([]demand, bool) {
	var all []demand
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

func newDemand(r *rewrite.Rule, f *graph.Morphism) demand {
	d := demand{rule: r, left: f.Source, right: &graph.Graph{Nodes: f.Target.Nodes}}
	origins := graph.Preimages(f.Nodes, len(f.Target.Nodes))
	place, last := make([]int, len(origins)), len(origins)
	for u, from := range origins {
		if len(from) > 0 {
			place[u], d.kept = len(d.kept), append(d.kept, from)
		} else {
			last--
			place[u] = last
		}
	}
	for _, e := range f.Target.Edges {
		d.right.Edges = append(d.right.Edges, e.Mapped(place))
	}
	return d
}

// met reports whether t meets the demand where the left side's nodes have the
// given images. It returns the images of the kept nodes.
func (d *demand) met(ctx context.Context, t *graph.Graph, match []int) (kept []int, ok bool) {
	ok = true
	for _, from := range d.kept {
		kept = append(kept, match[from[0]])
		ok = ok && !slices.ContainsFunc(from, func(v int) bool { return match[v] != match[from[0]] })
	}
	return kept, ok && graph.Query{Pattern: d.right, Host: t, Fixed: kept}.Exists(ctx)
}

// findTypeGraphs returns lists with a type graph for each initial graph. There
// is one list for each way of folding new nodes, unless it was too much work.
func findTypeGraphs(ctx context.Context, sys *system.System) [][]*graph.Graph {
	all, ok := demands(sys)
	var lists [][]*graph.Graph
	for _, ontoMatch := range []bool{true, false} {
		var list []*graph.Graph
		budget := 60_000
		for i := 0; ok && i < len(sys.Initial); i++ {
			f := &folder{ontoMatch: ontoMatch, made: map[[3]int]int{}}
			if t := f.saturate(ctx, foldedIfLarge(sys.Initial[i]), all, &budget); t != nil {
				list = append(list, t)
			}
		}
		same := func(other []*graph.Graph) bool {
			return slices.EqualFunc(list, other, func(a, b *graph.Graph) bool { return graph.Isomorphic(ctx, a, b) })
		}
		if len(list) == len(sys.Initial) && !slices.ContainsFunc(lists, same) {
			lists = append(lists, list)
		}
	}
	return lists
}

// foldedIfLarge merges the nodes of a large graph that have the same kinds of edges.
func foldedIfLarge(g *graph.Graph) *graph.Graph {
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

// folder grows a graph until it meets all demands. To stay finite it folds a
// new node onto a matched one, or else onto the one that the same demand made
// before for the same root: the initial node from which the match has grown.
type folder struct {
	ontoMatch bool
	edges     []graph.Edge
	merged    graph.Partition
	root      []int
	made      map[[3]int]int // by demand, node and root
}

// saturate returns a type graph that start maps into, or nil if the budget runs out.
func (f *folder) saturate(ctx context.Context, start *graph.Graph, all []demand, budget *int) *graph.Graph {
	f.edges, f.merged, f.root = slices.Clone(start.Edges), graph.NewPartition(len(start.Nodes)), graph.NewPartition(len(start.Nodes))
	for {
		t, changed := f.current(), false
		*budget -= t.Size()
		for i := range all {
			for match := range (graph.Query{Pattern: all[i].left, Host: t}).NodeMaps(ctx) {
				if *budget--; *budget < 0 {
					return nil
				}
				if kept, ok := all[i].met(ctx, t, match); !ok {
					f.meet(t, i, &all[i], match, kept)
					changed = true
				}
			}
		}
		if ctx.Err() != nil {
			return nil
		} else if !changed {
			return t
		}
	}
}

// current carries out the merges so far, and returns the graph without parallel edges.
func (f *folder) current() *graph.Graph {
	block, n := f.merged.Blocks()
	root := make([]int, n)
	for v := range slices.Backward(block) {
		root[block[v]] = f.root[v]
	}
	for key, v := range f.made {
		f.made[key] = block[v]
	}
	all := &graph.Graph{Nodes: graph.Letters(n)}
	for _, e := range f.edges {
		all.Edges = append(all.Edges, graph.Edge{Label: e.Label, Nodes: e.Mapped(block).Nodes})
	}
	t := all.Restrict(nil, func(e int) bool { return all.Find(all.Edges[e])[0] == e }).Target
	f.edges, f.merged, f.root = slices.Clone(t.Edges), graph.NewPartition(n), root
	return t
}

func (f *folder) meet(t *graph.Graph, id int, d *demand, match, kept []int) {
	for _, from := range d.kept {
		for _, v := range from {
			f.merged.Join(match[from[0]], match[v])
		}
	}
	images := f.foldOntoMatch(t, d, kept)
	root := graph.Undefined
	if len(kept) > 0 {
		root = f.root[kept[0]]
	}
	for u := len(images); u < len(d.right.Nodes); u++ {
		v, ok := f.made[[3]int{id, u, root}]
		if !ok {
			v = len(f.merged)
			f.made[[3]int{id, u, root}], f.merged, f.root = v, append(f.merged, v), append(f.root, root)
		}
		images = append(images, v)
	}
	for _, e := range d.right.Edges {
		f.edges = append(f.edges, e.Mapped(images))
	}
}

// foldOntoMatch places the new nodes on kept ones so that the fewest edges are
// added. Where that is not wanted or not possible, it returns the kept ones alone.
func (f *folder) foldOntoMatch(t *graph.Graph, d *demand, kept []int) []int {
	best, fewest, tries := kept, len(d.right.Edges)+1, 1000
	for choice := range order.Tuples(len(kept), len(d.right.Nodes)-len(kept)) {
		if tries--; tries == 0 || !f.ontoMatch {
			break
		}
		images, added := slices.Clone(kept), 0
		for _, i := range choice {
			images = append(images, kept[i])
		}
		for _, e := range d.right.Edges {
			if t.Find(e.Mapped(images)) == nil {
				added++
			}
		}
		if added < fewest {
			best, fewest = images, added
		}
	}
	return best
}
