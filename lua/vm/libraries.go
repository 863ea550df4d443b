package vm

import (
	"maps"
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// library is a set of functions by their names.
type library map[string]builtin

func (m *VM) openLibraries() {
	globals := m.main.G.Global
	m.loaded = m.main.NewTable()
	m.publish("_G", globals)
	m.fill(globals, m.baseLibrary())
	m.openPackage()
	m.openString()
	m.openMath()
	m.open("table", tableLibrary())
	m.open("coroutine", coroutineLibrary())
	os := m.open("os", timeLibrary())
	globals.RawSetString("_VERSION", lua.LString("Lua 5.1"))
	if !m.config.FullAccess {
		// What is withheld is nil, so that a script can test for it. Using it anyway is explained by explainNil.
		m.open("debug", library{"traceback": debugTraceback})
		m.open("io", nil)
		return
	}
	m.fill(globals, fileLoaders())
	m.fill(os, systemLibrary())
	m.open("debug", debugLibrary())
	m.openIO()
}

// fill sets functions in the order of their names, which pairs then keeps.
func (m *VM) fill(t *lua.LTable, functions library) *lua.LTable {
	for _, name := range slices.Sorted(maps.Keys(functions)) {
		t.RawSetString(name, m.newFunction(functions[name]))
	}
	return t
}

func (m *VM) newLibrary(functions library) *lua.LTable {
	return m.fill(m.main.CreateTable(0, len(functions)+1), functions)
}

func (m *VM) open(name string, functions library) *lua.LTable {
	return m.publish(name, m.newLibrary(functions))
}

// publish makes a table both a global and a module.
func (m *VM) publish(name string, t *lua.LTable) *lua.LTable {
	m.main.G.Global.RawSetString(name, t)
	m.loaded.RawSetString(name, t)
	return t
}
