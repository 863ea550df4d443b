package gxl

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"

	"github.com/hypercover/hypercover/engine/source"
)

// decode returns the text of an XML file, less its declaration. Editors change
// an encoding and leave the declaration alone, so the bytes have the last word.
func decode(file string, data []byte) (source.Text, error) {
	var declared encoding.Encoding
	var warning string
	at := source.Position{File: file, Line: 1}
	switch name := declaredEncoding(data); {
	case name == "" || strings.HasPrefix(strings.ToLower(name), "utf") || strings.HasSuffix(strings.ToLower(name), "ascii"):
	case !bytes.ContainsFunc(data, func(r rune) bool { return r >= utf8.RuneSelf }):
	case utf8.Valid(data): // as gv2gxl writes it
		warning = source.Errorf(at, "the file declares the encoding %s, but is valid UTF-8 and was read as that; declare UTF-8", name).Error()
	default:
		if declared = codePage(name); declared == nil {
			return source.Text{}, source.Errorf(at, "the encoding %q is not known; save the file as UTF-8", name)
		}
	}
	text, err := source.Decode(file, data, declared)
	if warning != "" {
		text.Warning = warning
	}
	// The XML parser would act on the declaration again.
	if start := strings.TrimLeft(text.Content, space); strings.HasPrefix(start, "<?xml ") {
		if _, rest, ok := strings.Cut(start, "?>"); ok && !strings.Contains(start[1:len(start)-len(rest)], "<") {
			text.Content = strings.Repeat("\n", strings.Count(text.Content[:len(text.Content)-len(rest)], "\n")) + rest
		}
	}
	return text, err
}

// declaredEncoding returns the encoding in the XML declaration, if the file starts with one in ASCII.
func declaredEncoding(data []byte) string {
	declaration, _, _ := bytes.Cut(bytes.TrimLeft(data, space), []byte(">"))
	_, rest, ok := strings.Cut(string(declaration), "encoding")
	if !ok || !bytes.HasPrefix(declaration, []byte("<?xml")) {
		return ""
	}
	name, _, _ := strings.Cut(strings.ReplaceAll(strings.TrimLeft(rest, space+`="'`), "'", `"`), `"`)
	return name
}

// codePage returns the named encoding, or nil. The indexes of x/text would do, but slow down every start.
func codePage(name string) encoding.Encoding {
	loose := strings.NewReplacer(" ", "", "-", "", "_", "", "windows", "", "ibm", "", "code page", "", "cp", "")
	key := func(name string) string { return loose.Replace(strings.ToLower(name)) }
	switch name = key(name); name {
	case "iso88591", "latin1": // Editors on Windows put € and curly quotes where it has control codes.
		return charmap.Windows1252
	case "latin2":
		return charmap.ISO8859_2
	case "latin9":
		return charmap.ISO8859_15
	case "gb2312", "936":
		return simplifiedchinese.GBK
	case "31j", "932", "sjis":
		return japanese.ShiftJIS
	}
	for _, e := range slices.Concat(charmap.All, japanese.All, korean.All, simplifiedchinese.All, traditionalchinese.All) {
		if key(fmt.Sprint(e)) == name {
			return e
		}
	}
	return nil
}
