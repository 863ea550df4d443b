package terminal

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/hypercover/hypercover/engine/source"
)

// Style is a way to paint text, where colour is wanted.
type Style string

// The styles. No meaning rests on them alone.
const (
	Plain    Style = ""
	Strong   Style = "1"
	Faint    Style = "2"
	Bad      Style = "1;31"
	Good     Style = "1;32"
	Doubtful Style = "1;33"
	removed  Style = "31"
	added    Style = "32"
	merged   Style = "36"
)

func (s screen) paint(style Style, text string) string {
	if !s.colour || style == Plain || text == "" {
		return text
	}
	return "\x1b[" + string(style) + "m" + text + "\x1b[0m"
}

// Paint styles printable text for standard output.
func (t *Terminal) Paint(style Style, text string) string { return t.out.paint(style, text) }

// word is printable text within which a line does not break.
type word struct {
	text  string
	style Style
	gap   int // further spaces before it
}

func words(text string) []word { return styled(Plain, strings.Split(source.Printable(text), " ")) }

func styled(style Style, texts []string) []word {
	list := make([]word, len(texts))
	for i, text := range texts {
		list[i] = word{text: text, style: style}
	}
	return list
}

// columns returns the width of printable text.
func columns(text string) int {
	for i := range len(text) {
		if text[i] >= 0x80 {
			return runewidth.StringWidth(text)
		}
	}
	return len(text)
}

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }

// flow writes a line to standard output.
func (t *Terminal) flow(head string, indent int, list []word) {
	_, _ = t.Out.Write(t.out.line(t.Out.AvailableBuffer(), head, indent, list))
}

// line appends head, which is indent columns wide, and the words. On a
// terminal, those that do not fit go on below the first.
func (s screen) line(line []byte, head string, indent int, list []word) []byte {
	const narrowest = 20
	width := s.width()
	line, column := append(line, head...), indent
	for i, w := range list {
		gap, wide := w.gap+1, columns(w.text)
		if i == 0 {
			gap = 0
		} else if width >= indent+narrowest && column+gap+wide > width {
			line, column, gap = append(line, '\n'), 0, indent
		}
		line = append(append(line, spaces(gap)...), s.paint(w.style, w.text)...)
		column += gap + wide
	}
	return append(line, '\n')
}

// Cell is an entry of a table.
type Cell struct {
	Text  string
	Style Style
	Right bool // aligned to the right
}

// Table writes rows of cells in columns.
func (t *Terminal) Table(rows [][]Cell) {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], columns(source.Printable(cell.Text)))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			text := source.Printable(cell.Text)
			parts := []string{t.Paint(cell.Style, text), spaces(widths[i] - columns(text))}
			if cell.Right {
				slices.Reverse(parts)
			}
			line.WriteString(parts[0] + parts[1] + "  ")
		}
		fmt.Fprintln(t.Out, strings.TrimRight(line.String(), " "))
	}
}

// Number writes n with commas between its thousands.
func Number(n int) string {
	text := strconv.Itoa(n)
	for at := len(text) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Count writes n things, given the name of one whose plural takes an s.
func Count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return Number(n) + " " + thing + "s"
}

// Command joins words into a line that a POSIX shell splits into the same words.
func Command(args ...string) string {
	special := func(r rune) bool {
		return !strings.ContainsRune("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@", r)
	}
	quoted := slices.Clone(args)
	for i, arg := range args {
		if arg == "" || strings.ContainsFunc(arg, special) || arg[0] == '=' || i == 0 && strings.Contains(arg, "=") {
			quoted[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
