package linear

import (
	"math"
	"slices"
)

// negligible is the size below which a number is taken for a rounding error.
const negligible = 1e-11

// inverse is the inverse of a basis in product form: the identity, followed by a factor for each pivot.
type inverse []factor

// factor is the pivot on one row of a column.
type factor struct {
	row     int
	divisor float64
	others  []Entry
}

func (v *inverse) add(row int, column []float64) {
	f := factor{row: row, divisor: column[row]}
	if len(*v) < cap(*v) {
		f.others = (*v)[:len(*v)+1][len(*v)].others[:0] // the memory of a factor that was dropped
	}
	for i, x := range column {
		if i != row && math.Abs(x) > negligible {
			f.others = append(f.others, Entry{i, x})
		}
	}
	*v = append(*v, f)
}

// times multiplies a column by the inverse, in place, and returns the effort.
func (v inverse) times(column []float64) (work int) {
	for i := range v {
		f := &v[i]
		if column[f.row] == 0 {
			continue
		}
		x := column[f.row] / f.divisor
		column[f.row], work = x, work+len(f.others)
		for _, e := range f.others {
			column[e.At] -= float64(x * e.Value)
		}
	}
	return work + len(v)
}

// after multiplies the inverse by a row from the left, in place, and returns the effort.
func (v inverse) after(row []float64) (work int) {
	for _, f := range slices.Backward(v) {
		x := row[f.row]
		for _, e := range f.others {
			x -= float64(row[e.At] * e.Value)
		}
		row[f.row], work = x/f.divisor, work+4+len(f.others)
	}
	return work
}
