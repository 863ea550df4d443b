package lua

import (
	"fmt"
	"strconv"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm"
)

// How much of a table the REPL shows.
const (
	shownDepth = 4
	shownItems = 100
	shownWidth = 76
)

// show writes a value for the REPL: objects in the notation, and tables with what they hold.
func (c call) show(value glua.LValue) string {
	if text, ok := value.(glua.LString); ok {
		return string(text)
	}
	return c.showNested(value, 0, map[*glua.LTable]bool{})
}

// showNested leaves out the tables that are being shown already.
func (c call) showNested(value glua.LValue, depth int, open map[*glua.LTable]bool) string {
	if g, ok := as[*graphValue](value); ok {
		return visible(g.Graph)
	}
	if text, ok := value.(glua.LString); ok {
		return strconv.Quote(string(text))
	}
	t, ok := value.(*glua.LTable)
	if !ok || c.l.GetMetaField(t, "__tostring") != glua.LNil {
		return c.vm.ToString(value)
	}
	if depth == shownDepth || open[t] {
		return "{...}"
	}
	c.check(nil)
	open[t] = true
	defer delete(open, t)

	var items []string
	count, hasObjects := 0, false
	for key, item := range vm.Pairs(t) {
		if count++; count > shownItems {
			continue
		}
		text := c.showNested(item, depth+1, open)
		if name, ok := key.(glua.LString); ok && isIdentifier(string(name)) {
			text = string(name) + " = " + text
		} else if key != glua.LNumber(count) {
			text = "[" + c.showNested(key, shownDepth, open) + "] = " + text
		}
		items, hasObjects = append(items, text), hasObjects || item.Type() == glua.LTUserData
	}
	if count == 0 {
		return "{}"
	}
	if count > shownItems {
		items = append(items, fmt.Sprintf("... and %d more", count-shownItems))
	}
	// The notation has commas of its own, so objects stand on a line each.
	if line := "{ " + strings.Join(items, ", ") + " }"; len(line) <= shownWidth && !hasObjects && !strings.Contains(line, "\n") {
		return line
	}
	return "{\n  " + strings.ReplaceAll(strings.Join(items, "\n"), "\n", "\n  ") + "\n}"
}
