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
	return morphisms(ctx, o, g, Key)
}

// MorphismsAfter returns the order morphisms that start at the target of f, but
// only one of those that, composed with f, differ by an exchange of parallel edges.
// A right side with k tokens on one place thus has k+1 of them, not 2^k.
func MorphismsAfter(ctx context.Context, o Order, f *graph.Morphism) ([]*graph.Morphism, error) {
	bundle := make([]int, len(f.Edges))
	for i, e := range f.Source.Edges {
		bundle[i] = f.Source.Find(e)[0]
	}
	return morphisms(ctx, o, f.Target, func(mu *graph.Morphism) string {
		key, nodes := renumber(nil, mu.Nodes, len(mu.Target.Nodes))
		var edges []string
		for j, origins := range graph.Preimages(f.Then(mu).Edges, len(mu.Target.Edges)) {
			for k, i := range origins {
				origins[k] = bundle[i]
			}
			slices.Sort(origins)
			text := append(strconv.AppendQuote(nil, mu.Target.Edges[j].Label), '(')
			for _, x := range slices.Concat(mu.Target.Edges[j].Mapped(nodes).Nodes, origins) {
				text = append(strconv.AppendInt(text, int64(x), 36), ',')
			}
			edges = append(edges, string(text))
		}
		slices.Sort(edges)
		return string(key) + strings.Join(edges, "")
	})
}

func morphisms(ctx context.Context, o Order, g *graph.Graph, key func(*graph.Morphism) string) ([]*graph.Morphism, error) {
	all := []*graph.Morphism{graph.Identity(g)}
	seen := map[string]bool{key(all[0]): true}
	for i := 0; i < len(all); i++ {
		steps, err := o.Steps(ctx, all[i].Target)
		if err != nil {
			return nil, err
		}
		for _, step := range steps {
			down := all[i].Then(step)
			if k := key(down); !seen[k] {
				seen[k], all = true, append(all, down)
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
	key, nodes := renumber(nil, f.Nodes, len(f.Target.Nodes))
	key, edges := renumber(key, f.Edges, len(f.Target.Edges))
	var added []string
	for i, e := range f.Target.Edges {
		if edges[i] >= len(edges) {
			added = append(added, fmt.Sprintf("%q%d", e.Label, e.Mapped(nodes).Nodes))
		}
	}
	slices.Sort(added)
	return string(key) + strings.Join(added, "")
}

// renumber numbers n items in the order in which they occur as images, and adds
// the images so numbered to the key. Items that are no image get numbers from n on.
func renumber(key []byte, images []int, n int) ([]byte, []int) {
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
	for y := range number {
		if number[y] == graph.Undefined {
			number[y], key = n+y, append(key, '+')
		}
	}
	return key, number
}
