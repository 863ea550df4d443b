package lua

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

const (
	// passing has a basis of k + 1 graphs for paths of up to k edges, and no end without a bound.
	passing = `hc.system { matching = "injective", rules = { hc.rule("pass", "T(p) L(p,q) => L(p,q) T(q)") },
		initial = { "T(a)" }, errors = { "T(p) End(p)" } }`

	// stepsOnly is the subgraph order.
	stepsOnly = `hc.order { name = "mine", steps = function(g) return hc.orders.subgraph:steps(g) end }`
)

func TestEveryCorpusModelLoads(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(enginetest.Corpus(t), "small", "*.lua"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no models: %v", err)
	}
	for _, path := range paths {
		model, err := newRuntime(t, Config{}).LoadModel(t.Context(), path, Overrides{})
		must(t, err)
		text, err := os.ReadFile(path)
		must(t, err)
		if got, want := len(model.System.Rules), strings.Count(string(text), "hc.rule("); got != want || len(model.System.Errors) == 0 {
			t.Errorf("%s: got %d rules, want %d, and %d errors", path, got, want, len(model.System.Errors))
		}
	}
}

func TestOverrides(t *testing.T) {
	inFolder(t, files{
		"model.lua":         "return " + passing + ":with { bound = { path = 9, multiplicity = 9 } }",
		"orders/order.lua":  `return require "helper"`,
		"orders/helper.lua": "return " + stepsOnly,
		"policy.lua":        `local k = hc.param("k", 1); return function(s) return s.round == k and "at " .. k end`,
		"errors.txt":        "T(x) Goal(x)\n",
		"initial.txt":       "A(x)\nB(x)\n",
	})
	model, err := newRuntime(t, Config{Params: map[string]string{"k": "2"}}).LoadModel(t.Context(), "model.lua", Overrides{
		Order: "orders/order.lua", Matching: "conflict-free", MaxPath: &order.Limit{}, MaxMultiplicity: new(order.AtMost(1)),
		Errors: "errors.txt", Initial: "initial.txt", Policy: "policy.lua",
	})
	must(t, err)
	sys := model.System
	if sys.Order.Name() != "mine" || sys.Matching != rewrite.ConflictFree || sys.Bound.String() != "multiplicity 1" || len(sys.Initial) != 2 {
		t.Errorf("got %s", model.value)
	}
	enginetest.SameGraphs(t, sys.Errors, []*graph.Graph{enginetest.Graph("T(x) Goal(x)")})
	result, err := engine.Basis(hangGuard(t), sys, engine.Options{Policy: model.Policy})
	must(t, err)
	if !strings.Contains(result.Reason, "at 2") {
		t.Errorf("the reason is %q", result.Reason)
	}
}

func TestParametersTakeTheTypeOfTheirDefault(t *testing.T) {
	inFolder(t, files{
		"outer.lua": `return hc.load("inner.lua", { params = { fixed = 0.25 } })`,
		"inner.lua": `print(hc.param("n", 1) + 1, hc.param("b", true) == false, #hc.param("s", ""), hc.param("fixed", 1)); return ` + passing,
	})
	var out strings.Builder
	config := Config{Params: map[string]string{"n": "-2.5", "b": "false", "s": "007"}, Stdout: &out}
	_, err := newRuntime(t, config).LoadModel(t.Context(), "outer.lua", Overrides{})
	must(t, err)
	if want := "-1.5\ttrue\t3\t0.25\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestMistakesInModels(t *testing.T) {
	const withParams = "\nlocal n = hc.param('size', 3)\nlocal b = hc.param('faulty', false)\nreturn " + passing
	for _, c := range []struct {
		model, define string
		overrides     Overrides
		want          string
	}{
		{model: "\nhc.system {}\n\n", want: "m.lua:2: the file must return a system, but returns nothing; end it with: return hc.system"},
		{model: "return { rules = {} }", want: "m.lua:1: the file must return a system, but returns a table"},
		{model: "\nreturn hc.system {\n  rulez = {},\n}", want: `m.lua:2: hc.system: unknown field "rulez" in the system; did you mean "rules"?`},
		{model: "\n\nreturn require('hypercover.build').ring('x')", want: "m.lua:3: build.ring: the number of nodes"},
		{model: "return io.open 'x'", want: "--allow-io"},
		{model: withParams, define: "sise=4", want: `m.lua: unknown parameter "sise" given with -D; did you mean "size"?`},
		{model: "return " + passing, define: "n=4", want: "there are none"},
		{model: withParams, define: "size=many", want: `m.lua:2: parameter "size" must be a number, like its default, 3; got "many"`},
		{model: withParams, define: "size=nan", want: "must be a number"},
		{model: withParams, define: "size=", want: "must be a number"},
		{model: withParams, define: "faulty=yes", want: `m.lua:3: parameter "faulty" must be true or false`},
		{model: withParams, overrides: Overrides{Order: "minr"}, want: `unknown order "minr"; did you mean "minor"?`},
		{model: withParams, overrides: Overrides{Order: "missing.lua"}, want: "missing.lua"},
		{model: withParams, overrides: Overrides{Order: "m.lua"}, want: "must return an order, but returns a system"},
		{model: withParams, overrides: Overrides{Policy: "m.lua"}, want: "must return a policy, but returns a system"},
		{model: withParams, overrides: Overrides{Matching: "inj"}, want: `unknown matching "inj"`},
		{model: withParams, overrides: Overrides{Errors: "errors.txt"}, want: "label T has 2 nodes here, but 1"},
	} {
		t.Run(c.want, func(t *testing.T) {
			inFolder(t, files{"m.lua": c.model, "errors.txt": "T(a,b)"})
			config := Config{Params: map[string]string{}}
			if name, value, ok := strings.Cut(c.define, "="); ok {
				config.Params[name] = value
			}
			_, err := newRuntime(t, config).LoadModel(t.Context(), "m.lua", c.overrides)
			wantError(t, err, c.want)
		})
	}
}

func TestOrdersOfTheLibraryGoByName(t *testing.T) {
	rt := newRuntime(t, Config{})
	o, err := rt.LoadOrder(t.Context(), "induced-minor")
	must(t, err)
	if below, err := o.Leq(t.Context(), enginetest.Graph("A(x) B(x)"), enginetest.Graph("A(x) E(x,y) B(y)")); !below || err != nil {
		t.Errorf("got %v, %v for a contraction", below, err)
	}
	if o, err := rt.LoadOrder(t.Context(), "minor"); o != order.Minor {
		t.Errorf("got %v, %v, want the built-in order", o, err)
	}
}

// cancelOnWrite cancels when a script prints.
type cancelOnWrite struct {
	cancel context.CancelCauseFunc
	cause  error
}

func (w cancelOnWrite) Write(p []byte) (int, error) {
	w.cancel(w.cause)
	return len(p), nil
}

func TestCancellingReturnsTheCause(t *testing.T) {
	const spin = `function() print() while true do pcall(function() repeat until false end) end end`
	for name, model := range map[string]string{
		"loop":     "(" + spin + ")()",
		"load":     `pcall(hc.load, "spin.lua"); return ` + passing,
		"search":   "pcall(function() " + passing + ":basis { policy = function() print() end } end); return " + passing,
		"steps":    "return hc.order { steps = " + spin + " }:leq('', 'x')",
		"callback": "return " + passing + ":with { bound = { within = " + spin + " } }",
	} {
		t.Run(name, func(t *testing.T) {
			inFolder(t, files{"m.lua": model, "spin.lua": "(" + spin + ")()"})
			ctx, cancel := context.WithCancelCause(hangGuard(t))
			cause := errors.New("interrupted")
			loaded, err := newRuntime(t, Config{Stdout: cancelOnWrite{cancel, cause}}).LoadModel(ctx, "m.lua", Overrides{})
			if name == "callback" {
				must(t, err)
				_, err = loaded.System.Bound.Within(ctx, &graph.Graph{})
			}
			if !errors.Is(err, cause) {
				t.Errorf("got %v, want the cause", err)
			}
		})
	}
}

func TestScriptsWriteFiles(t *testing.T) {
	inFolder(t, files{"scripts/s.lua": `
		local sys = ` + passing + `:with { bound = { path = tonumber(arg[1]) } }
		assert(hc == _G.hc and ... == arg[1])
		hc.save_graphs(sys.errors, "errors.gxl")
		local again = { hc.load(sys:save "copy.lua"),
			hc.load(sys:save "rules.XML", { errors = "errors.gxl", bound = sys.bound, matching = "injective" }) }
		for _, copy in ipairs(again) do print(#copy:basis().basis) end
		print(#hc.load_graphs(hc.save_graphs({ "", "A(x)" }, "list.txt")))
		sys:basis():save "out"
		sys.rules[1]:draw "rule.dot"
		hc.draw(sys.errors, "errors.tex")
		sys:save "system.pdf"`})
	var out strings.Builder
	var warnings []string
	config := Config{AllowIO: true, Args: []string{"2"}, Stdout: &out, Warn: func(w string) { warnings = append(warnings, w) }}
	wantError(t, newRuntime(t, config).Run(hangGuard(t), "scripts/s.lua"), `system:save: cannot tell the format of "system.pdf"`)
	if want := "3\n3\n2\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
	if len(warnings) == 0 || !strings.Contains(warnings[0], "GTXL has no place for the errors") {
		t.Errorf("the warnings are %q", warnings)
	}
	for _, name := range []string{"out/result.json", "out/basis/003.dot", "out/report.html", "rule.dot", "errors.tex"} {
		if !exists(name) {
			t.Errorf("%s is missing", name)
		}
	}
}

func TestScriptRefusesAnUnknownParameter(t *testing.T) {
	inFolder(t, files{"s.lua": `hc.param("n", 1)`})
	wantError(t, newRuntime(t, Config{Params: map[string]string{"m": "1"}}).Run(t.Context(), "s.lua"), `unknown parameter "m"`)
}
