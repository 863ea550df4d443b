package order

import (
	"context"

	"github.com/hypercover/hypercover/engine/graph"
)

// Likeness relates an order that is given by its steps to a declared one, whose
// tests are far cheaper. Package laws finds it. The zero value says nothing.
//
// An order that keeps the laws is local: by pushout closure, each of its steps
// is made of steps that it also takes on a lone edge or a lone node, and by
// preservation it takes those anywhere. So its steps on lone edges tell which
// declared order holds it, and whether it is that order. A Likeness is thus as
// certain as the laws are.
type Likeness struct {
	// Envelope is an order whose properties are Proved, and which has every step of the given one.
	Envelope Order
	// Exact says that the envelope has no others.
	Exact bool
}

// Guide returns o with a Leq that asks the envelope first, and o only about the
// pairs that pass. A declared order is returned as it is. Like o,
// the result need not be safe for concurrent use.
func (l Likeness) Guide(o Order) Order {
	if o = Unguided(o); l.Envelope == nil || Of(o).Declared() {
		return o
	}
	return &guided{o, l}
}

// LikenessOf returns what Guide was told of an order. One whose properties are Proved is its own likeness.
func LikenessOf(o Order) Likeness {
	if g, ok := o.(*guided); ok {
		return g.Likeness
	} else if Of(o).Proved() {
		return Likeness{o, true}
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
	if possible, err := o.Envelope.Leq(ctx, a, b); !possible || err != nil {
		return false, err
	}
	switch {
	case !SearchesSteps(o):
		return o.Order.Leq(ctx, a, b)
	case o.Exact:
		return true, nil
	}
	d := o.Order.(*defined)
	d.forget()
	return o.leads(ctx, d, d.place(ctx, b), d.place(ctx, a), map[int]bool{})
}

// leads searches depth first, through those graphs that the envelope puts above the goal.
func (o *guided) leads(ctx context.Context, d *defined, from, goal int, seen map[int]bool) (bool, error) {
	if from == goal {
		return true, nil
	}
	targets, err := d.targets(ctx, from)
	for _, next := range targets {
		if seen[next] {
			continue
		}
		seen[next] = true
		found, err := o.Envelope.Leq(ctx, d.known.Graphs[goal], d.known.Graphs[next])
		if found {
			found, err = o.leads(ctx, d, next, goal, seen)
		}
		if found || err != nil {
			return found, err
		}
	}
	return false, err
}
