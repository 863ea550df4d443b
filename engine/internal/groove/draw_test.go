package groove_test

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/internal/groove"
	"github.com/hypercover/hypercover/engine/system"
)

// files is a grammar: each graph as for draw, and any other file as it is.
type files map[string]string

var item = regexp.MustCompile(`^(.*)\((\w+)(?:,(\w+))?\)$`)

// draw writes a graph as GROOVE stores it. "del:a(x,y)" is an edge with the label "del:a", "del:(x)"
// is a loop, and "priority=1" is an attribute of the graph. A "~" stands for a space.
func draw(text string) string {
	var head, edges strings.Builder
	seen := map[string]bool{"": true}
	for word := range strings.FieldsSeq(text) {
		parts := item.FindStringSubmatch(strings.ReplaceAll(word, "~", " "))
		if parts == nil {
			name, value, _ := strings.Cut(word, "=")
			fmt.Fprintf(&head, "<attr name=%q><string>%s</string></attr>\n", name, value)
			continue
		}
		for _, node := range parts[2:] {
			if !seen[node] {
				seen[node] = true
				fmt.Fprintf(&head, "<node id=%q/>\n", node)
			}
		}
		if parts[3] == "" {
			parts[3] = parts[2]
		}
		fmt.Fprintf(&edges, "<edge from=%q to=%q><attr name=\"label\"><string>%s</string></attr></edge>\n", parts[2], parts[3], html.EscapeString(parts[1]))
	}
	return "<gxl><graph id=\"g\">\n" + head.String() + edges.String() + "</graph></gxl>\n"
}

func (f files) content(name string) string {
	if ext := filepath.Ext(name); (ext == ".gpr" || ext == ".gst" || ext == ".gty") && !strings.HasPrefix(f[name], "<") {
		return draw(f[name])
	}
	return f[name]
}

// save writes the files into a new folder, and returns that.
func (f files) save(t *testing.T) string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "g.gps")
	for name := range f {
		path := filepath.Join(folder, name)
		must(t, os.MkdirAll(filepath.Dir(path), 0o755))
		must(t, os.WriteFile(path, []byte(f.content(name)), 0o644))
	}
	return folder
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func translate(path string, q groove.Question, start ...string) (*system.System, error) {
	g, err := groove.Read(path, groove.Start{Names: start})
	if err != nil {
		return nil, err
	}
	return g.Translate(q)
}

func (f files) system(t *testing.T, q groove.Question) *system.System {
	t.Helper()
	sys, err := translate(f.save(t), q)
	must(t, err)
	must(t, sys.Validate())
	return sys
}

// hierarchy has the types B and C below A, and D below both.
const hierarchy = "type:A(a) type:B(b) type:C(c) type:D(d) sub:(b,a) sub:(c,a) sub:(d,b) sub:(d,c) e(a) flag:f(a)"

const (
	typed     = "typeGraph=type\n"
	injective = "matchInjective=true\n"
)
