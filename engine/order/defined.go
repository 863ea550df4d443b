package order

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// Definition gives an order by its elementary steps down. Only Steps is required.
// The fields have the meaning of the methods of Order.
type Definition struct {
	Name        string
	Steps       func(ctx context.Context, g *graph.Graph) ([]*graph.Morphism, error)
	Leq         func(ctx context.Context, a, b *graph.Graph) (bool, error) // faster than searching through Steps
	Complements func(ctx context.Context, c rewrite.Complement, bound Bound, labels []graph.Label, yield func(*graph.Graph) error) error
	Within      Class
}

// New returns the order of a definition. It is not safe for concurrent use.
func New(d Definition) Order { return &defined{Definition: d} }

// defined remembers the steps between the graphs that it has met, up to isomorphism.
type defined struct {
	Definition
	known graph.Set
	below [][]int // for each known graph, the targets of its steps; nil until asked for

	// The graphs found below the large graph of the latest question, which is
	// usually asked about many small ones in a row.
	top     *graph.Graph
	reached map[int]bool
	open    []int
}

func (o *defined) Name() string { return o.Definition.Name }

// Written returns the definition as its author gave it, for package laws.
func (o *defined) Written() Definition { return o.Definition }

func (o *defined) Class() Class { return o.Within }

func (o *defined) Steps(ctx context.Context, g *graph.Graph) ([]*graph.Morphism, error) {
	steps, err := o.Definition.Steps(ctx, g)
	if err != nil {
		return nil, err
	}
	for _, step := range steps {
		if step.Target.Size() > g.Size() {
			return nil, fmt.Errorf("order %q: a step leads to a graph with more nodes and edges; steps must lead down", o.Name())
		}
	}
	return steps, context.Cause(ctx)
}

func (o *defined) Complements(ctx context.Context, c rewrite.Complement, bound Bound, labels []graph.Label, yield func(*graph.Graph) error) error {
	if o.Definition.Complements == nil {
		return nil
	}
	return o.Definition.Complements(ctx, c, bound, labels, yield)
}

func (o *defined) Leq(ctx context.Context, a, b *graph.Graph) (bool, error) {
	if o.Definition.Leq != nil {
		return o.Definition.Leq(ctx, a, b)
	}
	if a.Size() > b.Size() {
		return false, nil
	}
	if o.top != b {
		o.forget()
		top := o.place(ctx, b)
		o.top, o.reached, o.open = b, map[int]bool{top: true}, []int{top}
	}
	found, err := o.descendTo(ctx, o.place(ctx, a))
	if err != nil {
		o.top = nil
	}
	return found, err
}

// forget starts afresh if too many graphs are remembered.
func (o *defined) forget() {
	const tooMany = 1 << 18
	if len(o.below) > tooMany {
		o.known, o.below, o.top = graph.Set{}, nil, nil
	}
}

// targets returns where the steps of a known graph lead. It asks the definition only once.
func (o *defined) targets(ctx context.Context, i int) ([]int, error) {
	if o.below[i] == nil {
		steps, err := o.Steps(ctx, o.known.Graphs[i])
		targets := make([]int, len(steps))
		for k, step := range steps {
			targets[k] = o.place(ctx, step.Target)
		}
		if err != nil || ctx.Err() != nil {
			return nil, cmp.Or(err, context.Cause(ctx))
		}
		o.below[i] = targets
	}
	return o.below[i], nil
}

func (o *defined) place(ctx context.Context, g *graph.Graph) int {
	i, added := o.known.Add(ctx, g)
	if added {
		o.below = append(o.below, nil)
	}
	return i
}

// descendTo takes steps from every open graph that is large enough to lead to the goal.
func (o *defined) descendTo(ctx context.Context, goal int) (bool, error) {
	var tooSmall []int
	defer func() { o.open = append(o.open, tooSmall...) }()
	for len(o.open) > 0 && !o.reached[goal] {
		i := o.open[0]
		o.open = o.open[1:]
		if o.known.Graphs[i].Size() < o.known.Graphs[goal].Size() {
			tooSmall = append(tooSmall, i)
			continue
		}
		targets, err := o.targets(ctx, i)
		if err != nil {
			return false, err
		}
		for _, j := range targets {
			if !o.reached[j] {
				o.reached[j], o.open = true, append(o.open, j)
			}
		}
	}
	return o.reached[goal], context.Cause(ctx)
}

// HasComplements reports whether o has further pushout complements, beyond those that are minimal as subgraphs.
func HasComplements(o Order) bool {
	if d, ok := Unguided(o).(*defined); ok {
		return d.Definition.Complements != nil
	}
	return !Of(Unguided(o)).DeletesAll()
}
