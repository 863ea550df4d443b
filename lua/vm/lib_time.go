package vm

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"
)

// timeLibrary is the part of os that the sandbox allows.
func timeLibrary() library {
	started := time.Now()
	return library{
		"clock":     func(c invocation) int { return c.results(lua.LNumber(time.Since(started).Seconds())) },
		"date":      osDate,
		"difftime":  func(c invocation) int { return c.results(lua.LNumber(c.integer(1) - c.integerOr(2, 0))) },
		"setlocale": osSetlocale,
		"time":      osTime,
	}
}

func osSetlocale(c invocation) int {
	if locale := c.textOr(1, "C"); locale != "C" && locale != "POSIX" && locale != "" {
		return c.results(lua.LNil)
	}
	return c.results(lua.LString("C"))
}

func osTime(c invocation) int {
	if c.omitted(1) {
		return c.results(lua.LNumber(time.Now().Unix()))
	}
	const required = -1
	t := c.table(1)
	field := func(name string, otherwise int) int {
		if n, ok := asNumber(c.l.GetField(t, name)); ok {
			return int(n)
		}
		if otherwise == required {
			c.fail("field '%s' missing in date table", name)
		}
		return otherwise
	}
	day, month, year := field("day", required), field("month", required), field("year", required)
	date := time.Date(year, time.Month(month), day, field("hour", 12), field("min", 0), field("sec", 0), 0, time.Local)
	return c.results(lua.LNumber(date.Unix()))
}

func osDate(c invocation) int {
	format, utc := strings.CutPrefix(c.textOr(1, "%c"), "!")
	date := time.Now()
	if !c.omitted(2) {
		date = time.Unix(int64(c.number(2)), 0)
	}
	if utc {
		date = date.UTC()
	}
	if format != "*t" {
		return c.results(lua.LString(c.strftime(format, date)))
	}
	t := c.l.CreateTable(0, 9)
	set := func(name string, n int) { t.RawSetString(name, lua.LNumber(n)) }
	set("year", date.Year())
	set("month", int(date.Month()))
	set("day", date.Day())
	set("hour", date.Hour())
	set("min", date.Minute())
	set("sec", date.Second())
	set("wday", int(date.Weekday())+1)
	set("yday", date.YearDay())
	t.RawSetString("isdst", lua.LBool(date.IsDST()))
	return c.results(t)
}

func (m *VM) strftime(format string, date time.Time) string {
	var out strings.Builder
	for {
		m.checkStop()
		plain, rest, _ := strings.Cut(format, "%")
		if rest == "" {
			m.write(&out, format)
			return out.String()
		}
		m.write(&out, plain+datePart(rest[:1], date))
		format = rest[1:]
	}
}

// dateLayouts has Go's layouts for the conversions of strftime in the C locale.
var dateLayouts = map[string]string{
	"a": "Mon", "A": "Monday", "b": "Jan", "B": "January", "c": time.ANSIC, "d": "02", "D": "01/02/06",
	"e": "_2", "F": time.DateOnly, "h": "Jan", "H": "15", "I": "03", "j": "002", "m": "01", "M": "04",
	"n": "\n", "p": "PM", "P": "pm", "r": "03:04:05 PM", "R": "15:04", "S": "05", "t": "\t", "T": time.TimeOnly,
	"x": "01/02/06", "X": time.TimeOnly, "y": "06", "Y": "2006", "z": "-0700", "Z": "MST", "%": "%",
}

func datePart(conversion string, date time.Time) string {
	if layout, ok := dateLayouts[conversion]; ok {
		return date.Format(layout)
	}
	sinceSunday := int(date.Weekday())
	sinceMonday := (sinceSunday + 6) % 7
	isoYear, isoWeek := date.ISOWeek()
	switch conversion {
	case "C":
		return fmt.Sprintf("%02d", date.Year()/100)
	case "G":
		return strconv.Itoa(isoYear)
	case "s":
		return strconv.FormatInt(date.Unix(), 10)
	case "u":
		return strconv.Itoa(sinceMonday + 1)
	case "U":
		return fmt.Sprintf("%02d", (date.YearDay()+6-sinceSunday)/7)
	case "V":
		return fmt.Sprintf("%02d", isoWeek)
	case "w":
		return strconv.Itoa(sinceSunday)
	case "W":
		return fmt.Sprintf("%02d", (date.YearDay()+6-sinceMonday)/7)
	}
	return "%" + conversion
}
