package gxl

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/hypercover/hypercover/engine/source"
)

// decode returns the text of an XML file, less its declaration. Editors change
// an encoding and leave the declaration alone, so the bytes have the last word.
func decode(file string, data []byte) (source.Text, error) {
	var declared encoding.Encoding
	var warning string
	at := source.Position{File: file, Line: 1}
	switch name := declaredEncoding(data); {
	case name == "" || strings.HasPrefix(strings.ToLower(name), "utf"):
	case !bytes.ContainsFunc(data, func(r rune) bool { return r >= utf8.RuneSelf || r == '\x1b' }):
	case utf8.Valid(data) && !bytes.Contains(data, []byte("\x1b")):
		warning = source.Errorf(at, "the file declares the encoding %s, but is valid UTF-8 and was read as that; declare UTF-8", name).Error()
	default:
		var err error
		if declared, err = htmlindex.Get(name); err != nil {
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

const maxEntities = 100

// doctype takes the entities that stand for plain text from the file's own
// DOCTYPE. Nothing that a DOCTYPE points to is ever opened.
func (r *reader) doctype(line int, directive string) {
	if !strings.Contains(directive, "<!") {
		return
	}
	for _, m := range regexp.MustCompile(`(?i)\b(edgemode|isdirected|startorder|approach|from|to|target)\s+(?:\([^)]*\)|\w+)\s+(?:#FIXED\s+)?["']([^"']*)`).FindAllStringSubmatch(directive, -1) {
		if m[1] != "edgemode" || m[2] != "directed" {
			r.fail(line, "the DOCTYPE gives %s a default value, and defaults are not applied; write it on each element", m[1])
		}
	}
	r.xml.Entity = map[string]string{}
	expanded := 0
	for _, m := range regexp.MustCompile(`<!ENTITY\s+([\w.-]+)\s+(?:"([^"<&%]*)"|'([^'<&%]*)'|)`).FindAllStringSubmatchIndex(directive, maxEntities) {
		name, from, to := directive[m[2]:m[3]], max(m[4], m[6]), max(m[5], m[7])
		if from < 0 || strings.Count(directive, "ENTITY "+name+" ") > 1 {
			continue
		}
		r.xml.Entity[name] = directive[from:to]
		if expanded += (to - from) * strings.Count(r.text, "&"+name+";"); expanded > source.MaxFileSize {
			r.fail(line, "with its entities written out, the file is larger than the limit of %d MiB", source.MaxFileSize>>20)
			return
		}
	}
}
