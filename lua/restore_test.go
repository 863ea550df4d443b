package lua

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/export"
	"github.com/hypercover/hypercover/export/resultjson"
)

// short is a class that allows k links. It needs a module only when it is called.
const short = `function(g) return require("lib.links")(g) <= k end`

func restoreFiles(more files) files {
	more["lib/links.lua"] = `return function(g) return g:count "L" end`
	more["order.lua"] = "return " + stepsOnly
	return more
}

// readAlone reads a result, and moves to an empty folder.
func readAlone(t *testing.T, path string) *engine.Result {
	t.Helper()
	result, err := resultjson.Read(path)
	must(t, err)
	dir, err := os.Getwd()
	must(t, err)
	t.Chdir(t.TempDir())
	must(t, os.RemoveAll(dir))
	return result
}

// wantRestored checks that a result's system, once restored, is verified and has its basis again.
func wantRestored(t *testing.T, result *engine.Result, size int) {
	t.Helper()
	ctx := hangGuard(t)
	must(t, newRuntime(t, Config{}).Restore(ctx, result.System))
	_, err := engine.Verify(ctx, result, 1)
	must(t, err)
	again, err := engine.Basis(ctx, result.System, engine.Options{})
	must(t, err)
	if len(again.Basis) != size || len(result.Basis) != size {
		t.Errorf("the basis has %d graphs, and had %d; want %d", len(again.Basis), len(result.Basis), size)
	}
}

func TestRestoreAModel(t *testing.T) {
	const bounded = `local k = hc.param("k", 9); return ` + passing + ":with { bound = { within = " + short + " } }"
	for name, c := range map[string]struct{ model, order string }{
		"within":            {model: bounded},
		"order file":        {model: bounded, order: "order.lua"},
		"order by its name": {model: `return hc.load("bounded.lua", { matching = "conflict-free" })`, order: "topological-minor"},
		"required order":    {model: `return hc.load("bounded.lua", { order = require "order" })`},
		"loaded GTXL": {model: `local k = hc.param("k", 9)
			return hc.load("rules.xml", { errors = "errors.txt", matching = "injective", bound = { within = ` + short + ` } })`},
	} {
		t.Run(name, func(t *testing.T) {
			inFolder(t, restoreFiles(files{"m.lua": c.model, "bounded.lua": bounded, "errors.txt": "T(p) End(p)", "gtxl.lua": passing + `:save "rules.xml"`}))
			must(t, newRuntime(t, Config{AllowIO: true}).Run(t.Context(), "gtxl.lua"))
			path, err := filepath.Abs("m.lua")
			must(t, err)
			model, err := newRuntime(t, Config{Params: map[string]string{"k": "1"}}).LoadModel(t.Context(), path, Overrides{Order: c.order})
			must(t, err)
			result, err := engine.Basis(hangGuard(t), model.System, engine.Options{})
			must(t, err)
			must(t, export.WriteFile("result.json", func(w io.Writer) error { return resultjson.Write(w, result) }))
			wantRestored(t, readAlone(t, "result.json"), 2)
		})
	}
}

func TestRestoreTheSearchOfAScript(t *testing.T) {
	inFolder(t, restoreFiles(files{"s.lua": `
		local k = 0
		local sys = ` + passing + `:with { order = require "order", bound = { within = ` + short + ` } }
		local results = {}
		for i = 1, 3 do
			k = i
			pcall(function() results[i] = sys:basis() end)
			sys:draw "system.dot"
		end
		results[tonumber(arg[1])]:save "out"`}))
	must(t, newRuntime(t, Config{AllowIO: true, Args: []string{"2"}}).Run(hangGuard(t), "s.lua"))
	wantRestored(t, readAlone(t, "out/result.json"), 3)
	if exists("system.dot") {
		t.Error("running the script again wrote a file")
	}
}

func TestRestoreNeverGuesses(t *testing.T) {
	const save = passing + `:with { bound = { path = path, within = function() return true end } }:basis():save "out"`
	for _, c := range []struct{ script, want string }{
		{"", "typed at the REPL"},
		{`local path = 1; os.getenv "HOME"; ` + save, "--allow-io"},
		{`local path = pcall(function() os.getenv "HOME" end) and 1 or 2; ` + save, "now gives another system"},
		{`local path = 1; if pcall(function() os.getenv "HOME" end) then ` + save + " end", "now ends before that search"},
	} {
		t.Run(c.want, func(t *testing.T) {
			inFolder(t, files{"s.lua": c.script})
			rt := newRuntime(t, Config{AllowIO: true})
			if c.script == "" {
				_, err := rt.Eval(hangGuard(t), "path = 1; "+save)
				must(t, err)
			} else {
				must(t, rt.Run(hangGuard(t), "s.lua"))
			}
			sys := readAlone(t, "out/result.json").System
			wantError(t, rt.Restore(t.Context(), sys), c.want)
			sys.Code = nil
			wantError(t, rt.Restore(t.Context(), sys), "not recorded")
		})
	}
}

func TestResumeNeedsTheSameFunctions(t *testing.T) {
	inFolder(t, restoreFiles(files{"m.lua": `local k = hc.param("k", 9); return ` + passing + ":with { bound = { within = " + short + " } }"}))
	search := func(k string, options engine.Options) (*engine.Result, error) {
		model, err := newRuntime(t, Config{Params: map[string]string{"k": k}}).LoadModel(t.Context(), "m.lua", Overrides{})
		must(t, err)
		return engine.Basis(hangGuard(t), model.System, options)
	}
	stopped, err := search("3", engine.Options{Policy: func(*engine.Search) (string, error) { return "at once", nil }})
	must(t, err)
	resumed, err := search("3", engine.Options{Resume: stopped})
	must(t, err)
	if len(resumed.Basis) != 4 {
		t.Errorf("got %d graphs, want 4", len(resumed.Basis))
	}
	_, err = search("2", engine.Options{Resume: stopped})
	wantError(t, err, "another model")
}
