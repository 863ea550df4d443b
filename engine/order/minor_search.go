package order

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

func (p Properties) searchMinor(ctx context.Context, g, small *graph.Graph) *graph.Morphism {
	m := minorSearch{ctx: ctx, small: small, large: g, colour: graph.Unmapped(len(g.Nodes)), image: graph.Unmapped(len(g.Edges))}
	for v := range g.Nodes {
		incident := g.Incident(v)
		if !p.ContractsAll() {
			incident = slices.DeleteFunc(slices.Clone(incident), func(e int) bool { return !p.Contracts(g.Edges[e].Label) })
		}
		m.incident = append(m.incident, incident)
	}
	for i, e := range g.Edges {
		if p.Keeps(e.Label) {
			m.kept = append(m.kept, i)
		}
	}
	for v := range small.Nodes {
		if len(small.Incident(v)) == 0 {
			m.bare = append(m.bare, v)
		}
	}
	m.plan()
	if !m.mapEdges(0) {
		return nil
	}
	return &graph.Morphism{Source: g, Target: small, Nodes: m.colour, Edges: m.image}
}

type minorSearch struct {
	ctx          context.Context
	small, large *graph.Graph
	incident     [][]int // for each node of large, its edges that may be contracted
	kept         []int   // the edges of large that cannot be deleted
	order, bare  []int   // the edges of small in the order of mapping; its nodes without edges
	colour       []int   // for each node of large, a node of small
	image        []int   // for each edge of large, an edge of small
	coloured     []int   // the nodes that have a colour, oldest first
}

// plan puts edges with rare labels first, and among those the ones next to earlier ones.
func (m *minorSearch) plan() {
	known, done := make([]bool, len(m.small.Nodes)), make([]bool, len(m.small.Edges))
	for range done {
		best, bestCost := 0, -1
		for i, e := range m.small.Edges {
			cost := 2 * m.large.Count(e.Label)
			if slices.ContainsFunc(e.Nodes, func(v int) bool { return known[v] }) {
				cost = cost/2 + 1
			}
			if !done[i] && (bestCost < 0 || cost < bestCost) {
				best, bestCost = i, cost
			}
		}
		done[best], m.order = true, append(m.order, best)
		for _, v := range m.small.Edges[best].Nodes {
			known[v] = true
		}
	}
}

func (m *minorSearch) paint(v, colour int) bool {
	if m.colour[v] == graph.Undefined {
		m.colour[v], m.coloured = colour, append(m.coloured, v)
	}
	return m.colour[v] == colour
}

func (m *minorSearch) unpaint(mark int) {
	for _, v := range m.coloured[mark:] {
		m.colour[v] = graph.Undefined
	}
	m.coloured = m.coloured[:mark]
}

func (m *minorSearch) mapEdges(step int) bool {
	if step == len(m.order) {
		return m.connect()
	}
	want, mark := m.small.Edges[m.order[step]], len(m.coloured)
	for i, e := range m.large.Edges {
		if e.Label != want.Label || len(e.Nodes) != len(want.Nodes) || m.image[i] != graph.Undefined {
			continue
		}
		if first := slices.IndexFunc(m.large.Find(e), func(j int) bool { return m.image[j] == graph.Undefined }); m.large.Find(e)[first] != i {
			continue
		}
		fits := m.ctx.Err() == nil
		for k, v := range e.Nodes {
			fits = fits && m.paint(v, want.Nodes[k])
		}
		if m.image[i] = m.order[step]; fits && m.connectable() && m.mapEdges(step+1) {
			return true
		}
		m.image[i] = graph.Undefined
		m.unpaint(mark)
	}
	return false
}

// reach returns the nodes that the colour's first node reaches through unmapped
// edges, nearest first, each with the node that it was reached from. It passes
// nodes of that colour and, if allowed, those without one. It ends once it has
// met the whole colour, and reports whether it has.
func (m *minorSearch) reach(colour int, uncoloured bool) (nodes []int, from map[int]int, whole bool) {
	missing := 0
	for _, v := range m.coloured {
		if m.colour[v] == colour {
			if missing++; missing == 1 {
				nodes = []int{v}
			}
		}
	}
	if missing--; missing <= 0 {
		return nodes, nil, true
	}
	from = map[int]int{nodes[0]: graph.Undefined}
	for next := 0; next < len(nodes) && missing > 0; next++ {
		for _, e := range m.incident[nodes[next]] {
			for _, u := range m.large.Edges[e].Nodes {
				_, seen := from[u]
				if seen || m.image[e] != graph.Undefined || m.colour[u] != colour && (!uncoloured || m.colour[u] != graph.Undefined) {
					continue
				}
				if from[u], nodes = nodes[next], append(nodes, u); m.colour[u] == colour {
					missing--
				}
			}
		}
	}
	return nodes, from, missing == 0
}

// connectable reports whether each colour could be connected if it had all uncoloured nodes to itself.
func (m *minorSearch) connectable() bool {
	for colour := range m.small.Nodes {
		if _, _, whole := m.reach(colour, true); !whole {
			return false
		}
	}
	return len(m.large.Nodes)-len(m.coloured) >= len(m.bare)
}

// connect tries shortest paths first, which nearly always do, and then everything.
func (m *minorSearch) connect() bool {
	mark := len(m.coloured)
	whole := true
	for colour := 0; whole && colour < len(m.small.Nodes); colour++ {
		var nodes []int
		var from map[int]int
		if nodes, from, whole = m.reach(colour, true); whole && from != nil {
			for _, v := range slices.Backward(nodes[1:]) {
				if m.colour[v] == colour {
					m.paint(from[v], colour)
				}
			}
		}
	}
	if whole && m.placeBare(m.bare, 0) {
		return true
	}
	m.unpaint(mark)
	return m.grow(map[[2]int]bool{})
}

// grow takes a colour that is in pieces, and branches on which neighbour joins
// its first piece. A neighbour that was tried stays out of that colour.
func (m *minorSearch) grow(tried map[[2]int]bool) bool {
	if m.ctx.Err() != nil || !m.connectable() {
		return false
	}
	for colour := range m.small.Nodes {
		piece, _, whole := m.reach(colour, false)
		if whole {
			continue
		}
		mark := len(m.coloured)
		for _, u := range m.neighbours(piece) {
			if choice := [2]int{u, colour}; !tried[choice] {
				if m.paint(u, colour); m.grow(tried) {
					return true
				}
				m.unpaint(mark)
				tried[choice] = true
				defer delete(tried, choice)
			}
		}
		return false
	}
	return m.placeBare(m.bare, 0)
}

// neighbours returns the uncoloured nodes that an unmapped edge joins to the piece.
func (m *minorSearch) neighbours(piece []int) []int {
	var near []int
	for _, v := range piece {
		for _, e := range m.incident[v] {
			if m.image[e] == graph.Undefined {
				near = append(near, m.large.Edges[e].Nodes...)
			}
		}
	}
	slices.Sort(near)
	return slices.DeleteFunc(slices.Compact(near), func(u int) bool { return m.colour[u] != graph.Undefined })
}

// placeBare gives the nodes of small that have no edge an uncoloured node each,
// from the given one on. It fails if a kept edge would be left over.
func (m *minorSearch) placeBare(bare []int, from int) bool {
	if slices.ContainsFunc(m.kept, m.isLeftOver) {
		return false
	}
	mark := len(m.coloured)
	for v := from; len(bare) > 0 && v < len(m.colour) && len(m.colour)-mark >= len(bare) && m.ctx.Err() == nil; v++ {
		if m.colour[v] == graph.Undefined {
			if m.paint(v, bare[0]); m.placeBare(bare[1:], v+1) {
				return true
			}
			m.unpaint(mark)
		}
	}
	return len(bare) == 0
}

// isLeftOver reports whether an edge of large is unmapped, though none of its nodes is deleted.
func (m *minorSearch) isLeftOver(e int) bool {
	return m.image[e] == graph.Undefined && !slices.ContainsFunc(m.large.Edges[e].Nodes, func(v int) bool { return m.colour[v] == graph.Undefined })
}
