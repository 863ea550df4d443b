package resultjson_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/export/resultjson"
)

// edited returns the sample as another program would save it after an edit: with sorted keys and other spacing.
func edited(t testing.TB, edit func(file map[string]any)) string {
	t.Helper()
	file := generic(t, written(t, sample()))
	edit(file)
	data, err := json.MarshalIndent(file, "", "\t")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestReadAsPeopleSaveIt(t *testing.T) {
	text := written(t, sample())
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	for _, form := range []string{
		text, "\ufeff" + text, wide, strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", ""),
		strings.NewReplacer(`"format": 1`, `"\u0066ormat" : 1.0`, "Idle", `\u0049dle`).Replace(text),
		edited(t, func(file map[string]any) { file["added later"] = []any{"]", map[string]any{"\"}": nil}} }),
	} {
		sameResult(t, parsed(t, form), sample())
	}
}

// Edits to what a result claims are for verify to refute, so the reader must let them through.
func TestEditedResults(t *testing.T) {
	without := func(key string, i int) func(map[string]any) {
		return func(file map[string]any) {
			list := file[key].([]any)
			file[key] = append(list[:i], list[i+1:]...)
		}
	}
	set := func(key string, value any) func(map[string]any) {
		return func(file map[string]any) { file[key] = value }
	}
	for name, c := range map[string]struct {
		edit   func(file map[string]any)
		effect func(r *search.Result)
	}{
		"graph taken out": {without("basis", 0), func(r *search.Result) { r.Basis, r.Links, r.State = r.Basis[1:], nil, nil }},
		"step taken out":  {without("trace", 1), func(r *search.Result) { r.Trace.Steps = r.Trace.Steps[1:] }},
		"start taken out": {without("trace", 0), func(r *search.Result) { r.Trace.Start, r.Trace.Steps = r.Trace.Steps[0].Graph, r.Trace.Steps[1:] }},
		"trace emptied":   {set("trace", []any{}), func(r *search.Result) { r.Trace = nil }},
		"other verdict":   {set("verdict", "safe"), func(r *search.Result) { r.Verdict = search.Safe }},
		"other error":     {set("error", 9), func(r *search.Result) { r.Trace.Error = 8 }},
		"link to nowhere": {func(file map[string]any) { file["links"].([]any)[0].(map[string]any)["to"] = 4 }, func(r *search.Result) { r.Links = nil }},
		"state shortened": {
			func(file map[string]any) { without("found", 3)(file["state"].(map[string]any)) },
			func(r *search.Result) { r.State = nil }},
		"rule taken out": {
			func(file map[string]any) { without("rules", 1)(file["system"].(map[string]any)) },
			func(r *search.Result) { r.System.Rules, r.State = r.System.Rules[:1], nil }},
		"documented keys only": {
			func(file map[string]any) {
				for _, key := range []string{"links", "proof", "state", "stats"} {
					delete(file, key)
				}
			},
			func(r *search.Result) { r.Links, r.Proof, r.State, r.Stats = nil, nil, nil, search.Stats{} }},
	} {
		t.Run(name, func(t *testing.T) {
			want := sample()
			c.effect(want)
			sameResult(t, parsed(t, edited(t, c.edit)), want)
		})
	}
}

func TestRefusalsGiveTheLine(t *testing.T) {
	text := written(t, sample())
	for _, c := range [][3]string{
		{`"format": 1`, `"format": 2, "basis2": 1`, "format 2, which is newer"},
		{`"format": 1`, `"format": 0`, "no format 0"},
		{`"format": 1`, `"format": "1"`, `a number belongs here, in "format"`},
		{"{\n  \"format\": 1,", "{", `"format" is missing`},
		{`"unsafe-if-lossy"`, `"save"`, `did you mean "safe"`},
		{`"complete": true`, `"complete": 1`, "true or false"},
		{`"complete": true`, `"complete": true, "complete": false`, "comes twice"},
		{`"complete": true`, `"complete": True`, "not valid JSON"},
		{`"from searching"`, `"from searching",`, "no comma after the last item"},
		{`"initial": 2`, `"initial": 1.5`, "whole number"},
		{`"initial": 2`, `"initial": -1`, "whole number"},
		{`"initial": 2`, `"initial": 1e999`, "whole number"},
		{`{"nodes":["a","b"]`, `{"nodes":["b"]`, `dangling node "a"`},
		{`{"nodes":["a","b"]`, `{"nodes":["a","a"]`, `two nodes of this graph are named "a"`},
		{`{"nodes":["a","b"]`, `{"nodes":null`, `a list belongs here, in "nodes"`},
		{`{"nodes":["a","b"]`, `{"nodes":["a",2]`, "a string belongs here"},
		{`{"nodes":["a","b"],`, `{`, `no key "nodes"`},
		{`"label":"Done"`, `"lable":"Done"`, `did you mean "label"`},
		{`"label":"Done"`, `"label":"In"`, "label In has 0 nodes here, but 1 in line"},
		{`"name":"e"}`, `"name":"e"},{"label":"Done","nodes":[],"name":"e"}`, "two edges are named"},
		{`"unless": [`, `"unles": [`, `did you mean "unless"`},
		{`Idle(p) => In(p)`, `Idle(p) -> In(p)`, `rule "enter": the sides of a rule`},
		{`"e:In(p)"`, `"In(p"`, "never closed"},
		{`"injective"`, `"injectiv"`, "unknown matching"},
		{`{"name": "subgraph", "within": true}`, `"tree"`, "unknown order"},
		{`"In","weight"`, `"Idle","weight"`, "twice"},
		{`"dropped"`, `"gone"`, "no stage"},
		{`"dropped",1,2`, `"dropped"`, `an item of "found"`},
		{`[0,1,2]`, `[0,1]`, "three numbers"},
	} {
		before, _, ok := strings.Cut(text, c[0])
		place := fmt.Sprintf("r.json:%d: ", 1+strings.Count(before, "\n"))
		_, err := resultjson.Parse("r.json", []byte(strings.Replace(text, c[0], c[1], 1)))
		if !ok || err == nil || !strings.HasPrefix(err.Error(), place) || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: got %v, want %s... %s", c[1], err, place, c[2])
		}
	}
}

func TestOtherFilesAreRefused(t *testing.T) {
	for text, words := range map[string]string{
		"":                             "empty",
		"1":                            "no result",
		"[]":                           "no result",
		"{}":                           "no result",
		"<gxl/>":                       "not valid JSON",
		`{"basis": 1, "format": 3}`:    "newer",
		strings.Repeat("[", 1_000_000): "max depth",
		written(t, sample()) + "{}":    "not valid JSON",
	} {
		if _, err := resultjson.Parse("r.json", []byte(text)); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%.30q: got %v, want an error with %q", text, err, words)
		}
	}
}

func TestCutOffFiles(t *testing.T) {
	text := strings.TrimSpace(written(t, sample()))
	for n := 1; n < len(text); n++ {
		if _, err := resultjson.Parse("r.json", []byte(text[:n])); err == nil || !strings.Contains(err.Error(), "cut off") {
			t.Fatalf("after %q: got %v", text[max(0, n-20):n], err)
		}
	}
}

// Were a placeholder to answer, verify could confirm a result under the wrong order.
func TestPlaceholdersNeverAnswer(t *testing.T) {
	sys, g := parsed(t, written(t, sample())).System, enginetest.Graph("a")
	_, steps := sys.Order.Steps(t.Context(), g)
	_, leq := sys.Order.Leq(t.Context(), g, g)
	_, class := sys.Order.Class()(t.Context(), g)
	_, within := sys.Bound.Within(t.Context(), g)
	for i, err := range []error{steps, leq, class, within, sys.Order.Complements(t.Context(), rewrite.Complement{}, order.Bound{}, nil, nil)} {
		if err == nil || !strings.Contains(err.Error(), "not restored") {
			t.Errorf("call %d: got %v", i+1, err)
		}
	}
}

func FuzzResult(f *testing.F) {
	f.Add([]byte(written(f, sample())))
	f.Add([]byte(written(f, &search.Result{})))
	f.Add([]byte(strings.Join(strings.Fields(edited(f, func(map[string]any) {})), "")))
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := resultjson.Parse("r.json", data)
		if err != nil {
			if located, ok := errors.AsType[*source.Error](err); !ok || located.File != "r.json" {
				t.Fatalf("the error has no place: %v", err)
			}
			return
		}
		if err := r.System.Validate(); err != nil {
			t.Fatal(err)
		}
		for _, g := range r.Basis {
			if err := g.Validate(); err != nil {
				t.Fatal(err)
			}
		}
		again := parsed(t, written(t, r))
		enginetest.SameSystem(t, again.System, r.System)
		if again.Verdict != r.Verdict || len(again.Basis) != len(r.Basis) || (again.State == nil) != (r.State == nil) {
			t.Fatalf("got %+v, want %+v", again, r)
		}
	})
}
