package prove

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/system"
)

// findTypeGraphs returns lists with a type graph for each initial graph. There
// is one list for each way of folding new nodes, unless it was too much work.
func findTypeGraphs(ctx context.Context, sys *system.System) [][]*graph.Graph {
	all, ok := verify.Demands(sys)
	var lists [][]*graph.Graph
	for _, ontoMatch := range []bool{true, false} {
		var list []*graph.Graph
		budget := 60_000
		for i := 0; ok && i < len(sys.Initial); i++ {
			f := &folder{ontoMatch: ontoMatch, made: map[[3]int]int{}}
			if t := f.saturate(ctx, verify.FoldedIfLarge(sys.Initial[i]), all, &budget); t != nil {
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
func (f *folder) saturate(ctx context.Context, start *graph.Graph, all []verify.Demand, budget *int) *graph.Graph {
	f.edges, f.merged, f.root = slices.Clone(start.Edges), graph.NewPartition(len(start.Nodes)), graph.NewPartition(len(start.Nodes))
	for {
		t, changed := f.current(), false
		*budget -= t.Size()
		for i := range all {
			for match := range (graph.Query{Pattern: all[i].Left, Host: t}).NodeMaps(ctx) {
				if *budget--; *budget < 0 {
					return nil
				}
				if kept, ok := all[i].Met(ctx, t, match); !ok {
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

func (f *folder) meet(t *graph.Graph, id int, d *verify.Demand, match, kept []int) {
	for _, from := range d.Kept {
		for _, v := range from {
			f.merged.Join(match[from[0]], match[v])
		}
	}
	images := f.foldOntoMatch(t, d, kept)
	root := graph.Undefined
	if len(kept) > 0 {
		root = f.root[kept[0]]
	}
	for u := len(images); u < len(d.Right.Nodes); u++ {
		v, ok := f.made[[3]int{id, u, root}]
		if !ok {
			v = len(f.merged)
			f.made[[3]int{id, u, root}], f.merged, f.root = v, append(f.merged, v), append(f.root, root)
		}
		images = append(images, v)
	}
	for _, e := range d.Right.Edges {
		f.edges = append(f.edges, e.Mapped(images))
	}
}

// foldOntoMatch places the new nodes on kept ones so that the fewest edges are
// added. Where that is not wanted or not possible, it returns the kept ones alone.
func (f *folder) foldOntoMatch(t *graph.Graph, d *verify.Demand, kept []int) []int {
	best, fewest, tries := kept, len(d.Right.Edges)+1, 1000
	for choice := range order.Tuples(len(kept), len(d.Right.Nodes)-len(kept)) {
		if tries--; tries == 0 || !f.ontoMatch {
			break
		}
		images, added := slices.Clone(kept), 0
		for _, i := range choice {
			images = append(images, kept[i])
		}
		for _, e := range d.Right.Edges {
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
