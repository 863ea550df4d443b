package order

import (
	"context"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// Declaration gives an order by two lists of labels. A node may always be
// deleted, with its edges. An edge may be deleted unless its label is in Keep,
// and contracted by any partition of its nodes if its label is in Contract.
// One of those partitions merges nothing, so a label in both lists is not kept.
type Declaration struct {
	Name           string // optional
	Keep, Contract []string
}

// Declared is the order of a Declaration. It is safe for concurrent use.
type Declared struct {
	declaration Declaration
	properties  Properties
}

// Declare returns the order of a declaration.
func Declare(d Declaration) *Declared {
	tidy := func(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }
	d.Keep, d.Contract = tidy(d.Keep), tidy(d.Contract)
	contract := labelSet{names: d.Contract}
	keep := labelSet{names: slices.DeleteFunc(slices.Clone(d.Keep), contract.has)}
	return &Declared{d, Properties{declared: true, keep: keep, contract: contract}}
}

// Declaration returns what the order was made from, with its lists sorted. The caller must not change them.
func (o *Declared) Declaration() Declaration { return o.declaration }

// Name implements Order. It is never the name of a built-in order. Without a
// name of its own, an order is called after its lists, as in "contract Next".
func (o *Declared) Name() string {
	d := o.declaration
	if _, err := ByName(d.Name); err == nil {
		return d.Name + " (declared)"
	} else if d.Name != "" {
		return d.Name
	}
	var parts []string
	for i, names := range [][]string{d.Keep, d.Contract} {
		words := []string{[...]string{"keep", "contract"}[i]}
		for _, name := range names {
			words = append(words, notation.Label(name))
		}
		if len(names) > 0 {
			parts = append(parts, strings.Join(words, " "))
		}
	}
	if len(parts) == 0 {
		return "keep nothing"
	}
	return strings.Join(parts, ", ")
}

// Class implements Order.
func (*Declared) Class() Class { return nil }

// Steps implements Order.
func (o *Declared) Steps(ctx context.Context, g *graph.Graph) ([]*graph.Morphism, error) {
	return o.properties.steps(ctx, g)
}

// Leq implements Order.
func (o *Declared) Leq(ctx context.Context, a, b *graph.Graph) (bool, error) {
	return o.properties.leq(ctx, a, b)
}

// Complements implements Order.
func (o *Declared) Complements(ctx context.Context, c rewrite.Complement, bound Bound, labels []graph.Label, yield func(*graph.Graph) error) error {
	return o.properties.complements(ctx, c, bound, labels, yield)
}

// On returns the order as it acts on graphs with the given labels. A declared
// order forgets the labels that they lack, and a list that holds all of them
// comes to stand for every label. So its properties are those of the built-in
// order that it equals there. Its name and its Declaration stay.
func On(o Order, labels []graph.Label) Order {
	d, ok := o.(*Declared)
	if !ok {
		return o
	}
	narrow := func(s labelSet, matters func(graph.Label) bool) labelSet {
		if len(labels) > 0 && !slices.ContainsFunc(labels, func(l graph.Label) bool { return !s.has(l.Name) }) {
			return labelSet{all: true}
		}
		var names []string
		for _, label := range labels {
			if s.has(label.Name) && matters(label) {
				names = append(names, label.Name)
			}
		}
		slices.Sort(names)
		return labelSet{names: names}
	}
	narrowed := Declare(d.declaration)
	p := &narrowed.properties
	p.keep = narrow(p.keep, func(graph.Label) bool { return true })
	p.contract = narrow(p.contract, func(l graph.Label) bool { return l.Arity > 1 }) // other edges have nothing to merge
	if Same(narrowed, d) {
		return d
	}
	return narrowed
}
