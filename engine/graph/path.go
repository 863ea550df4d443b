package graph

import "context"

// LongestPath returns the number of edges on a longest undirected path, which
// uses each node and each edge at most once.
func (g *Graph) LongestPath(ctx context.Context) int { return g.longestPath(ctx, len(g.Edges)) }

// HasPathLongerThan reports whether some undirected path has more than k edges.
func (g *Graph) HasPathLongerThan(ctx context.Context, k int) bool {
	return k < len(g.Nodes)-1 && k < len(g.Edges) && g.longestPath(ctx, k+1) > k
}

// longestPath stops looking once it has found a path of enough edges.
func (g *Graph) longestPath(ctx context.Context, enough int) int {
	x := g.index()
	enough = min(enough, len(g.Nodes)-1)
	visited, used, longest := make([]bool, len(g.Nodes)), make([]int, len(x.bundles)), 0
	var walk func(v, length int)
	walk = func(v, length int) {
		longest = max(longest, length)
		visited[v] = true
		for _, b := range x.at[v] {
			if longest >= enough || ctx.Err() != nil {
				break
			}
			if used[b]++; used[b] <= len(x.bundles[b].edges) {
				for _, u := range x.bundles[b].nodes {
					if !visited[u] {
						walk(u, length+1)
					}
				}
			}
			used[b]--
		}
		visited[v] = false
	}
	// Leaves of one node start equally long paths, so one of them will do.
	hasLeaf := make([]bool, len(g.Nodes))
	for v := range g.Nodes {
		if hub := x.hubOf(v); hub != Undefined {
			if hasLeaf[hub] {
				continue
			}
			hasLeaf[hub] = true
		}
		walk(v, 0)
	}
	return longest
}

// hubOf returns the only neighbour of v, if v has no wide edge, or Undefined.
func (x *index) hubOf(v int) int {
	hub := Undefined
	for _, b := range x.at[v] {
		for _, u := range x.bundles[b].nodes {
			if len(x.bundles[b].nodes) > 2 || u != v && hub != Undefined && u != hub {
				return Undefined
			}
			if u != v {
				hub = u
			}
		}
	}
	return hub
}
