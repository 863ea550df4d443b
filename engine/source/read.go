package source

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxFileSize is the limit on a model, a graph list or an XML file, in bytes.
const MaxFileSize = 64 << 20

// ReadFile returns the bytes of a file of at most limit bytes.
func ReadFile(path string, limit int64) ([]byte, error) {
	at := Position{File: path}
	tooLarge := Errorf(at, "the file is larger than the limit of %d MiB", limit>>20)
	if IsStandardInput(path) {
		data, err := readStandardInput()
		if err != nil {
			return nil, Errorf(at, "cannot be read: %v", cause(err))
		} else if int64(len(data)) > limit {
			return nil, tooLarge
		}
		return data, nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, Errorf(at, "cannot be read: %v", cause(err))
	}
	defer func() { _ = f.Close() }()
	var data bytes.Buffer
	if info, err := f.Stat(); err == nil && info.Size() > limit {
		return nil, tooLarge
	} else if err == nil {
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	if _, err := data.ReadFrom(io.LimitReader(f, limit+1)); err != nil {
		return nil, Errorf(at, "cannot be read: %v", cause(err))
	}
	if int64(data.Len()) > limit {
		return nil, tooLarge
	}
	return data.Bytes(), nil
}

func cause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// Text is a decoded file: UTF-8 without a byte-order mark, lines ended by "\n".
type Text struct {
	Content string
	Warning string // set when the encoding had to be guessed
}

// ReadText reads and decodes a file of at most MaxFileSize bytes.
func ReadText(path string) (Text, error) {
	data, err := ReadFile(path, MaxFileSize)
	if err != nil {
		return Text{}, err
	}
	return Decode(path, data, nil)
}

// Decode turns the bytes of the named file into text. A byte-order mark or the
// zero bytes of UTF-16 decide first, then the declared encoding, which may be
// nil. What is left is UTF-8 if any of it beyond ASCII is, and otherwise Windows-1252.
func Decode(name string, data []byte, declared encoding.Encoding) (Text, error) {
	var text Text
	chosen := marked(data)
	if chosen == nil {
		chosen = declared
	}
	switch {
	case chosen != nil || utf8.Valid(data):
	case bytes.ContainsFunc(data, func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError }):
		chosen = unicode.UTF8BOM // refused below: a code page would garble the labels that are UTF-8
	default:
		chosen = charmap.Windows1252
		text.Warning = Errorf(Position{name, firstInvalidLine(data)},
			"the file is not UTF-8 and was read as Windows-1252; save it as UTF-8 if names look wrong").Error()
	}
	if chosen != nil {
		decoded, err := chosen.NewDecoder().Bytes(data)
		if err != nil {
			return Text{}, Errorf(Position{File: name}, "cannot be decoded: %v; save it as UTF-8", err)
		}
		// Decoders put U+FFFD for what they cannot read, which would make different labels equal.
		if at := bytes.IndexRune(decoded, utf8.RuneError); at >= 0 && (chosen != unicode.UTF8BOM || !utf8.Valid(data)) {
			return Text{}, Errorf(Position{name, lineAt(decoded, at)},
				"this line is not in the file's encoding, or the file is cut off; save it as UTF-8")
		}
		data = decoded
	}
	text.Content = strings.TrimPrefix(string(data), "\uFEFF")
	if strings.Contains(text.Content, "\r") {
		text.Content = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text.Content)
	}
	return text, nil
}

// marked returns the encoding that the first bytes give away, or nil.
func marked(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xEF\xBB\xBF"):
		return unicode.UTF8BOM
	case starts("\xFF\xFE\x00\x00"), starts("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xFF\xFE"), len(data) >= 2 && data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xFE\xFF"), len(data) >= 2 && data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

func firstInvalidLine(data []byte) int {
	at := 0
	for at < len(data) {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		at += size
	}
	return lineAt(data, at)
}

func lineAt(data []byte, offset int) int { return 1 + bytes.Count(data[:offset], []byte("\n")) }
