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
	hundredths := 0
	for _, r := range line {
		regular, bold := runeWidth(r)
		if hundredths += regular; t.Bold {
			hundredths += bold - regular
		}
	}
	const hinting = 1.02 // small text is measured in whole pixels
	return float64(hundredths) / 100 * hinting * t.Size
}

// runeWidth is a character's width in hundredths of the font size, rounded up. It is
// that in DejaVu Sans, the widest of the fonts that commonly stand in for Helvetica.
func runeWidth(r rune) (regular, bold int) {
	switch {
	case r == '\n' || r > '~' && unicode.Is(unicode.Mn, r):
		return 0, 0
	case r == '\t':
		return 260, 280
	case r >= 0x2e80:
		return 120, 120
	}
	for _, class := range [...]struct {
		runes         string
		regular, bold int
	}{
		{"'ijl", 28, 35}, {" ,.I", 32, 38}, {"aeoTFPY", 62, 70}, {"()[]!frt-/:;\\|", 40, 47}, {`csz?"*_J` + "`", 54, 59}, {"kvxyL", 59, 66},
		{"bdghnpqu0123456789ES${}", 64, 71}, {"ABCKRVXZ", 70, 77}, {"DGHNOQU", 78, 84}, {"mW%@…", 100, 108}, {"wM&★", 90, 98},
	} {
		if strings.ContainsRune(class.runes, r) {
			return class.regular, class.bold
		}
	}
	return 84, 88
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
