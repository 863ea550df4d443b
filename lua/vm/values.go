package vm

import (
	"iter"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm/internal/number"
)

// CapSparseTables caps the cost of t[20261231] = true, which gopher-lua stores in a slice of that
// many items. It lowers gopher-lua's MaxArrayIndex for the whole process, so it is
// for a program's main function to call, before any Lua state is made.
func CapSparseTables() { lua.MaxArrayIndex = 1 << 22 }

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
