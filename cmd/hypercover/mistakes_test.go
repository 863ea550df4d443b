package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
)

// TestCorpusMistakes runs the corpus's slips and false claims, each of which once passed unnoticed.
func TestCorpusMistakes(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(enginetest.Corpus(t), "mistakes")
	var cases []struct {
		Args, Says, Never []string
		Exit              []int
		Why               string
	}
	data, err := os.ReadFile(filepath.Join(dir, "cases.json"))
	if err == nil {
		err = json.Unmarshal(data, &cases)
	}
	if err != nil || len(cases) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, c := range cases {
		t.Run(strings.Join(c.Args, " "), func(t *testing.T) {
			t.Parallel()
			p := newProcess(t, c.Args...)
			p.Dir = dir
			code := exitCode(p.Run())
			output := p.stdout.String() + p.stderr.String()
			matches := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(output) }
			unsaid := slices.DeleteFunc(slices.Clone(c.Says), matches)
			if !slices.Contains(c.Exit, code) || len(unsaid) > 0 || slices.ContainsFunc(c.Never, matches) || matches("internal fault|goroutine ") {
				t.Errorf("%s\nwant a status in %v, with %q and without %q; got %d:\n%.2000s", c.Why, c.Exit, c.Says, c.Never, code, output)
			}
		})
	}
}
