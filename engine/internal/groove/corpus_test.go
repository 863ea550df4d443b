package groove_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/internal/groove"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
)

func exploreAll(t *testing.T, sys *system.System) explore.Counts {
	t.Helper()
	s := explore.Compile(sys).NewSearch(explore.Options{MaxStates: 10_000})
	for !s.Ended() {
		_, err := s.Run(t.Context(), math.MaxInt/2)
		must(t, err)
	}
	return s.Counts
}

func TestCorpus(t *testing.T) {
	folder := filepath.Join(enginetest.Corpus(t), "groove")
	data, err := os.ReadFile(filepath.Join(folder, "cases.json"))
	must(t, err)
	var cases []struct {
		Grammar, Start, Error, Verdict string
		States                         int
		RefusedFor                     string `json:"refused_for"`
	}
	must(t, json.Unmarshal(data, &cases))
	for _, c := range cases {
		t.Run(c.Grammar, func(t *testing.T) {
			q := groove.Question{AllStates: c.Error == ""}
			if strings.Contains(c.Error, "(") {
				p, err := notation.ParsePattern(c.Error)
				must(t, err)
				q.Errors = append(q.Errors, p)
			} else if c.Error != "" {
				q.ErrorRules = []string{c.Error}
			}
			sys, err := translate(filepath.Join(folder, c.Grammar), q, strings.Fields(c.Start)...)
			if c.RefusedFor != "" {
				says(t, err, c.RefusedFor)
				return
			} else if must(t, err); c.Error == "" {
				if got := exploreAll(t, sys).States; got != c.States {
					t.Errorf("from %s there are %d states, want %d", c.Start, got, c.States)
				}
				return
			}
			r, err := engine.Check(t.Context(), sys, search.Options{})
			if must(t, err); c.Verdict == "" { // the open cases have proofs that verify confirms
				c.Verdict = "safe"
			}
			if string(r.Verdict) != c.Verdict {
				t.Errorf("%s is %v, want %s", c.Error, r.Verdict, c.Verdict)
			}
			for _, w := range r.Warnings {
				if strings.Contains(w, "two rules are named") || strings.Contains(w, "deletes node") || strings.Contains(w, "'type:") {
					t.Errorf("the translation causes the warning %s", w)
				}
			}
		})
	}
}
