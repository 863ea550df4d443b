package lua

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/lua/vm"
)

// params holds the values for hc.param. Those of the command line are outermost;
// each script, and each call of hc.load with params, adds a level.
type params struct {
	outer *params
	given map[string]string
	asked []string          // the names that reached this level
	found map[string]string // the values of those that had one
}

func (p *params) lookUp(name string) (text string, ok bool) {
	if !slices.Contains(p.asked, name) {
		p.asked = append(p.asked, name)
	}
	if text, ok = p.given[name]; !ok && p.outer != nil {
		text, ok = p.outer.lookUp(name)
	}
	if ok {
		if p.found == nil {
			p.found = map[string]string{}
		}
		p.found[name] = text
	}
	return text, ok
}

// checkAsked reports a value that no script has asked for, as a mistake about the file.
func (p *params) checkAsked(file string) error {
	for _, name := range slices.Sorted(maps.Keys(p.given)) {
		if slices.Contains(p.asked, name) {
			continue
		}
		cure := source.Suggest(name, p.asked)
		if cure == "" {
			cure = "; there are none, since only hc.param in a Lua file declares one"
		}
		how := ""
		if p.outer == nil {
			how = " given with -D"
		}
		return source.Errorf(source.Position{File: file}, "unknown parameter %q%s%s", name, how, cure)
	}
	return nil
}

// param is hc.param.
func param(c call) glua.LValue {
	name, fallback := c.text(c.arg(1), "the parameter's name"), c.arg(2)
	c.paramText(fallback, "the default of "+quote(c.arg(1)))
	text, given := c.params.lookUp(name)
	if !given {
		return fallback
	}
	wanted := "true or false"
	switch fallback.(type) {
	case glua.LString:
		return glua.LString(text)
	case glua.LNumber:
		if n, ok := vm.ParseNumber(text); ok && !math.IsNaN(n) && !math.IsInf(n, 0) {
			return glua.LNumber(n)
		}
		wanted = "a number"
	default:
		if word := strings.ToLower(text); word == "true" || word == "false" {
			return glua.LBool(word == "true")
		}
	}
	c.name = ""
	c.fail("parameter %q must be %s, like its default, %s; got %s", name, wanted, quote(fallback), quote(glua.LString(text)))
	return nil
}

// paramText reads the value of a parameter, and writes it as -D would.
func (c call) paramText(value glua.LValue, what string) string {
	switch v := value.(type) {
	case glua.LNumber:
		return strconv.FormatFloat(float64(v), 'f', -1, 64)
	case glua.LString, glua.LBool:
	default:
		c.wrongType(value, what, "a number, a string, true or false")
	}
	return value.String()
}
