package lua

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/lua/vm"
)

// call is a binding at work. Its methods read Lua values, each given with the
// words that name it in a message, and raise an error rather than return one.
type call struct {
	*script
	l    *glua.LState
	name string          // what messages start with; may be empty
	base int             // 1 in a method, whose arguments follow the object
	at   source.Position // where mistakes are reported, if not at the running line
}

// arg returns the i-th argument, counting from 1 and leaving out a method's object.
func (c call) arg(i int) glua.LValue { return c.l.Get(c.base + i) }

func (c call) context() context.Context { return c.vm.Context() }

// position returns the user's line that led to the call.
func (c call) position() source.Position {
	if c.at != (source.Position{}) {
		return c.at
	}
	return c.vm.Where(true)
}

// fail raises a mistake, and does not return.
func (c call) fail(format string, args ...any) {
	c.failIn("", source.Errorf(source.Position{}, format, args...))
}

// failIn raises an error about the named part of the call at the call's line, with its excerpt.
func (c call) failIn(what string, err error) {
	located := source.Error{Message: err.Error()}
	if inner, ok := errors.AsType[*source.Error](err); ok {
		located = *inner
	}
	for _, prefix := range []string{what, c.name} {
		if prefix != "" {
			located.Message = prefix + ": " + located.Message
		}
	}
	located.Position = c.position()
	c.vm.Raise(&located)
}

// check raises an error from the engine, at the call's line unless it names a
// line of its own. It also stops a cancelled script, whose answer may be cut short.
func (c call) check(err error) {
	if cause := context.Cause(c.context()); cause != nil {
		c.vm.Raise(cause)
	}
	if err == nil {
		return
	}
	located, isLocated := errors.AsType[*source.Error](err)
	if _, exits := errors.AsType[*vm.ExitError](err); exits || isLocated && located.Line > 0 && located.File != "" {
		c.vm.Raise(err)
	}
	if isLocated && located.File != "" {
		c.fail("%v", err)
	}
	c.failIn("", err)
}

func (c call) wrongType(value glua.LValue, what, wanted string) {
	c.fail("%s must be %s; got %s", what, wanted, describe(value))
}

// describe names a value for a message.
func describe(value glua.LValue) string {
	if o, ok := as[object](value); ok {
		return article(o.kind())
	}
	switch value.(type) {
	case nil:
		return "nothing"
	case *glua.LNilType, glua.LBool, glua.LNumber, glua.LString:
		return quote(value)
	}
	return article(value.Type().String())
}

// quote writes a key or a simple value as in Lua, cut short if it is long.
func quote(value glua.LValue) string {
	const longest = 60
	switch v := value.(type) {
	case glua.LString:
		if len(v) > longest {
			return strconv.Quote(strings.ToValidUTF8(string(v[:longest]), "")) + "..."
		}
		return strconv.Quote(string(v))
	case glua.LNumber:
		return vm.FormatNumber(float64(v))
	case *glua.LNilType, glua.LBool:
		return v.String()
	}
	return "that is " + describe(value)
}

func article(noun string) string {
	if strings.ContainsAny(noun[:1], "aeio") {
		return "an " + noun
	}
	return "a " + noun
}

// absent reports whether a setting is left out, or switched off with false.
func absent(value glua.LValue) bool { return value == glua.LNil || value == glua.LFalse }

func (c call) text(value glua.LValue, what string) string {
	text, ok := value.(glua.LString)
	if !ok {
		c.wrongType(value, what, "a string")
	}
	if !utf8.ValidString(string(text)) {
		c.fail("%s is not UTF-8 text: %s", what, quote(value))
	}
	return string(text)
}

// word reads a name or a label, for which a number will do.
func (c call) word(value glua.LValue, what string) string {
	if n, ok := value.(glua.LNumber); ok {
		return vm.FormatNumber(float64(n))
	}
	return c.text(value, what)
}

// count reads a whole number that is not negative.
func (c call) count(value glua.LValue, what string) int {
	n, ok := value.(glua.LNumber)
	if !ok || n < 0 || n > math.MaxInt32 || float64(n) != math.Floor(float64(n)) {
		c.wrongType(value, what, "a whole number, 0 or more")
	}
	return int(n)
}

// flag reads true, false or nil.
func (c call) flag(value glua.LValue, what string) bool {
	if value != glua.LTrue && !absent(value) {
		c.wrongType(value, what, "true or false")
	}
	return value == glua.LTrue
}

func (c call) table(value glua.LValue, what string) *glua.LTable {
	t, ok := value.(*glua.LTable)
	if !ok {
		c.wrongType(value, what, "a table")
	}
	return t
}

// callback reads a function, which later messages call by the given name.
func (c call) callback(value glua.LValue, what, name string) *callback {
	fn, ok := value.(*glua.LFunction)
	if !ok {
		c.wrongType(value, what, "a function")
	}
	f := &callback{script: c.script, fn: fn, name: name, at: c.position()}
	if !fn.IsG && fn.Proto.SourceName == f.at.File {
		f.at.Line = fn.Proto.LineDefined
	}
	c.lends = true
	return f
}

// items reads a list. It refuses one with holes or further keys, of which
// ipairs would see only a part: a rule that is dropped could make a system safe.
func (c call) items(value glua.LValue, what string) []glua.LValue {
	t, ok := value.(*glua.LTable)
	if !ok {
		c.wrongType(value, what, "a list")
	}
	items := make([]glua.LValue, 0, vm.Length(t))
	for key, item := range vm.Pairs(t) {
		if n, ok := key.(glua.LNumber); !ok || n < 1 || float64(n) != math.Floor(float64(n)) {
			c.fail("%s must be a plain list, but has the key %s; remove the key, or check the braces", what, quote(key))
		} else if int(n) != len(items)+1 {
			c.fail("%s has a hole: item %d is nil, but item %s is not; is a name misspelt?", what, len(items)+1, quote(key))
		}
		items = append(items, item)
	}
	if t.Metatable != glua.LNil && c.l.GetTable(t, glua.LNumber(len(items)+1)) != glua.LNil {
		c.fail("%s must be a plain list, but has items that only its metatable knows; copy them into it", what)
	}
	return items
}

// each reads a list and its items.
func each[T any](c call, value glua.LValue, what string, read func(glua.LValue, string) T) []T {
	items := c.items(value, what)
	all := make([]T, len(items))
	for i, item := range items {
		all[i] = read(item, what+"["+strconv.Itoa(i+1)+"]")
	}
	return all
}

// oneOrEach is each, but a value that is no table stands for a list of one, and nil for none.
func oneOrEach[T any](c call, value glua.LValue, what string, read func(glua.LValue, string) T) []T {
	switch {
	case absent(value):
		return nil
	case value.Type() != glua.LTTable:
		return []T{read(value, what)}
	}
	return each(c, value, what, read)
}

// options reads a table that has no keys but the known ones, or nil, which has none.
// It returns the function that looks a key up.
func (c call) options(value glua.LValue, what string, known ...string) func(name string) glua.LValue {
	if value == glua.LNil {
		return func(string) glua.LValue { return glua.LNil }
	}
	t := c.table(value, what)
	for key, item := range vm.Pairs(t) {
		name, ok := key.(glua.LString)
		if !ok {
			c.fail("%s stands in %s without a field name; the fields are %s", describe(item), what, strings.Join(known, ", "))
		}
		if !slices.Contains(known, string(name)) {
			c.fail("unknown field %s in %s%s", quote(key), what, source.Suggest(string(name), known))
		}
	}
	return func(name string) glua.LValue { return c.l.GetField(t, name) }
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
