package order

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
)

// Morphisms returns the order morphisms that start at g, the identity first,
// each once up to an isomorphism of its target. There are exponentially many.
func Morphisms(ctx context.Context, o Order, g *graph.Graph) ([]*graph.Morphism, error) {
	all := []*graph.Morphism{graph.Identity(g)}
	seen := map[string]bool{Key(all[0]): true}
	for i := 0; i < len(all); i++ {
		steps, err := o.Steps(ctx, all[i].Target)
		if err != nil {
			return nil, err
		}
		for _, step := range steps {
			down := all[i].Then(step)
			if key := Key(down); !seen[key] {
				seen[key], all = true, append(all, down)
			}
		}
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// Key tells morphisms from one graph apart. Equal keys mean that they differ by
// an isomorphism of the target; for morphisms onto all nodes the converse holds too.
func Key(f *graph.Morphism) string {
	var key []byte
	renumber := func(images []int, n int) []int {
		number, next := graph.Unmapped(n), 0
		for _, y := range images {
			if y != graph.Undefined {
				if number[y] == graph.Undefined {
					number[y] = next
					next++
				}
				key = strconv.AppendInt(key, int64(number[y]), 36)
			}
			key = append(key, ',')
		}
		return number
	}
	nodes, edges := renumber(f.Nodes, len(f.Target.Nodes)), renumber(f.Edges, len(f.Target.Edges))
	for v := range nodes {
		if nodes[v] == graph.Undefined {
			nodes[v], key = len(nodes)+v, append(key, '+')
		}
	}
	var added []string
	for i, e := range f.Target.Edges {
		if edges[i] == graph.Undefined {
			added = append(added, fmt.Sprintf("%q%d", e.Label, e.Mapped(nodes).Nodes))
		}
	}
	slices.Sort(added)
	return string(key) + strings.Join(added, "")
}
