package rewrite

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// Pushout glues the targets of two partial morphisms with a common source, as
// the paper's appendix constructs it. It returns the morphisms from f's target
// and from g's target into the result.
//
// The result lists the items of g's target first, and they keep their names.
// So pass the rule as f and the match as g.
func Pushout(f, g *graph.Morphism) (fromF, fromG *graph.Morphism) {
	host, guest := g.Target, f.Target
	result := &graph.Graph{}

	nodes, invalid := glue(f.Nodes, g.Nodes, len(guest.Nodes), len(host.Nodes))
	var names graph.Namer
	nodeImage := number(nodes, invalid, func(v int) {
		if v < len(host.Nodes) {
			result.Nodes = append(result.Nodes, host.Nodes[v])
			return
		}
		if names.IsEmpty() {
			names.Reserve(host.Nodes...)
		}
		result.Nodes = append(result.Nodes, names.Like(guest.Nodes[v-len(host.Nodes)]))
	})
	hostNodes, guestNodes := nodeImage[:len(host.Nodes):len(host.Nodes)], nodeImage[len(host.Nodes):]

	edges, invalid := glue(f.Edges, g.Edges, len(guest.Edges), len(host.Edges))
	mapped := make([]graph.Edge, 0, len(edges))
	for _, e := range host.Edges {
		mapped = append(mapped, e.Mapped(hostNodes))
	}
	for _, e := range guest.Edges {
		e.Name = ""
		mapped = append(mapped, e.Mapped(guestNodes))
	}
	for i, e := range mapped {
		if slices.Contains(e.Nodes, graph.Undefined) {
			invalid[edges.Find(i)] = true
		}
	}
	result.Edges = mapped[:0] // never overtakes the edge that is read
	edgeImage := number(edges, invalid, func(i int) { result.Edges = append(result.Edges, mapped[i]) })

	return &graph.Morphism{Source: guest, Target: result, Nodes: guestNodes, Edges: edgeImage[len(host.Edges):]},
		&graph.Morphism{Source: host, Target: result, Nodes: hostNodes, Edges: edgeImage[:len(host.Edges):len(host.Edges)]}
}

// glue joins the two images of each item, the host's items numbered first. It
// marks, by their least item, the classes that the other morphism deletes.
func glue(toGuest, toHost []int, guests, hosts int) (classes graph.Partition, invalid []bool) {
	classes, invalid = graph.NewPartition(hosts+guests), make([]bool, hosts+guests)
	for x, h := range toHost {
		if h != graph.Undefined && toGuest[x] != graph.Undefined {
			classes.Join(h, hosts+toGuest[x])
		}
	}
	for x, h := range toHost {
		switch {
		case h != graph.Undefined && toGuest[x] == graph.Undefined:
			invalid[classes.Find(h)] = true
		case h == graph.Undefined && toGuest[x] != graph.Undefined:
			invalid[classes.Find(hosts+toGuest[x])] = true
		}
	}
	return classes, invalid
}

// number counts through the valid classes, calls add with the least item of
// each, and returns every item's number.
func number(classes graph.Partition, invalid []bool, add func(least int)) []int {
	image, next := graph.Unmapped(len(classes)), 0
	for x := range classes {
		switch least := classes.Find(x); {
		case least != x:
			image[x] = image[least]
		case !invalid[x]:
			image[x] = next
			next++
			add(x)
		}
	}
	return image
}
