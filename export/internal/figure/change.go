package figure

import (
	"fmt"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/export/internal/sketch"
)

// change is one step of a trace.
type change struct {
	track *graph.Morphism // from the state before to the state after
	match *graph.Morphism // into the state before, or nil
}

// follow returns the ID of each node after the step, given those before it, and
// the node before that each continues. fresh counts the IDs in use.
func (c change) follow(before []int, fresh *int) (ids, origins []int) {
	origins = c.track.Inverse().Nodes
	for v, u := range c.track.Nodes { // of merged nodes, the one that gives its name goes on
		if u != graph.Undefined && origins[u] != v && c.track.Source.Nodes[v] == c.track.Target.Nodes[u] {
			origins[u] = v
		}
	}
	ids = make([]int, len(origins))
	for u, v := range origins {
		if v != graph.Undefined {
			ids[u] = before[v]
		} else {
			ids[u] = *fresh
			*fresh++
		}
	}
	return ids, origins
}

// diagram shows the state after the step together with what the step removed,
// and says in the notation what changed.
func (c change) diagram(beforeIDs, afterIDs, origins []int) (d sketch.Diagram, notes []string) {
	before, after := c.track.Source, c.track.Target
	d = identified(after, afterIDs)
	if c.match != nil {
		for _, v := range c.match.Nodes {
			if u := c.track.Nodes[v]; u != graph.Undefined {
				d.Nodes[u].Mark = sketch.Matched
			}
		}
		for _, e := range c.match.Edges {
			if kept := c.track.Edges[e]; kept != graph.Undefined {
				d.Edges[kept].Mark = sketch.Matched
			}
		}
	}
	var removed, added, merged items
	firstEdges := c.track.Inverse().Edges
	for e, origin := range firstEdges {
		if origin == graph.Undefined {
			d.Edges[e].Mark = sketch.New
			added.edge(after, e)
		}
	}
	for u, origin := range origins {
		if origin == graph.Undefined {
			d.Nodes[u].Mark = sketch.New
			added.add("node " + after.Nodes[u])
		}
	}

	places := make([]int, len(before.Nodes)) // of the nodes before, in d
	var goneNodes []string
	for v, u := range c.track.Nodes {
		if places[v] = u; u != graph.Undefined && origins[u] == v {
			continue
		}
		places[v] = len(d.Nodes)
		d.Nodes = append(d.Nodes, sketch.Node{ID: beforeIDs[v], Name: before.Nodes[v], Mark: sketch.Deleted})
		if u == graph.Undefined {
			goneNodes = append(goneNodes, "node "+before.Nodes[v])
			continue
		}
		d.Nodes[u].Mark, d.Nodes[u].Name = sketch.Merged, d.Nodes[u].Name+"="+before.Nodes[v]
		d.Nodes[places[v]].Mark = sketch.Absorbed
		d.Edges = append(d.Edges, sketch.Edge{Label: "merges", Ends: []int{places[v], u}, Mark: sketch.Absorbed})
		merged.add(before.Nodes[v] + " into " + after.Nodes[u])
	}
	for e, image := range c.track.Edges {
		if edge := before.Edges[e]; image == graph.Undefined {
			d.Edges = append(d.Edges, sketch.Edge{Label: edge.Label, Ends: edge.Nodes, Mark: sketch.Deleted}.Mapped(places))
			removed.edge(before, e)
		} else if firstEdges[image] != e {
			d.Edges[image].Mark = sketch.Merged
			merged.edge(before, e)
		}
	}
	for _, node := range goneNodes {
		removed.add(node)
	}
	if notes = sentences(removed.after("− "), added.after("+ "), merged.after("merged: ")); len(notes) == 0 {
		notes = []string{"Nothing changes."}
	}
	return d, notes
}

func identified(g *graph.Graph, ids []int) sketch.Diagram {
	d := sketch.Of(g)
	for v, id := range ids {
		d.Nodes[v].ID = id
	}
	return d
}

// items is a list that keeps its first few entries and counts the others.
type items struct {
	first []string
	more  int
}

const maxItems = 16

func (l *items) add(text string) {
	if len(l.first) == maxItems {
		l.more++
		return
	}
	l.first = append(l.first, text)
}

func (l *items) edge(g *graph.Graph, e int) {
	text := ""
	if len(l.first) < maxItems {
		edge := g.Edges[e]
		edge.Name = ""
		text = notation.Edge(g, edge)
	}
	l.add(text)
}

// after writes the list behind a prefix, or nothing if it is empty.
func (l *items) after(prefix string) string {
	switch {
	case len(l.first) == 0:
		return ""
	case l.more > 0:
		return fmt.Sprintf("%s%s and %d more", prefix, strings.Join(l.first, ", "), l.more)
	}
	return prefix + strings.Join(l.first, ", ")
}
