package order

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
)

// Likeness relates an order that is given by its steps to declared ones, whose
// tests are far cheaper. Package laws finds it. The zero value says nothing.
//
// An order that keeps the laws is local: by pushout closure, each of its steps
// is made of steps that it also takes on a lone edge or a lone node, and by
// preservation it takes those anywhere. So its steps on lone edges tell
// between which declared orders it lies, and whether it is one. A Likeness is thus as
// certain as the laws are.
type Likeness struct {
	// Floor, unless nil, has only steps that the order has too. Its properties are Proved.
	Floor Order
	// Envelope, unless nil, has every step of the order, once the edges with a
	// label in Blind are taken out of all graphs. Its properties are Proved.
	Envelope Order
	// Blind lists the labels of the edges that a step turns into others, and of those others.
	Blind []string
	// Exact says that the order, its floor and its envelope have the same steps.
	Exact bool
}

// Seen returns g as the envelope sees it.
func (l Likeness) Seen(g *graph.Graph) *graph.Graph {
	if len(l.Blind) == 0 {
		return g
	}
	return g.Restrict(nil, func(e int) bool { return !slices.Contains(l.Blind, g.Edges[e].Label) }).Target
}

// Guide returns o with a Leq that asks o only about the pairs which the floor and
// the envelope leave open. A declared order is returned as it is. Like o, the
// result need not be safe for concurrent use.
func (l Likeness) Guide(o Order) Order {
	if o = Unguided(o); l.Envelope == nil && l.Floor == nil || Of(o).Declared() {
		return o
	}
	return &guided{o, l}
}

// LikenessOf returns what Guide was told of an order. A declared order has one by its lists.
func LikenessOf(o Order) Likeness {
	if g, ok := o.(*guided); ok {
		return g.Likeness
	} else if p := Of(o); p.Proved() {
		return Likeness{Floor: o, Envelope: o, Exact: true}
	} else if p.Declared() {
		return Likeness{Floor: Declare(Declaration{Keep: p.keep.names}), Envelope: Declare(Declaration{Contract: p.contract.names})}
	}
	return Likeness{}
}

// Unguided returns the order that was given to Guide, or o if Guide did not make it.
func Unguided(o Order) Order {
	if g, ok := o.(*guided); ok {
		return g.Order
	}
	return o
}

// SearchesSteps reports whether o has no Leq of its own, so that a comparison may take exponential time.
func SearchesSteps(o Order) bool {
	d, ok := Unguided(o).(*defined)
	return ok && d.Definition.Leq == nil
}

type guided struct {
	Order
	Likeness
}

func (o *guided) Leq(ctx context.Context, a, b *graph.Graph) (bool, error) {
	if o.Floor != nil {
		if below, err := o.Floor.Leq(ctx, a, b); below || err != nil || o.Exact {
			return below, err
		}
	}
	if o.Envelope == nil {
		return o.Order.Leq(ctx, a, b)
	}
	seen := o.Seen(a)
	if possible, err := o.mayLead(ctx, b, a, seen); !possible || err != nil {
		return false, err
	} else if !SearchesSteps(o) {
		return o.Order.Leq(ctx, a, b)
	}
	// The search goes depth first, through those graphs that the envelope puts above a.
	d := o.Order.(*defined)
	d.forget()
	goal, met := d.place(ctx, a), map[int]bool{}
	var leads func(from int) (bool, error)
	leads = func(from int) (bool, error) {
		if met[from] || from == goal {
			return from == goal, nil
		}
		met[from] = true
		if possible, err := o.mayLead(ctx, d.known.Graphs[from], a, seen); !possible || err != nil {
			return false, err
		}
		targets, err := d.targets(ctx, from)
		for _, next := range targets {
			if found, err := leads(next); found || err != nil {
				return found, err
			}
		}
		return false, err
	}
	return leads(d.place(ctx, b))
}

// mayLead reports whether the envelope allows steps from a graph to the goal, which it sees as seenGoal.
func (o *guided) mayLead(ctx context.Context, from, goal, seenGoal *graph.Graph) (bool, error) {
	if from.Size() < goal.Size() || len(from.Nodes) < len(goal.Nodes) {
		return false, nil
	}
	return o.Envelope.Leq(ctx, seenGoal, o.Seen(from))
}
