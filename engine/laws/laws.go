// Package laws tests an order against the conditions of the paper's Procedure 1:
// Definitions 7 to 9, a downward-closed class Q and, for a given system,
// compatibility (Definition 2). It is one suite for every order, built in or not.
//
// Each law is tried on all small cases, smallest first, then on cases that are
// made for each label and rule (probes.go), and then on larger ones at random.
// Effort is counted in work, not in time, so a report is the same on
// every run. A pass is no proof, and no test can show that an order is a
// well-quasi-order.
package laws

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// The default and the limits of the options.
const (
	DefaultSize = 8
	MaxSize     = 12
	MaxEffort   = 10000
)

// The work for the small cases of a law, and as much again for its random ones.
const fullBudget, quickBudget = 50000, 1800

// Options says what to try. The zero value tries DefaultLabels for a few seconds.
type Options struct {
	// Model, if set, gives the labels, the bound, the kind of matching and the
	// rules for compatibility. Its own order plays no part.
	Model    *system.System
	Labels   []graph.Label    // in place of the default ones; with a model, besides its own
	Matching rewrite.Matching // without a model
	Seed     uint64
	Size     int // the most nodes and edges of a random graph; 0 means DefaultSize
	Effort   int // multiplies the work spent on each law; 0 means 1
}

// DefaultLabels returns a label of each arity up to 3, and a second binary one.
func DefaultLabels() []graph.Label {
	return []graph.Label{{Name: "E", Arity: 2}, {Name: "A", Arity: 1}, {Name: "F", Arity: 2}, {Name: "W", Arity: 3}, {Name: "Z"}}
}

// Check tests every law. An error means bad options, a failing callback of the
// order or a cancelled context, never a law that does not hold.
func Check(ctx context.Context, o order.Order, options Options) (*Report, error) {
	if options.Size < 0 || options.Size > MaxSize {
		return nil, fmt.Errorf("size must be between 1 and %d, since a graph has exponentially many order morphisms", MaxSize)
	}
	if options.Effort < 0 || options.Effort > MaxEffort {
		return nil, fmt.Errorf("effort must be between 1 and %d", MaxEffort)
	}
	s, err := newSuite(ctx, o, options, fullBudget*cmp.Or(options.Effort, 1))
	if err != nil {
		return nil, err
	}
	return s.run(func() []law { return append(s.laws(), s.compatibility()) })
}

// labels returns the labels to try: those of the model, then the others.
func (o Options) labels() ([]graph.Label, error) {
	var labels []graph.Label
	if o.Model != nil {
		labels = o.Model.Labels()
	} else if len(o.Labels) == 0 {
		return DefaultLabels(), nil
	}
	for _, label := range o.Labels {
		switch i := slices.IndexFunc(labels, func(l graph.Label) bool { return l.Name == label.Name }); {
		case label.Arity < 0:
			return nil, errors.New("a label cannot have a negative number of nodes")
		case i < 0:
			labels = append(labels, label)
		case labels[i] != label:
			return nil, fmt.Errorf("label %q is given with %d nodes, but has %d elsewhere; a label has one arity", label.Name, label.Arity, labels[i].Arity)
		}
	}
	return labels, nil
}
