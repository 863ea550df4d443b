package order

import (
	"context"
	"fmt"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
)

// Limit is an upper limit. The zero value is no limit.
type Limit struct {
	Max int
	Set bool
}

// AtMost returns the limit n.
func AtMost(n int) Limit { return Limit{n, true} }

// Allows reports whether n keeps to the limit.
func (l Limit) Allows(n int) bool { return !l.Set || n <= l.Max }

// Bound is the class Q to which Variant 1 of the search keeps. The zero value holds all graphs.
type Bound struct {
	Path         Limit // on the edges of an undirected path
	Multiplicity Limit // on the edges that share a label and a node sequence
	Within       Class // a further test, or nil
}

// IsSet reports whether the bound restricts anything.
func (b Bound) IsSet() bool { return b.Path.Set || b.Multiplicity.Set || b.Within != nil }

// Contains reports whether g is inside the bound.
func (b Bound) Contains(ctx context.Context, g *graph.Graph) (bool, error) {
	if b.Multiplicity.Set && g.Multiplicity() > b.Multiplicity.Max || b.Path.Set && g.HasPathLongerThan(ctx, b.Path.Max) {
		return false, nil
	}
	if b.Within != nil && ctx.Err() == nil {
		return b.Within(ctx, g)
	}
	return true, context.Cause(ctx)
}

// And returns the bound restricted to a further class, which may be nil.
func (b Bound) And(class Class) Bound {
	first := b.Within
	switch {
	case first == nil:
		b.Within = class
	case class != nil:
		b.Within = func(ctx context.Context, g *graph.Graph) (bool, error) {
			if inside, err := first(ctx, g); !inside || err != nil {
				return false, err
			}
			return class(ctx, g)
		}
	}
	return b
}

// String describes the bound, as in "path 4, multiplicity 2", or gives "none".
func (b Bound) String() string {
	var parts []string
	if b.Path.Set {
		parts = append(parts, fmt.Sprintf("path %d", b.Path.Max))
	}
	if b.Multiplicity.Set {
		parts = append(parts, fmt.Sprintf("multiplicity %d", b.Multiplicity.Max))
	}
	if b.Within != nil {
		parts = append(parts, "the class given by within")
	}
	if len(parts) == 0 {
		return "none"
	}
	return strings.Join(parts, ", ")
}
