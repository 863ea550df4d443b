package examples_test

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/search"
)

// slow lists the cases that take a second or so.
var slow = []string{"firewire-tree.lua", "learning-switch.lua", "red-black.lua", "many-idle-rules.lua", "many-parts.lua", "flash_enum.lua"}

func TestCheckProvesTheSafeModelsOfTheCorpus(t *testing.T) {
	type proof struct {
		Model, Verdict string
		Args           []string
		Lemmas         bool `json:"has_lemmas"`
	}
	for _, folder := range []string{"protocols", "cubicle", "hard"} {
		dir := filepath.Join(enginetest.Corpus(t), folder)
		var cases []proof
		if readCases(t, dir, &cases); folder == "cubicle" {
			cases = append(cases, proof{Model: "german_data.lua"}, proof{Model: "flash_enum.lua"})
		}
		var runs [][]string
		for _, c := range cases {
			if c.Model != "" {
				c.Args = []string{c.Model}
			}
			if c.Verdict != "unsafe" && (enginetest.Thorough() || !slices.Contains(slow, c.Args[0])) {
				runs = append(runs, c.Args)
			}
			if c.Lemmas {
				runs = append(runs, []string{c.Model, "-D", "lemmas=true"})
			}
		}
		for _, args := range runs {
			t.Run(folder+"/"+strings.Join(args, " "), func(t *testing.T) {
				ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute) // only so that a failure ends
				defer cancel()
				model := []string{filepath.Join(dir, args[0])}
				for i := 2; i < len(args); i += 2 { // after each -D
					model = append(model, strings.Split(args[i], "=")...)
				}
				r, err := engine.Check(ctx, load(t, model...), engine.Options{})
				if err != nil || r.Verdict != search.Safe {
					t.Fatalf("want safe, got %+v, %v", r, err)
				}
				if i := slices.IndexFunc(r.Warnings, func(w string) bool { return strings.HasPrefix(w, "lemma ") }); i >= 0 {
					t.Error(r.Warnings[i])
				}
				verify(t, r)
			})
		}
	}
}
