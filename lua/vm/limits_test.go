package vm_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/lua/vm"
)

func numbered(format string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func TestOversizedSourceIsRefused(t *testing.T) {
	many := func(part string) string { return strings.Repeat(part, 20_000) }
	m := newMachine(t, vm.Config{})
	m.wantError("return "+strings.Repeat("{", 1_000_000), "nested more than 200 levels")
	for _, opening := range []string{"(", "- ", "not ", "#", "f(", "t[", "1 .. ", "2 ^ ", "function() return "} {
		m.wantError("return "+many(opening), "nested more than 200 levels")
	}
	for _, opening := range []string{"do ", "if x then ", "while x do ", "repeat ", "function f() "} {
		m.wantError(many(opening), "nested more than 200 levels")
	}
	for _, link := range []string{"+ 1", " and x", "== 1", "()", ".x", "[1]", ":m()", "''"} {
		m.wantError("return x"+many(link), "chains more than 10000")
	}
	chain := strings.Repeat("+x", 9000)
	m.wantError("return (((x"+chain+")"+chain+")"+chain+")", "chains more than 10000")
	m.wantError("function x"+many(".x"), "chains more than 10000")
	m.wantError(numbered("local v%d ", 201), "more than 200 local variables")
	m.wantError("local x"+many(",x"), "more than 200 local variables")
	m.wantError("x"+many(",x"), "more than 200 targets")
	m.wantError("f(1"+strings.Repeat(",1", 300)+")", "too complex")
	m.wantError(numbered("g%d = 1 ", 10001), "more than 10000 global variables")
	m.wantError("return {"+numbered("%d,", 270000)+"}", "different constants")
	m.wantError("while x do "+strings.Repeat("f() ", 70000)+"end", "longer than")
	m.wantError(numbered("local a%d ", 150)+"function f() "+numbered("local b%d ", 150)+
		"return function() return {"+numbered("a%[1]d, b%[1]d,", 150)+"} end end", "more than 255 outer variables")
	m.wantError(strings.Repeat("do end ", 2_000_001), "tokens")
	m.wantOutput(`print(loadstring("return " .. ("{"):rep(1e6), "=text"))`,
		"nil\ttext:1: the code is nested more than 200 levels deep; name its parts with local variables")
	m.wantOutput("print(#"+strings.Repeat("{", 190)+strings.Repeat("}", 190)+")", "1")
}

func TestHugeStringsAreRefused(t *testing.T) {
	m := newMachine(t, vm.Config{})
	m.wantOutput(`big = ("x"):rep(70 * 2^20); print(#big, #(""):rep(1e18))`, "73400320\t0")
	for _, text := range []string{
		`("x"):rep(1e10)`, `("xyz"):rep(math.huge)`, `big:rep(2)`, `big .. big`, `table.concat { big, big }`,
		`table.concat({ 1, 2, 3 }, big)`, `("%s%s"):format(big, big)`, `("ab"):gsub(".", { a = big, b = big })`,
		`load(function() return big end)`,
	} {
		m.wantError("assert("+text+")", "longer than the limit of 128 MiB")
	}
	m.wantError(`big:byte(1, -1)`, "too long")
	m.wantError(`unpack({}, -2^60, 2^60)`, "too many results")
	m.wantError(`("a"):rep(1e4):match(("a?"):rep(1e4))`, "pattern too complex")
}

func TestEndlessRecursionIsRefused(t *testing.T) {
	m := newMachine(t, vm.Config{})
	m.defineHost()
	for _, body := range []string{
		`return 1 + f()`,
		`local ` + numbered("v%d, ", 150) + `v; return 1 + f()`,
		`return f(unpack({}, 1, select("#", ...) * 2 % 90000 + 1)), 1`,
		`assert(pcall(f))`,
		`assert(xpcall(f, function(message) return message end))`,
		`return setmetatable({}, { __index = f }).x`,
		`return setmetatable({}, { __concat = f }) .. ""`,
		`tostring(setmetatable({}, { __tostring = f }))`,
		`coroutine.wrap(f)()`,
		`assert(coroutine.resume(coroutine.create(f)))`,
		`string.gsub("a", ".", f)`,
		`table.sort({ 1, 2 }, f)`,
		`for _ in f do end`,
		`package.loaded.m = nil; package.preload.m = f; require "m"`,
		`assert(load(f))`,
		`host(f)`,
	} {
		m.wantError("local function f(...) "+body+" end f()", "stack overflow")
	}
	m.wantOutput(`print(xpcall(error, function() local function f() f() end f() end))`, "false\terror in error handling")
	m.wantError(`local t = {}; setmetatable(t, { __index = t }); return t.x`, "gettable")
}

// The last few frames of the stack are where a protected call may find no room.
func TestPcallAtTheEndOfTheStack(t *testing.T) {
	newMachine(t, vm.Config{}).wantOutput(`
		local function descend(n) if n > 0 then return descend(n - 1), n end return pcall(type, n) end
		local outcomes = {}
		for depth = 19980, 20001 do
			local ok, result = pcall(descend, depth)
			assert(ok or result:find "stack overflow", result)
			outcomes[ok] = true
		end
		print(outcomes[true], outcomes[false])`, "true\ttrue")
}

func TestCancellationStopsEverything(t *testing.T) {
	silent, _ := io.Pipe()
	t.Cleanup(func() { _ = silent.Close() })
	m := newMachine(t, vm.Config{FullAccess: true, Stdin: silent})
	m.defineHost()
	m.define("detached", func(l *lua.LState) int {
		_, _ = m.Call(context.Background(), l.Get(1))
		return 0
	})
	m.wantOutput(`function spin() while true do end end`, "")
	cause := errors.New("enough")
	for _, text := range []string{
		`spin()`,
		`local function f() return f() end f()`,
		`return pcall(spin)`,
		`while true do pcall(spin) end`,
		`return xpcall(spin, spin)`,
		`return xpcall(error, spin)`,
		`return coroutine.resume(coroutine.create(spin))`,
		`coroutine.wrap(function() pcall(spin) end)()`,
		`return pcall(host, spin)`,
		`return detached(spin)`,
		`return load(spin)`,
		`table.sort({ 1, 2 }, spin)`,
		`table.insert({}, -2^40, 1)`,
		`return pcall(string.find, ("a"):rep(100), (".-"):rep(20) .. "b")`,
		`("a"):rep(1e6):gsub("a*b", "")`,
		`("("):rep(1e6):match("%b()")`,
		`for _ in ("a"):rep(1e6):gmatch("(a+)%1b") do end`,
		`io.read()`,
	} {
		ctx, cancel := context.WithTimeoutCause(t.Context(), 10*time.Millisecond, cause)
		guard := time.AfterFunc(hangGuard, func() { panic(text + " did not stop") })
		if _, err := m.Call(ctx, m.load(text)); !errors.Is(err, cause) {
			t.Errorf("%s: got %v", text, err)
		}
		guard.Stop()
		cancel()
	}
	m.wantOutput(`print "usable"`, "usable")
}

func TestAnInnerContextStopsOnlyTheInnerCall(t *testing.T) {
	m := newMachine(t, vm.Config{})
	m.define("briefly", func(l *lua.LState) int {
		ctx, cancel := context.WithTimeout(m.Context(), 5*time.Millisecond)
		defer cancel()
		_, err := m.Call(ctx, l.Get(1))
		l.Push(lua.LBool(errors.Is(err, context.DeadlineExceeded)))
		return 1
	})
	m.wantOutput(`
		local resume = coroutine.wrap(function() for i = 1, 3 do coroutine.yield(i) end end)
		print(briefly(function() resume(); while true do end end), resume())`, "true\t2")
}

func FuzzScript(f *testing.F) {
	f.Add("local a, b = 1, 2; a, b = b, a; return a .. b, #{...}, a % b")
	f.Add("for k, v in pairs(_G) do pcall(v, k, v) end return ('%5.2f'):format(1):gsub('(%d)', '%1')")
	f.Add("local function f(...) return f, coroutine.wrap(function() return [==[x]==] end)() end repeat f() until f")
	f.Fuzz(func(t *testing.T, text string) {
		m := vm.New(vm.Config{})
		defer m.Close()
		chunk, err := m.LoadString(text, "fuzz")
		if err == nil {
			ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
			defer cancel()
			_, err = m.Call(ctx, chunk)
		}
		if err == nil || errors.Is(err, context.DeadlineExceeded) {
			return
		}
		if mistake, ok := errors.AsType[*source.Error](err); !ok || strings.HasPrefix(mistake.Message, "internal error") {
			t.Fatal(err)
		}
	})
}
