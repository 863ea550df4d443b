package gxl

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/hypercover/hypercover/engine/source"
)

const (
	// MaxDepth is the limit on the nesting of elements. A rule needs 8 levels.
	MaxDepth = 100
	// MaxElements is the limit on the elements of a file.
	MaxElements = 2_000_000

	space = " \t\r\n" // XML's white space
)

// element is an XML element. Names have no prefix, and are compared in lower case.
type element struct {
	name     string
	written  string // the name in the file's letter case
	line     int
	attrs    []xml.Attr
	children []*element
	text     []byte // empty unless there is more than white space
	textLine int
	indent   []byte // the white space before the text of a <string>
}

// attr returns the value of an XML attribute without the white space around it, or "".
func (e *element) attr(name string) (value string) {
	for _, a := range e.attrs {
		if strings.EqualFold(a.Name.Local, name) && a.Name.Space != "xmlns" {
			if value = strings.Trim(a.Value, space); a.Name.Space == "" {
				break
			}
		}
	}
	return value
}

// tree parses the file. With rootOnly it stops after the first tag.
func (r *reader) tree(rootOnly bool) *element {
	r.xml = xml.NewDecoder(strings.NewReader(r.text))
	r.xml.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	document := &element{}
	open := []*element{document}
	for count := 0; r.err == nil; {
		line, _ := r.xml.InputPos()
		top := open[len(open)-1]
		token, err := r.xml.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			r.malformed(err, top)
		}
		switch t := token.(type) {
		case xml.StartElement:
			e := r.start(t, line)
			switch count++; {
			case rootOnly:
				return e
			case len(open) > MaxDepth:
				r.fail(line, "elements are nested deeper than the limit of %d", MaxDepth)
			case count > MaxElements:
				r.fail(line, "the file has more than the limit of %d elements", MaxElements)
			case top == document && count > 1:
				r.fail(line, "<%s> follows the end of <%s>, and an XML file has one root; put everything inside one", e.written, top.children[0].written)
			}
			top.children, open = append(top.children, e), append(open, e)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			top.addText(t, line)
		case xml.Directive:
			if count > 0 || r.xml.Entity != nil || !strings.HasPrefix(strings.ToUpper(string(t)), "DOCTYPE") {
				r.fail(line, `this "<!" starts no comment and no DOCTYPE; a comment is written <!-- like this -->`)
			}
			r.doctype(line, string(t))
		}
	}
	if len(document.children) == 0 {
		r.fail(document.textLine, "the file holds no XML; GTXL starts with <gts>, and GXL with <gxl>")
		return document
	}
	if len(document.text) > 0 {
		r.fail(document.textLine, "there is text outside <%s>; remove it, or make it a <!-- comment -->", document.children[0].written)
	}
	return document.children[0]
}

func (e *element) addText(text []byte, line int) {
	if len(e.text) == 0 {
		for ; len(text) > 0 && strings.IndexByte(space, text[0]) >= 0; text = text[1:] {
			if text[0] == '\n' {
				line++
			}
			if e.name == "string" {
				e.indent = append(e.indent, text[0])
			}
		}
		e.textLine = line
	}
	e.text = append(e.text, text...)
}

func (r *reader) start(t xml.StartElement, line int) *element {
	const maxAttributes = 100
	e := &element{name: strings.ToLower(t.Name.Local), written: t.Name.Local, line: line, attrs: t.Attr}
	if len(t.Attr) > maxAttributes {
		r.fail(line, "<%s> has more than the limit of %d attributes", e.written, maxAttributes)
		return e
	}
	for i, a := range t.Attr {
		for _, b := range t.Attr[:i] {
			if a.Name.Space == b.Name.Space && strings.EqualFold(a.Name.Local, b.Name.Local) {
				r.fail(line, "<%s> has the attribute %s twice; remove one", e.written, a.Name.Local)
			}
		}
	}
	return e
}

// malformed rewords an error of the XML parser.
func (r *reader) malformed(err error, inside *element) {
	line, _ := r.xml.InputPos()
	message := strings.TrimPrefix(err.Error(), "xml: ")
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		message = syntax.Msg
	}
	entity, isEntity := strings.CutPrefix(message, "invalid character entity ")
	switch {
	case strings.Contains(message, "unexpected EOF") && inside.line > 0:
		r.fail(line, "the file ends inside <%s> of line %d; it is cut off, or a closing tag is missing", inside.written, inside.line)
	case strings.Contains(message, "unexpected EOF"):
		r.fail(line, "the file ends inside a tag or a comment; it is cut off")
	case isEntity:
		r.fail(line, `the entity %s cannot be expanded: only plain text that the file itself declares can; write the text itself, or &amp; for "&"`, source.Printable(entity))
	case strings.Contains(message, "closed by"):
		r.fail(line, "this is not well-formed XML: %s; it was opened in line %d", source.Printable(message), inside.line)
	default:
		r.fail(line, "this is not well-formed XML: %s", source.Printable(message))
	}
}
