package examples_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
)

func TestCorpusOfConditionsHasTheListedSuccessors(t *testing.T) {
	dir := filepath.Join(enginetest.Corpus(t), "conditions")
	data, err := os.ReadFile(filepath.Join(dir, "cases.json"))
	if err != nil {
		t.Fatal(err)
	}
	var cases []struct {
		Model      string
		Successors map[string][]string
	}
	if err := json.Unmarshal(data, &cases); err != nil || len(cases) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, c := range cases {
		sys := load(t, filepath.Join(dir, c.Model))
		for text, want := range c.Successors {
			t.Run(c.Model+" "+text, func(t *testing.T) {
				got, err := sys.Successors(t.Context(), enginetest.Graph(text))
				if err != nil {
					t.Fatal(err)
				}
				enginetest.SameGraphs(t, got, enginetest.Graphs(want...))
			})
		}
	}
}

func TestProtocolsOfTheCorpusAreAccepted(t *testing.T) {
	for _, folder := range []string{"protocols", "cubicle"} {
		models, err := filepath.Glob(filepath.Join(enginetest.Corpus(t), folder, "*.lua"))
		if err != nil || len(models) == 0 {
			t.Fatalf("no models in %s: %v", folder, err)
		}
		for _, model := range models {
			if _, err := load(t, model).Ready(t.Context()); err != nil {
				t.Error(err)
			}
		}
	}
}
