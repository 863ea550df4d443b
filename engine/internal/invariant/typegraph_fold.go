package invariant

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/order"
)

// folder grows a graph until it meets all demands. To stay finite it folds a
// new node onto a matched one, or else onto the one with the same origin.
type folder struct {
	ontoMatch bool
	budget    *int // how many more matches may be looked at
	edges     []graph.Edge
	merged    graph.Partition
	root      []int // for each node, the initial node from which it has grown
	made      map[origin]int
}

// origin says which node of a demand's right side was made, at a match with which root.
type origin struct {
	demand     *verify.Demand
	node, root int
}

// saturate returns a type graph that start maps into, or nil if the budget runs out.
func (f *folder) saturate(ctx context.Context, start *graph.Graph, demands []*verify.Demand) *graph.Graph {
	f.edges, f.merged, f.root = slices.Clone(start.Edges), graph.NewPartition(len(start.Nodes)), graph.NewPartition(len(start.Nodes))
	for {
		t, changed := f.current(), false
		*f.budget -= t.Size() + len(demands)/4
		for _, d := range demands {
			for match := range d.Matches(ctx, t, nil) {
				if *f.budget -= 1 + len(d.Parts); *f.budget < 0 {
					return nil
				}
				if !d.Met(ctx, t, match, nil) {
					f.meet(ctx, t, d, match, nil)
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

// meet notes the nodes, edges and merges that t lacks to meet a demand at a
// match. For a part, main is the places of the main rule's right side.
func (f *folder) meet(ctx context.Context, t *graph.Graph, d *verify.Demand, match, main []int) {
	given, merged := d.Given(match, main)
	for _, pair := range merged {
		f.merged.Join(pair[0], pair[1])
	}
	places := f.foldOntoMatch(t, d, given)
	root := graph.Undefined
	if len(given) > 0 {
		root = f.root[given[0]]
	}
	for u := len(places); u < len(d.Right.Nodes); u++ {
		v, ok := f.made[origin{d, u, root}]
		if !ok {
			v = len(f.merged)
			f.made[origin{d, u, root}], f.merged, f.root = v, append(f.merged, v), append(f.root, root)
		}
		places = append(places, v)
	}
	for _, e := range d.Right.Edges {
		f.edges = append(f.edges, e.Mapped(places))
	}
	for _, part := range d.Parts {
		for around := range part.Matches(ctx, t, match) {
			if *f.budget--; *f.budget < 0 {
				return
			}
			f.meet(ctx, t, part, around, places)
		}
	}
}

// foldOntoMatch places the new nodes on given ones so that the fewest edges are
// added. Where that is not wanted or not possible, it returns the given ones alone.
func (f *folder) foldOntoMatch(t *graph.Graph, d *verify.Demand, given []int) []int {
	best, fewest, tries := given, len(d.Right.Edges)+1, 1000
	for choice := range order.Tuples(len(given), len(d.Right.Nodes)-len(given)) {
		if tries--; tries == 0 || !f.ontoMatch {
			break
		}
		places, added := slices.Clone(given), 0
		for _, i := range choice {
			places = append(places, given[i])
		}
		for _, e := range d.Right.Edges {
			if t.Find(e.Mapped(places)) == nil {
				added++
			}
		}
		if added < fewest {
			best, fewest = places, added
		}
	}
	return best
}
