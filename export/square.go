package export

import (
	"errors"
	"math"
	"os"

	"github.com/hypercover/hypercover/engine/laws"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/export/internal/figure"
	"github.com/hypercover/hypercover/export/internal/layout"
	"github.com/hypercover/hypercover/export/internal/scene"
)

// LawsDir is the folder for the counterexamples of an order: LAW.dot for each
// law that fails. Like Dir, it replaces only files that Hypercover wrote.
type LawsDir struct {
	Plain bool // as in Style
	dir   Dir
}

func lawFile(law laws.Law) string { return string(law) + ".dot" }

// OpenLawsDir creates the folder if need be, and checks that pictures can be saved in it.
func OpenLawsDir(path string) (*LawsDir, error) {
	if path == "" {
		return nil, errors.New("the name of the output folder is empty; give one, such as out")
	}
	d := &LawsDir{dir: Dir{path: path}}
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, writeError(path, err)
	}
	for _, law := range laws.All() {
		if err := d.dir.refuseStranger(lawFile(law)); err != nil {
			return nil, err
		}
	}
	return d, writeError(path, d.dir.probe())
}

// Save draws the report's counterexamples in place of earlier ones, and returns the files.
func (d *LawsDir) Save(r *laws.Report) (files []string, err error) {
	var earlier []string
	for _, law := range laws.All() {
		earlier = append(earlier, lawFile(law))
	}
	if err := d.dir.sweep(earlier); err != nil {
		return nil, err
	}
	for _, o := range r.Outcomes {
		if o.Counterexample == nil {
			continue
		}
		name := lawFile(o.Law)
		if err := d.dir.refuseStranger(name); err != nil {
			return files, err
		}
		if err := writeText(d.dir.place(name), signed(name, Style{Plain: d.Plain}.dot(counterexample(r.Order, o)))); err != nil {
			return files, err
		}
		files = append(files, d.dir.place(name))
	}
	return files, nil
}

// counterexample is a commutative diagram whose corners are graphs.
func counterexample(order string, o laws.Outcome) figure.Figure {
	c := o.Counterexample
	s := figure.Section{
		Title:       "Order \"" + order + "\": counterexample to " + o.Law.Title(),
		Explanation: "A node keeps its name along each arrow; a=b merges two. " + figure.Key,
		Lines:       []string{c.Summary},
		Arrange:     func(corners []figure.Panel) scene.Block { return square(c, corners) },
	}
	index := map[string]int{}
	for i, corner := range c.Corners {
		index[corner.Name], s.Panels = i, append(s.Panels, figure.GraphPanel(corner.Name, corner.Graph))
	}
	for _, a := range c.Arrows {
		label := arrowText(a) // only plain DOT has the links, and it tells in words what a picture tells by the line
		if a.Morphism == nil {
			label += "\n(does not exist)"
		} else if a.AtFault {
			label += "\n(at fault)"
		}
		s.Links = append(s.Links, figure.Link{From: index[a.From], To: index[a.To], Label: label})
	}
	return figure.Figure{s}
}

func arrowText(a laws.Arrow) string {
	if a.Morphism == nil {
		return a.Name + ": " + a.Role
	}
	return a.Name + ": " + a.Role + "\n" + notation.Morphism(a.Morphism)
}

// square puts the corners of a counterexample in their places, and joins them.
func square(c *laws.Counterexample, corners []figure.Panel) scene.Block {
	const across, down = 210, 96 // the room for an arrow and its label
	panels := make([]scene.Block, len(c.Corners))
	var cell scene.Point
	for i, corner := range corners {
		panels[i] = corner.Block()
		cell = scene.Point{X: max(cell.X, panels[i].Size.X, 120), Y: max(cell.Y, panels[i].Size.Y)}
	}
	var diagram scene.Block
	boxes := map[string]layout.Rect{}
	for i, corner := range c.Corners {
		at := scene.Point{X: float64(corner.Column) * (cell.X + across), Y: float64(corner.Row) * (cell.Y + down)}
		panels[i].Size = cell
		diagram.Place(at, panels[i])
		boxes[corner.Name] = layout.Rect{Min: at, Max: at.Add(cell)}
	}
	for _, a := range c.Arrows {
		var aside float64 // keeps an arrow clear of one that runs the other way
		for _, b := range c.Arrows {
			if a.From == b.To && a.To == b.From {
				aside = 9
			}
		}
		addArrow(&diagram, a, boxes[a.From], boxes[a.To], aside)
	}
	// The labels of the rightmost arrows stand beside them.
	diagram.Size.X += across / 2
	return diagram
}

// addArrow joins two boxes. An arrow at fault is bold and red, and one that does not exist is dashed.
func addArrow(diagram *scene.Block, a laws.Arrow, from, to layout.Rect, aside float64) {
	const margin = 7
	centre := func(r layout.Rect) scene.Point { return r.Min.Towards(r.Max, 0.5) }
	along := centre(to).Sub(centre(from)).Unit()
	size := from.Size()
	inset := along.Times(min(size.X/math.Abs(along.X), size.Y/math.Abs(along.Y))/2 + margin)
	side := along.Normal()
	start, end := centre(from).Add(inset).Add(side.Times(aside)), centre(to).Sub(inset).Add(side.Times(aside))

	style := scene.Style{Stroke: scene.Muted, Width: 1.2}
	if a.AtFault {
		style = scene.Style{Stroke: "#c0392b", Width: 2.2}
	}
	if a.Morphism == nil {
		style.Dash = scene.Dashed
	}
	label := scene.Text{Content: scene.Legible(arrowText(a), 120), Size: 10, Bold: a.AtFault, Colour: style.Stroke}.Wrapped(170)
	extent := label.Extent()
	distance := (math.Abs(side.X)*extent.X+math.Abs(side.Y)*extent.Y)/2 + 5

	diagram.Shapes = append(diagram.Shapes, scene.Shape{Form: scene.Anchor, Centre: start}, scene.Shape{Form: scene.Anchor, Centre: end})
	diagram.Lines = append(diagram.Lines, scene.Line{
		From: len(diagram.Shapes) - 2, To: len(diagram.Shapes) - 1, Arrow: true, Style: style,
		Curve: layout.Straight(start, end.Sub(along.Times(scene.ArrowLength))),
		Label: label, LabelAt: start.Towards(end, 0.5).Add(side.Times(distance)),
	})
}
