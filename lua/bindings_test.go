package lua

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/source"
)

// TestBindings runs the scripts in testdata, in the sandbox. A comment that
// starts with "-->" gives part of the message of an error that must arise at its line.
func TestBindings(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join("testdata", "*.lua"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no scripts: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			expected := expectations(t, path)
			s := newRuntime(t, Config{}).newScript(onDisk(path), nil)
			s.vm.Register("testing", func(*glua.LState) glua.LValue { return testingModule(t, s, expected) })
			if _, err := s.run(hangGuard(t)); err != nil {
				t.Fatal(err)
			}
			for at, message := range expected {
				t.Errorf("%s: no error arose; want %q", at, message)
			}
		})
	}
}

func expectations(t *testing.T, path string) map[source.Position]string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	expected := map[source.Position]string{}
	for i, line := range strings.Split(string(text), "\n") {
		if _, message, ok := strings.Cut(line, "--> "); ok {
			expected[source.Position{File: path, Line: i + 1}] = strings.TrimSpace(message)
		}
	}
	return expected
}

// testingModule has equal(got, want), graphs(got, want), and fails(fn), which takes its error off expected.
func testingModule(t *testing.T, s *script, expected map[source.Position]string) glua.LValue {
	module := s.vm.State().NewTable()
	define := func(name string, body func(call)) {
		module.RawSetString(name, s.function(name, 2, func(c call) glua.LValue {
			body(c)
			return glua.LNil
		}))
	}
	define("equal", func(c call) {
		if !c.l.Equal(c.arg(1), c.arg(2)) {
			t.Errorf("%s: got %q, want %q", c.position(), c.vm.ToString(c.arg(1)), c.vm.ToString(c.arg(2)))
		}
	})
	define("graphs", func(c call) {
		enginetest.SameGraphs(raiser{c}, each(c, c.arg(1), "got", c.plainGraph), each(c, c.arg(2), "want", c.plainGraph))
	})
	define("fails", func(c call) {
		_, err := c.vm.Call(c.context(), c.arg(1))
		located, ok := errors.AsType[*source.Error](err)
		if !ok {
			t.Errorf("%s: got %v, want a mistake with a position", c.position(), err)
			return
		}
		if want, ok := expected[located.Position]; !ok || !strings.Contains(located.Message, want) {
			t.Errorf("%s: got %v\nwant %q", c.position(), err, want)
		}
		delete(expected, located.Position)
	})
	return module
}

// raiser fails a test at the script's line.
type raiser struct{ call }

func (raiser) Helper() {}

func (r raiser) Fatalf(format string, args ...any) { r.fail(format, args...) }
