package obligation

import (
	"math"

	"github.com/hypercover/hypercover/engine/internal/verify/logic"
)

// tally is a number written in formulas: entry i says that it is more than i.
// It is at most the length, unless the tally was cut off at a limit.
type tally []*logic.Formula

const unlimited = math.MaxInt / 2

// one is 1 if f holds, and otherwise 0.
func one(f *logic.Formula) tally {
	if f == logic.False {
		return nil
	}
	return tally{f}
}

func (t tally) atLeast(n int) *logic.Formula {
	switch {
	case n <= 0:
		return logic.True
	case n > len(t):
		return logic.False
	}
	return t[n-1]
}

// plus returns the sum, cut off at the limit.
func (t tally) plus(u tally, limit int) tally {
	if len(u) == 0 {
		return t[:min(len(t), limit)]
	}
	sum := make(tally, min(len(t)+len(u), limit))
	for i := range sum {
		var ways []*logic.Formula
		for n := range min(i+1, len(u)) + 1 {
			ways = append(ways, logic.And(u.atLeast(n), t.atLeast(i+1-n)))
		}
		sum[i] = logic.Or(ways...)
	}
	return sum
}

// max returns the larger number.
func (t tally) max(u tally) tally {
	if len(u) == 0 {
		return t
	}
	larger := make(tally, max(len(t), len(u)))
	for i := range larger {
		larger[i] = logic.Or(t.atLeast(i+1), u.atLeast(i+1))
	}
	return larger
}

// when returns the number if f holds, and otherwise 0.
func (t tally) when(f *logic.Formula) tally {
	guarded := make(tally, len(t))
	for i := range t {
		guarded[i] = logic.And(f, t[i])
	}
	return guarded
}
