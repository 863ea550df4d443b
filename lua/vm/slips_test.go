package vm_test

import (
	"strings"
	"testing"

	"github.com/hypercover/hypercover/lua/vm"
)

func TestSlipsInAUsersFile(t *testing.T) {
	for text, want := range map[string]string{
		"local barge = 1\nreturn { barge, brage }":               "m.lua:2: the global brage is never set, so it is nil; did you mean barge?",
		"return { order = minor, matching = minor }":             `m.lua:1: the global minor is never set, so it is nil; set it, or write "minor" in quotes`,
		"local function f() return late end\nlocal late = 1":     "m.lua:1: the global late is never set, so it is nil; the local of that name is not in scope",
		"local t = { late }\nlate = 1":                           "m.lua:1: the global late is not set until line 2",
		"local faulty = true\nif fualty then end":                "did you mean faulty?",
		"local kind = 'a'\nreturn kind == fast":                  "the global fast is",
		"return math.pi > 3 and extra or nil":                    "the global extra is",
		"table.insert({}, extra)":                                "the global extra is",
		"return { errors = {\n1 },\n['errors'] = 2 }":            "m.lua:3: this table has the field errors twice, here and in line 1",
		"return { 'a', [1] = 'b' }":                              "the field 1 twice",
		"local n = N or 3; local x = x or {}":                    "",
		"if DEBUG then print(DEBUG) end":                         "",
		"return type(other), other == nil, not other":            "",
		"local jit, utf8, unpack = jit, utf8, unpack":            "",
		"local function f() return late end\nlate = 1":           "",
		"for i = 1, 2 do local x = last; last = i end":           "",
		"if false then extra = 1 end\nreturn { extra }":          "",
		"_G['made'] = 1; return made":                            "",
		"require 'lib'; return fromLib":                          "",
		"setfenv(1, { a = 1 }); return a":                        "",
		"return { a = 1, { a = 2 }, [1 + 1] = 3, ['1'] = true }": "",
	} {
		m := vm.New(vm.Config{Files: map[string]string{"m.lua": text, "lib.lua": "fromLib = { unset, a = 1, a = 2 }"}})
		chunk, slips, err := m.LoadUserFile("m.lua")
		if err == nil {
			_, err = m.Call(t.Context(), chunk)
		}
		if err != nil {
			t.Fatal(err)
		}
		if got := slips(); len(got) != min(len(want), 1) || want != "" && !strings.Contains(got[0], want) {
			t.Errorf("%s\nwarns of %q, want %q", text, got, want)
		}
		m.Close()
	}
}
