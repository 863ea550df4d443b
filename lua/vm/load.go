package vm

import (
	"errors"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/source"
)

// LoadFile compiles a file, in any encoding that package source reads and
// with or without a "#!" line. Mistakes are reported as a [*source.Error].
// The host may load any file; for a path from a script, see [VM.CheckAccess].
func (m *VM) LoadFile(path string) (*lua.LFunction, error) {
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
	return m.compile(text, name)
}

// incomplete marks a syntax error at the end of the text.
type incomplete struct{ cause *source.Error }

func (e incomplete) Error() string { return e.cause.Error() }
func (e incomplete) Unwrap() error { return e.cause }

// Incomplete reports whether err, from [VM.LoadString], says only that the
// text ended too soon, so that a REPL should ask for another line.
func Incomplete(err error) bool {
	_, ok := errors.AsType[incomplete](err)
	return ok
}
