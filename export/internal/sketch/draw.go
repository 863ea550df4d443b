package sketch

import (
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/export/internal/layout"
	"github.com/hypercover/hypercover/export/internal/scene"
)

type point = layout.Point

// Draw returns a block for each diagram. All have one size, and what the
// diagrams share is in the same place in each. Use Fit on large diagrams first.
func Draw(diagrams ...Diagram) []scene.Block {
	p := newPlan(diagrams)
	parts := p.embed()

	// Each connected part is drawn by itself, and takes the room of its largest version.
	canvases := make([][]canvas, len(diagrams))
	rooms := make([]room, parts)
	for part := range rooms {
		rooms[part] = room{bounds: layout.Nowhere(), lone: true}
	}
	for i, d := range diagrams {
		canvases[i] = p.paint(d, p.frames[i], parts)
		for part, c := range canvases[i] {
			if r := &rooms[part]; len(c.block.Shapes) > 0 {
				r.bounds, r.diagrams = r.bounds.Union(c.bounds), append(r.diagrams, i)
				r.lone = r.lone && len(c.block.Shapes) == 1 && c.block.Shapes[0].Form == scene.Box
			}
		}
	}
	corners, whole := arrange(rooms)

	empty := scene.Text{Content: "the empty graph", Size: 10, Colour: scene.Muted}.Block()
	for _, d := range diagrams {
		if len(d.Nodes)+len(d.Edges) == 0 {
			whole = point{X: max(whole.X, empty.Size.X), Y: max(whole.Y, 24)}
		}
	}
	blocks := make([]scene.Block, len(diagrams))
	for i := range blocks {
		blocks[i].Size = whole
		for part, c := range canvases[i] {
			if len(c.block.Shapes) > 0 {
				blocks[i].Children = append(blocks[i].Children, scene.Child{Corner: corners[part].Add(c.bounds.Min).Sub(rooms[part].bounds.Min), Block: c.finished()})
			}
		}
		if len(blocks[i].Children) == 0 {
			blocks[i].Place(whole.Sub(empty.Size).Times(0.5), empty)
		}
	}
	return blocks
}

// plan is what diagrams that are drawn together share.
type plan struct {
	spots   []spot
	springs []layout.Spring
	frames  []frame
	choices map[string]int // where each tag and loop was last put, by its key
}

// spot is the place of a node, or of the box of an edge.
type spot struct {
	at         point
	part       int     // the connected part that it is in
	width      float64 // of its widest shape
	tagWidth   float64
	stacked    bool // in some diagram it has so many tags that they stand in a stack
	neighbours []int
	openings   []point // see plan.openings
}

// minStack is the least number of tags on a node that are stacked, and not set around it.
const minStack = 3

// frame ties a diagram to the plan.
type frame struct {
	nodes []int    // each node's spot
	edges []int    // each edge's spot, if it has a box
	keys  []string // identifies each edge across the diagrams
}

func newPlan(diagrams []Diagram) *plan {
	p := &plan{choices: map[string]int{}}
	nodeSpots, boxSpots := map[int]int{}, map[string]int{}
	for _, d := range diagrams {
		f := frame{make([]int, len(d.Nodes)), make([]int, len(d.Edges)), make([]string, len(d.Edges))}
		for v, node := range d.Nodes {
			f.nodes[v] = spotFor(p, nodeSpots, node.ID, node.shape().Size.X)
		}
		parallel, tags := map[string]int{}, make([]int, len(d.Nodes))
		for i, e := range d.Edges {
			id := func(v int) int { return d.Nodes[v].ID }
			f.keys[i] = e.key(id, 0)
			if parallel[f.keys[i]]++; parallel[f.keys[i]] > 1 {
				f.keys[i] = e.key(id, parallel[f.keys[i]])
			}
			switch width := e.box().Size.X; len(e.Ends) {
			case 1:
				s := &p.spots[f.nodes[e.Ends[0]]]
				tags[e.Ends[0]]++
				s.tagWidth, s.stacked = max(s.tagWidth, width), s.stacked || tags[e.Ends[0]] >= minStack
			case 2:
				p.tie(f.nodes[e.Ends[0]], f.nodes[e.Ends[1]], max(40, width+14))
			default:
				f.edges[i] = spotFor(p, boxSpots, f.keys[i], width)
				for k, v := range e.Ends {
					if k == 0 { // so that the first leg tends to be on the left
						p.tie(f.nodes[v], f.edges[i], 34)
					} else {
						p.tie(f.edges[i], f.nodes[v], 34)
					}
				}
			}
		}
		p.frames = append(p.frames, f)
	}
	return p
}

func spotFor[K comparable](p *plan, known map[K]int, key K, width float64) int {
	s, ok := known[key]
	if !ok {
		s = len(p.spots)
		known[key], p.spots = s, append(p.spots, spot{})
	}
	p.spots[s].width = max(p.spots[s].width, width)
	return s
}

// tie asks for a gap between the shapes at two spots.
func (p *plan) tie(a, b int, gap float64) {
	if a == b {
		return
	}
	for i, s := range p.springs {
		if s.A == a && s.B == b || s.A == b && s.B == a {
			p.springs[i].Length = max(s.Length, gap)
			return
		}
	}
	p.springs = append(p.springs, layout.Spring{A: a, B: b, Length: gap})
	p.spots[a].neighbours = append(p.spots[a].neighbours, b)
	p.spots[b].neighbours = append(p.spots[b].neighbours, a)
}

// embed places the spots, each connected part around an origin of its own, and returns the number of parts.
func (p *plan) embed() int {
	connected := graph.NewPartition(len(p.spots))
	for _, s := range p.springs {
		connected.Join(s.A, s.B)
	}
	partOf, parts := connected.Blocks()
	sizes, local := make([]int, parts), make([]int, len(p.spots))
	for i, part := range partOf {
		local[i] = sizes[part]
		sizes[part]++
	}
	springs, longest := make([][]layout.Spring, parts), make([]float64, parts)
	for _, s := range p.springs {
		a, b, part := p.spots[s.A], p.spots[s.B], partOf[s.A]
		length := max(s.Length+(a.width+b.width)/2, (a.tagWidth+b.tagWidth)/2+8)
		springs[part] = append(springs[part], layout.Spring{A: local[s.A], B: local[s.B], Length: length})
		longest[part] = max(longest[part], length)
	}
	places := make([][]point, parts)
	for part := range places {
		// Lengths that are nearly equal are made equal, so that a ring is round.
		for i, s := range springs[part] {
			springs[part][i].Length = min(longest[part], 1.3*s.Length)
		}
		places[part] = layout.Embed(sizes[part], springs[part])
	}
	for i, part := range partOf {
		p.spots[i].part, p.spots[i].at = part, places[part][local[i]]
	}
	return parts
}
