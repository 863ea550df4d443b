package main

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/export/resultjson"
)

// TestMain puts this test binary on PATH as the real command.
func TestMain(m *testing.M) {
	if err := os.Setenv("GORACE", "atexit_sleep_ms=0"); err != nil {
		panic(err)
	}
	testscript.Main(m, map[string]func(){"hypercover": main})
}

// TestScripts runs testdata/script, each in a folder with the models of testdata/models.
// "status N PROGRAM ..." is exec with an exact exit status; "needs PROGRAM" is enginetest.Program.
func TestScripts(t *testing.T) {
	t.Parallel()
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("testdata", "script"),
		RequireExplicitExec: true,
		Deadline:            time.Now().Add(hangGuard),
		Setup: func(env *testscript.Env) error {
			env.Values[testKey{}] = env.T()
			return os.CopyFS(env.WorkDir, os.DirFS(filepath.Join("testdata", "models")))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				if got := strconv.Itoa(exitCode(ts.Exec(args[1], args[2:]...))); got != args[0] {
					ts.Fatalf("exit status %s, want %s", got, args[0])
				}
			},
			"needs": func(ts *testscript.TestScript, _ bool, args []string) {
				enginetest.Program(ts.Value(testKey{}).(testing.TB), args[0])
			},
		},
	})
}

type testKey struct{}

const hangGuard = 5 * time.Minute

func exitCode(err error) int {
	var exited *exec.ExitError
	if errors.As(err, &exited) {
		return exited.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// process is the command, run by a test.
type process struct {
	*exec.Cmd
	t              *testing.T
	stdout, stderr bytes.Buffer
}

func newProcess(t *testing.T, args ...string) *process {
	ctx, cancel := context.WithTimeout(t.Context(), hangGuard)
	t.Cleanup(cancel)
	p := &process{Cmd: exec.CommandContext(ctx, "hypercover", args...), t: t}
	p.Stdout, p.Stderr = &p.stdout, &p.stderr
	return p
}

func (p *process) start() *process {
	p.t.Helper()
	if err := p.Start(); err != nil {
		p.t.Fatal(err)
	}
	return p
}

// expect waits for the process to end with the given status, and without a stack trace.
func (p *process) expect(want status) *process {
	p.t.Helper()
	if got := exitCode(p.Wait()); got != int(want) || strings.Contains(p.stderr.String(), "goroutine ") || strings.Contains(p.stderr.String(), "internal fault") {
		p.t.Fatalf("%q: exit status %d, want %d\n%.2000s%.2000s", p.Args, got, want, &p.stdout, &p.stderr)
	}
	return p
}

// result reads what the process printed under --json.
func (p *process) result() *search.Result {
	p.t.Helper()
	return readResult(p.t, writeFile(p.t, "printed.json", p.stdout.String()))
}

func hypercover(t *testing.T, want status, args ...string) *process {
	t.Helper()
	return newProcess(t, args...).start().expect(want)
}

func readResult(t *testing.T, path string) *search.Result {
	t.Helper()
	r, err := resultjson.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// writeFile returns the path of a new file in a folder of its own.
func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func testModel(name string) string { return filepath.Join("testdata", "models", name+".lua") }

func mustMatch(t *testing.T, text *bytes.Buffer, pattern string) {
	t.Helper()
	if !regexp.MustCompile(pattern).Match(text.Bytes()) {
		t.Errorf("no match for %s in:\n%.2000s", pattern, text)
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	t.Parallel()
	listed := regexp.MustCompile(`(?m)^  (\w+)  +[A-Z]`).FindAllStringSubmatch(hypercover(t, statusOK, "--help").stdout.String(), -1)
	if len(listed) < 10 {
		t.Fatalf("the help lists only %q", listed)
	}
	for _, name := range listed {
		mustMatch(t, &hypercover(t, statusOK, "help", name[1]).stdout, `Examples:\n.*hypercover `+name[1])
	}
}

func TestAPanicBecomesAnError(t *testing.T) {
	t.Parallel()
	_, err := promptly(t.Context(), func() (int, error) { panic("oh") })
	if err == nil || !strings.HasPrefix(err.Error(), "internal fault: oh;") {
		t.Errorf("got %v", err)
	}
}
