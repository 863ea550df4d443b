package export

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// The files of a Dir, with slashes on every system.
const (
	resultFile     = "result.json"
	reportFile     = "report.html"
	basisFile      = "basis.dot"
	traceFile      = "trace.dot"
	basisFolder    = "basis"
	stepsFolder    = "steps"
	patternsFolder = "patterns"
)

// signed returns the content of a Dir's file with a line that names it. Only a
// file that has this line, under that name, is ever replaced or removed. Unlike
// a list of files, such a line cannot be out of date after a crash.
func signed(name, content string) string {
	if path.Ext(name) == ".html" {
		doctype, rest, _ := strings.Cut(content, "\n")
		return doctype + "\n<!-- " + signature(name) + " -->\n" + rest
	}
	return "// " + signature(name) + "\n" + content
}

func signature(name string) string {
	return "Hypercover wrote this " + name + ", and its next run in this folder replaces it."
}

// owner is who wrote a file.
type owner int

const (
	nobody owner = iota // there is no such file
	hypercover
	stranger
)

func (d *Dir) place(name string) string { return filepath.Join(d.path, filepath.FromSlash(name)) }

func (d *Dir) ownerOf(name string) owner {
	if info, err := os.Lstat(d.place(name)); errors.Is(err, fs.ErrNotExist) {
		return nobody
	} else if err != nil || !info.Mode().IsRegular() {
		return stranger
	}
	file, err := os.Open(d.place(name))
	if err != nil {
		return stranger
	}
	head := make([]byte, 160)
	n, _ := io.ReadFull(file, head) // a short or unreadable file just has no signature
	_ = file.Close()
	if name == resultFile && isResult(head[:n]) || bytes.Contains(head[:n], []byte(signature(name))) {
		return hypercover
	}
	return stranger
}

// isResult reports whether a file starts as every result does. An empty one
// counts, since a shell makes it for "--json > result.json" before the run.
func isResult(head []byte) bool {
	compact := bytes.Join(bytes.Fields(head), nil)
	return len(head) == 0 || bytes.HasPrefix(compact, []byte(`{"format":`)) && bytes.Contains(compact, []byte(`,"verdict":`))
}

// leftovers lists the files that an earlier run may have written, going by their
// names, apart from result.json.
func (d *Dir) leftovers() (names []string) {
	for _, folder := range []string{"", basisFolder, stepsFolder, patternsFolder} {
		entries, _ := os.ReadDir(d.place(folder)) // a missing folder has none
		for _, entry := range entries {
			name := entry.Name()
			number, isDOT := strings.CutSuffix(name, ".dot")
			numbered := isDOT && strings.Trim(number, "0123456789") == ""
			if isTemporary(name) || folder != "" && numbered || folder == "" && (name == reportFile || name == basisFile || name == traceFile) {
				names = append(names, path.Join(folder, name))
			}
		}
	}
	return names
}

// sweep removes those of the leftovers that Hypercover wrote, and folders that this leaves empty.
func (d *Dir) sweep(names []string) error {
	d.swept = true
	err := forEach(len(names), func(i int) error {
		if !isTemporary(path.Base(names[i])) && d.ownerOf(names[i]) != hypercover {
			return nil
		}
		if err := os.Remove(d.place(names[i])); !errors.Is(err, fs.ErrNotExist) {
			return writeError(d.place(names[i]), err)
		}
		return nil
	})
	for _, folder := range []string{basisFolder, stepsFolder, patternsFolder} {
		used := slices.ContainsFunc(names, func(name string) bool { return path.Dir(name) == folder })
		if info, err := os.Lstat(d.place(folder)); used && err == nil && info.IsDir() {
			_ = os.Remove(d.place(folder)) // fails, as it should, if something is left in it
		}
	}
	return err
}
