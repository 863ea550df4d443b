// Package terminal writes for a person: results on standard output, and
// warnings, errors and progress on standard error. All text that comes from a
// model is made printable here, so that none of it can act as a terminal escape.
package terminal

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/term"

	"github.com/hypercover/hypercover/engine/source"
)

// Terminal is the two output streams of the command.
type Terminal struct {
	// Out is the buffered standard output, for one goroutine. Flush reports its first error.
	Out *bufio.Writer
	// Quiet leaves out everything but the answer, warnings and errors.
	Quiet bool
	Setup bool // show the set-up steps of a trace, and not only the start that they make

	out, err screen
	warnings atomic.Int64

	mu     sync.Mutex // guards the writes to both streams, and status
	status bool       // the cursor stands at the end of a progress line
}

// screen is a stream with what it can show.
type screen struct {
	io.Writer
	live   bool // a terminal that can rewrite a line
	colour bool
	fd     int
}

func newScreen(w io.Writer) screen {
	s := screen{Writer: w}
	if file, ok := w.(*os.File); ok && os.Getenv("TERM") != "dumb" {
		s.fd = int(file.Fd())
		s.live = term.IsTerminal(s.fd) && obeysEscapes(file)
		s.colour = s.live && os.Getenv("NO_COLOR") == ""
	}
	return s
}

// width returns the number of columns, or 0 if lines may have any length.
func (s screen) width() int {
	if !s.live {
		return 0
	}
	columns, _, _ := term.GetSize(s.fd)
	return columns
}

// New returns a terminal on standard output and standard error.
func New(stdout, stderr io.Writer) *Terminal {
	t := &Terminal{out: newScreen(stdout), err: newScreen(stderr)}
	t.Out = bufio.NewWriterSize(t.Stdout(), 32<<10)
	return t
}

// Flush writes what Out holds, and returns the first error in writing it.
func (t *Terminal) Flush() error { return t.Out.Flush() }

// Stdout returns standard output without a buffer.
func (t *Terminal) Stdout() io.Writer { return t.clearing(t.out) }

// Stderr returns standard error.
func (t *Terminal) Stderr() io.Writer { return t.clearing(t.err) }

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

// clearing returns a writer that first removes the progress line.
func (t *Terminal) clearing(s screen) io.Writer {
	return writerFunc(func(p []byte) (int, error) {
		t.mu.Lock()
		defer t.mu.Unlock()
		if s.live {
			t.clearStatus()
		}
		return s.Write(p)
	})
}

// Harmless returns a writer for what a model prints. It spells out control
// characters, and hides errors, since a closed pipe is no fault of the model.
func Harmless(w io.Writer) io.Writer {
	return writerFunc(func(p []byte) (int, error) {
		_, _ = io.WriteString(w, PrintableLines(string(p)))
		return len(p), nil
	})
}

// PrintableLines is source.Printable for text whose line breaks and tabs are meant.
func PrintableLines(text string) string {
	var b strings.Builder
	for {
		at := strings.IndexAny(text, "\n\t")
		if at < 0 {
			return b.String() + source.Printable(text)
		}
		b.WriteString(source.Printable(text[:at]))
		b.WriteByte(text[at])
		text = text[at+1:]
	}
}

// Error reports a failure, also when the terminal is quiet.
func (t *Terminal) Error(err error) {
	fmt.Fprintln(t.Stderr(), t.err.paint(Bad, "error:"), PrintableLines(err.Error()))
}

// Warn reports doubts about the input, one a line. It is never quiet, since a warning can make a verdict worthless.
func (t *Terminal) Warn(warnings ...string) {
	t.warnings.Add(int64(len(warnings)))
	t.remark(Doubtful, "warning:", warnings)
}

// Warnings returns how many there have been.
func (t *Terminal) Warnings() int { return int(t.warnings.Load()) }

// Note gives advice, one piece a line.
func (t *Terminal) Note(notes ...string) {
	if !t.Quiet {
		t.remark(Strong, "note:", notes)
	}
}

func (t *Terminal) remark(style Style, kind string, texts []string) {
	for _, text := range texts {
		_, _ = t.Stderr().Write(t.err.line(nil, t.err.paint(style, kind)+" ", len(kind)+1, words(text)))
	}
}

// Answer writes the first line of a result: a word in capitals and a sentence.
func (t *Terminal) Answer(style Style, word, sentence string) {
	word = strings.ToUpper(word)
	t.flow(t.Paint(style, word)+"  ", len(word)+2, words(sentence))
}

// Paragraph writes an empty line and prose, folded to the width of a terminal.
func (t *Terminal) Paragraph(text string) {
	fmt.Fprintln(t.Out)
	t.flow("", 0, words(text))
}

// Item writes an indented entry of a list.
func (t *Terminal) Item(text string) { t.flow("  ", 2, words(text)) }
