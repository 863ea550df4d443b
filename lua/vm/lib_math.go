package vm

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm/internal/number"
)

func (m *VM) openMath() {
	const radiansPerDegree = float64(math.Pi) / 180
	t := m.open("math", library{
		"abs": unary(math.Abs), "ceil": unary(math.Ceil), "floor": unary(math.Floor),
		"fmod": binary(math.Mod), "mod": binary(math.Mod), "modf": mathModf,
		"frexp": mathFrexp, "ldexp": mathLdexp,
		"max": extreme(func(a, b float64) bool { return a > b }),
		"min": extreme(func(a, b float64) bool { return a < b }),

		"sqrt": unary(math.Sqrt), "pow": binary(number.Pow),
		"exp": unary(number.Exp), "log": unary(number.Log), "log10": unary(number.Log10),

		"sin": unary(math.Sin), "cos": unary(math.Cos), "tan": unary(math.Tan),
		"asin": unary(math.Asin), "acos": unary(math.Acos), "atan": unary(math.Atan), "atan2": binary(math.Atan2),
		"sinh": unary(math.Sinh), "cosh": unary(math.Cosh), "tanh": unary(math.Tanh),
		"deg": unary(func(x float64) float64 { return x / radiansPerDegree }),
		"rad": unary(func(x float64) float64 { return x * radiansPerDegree }),

		"random": mathRandom, "randomseed": mathRandomseed,
	})
	t.RawSetString("huge", lua.LNumber(math.Inf(1)))
	t.RawSetString("pi", lua.LNumber(math.Pi))
}

func unary(f func(float64) float64) builtin {
	return func(c invocation) int { return c.results(lua.LNumber(f(c.number(1)))) }
}

func binary(f func(a, b float64) float64) builtin {
	return func(c invocation) int { return c.results(lua.LNumber(f(c.number(1), c.number(2)))) }
}

func extreme(beats func(a, b float64) bool) builtin {
	return func(c invocation) int {
		best := c.number(1)
		for i := 2; i <= c.count(); i++ {
			if x := c.number(i); beats(x, best) {
				best = x
			}
		}
		return c.results(lua.LNumber(best))
	}
}

func mathModf(c invocation) int {
	whole, fraction := math.Modf(c.number(1))
	if math.IsInf(whole, 0) {
		fraction = math.Copysign(0, whole)
	}
	return c.results(lua.LNumber(whole), lua.LNumber(fraction))
}

func mathFrexp(c invocation) int {
	fraction, exponent := math.Frexp(c.number(1))
	return c.results(lua.LNumber(fraction), lua.LNumber(exponent))
}

func mathLdexp(c invocation) int {
	return c.results(lua.LNumber(math.Ldexp(c.number(1), c.integer(2))))
}

func mathRandomseed(c invocation) int {
	c.random = number.NewRandom(int32(c.integer(1)))
	return 0
}

func mathRandom(c invocation) int {
	if c.random == nil {
		c.random = number.NewRandom(1)
	}
	fraction := c.random.Next()
	var low, high int
	switch c.count() {
	case 0:
		return c.results(lua.LNumber(fraction))
	case 1:
		low, high = 1, c.integer(1)
	case 2:
		low, high = c.integer(1), c.integer(2)
	default:
		c.fail("wrong number of arguments")
	}
	if low > high {
		c.badArgument(c.count(), "interval is empty")
	}
	return c.results(lua.LNumber(math.Floor(fraction*float64(high-low+1)) + float64(low)))
}
