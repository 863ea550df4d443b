package scene

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hypercover/hypercover/engine/source"
)

// Text is lines of text in one font.
type Text struct {
	Content string // as Legible returns it
	Size    float64
	Bold    bool
	Colour  Colour
}

// Legible makes text from a model fit for a picture: it spells out what cannot
// be shown, and cuts what is beyond limit characters. Tabs and line breaks stay.
func Legible(text string, limit int) string {
	plain := len(text) <= limit
	for i := 0; plain && i < len(text); i++ {
		plain = ' ' <= text[i] && text[i] <= '~'
	}
	if plain {
		return text
	}
	var out strings.Builder
	count := 0
	for _, r := range text {
		switch count++; {
		case count > limit:
			return out.String() + "…"
		case r == '\t' || r == '\n':
			out.WriteRune(r)
		case r&0xfffe == 0xfffe || r == '\u2028' || r == '\u2029': // XML or Pango cannot hold these
			out.WriteRune(utf8.RuneError)
		default:
			out.WriteString(source.Printable(string(r)))
		}
	}
	return out.String()
}

// lineHeight is in units of the font size.
const lineHeight = 1.2

// Extent estimates the room that the text takes.
func (t Text) Extent() Point {
	var size Point
	for line := range strings.SplitSeq(t.Content, "\n") {
		size = Point{X: max(size.X, t.width(line)), Y: size.Y + lineHeight*t.Size}
	}
	return size
}

func (t Text) width(line string) float64 {
	ems := 0.0
	for _, r := range line {
		ems += runeWidth(r)
	}
	if t.Bold {
		ems *= 1.08
	}
	return ems * t.Size
}

// runeWidth is a little above the width in Helvetica, in units of the font size.
func runeWidth(r rune) float64 {
	switch {
	case r == '\n':
		return 0
	case r == '\t':
		return 2.5
	case r >= 0x2e80 || r == '…':
		return 1.1
	case r == '−':
		return 0.6
	case r > '~':
		if unicode.Is(unicode.Mn, r) {
			return 0
		}
		return 0.7
	case strings.IndexByte(" !'(),-./:;I[\\]fijlrt|", byte(r)) >= 0:
		return 0.32
	case strings.IndexByte("%@MWmw", byte(r)) >= 0:
		return 0.93
	case 'A' <= r && r <= 'Z':
		return 0.74
	}
	return 0.58
}

// Wrapped breaks the text at spaces, where that keeps its lines within width.
func (t Text) Wrapped(width float64) Text {
	var out strings.Builder
	for line := range strings.Lines(t.Content) {
		used := 0.0
		for word := range strings.SplitSeq(line, " ") {
			wide := t.width(word)
			if used > 0 && used+wide > width {
				out.WriteByte('\n')
				used = 0
			} else if used > 0 {
				out.WriteByte(' ')
			}
			out.WriteString(word)
			used += wide + t.width(" ")
		}
	}
	t.Content = out.String()
	return t
}

// Block returns the text as a paragraph.
func (t Text) Block() Block {
	if t.Content == "" {
		return Block{}
	}
	size := t.Extent()
	return Block{Size: size, Shapes: []Shape{{Form: Paragraph, Centre: size.Times(0.5), Size: size, Text: t}}}
}
