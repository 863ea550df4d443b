package vm_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm"
)

// hangGuard is far longer than anything here takes.
const hangGuard = time.Minute

// machine is a VM whose output is kept.
type machine struct {
	*vm.VM
	t   testing.TB
	out *strings.Builder
}

func newMachine(t testing.TB, config vm.Config) machine {
	out := &strings.Builder{}
	config.Stdout = out
	m := machine{vm.New(config), t, out}
	t.Cleanup(m.Close)
	return m
}

func (m machine) define(name string, fn lua.LGFunction) { m.State().Register(name, fn) }

func (m machine) load(text string) *lua.LFunction {
	m.t.Helper()
	chunk, err := m.LoadString(text, "test.lua")
	if err != nil {
		m.t.Fatal(err)
	}
	return chunk
}

// finish runs a chunk if it was loaded, and returns what it printed.
func (m machine) finish(chunk *lua.LFunction, err error) (string, error) {
	if err != nil {
		return "", err
	}
	ctx, cancel := context.WithTimeout(m.t.Context(), hangGuard)
	defer cancel()
	m.out.Reset()
	_, err = m.Call(ctx, chunk)
	return strings.TrimSuffix(m.out.String(), "\n"), err
}

func (m machine) run(text string) (string, error) { return m.finish(m.LoadString(text, "test.lua")) }

func (m machine) runFile(path string) (string, error) { return m.finish(m.LoadFile(path)) }

func (m machine) wantOutput(text, want string) {
	m.t.Helper()
	if got, err := m.run(text); err != nil || got != want {
		m.t.Errorf("%.200s\nprinted %q, error %v\nwant    %q", text, got, err, want)
	}
}

func (m machine) wantError(text, want string) {
	m.t.Helper()
	if _, err := m.run(text); err == nil || !strings.Contains(err.Error(), want) {
		m.t.Errorf("%.200s\nerror %.300v\nwant  %q", text, err, want)
	}
}

// folder writes files to a new folder and returns its path.
func folder(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}
