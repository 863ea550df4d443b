package number

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Directive is one conversion of C's printf.
type Directive struct {
	Flags     string
	Width     int
	Precision int // -1 if none is given
	Verb      byte
}

func (d Directive) has(flag string) bool { return strings.Contains(d.Flags, flag) }

// Pad fills text to the width with spaces, counting bytes.
func (d Directive) Pad(text string) string {
	fill := strings.Repeat(" ", max(d.Width-len(text), 0))
	if d.has("-") {
		return text + fill
	}
	return fill + text
}

// join puts a sign or a base before digits, and fills to the width.
func (d Directive) join(prefix, digits string, mayUseZeros bool) string {
	if mayUseZeros && d.has("0") && !d.has("-") {
		prefix += strings.Repeat("0", max(d.Width-len(prefix)-len(digits), 0))
	}
	return d.Pad(prefix + digits)
}

func (d Directive) sign(negative bool) string {
	switch {
	case negative:
		return "-"
	case d.has("+"):
		return "+"
	case d.has(" "):
		return " "
	}
	return ""
}

// Truncate drops a number's fraction. What does not fit gives the least
// integer, as on x86 processors, and does so on every processor.
func Truncate(n float64) int64 {
	if n >= -(1<<63) && n < 1<<63 {
		return int64(n)
	}
	return math.MinInt64
}

// Integer formats n for one of the verbs d, i, u, o, x and X.
func (d Directive) Integer(n float64) string {
	value, base, prefix := uint64(Truncate(n)), 10, ""
	switch {
	case d.Verb == 'd' || d.Verb == 'i':
		if prefix = d.sign(Truncate(n) < 0); prefix == "-" {
			value = -value
		}
	case n >= 1<<63 && n < 1<<64:
		value = uint64(n)
	}
	switch d.Verb {
	case 'o':
		base = 8
	case 'x', 'X':
		if base = 16; d.has("#") && value != 0 {
			prefix = "0" + string(d.Verb)
		}
	}
	digits := strconv.FormatUint(value, base)
	if d.Verb == 'X' {
		digits = strings.ToUpper(digits)
	}
	if value == 0 && d.Precision == 0 {
		digits = ""
	}
	digits = strings.Repeat("0", max(d.Precision-len(digits), 0)) + digits
	if d.Verb == 'o' && d.has("#") && !strings.HasPrefix(digits, "0") {
		digits = "0" + digits
	}
	return d.join(prefix, digits, d.Precision < 0)
}

// Float formats n for one of the verbs e, E, f, g and G.
func (d Directive) Float(n float64) string {
	if math.IsNaN(n) || math.IsInf(n, 0) {
		word := Format(math.Abs(n))
		if d.Verb == 'E' || d.Verb == 'G' {
			word = strings.ToUpper(word)
		}
		return d.join(d.sign(n < 0), word, false)
	}
	format, precision := "%.*", d.Precision
	if d.has("#") {
		format = "%#.*"
	}
	if precision < 0 {
		precision = 6
	}
	return d.join(d.sign(math.Signbit(n)), fmt.Sprintf(format+string(d.Verb), precision, math.Abs(n)), true)
}
