package vm

import (
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func tableLibrary() library {
	return library{
		"concat":   tableConcat,
		"foreach":  tableForeach,
		"foreachi": tableForeachi,
		"getn":     func(c invocation) int { return c.results(lua.LNumber(Length(c.table(1)))) },
		"insert":   tableInsert,
		"maxn":     tableMaxn,
		"remove":   tableRemove,
		"setn":     func(c invocation) int { c.fail("'setn' is obsolete"); return 0 },
		"sort":     tableSort,
	}
}

// tick is checkStop for a loop with a short body.
func (m *VM) tick(i int) {
	if i%1024 == 0 {
		m.checkStop()
	}
}

func tableConcat(c invocation) int {
	separator, t := c.textOr(2, ""), c.table(1)
	first, last := c.integerOr(3, 1), c.integerOr(4, Length(t))
	size := 0
	var parts []string
	for i := first; i <= last; i++ {
		c.tick(i)
		part, ok := asString(item(t, i))
		if !ok {
			c.fail("invalid value (%s) at index %d in table for 'concat'", item(t, i).Type(), i)
		}
		c.checkLength(size + len(part))
		parts, size = append(parts, part), size+len(part)+len(separator)
	}
	return c.results(lua.LString(strings.Join(parts, separator)))
}

func tableInsert(c invocation) int {
	t := c.table(1)
	end := Length(t) + 1
	at := end
	if c.count() == 3 {
		at = c.integer(2)
	} else if c.count() != 2 {
		c.fail("wrong number of arguments to 'insert'")
	}
	for i := end; i > at; i-- {
		c.tick(i)
		t.RawSetInt(i, item(t, i-1))
	}
	t.RawSetInt(at, c.l.Get(-1))
	return 0
}

func tableRemove(c invocation) int {
	t := c.table(1)
	last := Length(t)
	at := c.integerOr(2, last)
	if at < 1 || at > last {
		return 0
	}
	removed := item(t, at)
	for i := at; i < last; i++ {
		c.tick(i)
		t.RawSetInt(i, item(t, i+1))
	}
	t.RawSetInt(last, lua.LNil)
	return c.results(removed)
}

func tableMaxn(c invocation) int {
	var largest lua.LNumber
	for key := range Pairs(c.table(1)) {
		c.checkStop()
		if n, ok := key.(lua.LNumber); ok {
			largest = max(largest, n)
		}
	}
	return c.results(largest)
}

func tableForeach(c invocation) int {
	t, visit := c.table(1), c.function(2)
	for key, value := range Pairs(t) {
		c.checkStop()
		if result := c.apply(c.l, visit, key, value); result != lua.LNil {
			return c.results(result)
		}
	}
	return 0
}

func tableForeachi(c invocation) int {
	t, visit := c.table(1), c.function(2)
	for i := range Length(t) {
		c.checkStop()
		if result := c.apply(c.l, visit, lua.LNumber(i+1), item(t, i+1)); result != lua.LNil {
			return c.results(result)
		}
	}
	return 0
}

// sorter is a quicksort with the median of three as its pivot. The reference
// interpreter's is too, so items that compare equal end in the same order.
type sorter struct {
	invocation
	list  *lua.LTable
	order *lua.LFunction // nil for "<"
}

func tableSort(c invocation) int {
	s := sorter{invocation: c, list: c.table(1)}
	if !c.omitted(2) {
		s.order = c.function(2)
	}
	s.sort(1, Length(s.list))
	return 0
}

func (s sorter) less(a, b lua.LValue) bool {
	s.checkStop()
	if s.order != nil {
		return lua.LVAsBool(s.apply(s.l, s.order, a, b))
	}
	if a.Type() != b.Type() || !lua.LVCanConvToString(a) && s.l.GetMetaField(a, "__lt") == lua.LNil {
		throw(lua.LString(orderFault(a, b)))
	}
	return s.l.LessThan(a, b)
}

func (s sorter) swap(i, j int) {
	a, b := item(s.list, i), item(s.list, j)
	s.list.RawSetInt(i, b)
	s.list.RawSetInt(j, a)
}

// arrange swaps two items if they are out of order, and reports whether they were.
func (s sorter) arrange(i, j int) bool {
	reversed := s.less(item(s.list, j), item(s.list, i))
	if reversed {
		s.swap(i, j)
	}
	return reversed
}

func (s sorter) sort(low, high int) {
	for low < high {
		middle := (low + high) / 2
		s.arrange(low, high)
		if high-low > 1 && !s.arrange(low, middle) {
			s.arrange(middle, high)
		}
		if high-low <= 2 {
			return
		}
		// Recursing into the smaller part keeps the depth logarithmic.
		if at := s.partition(low, middle, high); at-low < high-at {
			s.sort(low, at-1)
			low = at + 1
		} else {
			s.sort(at+1, high)
			high = at - 1
		}
	}
}

// partition splits the items around the one at middle, and returns where that ends up.
func (s sorter) partition(low, middle, high int) int {
	pivot := item(s.list, middle)
	s.swap(middle, high-1)
	check := func(i int) {
		if i < low || i > high {
			s.fail("invalid order function for sorting")
		}
	}
	for up, down := low+1, high-2; ; up, down = up+1, down-1 {
		for ; s.less(item(s.list, up), pivot); up++ {
			check(up)
		}
		for ; s.less(pivot, item(s.list, down)); down-- {
			check(down)
		}
		if down < up {
			s.swap(high-1, up)
			return up
		}
		s.swap(up, down)
	}
}
