// Package enginetest is what the project's tests share: the corpus of cases
// with known answers, outside programs, and generators of random systems.
package enginetest

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/graph"
)

// Missing skips a test that lacks something from outside. Under CI it fails the test.
func Missing(t testing.TB, what string) {
	t.Helper()
	if Thorough() {
		t.Fatalf("%s is missing, and under CI no test may be skipped", what)
	}
	t.Skipf("%s is missing", what)
}

// Program returns the path of an installed program, or calls Missing.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, "the program "+name)
	}
	return path
}

// Root returns the folder of the checkout in which the test runs.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatal("the test does not run inside the checkout")
	return ""
}

// Corpus returns the corpus folder, which lies beside the checkout, or calls Missing.
func Corpus(t testing.TB) string {
	t.Helper()
	dir := filepath.Join(Root(t), "..", "shared", "corpus")
	if _, err := os.Stat(dir); err != nil {
		Missing(t, "the corpus")
	}
	return dir
}

// Case is a case of the corpus.
type Case struct {
	Name           string
	Uses           []string
	Args           []string // for "hypercover basis", with absolute paths
	Size           int
	Verdicts       []string // "" where there is no initial graph
	UncoverSeconds float64  `json:"uncover_seconds"`
}

// Cases returns the cases of the corpus.
func Cases(t testing.TB) []Case {
	t.Helper()
	dir := Corpus(t)
	data, err := os.ReadFile(filepath.Join(dir, "cases.json"))
	if err != nil {
		t.Fatal(err)
	}
	var cases []Case
	if err := json.Unmarshal(data, &cases); err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		for i, arg := range c.Args {
			if strings.Contains(arg, "/") {
				c.Args[i] = filepath.Join(dir, arg)
			}
		}
	}
	return cases
}

// Expected returns the basis of the named case.
func Expected(t testing.TB, name string) []*graph.Graph {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(Corpus(t), "expected", name+".txt"))
	if err != nil {
		t.Fatal(err)
	}
	var basis []*graph.Graph
	for line := range strings.Lines(string(data)) {
		basis = append(basis, Graph(line))
	}
	return basis
}

// Thorough reports whether the slow cases are wanted too, as they are under CI.
func Thorough() bool { return os.Getenv("CI") != "" }
