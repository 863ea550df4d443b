package vm

import (
	"maps"
	"os"
	"path/filepath"
	"strings"

	"github.com/hypercover/hypercover/engine/source"
)

// Files returns the decoded text of every file that was loaded or required, by its [VM.FileKey].
// Given back as [Config.Files], it lets the same scripts run without the disk.
func (m *VM) Files() map[string]string { return maps.Clone(m.files) }

// FileKey returns the name under which a file is recorded: its path from
// [Config.Dir], with forward slashes. To load it again, join it to the new Dir.
func (m *VM) FileKey(path string) string {
	dir, dirErr := filepath.Abs(m.config.Dir)
	file, fileErr := filepath.Abs(path)
	if relative, err := filepath.Rel(dir, file); dirErr == nil && fileErr == nil && err == nil {
		path = relative
	}
	return filepath.ToSlash(path)
}

// CheckAccess returns an error that names --allow-io unless scripts may read the file.
// A binding that reads a path given by a script asks first.
func (m *VM) CheckAccess(path string) error {
	if m.config.FullAccess || m.inside(path) {
		return nil
	}
	return source.Errorf(m.Where(true), "%s is not a file in the model's folder; %s", path, allowIO)
}

// inside reports whether path stays in Dir, as written and through symbolic
// links. A file that does not exist does, since reading it gives nothing away.
// Of folders, only that of a GROOVE grammar counts as a file.
func (m *VM) inside(path string) bool {
	if !filepath.IsLocal(filepath.FromSlash(m.FileKey(path))) {
		return false
	}
	if m.config.Files != nil {
		return true
	}
	if m.config.Dir == "" {
		return false
	}
	dir, err := realPath(m.config.Dir)
	if err != nil {
		return false
	}
	file, err := realPath(path)
	if err != nil {
		return os.IsNotExist(err)
	}
	relative, err := filepath.Rel(dir, file)
	if err != nil || !filepath.IsLocal(relative) {
		return false
	}
	info, err := os.Stat(file)
	return err == nil && (info.Mode().IsRegular() || info.IsDir() && strings.EqualFold(filepath.Ext(file), ".gps")) // reading a pipe or a device could block
}

// realPath makes a path absolute and free of links. It must not be cleaned
// first: "link/.." is the parent of where the link leads.
func realPath(path string) (string, error) {
	if !filepath.IsAbs(path) {
		dir, err := os.Getwd()
		if err != nil {
			return "", err
		}
		path = dir + string(filepath.Separator) + path
	}
	return filepath.EvalSymlinks(path)
}

func (m *VM) exists(path string) bool {
	if m.config.Files != nil {
		_, ok := m.config.Files[m.FileKey(path)]
		return ok
	}
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// read returns the text of a file, and records it.
func (m *VM) read(path string) (string, error) {
	key := m.FileKey(path)
	content, recorded := m.config.Files[key]
	if m.config.Files == nil {
		text, err := source.ReadText(path)
		if err != nil {
			return "", err
		}
		if _, seen := m.files[key]; !seen && text.Warning != "" && m.config.Warn != nil {
			m.config.Warn(text.Warning)
		}
		content = text.Content
	} else if !recorded {
		return "", source.Errorf(source.Position{File: path}, "is not among the recorded files")
	}
	m.files[key] = content
	return content, nil
}
