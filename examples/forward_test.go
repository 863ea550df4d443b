package examples_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
)

func TestCheckFindsTheFaultsOfTheCorpus(t *testing.T) {
	folders := []string{"protocols", "cubicle"}
	if enginetest.Thorough() {
		folders = append(folders, "nets")
	}
	for _, folder := range folders {
		dir := filepath.Join(enginetest.Corpus(t), folder)
		var cases []struct {
			Model, Verdict string
			Args           []string
			Steps          int `json:"fault_steps"`
		}
		readCases(t, dir, &cases)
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

func TestExploreAgreesWithTheCorpusOfConditions(t *testing.T) {
	dir := filepath.Join(enginetest.Corpus(t), "conditions")
	var cases []struct {
		Model      string
		Steps      *int `json:"steps_to_error"`
		Successors map[string][]string
	}
	readCases(t, dir, &cases)
	for _, c := range cases {
		t.Run(c.Model, func(t *testing.T) {
			sys := load(t, filepath.Join(dir, c.Model))
			if c.Steps != nil {
				x, err := engine.Explore(t.Context(), sys, engine.ExploreOptions{MaxNodes: order.AtMost(5), MaxStates: 1000})
				// A trace is replayed, so a shorter one is right too: each-176 has one of 5 steps, through four parallel edges, and lists 6.
				if err != nil || x.Trace == nil || len(x.Trace.Steps) > *c.Steps {
					t.Errorf("want a trace of at most %d steps, got %+v, %v", *c.Steps, x, err)
				}
			}
			for text, want := range c.Successors {
				from := *sys
				from.Initial, from.Setup = enginetest.Graphs(text), nil
				x, err := engine.Explore(t.Context(), &from, engine.ExploreOptions{MaxStates: len(want) + 2, Keep: len(want) + 2})
				if err != nil {
					t.Fatal(err)
				}
				var got graph.Set
				for _, step := range x.Steps {
					if step.From == 0 {
						got.Add(t.Context(), x.Graphs[step.To].Graph)
					}
				}
				enginetest.SameGraphs(t, got.Graphs, enginetest.Graphs(want...))
			}
		})
	}
}

func readCases[T any](t *testing.T, dir string, cases *[]T) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, "cases.json"))
	if err == nil {
		err = json.Unmarshal(data, cases)
	}
	if err != nil || len(*cases) == 0 {
		t.Fatalf("%s has no cases: %v", dir, err)
	}
}
