package resultjson

import (
	"io"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/hypercover/hypercover/engine/graph"
)

// encoder appends JSON by hand: reflection would take longer than the search for a large basis.
// Each method first appends the text given to it, which is the punctuation and the key.
type encoder struct {
	w   io.Writer
	buf []byte
	err error
}

const flushSize = 32 << 10

func (e *encoder) flush() {
	if e.err == nil {
		_, e.err = e.w.Write(e.buf)
	}
	e.buf = e.buf[:0]
}

func (e *encoder) raw(text string) { e.buf = append(e.buf, text...) }

func (e *encoder) string(before, s string) { e.buf = appendString(append(e.buf, before...), s) }

func (e *encoder) bool(before string, b bool) {
	e.buf = strconv.AppendBool(append(e.buf, before...), b)
}

func (e *encoder) int(before string, n int) {
	e.buf = strconv.AppendInt(append(e.buf, before...), int64(n), 10)
}

// optional writes n if it is set, and otherwise null.
func (e *encoder) optional(before string, n int, set bool) {
	if e.raw(before); set {
		e.int("", n)
	} else {
		e.raw("null")
	}
}

func (e *encoder) index(before string, i int) { e.optional(before, i+1, i != graph.Undefined) }

// lines writes a list with one item a line, whose key is at the given depth.
func (e *encoder) lines(before string, depth, n int, item func(i int)) {
	const indent = ",\n          "
	e.raw(before)
	e.raw("[")
	for i := 0; i < n && e.err == nil; i++ {
		e.raw(indent[1-min(i, 1) : 4+2*depth])
		if item(i); len(e.buf) >= flushSize {
			e.flush()
		}
	}
	if n > 0 {
		e.raw(indent[1 : 2+2*depth])
	}
	e.raw("]")
}

// inline writes a list on one line.
func (e *encoder) inline(before string, n int, item func(i int)) {
	e.raw(before)
	e.raw("[")
	for i := range n {
		if i > 0 {
			e.raw(",")
		}
		item(i)
	}
	e.raw("]")
}

func (e *encoder) graph(before string, g *graph.Graph) {
	b := append(append(e.buf, before...), `{"nodes":[`...)
	for v, name := range g.Nodes {
		b = appendString(comma(b, v), name)
	}
	b = append(b, `],"edges":[`...)
	for i := range g.Edges {
		edge := &g.Edges[i]
		b = appendString(append(comma(b, i), `{"label":`...), edge.Label)
		b = append(b, `,"nodes":[`...)
		for k, v := range edge.Nodes {
			b = appendString(comma(b, k), g.Nodes[v])
		}
		if b = append(b, ']'); edge.Name != "" {
			b = appendString(append(b, `,"name":`...), edge.Name)
		}
		b = append(b, '}')
	}
	e.buf = append(b, "]}"...)
}

func comma(b []byte, i int) []byte {
	if i > 0 {
		return append(b, ',')
	}
	return b
}

func isPlain(c byte) bool { return c >= ' ' && c < 0x7f && c != '"' && c != '\\' }

func appendString(b []byte, s string) []byte {
	if len(s) == 1 && isPlain(s[0]) { // most names
		return append(b, '"', s[0], '"')
	}
	plain := 0
	for plain < len(s) && isPlain(s[plain]) {
		plain++
	}
	b = append(append(b, '"'), s[:plain]...)
	for _, r := range s[plain:] {
		b = appendRune(b, r)
	}
	return append(b, '"')
}

// appendRune also escapes what a terminal would obey, since results are printed.
func appendRune(b []byte, r rune) []byte {
	const hex = "0123456789abcdef"
	switch {
	case r == '"' || r == '\\':
		return append(b, '\\', byte(r))
	case r == '\n':
		return append(b, `\n`...)
	case r == '\t':
		return append(b, `\t`...)
	case r >= ' ' && r < 0x7f:
		return append(b, byte(r))
	case r == utf8.RuneError || unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
		return append(b, '\\', 'u', hex[r>>12], hex[r>>8&15], hex[r>>4&15], hex[r&15])
	}
	return utf8.AppendRune(b, r)
}
