// Package pattern matches the patterns of the Lua 5.1 manual, section 5.4.1.
// Matching backtracks and can take exponential time, so it reports to a [Host] that can stop it.
package pattern

import "strings"

const (
	maxCaptures  = 32
	maxDepth     = 5000    // captures and repetitions that can be backtracked into
	pollInterval = 1 << 16 // in bytes compared, roughly
	noMatch      = -1
)

// Host is told what happens during a match.
type Host struct {
	Fail func(message string) // the pattern is malformed; it must not return
	Poll func()               // called now and then; it may panic to stop the match
}

// Capture is a part of the subject, as byte offsets.
type Capture struct{ Start, End int }

// The End of a capture that is no substring.
const (
	unfinished = -1
	position   = -2
)

// IsPosition reports whether the capture is "()", which has only a Start.
func (c Capture) IsPosition() bool { return c.End == position }

// IsUnfinished reports whether the pattern lacks the capture's ")". Lua objects only if it is used.
func (c Capture) IsUnfinished() bool { return c.End == unfinished }

// Matcher matches one pattern in one subject. A leading "^" is the caller's to handle.
type Matcher struct {
	Host
	Subject, Pattern string
	Captures         []Capture // of the latest match
	work             int
}

// At returns the end of a match that begins at start.
func (m *Matcher) At(start int) (end int, ok bool) {
	m.Captures = m.Captures[:0]
	end = m.match(start, 0, 0)
	return end, end != noMatch
}

// Find returns the first match that begins at from or later.
func (m *Matcher) Find(from int) (match Capture, ok bool) {
	for start := from; start <= len(m.Subject); start++ {
		if end, ok := m.At(start); ok {
			return Capture{start, end}, true
		}
	}
	return Capture{}, false
}

func (m *Matcher) spend(work int) {
	if m.work += work; m.work >= pollInterval {
		m.work = 0
		m.Poll()
	}
}

// match matches the pattern from p at the subject from s, and returns where that ends.
func (m *Matcher) match(s, p, depth int) int {
	if depth > maxDepth {
		m.Fail("pattern too complex")
	}
	for s != noMatch && p < len(m.Pattern) {
		m.spend(1)
		switch rest := m.Pattern[p:]; {
		case strings.HasPrefix(rest, "()"):
			return m.open(Capture{s, position}, p+2, depth)
		case rest[0] == '(':
			return m.open(Capture{s, unfinished}, p+1, depth)
		case rest[0] == ')':
			return m.close(s, p+1, depth)
		case rest == "$":
			if s < len(m.Subject) {
				return noMatch
			}
			return s
		case strings.HasPrefix(rest, "%b"):
			s, p = m.balanced(s, rest[2:]), p+4
		case strings.HasPrefix(rest, "%f"):
			s, p = m.frontier(s, p+2)
		case len(rest) > 1 && rest[0] == '%' && isDigit(rest[1]):
			s, p = m.again(s, int(rest[1])-'1'), p+2
		default:
			class := m.class(p)
			if p += len(class); p < len(m.Pattern) && strings.IndexByte("?*+-", m.Pattern[p]) >= 0 {
				return m.repeat(s, class, p, depth)
			}
			if !m.accepts(class, s) {
				return noMatch
			}
			s++
		}
	}
	return s
}

// repeat matches class as often as the quantifier at p allows, and then the rest.
func (m *Matcher) repeat(s int, class string, p, depth int) int {
	least, most := s, len(m.Subject)
	switch m.Pattern[p] {
	case '-':
		for ; ; s++ {
			if end := m.match(s, p+1, depth+1); end != noMatch || !m.accepts(class, s) {
				return end
			}
		}
	case '?':
		most = s + 1
	case '+':
		least = s + 1
	}
	for s < most && m.accepts(class, s) {
		s++
	}
	for ; s >= least; s-- {
		if end := m.match(s, p+1, depth+1); end != noMatch {
			return end
		}
	}
	return noMatch
}

func (m *Matcher) open(c Capture, p, depth int) int {
	n := len(m.Captures)
	if n == maxCaptures {
		m.Fail("too many captures")
	}
	m.Captures = append(m.Captures, c)
	end := m.match(c.Start, p, depth+1)
	if end == noMatch {
		m.Captures = m.Captures[:n]
	}
	return end
}

func (m *Matcher) close(s, p, depth int) int {
	i := len(m.Captures) - 1
	for i >= 0 && m.Captures[i].End != unfinished {
		i--
	}
	if i < 0 {
		m.Fail("invalid pattern capture")
	}
	m.Captures[i].End = s
	end := m.match(s, p, depth+1)
	if end == noMatch {
		m.Captures[i].End = unfinished
	}
	return end
}

// again matches the text of an earlier capture.
func (m *Matcher) again(s, i int) int {
	if i < 0 || i >= len(m.Captures) || m.Captures[i].End == unfinished {
		m.Fail("invalid capture index")
	}
	c := m.Captures[i]
	m.spend(max(c.End-c.Start, 0))
	if c.IsPosition() || !strings.HasPrefix(m.Subject[s:], m.Subject[c.Start:c.End]) {
		return noMatch
	}
	return s + c.End - c.Start
}

// balanced matches %b with the first two bytes of pair.
func (m *Matcher) balanced(s int, pair string) int {
	if len(pair) < 2 {
		m.Fail("unbalanced pattern")
	}
	if s == len(m.Subject) || m.Subject[s] != pair[0] {
		return noMatch
	}
	for open, i := 1, s+1; i < len(m.Subject); i++ {
		m.spend(1)
		switch m.Subject[i] {
		case pair[1]:
			if open--; open == 0 {
				return i + 1
			}
		case pair[0]:
			open++
		}
	}
	return noMatch
}

// frontier matches %f with the set at p. Beyond its ends the subject counts as zero bytes.
func (m *Matcher) frontier(s, p int) (end, next int) {
	if !strings.HasPrefix(m.Pattern[p:], "[") {
		m.Fail("missing '[' after '%f' in pattern")
	}
	set := m.class(p)
	var before, after byte
	if s > 0 {
		before = m.Subject[s-1]
	}
	if s < len(m.Subject) {
		after = m.Subject[s]
	}
	if inSet(set, before) || !inSet(set, after) {
		s = noMatch
	}
	return s, p + len(set)
}
