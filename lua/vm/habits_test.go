package vm_test

import (
	"path/filepath"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm"
)

func TestHabitsAreNamed(t *testing.T) {
	m := newMachine(t, vm.Config{})
	for cause, texts := range map[string][]string{
		"Lua 5.1 has no //":               {"x = 5 // 2", "// note", "f(a//b)", "t = {\n// note\n}"},
		"stands between --[[":             {"/* note */", "x = 1 /* note */"},
		"Lua 5.1 has no goto":             {"goto done", "::top::", "f() ::top::", "if x then goto\ndone end"},
		"Lua 5.1 has no continue":         {"while x do continue\nend"},
		"Lua 5.1 has no <const>":          {"local x <const> = 1", "local a, f < close > = 1"},
		"Lua 5.1 has no operators on":     {"x = 1 << 2", "x = a >> 1", "x = a & b", "x = a | b", "x = ~a", "x = a ~ b"},
		"as ~=, not":                      {"if a != b then end", "x = a && b", "x = a || b", "x = !a"},
		"x = x + 1":                       {"x += 1", "x -= 1", "x++", "s ..= 'a'"},
		"a semicolon can only":            {"x = 1;;", ";"},
		"break must be the last":          {"while x do break x = 1 end"},
		"a comment starts with --, and #": {"x = 1\n#note", "x = 1 # note", "t = {\n# the rules\n1 }", "t = { 1, # rules\nf() }", "t = {\n# it's one\n}", "t = {\n## if\n}"},
		`the straight quote "`:            {"x = “a”", "x = „a“", `x = "a”`, `f("a”, "b")`},
		"the straight quote '":            {"x = ‘a’", "x = 'a’"},
		"U+00A0 is a no-break space":      {"local\u00a0x", "\u00a0\u00a0x = 1", "x =\u00a01"},
		"U+200B is an invisible":          {"x\u200b = 1"},
		"Lua allows only ASCII":           {"local größe = 1", "t = { 鍵 = 1 }"},
		"colour code":                     {"\x1b[32mx = 1"},
		"is a typographic dash":           {"– note", "x = a − b"},
		"full-width character; write ,":   {"f(1，2)"},

		"Lua 5.1 has no table.unpack: write unpack": {"table.unpack {}", "local u = table.unpack; (function() u {} end)()", "return table.unpack {}"},
		"Lua 5.1 has no utf8":                       {"utf8.char(65)"},
		"Lua 5.1 has no math.maxinteger":            {"x = math.maxinteger - 1"},
	} {
		for _, text := range texts {
			m.wantError(text, cause)
		}
	}
	for _, text := range []string{"x = = 1", "x = #t +", "x = a < < b", `x = "“a”" +`, "local t = {}; t.unpack()", "local u = table.unpack; u = nil; u()", "io.opne()"} {
		if _, err := m.run(text); err == nil || strings.Contains(strings.SplitN(err.Error(), "\n", 2)[0], "; ") {
			t.Errorf("%s: got %v, want an error that blames no habit", text, err)
		}
	}
	m.wantOutput(`local goto = 1; print((table.unpack or unpack) { goto, # "ab", "“a”" })`, "1\t2\t“a”")
}

func TestLaterEscapesAreWarnedOf(t *testing.T) {
	dir := folder(t, map[string]string{"m.lua": `local a = "\x41\x42"` + "\n" + `return { a, "\u{41}", "\\x41 \xyz \u", [[\x41]] }`})
	_, slips, err := newMachine(t, vm.Config{}).LoadUserFile(filepath.Join(dir, "m.lua"))
	if err != nil {
		t.Fatal(err)
	}
	if got := slips(); len(got) != 2 || !strings.Contains(got[0], `m.lua:1: Lua 5.1 has no escape \x`) || !strings.Contains(got[1], `m.lua:2: Lua 5.1 has no escape \u`) {
		t.Errorf("got %q", got)
	}
}

func TestTheHostsLuaIsLeftAlone(t *testing.T) {
	const gopherLuasOwn = 1 << 26
	newMachine(t, vm.Config{}).wantOutput(`print(#{ 1, 2 })`, "2")
	if lua.MaxArrayIndex != gopherLuasOwn {
		t.Errorf("MaxArrayIndex is %d", lua.MaxArrayIndex)
	}
}
