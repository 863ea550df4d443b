package examples_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/search"
)

func TestCheckFindsTheFaultsOfTheCorpus(t *testing.T) {
	for _, folder := range []string{"protocols", "cubicle"} {
		dir := filepath.Join(enginetest.Corpus(t), folder)
		var cases []struct {
			Model, Verdict string
			Args           []string
			Steps          int `json:"fault_steps"`
		}
		data, err := os.ReadFile(filepath.Join(dir, "cases.json"))
		if err == nil {
			err = json.Unmarshal(data, &cases)
		}
		if err != nil || len(cases) == 0 {
			t.Fatalf("%s has no cases: %v", dir, err)
		}
		for _, c := range cases {
			args := []string{c.Model, "faulty", "true"}
			if c.Verdict == "unsafe" {
				args = c.Args
			} else if c.Model == "" {
				continue
			}
			t.Run(args[0], func(t *testing.T) {
				args[0] = filepath.Join(dir, args[0])
				r := check(t, load(t, args...))
				if r.Verdict != search.Unsafe {
					t.Fatalf("the verdict is %s: %s", r.Verdict, r.Reason)
				}
				if _, err := engine.Verify(t.Context(), r, 1); err != nil {
					t.Error(err)
				}
				const slack = 2 // shortening has a budget
				if c.Steps > 0 && len(r.Trace.Steps) > c.Steps+slack {
					t.Errorf("the trace has %d steps, but one of %d is known", len(r.Trace.Steps), c.Steps)
				}
			})
		}
	}
}
