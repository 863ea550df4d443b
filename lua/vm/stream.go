package vm

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"strings"
	"syscall"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/lua/vm/internal/number"
)

// stream is an open file of Lua's. Reading is buffered; writing is not.
type stream struct {
	value  *lua.LUserData
	reader *bufio.Reader // nil if it cannot be read
	writer io.Writer     // nil if it cannot be written
	closer io.Closer     // nil for a standard stream
	closed bool
}

// streams keeps track of those of a VM.
type streams struct {
	metatable     *lua.LTable
	stdin         *stream
	input, output *stream // the defaults of io.read and io.write
	open          map[*stream]bool
}

func (m *VM) newStream(r io.Reader, w io.Writer, closer io.Closer) *stream {
	s := &stream{value: m.main.NewUserData(), writer: w, closer: closer}
	s.value.Value, s.value.Metatable = s, m.streams.metatable
	if r != nil {
		s.reader = bufio.NewReader(&interruptible{m: m, source: r})
	}
	if closer != nil {
		m.streams.open[s] = true
	}
	return s
}

func (m *VM) closeStream(s *stream) error {
	if s.closer == nil {
		return errors.New("cannot close standard file")
	}
	delete(m.streams.open, s)
	s.closed = true
	return s.closer.Close()
}

// seek accounts for what was read ahead.
func (s *stream) seek(offset int64, whence int) (int64, error) {
	file, ok := s.closer.(*os.File)
	if !ok {
		return 0, syscall.ESPIPE
	}
	if whence == io.SeekCurrent {
		offset -= int64(s.reader.Buffered())
	}
	position, err := file.Seek(offset, whence)
	if err == nil {
		_, err = s.reader.Discard(s.reader.Buffered())
	}
	return position, err
}

func (s *stream) write(text string) error {
	if s.writer == nil {
		return syscall.EBADF
	}
	if s.reader != nil && s.reader.Buffered() > 0 {
		if _, err := s.seek(0, io.SeekCurrent); err != nil {
			return err
		}
	}
	_, err := io.WriteString(s.writer, text)
	return err
}

// readLine and the other readers give io.EOF if there is nothing of their kind.
func (m *VM) readLine(r *bufio.Reader) (lua.LValue, error) {
	var line strings.Builder
	for {
		part, err := r.ReadSlice('\n')
		m.write(&line, string(part))
		if errors.Is(err, bufio.ErrBufferFull) {
			continue
		}
		if errors.Is(err, io.EOF) && line.Len() > 0 {
			err = nil
		}
		return lua.LString(strings.TrimSuffix(line.String(), "\n")), err
	}
}

func (m *VM) readBytes(r *bufio.Reader, count int) (lua.LValue, error) {
	if _, err := r.Peek(1); err != nil {
		return lua.LNil, err
	}
	data, err := io.ReadAll(io.LimitReader(r, int64(min(count, maxString+1))))
	m.checkLength(len(data))
	return lua.LString(data), err
}

func readNumber(r *bufio.Reader) (lua.LValue, error) {
	const longest = 500
	var text []byte
	for len(text) < longest {
		next, err := r.Peek(1)
		if err != nil {
			break
		}
		if len(text) > 0 || !bytes.ContainsAny(next, number.Space) {
			// What starts a number is one when a digit follows.
			if _, ok := number.Parse(string(text) + string(next) + "0"); !ok || bytes.ContainsAny(next, number.Space) {
				break
			}
			text = append(text, next...)
		}
		_, _ = r.Discard(1) // it is in the buffer
	}
	if n, ok := number.Parse(string(text)); ok {
		return lua.LNumber(n), nil
	}
	return lua.LNil, io.EOF
}

// interruptible stops waiting for a terminal or a pipe when the script is cancelled.
type interruptible struct {
	m       *VM
	source  io.Reader
	waiting chan arrival // of a read that has been asked for
	arrived arrival
}

type arrival struct {
	data []byte
	err  error
}

func (r *interruptible) Read(buffer []byte) (int, error) {
	if len(r.arrived.data) == 0 {
		if r.waiting == nil {
			r.waiting = make(chan arrival, 1)
			go func(done chan<- arrival, data []byte) {
				n, err := r.source.Read(data)
				done <- arrival{data[:n], err}
			}(r.waiting, make([]byte, len(buffer)))
		}
		select {
		case r.arrived = <-r.waiting:
			r.waiting = nil
		case <-r.m.ctx.Done():
			return 0, r.m.stopCause()
		}
	}
	n := copy(buffer, r.arrived.data)
	if r.arrived.data = r.arrived.data[n:]; len(r.arrived.data) > 0 {
		return n, nil
	}
	return n, r.arrived.err
}
