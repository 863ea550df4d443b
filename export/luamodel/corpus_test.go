package luamodel_test

import (
	"io"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/gxl"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/export/luamodel"
	"github.com/hypercover/hypercover/export/resultjson"
	"github.com/hypercover/hypercover/lua"
)

// Each case goes through every format in turn: GTXL with GXL, Lua, and result.json.
// It must stay the same system at each stage, and a quick case must keep its basis.
func TestCorpusSurvivesAllFormats(t *testing.T) {
	for _, c := range enginetest.Cases(t) {
		t.Run(c.Name, func(t *testing.T) {
			original := load(t, c.Args[0], overridesOf(t, c.Args[1:]))
			sys := load(t, save(t, "model.lua", luamodel.Write, throughXML(t, original)), lua.Overrides{})
			sameModel(t, sys, original)

			const quick = 700 // graphs
			result := &engine.Result{System: sys}
			if c.Size <= quick {
				var err error
				result, err = engine.Basis(t.Context(), sys, engine.Options{Jobs: 1})
				must(t, err)
			}
			read, err := resultjson.Read(save(t, "result.json", resultjson.Write, result))
			must(t, err)
			sameModel(t, read.System, result.System)
			if c.Size <= quick {
				enginetest.SameGraphs(t, read.Basis, enginetest.Expected(t, c.Name))
				if !slices.Contains(c.Verdicts, string(read.Verdict)) || !reflect.DeepEqual(read.Links, result.Links) {
					t.Errorf("got the verdict %q and %d links, want one of %q and %d", read.Verdict, len(read.Links), c.Verdicts, len(result.Links))
				}
			}
		})
	}
}

func TestConditionsSurviveLuaAndJSON(t *testing.T) {
	for _, folder := range []string{"conditions", "protocols"} {
		models, err := filepath.Glob(filepath.Join(enginetest.Corpus(t), folder, "*.lua"))
		if err != nil || len(models) == 0 {
			t.Fatalf("no models in %s: %v", folder, err)
		}
		for _, model := range models {
			original := load(t, model, lua.Overrides{})
			original.Lemmas = original.ErrorPatterns()
			sys := load(t, save(t, "model.lua", luamodel.Write, original), lua.Overrides{})
			read, err := resultjson.Read(save(t, "result.json", resultjson.Write, &engine.Result{System: sys}))
			must(t, err)
			sameModel(t, read.System, original)
			if original.Lemmas = nil; original.NeedsPatterns() && gxl.WriteSystem(io.Discard, original) == nil {
				t.Errorf("%s was written as GTXL, which cannot hold it", model)
			}
		}
	}
}

func overridesOf(t *testing.T, args []string) lua.Overrides {
	flags := map[string]string{}
	for flag := range slices.Chunk(args, 2) {
		flags[flag[0]] = flag[1]
	}
	overrides := lua.Overrides{Errors: flags["--errors"], Order: flags["--order"], Matching: flags["--matching"]}
	if text, ok := flags["--max-path"]; ok {
		n, err := strconv.Atoi(text)
		must(t, err)
		overrides.MaxPath = new(order.AtMost(n))
	}
	return overrides
}

// throughXML returns the system as read from GTXL and GXL, unless those cannot hold it.
func throughXML(t *testing.T, sys *system.System) *system.System {
	if slices.ContainsFunc(sys.Rules, func(r *rewrite.Rule) bool { return len(r.Unless) > 0 }) {
		if err := gxl.WriteSystem(io.Discard, sys); err == nil || !strings.Contains(err.Error(), "unless") {
			t.Errorf("got %v, want unless to be refused", err)
		}
		return sys
	}
	return load(t, save(t, "rules.xml", gxl.WriteSystem, sys), lua.Overrides{
		Errors: save(t, "errors.xml", gxl.WriteGraphs, sys.Errors), Order: orderName(sys), Matching: sys.Matching.String(),
		MaxPath: &sys.Bound.Path, MaxMultiplicity: &sys.Bound.Multiplicity,
	})
}

func orderName(sys *system.System) string {
	if sys.Order == nil {
		return order.Subgraph.Name()
	}
	return sys.Order.Name()
}

func sameModel(t *testing.T, got, want *system.System) {
	t.Helper()
	enginetest.SameSystem(t, got, want)
	settings := func(s *system.System) [3]string {
		return [3]string{orderName(s), s.Matching.String(), s.Bound.String()}
	}
	if settings(got) != settings(want) {
		t.Errorf("got %q, want %q", settings(got), settings(want))
	}
}
