package export

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// A file is written under a temporary name of this form, and then renamed.
const temporaryPrefix, temporarySuffix = ".hypercover-", ".tmp"

func isTemporary(name string) bool {
	return strings.HasPrefix(name, temporaryPrefix) && strings.HasSuffix(name, temporarySuffix)
}

// WriteFile replaces the file at path with what write produces, atomically:
// after an error or a crash it has either its old content or all of the new.
// A symbolic link is followed, and a device or a pipe is written in place.
// An error of write's own is returned as it is.
func WriteFile(path string, write func(io.Writer) error) error {
	existing, err := os.Stat(path)
	if err == nil && !existing.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return writeError(path, err)
		}
		return fill(path, file, write, nil)
	}
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	file, err := createTemporary(filepath.Dir(target))
	if err != nil {
		return writeError(path, err)
	}
	if existing != nil {
		_ = file.Chmod(existing.Mode().Perm()) // some file systems have no permissions
	}
	if err = fill(path, file, write, file.Sync); err == nil {
		err = writeError(path, os.Rename(file.Name(), target))
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return err
}

// createTemporary is os.CreateTemp with the permissions of an ordinary file.
func createTemporary(folder string) (*os.File, error) {
	name := fmt.Sprintf("%s%016x%s", temporaryPrefix, rand.Uint64(), temporarySuffix)
	return os.OpenFile(filepath.Join(folder, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// fill writes and closes a file. sync may be nil.
func fill(path string, file *os.File, write func(io.Writer) error, sync func() error) error {
	buffer := bufio.NewWriterSize(file, 256<<10)
	err := write(buffer)
	failure := buffer.Flush() // also reports an earlier failure of the file
	if err == nil && failure == nil && sync != nil {
		if failure = sync(); errors.Is(failure, errors.ErrUnsupported) || errors.Is(failure, syscall.EINVAL) {
			failure = nil
		}
	}
	return cmp.Or(writeError(path, cmp.Or(failure, file.Close())), err)
}

func writeText(path, text string) error {
	return WriteFile(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// writeError gives the place, the cause and the cure of a failed write, or nil for nil.
func writeError(path string, err error) error {
	if err == nil {
		return nil
	}
	// The wrapped paths are those of temporary files, which mean nothing to the user.
	if wrapped, ok := errors.AsType[*fs.PathError](err); ok {
		err = wrapped.Err
	} else if wrapped, ok := errors.AsType[*os.LinkError](err); ok {
		err = wrapped.Err
	}
	cure := "choose another place"
	switch {
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT):
		cure = "the disk is full: free some space, or choose another place"
	case errors.Is(err, fs.ErrNotExist):
		cure = "create the folder " + filepath.Dir(path) + " first"
	case errors.Is(err, fs.ErrPermission):
		cure = "choose a place that you may write to"
	}
	return fmt.Errorf("%s: cannot write: %w; %s", path, err, cure)
}
