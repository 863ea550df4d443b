package vm

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm/internal/pattern"
)

// search is a pattern at work on a subject.
type search struct {
	pattern.Matcher
	anchored bool
	match    pattern.Capture // the latest
}

// newSearch takes the subject and the pattern from the first two arguments.
func (c invocation) newSearch(mayAnchor bool) *search {
	s := &search{Matcher: pattern.Matcher{Host: c.patternHost, Subject: c.text(1), Pattern: c.text(2)}}
	if mayAnchor {
		s.Pattern, s.anchored = strings.CutPrefix(s.Pattern, "^")
	}
	return s
}

func (s *search) find(from int) (found bool) {
	if s.anchored {
		s.match.Start = from
		s.match.End, found = s.At(from)
	} else {
		s.match, found = s.Find(from)
	}
	return found
}

func (s *search) matched() string { return s.Subject[s.match.Start:s.match.End] }

// capture counts from 0. A pattern with no captures has the whole match as its only one.
func (s *search) capture(i int) lua.LValue {
	if i == 0 && len(s.Captures) == 0 {
		return lua.LString(s.matched())
	}
	if i >= len(s.Captures) {
		s.Fail("invalid capture index")
	}
	c := s.Captures[i]
	if c.IsUnfinished() {
		s.Fail("unfinished capture")
	}
	if c.IsPosition() {
		return lua.LNumber(c.Start + 1)
	}
	return lua.LString(s.Subject[c.Start:c.End])
}

// captures returns all of them, but no fewer than atLeast.
func (s *search) captures(atLeast int) []lua.LValue {
	values := make([]lua.LValue, max(len(s.Captures), atLeast))
	for i := range values {
		values[i] = s.capture(i)
	}
	return values
}

// searchStart returns the offset that the third argument gives.
func (c invocation) searchStart(subject string) int {
	return min(max(fromStart(c.integerOr(3, 1), subject)-1, 0), len(subject))
}

func stringFind(c invocation) int {
	subject, wanted := c.text(1), c.text(2)
	from := c.searchStart(subject)
	if lua.LVAsBool(c.l.Get(4)) || !strings.ContainsAny(wanted, "^$*+?.([%-") {
		if at := strings.Index(subject[from:], wanted); at >= 0 {
			return c.results(lua.LNumber(from+at+1), lua.LNumber(from+at+len(wanted)))
		}
	} else if s := c.newSearch(true); s.find(from) {
		return c.results(lua.LNumber(s.match.Start+1), lua.LNumber(s.match.End)) + c.results(s.captures(0)...)
	}
	return c.results(lua.LNil)
}

func stringMatch(c invocation) int {
	if s := c.newSearch(true); s.find(c.searchStart(s.Subject)) {
		return c.results(s.captures(1)...)
	}
	return c.results(lua.LNil)
}

// after returns where to look for the next match: one byte on from an empty one.
func (s *search) after() int { return max(s.match.End, s.match.Start+1) }

func stringGmatch(c invocation) int {
	s, from := c.newSearch(false), 0
	return c.results(c.newFunction(func(c invocation) int {
		if !s.find(from) {
			return 0
		}
		from = s.after()
		return c.results(s.captures(1)...)
	}))
}

func stringGsub(c invocation) int {
	s := c.newSearch(true)
	limit := c.integerOr(4, len(s.Subject)+1)
	if s.anchored {
		limit = min(limit, 1)
	}
	replacement := c.l.Get(3)
	template, isTemplate := asString(replacement)
	if kind := replacement.Type(); !isTemplate && kind != lua.LTTable && kind != lua.LTFunction {
		c.badArgument(3, "string/function/table expected")
	}
	var out strings.Builder
	count, copied := 0, 0
	for from := 0; count < limit && s.find(from); from = s.after() {
		c.checkStop()
		c.write(&out, s.Subject[copied:s.match.Start])
		if isTemplate {
			c.expand(&out, s, template)
		} else {
			c.write(&out, c.lookUp(s, replacement))
		}
		count, copied = count+1, s.match.End
	}
	c.write(&out, s.Subject[copied:])
	return c.results(lua.LString(out.String()), lua.LNumber(count))
}

// expand writes a template with "%1" and its like replaced.
func (c invocation) expand(out *strings.Builder, s *search, template string) {
	for i := 1; ; i++ {
		c.tick(i)
		plain, rest, found := strings.Cut(template, "%")
		c.write(out, plain)
		switch {
		case !found:
			return
		case rest == "":
			c.write(out, "\x00") // the reference interpreter escapes the end of its C string
			return
		case rest[0] == '0':
			c.write(out, s.matched())
		case '1' <= rest[0] && rest[0] <= '9':
			text, _ := asString(s.capture(int(rest[0] - '1')))
			c.write(out, text)
		default:
			c.write(out, rest[:1])
		}
		template = rest[1:]
	}
}

// lookUp returns what a table or a function puts in place of the match.
func (c invocation) lookUp(s *search, replacement lua.LValue) string {
	var value lua.LValue
	if replacement.Type() == lua.LTTable {
		value = c.l.GetTable(replacement, s.capture(0))
	} else {
		value = c.apply(c.l, replacement, s.captures(1)...)
	}
	if lua.LVIsFalse(value) {
		return s.matched()
	}
	text, ok := asString(value)
	if !ok {
		c.fail("invalid replacement value (a %s)", value.Type())
	}
	return text
}
