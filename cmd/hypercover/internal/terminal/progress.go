package terminal

import (
	"fmt"
	"sync"
	"time"

	"github.com/mattn/go-runewidth"

	"github.com/hypercover/hypercover/engine/source"
)

const (
	progressDelay    = 500 * time.Millisecond
	progressInterval = 100 * time.Millisecond
	eraseLine        = "\r\x1b[K"
)

// Watched reports whether a person sees standard error, and so progress.
func (t *Terminal) Watched() bool { return t.err.live && !t.Quiet }

// Progress keeps a line with text and the time on a terminal, from half a
// second on until done is called. text is called from another goroutine.
func (t *Terminal) Progress(text func() string) (done func()) {
	if !t.Watched() {
		return func() {}
	}
	start := time.Now()
	stop := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for wait := progressDelay; ; wait = progressInterval {
			select {
			case <-stop:
				t.setStatus("")
				return
			case <-time.After(wait):
				t.setStatus(fmt.Sprintf("%s, %s", text(), Elapsed(time.Since(start))))
			}
		}
	})
	return func() { close(stop); drawing.Wait() }
}

func (t *Terminal) setStatus(text string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if text == "" {
		t.clearStatus()
		return
	}
	text = source.Printable(text)
	if width := t.err.width(); width > 0 {
		text = runewidth.Truncate(text, width-1, "") // a line that wraps cannot be rewritten
	}
	fmt.Fprint(t.err, eraseLine+t.err.paint(Faint, text))
	t.status = true
}

func (t *Terminal) clearStatus() {
	if t.status {
		fmt.Fprint(t.err, eraseLine)
		t.status = false
	}
}
