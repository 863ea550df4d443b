package number

import "math"

// Go's Pow, Exp, Log and Log10 can be off in the last places, so that
// 10^308 is not 1e308 and the floor of log10(1000) is 2. These work in twice
// the precision and round once, which is what the GNU C library all but always gives.

// wide is the number high + low, where low is too small to change high.
type wide struct{ high, low float64 }

var (
	ln2  = wide{math.Ln2, math.Ln2 - 0x1.62e42fefa39efp-1}
	ln10 = wide{math.Ln10, math.Ln10 - 0x1.26bb1bbb55516p+1}
)

func exactSum(a, b float64) wide {
	sum := a + b
	fromB := sum - a
	return wide{sum, (a - (sum - fromB)) + (b - fromB)}
}

func (a wide) plus(b wide) wide {
	sum := exactSum(a.high, b.high)
	return exactSum(sum.high, sum.low+a.low+b.low)
}

func (a wide) times(b wide) wide {
	product := float64(a.high * b.high) // the conversion forbids fusing it into a sum
	return exactSum(product, math.FMA(a.high, b.high, -product)+a.high*b.low+a.low*b.high)
}

func (a wide) over(b wide) wide {
	quotient := a.high / b.high
	return exactSum(quotient, a.plus(b.times(wide{high: -quotient})).high/b.high)
}

// exp returns e^x as fraction * 2^exponent.
func exp(x wide) (fraction wide, exponent int) {
	halvings := math.Round(x.high / math.Ln2)
	x = x.plus(ln2.times(wide{high: -halvings}))
	one := wide{high: 1}
	fraction = one
	for term := 18.0; term > 0; term-- {
		fraction = fraction.times(x).over(wide{high: term}).plus(one)
	}
	return fraction, int(halvings)
}

// log takes a positive finite number, and refines Go's logarithm by a step of Newton's method.
func log(x float64) wide {
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, exponent = 2*fraction, exponent-1
	}
	guess := math.Log(fraction)
	inverse, halvings := exp(wide{high: -guess})
	correction := inverse.times(wide{high: math.Ldexp(fraction, halvings)}).plus(wide{high: -1})
	return correction.plus(wide{high: guess}).plus(ln2.times(wide{high: float64(exponent)}))
}

func ordinary(x float64) bool { return x > 0 && x <= math.MaxFloat64 }

// Exp returns e^x.
func Exp(x float64) float64 {
	if math.IsNaN(x) || math.Abs(x) > 800 {
		return math.Exp(x)
	}
	fraction, exponent := exp(wide{high: x})
	return math.Ldexp(fraction.high, exponent)
}

// Log returns the natural logarithm.
func Log(x float64) float64 {
	if !ordinary(x) {
		return math.Log(x)
	}
	return log(x).high
}

// Log10 returns the decimal logarithm.
func Log10(x float64) float64 {
	if !ordinary(x) {
		return math.Log(x)
	}
	return log(x).over(ln10).high
}

// Pow returns x^y.
func Pow(x, y float64) float64 {
	rough := math.Pow(x, y)
	whole := x == math.Trunc(x) && y == math.Trunc(y) && y >= 0
	switch {
	case !ordinary(math.Abs(rough)), math.Abs(rough) == 1, y == 2, y == 0.5, whole && math.Abs(rough) < 1<<53:
		return rough // a special case, or rounded once at most
	case y == math.Trunc(y) && y > 0 && y < 64 && math.Abs(rough) > 1e-250:
		// Plain products keep a tie exact, which a logarithm would not.
		product := wide{high: 1}
		for range int(y) {
			product = product.times(wide{high: x})
		}
		return product.high
	}
	fraction, exponent := exp(log(math.Abs(x)).times(wide{high: y}))
	return math.Copysign(math.Ldexp(fraction.high, exponent), rough)
}
