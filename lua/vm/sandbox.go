package vm

import lua "github.com/yuin/gopher-lua"

// allowIO ends every refusal.
const allowIO = "pass --allow-io if you trust the model"

// openRefusals puts functions that only explain themselves where full access has real ones.
func (m *VM) openRefusals(os *lua.LTable) {
	m.fill(m.main.G.Global, library{"dofile": refusal("dofile"), "loadfile": refusal("loadfile")})
	refusals := library{}
	for name := range systemLibrary() {
		refusals[name] = refusal("os." + name)
	}
	m.fill(os, refusals)
	m.publish("debug", m.refusingTable("debug"))
	io := m.publish("io", m.refusingTable("io"))
	for _, stream := range []string{"stderr", "stdin", "stdout"} {
		io.RawSetString(stream, m.refusingTable("io."+stream))
	}
}

func refusal(name string) builtin {
	return func(c invocation) int {
		c.fail("%s is not available: a model runs without access to files, processes or the environment; %s", name, allowIO)
		return 0
	}
}

// refusingTable has a refusal under every name.
func (m *VM) refusingTable(name string) *lua.LTable {
	t := m.main.CreateTable(0, 1)
	t.Metatable = m.newLibrary(library{"__index": func(c invocation) int {
		return c.results(m.newFunction(refusal(name + "." + c.text(2))))
	}})
	return t
}
