// Package prompt reads the REPL's input: with line editing, completion and
// history from a terminal, and plainly from anything else.
package prompt

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/peterh/liner"
	"golang.org/x/term"

	"github.com/hypercover/hypercover/export"
)

// Input is standard input, read in chunks of one or more lines.
type Input struct {
	plain *bufio.Reader // if there is no editor

	editor          *liner.State
	relay           func() (stop func())
	normal, editing liner.ModeApplier // evaluations get the terminal as it was
	history         string            // a file, or empty
}

// Open starts to read. complete returns the lines that a begun line can become.
func Open(complete func(begun string) []string) *Input {
	if !term.IsTerminal(int(os.Stdin.Fd())) || !term.IsTerminal(int(os.Stdout.Fd())) {
		return &Input{plain: bufio.NewReader(os.Stdin)}
	}
	in := &Input{}
	in.normal, _ = liner.TerminalMode()
	in.editor, in.relay = newEditor()
	in.editing, _ = liner.TerminalMode()
	in.editor.SetCtrlCAborts(true)
	in.editor.SetMultiLineMode(true)
	in.editor.SetTabCompletionStyle(liner.TabPrints)
	in.editor.SetWordCompleter(func(line string, cursor int) (string, []string, string) {
		head, name, tail := splitAtName([]rune(line), cursor)
		names := complete(head + name)
		for i, whole := range names {
			names[i] = strings.TrimPrefix(whole, head)
		}
		return head, names, tail
	})
	if cache, err := os.UserCacheDir(); err == nil {
		in.history = filepath.Join(cache, "hypercover", "history")
		if text, err := os.ReadFile(in.history); err == nil {
			in.remember(string(text))
		}
	}
	return in
}

// disguisedTab stands for a tab in the editor, which has no way to hold one. It is a blank that no keyboard has.
const disguisedTab = "\u2000"

// remember adds lines to the history. The editor's own reader gives up at a long one.
func (in *Input) remember(text string) {
	for line := range strings.Lines(strings.ToValidUTF8(text, "\ufffd")) {
		if strings.TrimSpace(line) != "" {
			in.editor.AppendHistory(strings.ReplaceAll(strings.TrimRight(line, "\r\n"), "\t", disguisedTab))
		}
	}
}

// saveHistory keeps the history, if it can be written.
func (in *Input) saveHistory() {
	var lines strings.Builder
	if _, err := in.editor.WriteHistory(&lines); err == nil && in.history != "" && os.MkdirAll(filepath.Dir(in.history), 0o700) == nil {
		_ = export.WriteFile(in.history, func(w io.Writer) error {
			_, err := io.WriteString(w, strings.ReplaceAll(lines.String(), disguisedTab, "\t"))
			return err
		})
	}
}

// splitAtName cuts out the name, such as hc.orders.mi or g:no, that ends at the cursor.
func splitAtName(line []rune, cursor int) (head, name, tail string) {
	start := cursor
	for ; start > 0; start-- {
		r := line[start-1]
		concatenation := r == '.' && start > 1 && line[start-2] == '.'
		if concatenation || !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_.:", r) {
			break
		}
	}
	return string(line[:start]), string(line[start:cursor]), string(line[cursor:])
}

// Interactive reports whether a person is typing.
func (in *Input) Interactive() bool { return in.editor != nil }

// Read returns lines until they are no longer incomplete, or the input ends.
// After Ctrl-C it returns an empty chunk, and after the last chunk io.EOF.
func (in *Input) Read(incomplete func(chunk string) bool) (string, error) {
	chunk := ""
	for sign := "> "; ; sign = ">> " {
		line, err := in.line(sign)
		switch {
		case errors.Is(err, liner.ErrPromptAborted):
			return "", nil
		case errors.Is(err, io.EOF) && chunk != "":
			return chunk, nil
		case err != nil:
			return "", err
		}
		if chunk += line; !incomplete(chunk) {
			if in.editor != nil {
				in.saveHistory() // at once, since a closed window gives no time for it
			}
			return chunk, nil
		}
		chunk += "\n"
	}
}

func (in *Input) line(sign string) (string, error) {
	if in.editor == nil {
		line, err := in.plain.ReadString('\n')
		if line != "" {
			err = nil
		}
		return strings.TrimRight(strings.TrimPrefix(line, "\ufeff"), "\r\n"), err
	}
	if in.normal != nil && in.editing != nil {
		_ = in.editing.ApplyMode()
		defer func() { _ = in.normal.ApplyMode() }()
	}
	stop := in.relay()
	line, err := in.editor.Prompt(sign)
	stop()
	if errors.Is(err, io.EOF) {
		fmt.Println()
	}
	in.remember(line)
	return strings.ReplaceAll(line, disguisedTab, "\t"), err
}

// Close gives the terminal back.
func (in *Input) Close() {
	if in.editor != nil {
		_ = in.editor.Close()
	}
}
