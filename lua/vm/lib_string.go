package vm

import (
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm/internal/number"
)

func (m *VM) openString() {
	metatable := m.main.CreateTable(0, 6)
	functions := m.open("string", library{
		"byte":    stringByte,
		"char":    stringChar,
		"dump":    func(c invocation) int { c.fail("unable to dump given function"); return 0 },
		"find":    stringFind,
		"format":  stringFormat,
		"gmatch":  stringGmatch,
		"gsub":    stringGsub,
		"len":     func(c invocation) int { return c.results(lua.LNumber(len(c.text(1)))) },
		"lower":   changeCase('A', 'Z'),
		"match":   stringMatch,
		"rep":     stringRep,
		"reverse": stringReverse,
		"sub": func(c invocation) int {
			return c.results(lua.LString(slice(c.text(1), c.integer(2), c.integerOr(3, -1))))
		},
		"upper": changeCase('a', 'z'),
	})
	functions.RawSetString("gfind", functions.RawGetString("gmatch"))
	metatable.RawSetString("__index", functions)
	m.addCoercions(metatable)
	m.main.SetMetatable(lua.LString(""), metatable)
}

// write adds to a string that is being built, within the limit on its length.
func (m *VM) write(b *strings.Builder, text string) {
	m.checkLength(b.Len() + len(text))
	b.Grow(len(text)) // doubles, where writing would grow a large buffer by a quarter
	b.WriteString(text)
}

// fromStart turns a position that may count from the end into one that counts from 1.
func fromStart(position int, text string) int {
	if position < 0 {
		return max(position+len(text)+1, 0)
	}
	return position
}

func slice(text string, first, last int) string {
	first, last = max(fromStart(first, text), 1), min(fromStart(last, text), len(text))
	if first > last {
		return ""
	}
	return text[first-1 : last]
}

func stringByte(c invocation) int {
	text := c.text(1)
	first := fromStart(c.integerOr(2, 1), text)
	part := slice(text, first, c.integerOr(3, first))
	if len(part) > maxResults {
		c.fail("string slice too long")
	}
	for i := range len(part) {
		c.l.Push(lua.LNumber(part[i]))
	}
	return len(part)
}

func stringChar(c invocation) int {
	text := make([]byte, c.count())
	for i := range text {
		code := c.integer(i + 1)
		if code < 0 || code > 255 {
			c.badArgument(i+1, "invalid value")
		}
		text[i] = byte(code)
	}
	return c.results(lua.LString(text))
}

// changeCase changes the ASCII letters in a range, and leaves all other bytes.
func changeCase(first, last byte) builtin {
	return func(c invocation) int {
		text := []byte(c.text(1))
		for i, b := range text {
			if first <= b && b <= last {
				text[i] ^= 'a' - 'A'
			}
		}
		return c.results(lua.LString(text))
	}
}

func stringRep(c invocation) int {
	text, count := c.text(1), max(c.integer(2), 0)
	if text != "" {
		c.checkLength(min(count, maxString/len(text)+1) * len(text))
	}
	return c.results(lua.LString(strings.Repeat(text, count)))
}

func stringReverse(c invocation) int {
	text := []byte(c.text(1))
	slices.Reverse(text)
	return c.results(lua.LString(text))
}

func stringFormat(c invocation) int {
	var out strings.Builder
	for rest, n := c.text(1), 1; ; {
		c.checkStop()
		plain, after, found := strings.Cut(rest, "%")
		c.write(&out, plain)
		if !found {
			return c.results(lua.LString(out.String()))
		}
		if rest, found = strings.CutPrefix(after, "%"); found {
			c.write(&out, "%")
			continue
		}
		if n++; n > c.count() {
			c.badArgument(n, "no value")
		}
		var d number.Directive
		d, rest = c.directive(after)
		c.write(&out, c.formatted(d, n))
	}
}

// directive reads what follows a "%" in a format, and returns the rest.
func (c invocation) directive(format string) (d number.Directive, rest string) {
	rest = strings.TrimLeft(format, "-+ #0")
	if d.Flags = format[:len(format)-len(rest)]; len(d.Flags) > 5 {
		c.fail("invalid format (repeated flags)")
	}
	digits := func() (n int) {
		for i := 0; rest != "" && '0' <= rest[0] && rest[0] <= '9'; i++ {
			if i == 2 {
				c.fail("invalid format (width or precision too long)")
			}
			n, rest = 10*n+int(rest[0]-'0'), rest[1:]
		}
		return n
	}
	d.Width, d.Precision = digits(), -1
	if strings.HasPrefix(rest, ".") {
		rest = rest[1:]
		d.Precision = digits()
	}
	if rest == "" {
		c.fail("invalid option '%%' to 'format'")
	}
	d.Verb = rest[0]
	return d, rest[1:]
}

func (c invocation) formatted(d number.Directive, n int) string {
	switch d.Verb {
	case 'c':
		return d.Pad(string([]byte{byte(c.integer(n))}))
	case 'd', 'i', 'u', 'o', 'x', 'X':
		return d.Integer(c.number(n))
	case 'e', 'E', 'f', 'g', 'G':
		return d.Float(c.number(n))
	case 'q':
		return c.quoted(c.text(n))
	case 's':
		text := c.ToString(c.l.Get(n))
		if d.Precision >= 0 {
			text = text[:min(len(text), d.Precision)]
		}
		return d.Pad(text)
	}
	c.fail("invalid option '%%%c' to 'format'", d.Verb)
	return ""
}

func (m *VM) quoted(text string) string {
	var out strings.Builder
	out.WriteByte('"')
	for i := range len(text) {
		m.tick(i)
		m.checkLength(out.Len())
		switch b := text[i]; b {
		case '"', '\\', '\n':
			out.Write([]byte{'\\', b})
		case '\r':
			out.WriteString(`\r`)
		case 0:
			out.WriteString(`\000`)
		default:
			out.WriteByte(b)
		}
	}
	out.WriteByte('"')
	return out.String()
}
