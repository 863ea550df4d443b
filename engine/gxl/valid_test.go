package gxl_test

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/gxl"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// awkward has names that repeat between graphs, and names that are no ids to XML.
var awkward = enginetest.Graphs("E(a,b) E(a,b) E(b,b) A(a) x", "E(b,a) Done() T(a,1,鍵) 'has <right>'(1,e1)", "E(µ,µs)", "")

// invalidities returns what xmllint finds wrong with a file under one of Uncover's DTDs.
func invalidities(t *testing.T, dtd string, file *bytes.Buffer) []string {
	t.Helper()
	lint := exec.Command(enginetest.Program(t, "xmllint"), "--noout", "--nonet", "--dtdvalid", filepath.Join(enginetest.Corpus(t), "uncover", dtd), "-")
	lint.Stdin = file
	said, err := lint.CombinedOutput()
	found := regexp.MustCompile(`error : .*`).FindAllString(string(said), -1)
	if (err != nil) != (found != nil) {
		t.Fatalf("xmllint: %v\n%s", err, said)
	}
	return found
}

func TestWrittenFilesAreValid(t *testing.T) {
	withPart := func(part string) *bytes.Buffer {
		sys := &system.System{Name: "two words", Initial: awkward}
		for range 2 {
			rule, err := notation.ParseRule(notation.RuleText{Name: "1 rule", Main: "A(a) => A(a) E(a,b)", Forall: []string{part}})
			if err != nil {
				t.Fatal(err)
			}
			sys.Rules = append(sys.Rules, rule)
		}
		sys.Rules = append(sys.Rules, []*rewrite.Rule{enginetest.Rule("none", "=>"), enginetest.Rule("merge", "E(a,b) => a=b")}...)
		enginetest.SameSystem(t, roundTrip(t, sys), sys)
		var file bytes.Buffer
		if err := gxl.WriteSystem(&file, sys); err != nil {
			t.Fatal(err)
		}
		return &file
	}
	if found := invalidities(t, "gtxl-modified.dtd", withPart("E(a,c) => a")); found != nil {
		t.Errorf("GTXL: %q", found)
	}
	// Uncover needs the two sides of a part to share an id, against its own DTD.
	if got, want := strings.Join(invalidities(t, "gtxl-modified.dtd", withPart("E(a,c) => E(c,a)")), "\n"),
		"error : ID rule1_forall1 already defined\nerror : ID rule2_forall1 already defined"; got != want {
		t.Errorf("GTXL with parts that keep something:\n%s", got)
	}
	var file bytes.Buffer
	if err := gxl.WriteGraphs(&file, awkward); err != nil {
		t.Fatal(err)
	}
	if got, _ := readGraphs(t, file.String()); !strings.HasPrefix(got, notation.Graph(awkward[0])+" | "+notation.Graph(awkward[1])) {
		t.Errorf("the names were lost: %s", got)
	}
	if found := invalidities(t, "gxl-1.0.dtd", &file); found != nil {
		t.Errorf("GXL: %q", found)
	}
}

func TestGraphvizKeepsBinaryEdges(t *testing.T) {
	var file bytes.Buffer
	if err := gxl.WriteGraphs(&file, enginetest.Graphs("E(a,b) A(a) E(a,b) E(b,b) T(a,b,b) 'has <right>'(1,e1)")); err != nil {
		t.Fatal(err)
	}
	convert := exec.Command(enginetest.Program(t, "gxl2gv"))
	list := exec.Command(enginetest.Program(t, "gvpr"), `E { printf("%s(%s,%s) ", $.label, $.tail.name, $.head.name) }`)
	convert.Stdin = &file
	dot, err := convert.Output()
	if err != nil {
		t.Fatal(err)
	}
	list.Stdin = bytes.NewReader(dot)
	if got, err := list.Output(); err != nil || strings.ReplaceAll(string(got), "graph1.", "") != "E(a,b) E(a,b) E(b,b) has <right>(1,e1) " {
		t.Errorf("got %q and %v from\n%s", got, err, dot)
	}
}

func TestOtherProgramsValues(t *testing.T) {
	const values = `<node id="a"><attr name="x"><Integer>3</Integer></attr><attr name="y"><attr name="unit"><String>m</String></attr><double>1.5</double></attr></node>
		<edge from="a" to="a"><attr name="label"><Integer>7</Integer></attr></edge>
		<edge from="a" to="a"><attr name="label"><attr name="language"><string>en</string></attr><string>E</string></attr></edge>
		<edge from="a" to="a"><attr name="label"><type href="#text"/><Double>0.5</Double></attr></edge>`
	got, warnings := readGraphs(t, gxlOf(values))
	if want := "7(a,a) E(a,a) '0.5'(a,a)"; got != want || len(warnings) != 3 {
		t.Errorf("got %s with %q, want %s and a warning for x, y and language", got, warnings, want)
	}
}

func TestGrooveRemarksDoNotCount(t *testing.T) {
	items := nodes("a", "b", "note")
	for _, e := range [][3]string{
		{"a", "a", ""}, {"a", "b", "next"}, {"a", "b", "rem:why"}, {"b", "b", "rem:alone"},
		{"note", "a", "about"}, {"note", "note", "rem:"}, {"note", "note", "any text"}, {"b", "note", "see"},
	} {
		items += "\n" + `<edge from="` + e[0] + `" to="` + e[1] + `">` + label(e[2]) + "</edge>"
	}
	for file, xml := range map[string]string{
		"role.gxl":    `<gxl><graph role="graph">` + items + "</graph></gxl>",
		"version.gxl": gxlOf(`<attr name="$version"><string>curly</string></attr>` + items),
		"old.GST":     gxlOf(items),
	} {
		if graphs, _, err := gxl.ParseGraphs(file, []byte(xml)); err != nil || notation.Graph(graphs[0]) != "next(a,b)" {
			t.Errorf("%s: got %v and %v", file, graphs, err)
		}
	}
	if got, _ := readGraphs(t, gxlOf(nodes("a")+`<edge from="a" to="a">`+label("rem:")+"</edge>")); got != "'rem:'(a,a)" {
		t.Errorf("in a file that is not GROOVE's, got %s", got)
	}
}
