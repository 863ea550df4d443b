package vm

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm/internal/compile"
)

// LoadFile compiles a file, in any encoding that package source reads and
// with or without a "#!" line. Mistakes unwrap to a *source.Error.
// The host may load any file; for a path from a script, see [VM.CheckAccess].
// From then on require also looks in its folder, as far as the sandbox allows.
func (m *VM) LoadFile(path string) (*lua.LFunction, error) {
	m.searchBeside(path)
	return m.loadFile(path)
}

func (m *VM) searchBeside(path string) {
	folder := filepath.Dir(path)
	if !slices.Contains(m.folders, folder) && (m.config.FullAccess || m.inside(path)) {
		m.folders = append(m.folders, folder)
	}
}

func (m *VM) loadFile(path string) (*lua.LFunction, error) {
	text, err := m.read(path)
	if err != nil {
		return nil, err
	}
	return m.LoadString(withoutShebang(text), path)
}

// withoutShebang empties a first line that starts with "#", so that line numbers stay.
func withoutShebang(text string) string {
	if !strings.HasPrefix(text, "#") {
		return text
	}
	_, rest, _ := strings.Cut(text, "\n")
	return "\n" + rest
}

// LoadString compiles text. Positions give name as their file.
func (m *VM) LoadString(text, name string) (*lua.LFunction, error) {
	proto, err := compile.Chunk(text, name, m.runtime, nil)
	if err != nil {
		return nil, err
	}
	return m.current.NewFunctionFromProto(proto), nil
}

// Incomplete reports whether err, from [VM.LoadString], says only that the
// text ended too soon, so that a REPL should ask for another line.
func Incomplete(err error) bool {
	mistake, ok := errors.AsType[*compile.Error](err)
	return ok && mistake.AtEnd
}
