package rewrite

import (
	"context"
	"iter"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// Complement is a pushout complement of a rule morphism and a co-match.
type Complement struct {
	Match *graph.Morphism // from the left side into the complement's graph
	Track *graph.Morphism // from that graph to the co-match's target
}

// Graph returns the graph that the rule rewrites.
func (c Complement) Graph() *graph.Graph { return c.Match.Target }

// Quotients yields the ways in which a match of the given kind can identify
// items of r's left side, each as a morphism onto its image; the identity first.
func Quotients(ctx context.Context, r *graph.Morphism, matching Matching) iter.Seq[*graph.Morphism] {
	kind := func(images []int) func(x, y int) bool {
		return func(x, y int) bool { return (images[x] == graph.Undefined) == (images[y] == graph.Undefined) }
	}
	return quotients(ctx, r.Source, matching, kind(r.Nodes), kind(r.Edges))
}

// quotients merges nodes that are alike, then edges that are alike and have become parallel.
func quotients(ctx context.Context, g *graph.Graph, matching Matching, nodesAlike, edgesAlike func(x, y int) bool) iter.Seq[*graph.Morphism] {
	return func(yield func(*graph.Morphism) bool) {
		if matching == Injective {
			yield(graph.Identity(g))
			return
		}
		for nodes := range graph.Partitions(len(g.Nodes), nodesAlike) {
			parallel := func(x, y int) bool {
				return edgesAlike(x, y) && graph.Parallel(g.Edges[x].Mapped(nodes), g.Edges[y].Mapped(nodes))
			}
			for edges := range graph.Partitions(len(g.Edges), parallel) {
				if ctx.Err() != nil || !yield(g.Quotient(nodes, edges)) {
					return
				}
			}
		}
	}
}

// PushoutComplements yields the pushout complements of r and the total morphism
// comatch whose match is of the given kind and from which no unmatched item can
// be deleted. Complements that identify deleted items count in their own right.
func PushoutComplements(ctx context.Context, r, comatch *graph.Morphism, matching Matching) iter.Seq[Complement] {
	return func(yield func(Complement) bool) {
		// The square commutes only if identified items are both deleted or end up on one item.
		both := r.Then(comatch)
		same := func(images []int) func(x, y int) bool {
			return func(x, y int) bool { return images[x] == images[y] }
		}
		for quotient := range quotients(ctx, r.Source, matching, same(both.Nodes), same(both.Edges)) {
			right, folded := Pushout(r, quotient)
			// Whatever else the co-match identifies, no match could have brought together.
			rest := right.Inverse().Then(comatch)
			if !rest.IsInjective() {
				continue
			}
			more := injectiveComplements(folded, rest, func(c Complement) bool {
				c.Match = quotient.Then(c.Match)
				return ctx.Err() == nil && yield(c)
			})
			if !more {
				return
			}
		}
	}
}

// injectiveComplements takes the left side and adds what lies outside the
// co-match. An end at a merged node goes to each node that was merged, in turn;
// an end at a new node has nowhere to go.
func injectiveComplements(r, comatch *graph.Morphism, yield func(Complement) bool) bool {
	left, result := r.Source, comatch.Target
	track, inside := r.Then(comatch), comatch.Inverse()
	origins := graph.Preimages(track.Nodes, len(result.Nodes))
	var names graph.Namer
	names.Reserve(left.Nodes...)
	nodes := slices.Clone(left.Nodes)
	for v, name := range result.Nodes {
		if inside.Nodes[v] == graph.Undefined {
			origins[v] = []int{len(nodes)}
			nodes, track.Nodes = append(nodes, names.Like(name)), append(track.Nodes, v)
		}
	}
	edges := slices.Clone(left.Edges)
	var ends []*int
	for i, e := range result.Edges {
		if inside.Edges[i] == graph.Undefined {
			e = graph.Edge{Label: e.Label, Nodes: slices.Clone(e.Nodes)}
			edges, track.Edges = append(edges, e), append(track.Edges, i)
			for k, v := range e.Nodes {
				if len(origins[v]) == 0 {
					return true
				}
				ends = append(ends, &e.Nodes[k])
			}
		}
	}
	var attach func(k int) bool
	attach = func(k int) bool {
		if k == len(ends) {
			g := &graph.Graph{Nodes: nodes, Edges: slices.Clone(edges)}
			for i := range g.Edges {
				g.Edges[i].Nodes = slices.Clone(g.Edges[i].Nodes)
			}
			return yield(Complement{graph.Inclusion(left, g), &graph.Morphism{Source: g, Target: result, Nodes: track.Nodes, Edges: track.Edges}})
		}
		v := *ends[k]
		for _, origin := range origins[v] {
			if *ends[k] = origin; !attach(k + 1) {
				return false
			}
		}
		*ends[k] = v
		return true
	}
	return attach(0)
}
