package sketch

import (
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// Fit returns d if it has at most limit nodes and not too many edges, and
// otherwise a part of about around nodes, with a sentence that says so. The part
// holds the nodes of focus and the marked items first, and then what is near them.
// More than three edges that look alike become one, with their number.
func (d Diagram) Fit(limit, around int, focus ...int) (part Diagram, omitted string) {
	edges, maxEnds := len(d.Edges), 8*limit
	if len(d.Nodes) <= limit {
		d.Edges = bundled(d.Edges)
		if d.ends() <= maxEnds && d.boxes() <= limit {
			return d, ""
		}
		around = limit
	}
	index, chosen := d.neighbourhood(limit, around, focus)
	for _, v := range chosen {
		part.Nodes = append(part.Nodes, d.Nodes[v])
	}
	var inside []Edge
	markCut := func(e Edge, at func(int) int) {
		for _, v := range e.Ends {
			if at(v) != graph.Undefined {
				part.Nodes[at(v)].cut = true
			}
		}
	}
	for _, e := range d.Edges {
		if slices.ContainsFunc(e.Ends, func(v int) bool { return index[v] == graph.Undefined }) {
			markCut(e, func(v int) int { return index[v] })
			continue
		}
		inside = append(inside, e.Mapped(index))
	}
	inside = bundled(inside)
	shown, ends, boxes := 0, 0, 0
	for _, marked := range []bool{true, false} {
		for _, e := range inside {
			if e.Mark.standsOut() != marked {
				continue
			}
			if ends+e.weight() > maxEnds || len(e.Ends) > 2 && boxes == limit {
				markCut(e, func(v int) int { return v })
				continue
			}
			if ends, shown = ends+e.weight(), shown+max(1, e.copies); len(e.Ends) > 2 {
				boxes++
			}
			part.Edges = append(part.Edges, e)
		}
	}
	return part, fmt.Sprintf("Only a part is drawn: %d more nodes and %d more edges are left out.", len(d.Nodes)-len(part.Nodes), edges-shown)
}

// weight is how much of a picture's room the edge takes.
func (e Edge) weight() int { return max(2, len(e.Ends)) }

func (d Diagram) ends() (sum int) {
	for _, e := range d.Edges {
		sum += e.weight()
	}
	return sum
}

func (d Diagram) boxes() (count int) {
	for _, e := range d.Edges {
		if len(e.Ends) > 2 {
			count++
		}
	}
	return count
}

// neighbourhood chooses the nodes of a part. index gives each node's place in chosen.
func (d Diagram) neighbourhood(limit, around int, focus []int) (index, chosen []int) {
	index = graph.Unmapped(len(d.Nodes))
	choose := func(room int, nodes ...int) {
		for _, v := range nodes {
			if index[v] == graph.Undefined && len(chosen) < room {
				index[v], chosen = len(chosen), append(chosen, v)
			}
		}
	}
	choose(limit, focus...)
	for v, node := range d.Nodes {
		if node.Mark.standsOut() {
			choose(limit, v)
		}
	}
	for _, e := range d.Edges {
		if e.Mark.standsOut() {
			choose(limit, e.Ends...)
		}
	}
	// Each pass adds the nodes that are one edge further away, or else starts anew elsewhere.
	for next := 0; len(chosen) < min(around, len(d.Nodes)); {
		known := len(chosen)
		for _, e := range d.Edges {
			if slices.ContainsFunc(e.Ends, func(v int) bool { return index[v] != graph.Undefined && index[v] < known }) {
				choose(around, e.Ends...)
			}
		}
		for ; len(chosen) == known; next++ {
			choose(around, next)
		}
	}
	return index, chosen
}

// bundled replaces more than three parallel edges with the same mark by one.
func bundled(edges []Edge) []Edge {
	const separate = 3
	if len(edges) <= separate {
		return edges
	}
	keys, copies := make([]string, len(edges)), map[string]int{}
	for i, e := range edges {
		keys[i] = e.key(func(v int) int { return v }, int(e.Mark))
		copies[keys[i]] += max(1, e.copies)
	}
	kept := make([]Edge, 0, len(copies))
	for i, e := range edges {
		if n := copies[keys[i]]; n > separate {
			e.copies, copies[keys[i]] = n, 0
		} else if n == 0 {
			continue
		}
		kept = append(kept, e)
	}
	return kept
}
