package vm_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/lua/vm"
)

var (
	seed     = flag.Uint64("seed", 1, "of the generated programs")
	programs = flag.Int("programs", 1500, "how many programs of each kind to generate")
)

// outputs runs a file here and in the reference interpreter, and returns the lines that each printed.
func outputs(t *testing.T, path string) (got, want []string) {
	t.Helper()
	command := exec.CommandContext(t.Context(), enginetest.Program(t, "lua5.1"), path)
	reference, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("lua5.1: %v\n%s", err, reference[max(len(reference)-1000, 0):])
	}
	ours, err := newMachine(t, vm.Config{FullAccess: true}).runFile(path)
	if err != nil {
		t.Fatal(err)
	}
	got, want = strings.Split(ours, "\n"), strings.Split(strings.TrimSuffix(string(reference), "\n"), "\n")
	if len(got) != len(want) || len(want) < 10 {
		t.Errorf("printed %d lines, and lua5.1 %d", len(got), len(want))
	}
	n := min(len(got), len(want))
	return got[:n], want[:n]
}

func TestScriptsPrintWhatLua51Prints(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.lua")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no scripts: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			got, want := outputs(t, path)
			for i, shown := 0, 0; i < len(got) && shown < 20; i++ {
				if got[i] != want[i] {
					t.Errorf("line %d of the output:\n got %q\nwant %q", i+1, got[i], want[i])
					shown++
				}
			}
		})
	}
}

func TestGeneratedProgramsAgreeWithLua51(t *testing.T) {
	for name, statement := range map[string]func(*writer) string{
		"assignments": (*writer).assignment,
		"statements":  (*writer).statement,
	} {
		t.Run(name, func(t *testing.T) {
			w := &writer{Rand: rand.New(rand.NewPCG(*seed, 0))}
			var texts []string
			script := []string{harness}
			for range *programs {
				text := w.program(statement)
				texts, script = append(texts, text), append(script, fmt.Sprintf("run[=[%s]=]", text))
			}
			dir := folder(t, map[string]string{"programs.lua": strings.Join(script, "\n")})
			got, want := outputs(t, filepath.Join(dir, "programs.lua"))
			completed := 0
			for i := range got {
				if got[i] != want[i] {
					t.Fatalf("program %d:\n%s\n got %s\nwant %s", i, texts[i], got[i], want[i])
				}
				if strings.HasPrefix(want[i], "true") {
					completed++
				}
			}
			if completed < len(texts)/2 {
				t.Errorf("only %d of %d programs ran to their end", completed, len(texts))
			}
		})
	}
}

func TestCorpusSemanticsByEveryWayOfLoading(t *testing.T) {
	dir := filepath.Join(enginetest.Corpus(t), "lua")
	path := filepath.Join(dir, "semantics.lua")
	const want = "16 cases agree with Lua 5.1"
	if got, err := newMachine(t, vm.Config{}).runFile(path); err != nil || got != want {
		t.Errorf("printed %q, error %v", got, err)
	}
	newMachine(t, vm.Config{Dir: dir}).wantOutput(`require "semantics"`, want)
	for _, way := range []string{
		`dofile(path)`,
		`loadfile(path)()`,
		`loadstring(io.open(path):read "*a")()`,
		`local file = io.open(path); load(function() return file:read(7) end)()`,
		`coroutine.wrap(loadfile(path))()`,
	} {
		newMachine(t, vm.Config{FullAccess: true}).wantOutput(fmt.Sprintf("local path = %q; %s", path, way), want)
	}
}
