package vm_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/lua/vm"
)

// defineHost adds host(f, ...), which calls f from Go as a binding would.
func (m machine) defineHost() {
	m.define("host", func(l *lua.LState) int {
		var args []lua.LValue
		for i := 2; i <= l.GetTop(); i++ {
			args = append(args, l.Get(i))
		}
		results, err := m.Call(m.Context(), l.Get(1), args...)
		if err != nil {
			m.Raise(err)
		}
		for _, result := range results {
			l.Push(result)
		}
		return len(results)
	})
}

func TestCallIsReentrant(t *testing.T) {
	m := newMachine(t, vm.Config{})
	m.defineHost()
	m.wantOutput(`local function sum(n) return n == 0 and 0 or n + host(sum, n - 1) end; print(sum(100))`, "5050")
	m.wantOutput(`print(coroutine.wrap(function() return host(select, 2, "a", nil, "c") end)())`, "nil\tc")
	m.wantOutput(`local n = 0; for _ = 1, 5000 do pcall(host, function() n = n + 1; error() end) end; print(n)`, "5000")
	m.wantError(`coroutine.wrap(function() host(coroutine.yield) end)()`, "attempt to yield across")
	if top := m.State().GetTop(); top != 0 {
		t.Errorf("%d values were left on the stack", top)
	}
}

func TestUpvaluesSurviveGopherLuasOwnProtectedCall(t *testing.T) {
	m := newMachine(t, vm.Config{})
	m.define("try", func(l *lua.LState) int {
		l.Push(lua.LBool(l.PCall(0, 0, nil) == nil))
		return 1
	})
	m.wantOutput(`local x = 1; local function up() x = x + 1 end; local ok = try(error); up(); print(ok, x)`, "false\t2")
}

func TestErrorsHaveAPosition(t *testing.T) {
	m := newMachine(t, vm.Config{Builtin: map[string]string{
		"library": "return { fail = function() error('inside') end, blame = function() error('yours', 2) end }",
	}})
	m.defineHost()
	m.define("check", func(l *lua.LState) int { return l.CheckInt(1) })
	m.define("crash", func(*lua.LState) int { panic("in a binding") })
	for text, want := range map[string]string{
		"error('a: b')":                    "a: b",
		"error('bare', 0)":                 "bare",
		"error({})":                        "the script raised a table value as an error",
		"local t; t.x = 1":                 "attempt to index local 't' (a nil value)",
		"check 'x'":                        "bad argument #1 to check (number expected, got string)",
		"crash()":                          "internal error: in a binding",
		"host(function() error 'far' end)": "far",
		"return require 'library'.fail()":  "inside",
		"coroutine.wrap(function() error 'once' end)()": "once",
		"x = = 1": "unexpected symbol near '='",

		"(function() return require 'library'.blame() end)()":                  "yours",
		"error(setmetatable({}, { __tostring = function() return 'me' end }))": "me",
	} {
		_, err := m.run("local _;\n" + text)
		got, ok := errors.AsType[*source.Error](err)
		if !ok || got.Position != (source.Position{File: "test.lua", Line: 2}) || got.Message != want {
			t.Errorf("%s: got %v, want test.lua:2: %s", text, err, want)
		}
	}
	m.wantError("x = 'é' != 1", "test.lua:1: unexpected symbol near '!'; Lua writes !=, !, && and || as ~=, not, and, or\n  x = 'é' != 1\n          ^")
	m.wantError("break", "test.lua:1: no loop to break")
	m.wantError(`x = "\300"`, "escape sequence too large")
}

func TestRaisedErrorsComeBackAsThemselves(t *testing.T) {
	m := newMachine(t, vm.Config{})
	m.defineHost()
	mine := errors.New("100% mine")
	m.define("raise", func(*lua.LState) int { m.Raise(mine); return 0 })
	for _, text := range []string{
		`raise()`, `host(host, raise)`, `error(select(2, pcall(raise)), 0)`, `coroutine.wrap(function() raise() end)()`,
	} {
		if _, err := m.run(text); !errors.Is(err, mine) {
			t.Errorf("%s: got %v", text, err)
		}
	}
	m.wantOutput(`print(pcall(raise))`, "false\t100% mine")
}

func TestWhere(t *testing.T) {
	m := newMachine(t, vm.Config{Builtin: map[string]string{
		"library": "local function inner() return where() end\nreturn function() return inner() end",
	}})
	m.define("where", func(l *lua.LState) int {
		l.Push(lua.LString(fmt.Sprint(m.Where(false), " ", m.Where(true))))
		return 1
	})
	for text, want := range map[string]string{
		"\nreturn where{\n\n}":                                           "test.lua:2 test.lua:2",
		"\nreturn where[[\n\n]]":                                         "test.lua:2 test.lua:2",
		"\nreturn select(2, pcall(where))":                               "test.lua:2 test.lua:2",
		"local function g()\nreturn where() end\nreturn (g())":           "test.lua:2 test.lua:2",
		"local function g()\nreturn require 'library'() end\nreturn g()": "[built-in] library:1 test.lua:2",
		"\nreturn coroutine.wrap(require 'library')()":                   "[built-in] library:1 test.lua:2",
	} {
		if got, err := m.Call(t.Context(), m.load(text)); err != nil || got[0].String() != want {
			t.Errorf("%q: got %v, error %v, want %s", text, got, err, want)
		}
	}
	if at := m.Where(false); at != (source.Position{}) {
		t.Errorf("with nothing running: %v", at)
	}
}

func TestIncomplete(t *testing.T) {
	m := newMachine(t, vm.Config{})
	for text, want := range map[string]bool{
		"if x then": true, "x = {": true, "x = 1 +": true, "x = [[a\n": true, "--[[": true, "f(": true, "x = 'a\\\n": true,
		"x = 1": false, "x = )": false, "x = 'a\nb": false, "end": false, "x = 1 '<eof>'": false,
	} {
		if _, err := m.LoadString(text, "input"); vm.Incomplete(err) != want {
			t.Errorf("%q: error %v, want Incomplete = %t", text, err, want)
		}
	}
}

func TestExitIsReportedAndCannotBeCaught(t *testing.T) {
	m := newMachine(t, vm.Config{FullAccess: true})
	m.defineHost()
	for text, want := range map[string]int{
		`os.exit()`: 0, `os.exit(false)`: 1, `pcall(os.exit, 3)`: 3, `pcall(host, os.exit, 4)`: 4,
		`xpcall(function() os.exit(5) end, print)`: 5, `coroutine.resume(coroutine.create(function() os.exit(6) end))`: 6,
	} {
		out, err := m.run(text + "; print 'went on'")
		if exit, ok := errors.AsType[*vm.ExitError](err); !ok || exit.Status != want || out != "" {
			t.Errorf("%s: printed %q, error %v", text, out, err)
		}
	}
	m.wantOutput(`print "usable"`, "usable")
}

func TestPairsKeepsTheOrderOfInsertion(t *testing.T) {
	const list = `
		local function keys(t) local all = {} for k in pairs(t) do all[#all + 1] = tostring(k) end return table.concat(all, " ") end
	`
	m := newMachine(t, vm.Config{})
	m.wantOutput(list+`print(keys{ z = 1, 5, [true] = 1, a = 1, 6, [0.5] = 1 })`, "1 2 z true a 0.5")

	const libraries = list + `for _, t in pairs(package.loaded) do print(keys(t)) end`
	for _, full := range []bool{false, true} {
		first, _ := newMachine(t, vm.Config{FullAccess: full}).run(libraries)
		newMachine(t, vm.Config{FullAccess: full}).wantOutput(libraries, first)
	}

	results, err := m.Call(t.Context(), m.load(`return { z = 1, "item", a = 2 }`))
	if err != nil {
		t.Fatal(err)
	}
	var keys []string
	for key := range vm.Pairs(results[0].(*lua.LTable)) {
		keys = append(keys, m.ToString(key))
	}
	if !slices.Equal(keys, []string{"1", "z", "a"}) {
		t.Errorf("Pairs gave %v", keys)
	}
}

func TestListsGoOnPastTheSlice(t *testing.T) {
	defer func(usual int) { lua.MaxArrayIndex = usual }(lua.MaxArrayIndex)
	lua.MaxArrayIndex = 8
	newMachine(t, vm.Config{}).wantOutput(`
		local t, n = {}, 0
		for i = 1, 12 do table.insert(t, 1, i) end
		table.sort(t)
		for _ in ipairs(t) do n = n + 1 end
		for _ in pairs(t) do n = n + 1 end
		print(#t, n, table.remove(t), table.concat(t, " "))`, "12\t24\t12\t1 2 3 4 5 6 7 8 9 10 11")
}

// The manual lists these as differences from Lua 5.1.
func TestDeliberateLeniency(t *testing.T) {
	m := newMachine(t, vm.Config{})
	m.wantOutput(`print(("%s %5s"):format(nil, setmetatable({}, { __tostring = function() return "me" end })))`, "nil    me")
	m.wantOutput(`print(coroutine.wrap(function() for _ in coroutine.yield, "out" do end end)())`, "out\tnil")
	m.wantOutput(`print(0 / 0, ("a\0b"):find(".\0."))`, "nan\t1\t3")
}

func TestSuspendedCoroutinesAreReleased(t *testing.T) {
	before := runtime.NumGoroutine()
	m := newMachine(t, vm.Config{})
	m.define("goroutines", func(l *lua.LState) int {
		l.Push(lua.LNumber(runtime.NumGoroutine() - before))
		return 1
	})
	m.wantOutput(`
		local function suspend() local f = coroutine.wrap(function() coroutine.yield() return "alive" end) f() return f end
		kept = {}
		for i = 1, 200 do kept[i] = suspend() end
		for _ = 1, 1000 do suspend() end
		repeat collectgarbage(); suspend() until goroutines() < 300
		print(kept[1]())`, "alive")
	m.Close()
	if left := runtime.NumGoroutine() - before; left > 20 {
		t.Errorf("%d goroutines outlive Close", left)
	}
}

func Example() {
	var out strings.Builder
	m := vm.New(vm.Config{Stdout: &out})
	defer m.Close()
	m.Register("answer", func(*lua.LState) lua.LValue { return lua.LNumber(42) })
	chunk, err := m.LoadString(`print(require "answer") io.open "secrets"`, "model.lua")
	if err == nil {
		_, err = m.Call(context.Background(), chunk)
	}
	fmt.Print(out.String(), err)
	// Output:
	// 42
	// model.lua:1: io.open is not available: a model runs without access to files, processes or the environment; pass --allow-io if you trust the model
}
