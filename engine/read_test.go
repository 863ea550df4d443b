package engine_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/source"
)

const (
	luaFile = "local hc = require \"hypercover\"\nreturn hc.system {}\n"
	gxlFile = `<gxl><graph><node id="a"/><rel><attr name="label"><string>Tür</string></attr><relend target="a"/></rel></graph><graph/></gxl>`
)

func savedFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// savedForms returns the text as editors save it.
func savedForms(t *testing.T, text string) []string {
	t.Helper()
	forms := []string{text, strings.ReplaceAll(text, "\n", "\r")}
	for _, e := range []encoding.Encoding{
		unicode.UTF8BOM, charmap.Windows1252, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		form, err := e.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
		if err != nil {
			t.Fatal(err)
		}
		forms = append(forms, form)
	}
	return forms
}

func TestSniff(t *testing.T) {
	for _, c := range []struct {
		name, content string
		want          engine.Format
	}{
		{"my model.LUA", "x = 1", engine.FormatLua},
		{"empty.lua", "", engine.FormatLua},
		{"model", luaFile, engine.FormatLua},
		{"model.lua.txt", "hc = require 'hypercover'\nreturn hc.system {}", engine.FormatLua},
		{"script", "#!/usr/bin/env hypercover\nprint(1)", engine.FormatLua},
		{"commented", "\n-- a model\n", engine.FormatLua},
		{"rules.XML", "<?xml version='1.0'?>\n<!-- <gxl> " + strings.Repeat("long ", 10_000) + "--><GTS/>", engine.FormatGTXL},
		{"rules.gxl", "<gts/>", engine.FormatGTXL},
		{"graphs.gtxl", gxlFile, engine.FormatGXL},
		{"start.gst", "\n " + gxlFile, engine.FormatGXL},
		{"saved", ` {"format": 1}`, engine.FormatResult},
		{"empty.JSON", "", engine.FormatResult},
		{"graphs.txt", "# return x.y\nU(a) W(a,b)\n", engine.FormatGraphList},
		{"keywords", "local 'a.b'(local) # x = 1\nreturn x\n", engine.FormatGraphList},
	} {
		for _, content := range savedForms(t, c.content) {
			if got, err := engine.Sniff(savedFile(t, c.name, content)); got != c.want || err != nil {
				t.Errorf("%s with %.40q: got %v and %v, want %v", c.name, content, got, err, c.want)
			}
		}
	}
}

func TestSniffRefuses(t *testing.T) {
	for words, path := range map[string]string{
		"GraphML":        savedFile(t, "g.xml", "<graphml/>"),
		"holds no XML":   savedFile(t, "g.xml", ""),
		"compressed":     savedFile(t, "g.gxl.gz", "\x1f\x8b\x08"),
		"cannot be read": filepath.Join(t.TempDir(), "absent.lua"),
	} {
		if _, err := engine.Sniff(path); err == nil || !strings.HasPrefix(err.Error(), path) || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want an error with %q", err, words)
		}
	}
}

func TestReadGraphsAsPeopleSaveThem(t *testing.T) {
	want := []*graph.Graph{enginetest.Graph("Tür(a)"), {}}
	for _, text := range []string{gxlFile, "# doors\n Tür(a) # one\n\n,\n\n"} {
		for _, content := range savedForms(t, text) {
			got, warnings, err := engine.ReadGraphs(savedFile(t, "my graphs.TXT", content))
			if guessed := strings.Contains(content, "T\xfcr"); err != nil || (warnings != nil) != guessed {
				t.Fatalf("%q: got %v with warnings %q", content, err, warnings)
			}
			enginetest.SameGraphs(t, got, want)
		}
	}
}

func TestReadGraphsRefuses(t *testing.T) {
	for _, c := range [][3]string{
		{"g.txt", "", ": the file holds no graph"},
		{"g.txt", "# nothing\n", ": the file holds no graph"},
		{"g.xml", "\n", ": the file holds no XML"},
		{"g.txt", "A(x)\n\nA(x\n", `:3: this "(" is never closed`},
		{"g.txt", "A(x)\n# two\nB() A(x,y)\n", ":3: label A has 2 nodes here, but 1 in line 1"},
		{"g.txt", "<gts/>", ":1: this is a GTXL file"},
		{"g.txt", luaFile, ": this is a Lua file"},
		{"g.txt", `{"format": 1}`, ": this looks like JSON"},
	} {
		path := savedFile(t, c[0], c[1])
		if _, _, err := engine.ReadGraphs(path); err == nil || !strings.HasPrefix(err.Error(), path+c[2]) {
			t.Errorf("%q: got %v, want %q", c[1], err, c[2])
		}
	}
}

func TestReadGraphsRefusesAHugeFile(t *testing.T) {
	path := savedFile(t, "huge.xml", "<gxl>")
	if err := os.Truncate(path, source.MaxFileSize+1); err != nil {
		t.Fatal(err)
	}
	if _, _, err := engine.ReadGraphs(path); err == nil || !strings.Contains(err.Error(), "larger than the limit") {
		t.Errorf("got %v", err)
	}
}
