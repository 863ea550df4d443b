package lua

import (
	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/lua/vm"
)

// library returns the module "hypercover".
func (s *script) library() *glua.LTable {
	hc := s.vm.State().NewTable()
	define := func(name string, args int, body func(call) glua.LValue) {
		hc.RawSetString(name, s.function("hc."+name, args, body))
	}
	define("graph", 1, newGraph)
	define("pattern", 1, newPattern)
	define("morphism", 1, newMorphism)
	define("pushout", 2, pushout)
	define("pushout_complements", 3, pushoutComplements)
	define("rule", 3, newRule)
	define("system", 1, newSystem)
	define("order", 1, newOrder)
	define("param", 2, param)
	define("load", 2, load)
	define("load_graphs", 1, loadGraphs)
	define("save_graphs", 2, saveGraphs)
	define("draw", 3, drawGraphs)
	define("type", 1, typeOf)

	orders := s.vm.State().NewTable()
	for _, o := range order.Builtins() {
		orders.RawSetString(o.Name(), s.wrap(&orderValue{Order: o}))
	}
	hc.RawSetString("orders", s.strict("hc.orders", orders))
	return s.strict("hypercover", hc)
}

func typeOf(c call) glua.LValue {
	if o, ok := as[object](c.arg(1)); ok {
		return glua.LString(o.kind())
	}
	return glua.LNil
}

// strict makes it a mistake to read a name that a module does not have.
func (s *script) strict(name string, module *glua.LTable) *glua.LTable {
	module.Metatable = s.guard(name, keys, nil)
	return module
}

// keys returns the keys of a table that are strings.
func keys(t *glua.LTable) []string {
	var names []string
	for key := range vm.Pairs(t) {
		if name, ok := key.(glua.LString); ok {
			names = append(names, string(name))
		}
	}
	return names
}

// strictLibrary returns the module "hypercover.strict", which lends the checks
// of the bindings to the modules in package scripts. It is not for users.
func (s *script) strictLibrary() *glua.LTable {
	module := s.vm.State().NewTable()
	define := func(name string, args int, body func(call) glua.LValue) {
		module.RawSetString(name, s.function("", args, func(c call) glua.LValue {
			c.name = c.text(c.arg(1), "the caller's name")
			return body(c)
		}))
	}
	define("module", 2, func(c call) glua.LValue { return s.strict(c.name, c.table(c.arg(2), "the module")) })
	define("fail", 2, func(c call) glua.LValue {
		c.fail("%s", c.arg(2))
		return nil
	})
	define("list", 3, func(c call) glua.LValue {
		c.items(c.arg(2), c.text(c.arg(3), "the list's name"))
		return c.arg(2)
	})
	define("options", 3, func(c call) glua.LValue {
		c.options(c.arg(2), "the options", each(c, c.arg(3), "the known fields", c.text)...)
		return c.arg(2)
	})
	return module
}
