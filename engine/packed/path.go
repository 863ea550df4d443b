package packed

import "context"

type pathFinder struct {
	ctx     context.Context
	visited []bool
	used    []int32
}

// HasPathLongerThan reports whether some undirected path has more than k edges.
// Once ctx is cancelled, its answer means nothing.
func (v *View) HasPathLongerThan(ctx context.Context, k int) bool {
	if k >= len(v.Nodes)-1 || k >= int(v.Edges) {
		return false
	}
	p := &v.path
	p.ctx, p.visited, p.used = ctx, Filled(p.visited, len(v.Nodes), false), Filled(p.used, len(v.Bundles), 0)
	for n := range v.Nodes {
		if v.walk(int32(n), k+1) {
			return true
		}
	}
	return false
}

// walk reports whether the path that has come to node n can go on for so many more edges.
func (v *View) walk(n int32, more int) bool {
	p := &v.path
	if more > 4 && p.ctx.Err() != nil {
		return false
	}
	p.visited[n] = true
	for end := v.Nodes[n].first; end != None; end = v.links[end].next {
		bundle := v.links[end].bundle
		b := &v.Bundles[bundle]
		if p.used[bundle] == b.Count {
			continue
		}
		p.used[bundle]++
		for _, m := range v.ends[b.from:b.to] {
			if !p.visited[m] && (more == 1 || v.walk(m, more-1)) {
				return true
			}
		}
		p.used[bundle]--
	}
	p.visited[n] = false
	return false
}
