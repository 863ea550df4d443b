package vm

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"syscall"

	lua "github.com/yuin/gopher-lua"
)

func (m *VM) openIO() {
	all := &m.streams
	all.metatable = m.newLibrary(library{
		"close":      ioClose,
		"flush":      func(c invocation) int { return c.flush(c.stream()) },
		"lines":      func(c invocation) int { return c.lines(c.stream(), false) },
		"read":       func(c invocation) int { return c.readFrom(c.stream(), 2) },
		"seek":       fileSeek,
		"setvbuf":    func(c invocation) int { return c.flush(c.stream()) },
		"write":      func(c invocation) int { return c.writeTo(c.stream(), 2) },
		"__tostring": fileTostring,
	})
	all.metatable.RawSetString("__index", all.metatable)
	all.open = map[*stream]bool{}
	all.stdin = m.newStream(m.config.Stdin, nil, nil)
	all.input, all.output = all.stdin, m.newStream(nil, m.config.Stdout, nil)
	t := m.open("io", ioLibrary())
	t.RawSetString("stderr", m.newStream(nil, m.config.Stderr, nil).value)
	t.RawSetString("stdin", all.input.value)
	t.RawSetString("stdout", all.output.value)
}

func ioLibrary() library {
	return library{
		"close":   ioClose,
		"flush":   func(c invocation) int { return c.flush(c.usable(c.streams.output)) },
		"input":   func(c invocation) int { return c.redirect(&c.streams.input, "r") },
		"lines":   ioLines,
		"open":    ioOpen,
		"output":  func(c invocation) int { return c.redirect(&c.streams.output, "w") },
		"popen":   ioPopen,
		"read":    func(c invocation) int { return c.readFrom(c.usable(c.streams.input), 1) },
		"tmpfile": ioTmpfile,
		"type":    ioType,
		"write":   func(c invocation) int { return c.writeTo(c.usable(c.streams.output), 1) },
	}
}

func asStream(value lua.LValue) (s *stream, ok bool) {
	if data, isUserData := value.(*lua.LUserData); isUserData {
		s, ok = data.Value.(*stream)
	}
	return s, ok
}

// stream returns the first argument.
func (c invocation) stream() *stream {
	s, ok := asStream(c.l.Get(1))
	if !ok {
		c.wrongType(1, "FILE*")
	}
	return c.usable(s)
}

func (c invocation) usable(s *stream) *stream {
	if s.closed {
		c.fail("attempt to use a closed file")
	}
	return s
}

func (m *VM) openFile(path, mode string) (*stream, error) {
	flags, ok := map[string]int{
		"r": os.O_RDONLY, "r+": os.O_RDWR,
		"w": os.O_WRONLY | os.O_CREATE | os.O_TRUNC, "w+": os.O_RDWR | os.O_CREATE | os.O_TRUNC,
		"a": os.O_WRONLY | os.O_CREATE | os.O_APPEND, "a+": os.O_RDWR | os.O_CREATE | os.O_APPEND,
	}[strings.Trim(strings.Replace(mode, "b", "", 1), "t")]
	if !ok {
		return nil, syscall.EINVAL
	}
	file, err := os.OpenFile(path, flags, 0o666)
	if err != nil {
		return nil, err
	}
	return m.newStream(file, file, file), nil
}

// mustOpen opens the file that the first argument names.
func (c invocation) mustOpen(mode string) *stream {
	s, err := c.openFile(c.text(1), mode)
	if err != nil {
		message, _ := describe(err, c.text(1))
		c.badArgument(1, "%s", message)
	}
	return s
}

func ioOpen(c invocation) int {
	s, err := c.openFile(c.text(1), c.textOr(2, "r"))
	if err != nil {
		return c.outcome(err, c.text(1))
	}
	return c.results(s.value)
}

func ioTmpfile(c invocation) int {
	file, err := os.CreateTemp("", "lua_")
	if err != nil {
		return c.outcome(err, "")
	}
	_ = os.Remove(file.Name()) // Windows refuses, and keeps it in its folder for such files
	return c.results(c.newStream(file, file, file).value)
}

func ioClose(c invocation) int {
	if c.count() == 0 {
		c.l.Push(c.streams.output.value)
	}
	return c.outcome(c.closeStream(c.stream()), "")
}

func ioType(c invocation) int {
	switch s, ok := asStream(c.value(1)); {
	case !ok:
		return c.results(lua.LNil)
	case s.closed:
		return c.results(lua.LString("closed file"))
	}
	return c.results(lua.LString("file"))
}

func fileTostring(c invocation) int {
	if s, ok := asStream(c.l.Get(1)); ok && s.closed {
		return c.results(lua.LString("file (closed)"))
	}
	return c.results(lua.LString(fmt.Sprintf("file (%p)", c.stream())))
}

// redirect is io.input and io.output.
func (c invocation) redirect(current **stream, mode string) int {
	if lua.LVCanConvToString(c.l.Get(1)) {
		*current = c.mustOpen(mode)
	} else if !c.omitted(1) {
		*current = c.stream()
	}
	return c.results((*current).value)
}

// flush has work to do only if the host gave a buffered writer.
func (c invocation) flush(s *stream) int {
	if buffered, ok := s.writer.(interface{ Flush() error }); ok {
		return c.outcome(buffered.Flush(), "")
	}
	return c.results(lua.LTrue)
}

func (c invocation) writeTo(s *stream, first int) int {
	var text strings.Builder
	for n := first; n <= c.count(); n++ {
		c.write(&text, c.text(n))
	}
	return c.outcome(s.write(text.String()), "")
}

func fileSeek(c invocation) int {
	s, origin := c.stream(), c.textOr(2, "cur")
	whence := slices.Index([]string{io.SeekStart: "set", io.SeekCurrent: "cur", io.SeekEnd: "end"}, origin)
	if whence < 0 {
		c.badArgument(2, "invalid option '%s'", origin)
	}
	position, err := s.seek(int64(c.integerOr(3, 0)), whence)
	if err != nil {
		return c.outcome(err, "")
	}
	return c.results(lua.LNumber(position))
}

// readFrom reads in the formats that the arguments from first on give.
func (c invocation) readFrom(s *stream, first int) int {
	if s.reader == nil {
		return c.outcome(syscall.EBADF, "")
	}
	if c.count() < first {
		c.l.Push(lua.LString("*l"))
	}
	last := c.count()
	for n := first; n <= last; n++ {
		value, err := c.readFormat(s, n)
		if errors.Is(err, io.EOF) {
			return n - first + c.results(lua.LNil)
		} else if err != nil {
			return c.outcome(err, "")
		}
		c.l.Push(value)
	}
	return last - first + 1
}

func (c invocation) readFormat(s *stream, n int) (lua.LValue, error) {
	if c.l.Get(n).Type() == lua.LTNumber {
		return c.readBytes(s.reader, c.integer(n))
	}
	switch slice(c.text(n), 1, 2) {
	case "*l":
		return c.readLine(s.reader)
	case "*n":
		return readNumber(s.reader)
	case "*a":
		if value, err := c.readBytes(s.reader, math.MaxInt); !errors.Is(err, io.EOF) {
			return value, err
		}
		return lua.LString(""), nil
	}
	c.badArgument(n, "invalid format")
	return lua.LNil, nil
}

func ioLines(c invocation) int {
	if c.omitted(1) {
		return c.lines(c.usable(c.streams.input), false)
	}
	return c.lines(c.mustOpen("r"), true)
}

func (c invocation) lines(s *stream, closeAtEnd bool) int {
	return c.results(c.newFunction(func(c invocation) int {
		if s.closed {
			c.fail("file is already closed")
		}
		c.l.SetTop(0)
		if c.readFrom(s, 1) > 1 {
			c.fail("%s", c.l.Get(-2).String())
		}
		if c.l.Get(-1) != lua.LNil {
			return 1
		}
		if closeAtEnd {
			_ = c.closeStream(s) // it was only read
		}
		return 0
	}))
}
