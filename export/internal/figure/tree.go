package figure

import (
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/export/internal/scene"
)

// maxTree is how many graphs a basis may have to be drawn as a tree.
const maxTree = 250

// forest returns the graphs without an arrow, and for each graph those whose
// arrow leads to it. A link that would close a cycle gets no arrow.
func forest(r *search.Result) (roots []int, children [][]int) {
	children = make([][]int, len(r.Basis))
	trees := graph.NewPartition(len(r.Basis))
	for i := range r.Basis {
		if to := LeadOf(r, i).To; to != graph.Undefined && trees.Join(i, to) {
			children[to] = append(children[to], i)
		} else {
			roots = append(roots, i)
		}
	}
	return roots, children
}

// trees draws the whole basis with arrows: lone errors, then the trees, then other lone graphs.
func trees(r *search.Result, panels []Panel, roots []int, children [][]int) scene.Block {
	var errors, linked, others []scene.Block
	for _, i := range roots {
		switch b, _ := tree(r, panels, children, i); {
		case len(children[i]) > 0:
			linked = append(linked, b)
		case LeadOf(r, i).IsError:
			errors = append(errors, b)
		default:
			others = append(others, b)
		}
	}
	middle := scene.Gallery(3*gap, linked...)
	width := max(middle.Size.X, scene.PageWidth)
	return scene.Column(2*gap, scene.Flow(width, gap, errors...), middle, scene.Flow(width, gap, others...))
}

// tree draws graph i with all that leads to it on its right. port is the height of the middle of its panel.
func tree(r *search.Result, panels []Panel, children [][]int, i int) (whole scene.Block, port float64) {
	own := panels[i].Block()
	if len(children[i]) == 0 {
		return own, own.Size.Y / 2
	}
	blocks, ports, labels := make([]scene.Block, len(children[i])), make([]float64, len(children[i])), make([]scene.Text, len(children[i]))
	height, stub := 0.0, 0.0
	for k, child := range children[i] {
		blocks[k], ports[k] = tree(r, panels, children, child)
		ports[k], height = height+ports[k], height+blocks[k].Size.Y+gap
		labels[k] = scene.Text{Content: scene.Legible(LeadOf(r, child).Rule, maxText), Size: 11, Colour: scene.Ink}.Wrapped(160)
		stub = max(stub, labels[k].Extent().X+12)
	}
	port = (ports[0] + ports[len(ports)-1]) / 2
	lowered := max(0, own.Size.Y/2-port)
	port += lowered
	x := own.Size.X + stub + 20 + min(60, (ports[len(ports)-1]-ports[0])/8)
	whole.Place(scene.Point{Y: port - own.Size.Y/2}, own)
	whole.Place(scene.Point{X: x, Y: lowered}, scene.Column(gap, blocks...))
	for k, child := range children[i] {
		whole.Link(scene.Point{X: x, Y: lowered + ports[k]}, scene.Point{X: own.Size.X, Y: port}, stub, memberName(child), memberName(i), labels[k])
	}
	return whole, port
}
