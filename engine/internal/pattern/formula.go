package pattern

import (
	"slices"

	"github.com/hypercover/hypercover/engine/internal/sat"
)

// formula is a literal of the solver, or all or any of several formulas. It is immutable, caches aside.
type formula struct {
	lit   sat.Lit // if there are no parts
	any   bool
	parts []*formula

	opposite *formula
	question int     // the last question in which it was encoded,
	gate     sat.Lit // and the literal that implies it there
	walked   int     // the last walk that visited it
}

// The two constants are shared, so nothing writes their caches.
var (
	yes = &formula{lit: sat.True}
	no  = &formula{lit: sat.True.Not()}
)

func (v *vocabulary) leaf(l sat.Lit) *formula {
	f := &v.leaves[l.Var()][l&1]
	if *f == nil {
		*f = &formula{lit: l}
	}
	return *f
}

// holds returns the formula for an atom in the graph before the step.
func (v *vocabulary) holds(p *predicate, t tuple) *formula { return v.leaf(v.variable(p, t).Lit()) }

// unknown returns a formula about which nothing is known.
func (v *vocabulary) unknown() *formula { return v.leaf(v.fresh().Lit()) }

// signed returns f, or its opposite.
func (v *vocabulary) signed(f *formula, opposite bool) *formula {
	if opposite {
		return v.not(f)
	}
	return f
}

func (v *vocabulary) not(f *formula) *formula {
	switch {
	case f == yes:
		return no
	case f == no:
		return yes
	case f.parts == nil:
		return v.leaf(f.lit.Not())
	case f.opposite == nil:
		f.opposite = &formula{any: !f.any, parts: make([]*formula, len(f.parts)), opposite: f}
		for i, part := range f.parts {
			f.opposite.parts[i] = v.not(part)
		}
	}
	return f.opposite
}

func allOf(parts ...*formula) *formula { return join(false, yes, no, parts) }

func anyOf(parts ...*formula) *formula { return join(true, no, yes, parts) }

func join(isAny bool, neutral, deciding *formula, parts []*formula) *formula {
	n, last := 0, neutral
	for _, part := range parts {
		if part == deciding {
			return deciding
		} else if part != neutral {
			n, last = n+1, part
		}
	}
	if n < 2 {
		return last
	}
	return &formula{any: isAny, parts: slices.DeleteFunc(slices.Clone(parts), func(part *formula) bool { return part == neutral })}
}

// eval returns the formula's value, given that of the variables.
func (f *formula) eval(value func(sat.Var) bool) bool {
	if f.parts == nil {
		return value(f.lit.Var()) != f.lit.Negative()
	}
	for _, part := range f.parts {
		if part.eval(value) == f.any {
			return f.any
		}
	}
	return !f.any
}

// addend is a number that is known by whether it is at least 1, at least 2, and so on.
type addend func(atLeast int) *formula

// sumAtLeast says that the numbers add up to k or more.
func sumAtLeast(k int, addends []addend) *formula {
	if k <= 0 {
		return yes
	}
	sum := append([]*formula{yes}, slices.Repeat([]*formula{no}, k)...)
	for _, x := range addends {
		levels := []*formula{yes}
		for j := 1; j <= k; j++ {
			levels = append(levels, x(j))
		}
		for total := k; total > 0; total-- {
			ways := make([]*formula, 0, total+1)
			for j := range total + 1 {
				ways = append(ways, allOf(levels[j], sum[total-j]))
			}
			sum[total] = anyOf(ways...)
		}
	}
	return sum[k]
}
