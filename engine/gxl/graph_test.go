package gxl_test

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/gxl"
)

var (
	ab   = nodes("a", "b")
	edge = `<edge from="a" to="b">` + label("W") + "</edge>"
)

var graphFiles = map[string]struct{ xml, want string }{
	"rel":                   {gxlOf(ab + rel("e", "W", "a", "b")), "W(a,b)"},
	"edge without id":       {gxlOf(ab + edge + edge), "W(a,b) W(a,b)"},
	"edge before nodes":     {gxlOf(edge + ab), "W(a,b)"},
	"no ends, bare node":    {gxlOf(nodes("a") + rel("e", "Done")), "Done() a"},
	"several graphs":        {"<gxl>" + graphOf(ab+edge) + graphOf("") + graphOf(nodes("a")) + "</gxl>", "W(a,b) |  | a"},
	"startorder decides":    {gxlOf(ab + `<rel>` + label("W") + `<relend target="b" startorder="10"/><relend target="a" startorder=" 9 "/></rel>`), "W(a,b)"},
	"one end, no order":     {gxlOf(nodes("a") + `<rel><relend target="a"/>` + label("U") + `</rel>`), "U(a)"},
	"undirected rel":        {`<gxl><graph edgemode="undirected">` + ab + rel("e", "W", "b", "a") + `</graph></gxl>`, "W(b,a)"},
	"directed all the same": {`<gxl><graph edgemode="defaultundirected">` + ab + `<edge from="a" to="b" isdirected="true">` + label("W") + `</edge></graph></gxl>`, "W(a,b)"},
	"undirected loop":       {gxlOf(nodes("a") + `<edge from="a" to="a" isdirected="false">` + label("W") + `</edge>`), "W(a,a)"},
	"letter case":           {`<GXL><Graph><NODE ID="a"/><Edge From="a" TO="a"><Attr Name="Label"><String>w</String></Attr></Edge></Graph></GXL>`, "w(a,a)"},
	"default namespace":     {`<gxl xmlns="http://example.org/gxl">` + graphOf(ab+edge) + `</gxl>`, "W(a,b)"},
	"prefixes":              {`<g:gxl xmlns:g="urn:g" xmlns:id="urn:x"><g:graph><g:node xmlns:id="urn:y" g:id="a"/></g:graph></g:gxl>`, "a"},
	"doctype":               {`<?xml version="1.1"?><!DOCTYPE gxl SYSTEM "absent.dtd"><?style sheet?>` + gxlOf(ab+edge), "W(a,b)"},
	"GXL's own default":     {`<!DOCTYPE gxl [<!ATTLIST graph edgemode (directed | undirected) "directed">]>` + gxlOf(ab+edge), "W(a,b)"},
	"entity":                {`<!DOCTYPE gxl [<!-- <!ENTITY w "no"> --><!ENTITY w "Write"><!ENTITY w "later">]>` + gxlOf(rel("e", "&w;")), "Write()"},
	"late declaration":      {"\n  <?xml version='1.0' encoding='ISO-8859-1'?>" + gxlOf(ab), "a b"},
	"comments":              {"<!-- <gts> -->" + gxlOf(ab+"<!--"+edge+"-->"+rel("e", "Wr<!-- - -->ite")) + "<!-- end -->\n", "Write() a b"},
	"CDATA and references":  {gxlOf(rel("e", "<![CDATA[<b>]]> &amp;amp; &#233;")), "'<b> &amp; é'()"},
	"white space":           {gxlOf(nodes(" a ") + rel("e", "\n\t has  right\r\n ", "a")), "'has  right'(a)"},
	"number as label":       {gxlOf(`<rel><attr name="label"><int> 7 </int></attr></rel>`), "7()"},
	"type link":             {gxlOf(ab + `<edge from="a" to="b"><type xmlns:xlink="urn:l" xlink:type="simple" xlink:href="schema.gxl#has%20right"/></edge>`), "'has right'(a,b)"},
	"undeclared xlink":      {gxlOf(`<type xlink:href="s.gxl#S"/><rel><type xlink:href="Done"/></rel>`), "Done()"},
	"label beats type":      {gxlOf(`<rel><type xlink:href="#Edge"/>` + label("Done") + `</rel>`), "Done()"},
	"ids become names":      {gxlOf(nodes("hg1n1", "a", "left fork", "_0", "add_lg_n1", "left_fork", "n7", "x/y", "größe")), "b a left_fork c d e n7 f größe"},
	"as GROOVE writes": {`<gxl xmlns="http://www.gupro.de/GXL/gxl-1.0.dtd"><graph role="graph" edgeids="false" edgemode="directed" id="start">
		<attr name="$version"><string>curly</string></attr><attr name="remark"><string/></attr>
		<node id="n0"><attr name="layout"><string>1 2 3 4</string></attr></node>
		<edge from="n0" to="n0">` + label("type:Cell") + `<attr name="layout"><string>5 6</string></attr></edge></graph></gxl>`, "'type:Cell'(n0,n0)"},
}

func TestGraphsAreReadAsWritten(t *testing.T) {
	for name, c := range graphFiles {
		t.Run(name, func(t *testing.T) {
			if got, warnings := readGraphs(t, c.xml); got != c.want || warnings != nil {
				t.Errorf("got %q with warnings %q, want %q", got, warnings, c.want)
			}
		})
	}
}

func TestEncodings(t *testing.T) {
	for _, c := range []struct {
		declared string
		actual   encoding.Encoding
		label    string
		warns    bool
	}{
		{"UTF-8", unicode.UTF8, "Größe", false},
		{"UTF-8", unicode.UTF8BOM, "Größe", false},
		{"ISO-8859-1", charmap.ISO8859_1, "Größe", false},
		{"ISO-8859-1", unicode.UTF8BOM, "Größe", false},
		{"ISO-8859-1", unicode.UTF8, "Größe", true},
		{"ISO-8859-1", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "Größe", false},
		{"UTF-16", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "Größe", false},
		{"UTF-32", utf32.UTF32(utf32.BigEndian, utf32.UseBOM), "Größe", false},
		{"UTF-16", unicode.UTF8, "Größe", false},
		{"UTF-8", charmap.Windows1252, "Größe", true},
		{"windows-1252", charmap.Windows1252, "Œuvre", false},
		{"cp1251", charmap.Windows1251, "Замок", false},
		{"KOI8-R", charmap.KOI8R, "Замок", false},
		{"iso-8859-2", charmap.ISO8859_2, "Łącze", false},
		{"IBM850", charmap.CodePage850, "Größe", false},
		{"Shift_JIS", japanese.ShiftJIS, "鍵", false},
		{"no-such-page", unicode.UTF8, "Plain", false},
	} {
		t.Run(fmt.Sprint(c.declared, " in ", c.actual), func(t *testing.T) {
			text := `<?xml version="1.0" encoding="` + c.declared + `"?>` + gxlOf(rel("e", c.label))
			data, err := c.actual.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
			if err != nil {
				t.Fatal(err)
			}
			if got, warnings := readGraphs(t, data); got != c.label+"()" || (warnings != nil) != c.warns {
				t.Errorf("got %q with warnings %q", got, warnings)
			}
		})
	}
}

func TestWhatIsIgnoredGivesOneWarning(t *testing.T) {
	weight := `<attr name="weight"><seq><int>1</int></seq></attr>`
	for words, items := range map[string]string{
		`attr "weight" of <node>`:      `<node id="a">` + weight + `</node><node id="b">` + weight + `</node>`,
		`default, "W"`:                 `<attr name="edge:label">` + "<string>W</string></attr>" + `<edge from="a" to="b"/>` + ab,
		"labels on nodes":              `<node id="a">` + label("Idle") + `</node>`,
		`node type "Place"`:            `<node id="a"><type xlink:href="#Place"/></node><node id="b"><type xlink:href="#Place"/></node>`,
		"attribute negative of <edge>": `<edge from="a" to="b" negative="true">` + label("W") + `</edge>` + ab,
		"skips a number":               `<rel>` + label("W") + `<relend target="a" startorder="0"/><relend target="b" startorder="2"/></rel>` + ab,
	} {
		if _, warnings := readGraphs(t, gxlOf("\n"+items)); len(warnings) != 1 || !strings.HasPrefix(warnings[0], "in.xml:2: ") || !strings.Contains(warnings[0], words) {
			t.Errorf("got warnings %q, want one in line 2 with %q", warnings, words)
		}
	}
}

var graphRefusals = map[string]refusal{
	"no label":          {gxlOf(ab + "\n" + `<edge id="e" from="a" to="b"/>`), 4, `edge "e" has no label`},
	"empty label":       {gxlOf(rel("e", " ")), 2, "has no label"},
	"two labels":        {gxlOf("<rel>" + label("A") + "\n" + label("B") + "</rel>"), 2, `"A" and also "B"`},
	"two values":        {gxlOf(rel("e", "A</string><string>B")), 2, "several values"},
	"list as label":     {gxlOf(`<rel><attr name="label"><seq/></attr></rel>`), 1, "<seq>"},
	"markup in a label": {gxlOf(rel("e", "A<b>B</b>")), 2, "<b> inside <string>"},
	"undirected graph":  {`<gxl><graph edgemode="undirected">` + ab + edge + `</graph></gxl>`, 3, "is undirected"},
	"undirected edge":   {gxlOf(ab + `<edge from="a" to="b" isdirected="false">` + label("W") + `</edge>`), 3, "is undirected"},
	"odd edgemode":      {`<gxl><graph edgemode="both"/></gxl>`, 1, `edgemode cannot be "both"`},
	"graph in a node":   {gxlOf(`<node id="a">` + "\n" + graphOf("") + `</node>`), 2, "nested graphs"},
	"graph in a rel":    {gxlOf(`<rel>` + label("A") + graphOf("") + `</rel>`), 1, "nested graphs"},
	"node in an attr":   {gxlOf(`<attr name="layout">` + ab + `</attr>`), 2, "<node> inside <attr>"},
	"node types":        {gxlOf(`<node id="a"><type href="#P"/></node>` + "\n" + `<node id="b"><type href="#Q"/></node>`), 2, "different types"},
	"misspelt element":  {gxlOf(ab + "\n<edges/>"), 4, `did you mean "edge"`},
	"lost bracket":      {gxlOf(ab + "\n\n" + `node id="c"/>`), 5, "holds text"},
	"dangling id":       {gxlOf(nodes("a") + rel("e", "W", "a", "z")), 3, `target="z" is a dangling id`},
	"id of other graph": {"<gxl>" + graphOf(ab) + graphOf(edge) + "</gxl>", 3, "dangling id"},
	"end at an edge":    {gxlOf(rel("e", "A") + rel("f", "B", "e")), 3, "is an edge"},
	"node without id":   {gxlOf("\n<node/>"), 2, "has no id"},
	"edge without end":  {gxlOf(ab + `<edge from="a">` + label("W") + `</edge>`), 3, "has no to"},
	"repeated id":       {gxlOf(ab + rel("a", "A")), 4, "already used in line 2"},
	"repeated order":    {strings.Replace(gxlOf(ab+rel("e", "W", "a", "b")), `"1"`, `"0"`, 1), 4, "two ends"},
	"missing order":     {strings.Replace(gxlOf(ab+rel("e", "W", "a", "b")), `startorder="1"`, "", 1), 4, "no startorder"},
	"order in words":    {strings.Replace(gxlOf(ab+rel("e", "W", "a", "b")), `"1"`, `"one"`, 1), 4, "no whole number"},
	"two arities":       {"<gxl>" + graphOf(rel("e", "W")) + graphOf(ab+edge) + "</gxl>", 4, "label W has 2 nodes here, but 0 in line 2"},
	"GROOVE's rule":     {`<gxl><graph role="rule"/></gxl>`, 1, "rule graph of GROOVE"},
	"no graph":          {"<gxl/>", 1, "holds no graph"},
	"GraphML":           {"<?xml version=\"1.0\"\n?>\n<graphml><graph/></graphml>", 3, "GraphML"},
	"GTXL":              {"<gts/>", 1, "GTXL file"},
	"other XML":         {"<html/>", 1, "root element is <html>"},
	"two roots":         {gxlOf("") + "\n" + gxlOf(""), 2, "one root"},
	"text at the end":   {gxlOf("") + "\nend", 2, "text outside"},
	"cut off":           {"<gxl>\n<graph>" + ab, 4, "ends inside <graph> of line 2; it is cut off"},
	"wrong closing tag": {"<gxl>\n<graph>\n</gxl>", 3, "opened in line 2"},
	"attribute twice":   {gxlOf(`<node id="a" id="b"/>`), 1, "attribute id twice"},
	"broken comment":    {gxlOf("<!node>"), 1, "starts no comment"},
	"other file":        {gxlOf(`<xi:include href="more.xml"/>`), 1, "never opened"},
	"external entity":   {`<!DOCTYPE gxl [<!ENTITY x SYSTEM "label.txt">]>` + gxlOf(rel("e", "&x;")), 2, "entity &x; cannot be expanded"},
	"nested entities":   {`<!DOCTYPE gxl [<!ENTITY x "ha"><!ENTITY y "&x;&x;">]>` + gxlOf(rel("e", "&y;")), 2, "entity &y;"},
	"declared default":  {`<!DOCTYPE gxl [<!ATTLIST edge isdirected CDATA "false">]>` + gxlOf(ab+edge), 1, "default value"},
	"mixed encodings":   {gxlOf(rel("e", "Tür") + "\n<!-- \xe9 -->"), 3, "encoding"},
	"unknown encoding":  {`<?xml version="1.0" encoding="ancient"?>` + gxlOf(rel("e", "\xe9")), 1, `encoding "ancient"`},
}

func parseGraphs(data []byte) error {
	_, _, err := gxl.ParseGraphs("in.xml", data)
	return err
}

func TestGraphRefusals(t *testing.T) { testRefusals(t, graphRefusals, parseGraphs) }

func TestLimits(t *testing.T) {
	testRefusals(t, map[string]refusal{
		"nesting":  {"<gxl>" + strings.Repeat("<seq>", 1_000_000), 1, "nested deeper than the limit"},
		"elements": {"<gxl>" + strings.Repeat("<a/>", gxl.MaxElements), 1, "more than the limit"},
		"entities": {`<!DOCTYPE gxl [<!ENTITY x "` + strings.Repeat("x", 1<<16) + `">]>` + gxlOf(rel("e", strings.Repeat("&x;", 1<<16))), 1, "larger than the limit"},
	}, parseGraphs)
}

func TestLargeRing(t *testing.T) {
	const n = 10_000
	var items strings.Builder
	id := func(i int) string { return fmt.Sprint("ring_1_node_", i%n) }
	for i := range n {
		items.WriteString(nodes(id(i)) + rel(fmt.Sprint("e", i), "Next", id(i), id(i+1)))
	}
	graphs, _, err := gxl.ParseGraphs("in.xml", []byte(gxlOf(items.String())))
	if err != nil {
		t.Fatal(err)
	}
	if g := graphs[0]; g.Validate() != nil || g.Size() != 2*n || len(g.Components()) != 1 {
		t.Errorf("got %d nodes and edges in %d parts, with error %v", g.Size(), len(g.Components()), g.Validate())
	}
}

func TestOutputOfGraphviz(t *testing.T) {
	program := enginetest.Program(t, "gv2gxl")
	convert := func(dot string) string {
		cmd := exec.Command(program)
		cmd.Stdin = strings.NewReader(dot)
		out, err := cmd.Output()
		if err != nil {
			t.Fatal(err)
		}
		return string(out)
	}
	for dot, want := range map[string]string{
		`digraph { node [shape=box]; a -> b [label="has right", color=red]; a -> b [label="has right"]; c }`: "'has right'(a,b) 'has right'(a,b) c",
		`digraph { edge [label=Next]; 1 -> "the end"; "the end" -> 1 [label=Back] }`:                         "Next(1,the_end) Back(the_end,1)",
		`digraph { a -> a [label="Größe <&>"] }`:                                                             "'Größe <&>'(a,a)",
	} {
		if got, _ := readGraphs(t, convert(dot)); got != want {
			t.Errorf("%s: got %q, want %q", dot, got, want)
		}
	}
	for dot, words := range map[string]string{
		`digraph { a -> b }`:                                     "has no label",
		`graph { a -- b [label=W] }`:                             "undirected",
		`digraph { edge [dir=none]; a -> b [label=W] }`:          `dir="none"`,
		`digraph { subgraph cluster_0 { a }; a -> b [label=W] }`: "nested graphs",
	} {
		if err := parseGraphs([]byte(convert(dot))); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: got %v, want an error with %q", dot, err, words)
		}
	}
}
