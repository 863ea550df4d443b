package sketch_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/export/internal/layout"
	"github.com/hypercover/hypercover/export/internal/scene"
	"github.com/hypercover/hypercover/export/internal/sketch"
)

// visit calls f with each block that has shapes, and its corner in the whole.
func visit(b scene.Block, corner scene.Point, f func(scene.Block, scene.Point)) {
	f(b, corner)
	for _, child := range b.Children {
		visit(child.Block, corner.Add(child.Corner), f)
	}
}

// readBack recovers a graph from its drawing, as a reader would.
func readBack(drawing scene.Block) *graph.Graph {
	var items []string
	visit(drawing, scene.Point{}, func(b scene.Block, _ scene.Point) {
		ends := make([][]string, len(b.Shapes))
		for _, l := range b.Lines {
			from, to := b.Shapes[l.From].Text.Content, b.Shapes[l.To].Text.Content
			switch {
			case l.Arrow:
				items = append(items, fmt.Sprintf("%s(%s,%s)", l.Label.Content, from, to))
			case l.Label.Content == "":
				ends[l.To] = []string{from}
			default:
				leg := int(l.Label.Content[0] - '1')
				ends[l.From] = append(ends[l.From], make([]string, max(0, leg+1-len(ends[l.From])))...)
				ends[l.From][leg] = to
			}
		}
		for i, s := range b.Shapes {
			if s.Form == scene.Ellipse {
				items = append(items, s.Text.Content)
			} else if s.Form != scene.Paragraph {
				items = append(items, s.Text.Content+"("+strings.Join(ends[i], ",")+")")
			}
		}
	})
	return enginetest.Graph(strings.Join(items, " "))
}

func randomGraph(random *rand.Rand) *graph.Graph {
	g := &graph.Graph{Nodes: graph.Letters(1 + random.IntN(7))}
	for range random.IntN(10) {
		arity := []int{0, 1, 1, 2, 2, 2, 3, 4}[random.IntN(8)]
		e := graph.Edge{Label: fmt.Sprint([]string{"A", "Longer"}[random.IntN(2)], arity)}
		for range arity {
			e.Nodes = append(e.Nodes, random.IntN(len(g.Nodes)))
		}
		g.Edges = append(g.Edges, e)
	}
	return g
}

func TestADrawingShowsItsGraphWithoutOverlap(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 1000 {
		g := randomGraph(random)
		drawing := sketch.Draw(sketch.Of(g))[0]
		if back := readBack(drawing); graph.SameByName(g, back) == nil {
			t.Fatalf("%s is drawn as %s", notation.Graph(g), notation.Graph(back))
		}
		var shapes []layout.Rect
		visit(drawing, scene.Point{}, func(b scene.Block, corner scene.Point) {
			for _, s := range b.Shapes {
				shapes = append(shapes, layout.Around(corner.Add(s.Centre), s.Size))
			}
		})
		whole := layout.Rect{Max: drawing.Size}
		for i, r := range shapes {
			if !whole.Holds(r.Min) || !whole.Holds(r.Max) {
				t.Errorf("%s: a shape lies outside the drawing", notation.Graph(g))
			}
			for _, other := range shapes[:i] {
				if r.Grown(-2).Overlap(other.Grown(-2)) > 0 {
					t.Errorf("%s: two shapes overlap", notation.Graph(g))
				}
			}
		}
	}
}

func TestWhatDiagramsShareStaysInPlace(t *testing.T) {
	places := func(drawing scene.Block) map[string]string {
		found := map[string]string{}
		visit(drawing, scene.Point{}, func(b scene.Block, corner scene.Point) {
			for _, s := range b.Shapes {
				found[s.Text.Content] = fmt.Sprintf("%.3f", corner.Add(s.Centre))
			}
		})
		return found
	}
	blocks := sketch.Draw(sketch.Of(enginetest.Graph("E(a,b) E(b,c) Old(a) Tag(a) d Flag()")), sketch.Of(enginetest.Graph("E(a,b) E(b,c) Tag(a) d E(c,x) Flag()")))
	before, after := places(blocks[0]), places(blocks[1])
	delete(before, "Old")
	delete(after, "x")
	if !maps.Equal(before, after) || blocks[0].Size != blocks[1].Size {
		t.Errorf("before: %v\nafter: %v", before, after)
	}
}

func TestFitKeepsWhatIsMarkedAndCountsTheRest(t *testing.T) {
	g := &graph.Graph{Nodes: graph.Letters(500)}
	for v := range 499 {
		g.Edges = append(g.Edges, graph.Edge{Label: "E", Nodes: []int{v, v + 1}}, graph.Edge{Label: fmt.Sprint("Place", v)})
	}
	d := sketch.Of(g)
	d.Edges[600].Mark, d.Edges[997].Mark = sketch.New, sketch.Deleted
	part, omitted := d.Fit(20, 6)
	if len(part.Nodes) != 6 || part.Nodes[0].ID != 300 || part.Edges[0].Mark != sketch.New || part.Edges[1].Label != "Place498" {
		t.Errorf("got %+v", part)
	}
	if want := fmt.Sprintf("494 more nodes and %d more edges", 998-len(part.Edges)); len(part.Edges) > 100 || !strings.Contains(omitted, want) {
		t.Errorf("got %d edges and %q", len(part.Edges), omitted)
	}
}

func TestNoMarkRestsOnColourAlone(t *testing.T) {
	seen := map[string]sketch.Mark{}
	for mark := sketch.Plain; mark <= sketch.Error; mark++ {
		d := sketch.Of(enginetest.Graph("E(a,b)"))
		d.Edges[0].Mark = mark
		visit(sketch.Draw(d)[0], scene.Point{}, func(b scene.Block, _ scene.Point) {
			for _, l := range b.Lines {
				look := fmt.Sprint(l.Label.Content, l.Style.Width > 2, l.Style.Dash)
				if other, same := seen[look]; same || l.Style.Stroke != sketch.LabelColour("E") {
					t.Errorf("mark %d looks like mark %d, or changes the label's colour", mark, other)
				}
				seen[look] = mark
			}
		})
	}
}
