package lua

import (
	"slices"
	"strings"
	"testing"
)

func TestEval(t *testing.T) {
	inFolder(t, files{"m.lua": "return " + passing + ":with { bound = { within = function(g) return g:size() < 6 end } }"})
	rt := newRuntime(t, Config{})
	model, err := rt.LoadModel(t.Context(), "m.lua", Overrides{})
	must(t, err)
	rt.Define("model", model)
	for _, c := range [][2]string{
		{`g = hc.graph "E(a,b)"`, ""},
		{`g, 1 / 4, "text", nil`, "E(a,b)|0.25|text|nil"},
		{`= hc.graph ""`, "(the empty graph)"},
		{`g:edges()`, `{ { name = "e1", label = "E", nodes = { "a", "b" } } }`},
		{`{ model.errors[1], g }`, "{\n  T(p) End(p)\n  E(a,b)\n}"},
		{`#model:basis().basis`, "2"},
		{`t = { [3] = true, ["a b"] = {} }; t.t = t; return t`, `{ [3] = true, ["a b"] = {}, t = {...} }`},
		{`hc.graph "'\027[2J'()"`, `'\u{1b}[2J'()`},
		{`require "hypercover" == hc`, "true"},
	} {
		printed, err := rt.Eval(t.Context(), c[0])
		if got := strings.Join(printed, "|"); got != c[1] || err != nil {
			t.Errorf("%s: got %q, %v; want %q", c[0], got, err, c[1])
		}
	}
	_, err = rt.Eval(t.Context(), "x = 1\nreturn g.nodez")
	wantError(t, err, `repl:2: a graph has no field or method "nodez"`)
}

func TestIncomplete(t *testing.T) {
	rt := newRuntime(t, Config{})
	for chunk, want := range map[string]bool{
		"for i = 1, 2 do": true, "hc.system {": true, "1 +": true, "x = [[": true, "x =": true,
		"": false, "x": false, "x = 1": false, "x = = 1": false, "end": false,
	} {
		if got := rt.Incomplete(chunk); got != want {
			t.Errorf("%q: got %v", chunk, got)
		}
	}
}

func TestComplete(t *testing.T) {
	rt := newRuntime(t, Config{})
	_, err := rt.Eval(t.Context(), "sys = "+passing+"; trap = setmetatable({}, { __index = function() touched = true end })")
	must(t, err)
	for line, want := range map[string][]string{
		"x = hc.push":           {"x = hc.pushout", "x = hc.pushout_complements"},
		"print(sy":              {"print(sys"},
		"sys:s":                 {"sys:save", "sys:search", "sys:source", "sys:successors"},
		"sys.b":                 {"sys.bound"},
		"sys.rules[1].lhs:dele": {"sys.rules[1].lhs:delete_edge", "sys.rules[1].lhs:delete_node"},
		"'é'..hc.orders.m":      {"'é'..hc.orders.minor"},
		"t[sys.na":              {"t[sys.name"},
		"sys.nothing.x":         nil,
		"trap.a.b":              nil,
		"touche":                nil,
	} {
		if got := rt.Complete(line); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
}
