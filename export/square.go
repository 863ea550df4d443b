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
type LawsDir struct{ dir Dir }

func lawFile(law laws.Law) string { return string(law) + ".dot" }

// OpenLawsDir creates the folder if need be, and checks that pictures can be saved in it.
func OpenLawsDir(path string) (*LawsDir, error) {
	if path == "" {
		return nil, errors.New("the name of the output folder is empty; give one, such as out")
	}
	d := &LawsDir{Dir{path: path}}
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
		if err := writeText(d.dir.place(name), signed(name, square(r.Order, o).DOT())); err != nil {
			return files, err
		}
		files = append(files, d.dir.place(name))
	}
	return files, nil
}

// square draws a counterexample as a commutative diagram whose corners are drawn graphs.
func square(order string, o laws.Outcome) scene.Picture {
	const across, down = 190, 96 // the room for an arrow and its label
	c := o.Counterexample
	panels := make([]scene.Block, len(c.Corners))
	var cell scene.Point
	for i, corner := range c.Corners {
		panel := figure.GraphPanel(corner.Name, corner.Graph)
		panels[i] = panel.Block()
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
	width := max(diagram.Size.X, 520)
	words := func(text string, size float64, colour scene.Colour) scene.Block {
		return scene.Text{Content: scene.Legible(text, 1200), Size: size, Bold: size > 12, Colour: colour}.Wrapped(width).Block()
	}
	return scene.Picture{Block: scene.Column(14,
		words("Order \""+order+"\": counterexample to "+o.Law.Title(), 15, scene.Ink),
		words(c.Summary, 11, scene.Ink),
		diagram,
		words("A node keeps its name along each arrow; a=b merges two. "+figure.Key, 10, scene.Muted),
	)}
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
	text := a.Name + ": " + a.Role
	if a.Morphism == nil {
		style.Dash = scene.Dashed
	} else {
		text += "\n" + notation.Morphism(a.Morphism)
	}
	label := scene.Text{Content: scene.Legible(text, 120), Size: 10, Bold: a.AtFault, Colour: style.Stroke}.Wrapped(170)
	extent := label.Extent()
	distance := (math.Abs(side.X)*extent.X+math.Abs(side.Y)*extent.Y)/2 + 5

	diagram.Shapes = append(diagram.Shapes, scene.Shape{Form: scene.Anchor, Centre: start}, scene.Shape{Form: scene.Anchor, Centre: end})
	diagram.Lines = append(diagram.Lines, scene.Line{
		From: len(diagram.Shapes) - 2, To: len(diagram.Shapes) - 1, Arrow: true, Style: style,
		Curve: layout.Straight(start, end.Sub(along.Times(scene.ArrowLength))),
		Label: label, LabelAt: start.Towards(end, 0.5).Add(side.Times(distance)),
	})
}
