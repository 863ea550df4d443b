package sweep

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/export"
)

// Folder holds a sweep: its axes in a plan, and for each run a record beside a
// folder with the result. Runs on several machines can share it.
type Folder string

const (
	planFile     = "sweep.plan.json"
	recordSuffix = ".row.json"
)

// Origin is what the runs of one sweep have in common.
type Origin struct {
	Model string `json:"model"` // a digest of the file
	Flags string `json:"flags"` // those that can change a verdict or a basis
}

// record is a row with where it came from.
type record struct {
	Origin
	Row
}

// ModelDigest tells versions of a model's file apart, or of a grammar's folder.
func ModelDigest(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return grammarDigest(path)
	}
	data, err := source.ReadFile(path, source.MaxFileSize)
	if err != nil {
		return "", err
	}
	return digest(data), nil
}

// grammarDigest covers the names and the contents of the files that can bear on a grammar's meaning.
func grammarDigest(folder string) (string, error) {
	var all []byte
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || !slices.Contains([]string{".gpr", ".gst", ".gty", ".properties"}, strings.ToLower(filepath.Ext(name))) {
			return err
		}
		content, err := ModelDigest(filepath.Join(folder, name))
		all = fmt.Appendln(all, name, content)
		return err
	})
	return digest(all), err
}

// Create makes the folder.
func (f Folder) Create() error {
	if err := os.MkdirAll(string(f), 0o777); err != nil {
		return fmt.Errorf("%s: cannot make this folder (%w); give --out another", f, errors.Unwrap(err))
	}
	return nil
}

// Results returns the folder for a run's own --out.
func (f Folder) Results(run Run) string { return filepath.Join(string(f), run.Name()) }

// WritePlan notes the axes, so that Collect needs to be told none.
func (f Folder) WritePlan(axes []Axis) error {
	return writeJSON(filepath.Join(string(f), planFile), axes)
}

// Forget removes the record of an earlier run, so that a run that dies is missing.
func (f Folder) Forget(run Run) error {
	if err := os.Remove(f.Results(run) + recordSuffix); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Record saves a row.
func (f Folder) Record(origin Origin, row Row) error {
	return writeJSON(f.Results(row.Run)+recordSuffix, record{origin, row})
}

// Collect returns a row for each combination of the axes; without any, of those
// that the folder was made for. model is a digest to compare with, or empty.
func (f Folder) Collect(axes []Axis, model string) (rows []Row, warnings []string, err error) {
	entries, err := os.ReadDir(string(f))
	if err != nil {
		return nil, nil, fmt.Errorf("%s: cannot read this folder (%w); give --collect the folder that the jobs have as --out", f, errors.Unwrap(err))
	}
	if len(axes) == 0 && readJSON(filepath.Join(string(f), planFile), &axes) != nil {
		if axes = f.recordedAxes(entries); len(axes) > 0 {
			warnings = append(warnings, "the folder does not say which runs were planned; repeat the sweep's -D and bounds to be told of all that are missing")
		}
	}
	runs, err := Runs(axes)
	if err != nil {
		return nil, nil, err
	}
	outdated, flags := 0, map[string]bool{}
	for _, run := range runs {
		var r record
		if path := f.Results(run) + recordSuffix; readJSON(path, &r) != nil || r.Status == "" {
			r.Row = Row{Status: Missing, Reason: "no record in " + path}
		} else if _, err := os.Stat(filepath.Join(f.Results(run), "result.json")); err != nil && r.Status == Done {
			r.Row = Row{Status: Missing, Reason: "no result.json in " + f.Results(run)}
		} else if model = cmp.Or(model, r.Model); r.Model != model {
			outdated++
		} else {
			flags[strconv.Quote(r.Flags)] = true
		}
		r.Run = run
		rows = append(rows, r.Row)
	}
	if outdated > 0 {
		warnings = append(warnings, fmt.Sprintf("%d of the runs read another model, or another version of it", outdated))
	}
	if len(flags) > 1 {
		warnings = append(warnings, "the runs had different flags, "+strings.Join(slices.Sorted(maps.Keys(flags)), " and ")+", so some are left from an earlier sweep; run those again")
	}
	return rows, warnings, nil
}

// recordedAxes returns axes with every value that a record has, numbers in rising order.
func (f Folder) recordedAxes(entries []fs.DirEntry) (axes []Axis) {
	for _, entry := range entries {
		var r record
		if !strings.HasSuffix(entry.Name(), recordSuffix) || readJSON(filepath.Join(string(f), entry.Name()), &r) != nil {
			continue
		}
		for _, s := range r.Run {
			i := slices.IndexFunc(axes, func(a Axis) bool { return a.Key == s.Key })
			if i < 0 {
				i, axes = len(axes), append(axes, Axis{Key: s.Key})
			}
			axes[i].Values = append(axes[i].Values, s.Value)
		}
	}
	for i, axis := range axes {
		slices.SortFunc(axis.Values, func(a, b string) int {
			x, _ := strconv.ParseFloat(a, 64)
			y, _ := strconv.ParseFloat(b, 64)
			return cmp.Or(cmp.Compare(x, y), cmp.Compare(a, b))
		})
		axes[i].Values = slices.Compact(axis.Values)
	}
	return axes
}

func writeJSON[T []Axis | record](path string, value T) error {
	return export.WriteFile(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(value) })
}

func readJSON[T []Axis | record](path string, value *T) error {
	data, err := source.ReadFile(path, source.MaxFileSize)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, value)
}
