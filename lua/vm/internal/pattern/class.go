package pattern

import "strings"

// class returns the part of the pattern at p that stands for one byte.
func (m *Matcher) class(p int) string {
	rest := m.Pattern[p:]
	switch rest[0] {
	case '%':
		if len(rest) == 1 {
			m.Fail("malformed pattern (ends with '%')")
		}
		return rest[:2]
	case '[':
		first := 1
		if strings.HasPrefix(rest, "[^") {
			first = 2
		}
		for i := first; i < len(rest); i++ {
			if rest[i] == '%' {
				i++
			} else if rest[i] == ']' && i > first {
				m.spend(i)
				return rest[:i+1]
			}
		}
		m.Fail("malformed pattern (missing ']')")
	}
	return rest[:1]
}

// accepts reports whether the subject has a byte of the class at s.
func (m *Matcher) accepts(class string, s int) bool {
	if s >= len(m.Subject) {
		return false
	}
	m.spend(len(class))
	switch c := m.Subject[s]; class[0] {
	case '.':
		return true
	case '%':
		return inNamed(class[1], c)
	case '[':
		return inSet(class, c)
	default:
		return class[0] == c
	}
}

// inSet takes a set with its brackets.
func inSet(set string, c byte) bool {
	items, negated := strings.CutPrefix(set[1:len(set)-1], "^")
	for len(items) > 0 {
		size, found := 1, items[0] == c
		if items[0] == '%' && len(items) > 1 {
			size, found = 2, inNamed(items[1], c)
		} else if len(items) > 2 && items[1] == '-' {
			size, found = 3, items[0] <= c && c <= items[2]
		}
		if found {
			return !negated
		}
		items = items[size:]
	}
	return negated
}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLower(c byte) bool  { return 'a' <= c && c <= 'z' }
func isUpper(c byte) bool  { return 'A' <= c && c <= 'Z' }
func isLetter(c byte) bool { return isLower(c) || isUpper(c) }

// inNamed reports whether c is in the class "%" + name, in the C locale.
func inNamed(name, c byte) bool {
	const lowerCase = 'a' - 'A'
	var in bool
	switch name | lowerCase {
	case 'a':
		in = isLetter(c)
	case 'c':
		in = c < ' ' || c == 0x7f
	case 'd':
		in = isDigit(c)
	case 'l':
		in = isLower(c)
	case 'p':
		in = ' ' < c && c < 0x7f && !isLetter(c) && !isDigit(c)
	case 's':
		in = c == ' ' || '\t' <= c && c <= '\r'
	case 'u':
		in = isUpper(c)
	case 'w':
		in = isLetter(c) || isDigit(c)
	case 'x':
		in = isDigit(c) || 'a' <= c|lowerCase && c|lowerCase <= 'f'
	case 'z':
		in = c == 0
	default:
		return name == c
	}
	return in != isUpper(name)
}
