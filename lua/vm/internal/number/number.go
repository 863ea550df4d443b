// Package number converts between numbers and text as Lua 5.1 does, which is as C does.
package number

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Space is what C's isspace accepts.
const Space = " \t\n\v\f\r"

// Format is C's "%.14g", except that a NaN has no sign, which depends on the processor.
func Format(n float64) string {
	switch {
	case math.IsNaN(n):
		return "nan"
	case math.IsInf(n, 1):
		return "inf"
	case math.IsInf(n, -1):
		return "-inf"
	case n != 0 && math.Abs(n) < 1e14 && n == math.Trunc(n):
		return strconv.FormatInt(int64(n), 10)
	}
	return strconv.FormatFloat(n, 'g', 14, 64)
}

// Parse is C's strtod on the whole text, with white space allowed around it.
func Parse(text string) (float64, bool) {
	text = strings.Trim(text, Space)
	if text == "" || strings.Contains(text, "_") {
		return 0, false
	}
	digits := strings.TrimLeft(text[:1], "+-") + text[1:]
	if strings.EqualFold(digits, "nan") {
		return math.NaN(), true
	}
	if len(digits) > 2 && strings.EqualFold(digits[:2], "0x") && !strings.ContainsAny(digits, "pP") {
		text += "p0" // Go insists on the exponent
	}
	n, err := strconv.ParseFloat(text, 64)
	return n, err == nil || errors.Is(err, strconv.ErrRange)
}

// ParseBase reads a whole number in a base from 2 to 36.
func ParseBase(text string, base int) (float64, bool) {
	text = strings.ToLower(strings.Trim(text, Space))
	digits, negative := strings.CutPrefix(text, "-")
	if !negative {
		digits = strings.TrimPrefix(digits, "+")
	}
	if base == 16 {
		digits = strings.TrimPrefix(digits, "0x")
	}
	n, err := strconv.ParseUint(digits, base, 64)
	if err == nil && negative {
		n = -n // as C's strtoul does
	}
	return float64(n), err == nil || errors.Is(err, strconv.ErrRange)
}
