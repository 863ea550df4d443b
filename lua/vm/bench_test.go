package vm_test

import (
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm"
)

func BenchmarkNew(b *testing.B) {
	for b.Loop() {
		vm.New(vm.Config{}).Close()
	}
}

func BenchmarkCall(b *testing.B) {
	m := newMachine(b, vm.Config{})
	identity := m.load("return ...")
	for b.Loop() {
		if _, err := m.Call(b.Context(), identity, lua.LTrue); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkStatement(b *testing.B) {
	for _, c := range []struct{ name, statement string }{
		{"arithmetic", "x = i * 2 + i % 7"},
		{"append", "t[#t % 100 + 1] = i"},
		{"concatenate", "x = 'node' .. i"},
		{"pcall", "pcall(f)"},
		{"error", "pcall(error, 'x')"},
		{"new coroutine", "coroutine.wrap(f)()"},
		{"yield", "resume()"},
	} {
		b.Run(c.name, func(b *testing.B) {
			m := newMachine(b, vm.Config{})
			loop := m.load(`local x, t, f = 0, {}, function() end
				local resume = coroutine.wrap(function() while true do coroutine.yield() end end)
				for i = 1, ... do ` + c.statement + " end")
			if _, err := m.Call(b.Context(), loop, lua.LNumber(b.N)); err != nil {
				b.Fatal(err)
			}
		})
	}
}
