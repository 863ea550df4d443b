package export

import (
	"cmp"
	"errors"
	"io"
	"os"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/export/resultjson"
)

// Dir is the folder that --out names. It leaves no file of an earlier run beside
// a new result, and never removes or replaces a file that Hypercover did not write.
// Its methods must not be called concurrently.
type Dir struct {
	Style Style // of the DOT files; the report keeps its finished pictures

	path  string
	swept bool // no picture of an earlier result is left
}

// OpenDir creates the folder if need be, and checks that a result can be saved in it.
func OpenDir(path string) (*Dir, error) {
	d := &Dir{path: path}
	if path == "" {
		return nil, errors.New("the name of the output folder is empty; give one, such as out")
	}
	for _, folder := range []string{"", basisFolder} {
		if info, err := os.Stat(d.place(folder)); err == nil && !info.IsDir() {
			return nil, source.Errorf(source.Position{File: d.place(folder)}, "this is a file, where the output needs a folder; move it away, or choose another folder")
		}
	}
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, writeError(path, err)
	}
	for _, name := range []string{resultFile, reportFile, basisFile} {
		if err := d.refuseStranger(name); err != nil {
			return nil, err
		}
	}
	if err := d.probe(); err != nil {
		return nil, writeError(path, err)
	}
	// An earlier run's files stay until there is a new result, in case the model is
	// refused. But a stopped run would have no time to remove very many.
	const many = 5000
	if names := d.leftovers(); len(names) > many {
		return d, d.sweep(names)
	}
	return d, nil
}

func (d *Dir) refuseStranger(name string) error {
	if d.ownerOf(name) != stranger {
		return nil
	}
	return source.Errorf(source.Position{File: d.place(name)}, "this would be overwritten, but it is not from an earlier run into this folder; move it away, or choose another folder")
}

// probe finds a folder that is read-only, or on a disk that is full.
func (d *Dir) probe() error {
	file, err := createTemporary(d.path)
	if err != nil {
		return err
	}
	_, err = file.Write(make([]byte, 4096))
	return cmp.Or(err, file.Close(), os.Remove(file.Name()))
}

// Checkpoint writes result.json alone, atomically. The pictures of an earlier result go first.
func (d *Dir) Checkpoint(r *search.Result) error {
	if err := d.refuseStranger(resultFile); err != nil {
		return err
	}
	var stale error
	if !d.swept {
		stale = d.sweep(d.leftovers()) // no reason to lose the result
	}
	return cmp.Or(WriteFile(d.place(resultFile), func(w io.Writer) error { return resultjson.Write(w, r) }), stale)
}

// forEach calls do for 0..n-1 on all cores, in about that order, until one fails.
// A panic is passed on to the caller, who could not recover from it elsewhere.
func forEach(n int, do func(int) error) error {
	var next atomic.Int64
	var workers sync.WaitGroup
	failures := make([]error, min(n, runtime.GOMAXPROCS(0)))
	panics := make([]any, len(failures))
	for w := range failures {
		workers.Go(func() {
			defer func() { panics[w] = recover() }()
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				if failures[w] = do(i); failures[w] != nil {
					next.Store(int64(n))
					return
				}
			}
		})
	}
	workers.Wait()
	for _, p := range panics {
		if p != nil {
			panic(p)
		}
	}
	return cmp.Or(failures...)
}
