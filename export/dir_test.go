package export_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/export"
	"github.com/hypercover/hypercover/export/resultjson"
)

// files lists the files below a folder, sorted.
func files(t testing.TB, folder string) (names []string) {
	t.Helper()
	check(t, fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return err
	}))
	slices.Sort(names)
	return names
}

func holds(t testing.TB, folder, want string) {
	t.Helper()
	if got := strings.Join(files(t, folder), " "); got != want {
		t.Errorf("the folder holds\n%s, want\n%s", got, want)
	}
}

func plant(t testing.TB, folder, name, content string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(filepath.Join(folder, name)), 0o777))
	check(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666))
}

func open(t testing.TB, folder string) *export.Dir {
	t.Helper()
	dir, err := export.OpenDir(folder)
	check(t, err)
	return dir
}

func save(ctx context.Context, t testing.TB, folder string, r *search.Result) (notes string) {
	t.Helper()
	list, err := open(t, folder).Save(ctx, r)
	check(t, err)
	return strings.Join(list, "\n")
}

const wholeFolder = "basis.dot basis/001.dot basis/002.dot basis/003.dot basis/004.dot report.html result.json steps/000.dot steps/001.dot steps/002.dot trace.dot"

func TestSaveWritesEverything(t *testing.T) {
	t.Parallel()
	enginetest.Program(t, "dot")
	folder, again := filepath.Join(t.TempDir(), "new", "with space"), t.TempDir()
	if notes := save(t.Context(), t, folder, unsafeResult()) + save(t.Context(), t, again, unsafeResult()); notes != "" {
		t.Error(notes)
	}
	holds(t, folder, wholeFolder)
	texts := map[string]string{}
	for _, name := range files(t, folder) {
		content := read(t, filepath.Join(folder, name))
		if content != read(t, filepath.Join(again, name)) {
			t.Errorf("%s differs between two runs", name)
		}
		if strings.HasSuffix(name, ".dot") {
			texts[name] = strings.Join(rendered(t, content), " ")
		}
	}
	mentions(t, texts["basis/003.dot"], "Talk")
	mentions(t, texts["steps/000.dot"], "Round 0", "error", "Busy")
	mentions(t, texts["steps/002.dot"], "4 graphs in the working set", "+ added", "− dropped", "Link", "kept")
}

func TestWithoutGraphvizEveryFileIsStillWritten(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("PATH", folder)
	if notes := save(t.Context(), t, folder, unsafeResult()); !strings.Contains(notes, "install Graphviz") || strings.Contains(notes, "\n") {
		t.Errorf("want one line on installing, got %q", notes)
	}
	holds(t, folder, wholeFolder)
	mentions(t, read(t, filepath.Join(folder, "report.html")), "Talk(p,q,h) Hub(h)", "forall Link(h,x) =&gt; Link(x,x)", "install Graphviz")
}

func TestAnEarlierRunLeavesNothingAndStrangersStay(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("PATH", folder)
	save(t.Context(), t, folder, unsafeResult())
	for _, name := range []string{"notes.txt", "basis/mine.dot", "basis/999.dot", "steps/7.dot"} {
		plant(t, folder, name, "mine")
	}
	plant(t, folder, "basis/050.dot", read(t, filepath.Join(folder, "basis/001.dot"))) // the user's copy
	plant(t, folder, "basis/.hypercover-0123456789abcdef.tmp", "left by a killed run")
	before := files(t, folder)

	dir := open(t, folder)
	holds(t, folder, strings.Join(before, " ")) // the model may yet be refused
	check(t, dir.Checkpoint(safeResult()))
	holds(t, folder, "basis/050.dot basis/999.dot basis/mine.dot notes.txt result.json steps/7.dot")

	for _, r := range []*search.Result{unsafeResult(), safeResult()} { // as a script may
		_, err := dir.Save(t.Context(), r)
		check(t, err)
	}
	holds(t, folder, "basis.dot basis/001.dot basis/002.dot basis/050.dot basis/999.dot basis/mine.dot notes.txt report.html result.json steps/7.dot")
}

func TestAStrangersFileIsNotOverwritten(t *testing.T) {
	for _, name := range []string{"result.json", "report.html", "basis.dot", "basis"} {
		folder := t.TempDir()
		plant(t, folder, name, `{"format": "mine"}`)
		if _, err := export.OpenDir(folder); err == nil || !strings.Contains(err.Error(), name) || !strings.Contains(err.Error(), "move it away") {
			t.Errorf("%s: %v", name, err)
		}
	}
	folder := t.TempDir()
	t.Setenv("PATH", folder)
	strangers := []string{"trace.dot", filepath.Join("basis", "002.dot"), "steps"}
	for _, name := range strangers {
		plant(t, folder, name, "mine")
	}
	mentions(t, save(t.Context(), t, folder, unsafeResult()), strangers...)
	for _, name := range strangers {
		mentions(t, read(t, filepath.Join(folder, name)), "mine")
	}
}

func TestAReportDrawnAgainStillBelongsToTheFolder(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("PATH", folder)
	save(t.Context(), t, folder, unsafeResult())
	_, err := export.Draw(t.Context(), filepath.Join(folder, "report.html"), export.Result(unsafeResult()))
	check(t, err)
	save(t.Context(), t, folder, safeResult())
	mentions(t, read(t, filepath.Join(folder, "report.html")), "sample is safe")
}

func TestOpenDirRefusesAFile(t *testing.T) {
	folder := t.TempDir()
	plant(t, folder, "file", "mine")
	for _, path := range []string{filepath.Join(folder, "file"), filepath.Join(folder, "file", "below"), ""} {
		if _, err := export.OpenDir(path); err == nil || !strings.Contains(err.Error(), path) {
			t.Errorf("%q: %v", path, err)
		}
	}
}

func TestNumbersGoPast999(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("PATH", folder)
	save(t.Context(), t, folder, largeResult(1002))
	names := files(t, filepath.Join(folder, "basis"))
	if len(names) != 1002 || !slices.Contains(names, "999.dot") || !slices.Contains(names, "1002.dot") {
		t.Errorf("%d files", len(names))
	}
	mentions(t, read(t, filepath.Join(folder, "basis", "1002.dot")), "Seventh")
	save(t.Context(), t, folder, safeResult())
	holds(t, folder, "basis.dot basis/001.dot basis/002.dot report.html result.json")
}

func TestAStoppedRunSavesItsResultAndSaysWhatIsMissing(t *testing.T) {
	const size = 60_000
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	folder := t.TempDir()
	mentions(t, save(stopped, t, folder, largeResult(size)), "not every picture was written")
	if n := len(files(t, folder)); n > size/2 {
		t.Errorf("%d files were written after the stop", n)
	}
	mentions(t, read(t, filepath.Join(folder, "report.html")), "of 60,000 graphs")
	mentions(t, read(t, filepath.Join(folder, "basis.dot")), "of 60,000 graphs")
	r, err := resultjson.Read(filepath.Join(folder, "result.json"))
	if check(t, err); len(r.Basis) != size {
		t.Errorf("result.json has %d graphs", len(r.Basis))
	}
}

func TestWriteFileKeepsTheOldContentOnFailure(t *testing.T) {
	folder, refusal := t.TempDir(), errors.New("refused")
	plant(t, folder, "file", "old")
	err := export.WriteFile(filepath.Join(folder, "file"), func(w io.Writer) error {
		fmt.Fprint(w, strings.Repeat("new", 1<<20))
		return refusal
	})
	if !errors.Is(err, refusal) || read(t, filepath.Join(folder, "file")) != "old" {
		t.Errorf("got %v, and the file has changed", err)
	}
	holds(t, folder, "file")
}

func BenchmarkSave(b *testing.B) {
	stopped, cancel := context.WithCancel(b.Context())
	cancel()
	for _, c := range []struct {
		name    string
		stopped bool
		result  func() *search.Result
	}{
		{"small", false, func() *search.Result { return unsafeResult() }},
		{"30000 graphs", false, func() *search.Result { return largeResult(30_000) }},
		{"300000 graphs, stopped", true, func() *search.Result { return largeResult(300_000) }},
		{"ring of 10000, 100 steps", false, func() *search.Result { return ringResult(b, 10_000, 100) }},
		{"ring of 50, 500 steps", false, func() *search.Result { return ringResult(b, 50, 500) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			ctx, r := b.Context(), c.result()
			if c.stopped {
				ctx = stopped
			}
			for b.Loop() {
				save(ctx, b, b.TempDir(), r)
			}
		})
	}
}
