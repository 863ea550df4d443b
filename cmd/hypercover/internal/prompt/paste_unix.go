//go:build linux || darwin || freebsd || netbsd || openbsd

package prompt

import (
	"bytes"
	"errors"
	"os"
	"time"

	"github.com/peterh/liner"
	"golang.org/x/sys/unix"
)

// newEditor returns an editor that gets the terminal's input through a pipe, in
// which pasted tabs are disguised: it would take each for the key that completes.
// The input flows only between relay and stop, so that an evaluation can read it too.
func newEditor() (editor *liner.State, relay func() (stop func())) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return liner.NewLiner(), func() func() { return func() {} }
	}
	r := &relayer{from: os.Stdin, to: writer}
	os.Stdin = reader // which is all that the editor can be told to read
	editor, os.Stdin = liner.NewLiner(), r.from
	return editor, r.start
}

// relayer copies from a terminal to a pipe.
type relayer struct {
	from, to *os.File
	pending  []byte // read, and not yet written
}

func (r *relayer) start() (stop func()) {
	stopped, stopper, err := os.Pipe()
	if err != nil {
		_ = r.to.Close() // the editor then sees the end of the input
		return func() {}
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		if err := r.copy(stopped); err != nil {
			_ = r.to.Close()
		}
	}()
	return func() {
		_ = stopper.Close()
		_ = r.to.SetWriteDeadline(time.Now()) // a long paste may have filled the pipe
		<-done
		_ = r.to.SetWriteDeadline(time.Time{})
		_ = stopped.Close()
	}
}

// copy returns nil once stopped can be read.
func (r *relayer) copy(stopped *os.File) error {
	for {
		n, err := r.to.Write(r.pending)
		if r.pending = r.pending[n:]; errors.Is(err, os.ErrDeadlineExceeded) {
			return nil
		} else if err != nil {
			return err
		}
		if ready, err := firstReadable(nil, stopped, r.from); ready != r.from {
			return err
		}
		burst, err := r.burst()
		if r.pending = disguiseTabs(burst); len(burst) == 0 && err != nil {
			return err
		}
	}
}

// burst reads what has come at once. After a tab it waits a moment for more, as a paste may come in pieces.
func (r *relayer) burst() (burst []byte, err error) {
	const moment = 10 * time.Millisecond // less than lies between two keys
	piece := make([]byte, 4096)
	for {
		n, err := r.from.Read(piece)
		if burst = append(burst, piece[:n]...); err != nil || !bytes.HasSuffix(burst, []byte("\t")) {
			return burst, err
		}
		patience := unix.NsecToTimeval(int64(moment))
		if ready, err := firstReadable(&patience, r.from); ready == nil {
			return burst, err
		}
	}
}

// firstReadable waits for one of the files, and returns nil if the patience, unless nil, runs out.
func firstReadable(patience *unix.Timeval, files ...*os.File) (*os.File, error) {
	for {
		var set unix.FdSet
		highest := 0
		for _, f := range files {
			set.Set(int(f.Fd()))
			highest = max(highest, int(f.Fd()))
		}
		n, err := unix.Select(highest+1, &set, nil, nil, patience)
		if errors.Is(err, unix.EINTR) {
			continue
		}
		for _, f := range files {
			if n > 0 && set.IsSet(int(f.Fd())) {
				return f, nil
			}
		}
		return nil, err
	}
}

// disguiseTabs replaces the tabs that more text follows at once. Those at the end were typed.
func disguiseTabs(burst []byte) []byte {
	pasted := bytes.TrimRight(burst, "\t")
	return append(bytes.ReplaceAll(pasted, []byte("\t"), []byte(disguisedTab)), burst[len(pasted):]...)
}
