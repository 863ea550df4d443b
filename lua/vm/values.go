package vm

import (
	"iter"
	"reflect"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm/internal/number"
)

// gopher-lua stores t[n] in a slice of n items, however few are set. Lowering
// the index from which it uses a map caps the cost of t[20261231] = true.
func init() { lua.MaxArrayIndex = 1 << 22 }

// FormatNumber writes a number as Lua's tostring does.
func FormatNumber(n float64) string { return number.Format(n) }

// ParseNumber reads a number as Lua's tonumber does.
func ParseNumber(text string) (n float64, ok bool) { return number.Parse(text) }

// ToString is Lua's tostring. A __tostring metamethod may raise an error, so
// use it in a Go function that Lua called; elsewhere, [VM.Call] the global tostring.
func (m *VM) ToString(value lua.LValue) string {
	text, ok := asString(m.tostring(m.current, value))
	if !ok {
		m.fail("'__tostring' must return a string")
	}
	return text
}

func (m *VM) tostring(l *lua.LState, value lua.LValue) lua.LValue {
	if method := l.GetMetaField(value, "__tostring"); method != lua.LNil {
		return m.apply(l, method, value)
	}
	if text, ok := asString(value); ok {
		return lua.LString(text)
	}
	return lua.LString(value.String())
}

// Pairs yields the keys and values of a table in the order of Lua's pairs:
// list indexes upwards, then other keys in the order in which they were first set.
func Pairs(t *lua.LTable) iter.Seq2[lua.LValue, lua.LValue] {
	return func(yield func(lua.LValue, lua.LValue) bool) {
		key, value := t.Next(lua.LNil)
		for key != lua.LNil && yield(key, value) {
			key, value = t.Next(key)
		}
	}
}

// arrayField locates a table's slice, for whose length gopher-lua has no accessor.
var arrayField, _ = reflect.TypeFor[lua.LTable]().FieldByName("array")

// Length is Lua's # on a table. It takes logarithmic time, where LTable.Len
// scans all the items that were ever removed.
func Length(t *lua.LTable) int {
	// Item low is present or low is 0, and item high is absent.
	low, high := 0, reflect.ValueOf(t).Elem().Field(arrayField.Index[0]).Len()
	if high == 0 || t.RawGetInt(high) != lua.LNil {
		low, high = high, high+1
		for high < 1<<40 && item(t, high) != lua.LNil {
			low, high = high, 2*high
		}
	}
	for high-low > 1 {
		if middle := (low + high) / 2; item(t, middle) == lua.LNil {
			high = middle
		} else {
			low = middle
		}
	}
	return low
}

// item is t[i]. LTable.RawGetInt overlooks the indexes that are kept in the map.
func item(t *lua.LTable, i int) lua.LValue {
	if i < 1 || i >= lua.MaxArrayIndex {
		return t.RawGetH(lua.LNumber(i))
	}
	return t.RawGetInt(i)
}

// asString converts a string or a number.
func asString(value lua.LValue) (string, bool) {
	switch v := value.(type) {
	case lua.LString:
		return string(v), true
	case lua.LNumber:
		return number.Format(float64(v)), true
	}
	return "", false
}

// asNumber converts a number or a string that spells one.
func asNumber(value lua.LValue) (float64, bool) {
	switch v := value.(type) {
	case lua.LNumber:
		return float64(v), true
	case lua.LString:
		return number.Parse(string(v))
	}
	return 0, false
}
