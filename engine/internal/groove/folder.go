package groove

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/source"
)

// The extensions of a grammar and of its files.
const (
	extGrammar    = ".gps"
	extRule       = ".gpr"
	extStart      = ".gst"
	extType       = ".gty"
	extControl    = ".gcp"
	extProperties = ".properties"
)

// maxFiles is the limit on the entries of a grammar's folder or zip.
const maxFiles = 100_000

// folder is the files of a grammar, on disk or in a zip.
type folder struct {
	path  string // for messages; inside a zip it goes on after the zip's name
	name  string // of the grammar
	files map[string]opener
	left  int64 // how many more bytes may be read
	close func() error
}

type opener func() (io.ReadCloser, error)

func hasExt(name, ext string) bool { return strings.EqualFold(path.Ext(name), ext) }

// hidden reports whether a file is one that an editor, an archiver or version control has left.
func hidden(name string) bool {
	return slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return strings.HasPrefix(part, ".") && part != "." && part != ".." || part == "__MACOSX"
	})
}

// Is reports whether the path is a grammar: a folder named like one or with rules in it, or a zip with rules or start graphs.
func Is(name string) bool {
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		entries, _ := os.ReadDir(name)
		return hasExt(filepath.Clean(name), extGrammar) || slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return hasExt(e.Name(), extRule) })
	}
	f, err := openZip(name)
	return err != nil || len(f.named(extRule))+len(f.named(extStart)) > 0 // Read says what is wrong with a broken zip
}

func openFolder(name string) (*folder, error) {
	if info, err := os.Stat(name); err != nil || !info.IsDir() {
		return openZip(name)
	}
	root, err := os.OpenRoot(name) // no link may lead out of it, since a sandboxed script can load a grammar
	if err != nil {
		return nil, unreadable(name, err)
	}
	absolute, _ := filepath.Abs(name)
	f := newFolder(name, filepath.Base(absolute))
	f.close = root.Close
	count := 0
	err = fs.WalkDir(root.FS(), ".", func(file string, entry fs.DirEntry, err error) error {
		switch count++; {
		case err != nil:
			return unreadable(f.pathOf(file), err)
		case count > maxFiles:
			return tooManyFiles(name)
		case hidden(file) && entry.IsDir():
			return fs.SkipDir
		case hidden(file) || entry.IsDir():
			return nil
		}
		if entry.Type()&fs.ModeSymlink != 0 {
			if info, err := os.Stat(f.pathOf(file)); err == nil && info.IsDir() {
				return source.Errorf(source.Position{File: f.pathOf(file)}, "a link to a folder is not followed; copy the folder here")
			}
		}
		f.files[file] = func() (io.ReadCloser, error) {
			if info, err := root.Stat(file); err != nil {
				return nil, err
			} else if !info.Mode().IsRegular() {
				return nil, errors.New("it is no regular file")
			}
			return root.Open(file)
		}
		return nil
	})
	if err != nil {
		return nil, errors.Join(err, root.Close())
	}
	return f, nil
}

func newFolder(name, base string) *folder {
	if hasExt(base, ".zip") {
		base = strings.TrimSuffix(base, path.Ext(base))
	}
	if hasExt(base, extGrammar) {
		base = strings.TrimSuffix(base, path.Ext(base))
	}
	return &folder{path: name, name: base, files: map[string]opener{}, left: source.MaxFileSize, close: func() error { return nil }}
}

// openZip opens the one .gps folder of a zip or, if it has none, the folder that holds all its files.
func openZip(name string) (*folder, error) {
	at := source.Position{File: name}
	data, err := source.ReadFile(name, source.MaxFileSize)
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked to disk
		return nil, source.Errorf(at, "the file is compressed, but is no whole zip; is it cut off?")
	} else if len(archive.File) > maxFiles {
		return nil, tooManyFiles(name)
	}
	files, grammars := map[string]opener{}, map[string]bool{}
	for _, entry := range archive.File {
		file := path.Clean(strings.ReplaceAll(entry.Name, `\`, "/"))
		if hidden(file) || strings.HasSuffix(entry.Name, "/") || strings.HasSuffix(entry.Name, `\`) {
			continue
		} else if files[file] != nil {
			return nil, source.Errorf(at, "the zip has %s twice; pack it again", source.Printable(file))
		}
		files[file] = entry.Open
		parts := strings.Split(file, "/")
		if i := slices.IndexFunc(parts[:len(parts)-1], func(part string) bool { return hasExt(part, extGrammar) }); i >= 0 {
			grammars[path.Join(parts[:i+1]...)] = true
		}
	}
	inside := commonFolder(files)
	if found := slices.Sorted(maps.Keys(grammars)); len(found) > 1 {
		return nil, source.Errorf(at, "the zip holds %d grammars, such as %s and %s; unpack it, and name one", len(found), source.Printable(found[0]), source.Printable(found[1]))
	} else if len(found) == 1 {
		inside = found[0]
	}
	whole := filepath.Join(name, filepath.FromSlash(inside))
	f := newFolder(whole, filepath.Base(whole))
	for file, open := range files {
		if rest, ok := strings.CutPrefix(file, inside+"/"); ok || inside == "." {
			f.files[rest] = open
		}
	}
	return f, nil
}

// commonFolder returns the deepest folder that holds all the files.
func commonFolder(files map[string]opener) string {
	common := ""
	for file := range files {
		if common == "" {
			common = path.Dir(file)
		}
		for common != "." && common != "/" && !strings.HasPrefix(file, common+"/") {
			common = path.Dir(common)
		}
	}
	return path.Clean(strings.TrimSuffix(common, "/"))
}

func tooManyFiles(name string) error {
	return source.Errorf(source.Position{File: name}, "there are more than the limit of %d files", maxFiles)
}

func unreadable(name string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return source.Errorf(source.Position{File: name}, "cannot be read: %v", err)
}

func (f *folder) pathOf(file string) string { return filepath.Join(f.path, filepath.FromSlash(file)) }

// named returns the files with an extension, by the dotted names that GROOVE gives them.
func (f *folder) named(ext string) map[string][]string {
	files := map[string][]string{}
	for _, file := range slices.Sorted(maps.Keys(f.files)) {
		if hasExt(file, ext) {
			name := strings.ReplaceAll(file[:len(file)-len(ext)], "/", ".")
			files[name] = append(files[name], file)
		}
	}
	return files
}

// read returns the bytes of a file. All files together have the limit that a model has.
func (f *folder) read(file string) ([]byte, error) {
	tooLarge := source.Errorf(source.Position{File: f.path}, "the grammar's files are together larger than the limit of %d MiB", source.MaxFileSize>>20)
	if f.left < 0 {
		return nil, tooLarge
	}
	content, err := f.files[file]()
	if err != nil {
		return nil, unreadable(f.pathOf(file), err)
	}
	defer func() { _ = content.Close() }()
	data, err := io.ReadAll(io.LimitReader(content, f.left+1))
	if f.left -= int64(len(data)); f.left < 0 {
		return nil, tooLarge
	} else if err != nil {
		return nil, unreadable(f.pathOf(file), err)
	}
	return data, nil
}
