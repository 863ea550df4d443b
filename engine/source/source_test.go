package source

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestDecodeGivesTheSameTextForEveryEncoding(t *testing.T) {
	const want = "Tür(é)\nB(x)\n"
	for name, e := range map[string]encoding.Encoding{
		"utf-8":         unicode.UTF8,
		"utf-8 marked":  unicode.UTF8BOM,
		"utf-16le":      unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"utf-16be":      unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"utf-16le bare": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"utf-16be bare": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"utf-32":        utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"windows-1252":  charmap.Windows1252,
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			data, err := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(want, "\n", end)))
			if err != nil {
				t.Fatal(err)
			}
			got, err := Decode("m.lua", data, nil)
			if err != nil || got.Content != want {
				t.Errorf("%s, %q: got %q, %v", name, end, got.Content, err)
			}
			if guessed := got.Warning != ""; guessed != (name == "windows-1252") {
				t.Errorf("%s: warning %q", name, got.Warning)
			}
		}
	}
}

func TestDecodeRefusesWhatItWouldGarble(t *testing.T) {
	for _, data := range []string{"Tür(a)\n\xFC", "\xEF\xBB\xBFa\n\xFF", "\xFF\xFEa\x00\n\x00b"} {
		if _, err := Decode("m.lua", []byte(data), nil); err == nil || !strings.HasPrefix(err.Error(), "m.lua:2: ") {
			t.Errorf("%q: got %v", data, err)
		}
	}
}

func TestReadFileKeepsToItsLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "big")
	if err := os.WriteFile(path, make([]byte, 1<<20+1), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadFile(path, 1<<20); err == nil || !strings.Contains(err.Error(), "limit of 1 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestErrorPointsAtThePlace(t *testing.T) {
	err := &Error{Position{"m.lua", 3}, "bad", "é\x1b(x", 3}
	if want := "m.lua:3: bad\n  é\\u{1b}(x\n         ^"; err.Error() != want {
		t.Errorf("got\n%s\nwant\n%s", err, want)
	}
}

func TestSuggest(t *testing.T) {
	known := []string{"rules", "errors"}
	for name, want := range map[string]string{"eror": `; did you mean "errors"?`, "bound": "; choose from rules, errors"} {
		if got := Suggest(name, known); got != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
}
