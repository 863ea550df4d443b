package limit

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// Duration is a flag's length of time. A bare number counts seconds.
type Duration time.Duration

// Set implements pflag.Value.
func (d *Duration) Set(text string) error {
	if text == "none" {
		text = "0"
	}
	parsed, err := time.ParseDuration(text)
	if err != nil {
		parsed, err = time.ParseDuration(text + "s")
	}
	if err != nil || parsed < 0 {
		return errors.New("write a time such as 500ms, 30s, 5m or 2h")
	}
	*d = Duration(parsed)
	return nil
}

func (d Duration) String() string {
	if d == 0 {
		return "0"
	}
	text := time.Duration(d).String()
	if strings.HasSuffix(text, "m0s") {
		text = strings.TrimSuffix(text, "0s")
	}
	if strings.HasSuffix(text, "h0m") {
		text = strings.TrimSuffix(text, "0m")
	}
	return text
}

// Type implements pflag.Value.
func (Duration) Type() string { return "TIME" }

// Size is a number of bytes.
type Size int64

// Share stands for as large a part of DefaultMemory as the process has of the
// cores. It suits a job that is written on one machine, to run beside others on another.
const Share Size = -1

const prefixes = "KMGT"

// Set implements pflag.Value. As in docker and Slurm, 4G is 4GiB.
func (s *Size) Set(text string) error {
	if text == Share.String() {
		*s = Share
		return nil
	}
	number := strings.TrimRightFunc(text, unicode.IsLetter)
	unit := strings.ToUpper(text[len(number):])
	bytes, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if power := strings.IndexAny(prefixes, unit[:min(1, len(unit))]) + 1; power > 0 {
		base := 1024.0
		if unit = unit[1:]; unit == "B" {
			base = 1000
		} else if unit == "I" || unit == "IB" {
			unit = ""
		}
		bytes *= math.Pow(base, float64(power))
	}
	switch {
	case err != nil || unit != "" && unit != "B" || !(bytes >= 1 && bytes < 1<<62):
		return errors.New("write a size such as 500MiB or 4GiB")
	case number == text && bytes < 1<<20:
		return errors.New("a bare number counts bytes; add a unit, as in " + text + "MiB or " + text + "GiB")
	}
	*s = Size(bytes)
	return nil
}

// String gives the size exactly, in the largest unit that allows that.
func (s Size) String() string {
	switch s {
	case 0:
		return "0"
	case Share:
		return "share"
	}
	for power := len(prefixes); power > 0; power-- {
		if unit := Size(1) << (10 * power); s%unit == 0 {
			return strconv.FormatInt(int64(s/unit), 10) + prefixes[power-1:power] + "iB"
		}
		if unit := Size(math.Pow10(3 * power)); s%unit == 0 {
			return strconv.FormatInt(int64(s/unit), 10) + prefixes[power-1:power] + "B"
		}
	}
	return strconv.FormatInt(int64(s), 10) + "B"
}

// Rounded returns a size as a person wrote it, and a computed one in whole MiB.
func (s Size) Rounded() Size {
	if s < 1<<20 || s%1e6 == 0 {
		return s
	}
	return s >> 20 << 20
}

// Type implements pflag.Value.
func (Size) Type() string { return "SIZE" }
