package resultjson

import (
	"encoding/json"
	"errors"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/source"
)

// decoder walks text that is known to be JSON, and so can tell the line of any
// value. Each method reads the value at the current offset. It keeps the first
// mistake; after that, lists and objects are empty and other values zero.
type decoder struct {
	file  string
	text  string
	at    int
	key   string // the latest, for messages
	err   error
	arity map[string]firstUse
}

// firstUse is where a label occurred first.
type firstUse struct{ arity, at int }

func (d *decoder) line(at int) int { return 1 + strings.Count(d.text[:at], "\n") }

func (d *decoder) fail(at int, format string, args ...any) {
	if d.err == nil {
		d.err = source.Errorf(source.Position{File: d.file, Line: d.line(at)}, format, args...)
	}
}

// checkSyntax makes sure that the text is JSON.
func (d *decoder) checkSyntax() {
	data := []byte(d.text)
	if json.Valid(data) {
		return
	}
	// If only a further byte is at fault, the text is the start of valid JSON.
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(append(data, 0), &struct{}{})); ok {
		switch at := max(int(syntax.Offset)-1, 0); {
		case strings.TrimSpace(d.text) == "":
			d.fail(0, "the file is empty; a result is written by --out or --json")
		case at >= len(strings.TrimRight(d.text, "\n")):
			d.fail(len(strings.TrimRight(d.text, "\n")), "the file is cut off; copy it again, or repeat the run that wrote it")
		case strings.Contains("]}", d.text[at:at+1]) && strings.HasSuffix(strings.TrimSpace(d.text[:at]), ","):
			d.fail(strings.LastIndexByte(d.text[:at], ','), "JSON allows no comma after the last item; remove it")
		default:
			d.fail(at, "this is not valid JSON: %s; a result is written by --out or --json", source.Printable(syntax.Error()))
		}
	}
}

// next moves to the next value or closing bracket and returns its offset.
func (d *decoder) next() int {
	for d.at < len(d.text) && (d.text[d.at] <= ' ' || d.text[d.at] == ',' || d.text[d.at] == ':') {
		d.at++
	}
	return d.at
}

// expect reports whether the next value starts with one of the given bytes, and fails if not.
func (d *decoder) expect(starts, what string) bool {
	if d.err == nil && strings.IndexByte(starts, d.text[d.next()]) < 0 {
		d.fail(d.at, "%s belongs here, in %q", what, d.key)
	}
	return d.err == nil
}

// skip passes a value and returns its text.
func (d *decoder) skip() string {
	start := d.next()
	for depth := 0; ; {
		switch c := d.text[d.at]; {
		case c == '"':
			for d.at++; d.text[d.at] != '"'; d.at++ {
				if d.text[d.at] == '\\' {
					d.at++
				}
			}
		case c == '[' || c == '{':
			depth++
		case c == ']' || c == '}':
			depth--
		case depth == 0:
			d.at += strings.IndexAny(d.text[d.at:], ",]} \t\r\n") - 1
		}
		if d.at++; depth == 0 {
			return d.text[start:d.at]
		}
	}
}

// null passes the next value if that is null.
func (d *decoder) null() bool {
	if d.err != nil || d.text[d.next()] != 'n' {
		return d.err != nil
	}
	d.skip()
	return true
}

func (d *decoder) string() string {
	if !d.expect(`"`, "a string") {
		return ""
	}
	quoted := d.skip()
	if !strings.Contains(quoted, `\`) {
		return quoted[1 : len(quoted)-1]
	}
	var s string
	_ = json.Unmarshal([]byte(quoted), &s) // the syntax has been checked
	return s
}

func (d *decoder) bool() bool { return d.expect("tf", "true or false") && d.skip() == "true" }

func (d *decoder) float() float64 {
	if !d.expect("-0123456789", "a number") {
		return 0
	}
	x, _ := strconv.ParseFloat(d.skip(), 64) // out of range gives an infinity
	return x
}

// int reads a whole number that is not negative. Some programs write 1 as 1.0.
func (d *decoder) int() int {
	start := d.next()
	x := d.float()
	if n, err := strconv.Atoi(d.text[start:d.at]); err == nil && n >= 0 {
		return n
	}
	if x < 0 || x > 1<<53 || x != float64(int(x)) {
		d.fail(start, "a whole number that is not negative belongs here, in %q", d.key)
		return 0
	}
	return int(x)
}

// index reads null or a number from 1, and returns graph.Undefined or a number from 0.
func (d *decoder) index() int {
	if d.null() {
		return graph.Undefined
	}
	return d.int() - 1
}

// list yields once for each item, which the caller must read.
func (d *decoder) list() iter.Seq[int] {
	return func(yield func(int) bool) {
		if !d.expect("[", "a list") {
			return
		}
		d.at++
		for i := 0; d.err == nil; i++ {
			if d.text[d.next()] == ']' {
				d.at++
				return
			} else if !yield(i) {
				return
			}
		}
	}
}

func listOf[T any](d *decoder, item func() T) []T {
	var items []T
	for range d.list() {
		items = append(items, item())
	}
	return items
}

// object yields each key, whose value the caller must read. It refuses a repeated key and a missing one.
func (d *decoder) object(required ...string) iter.Seq[string] {
	return func(yield func(string) bool) {
		const maxKeys = 10_000
		if !d.expect("{", "an object") {
			return
		}
		start, outer := d.at, d.key
		seen := make([]string, 0, 4)
		for d.at++; d.err == nil && d.text[d.next()] != '}'; {
			if d.key = d.string(); slices.Contains(seen, d.key) {
				d.fail(d.at, "the key %q comes twice; remove one", d.key)
			} else if seen = append(seen, d.key); len(seen) > maxKeys {
				d.fail(start, "this object has more than the limit of %d keys", maxKeys)
			} else if !yield(d.key) {
				return
			}
		}
		for _, key := range required {
			if !slices.Contains(seen, key) {
				d.fail(start, "this object has no key %q; add it", key)
			}
		}
		if d.key = outer; d.err == nil {
			d.at++
		}
	}
}

// unknown refuses the current key, in a place where passing over it could change what the result means.
func (d *decoder) unknown(known ...string) {
	d.fail(d.at, "the key %q is not known here%s", d.key, source.Suggest(d.key, known))
}
