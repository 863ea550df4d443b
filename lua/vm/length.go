package vm

import (
	"reflect"

	lua "github.com/yuin/gopher-lua"
)

// listSize returns the highest index ever set in the slice, and whether the slice is full.
func listSize(t *lua.LTable) (size int, full bool) {
	list := reflect.ValueOf(t).Elem().FieldByIndex(listField)
	return list.Len(), list.Len() == list.Cap()
}

// Length is Lua's # on a table. It takes logarithmic time, where LTable.Len
// scans all the items that were ever removed.
//
// With holes, any index before a nil is a right answer. Like the reference
// interpreter, Length counts the holes that a constructor left, which is known
// by its full slice, but not the gap before a stray index that was set later.
func Length(t *lua.LTable) int {
	size, constructed := listSize(t)
	low, high := 0, size // the search keeps item low present, or low at 0, and item high absent
	if t.RawGetInt(size) != lua.LNil && (constructed || t.RawGetInt(size-1) != lua.LNil) {
		low = size
	}
	if low == high || !constructed {
		for high = low + 1; high < 1<<30 && item(t, high) != lua.LNil; {
			low, high = high, 2*high
		}
	}
	for high-low > 1 {
		if middle := low + (high-low)/2; item(t, middle) == lua.LNil {
			high = middle
		} else {
			low = middle
		}
	}
	return low
}

// fitList finishes a constructor whose number of items the compiler could not give in advance.
func fitList(c invocation) int {
	t := c.table(1)
	size, full := listSize(t)
	hole := 1
	for t.RawGetInt(hole) != lua.LNil {
		hole++
	}
	if full || hole > size {
		return c.results(t)
	}
	fitted := c.l.CreateTable(size, 0)
	fitted.RawSetInt(size, lua.LNil)
	for key, value := range Pairs(t) {
		fitted.RawSet(key, value)
	}
	return c.results(fitted)
}
