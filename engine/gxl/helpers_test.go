package gxl_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/gxl"
	"github.com/hypercover/hypercover/engine/notation"
)

// These write XML in which each node, edge, side and pair starts a line.

func label(text string) string { return `<attr name="label"><string>` + text + `</string></attr>` }

func nodes(ids ...string) (xml string) {
	for _, id := range ids {
		xml += "\n<node id=\"" + id + "\"/>"
	}
	return xml
}

func rel(id, name string, ends ...string) string {
	xml := "\n<rel id=\"" + id + "\">" + label(name)
	for i, end := range ends {
		xml += fmt.Sprintf(`<relend target="%s" startorder="%d"/>`, end, i)
	}
	return xml + "</rel>"
}

func graphOf(items string) string { return `<graph id="g">` + items + "</graph>" }

func gxlOf(items string) string { return "<gxl>" + graphOf(items) + "</gxl>" }

func quantification(id string, refs ...string) string {
	xml := "\n<quantification id=\"" + id + "\">"
	for _, ref := range refs {
		xml += `<elem ref="` + ref + `"/>`
	}
	return xml + "</quantification>"
}

// gtsOf writes one rule. The pairs are written "from>to", or just "id" for the same on both sides.
func gtsOf(left, right, pairs string) string {
	xml := "<gts id=\"s\"><rule id=\"r\">\n<lhs><rulegraph>" + left + "</rulegraph></lhs>\n<rhs><rulegraph>" + right + "</rulegraph></rhs><mapping>"
	for pair := range strings.FieldsSeq(pairs) {
		from, to, ok := strings.Cut(pair, ">")
		if !ok {
			to = from
		}
		xml += fmt.Sprintf("\n<mapelem from=%q to=%q/>", from, to)
	}
	return xml + "</mapping></rule></gts>"
}

// readGraphs returns the graphs of a GXL text in the notation, joined by " | ".
func readGraphs(t *testing.T, xml string) (graphs string, warnings []string) {
	t.Helper()
	read, warnings, err := gxl.ParseGraphs("in.xml", []byte(xml))
	if err != nil {
		t.Fatal(err)
	}
	var texts []string
	for _, g := range read {
		texts = append(texts, notation.Graph(g))
	}
	return strings.Join(texts, " | "), warnings
}

// refusal is a file, and the line and some words of the error that it must give.
type refusal struct {
	xml   string
	line  int
	words string
}

func testRefusals(t *testing.T, cases map[string]refusal, parse func(data []byte) error) {
	t.Helper()
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			err := parse([]byte(c.xml))
			if err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("in.xml:%d: ", c.line)) || !strings.Contains(err.Error(), c.words) {
				t.Errorf("got %v, want an error in line %d with %q", err, c.line, c.words)
			}
		})
	}
}
