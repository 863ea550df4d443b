package lua

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func newRuntime(t testing.TB, config Config) *Runtime {
	rt := New(config)
	t.Cleanup(rt.Close)
	return rt
}

// hangGuard returns a context that ends a test which would otherwise never end.
func hangGuard(t testing.TB) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	return ctx
}

type files = map[string]string

// inFolder writes files into a new folder, and makes it the current one. A Lua file has hc from its first line on.
func inFolder(t *testing.T, contents files) {
	t.Chdir(t.TempDir())
	for name, text := range contents {
		if strings.HasSuffix(name, ".lua") {
			text = `local hc = require "hypercover"; ` + text
		}
		must(t, os.MkdirAll(filepath.Dir(name), 0o755))
		must(t, os.WriteFile(name, []byte(text), 0o644))
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want %q", err, want)
	}
}
