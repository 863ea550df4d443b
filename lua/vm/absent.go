package vm

import (
	"fmt"
	"strings"

	"github.com/hypercover/hypercover/lua/vm/internal/compile"
)

// later has the cure for each function and library that only a later Lua, or LuaJIT, has.
var later = map[string]string{
	"table.unpack":       "write unpack",
	"table.pack":         `write { n = select("#", ...), ... }`,
	"table.move":         "copy the items in a loop",
	"rawlen":             "write #",
	"warn":               "use print",
	"math.tointeger":     "use math.floor",
	"math.type":          "all its numbers are floating point",
	"math.ult":           "all its numbers are floating point",
	"math.maxinteger":    "write 2^53",
	"math.mininteger":    "write -2^53",
	"string.pack":        "use string.char",
	"string.packsize":    "use string.char",
	"string.unpack":      "use string.byte",
	"coroutine.close":    "leave it out",
	"package.searchers":  "write package.loaders",
	"package.searchpath": "use require",
	"_ENV":               "use _G, or getfenv and setfenv",
	"utf8":               `match a character with "[^\128-\191][\128-\191]*"`,
	"bit32":              "use *, % and math.floor",
	"bit":                "use *, % and math.floor",

	"coroutine.isyieldable": "use coroutine.running",
}

// explainNil adds to the message about an operand that is nil the reason why, where that is known.
func (m *VM) explainNil(message string, origin compile.Origin) string {
	name := origin.String()
	switch {
	case origin.Name == "":
	case later[name] != "":
		return fmt.Sprintf("%s; Lua 5.1 has no %s: %s", message, name, later[name])
	case m.isWithheld(origin):
		return fmt.Sprintf("%s is not available: a model runs without access to files, processes or the environment; %s", name, allowIO)
	case origin.Table == "" && m.config.Unset != nil:
		if cure := m.config.Unset(name); cure != "" {
			return message + "; " + cure
		}
	}
	return message
}

// isWithheld reports whether a name is one that only full access has.
func (m *VM) isWithheld(origin compile.Origin) bool {
	if m.config.FullAccess {
		return false
	}
	switch name := origin.Name; origin.Table {
	case "":
		return fileLoaders()[name] != nil
	case "io":
		return ioLibrary()[name] != nil || strings.HasPrefix(name, "std")
	case "os":
		return systemLibrary()[name] != nil
	case "debug":
		return debugLibrary()[name] != nil
	case "package":
		return name == "loadlib"
	}
	return false
}

// allowIO ends every refusal.
const allowIO = "pass --allow-io if you trust the model"
